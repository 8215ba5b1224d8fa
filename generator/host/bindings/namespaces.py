"""`lib` and `ffi` as tests see them: cffi's own, with more in them, and reasons for what is not."""

import json
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

_MODULE, _CATALOGUE = "bindings.py", "catalogue.json"


@dataclass
class Catalogue:
    integers: dict[str, int] = field(default_factory=dict)
    calls: list[str] = field(default_factory=list)
    """The functions in the glue's table, in its order."""
    static_functions: list[str] = field(default_factory=list)
    static_constants: list[str] = field(default_factory=list)
    callback_types: list[str] = field(default_factory=list)
    reasons: dict[str, str] = field(default_factory=dict)
    type_reasons: dict[str, str] = field(default_factory=dict)


class Ffi:
    def __init__(self, ffi: Any, reasons: dict[str, str]) -> None:
        self._ffi, self._reasons = ffi, reasons
        for name in ("new", "sizeof", "typeof", "offsetof", "cast", "addressof"):
            setattr(self, name, self._explaining(getattr(ffi, name)))

    def __getattr__(self, name: str) -> Any:
        setattr(self, name, found := getattr(self._ffi, name))
        return found

    def _explaining(self, method: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            try:
                return method(
                    *(a._cffi if isinstance(a, _OURS) else a for a in arguments), **options
                )
            except (self._ffi.error, TypeError, ValueError):
                text = arguments[0] if arguments and isinstance(arguments[0], str) else ""
                for word in filter(self._reasons.get, re.findall(r"\w+", text)):
                    raise TypeError(f"{word} is out of reach: {self._reasons[word]}") from None
                raise

        return call


class _Guarded:
    """A function after which `check` raises the fault that it caused, if any."""

    def __init__(self, function: Any, check: Callable[[], None]) -> None:
        self._cffi, self._check = function, check

    def __call__(self, *arguments: Any) -> Any:
        __tracebackhide__ = True
        result = self._cffi(*arguments)
        self._check()
        return result


class Lib:
    _cffi: Any
    _bindings: "Bindings"
    _check: Callable[[], None] | None

    def __init__(self, lib: Any, bindings: "Bindings", check: Callable[[], None] | None) -> None:
        """With `check`, functions run in the firmware's idle task."""
        vars(self).update(_cffi=lib, _bindings=bindings, _check=check)

    def __getattr__(self, name: str) -> Any:
        __tracebackhide__ = True
        catalogue = self._bindings.catalogue
        if name in catalogue.integers:
            return catalogue.integers[name]
        if name in catalogue.static_constants:
            return getattr(self._cffi, f"firmgen_at_{name}")[0]
        if name in self._bindings.call_indices:
            vars(self)[name] = self._function(name)
            return vars(self)[name]
        if reason := catalogue.reasons.get(name):
            raise AttributeError(f"{name} is out of reach: {reason}")
        try:
            return getattr(self._cffi, name)
        except AttributeError:
            raise AttributeError(
                f"no header declares a function, variable or constant named {name}"
            ) from None

    def __setattr__(self, name: str, value: Any) -> None:
        getattr(self, name)
        setattr(self._cffi, name, value)

    def __dir__(self) -> list[str]:
        catalogue = self._bindings.catalogue
        own = [name for name in dir(self._cffi) if not name.startswith("firmgen_")]
        return [*own, *catalogue.integers, *catalogue.static_functions, *catalogue.static_constants]

    def _function(self, name: str) -> Any:
        ffi, catalogue = self._bindings.ffi, self._bindings.catalogue
        is_static = name in catalogue.static_functions
        function = getattr(self._cffi, f"firmgen_call_{name}" if is_static else name)
        if not self._check:
            return function
        kind = ffi.typeof(function)
        function = ffi.cast(kind, self._cffi.firmgen_calls[self._bindings.call_indices[name]])
        # Only a plain pointer can be given to C. Its faults show when the firmware next runs.
        is_callback = kind in map(ffi.typeof, catalogue.callback_types)
        return function if is_callback else _Guarded(function, self._check)


_OURS = (Lib, _Guarded)


class Bindings:
    def __init__(self, folder: Path) -> None:
        self.catalogue = Catalogue(**json.loads((folder / _CATALOGUE).read_text()))
        self.call_indices = {name: index for index, name in enumerate(self.catalogue.calls)}
        module: dict[str, Any] = {}
        exec((folder / _MODULE).read_text(), module)
        self.ffi: Any = Ffi(module["ffi"], self.catalogue.reasons | self.catalogue.type_reasons)

    @staticmethod
    def save(folder: Path, module: str, catalogue: Catalogue) -> None:
        (folder / _MODULE).write_text(module)
        (folder / _CATALOGUE).write_text(json.dumps(asdict(catalogue)))
