"""One approach's sight distances, as later stages see them. Lengths are feet, to a hundredth."""

from typing import Any, Literal

from plansheet.frozen import frozen
from plansheet.geometry.alignment import Alignment
from plansheet.geometry.site import Approach
from plansheet.vectors import Point

Side = Literal["left", "right"]
Case = Literal["moving", "stopped"]

SIDES: tuple[Side, ...] = ("left", "right")
TABLE_DISTANCES = (25.0, 50.0, 100.0, 200.0, 300.0)  # WUTC petition, Section 8
FARTHEST = 400.0  # a view this long is printed "+400"


@frozen
class Reading:
    """How far along the near track's centerline a driver has an unbroken view."""

    distance: float  # along the driver's path, from that centerline
    side: Side
    visible: float  # at most FARTHEST
    limited_by: str | None
    eye: Point
    obstruction: int | None = None  # the place of `limited_by` in the model's list, where it has one
    key: str = ""  # the model's key, if it was read in the field

    @property
    def from_field(self) -> bool:
        return bool(self.key)


@frozen
class Triangle:
    """The area swept by the sight lines from one eye to a length of track."""

    case: Case
    side: Side
    along_road: float  # from the near rail
    along_track: float
    eye: Point
    on_road: bool  # false where the road ends short of the eye, as across the top of a T
    obstructions: tuple[int, ...]  # those inside it, by their places in the model's list
    hidden: tuple[tuple[float, float], ...]  # the stretches of track that they hide, from the crossing out
    short_readings: tuple[Reading, ...]  # field readings from inside it that end short of its far corner
    blocked_by: tuple[str, ...]  # what both of those name


@frozen
class Sight:
    approach: Approach
    path: Alignment  # the driver's, along travel; station 0 is on the near track's centerline
    track: dict[Side, Alignment]  # that centerline, outward from the path to each side
    train_speed: float  # the fastest on any of the approach's tracks
    vehicle_length: float
    width: float  # between the outer rails
    triangles: tuple[Triangle, ...]
    table: tuple[Reading, ...]
    sight_lines: tuple[Reading, ...]  # Oregon's: from 18 ft and from the stopping sight distance

    def results(self) -> dict[str, Any]:
        """The approach's `sight` in results.json."""
        return {
            "triangles": [
                {
                    "case": triangle.case,
                    "side": triangle.side,
                    "along_road": triangle.along_road,
                    "along_track": triangle.along_track,
                    "blocked_by": list(triangle.blocked_by),
                }
                for triangle in self.triangles
            ],
            "table": [
                {
                    "distance": reading.distance,
                    "side": reading.side,
                    "visible": reading.visible,
                    "limited_by": reading.limited_by,
                    **({"field_reading": True} if reading.from_field else {}),
                }
                for reading in self.table
            ],
        }
