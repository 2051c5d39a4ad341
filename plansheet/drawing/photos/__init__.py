"""A photo too large to hold: it is kept in the cache as square blocks, each at several sizes."""

import io
import math
import struct
import threading
from functools import cached_property, lru_cache
from itertools import accumulate
from pathlib import Path

import PIL
from PIL import Image
from PIL.JpegImagePlugin import JpegImageFile

from plansheet import cache
from plansheet.drawing.items import Box
from plansheet.drawing.photos.affine import Affine, scaling
from plansheet.drawing.photos.decoding import Pixels, WholeFile, damage_reported, refusal
from plansheet.drawing.photos.tiff import Tiff

PHOTO_ENDINGS = (".jpg", ".jpeg", ".png", ".tif", ".tiff")
WORLD_ENDINGS = {
    "JPEG": (".jgw", ".jpgw", ".jpegw", ".jpw"),
    "PNG": (".pgw", ".pngw"),
    "TIFF": (".tfw", ".tifw", ".tiffw"),
}
SIDECAR_ENDINGS = (*(ending for each in WORLD_ENDINGS.values() for ending in each), ".wld", ".prj", ".xml")

_SIGNATURES = {
    "JPEG": (b"\xff\xd8\xff",),
    "PNG": (b"\x89PNG",),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "JPEG 2000": (b"\0\0\0\x0cjP", b"\xff\x4f\xff\x51"),
    "MrSID": (b"msid",),
    "WebP": (b"RIFF",),
    "GIF": (b"GIF8",),
    "BMP": (b"BM",),
}
_BLOCK = 1024  # pixels on a side
_LEVELS = 6  # each is half the size of the one before
_ENDS = struct.Struct(f"<{_LEVELS + 1}I")  # a block's header: where it ends, and where each level's JPEG does
_LEAST_DETAIL = 0.75  # pixels of a level to each pixel that is made from it
_ONE_AT_A_TIME = threading.Lock()  # two decodings at once would double the memory


