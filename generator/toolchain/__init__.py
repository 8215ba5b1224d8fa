"""Compiles generated firmware for the Cortex-M3 or the host."""

from .arm import Image, build_image
from .targets import Board
from .tools import BuildError

__all__ = ["Board", "BuildError", "Image", "build_image"]
