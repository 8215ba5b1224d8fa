"""What C headers declare, for cffi. The compiler is asked about every type and value."""

from .namespaces import Bindings, Lib

__all__ = ["Bindings", "Lib"]
