"""A blank form: its lines in order, and the rule by which each gets its value."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from plansheet.frozen import frozen
from plansheet.timing.formula import Formula, OutOfRange, Value, figure, line
from plansheet.timing.functions import Rounded


@frozen
class Quantity:
    """What a line holds, and what is physically possible for it."""

    name: str
    unit: str = ""
    low: float = 0
    high: float = math.inf
    places: int = 1  # a computed value is rounded up to these, unless its formula says otherwise
    choices: tuple[Value, ...] = ()
    carried_exactly: bool = False  # shown to `places`, but later lines use every digit

    def check(self, number: str, title: str, value: Value) -> None:
        if self.choices:
            if value not in self.choices:
                choices = ", ".join(map(figure, self.choices))
                raise OutOfRange(number, f"{title} cannot be {figure(value)}.", f"Enter one of: {choices}.")
        elif isinstance(value, str | bool) or not self.low <= value <= self.high:
            unit = self.unit if self.unit in ("", "%", "°") else f" {self.unit}"
            limits = f"{figure(self.low)} to {figure(self.high)}{unit}"
            shown = f"{value:g}" if isinstance(value, float) else figure(value)
            raise OutOfRange(number, f"{title} cannot be {shown}.", f"Enter a value from {limits}.")


TIME = Quantity("time", "s", high=3600)
DISTANCE = Quantity("distance", "ft", high=100_000, places=2)
REACH = replace(DISTANCE, low=1)  # a distance to accelerate through
LENGTH = replace(DISTANCE, low=1, high=400)
GRADE = Quantity("grade", "%", low=-30, high=30)
SPEED = Quantity("speed", "mph", low=1, high=100)
FACTOR = Quantity("number", low=1, high=10, places=2)
PHASE = Quantity("phase", choices=tuple(range(17)))  # 0 where there is none
YES_OR_NO = Quantity("flag", choices=(True, False))

NO_DEFAULT = "the form has no default"


@frozen
class Rule:
    number: str  # a line number; or a word, for a value that the form needs but gives no line
    label: str
    quantity: Quantity
    is_input: bool
    default: Value | None = None
    formula: Formula | None = None  # of a computed line, or of an input's default
    assumption: str = ""  # why the default is a guess; empty where it is the form's own
    source: str = ""  # what it rests on besides the form's instruction for this line
    section: str = ""

    @property
    def on_form(self) -> bool:
        return self.number[0].isdigit()


def given(
    number: int | str,
    label: str,
    quantity: Quantity,
    default: Value | Formula | None = None,
    *,
    assumed: str = "",
    source: str = "",
) -> Rule:
    """An input. Left out and with no default, it stays blank."""
    rule = Rule(str(number), label, quantity, True, assumption=assumed, source=source)
    return replace(rule, formula=default) if isinstance(default, Formula) else replace(rule, default=default)


def zero_unless_given(number: int | str, label: str, quantity: Quantity = TIME) -> Rule:
    """An input for which the form has no default."""
    return given(number, label, quantity, 0, assumed=NO_DEFAULT)


def computed(number: int | str, label: str, quantity: Quantity, result: Formula, source: str = "") -> Rule:
    """A line whose formula is taken as it stands."""
    return Rule(str(number), label, quantity, False, formula=result, source=source)


def worked(number: int | str, label: str, result: Formula, quantity: Quantity = TIME) -> Rule:
    """A computed line, rounded up: a time to a tenth and a distance to a hundredth."""
    return computed(number, label, quantity, Rounded(result, "up", quantity.places))


def copied(number: int, label: str, original: int, quantity: Quantity = TIME) -> Rule:
    return computed(number, label, quantity, line(original))


def total(*numbers: int | str) -> Formula:
    first, *others = map(line, numbers)
    return sum(others, first)


def whole_seconds(time: Formula) -> Formula:
    return Rounded(time, "up", 0)


@dataclass(frozen=True, eq=False)
class Form:
    name: str  # as on the command line
    agency: str
    title: str
    sections: Mapping[str, tuple[Rule, ...]]
    answers: tuple[str, ...]  # the lines that the form exists to find
    results: tuple[str, ...] = ()  # those that its further sections find
    word: str = "line"  # what the form calls one
    inputs_in_tenths: bool = False  # entered times are recorded to the next higher tenth

    @cached_property
    def rules(self) -> dict[str, Rule]:
        return {
            rule.number: replace(rule, section=section)
            for section, rules in self.sections.items()
            for rule in rules
        }

    def title_of(self, number: str) -> str:
        """How a message names a line."""
        rule = self.rules[number]
        return f"{self.word.capitalize()} {number} ({rule.label})" if rule.on_form else rule.label

    def records_in_tenths(self, rule: Rule) -> bool:
        return self.inputs_in_tenths and rule.is_input and rule.quantity is TIME
