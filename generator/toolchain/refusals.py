"""Says which of the user's calls cannot work on the board, and what to do instead."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from .. import textfile
from . import tools
from .targets import ARM_CC, BOARD_ONLY, HOST_ONLY, Target

_NEEDS_HEAP = "needs a heap, and the board has none", "use a static buffer"
_NEEDS_FILES = (
    "needs a console or files, and the board has none",
    "format the text with snprintf, and send it in a message. "
    f"To print in tests alone, do so in a stand-in under {HOST_ONLY}/",
)
_NEEDS_SYSTEM = (
    "needs an operating system",
    "for time use fg_now_ms and fg_sleep_ms, and to give up use fg_fatal",
)
_NEEDS_CXX = (
    "needs C++'s standard library, which is not installed for ARM",
    "do without it, or install it (Debian: libstdc++-arm-none-eabi-newlib)",
)
_BY_CALL = {
    r"v?sscanf|atof|strto(f|d|ld)": (_NEEDS_HEAP[0], "read numbers with strtol"),
    r"operator new.*": (_NEEDS_HEAP[0], "make the object static"),
    r"exit|_Exit|time|clock|.*sleep|clock_gettime|gettimeofday": _NEEDS_SYSTEM,
    r"std::.*|__cxa_.*": _NEEDS_CXX,
}
_BY_SYSTEM_CALL = {"_write": _NEEDS_FILES, "_read": _NEEDS_FILES, "_sbrk": _NEEDS_HEAP}

_ADVICE = {
    r"fatal error: \w+: No such file": (
        "on the board, C++ has C's headers, such as <stdint.h>. "
        "For its own, install libstdc++-arm-none-eabi-dev"
    ),
    r"undefined reference to `_(sbrk|write)'": (
        "a linker flag, or a library that came built, needs a heap or a console, "
        "and the board has neither"
    ),
    r"undefined reference to `__(stack|data|bss|ram)_": (
        "the start-up code needs the symbols of the generated board.ld; "
        "begin your linker script as a copy of that one"
    ),
}
_HOST_ADVICE = {
    r"multiple definition.*host_main_loop": (
        "tests have their own main loop, lines and pins; "
        f"yours belong in a folder named {BOARD_ONLY}"
    ),
    r"implicit declaration of function .fg_(sleep|wait)_ms": (
        "without a kernel nothing can sleep; start a timer, and go on in its handler"
    ),
    r"Assembler messages|stm32\w*\.h: No such file|error: (impossible|invalid .*) constraint"
    r"|unknown register name": (
        f"code for the chip alone belongs in a folder named {BOARD_ONLY}, "
        f"and its stand-in in one named {HOST_ONLY}"
    ),
}


class Refusal(tools.BuildError):
    """The C may be sound, but the board lacks what it needs."""


def with_advice(message: str, target: Target) -> str:
    advice = _HOST_ADVICE if target.is_host else _ADVICE
    notes = [f"note: {note}" for pattern, note in advice.items() if re.search(pattern, message)]
    return "\n".join([message, *notes])


def refusals(link: Sequence[str], failure: str, folder: Path, scratch: Path) -> list[str]:
    """`link` is the ARM linker's command, without its output, and `failure` what it said."""
    missing = {symbol for _, _, symbol in _undefined(failure)}
    if not missing:
        return []
    # Without the libraries, the linker names each call of them that the image really holds.
    bare = [flag for flag in link if flag not in ("-lc", "-lstdc++")]
    calls = tools.attempt([*bare, "-nostdlib", "-o", scratch / "bare.elf"], cwd=folder).stderr
    reasons: dict[str, tuple[str, str] | None] = {}
    found = []
    for file, line, symbol in dict.fromkeys(_undefined(calls)):
        if (source := folder / file).is_file():
            if symbol not in reasons:
                reasons[symbol] = _reason(symbol, missing, link, scratch)
            if reason := reasons[symbol]:
                found.append(_message(source, line, symbol, *reason))
    return found


def _undefined(text: str) -> Iterator[tuple[str, int, str]]:
    pattern = r"(?m)^(?:\S*ld: )?(.*?)(?::(\d+))?(?::\(\S*\))?: undefined reference to `(.*)'$"
    return ((file, int(line or 0), symbol) for file, line, symbol in re.findall(pattern, text))


def _reason(
    symbol: str, missing: set[str], link: Sequence[str], scratch: Path
) -> tuple[str, str] | None:
    needs = {symbol} & missing
    if not needs:
        flags = [flag for flag in link if flag.startswith(("-m", "--specs", "-lstdc++"))]
        entry = "_Znwj" if symbol.startswith("operator new") else symbol
        alone = [ARM_CC, *flags, "-nostartfiles", f"-Wl,--gc-sections,-e,{entry}", "-u", entry]
        said = tools.attempt([*alone, "-lm", "-o", scratch / "alone.elf"]).stderr
        needs = {name for _, _, name in _undefined(said)} & missing
    by_call = (reason for pattern, reason in _BY_CALL.items() if re.fullmatch(pattern, symbol))
    by_system_call = (reason for name, reason in _BY_SYSTEM_CALL.items() if name in needs)
    otherwise = None if symbol in missing else _NEEDS_SYSTEM  # The linker's own words will do.
    return next(by_call, next(by_system_call, otherwise)) if needs else None


def _message(source: Path, line: int, symbol: str, problem: str, way_out: str) -> str:
    lines = textfile.decode(source.read_bytes()).split("\n") if line else []
    text = lines[line - 1].strip() if 0 < line <= len(lines) else ""
    call = symbol.partition("(")[0]
    # The compiler turns a plain printf into puts or the like.
    if call not in text and (written := re.search(r"\w*printf", text)):
        call = written[0]
    quoted = f" {line} | {text}\n" if text else ""
    place = f"{source}:{line}" if line else source
    return f"{place}: error: {call} {problem}\n{quoted} {' ' * len(str(line))} = {way_out}"
