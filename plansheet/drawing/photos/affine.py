"""A map of one plane onto another that keeps straight lines straight."""

import math
from collections.abc import Callable
from typing import NamedTuple

from plansheet.drawing.items import Box
from plansheet.vectors import Point


class Affine(NamedTuple):
    """In the order of SVG's matrix and of a world file: x, y becomes a x + c y + e, b x + d y + f."""

    a: float
    b: float
    c: float
    d: float
    e: float
    f: float

    @classmethod
    def like(cls, function: Callable[[Point], Point], reach: float = 1.0) -> "Affine":
        """The one that agrees with a function at the origin, and has its slopes within `reach` of it."""
        (x1, y1), (x2, y2), (x3, y3), (x4, y4) = map(
            function, ((reach, 0), (-reach, 0), (0, reach), (0, -reach))
        )
        slopes = (x1 - x2, y1 - y2, x3 - x4, y3 - y4)
        a, b, c, d = (slope / (2 * reach) for slope in slopes)
        return cls(a, b, c, d, *function((0, 0)))

    @property
    def determinant(self) -> float:
        return self.a * self.d - self.b * self.c

    @property
    def steps(self) -> Point:
        """How long a unit of x becomes, and a unit of y."""
        return math.hypot(self.a, self.b), math.hypot(self.c, self.d)

    @property
    def is_sound(self) -> bool:
        """Whether it can be undone, and does not all but flatten the plane."""
        across, down = self.steps
        sized = all(abs(term) < 1e12 for term in self) and min(across, down) > 1e-12
        return sized and abs(self.determinant) > 0.01 * max(across, down) ** 2

    def point(self, point: Point) -> Point:
        x, y = point
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    def bounds(self, box: Box) -> Box:
        """The box around what a box becomes."""
        xs, ys = zip(*(self.point((x, y)) for x in box[::2] for y in box[1::2]), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def then(self, other: "Affine") -> "Affine":
        linear = other._replace(e=0.0, f=0.0)
        return Affine(*linear.point(self[:2]), *linear.point(self[2:4]), *other.point(self[4:]))

    def inverse(self) -> "Affine":
        scale = 1 / self.determinant
        linear = Affine(self.d * scale, -self.b * scale, -self.c * scale, self.a * scale, 0.0, 0.0)
        return Affine(*linear[:4], *linear.point((-self.e, -self.f)))


def scaling(x: float, y: float, origin: Point = (0.0, 0.0)) -> Affine:
    return Affine(x, 0.0, 0.0, y, *origin)
