"""Offsets that line up through lanes. Each expected value is worked from 12 ft lanes."""

import pytest

from plansheet.geometry.streets.lining_up import lined_up
from tests import sites

SLIP_APART = {"slip": {"path": [[20, -150], [150, -20]]}}


def offsets(south, north):
    legs = {"south": (180, south), "north": (0, north)}
    changes = {
        f"legs.{name}": {"bearing": bearing, "speed": 30, "lanes_in": lanes[0], "lanes_out": lanes[1]}
        for name, (bearing, lanes) in legs.items()
    }
    found = lined_up(sites.model(changes).legs)
    return found.get("south"), found.get("north")


@pytest.mark.parametrize(
    ("south", "north", "expected"),
    [
        ((["L", "TR"], 1), (["L", "TR"], 1), (0, 0)),
        ((["L", "T", "R"], 1), (["L", "TR"], 1), (6, 0)),  # a right lane widens one side only
        ((["L", "T", SLIP_APART], 1), (["L", "TR"], 1), (0, 0)),
        ((["T", "bike"], ["T", "parking"]), (1, 1), (-1.5, 0)),
        ((2, 1), (1, 2), (6, -6)),
        ((["L", "T", "T"], 0), (0, 2), (-6, 0)),  # one-way
        ((2, 0), (1, 2), (12, -6)),  # both lanes face the two that leave
        ((["L", "R"], 1), (["L", "R"], 1), (None, None)),
    ],
)
def test_through_lanes_face_each_other(south, north, expected):
    assert offsets(south, north) == expected


def test_the_stem_of_a_t_stays():
    assert set(lined_up(sites.model(sites.T_JUNCTION).legs)) == {"east", "west"}


@pytest.mark.parametrize(("bearing", "lined"), [(49.9, True), (50.1, False)])
def test_a_sharp_bend_is_not_one_street(bearing, lined):
    assert ("north" in lined_up(sites.model(sites.MID_BLOCK | {"legs.north.bearing": bearing}).legs)) == lined
