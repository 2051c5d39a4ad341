"""Reading a logo."""

import io
from pathlib import Path

from PIL import Image, ImageOps

MOST_PIXELS = 50_000_000
_LONGEST_SIDE = 1200  # pixels: 600 to the inch across a title block's box


def picture(file: Path) -> Image.Image:
    """A PNG or JPEG file, upright and on white. Raises OSError if it cannot be read."""
    try:
        with Image.open(file, formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise OSError(f"It has over {MOST_PIXELS:,} pixels.")
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise OSError(str(error)) from error
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")


def as_png(file: Path) -> bytes:
    stream = io.BytesIO()
    picture(file).save(stream, "PNG")
    return stream.getvalue()
