"""What OpenStreetMap's tags say about a road, a track or a crossing."""

import re
from collections.abc import Iterable, Sequence

from plansheet.importers.osm.elements import Tags, Way

# Each class of road, least first, with the speed assumed where none is mapped.
ROAD_SPEEDS = {
    "track": 15, "service": 15, "living_street": 20, "busway": 30, "road": 30, "residential": 25,
    "unclassified": 35, "tertiary": 35, "secondary": 40, "primary": 45, "trunk": 55, "motorway": 65,
}  # fmt: skip
NAMELESS = ("Ramp", "Driveway", "Unnamed road")
RAILWAYS = ("rail", "light_rail", "narrow_gauge", "subway", "preserved")
LESSER_RAILWAYS = ("tram", "disused", "construction", "miniature")  # only where a crossing is tagged

_NOT_JUNCTION_SIGNALS = (
    "ramp_meter", "emergency", "blinker", "crossing", "pedestrian_crossing", "crossing_only",
    "level_crossing", "bridge", "no",
)  # fmt: skip
_DIRECTIONS = {
    "North": "N", "South": "S", "East": "E", "West": "W",
    "Northeast": "NE", "Northwest": "NW", "Southeast": "SE", "Southwest": "SW",
}  # fmt: skip
_STREET_TYPES = {
    "Avenue": "Ave", "Boulevard": "Blvd", "Circle": "Cir", "Court": "Ct", "Drive": "Dr",
    "Expressway": "Expy", "Highway": "Hwy", "Lane": "Ln", "Parkway": "Pkwy", "Place": "Pl", "Road": "Rd",
    "Street": "St", "Terrace": "Ter", "Trail": "Trl",
}  # fmt: skip
COMMON_WORDS = {*_DIRECTIONS, *_STREET_TYPES}  # in which two names may differ, and be one street's


def road_class(tags: Tags) -> str:
    return tags.get("highway", "").removesuffix("_link")


def is_road(tags: Tags) -> bool:
    return road_class(tags) in ROAD_SPEEDS and tags.get("area") != "yes"


def is_link(tags: Tags) -> bool:
    return tags["highway"].endswith("_link")


def is_driveway(tags: Tags) -> bool:
    return road_class(tags) in ("service", "track")


def rank(tags: Tags) -> int:
    """Higher for a more important road. A ramp ranks as a side street."""
    return list(ROAD_SPEEDS).index("residential" if is_link(tags) else road_class(tags))


def is_track(tags: Tags) -> bool:
    return tags.get("railway") in RAILWAYS + LESSER_RAILWAYS


def is_signal(tags: Tags) -> bool:
    return tags.get("highway") == "traffic_signals" and (
        tags.get("traffic_signals") not in _NOT_JUNCTION_SIGNALS
    )


def one_way(tags: Tags) -> int:
    """1 where traffic runs only as the way was drawn, -1 only against it, 0 both ways."""
    if "oneway" in tags:
        return {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1}.get(tags["oneway"], 0)
    return int(tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway")


def count(tags: Tags, key: str) -> int | None:
    """A whole number; the largest of several."""
    return max(map(int, re.findall(r"\d{1,3}", tags.get(key, ""))), default=None)


def mapped_speed(tags: Tags) -> tuple[int, bool] | None:
    """The highest mapped speed in mph, and whether its unit was given.

    A bare number is km/h by OpenStreetMap's rule, but in the United States it is nearly always a sign's
    mph copied without the unit. That is also the higher reading.
    """
    speeds = [
        (round(float(number) / (1.609344 if unit.startswith("k") else 1)), bool(unit))
        for key in ("", ":forward", ":backward", ":passenger", ":freight")
        for number, unit in re.findall(r"(\d{1,3}(?:\.\d+)?) *(mph|k)?", tags.get(f"maxspeed{key}", ""))
    ]
    return max((speed for speed in speeds if speed[0] > 0), default=None)


def off_grade(tags: Tags) -> bool:
    """Whether a way is on a bridge or in a tunnel."""
    return any(tags.get(key, "no") not in ("no", "building_passage") for key in ("bridge", "tunnel"))


def is_ring(way: Way) -> bool:
    """A roundabout, or a loop in which to turn round."""
    closed = len(way.nodes) > 2 and way.nodes[0] == way.nodes[-1]
    return way.tags.get("junction") in ("roundabout", "circular") or (closed and one_way(way.tags) != 0)


def street_name(ways: Sequence[Tags]) -> str:
    """The first name or number that any of the ways has."""
    if named := [tags.get("name") or tags["ref"] for tags in ways if tags.get("name") or tags.get("ref")]:
        return short_name(named[0].split(";")[0])
    return "Ramp" if is_link(ways[0]) else "Driveway" if is_driveway(ways[0]) else "Unnamed road"


def route_number(tags: Tags, street: str) -> str:
    """Empty where it already serves as the street's name."""
    number = " / ".join(part.strip() for part in tags.get("ref", "").split(";"))
    return "" if number == street else number


def railroad_of(tags: Tags) -> str:
    name = tags.get("name", "")
    named = name if re.search(r"\bRail(road|way)$", name) else ""
    return (tags.get("operator") or tags.get("owner") or named).replace(";", " / ")


def warning_of(nodes: Iterable[Tags]) -> str | None:
    """The fullest warning mapped at any of a crossing's nodes."""
    said = {(key, tags.get(f"crossing:{key}")) for tags in nodes for key in ("barrier", "light")}
    if ("barrier", "double_half") in said:
        return "four-quadrant"
    if said & {("barrier", "yes"), ("barrier", "half"), ("barrier", "full")}:
        return "gates"
    if ("barrier", "no") in said and ("light", "yes") in said:
        return "flashers"
    return "passive" if {("barrier", "no"), ("light", "no")} <= said else None


def short_name(name: str) -> str:
    """As on a street sign: "Southwest Hall Boulevard" is "SW Hall Blvd", and "North Street" is "North St"."""
    words = name.split()
    before = [_DIRECTIONS[words.pop(0)]] if len(words) > 2 and words[0] in _DIRECTIONS else []
    after = [_DIRECTIONS[words.pop()]] if len(words) > 2 and words[-1] in _DIRECTIONS else []
    if len(words) > 1:
        words[-1] = _STREET_TYPES.get(words[-1], words[-1])
    return " ".join(before + words + after)
