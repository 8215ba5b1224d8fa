"""Messages as text and as JSON, under the spec's own names."""

import math
from dataclasses import is_dataclass
from enum import Enum
from typing import Any

from ..spec import Spec


def fields(value: Any) -> dict[str, Any]:
    """What JSON can hold: enums by name, bytes in hexadecimal."""
    return {
        name.removesuffix("_"): _plain(getattr(value, name)) for name in value.__dataclass_fields__
    }


def describe(spec: Spec, protocol: Any, message: Any) -> str:
    kind, values = protocol.protocol.type_of(message), fields(message)
    words = [kind.name, *(f"{name}={_text(value)}" for name, value in values.items())]
    if any(link.error_report and link.error_report.name == kind.name for link in spec.links):
        (code,) = values.values()
        words.append(f"({spec.error_name(code)})")
    return " ".join(words)


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_plain, value))
    if is_dataclass(value):
        return fields(value)
    if isinstance(value, Enum):
        return value.name.lower()
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return f"({','.join(map(_text, value.values()))})"
    if isinstance(value, list):
        return f"[{' '.join(map(_text, value))}]"
    return repr(value) if isinstance(value, str) and not value.isalnum() else str(value)
