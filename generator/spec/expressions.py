"""Integers, written as arithmetic on literals and constants."""

import ast
import operator
import re
from collections.abc import Callable, Mapping

from .diagnostics import quoted
from .model import NamedInt
from .nodes import canonical
from .suggestions import suggest

MAX_CHARACTERS = 200

_OPERATORS: dict[type, Callable[[int, int], int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.floordiv,
    ast.Mod: operator.mod,
    ast.LShift: lambda value, shift: value << min(shift, 256),
    ast.RShift: operator.rshift,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
    ast.BitXor: operator.xor,
}


class BadExpression(Exception):
    """Its arguments are the problem and the mend; none if that was reported elsewhere."""


def evaluate(text: str, constants: Mapping[str, int | None]) -> int:
    if len(text) > MAX_CHARACTERS:
        problem = f"this number is over the limit of {MAX_CHARACTERS} characters"
        raise BadExpression(problem, "name its parts under `constants`")
    if match := re.search(r"(?<![\w.])0+([1-9]\d*)\b", text):
        problem = f"{match[0]} could be decimal or octal"
        raise BadExpression(problem, f"write {match[1]} for decimal, or 0x for hexadecimal")
    not_a_number = BadExpression(
        f"{quoted(text)} is not a whole number",
        "write a number such as 12 or 0x0C, a constant, or arithmetic on them",
    )

    def value_of(node: ast.expr) -> int:
        match node:
            case ast.Constant(value=int(value)):
                return value
            case ast.Name(id=name):
                return _constant(canonical(name[1:]), constants)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return value_of(operand) * (-1 if isinstance(sign, ast.USub) else 1)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value_of(left), value_of(right))
        raise not_a_number

    if not re.fullmatch(r"[\w\s()+\-*/%<>|&^]+", text, re.ASCII):
        raise not_a_number
    try:
        # The underscore keeps a constant named `in` or `class` from being Python's keyword.
        return value_of(ast.parse(re.sub(r"\b(?=[A-Za-z_])", "_", text.strip()), mode="eval").body)
    except (SyntaxError, ValueError, ZeroDivisionError):
        raise not_a_number from None


def _constant(name: str, constants: Mapping[str, int | None]) -> int:
    if name not in constants:
        mend = suggest(name, constants, "write a number, or define it under `constants`")
        raise BadExpression(f"no constant is named '{name}'", mend)
    if (value := constants[name]) is None:
        raise BadExpression
    named = NamedInt(value)
    named.name = name
    return named
