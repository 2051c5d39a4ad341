"""Names and text as CAD must be given them."""

import re
import unicodedata

from plansheet.drawing.text import clean

# No escape for a code such as %%d or \U+00B0 works in every reader, so an unseen character parts it.
_CODE = re.compile(r"%(?=[%<])|\\(?=[UuMm]\+)")
_NON_JOINER = "\u200c"


def cad_name(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[^A-Z0-9_-]+", "-", plain.upper()).strip("-")[:200] or "UNNAMED"


def single_line(text: str) -> str:
    """For TEXT and attributes, where braces and other backslashes mean nothing."""
    return _CODE.sub(rf"\g<0>{_NON_JOINER}", clean(text)).replace("^", "^ ")


def formatted(text: str) -> str:
    """For a dimension's text, which CAD reads as MTEXT."""
    return re.sub(r"[\\{}]", r"\\\g<0>", single_line(text)).replace("<>", f"<{_NON_JOINER}>")
