"""What a misspelt name probably meant. A wrong guess is worse than none."""

import re
from collections.abc import Iterable


def nearest(word: str, known: Iterable[str], *, letters_per_slip: int = 4) -> str | None:
    """The one name that a slip or two explains. A digit is never a slip."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    word = word[:80]
    most = len(_squashed(word)) // letters_per_slip + (
        letters_per_slip <= 4 and len(word) in (2, 3)
    )
    squashed = {name: _squashed(name) for name in known}
    found = process.extract(
        _squashed(word), squashed, scorer=OSA.distance, score_cutoff=most, limit=None
    )
    near = [(slips, name) for _, slips, name in found if _digits(name) == _digits(word)]
    best = [name for slips, name in near if slips == near[0][0]]
    return best[0] if len(best) == 1 else None


def completion(word: str, known: Iterable[str]) -> str | None:
    """The one name that begins with the word, or that the word begins with."""
    pairs = ((name, *sorted((name, word), key=len)) for name in known)
    found = [
        n
        for n, short, long in pairs
        if len(short) >= 3 and long.startswith(short) and _digits(n) == _digits(word)
    ]
    return found[0] if len(found) == 1 else None


def suggest(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """How to mend a name that is none of `known`."""
    names = list(known)
    if match := nearest(word, names):
        return f"did you mean '{match}'?"
    if otherwise and not names:
        return otherwise
    return "use one of: " + ", ".join(names[:24]) + (", ..." if len(names) > 24 else "")


def _squashed(name: str) -> str:
    return name.replace("_", "").replace("/", "")


def _digits(name: str) -> str:
    return re.sub(r"\D", "", name)
