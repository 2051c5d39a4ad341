"""A TIFF, decoded only where it is looked at.

Pillow decodes a TIFF whole, and knows neither every band of an orthophoto nor 16-bit color. So the tiles or
strips are found here, and Pillow is given one at a time to decompress.
"""

import io
import math
import struct
import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.TiffImagePlugin import TiffImageFile

from plansheet.drawing.photos.affine import scaling
from plansheet.drawing.photos.decoding import (
    MOST_MEMORY,
    Pixels,
    check_size,
    eight_bits,
    refusal,
    spare_bits,
)

MOST_PIXELS = 600_000_000
MOST_BANDS = 8
LONGEST_SIDE = 65_535

# Tags, and some of their values, as TIFF 6.0 numbers them.
_WIDTH, _HEIGHT, _BITS, _COMPRESSION, _COLORS = 256, 257, 258, 259, 262
_STRIPS, _BANDS, _STRIP_ROWS, _STRIP_BYTES, _PLANAR = 273, 277, 278, 279, 284
_PREDICTOR, _COLOR_MAP, _TILE_WIDTH, _TILE_HEIGHT, _TILES, _TILE_BYTES = 317, 320, 322, 323, 324, 325
_EXTRA_BANDS, _NUMBERS, _JPEG_TABLES, _SUBSAMPLING = 338, 339, 347, 530
_PLAIN, _LZW, _JPEG, _PACKBITS, _DEFLATE = 1, 5, 7, 32773, (8, 32946)
_WHITE_IS_ZERO, _GRAY, _RGB, _PALETTE, _CMYK, _YCBCR = 0, 1, 2, 3, 5, 6
_COLOR_BANDS = {_WHITE_IS_ZERO: 1, _GRAY: 1, _RGB: 3, _PALETTE: 1, _CMYK: 4, _YCBCR: 3}
_FIELD_TYPES = {1: "u1", 2: "u1", 3: "u2", 4: "u4", 7: "u1", 11: "f4", 12: "f8", 16: "u8"}
_LONGEST_FIELD = 8_000_000  # bytes
_ROWS = 128  # that are worked on at once
_PLAINER = "Export it again as 8-bit color, with LZW, deflate or JPEG compression, in tiles."

Tags = dict[int, NDArray[Any]]


