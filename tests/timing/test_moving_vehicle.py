"""FDOT's moving vehicle, worked by hand.

At 30 mph, or 44 ft/s, a driver covers 110 ft in 2.5 s of reaction and 88 ft braking at 11 ft/s², so needs
198 ft to stop. Slowing to 15 mph takes 2 s and 66 ft. The rear clears the exit gate after 68 + 70 ft.
"""

import pytest

from plansheet.timing import dilemma
from plansheet.timing.worksheet import Worksheet

ENTRIES = {"1": 8, "11": 68, "8": 3, "9": 6, "15": 3, "speed": 30, "deceleration": 11, "max_speed": 15}


def fill(changes):
    return Worksheet(dilemma.FORM, ENTRIES | changes)


@pytest.mark.parametrize(
    ("arm_in_the_way", "go", "slow", "slow_exit", "delay", "slows"),
    [
        # Slowed fully after 4.5 s and 176 ft, with 198 + 138 - 176 ft left at 22 ft/s.
        (6, 186, 198, 11.8, 5.8, True),
        # At 27.5 ft/s after 4 s and 163.625 ft, under the arm, with 130 ft left.
        (4, 98, 155.7, 8.8, 2.8, True),
        # No time to brake, so the vehicle that cannot stop governs: 7.7 - 3 - 3.
        (2.01, 10.4, 80.5, 5, 1.7, False),
        (0.1, 0, 0, 3.2, 1.7, False),
    ],
)
def test_each_line(arm_in_the_way, go, slow, slow_exit, delay, slows):
    sheet = fill({"9": arm_in_the_way})
    assert (sheet["stop"], sheet["go_exit"]) == (198, 7.7)
    assert [sheet[line] for line in ("go", "slow", "slow_exit", "moving")] == [go, slow, slow_exit, delay]
    assert dilemma.slows(sheet) is slows


@pytest.mark.parametrize(("before_the_arm", "delay"), [(3.999, 4.81), (9, 0)])
def test_the_delay_rounds_up_and_is_never_negative(before_the_arm, delay):
    assert fill({"15": before_the_arm})["moving"] == delay


@pytest.mark.parametrize(
    ("changes", "stop"),
    [
        ({"grade": 3}, 198),
        ({"grade": -5}, 213.1),  # 110 + 44² / (2 × (11 - 1.61))
        ({"grade": -30, "deceleration": 2}, 1078),  # 110 + 44² / 2
        ({"deceleration": None}, 196.5),  # 110 + 44² / (2 × 11.2)
    ],
)
def test_a_descent_lengthens_the_stop_and_a_climb_does_not_shorten_it(changes, stop):
    assert fill(changes)["stop"] == stop


@pytest.mark.parametrize(
    ("time", "stopping", "going", "slowing"),
    [(2, -110, -110, -110), (3.5, -49.5, -44, -49.5), (5.5, -5.5, 44, 0), (10, 0, 242, 99)],
)
def test_where_each_driver_is(time, stopping, going, slowing):
    places = [fill({}).exact(driver(time)) for driver in (dilemma.stopping, dilemma.going, dilemma.slowing)]
    assert places == pytest.approx([stopping, going, slowing])
