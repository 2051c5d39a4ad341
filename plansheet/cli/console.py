"""Printing to a console or a pipe whose code page lacks some signs, as on Windows."""

import codecs
import io
import sys
import unicodedata

_STAND_INS = str.maketrans(
    {"Ø": "Ph", "°": " deg", "×": "x", "©": "(c)", "±": "+/-", "≥": ">=", "≤": "<=", "π": "pi", "θ": "theta"}
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("–—−", "-")
)


def spell_out_missing_signs() -> None:
    codecs.register_error(__name__, _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=__name__)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_STAND_INS))
    unaccented = "".join(letter for letter in missing if not unicodedata.combining(letter))
    return unaccented.encode("ascii", "replace").decode(), error.end
