"""FDOT's moving vehicle: the driver who is still approaching when the lights start to flash.

The report draws the stop and go trajectories, and a driver who brakes and then goes on, but leaves their
arithmetic to a program that it does not print. So the formulas here are Plansheet's own.
"""

from dataclasses import replace

from plansheet.timing import fdot
from plansheet.timing.form import DISTANCE, SPEED, TIME, Quantity, computed, given, worked
from plansheet.timing.formula import Formula, formula, line
from plansheet.timing.functions import Rounded, Working, greatest, least
from plansheet.timing.passage import GRAVITY, TOP_SPEED

REACTION = 2.5  # s; AASHTO's, for stopping sight distance
DECELERATION = 11.2  # ft/s²; the same
_LEAST_DECELERATION = 1  # ft/s², however steep the descent
_OWN = "Plansheet's own method"

_SPEED = Working("Va", "Approach speed in ft/s", line("speed") * 5280 / 3600)
_BRAKING = Working(
    "d",
    "Deceleration on the grade",
    greatest(_LEAST_DECELERATION, line("deceleration") + GRAVITY * least(0, line("grade")) / 100),
)
# The driver slows to the speed in the crossing, and goes on only while the arm is still overhead.
_BRAKES_FOR = Working(
    "b",
    "Seconds of braking before the driver goes on",
    greatest(0, least((_SPEED - TOP_SPEED) / _BRAKING, line(9) - line("reaction"))),
)
_SLOWED = Working("u", "Speed after braking, in ft/s", _SPEED - _BRAKING * _BRAKES_FOR)
_LEAD = Working(
    "s",
    "Feet gained on a vehicle that ran at u throughout",
    (_SPEED - _SLOWED) * (line("reaction") + _BRAKES_FOR / 2),
)
_PAST_EXIT = line(11) + line("length")

_RULES = (
    given("speed", "Approach speed, speed", SPEED),
    given("reaction", "Reaction time, reaction", TIME, REACTION, source="AASHTO"),
    given(
        "deceleration",
        "Braking on the level, deceleration",
        Quantity("rate", "ft/s²", low=_LEAST_DECELERATION, high=GRAVITY),
        DECELERATION,
        source="AASHTO",
    ),
    computed(
        "stop",
        "Nearest place before the stop line from which it can stop, stop",
        DISTANCE,
        Rounded(_SPEED * line("reaction") + _SPEED * _SPEED / (2 * _BRAKING), "up", 1),
        _OWN,
    ),
    computed(
        "go",
        "Farthest place from which it clears the entrance gate, go",
        DISTANCE,
        Rounded(greatest(0, _SPEED * line(9) - line(1) - line("length")), "down", 1),
        _OWN,
    ),
    worked(
        "go_exit",
        "Exit gate passage of the last that cannot stop, go_exit",
        (line("stop") + _PAST_EXIT) / _SPEED,
    ),
    computed(
        "slow",
        "Place of the last driver who brakes and then goes on, slow",
        DISTANCE,
        Rounded(greatest(0, least(line("stop"), _LEAD + _SLOWED * line(9) - line(1))), "up", 1),
        _OWN,
    ),
    worked(
        "slow_exit",
        "Exit gate passage of that driver, slow_exit",
        (line("slow") + _PAST_EXIT - _LEAD) / _SLOWED,
    ),
    computed(
        "moving",
        "Minimum exit gate delay for a moving vehicle, as in step 18a",
        replace(TIME, places=2),
        Rounded(greatest(0, greatest(line("go_exit"), line("slow_exit")) - line(15) - line(8)), "up", 2),
        _OWN,
    ),
)

# FDOT's steps at a site, where the approach speed is known.
FORM = replace(fdot.FORM, sections={**fdot.FORM.sections, "A moving vehicle, and its dilemma zone": _RULES})


def stopping(time: float) -> Formula:
    """Where the front is, from the stop line, of the nearest vehicle that can stop."""
    to_rest = _SPEED / _BRAKING
    return _travel(least(time, line("reaction") + to_rest), to_rest) - line("stop")


def going(time: float) -> Formula:
    """The same for the farthest vehicle that does not."""
    return _SPEED * time - line("stop")


def slowing(time: float) -> Formula:
    """The same for the driver who brakes and then goes on."""
    return _travel(formula(time), _BRAKES_FOR) - line("slow")


def _travel(time: Formula, brakes_for: Formula) -> Formula:
    since = greatest(0, time - line("reaction"))
    braked = least(since, brakes_for)
    return _SPEED * time - _BRAKING * braked * (since - braked / 2)
