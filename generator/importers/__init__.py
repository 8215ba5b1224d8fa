"""Specs from other tools' descriptions."""

from .mavlink import import_mavlink

__all__ = ["import_mavlink"]
