"""A world file: six numbers that place a picture."""

import re
from pathlib import Path

from plansheet.drawing.photos.affine import Affine, scaling
from plansheet.errors import InputError, Problem
from plansheet.files import read_text

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_REMEDY = (
    "Export it again, or type its six numbers one to a line, with no thousands marks: the pixel's width, two"
    " rotation terms, its height (negative), and the x and y of the top left pixel."
)


def read_world_file(path: Path) -> Affine:
    """From pixels to the ground. The file gives the middle of the first pixel, not its corner."""

    def refusal(fault: str) -> InputError:
        return InputError(Problem(f"The world file {path.name} {fault}.", _REMEDY))

    text = read_text(path, limit_bytes=100_000, kind="world file").replace("−", "-")
    words = [(number, word) for number, line in enumerate(text.splitlines(), 1) for word in line.split()]
    for number, word in words[:6]:
        if not _NUMBER.fullmatch(word):
            raise refusal(f'has "{word[:30]}" on line {number}, which is not a number')
    terms = [word for _, word in words if _NUMBER.fullmatch(word)]
    if len(terms) < 6 or (len(terms) > 6 and _NUMBER.fullmatch(words[6][1])):
        raise refusal(f"has {len(terms)} numbers, not six")
    if any("." in term for term in terms[:6]) and any("," in term for term in terms[:6]):
        raise refusal("has both commas and points in its numbers")
    matrix = Affine(*(float(term.lower().replace(",", ".").replace("d", "e")) for term in terms[:6]))
    if not matrix.is_sound:
        raise refusal("gives its pixels no size, or an impossible shape")
    return scaling(1, 1, (-0.5, -0.5)).then(matrix)
