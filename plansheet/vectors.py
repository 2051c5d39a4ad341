"""Arithmetic on points of a plane."""

import math

Point = tuple[float, float]


def add(a: Point, b: Point) -> Point:
    return a[0] + b[0], a[1] + b[1]


def subtract(a: Point, b: Point) -> Point:
    return a[0] - b[0], a[1] - b[1]


def along(start: Point, direction: Point, distance: float) -> Point:
    return start[0] + direction[0] * distance, start[1] + direction[1] * distance


def between(a: Point, b: Point, share: float = 0.5) -> Point:
    return along(a, subtract(b, a), share)


def opposite(vector: Point) -> Point:
    return -vector[0], -vector[1]


def left_of(vector: Point) -> Point:
    return -vector[1], vector[0]


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1]


def cross(a: Point, b: Point) -> float:
    return a[0] * b[1] - a[1] * b[0]


def unit(vector: Point) -> Point:
    length = math.hypot(*vector)
    return (vector[0] / length, vector[1] / length) if length else (1.0, 0.0)


def turn_angle(a: Point, b: Point) -> float:
    """Degrees from direction a to direction b, positive to the left, from -180 to 180."""
    return math.degrees(math.atan2(cross(a, b), dot(a, b)))


def angle_of(vector: Point) -> float:
    """Degrees counter-clockwise from +x."""
    return math.degrees(math.atan2(vector[1], vector[0]))


def from_angle(degrees: float) -> Point:
    return math.cos(math.radians(degrees)), math.sin(math.radians(degrees))


def bearing_of(vector: Point) -> float:
    """Degrees clockwise from north, from 0 to 360."""
    return (90 - angle_of(vector)) % 360


def compass_point(vector: Point) -> str:
    """The nearest of the eight, such as "northeast"."""
    points = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
    return points[round(bearing_of(vector) / 45) % 8]


def from_bearing(bearing: float) -> Point:
    return math.sin(math.radians(bearing)), math.cos(math.radians(bearing))
