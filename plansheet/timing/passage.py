"""How long a truck that starts at the stop line takes to pass a gate, after the FDOT report.

Acceleration falls in a straight line from its greatest value at rest to nothing at the top speed V:

    x(t) = V·t − (V − v0)(1 − exp(−k·t))/k
"""

from plansheet.rounding import round_down
from plansheet.timing.formula import CLAUSE, Cells, Formula, Scope, Term, Text, Value, formula, line
from plansheet.timing.functions import Limited, Working, exp, sqrt

GRAVITY = 32.2  # ft/s²
# The report's program evidently does not start from true rest. This speed, which is Plansheet's own fit,
# reproduces its published passage times within 0.1 s.
START_SPEED = 0.95  # ft/s
_LEAST_ACCELERATION = 0.001  # ft/s²; with no more than this left, the truck cannot climb
_NEWTON_STEPS = 6  # enough for a microsecond at any possible input

TOP_SPEED = Working("V", "Top speed in ft/s", line("max_speed") * 5280 / 3600)
_NET_ACCELERATION = line("acceleration") - GRAVITY * line("grade") / 100
_DECAY = Working(
    "k",
    "Rate at which acceleration falls",
    Limited(
        _NET_ACCELERATION / TOP_SPEED,
        _NET_ACCELERATION > _LEAST_ACCELERATION,
        "grade",
        "The truck cannot climb a grade of {}%: the slope takes all of its acceleration.",
        "Check the grade and the acceleration, or enter observed passage times at steps 6 and 16.",
    ),
)


def steepest_grade(acceleration: float) -> float:
    """The steepest climb, to a hundredth of a percent, for which there is a passage time."""
    return round_down(100 * (acceleration - 2 * _LEAST_ACCELERATION) / GRAVITY, 2)


def covered(time: Term, start_speed: Term) -> Formula:
    """How far the vehicle has gone at a time."""
    top, k, t = TOP_SPEED, _DECAY, formula(time)
    return top * t - (top - start_speed) * (1 - exp(-k * t)) / k


def passage_time(position: str, start: Term) -> Formula:
    """When the rear of the vehicle, from that starting speed, passes the gate placed by that line."""
    distance, top, k = line(position) + line("length"), TOP_SPEED, _DECAY
    # x(t) has no inverse that a spreadsheet knows. It is convex, so from a guess that is too late Newton's
    # method closes in without overshooting.
    time: Formula = Working(
        "t", "First guess", distance / top + sqrt(2 * distance / (top * k)), printed=False
    )
    for step in range(1, _NEWTON_STEPS + 1):
        speed = top - (top - start) * exp(-k * time)
        time = Working(
            "t", f"Newton step {step}", time - (covered(time, start) - distance) / speed, printed=False
        )
    return _Solution(time, covered("t", start), distance)


class _Solution(Formula):
    """Worked out by iteration, and printed as the equation that it solves."""

    def __init__(self, root: Formula, left: Formula, right: Formula) -> None:
        self._root, self._sides = root, (left, right)

    @property
    def parts(self) -> tuple[Formula, ...]:
        return (self._root,)

    def evaluate(self, scope: Scope) -> Value:
        return float(scope.value(self._root))

    def text(self, scope: Scope, numbers: bool) -> Text:
        left, right = (side.text(scope, numbers)[0] for side in self._sides)
        return f"{left} = {right}, so t" if numbers else f"t at which {left} = {right}", CLAUSE

    def excel(self, cells: Cells) -> Text:
        return self._root.excel(cells)
