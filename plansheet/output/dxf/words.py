"""Names and text as CAD must be given them."""

import re
import unicodedata

from plansheet.drawing.text import clean

# The second character of a control code (%%d), a field (%<) or a character's number (\U+00B0).
_CODE = re.compile(r"(?<=%)[%<]|(?<=\\)[UuMm](?=\+)")


def cad_name(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[^A-Z0-9_-]+", "-", plain.upper()).strip("-")[:200] or "UNNAMED"


def has_code(text: str) -> bool:
    """TEXT has no escape that all readers know: AutoCAD's %%% shows in ezdxf as three signs."""
    return bool(_CODE.search(clean(text))) or text.endswith("^")  # ezdxf drops a last caret


def single_line(text: str) -> str:
    """For TEXT and attributes, where braces and backslashes mean nothing."""
    return clean(text).replace("^", "^ ")


def formatted(text: str) -> str:
    """For MTEXT and dimensions. Braces, which do not show, part whatever CAD would take for a code."""
    escaped = re.sub(r"[\\{}]", r"\\\g<0>", single_line(text))
    return _CODE.sub(r"{\g<0>}", escaped).replace("<>", "<{>}")
