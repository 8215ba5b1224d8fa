"""Compiles generated firmware for the Cortex-M3 or the host."""

from .arm import Image, build_image
from .tools import BuildError

__all__ = ["BuildError", "Image", "build_image"]
