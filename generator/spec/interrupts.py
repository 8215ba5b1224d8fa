"""Reads the interrupts that the application handles."""

import re

from . import keys
from .diagnostics import quoted
from .model import Interrupt, Pin
from .pins import Claims
from .reader import Section
from .suggestions import suggest


def read_interrupts(spec: Section, claims: Claims, pins: list[Pin]) -> list[Interrupt]:
    if claims.board is None:
        for section in spec.sections("interrupts", keys.INTERRUPT):
            mend = "write its handler for your own chip, and leave its data for the main loop"
            section.mistake(None, f"{section.title} needs a kernel and a board", mend)
        return []
    chip = claims.board.chip
    vectors = {vector.upper(): vector for vector in chip.irqs}
    buttons = {chip.edge_vector(pin.pin): pin for pin in pins if pin.kind == "button"}
    interrupts = []
    for section in spec.sections("interrupts", keys.INTERRUPT):
        if "vector" not in section:
            continue
        name = re.sub("_IRQ(HANDLER|N)$", "", section.text("vector").upper())
        if (vector := vectors.get(name)) is None:
            section.mistake(
                "vector", f"no interrupt is named {quoted(name)}", suggest(name, vectors)
            )
        elif button := buttons.get(vector):
            problem = f"{vector} holds the presses of '{button.name}' on line {button.place.line}"
            section.mistake("vector", problem, "move one of the two")
        elif claims.claim(vector, section, "vector"):
            interrupts.append(Interrupt(*section.identity, vector, chip.irqs[vector]))
    return interrupts