class Tiff:
    kind = "TIFF"
    in_parts = True
    to_stored = scaling(1, 1)

    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as stream:
            self._order, self.tags = _first_directory(stream)
        self.size = width, height = int(self.tags[_WIDTH][0]), int(self.tags[_HEIGHT][0])
        check_size(path, self.size, MOST_PIXELS, "TIFF", "Crop it to the site.")
        self._bands, self._bits = self._number(_BANDS, 1), self._number(_BITS, 1)
        self._compression, self._colors = self._number(_COMPRESSION, _PLAIN), self._number(_COLORS, _GRAY)
        self._check_kind()
        self._planes = self._bands if self._number(_PLANAR, 1) == 2 else 1
        self._tiled = _TILES in self.tags
        self._wide = self._number(_TILE_WIDTH, width)
        self._high = self._number(_TILE_HEIGHT, min(height, self._number(_STRIP_ROWS, height)))
        self._row_bytes = math.ceil(self._wide * (self._bands // self._planes) * self._bits / 8)
        self._across, self._down = math.ceil(width / self._wide), math.ceil(height / self._high)
        self._offsets = self.tags[_TILES if self._tiled else _STRIPS].astype(np.int64)
        self._lengths = self.tags[_TILE_BYTES if self._tiled else _STRIP_BYTES].astype(np.int64)
        self._decoded: dict[int, Image.Image] = {}
        self._check_segments()

    def parts(self, boxes: Sequence[Pixels]) -> Iterator[Image.Image]:
        """Boxes side by side are read together, since they share their strips."""
        with self._path.open("rb") as stream:
            try:
                spare = self._spare_bits if self._bits == 16 else 0
                for (top, bottom), group in groupby(boxes, lambda box: box[1::2]):
                    row = list(group)
                    left, right = min(box[0] for box in row), max(box[2] for box in row)
                    band = Image.new("RGB", (right - left, bottom - top))
                    for y in range(top, bottom, _ROWS):
                        samples = self._samples(stream, (left, y, right, min(bottom, y + _ROWS)))
                        band.paste(self._colored(samples, spare), (0, y - top))
                    yield from (band.crop((box[0] - left, 0, box[2] - left, bottom - top)) for box in row)
            finally:
                self._decoded.clear()

    def _number(self, tag: int, default: int) -> int:
        return int(self.tags[tag][0]) if tag in self.tags else default

    def _check_kind(self) -> None:
        if self._number(_NUMBERS, 1) > 2 or self._bits > 16:
            remedy = "Give an orthophoto, or export this as 8-bit color."
            raise refusal(self._path, "holds measurements, such as heights, and not colors", remedy)
        if self._compression not in (_PLAIN, _LZW, _JPEG, _PACKBITS, *_DEFLATE):
            raise refusal(
                self._path, f"has a compression that is not read (number {self._compression})", _PLAINER
            )
        if self._compression == _JPEG:
            known = self._bits == 8 and (self._bands in (1, 3, 4) or self._number(_PLANAR, 1) == 2)
        else:
            known = self._bits in (1, 2, 4, 8, 16) and self._colors != _YCBCR
        if not known or not _COLOR_BANDS.get(self._colors, math.inf) <= self._bands <= MOST_BANDS:
            raise refusal(self._path, "stores its colors in a way that is not read", _PLAINER)
        if max(self.size) > LONGEST_SIDE:
            fault = f"is too large: a side is over the limit of {LONGEST_SIDE:,} pixels"
            raise refusal(self._path, fault, "Crop it to the site.")

    def _check_segments(self) -> None:
        count = self._across * self._down * self._planes
        if not 0 < count <= min(len(self._offsets), len(self._lengths)) or self._lengths.min() < 0:
            raise ValueError("The tiles do not cover the picture.")
        if (self._offsets + self._lengths).max() > self._path.stat().st_size:
            raise EOFError
        # A row of them is held at a time, and one more while it is decompressed.
        each = self._row_bytes * self._high * (2 if self._compression == _JPEG else 1)
        held = each * (self._across * self._planes + 1) + int(self._lengths.max())
        if self._compression != _PLAIN and held > MOST_MEMORY:
            fault = (
                "is compressed in pieces so large that decoding one would pass the limit of 1 GB of memory"
            )
            raise refusal(self._path, fault, _PLAINER)

    @cached_property
    def _spare_bits(self) -> int:
        """From the same few rows whichever part is wanted, so that the parts match."""
        (width, height), bands = self.size, 3 if self._bands > 2 else 1
        with self._path.open("rb") as stream:
            rows = [
                self._samples(stream, (0, y, width, y + 1))
                for y in range(height // 16, height, height // 8 + 1)
            ]
        return spare_bits(np.concatenate(rows)[..., :bands])

    def _samples(self, stream: BinaryIO, box: Pixels) -> NDArray[Any]:
        """By row, column and band."""
        left, top, right, bottom = box
        kind: np.dtype[Any] = np.dtype(
            np.uint8 if self._bits <= 8 else np.int16 if self._number(_NUMBERS, 1) == 2 else np.uint16
        )
        found = np.full(
            (bottom - top, right - left, self._bands), min(2**self._bits - 1, np.iinfo(kind).max), kind
        )
        bands = self._bands // self._planes
        for row in range(top // self._high, (bottom - 1) // self._high + 1):
            y = row * self._high
            first, last = max(top, y), min(bottom, y + self._high)
            self._decoded = {
                n: each for n, each in self._decoded.items() if n // self._across % self._down == row
            }
            for column in range(left // self._wide, (right - 1) // self._wide + 1):
                x = column * self._wide
                start, end = max(left, x), min(right, x + self._wide)
                for plane in range(self._planes):
                    index = (plane * self._down + row) * self._across + column
                    if self._lengths[index]:  # a sparse file leaves out its blank tiles
                        rows = self._unpacked(self._rows(stream, index, first - y, last - y), kind)
                        place = np.s_[
                            first - top : last - top, start - left : end - left, plane : plane + bands
                        ]
                        found[place] = rows[:, start - x : end - x]
        return found

    def _rows(self, stream: BinaryIO, index: int, first: int, last: int) -> bytes:
        """Some rows of one tile or strip."""
        if self._compression == _PLAIN:
            return _read(
                stream, int(self._offsets[index]) + first * self._row_bytes, (last - first) * self._row_bytes
            )
        if index not in self._decoded:
            self._decoded[index] = self._decompressed(stream, index)
        whole = self._decoded[index]
        return whole.crop((0, first, whole.width, last)).tobytes()

    def _decompressed(self, stream: BinaryIO, index: int) -> Image.Image:
        remaining = self.size[1] - index // self._across % self._down * self._high
        size = self._row_bytes, self._high if self._tiled else min(self._high, remaining)
        data = _read(stream, int(self._offsets[index]), int(self._lengths[index]))
        if self._compression in _DEFLATE:
            # Room for one byte more takes it as far as its checksum.
            data = zlib.decompressobj().decompress(data, size[0] * self._high + 1)
            return Image.frombuffer("L", size, data, "raw", "L", 0, 1)
        tags = {
            _WIDTH: [size[0]],
            _HEIGHT: [size[1]],
            _BITS: [8],
            _COMPRESSION: [self._compression],
            _COLORS: [_GRAY],
        }
        bands = self._bands // self._planes
        if self._compression == _JPEG and bands > 1:
            colors = _YCBCR if self._colors == _YCBCR else _RGB
            tags |= {_WIDTH: [self._wide], _BITS: [8] * bands, _BANDS: [bands], _COLORS: [colors]}
            tags |= (
                {_EXTRA_BANDS: [2]} if bands == 4 else {}
            )  # as plain alpha, the fourth comes back untouched
        tags |= {tag: self.tags[tag].tolist() for tag in (_JPEG_TABLES, _SUBSAMPLING) if tag in self.tags}
        data = _one_strip(tags, data)
        # Pillow's own limit counts each byte here as a pixel. The strip's size has been checked.
        limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
        try:
            with TiffImageFile(io.BytesIO(data)) as image:
                image.load()
        finally:
            Image.MAX_IMAGE_PIXELS = limit
        return image

    def _unpacked(self, data: bytes, kind: np.dtype[Any]) -> NDArray[Any]:
        bands = self._bands // self._planes
        rows: NDArray[Any] = np.frombuffer(data, np.uint8).reshape(-1, self._row_bytes)
        if self._bits < 8:
            shifts = np.arange(8 - self._bits, -1, -self._bits, dtype=np.uint8)
            rows = (rows[..., None] >> shifts & 2**self._bits - 1).reshape(len(rows), -1)[
                :, : self._wide * bands
            ]
        rows = rows.view(kind.newbyteorder(self._order)).reshape(len(rows), self._wide, bands)
        differenced = self._number(_PREDICTOR, 1) == 2 and self._compression in (_LZW, *_DEFLATE)
        return rows.cumsum(axis=1, dtype=kind) if differenced else rows

    def _colored(self, samples: NDArray[Any], spare: int) -> Image.Image:
        # Three bands of "gray" are how some programs save color.
        bands = 3 if self._colors == _GRAY and self._bands > 2 else _COLOR_BANDS[self._colors]
        colors = samples[..., :bands]
        if self._colors == _PALETTE:
            colors = eight_bits(self.tags[_COLOR_MAP].reshape(3, -1).T, 8)[samples[..., 0]]
        elif self._bits != 8:
            colors = eight_bits(colors, spare) * np.uint8(255 // (2 ** min(self._bits, 8) - 1))
        colors = 255 - colors if self._colors == _WHITE_IS_ZERO else colors
        mode = {1: "L", 3: "RGB", 4: "CMYK"}[colors.shape[2]]
        image = Image.frombytes(mode, colors.shape[1::-1], colors.tobytes()).convert("RGB")
        # Infrared is often marked as alpha, so only what is wholly clear is taken to be so.
        if self._bands > bands and self.tags.get(_EXTRA_BANDS, [0])[-1] in (1, 2):
            image.paste("white", mask=Image.fromarray(samples[..., -1] == 0))
        return image


def _read(stream: BinaryIO, offset: int, length: int) -> bytes:
    stream.seek(offset)
    data = stream.read(length)
    if len(data) < length:
        raise EOFError
    return data


def _first_directory(stream: BinaryIO) -> tuple[Any, Tags]:
    """The file's byte order, and the tags of its full-size picture."""
    header = _read(stream, 0, 16)
    order = "<" if header.startswith(b"II") else ">"
    big = 43 in header[2:4]
    counter, pointer = (struct.Struct(order + code) for code in ("QQ" if big else "HI"))
    entry = struct.Struct(order + ("HHQ8s" if big else "HHI4s"))
    (start,) = pointer.unpack_from(header, pointer.size)
    (count,) = counter.unpack(_read(stream, start, counter.size))
    tags = {}
    for tag, kind, number, data in entry.iter_unpack(
        _read(stream, start + counter.size, min(count, 200) * entry.size)
    ):
        field = np.dtype(order + _FIELD_TYPES.get(kind, "u1"))
        length = number * field.itemsize
        if kind in _FIELD_TYPES and 0 < length <= _LONGEST_FIELD:
            data = _read(stream, pointer.unpack(data)[0], length) if length > pointer.size else data[:length]
            tags[tag] = np.frombuffer(data, field)
    return order, tags


def _one_strip(tags: dict[int, list[int]], strip: bytes) -> bytes:
    """A TIFF file of its own for one compressed tile or strip."""
    tags = tags | {_STRIPS: [8], _STRIP_BYTES: [len(strip)], _STRIP_ROWS: tags[_HEIGHT]}
    entries, values = struct.pack("<H", len(tags)), bytes(len(strip) % 2)
    for tag, numbers in sorted(tags.items()):
        kind = 7 if tag == _JPEG_TABLES else 4
        data = np.array(numbers, "<" + _FIELD_TYPES[kind]).tobytes()
        if len(data) > 4:
            data, values = (
                struct.pack("<I", 8 + len(strip) + len(values)),
                values + data + bytes(len(data) % 2),
            )
        entries += struct.pack("<HHI4s", tag, kind, len(numbers), data)
    start = struct.pack("<I", 8 + len(strip) + len(values))
    return b"".join((b"II*\0", start, strip, values, entries, bytes(4)))
