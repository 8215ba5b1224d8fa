"""Tells which changes between two specs break devices in the field."""

from .compare import Change, compare

__all__ = ["Change", "compare"]
