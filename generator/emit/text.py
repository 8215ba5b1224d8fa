"""Keeps a user's text as text in C, Python and Markdown."""

import re
import textwrap
from unicodedata import normalize

# Unlike other invisible characters, these two are part of the spelling of Persian, or of an emoji.
_JOINERS = "\u200c\u200d"


def one_line(text: str) -> str:
    visible = (c if c.isprintable() or c in _JOINERS else " " for c in normalize("NFC", text))
    return " ".join("".join(visible).split())


def c_comment(text: str) -> str:
    """A whole comment, or nothing if there is no text."""
    # A space parts anything that would end the comment, open another or form a trigraph.
    safe = re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0> ", one_line(text))
    lines = textwrap.wrap(safe, 90, break_long_words=False, break_on_hyphens=False)
    return "/* " + "\n * ".join(lines) + " */" if lines else ""


def docstring(text: str) -> str:
    safe = one_line(text).replace("\\", "\\\\").replace('"', '\\"')
    lines = textwrap.wrap(safe, 90, break_long_words=False, break_on_hyphens=False)
    if len(lines) > 1:
        lines.append("")
    return '"""' + "\n".join(lines) + '"""'


def markdown(text: str) -> str:
    safe = re.sub(r"[\\`*_\[\]<>|#&~$]", r"\\\g<0>", one_line(text))
    return re.sub(r"^(\d*)([-+=.)])", r"\1\\\2", safe)
