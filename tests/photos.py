"""Made-up aerial photos with colored marks, and finding the marks again."""

import numpy as np
from PIL import Image, ImageDraw

COLORS = ((255, 0, 0), (0, 255, 0), (0, 0, 255))


def marked(size, pixels, radius=6):
    """Gray, with a square of each color centered exactly on a pixel corner."""
    image = Image.new("RGB", size, (90, 90, 90))
    for (x, y), color in zip(pixels, COLORS, strict=False):
        ImageDraw.Draw(image).rectangle((x - radius, y - radius, x + radius - 1, y + radius - 1), color)
    return image


def marks_in(image, count=3):
    """The middle of each color's mark, in pixels from the top left corner."""
    samples = np.asarray(image.convert("RGB")).astype(np.int16)
    found = []
    for band in range(count):
        excess = samples[..., band] - np.maximum(samples[..., band - 1], samples[..., band - 2])
        assert excess.max() > 40
        rows, columns = np.nonzero(excess > excess.max() / 2)
        found.append((columns.mean() + 0.5, rows.mean() + 0.5))
    return found


def world_file(path, a, d, b, e, corner):
    """x = a column + b row + corner x, and y likewise. The file gives the first pixel's middle."""
    terms = (a, d, b, e, corner[0] + (a + b) / 2, corner[1] + (d + e) / 2)
    path.write_text("".join(f"{term!r}\n" for term in terms))
