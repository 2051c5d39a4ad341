"""Sign faces: what their titles say, and several on one post."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from plansheet.drawing.items import PART, Insert, Item, Symbol, Text
from plansheet.drawing.shapes import bounds, explode
from plansheet.drawing.symbols import symbol
from plansheet.geometry.devices import Device
from plansheet.model.signs import is_file

EXISTING_GRAY = 0.5
_GAP = 2.0


class SignTitle(NamedTuple):
    code: str
    name: str
    size: str


def _face(name: str) -> Symbol:
    if not is_file(name):
        return symbol(name)
    from plansheet.sheets.own_faces import own_face

    return own_face(Path(name))


def sign_title(name: str) -> SignTitle:
    """A face's title reads "CODE: Name, size"."""
    code, _, rest = _face(name).title.partition(": ")
    words, _, size = rest.rpartition(", ")
    return SignTitle(code, words, size)


def stacked(signs: Sequence[Device]) -> Symbol:
    """The faces one under another, as a driver sees them; existing ones are gray."""
    items: list[Item] = []
    names, top = [], 0.0
    for sign in signs:
        face = _face(sign.sign)
        _, low, _, high = bounds(face.items)
        layer = replace(PART, gray=EXISTING_GRAY) if sign.existing else PART
        values = {"TRACKS": str(sign.tracks), "STORAGE": f"{sign.storage} FEET"}
        if sign.text:
            values = {
                item.tag: sign.text.upper() for item in face.items if isinstance(item, Text) and item.tag
            }
        items += explode(Insert(layer, face, (0, top - high), values=values))
        top -= high - low + _GAP
        figure = sign.tracks or sign.storage or crc32(sign.text.encode())
        names.append(face.name.removeprefix("sign-") + f"-{figure}" * (figure > 0) + "-exst" * sign.existing)
    return Symbol("signs-" + "-".join(names), "Signs on one post", tuple(items))