class Photo:
    """Pixels run right and down from the top left corner of the picture, as a browser shows it."""

    def __init__(self, path: Path, stamp: str, file: WholeFile | Tiff) -> None:
        self.path, self.stamp, self.file, self.size = path, stamp, file, file.size
        self._held: dict[Pixels, bytes] = {}  # what the cache would not take, and is slow to decode again

    def reduced(self, window: Box | None = None, longest: int = 2000) -> Image.Image:
        """A window (left, top, right, bottom), or the whole, at no more than `longest` pixels on a side."""
        left, top, right, bottom = window or (0, 0, *self.size)
        size = pixels_for(right - left, bottom - top, 1, longest)
        return self.resampled(scaling((right - left) / size[0], (bottom - top) / size[1], (left, top)), size)

    def resampled(self, to_photo: Affine, size: tuple[int, int]) -> Image.Image:
        """A picture of this size, whose pixels `to_photo` takes to the photo's. It is white beyond that."""
        level = min(max(0, math.floor(math.log2(max(to_photo.steps) / _LEAST_DETAIL))), _LEVELS - 1)
        left, top, right, bottom = to_photo.bounds((-1, -1, size[0] + 1, size[1] + 1))
        boxes = self._boxes((left, top, right, bottom))
        if not boxes:
            return Image.new("RGB", size, "white")
        parts = self._parts(boxes, level)
        shrink, (x, y) = 2**level, boxes[0][:2]
        extent = math.ceil((boxes[-1][2] - x) / shrink), math.ceil((boxes[-1][3] - y) / shrink)
        joined = Image.new("RGB", extent)
        for box in boxes:
            joined.paste(
                JpegImageFile(io.BytesIO(parts[box])), ((box[0] - x) // shrink, (box[1] - y) // shrink)
            )
        a, b, c, d, e, f = to_photo.then(scaling(1 / shrink, 1 / shrink, (-x / shrink, -y / shrink)))
        return joined.transform(
            size, Image.Transform.AFFINE, (a, c, e, b, d, f), Image.Resampling.BILINEAR, fillcolor="white"
        )

    def _boxes(self, window: Box) -> list[Pixels]:
        """The blocks that a window meets, row by row."""
        xs, ys = (
            range(max(0, math.floor(low / _BLOCK)) * _BLOCK, min(side, math.ceil(high)), _BLOCK)
            for low, high, side in zip(window[:2], window[2:], self.size, strict=True)
        )
        return [(x, y, min(x + _BLOCK, self.size[0]), min(y + _BLOCK, self.size[1])) for y in ys for x in xs]

    def _parts(self, boxes: list[Pixels], level: int) -> dict[Pixels, bytes]:
        """The same JPEG for each box whether it was in the cache or not, and so the same sheet."""
        with _ONE_AT_A_TIME, damage_reported(self.path):
            blocks = ((box, self._held.get(box) or cache.recall(self._key(box))) for box in boxes)
            parts = {box: _level(block, level) for box, block in blocks if block}
            if missing := [box for box in boxes if box not in parts]:
                wanted = missing if self.file.in_parts else self._boxes((0, 0, *self.size))
                for box, image in zip(wanted, self.file.parts(wanted), strict=True):
                    block = _block(image)
                    if not cache.keep(self._key(box), block) and not self.file.in_parts:
                        self._held[box] = block
                    if box in missing:
                        parts[box] = _level(block, level)
            return parts

    def _key(self, box: Pixels) -> str:
        return f"photo {self._digest} {box} in {_LEVELS} levels by Pillow {PIL.__version__}"

    @cached_property
    def _digest(self) -> str:
        return cache.file_digest(self.path)


def open_photo(path: Path) -> Photo:
    """Reads only the file's header. Raises InputError, as do the photo's methods."""
    with damage_reported(path):
        return _opened(path, cache.file_stamp(path))


def picture_kind(path: Path) -> str:
    """The name of a picture's format, by its first bytes; empty for any other file."""
    with path.open("rb") as stream:
        start = stream.read(8)
    return next((kind for kind, signatures in _SIGNATURES.items() if start.startswith(signatures)), "")


def pixels_for(width: float, height: float, pixel: float, longest: int) -> tuple[int, int]:
    """The size of a picture of a window, with pixels this large or, to keep within `longest`, larger."""
    pixel = max(pixel, width / longest, height / longest)
    return max(1, round(width / pixel)), max(1, round(height / pixel))


def as_jpeg(image: Image.Image) -> bytes:
    stream = io.BytesIO()
    image.save(stream, "JPEG", quality=90, comment=b"")
    return stream.getvalue()


@lru_cache(maxsize=1)
def _opened(path: Path, stamp: str) -> Photo:
    kind = picture_kind(path)
    if kind == "TIFF":
        return Photo(path, stamp, Tiff(path))
    if kind in ("JPEG", "PNG"):
        return Photo(path, stamp, WholeFile(path, kind))
    if kind:
        raise refusal(path, f"is a {kind} file, which is not read", "Export it as a GeoTIFF, JPEG or PNG.")
    if path.suffix.lower() in PHOTO_ENDINGS:
        raise refusal(path, "is damaged: it does not begin as a picture does", "Download or export it again.")
    remedy = {".dxf": "Give a DXF as location.base_map.", ".zip": "Unzip it, and name the picture in it."}
    remedy |= dict.fromkeys(SIDECAR_ENDINGS, "Name the picture itself, and keep this file beside it.")
    other = "Export it as one of those."
    raise refusal(path, "is not a GeoTIFF, JPEG or PNG", remedy.get(path.suffix.lower(), other))


def _block(image: Image.Image) -> bytes:
    levels = [
        as_jpeg(each) for each in accumulate(range(1, _LEVELS), lambda last, _: last.reduce(2), initial=image)
    ]
    return _ENDS.pack(*accumulate(map(len, levels), initial=_ENDS.size)) + b"".join(levels)


def _level(block: bytes, level: int) -> bytes:
    start, end = _ENDS.unpack_from(block)[level : level + 2]
    return block[start:end]
