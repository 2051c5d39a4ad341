"""JPEG and PNG files, and what every kind of picture file has in common."""

import struct
import warnings
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile

from plansheet.drawing.photos.affine import Affine, scaling
from plansheet.errors import InputError, Problem

Pixels = tuple[int, int, int, int]  # left, top, right, bottom

MOST_PIXELS = 150_000_000  # of a JPEG or PNG, which is decoded whole, at four bytes to the pixel
MOST_MEMORY = 750_000_000  # bytes for decoding, so that the whole program stays under 1 GB
AS_GEOTIFF = "Crop it to the site, or save it as a tiled GeoTIFF."

_ORIENTATION = 0x0112
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


def refusal(path: Path, fault: str, remedy: str) -> InputError:
    """`fault` follows the picture's name."""
    return InputError(Problem(f"The picture {path.name} {fault}.", remedy))


@contextmanager
def damage_reported(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except MemoryError:
        raise refusal(path, "is too large for this computer's memory", AS_GEOTIFF) from None
    except (OSError, SyntaxError, ValueError, TypeError, LookupError, ArithmeticError, EOFError,
            struct.error, zlib.error) as error:  # fmt: skip
        if isinstance(error, PermissionError | FileNotFoundError):
            fault, remedy = (
                "cannot be opened",
                "Close any program that has it, and check that you may read it.",
            )
        else:
            short = isinstance(error, EOFError) or "truncated" in str(error).lower()
            fault, remedy = "is damaged" + ": it is cut short" * short, "Download or export it again."
        raise refusal(path, fault, remedy) from None


def check_size(path: Path, size: tuple[int, int], most: int, kind: str, remedy: str) -> None:
    if size[0] * size[1] > most:
        limit = f"the limit of {most // 10**6} million pixels for a {kind}"
        raise refusal(path, f"is too large: {size[0]:,} by {size[1]:,} is over {limit}", remedy)


def spare_bits(samples: NDArray[Any]) -> int:
    """By how many bits 16-bit samples are shifted to make 8. A camera often fills only 11 or 12 of them."""
    filled = samples[(samples > 0) & (samples < np.iinfo(samples.dtype).max)]  # those two stand for no data
    return max(0, int(np.percentile(filled, 99.5)).bit_length() - 8) if filled.size else 8


def eight_bits(samples: NDArray[Any], spare: int) -> NDArray[np.uint8]:
    return np.asarray((samples >> spare).clip(0, 255), np.uint8)


class WholeFile:
    """A JPEG or PNG. Neither can be decoded but from its start, so it is best done once, for every part."""

    in_parts = False

    def __init__(self, path: Path, kind: str) -> None:
        self._path, self.kind = path, kind
        self._open = JpegImageFile if kind == "JPEG" else PngImageFile
        with self._open(path) as image:
            check_size(path, image.size, MOST_PIXELS, kind, AS_GEOTIFF)
            self._orientation = _orientation(image.info.get("exif", b""))
            self._shrunk = _shrinking(path, image) if isinstance(image, JpegImageFile) else 1
            width, height = image.size
        self.size = (height, width) if self._orientation > 4 else (width, height)
        # From the pixels as they are shown to those in the file.
        across, down = self._orientation in (2, 3, 7, 8), self._orientation in (3, 4, 6, 7)
        flip = scaling(1 - 2 * across, 1 - 2 * down, (width * across, height * down))
        self.to_stored = Affine(0, 1, 1, 0, 0, 0).then(flip) if self._orientation > 4 else flip

    def parts(self, boxes: Sequence[Pixels]) -> Iterator[Image.Image]:
        with self._open(self._path) as image:
            image.verify()  # a PNG's checksums, which decoding passes over
        with self._open(self._path) as image:
            if self._shrunk > 1:
                image.draft(None, (image.width // self._shrunk, image.height // self._shrunk))
            image.load()
            deep, spare = image.mode.startswith("I"), 0
            if deep:
                spare = spare_bits(np.asarray(image.resize((256, 256), Image.Resampling.NEAREST)))
            for box in boxes:
                left, top, right, bottom = map(round, self.to_stored.bounds(box))
                if self._shrunk > 1:
                    cut = scaling(1 / self._shrunk, 1 / self._shrunk).bounds((left, top, right, bottom))
                    part = image.resize((right - left, bottom - top), Image.Resampling.BILINEAR, cut)
                else:
                    part = image.crop((left, top, right, bottom))
                part = _on_white(Image.fromarray(eight_bits(np.asarray(part), spare)) if deep else part)
                yield part.transpose(_TURNS[self._orientation]) if self._orientation > 1 else part


def _orientation(data: bytes) -> int:
    """Browsers pass over EXIF data that makes no sense."""
    with suppress(Exception):
        exif = Image.Exif()
        exif.load(data)
        return int(exif[_ORIENTATION]) if exif[_ORIENTATION] in _TURNS else 1
    return 1


def _shrinking(path: Path, image: JpegImageFile) -> int:
    """A progressive JPEG is held twice over while it is decoded, so a large one is read at less detail."""
    if not image.info.get("progressive"):
        return 1
    shares = [across * down for _, across, down, _ in image.layer]
    for shrunk in (1, 2, 4):
        if image.width * image.height * (2 * sum(shares) / max(shares) + 4 / shrunk**2) <= MOST_MEMORY:
            return shrunk
    fault = "is too large for a progressive JPEG: decoding it would pass the limit of 1 GB of memory"
    raise refusal(path, fault, AS_GEOTIFF)


def _on_white(image: Image.Image) -> Image.Image:
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")
