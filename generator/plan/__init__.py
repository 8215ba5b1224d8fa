"""From the model to typed steps: offsets, loads, bounds, checks and checksum spans.

Every back end spells the same plan, and `diff` compares two of them.
"""

from .protocol import Plan

__all__ = ["Plan"]
