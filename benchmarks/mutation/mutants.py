"""The mutants: cosmic-ray's operators and this field's own slips, and a fair draw from them."""

import builtins
import random
import re
import warnings
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Example, Operator
from cosmic_ray.operators.provider import OperatorProvider

_PAIRS = (
    ("max", "min"),
    ("greatest", "least"),
    ("any", "all"),
    ("round_up", "round_down"),
    ("ceil", "floor"),
    ('"up"', '"down"'),
)
OPPOSITES = dict(_PAIRS) | {second: first for first, second in _PAIRS}
# A module that uses one of a pair may not import the other, and a NameError would be too easy a kill.
HOMES = {
    **dict.fromkeys(("greatest", "least"), "plansheet.timing.functions"),
    **dict.fromkeys(("round_up", "round_down"), "plansheet.rounding"),
    **dict.fromkeys(("ceil", "floor"), "math"),
}
_KINDS = {
    "Swap": "swap",
    "Number": "number",
    "Binary|Unary.*U(Add|Sub)": "arithmetic",
    "Comparison": "comparison",
    "Not|With(And|Or|True|False)": "logic",
}
_PUNCTUATION = set("()[]{},.:=")
_ARROW = "  ==>  "


class Swap(Operator):
    """Puts a function, or the direction of a `Rounded`, in place of its opposite."""

    def mutation_positions(self, node):
        if node.type in ("name", "string") and node.value in OPPOSITES and self._is_use(node):
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        node.value = OPPOSITES[node.value]
        return node

    @classmethod
    def examples(cls):
        return (Example("max(a, b)", "min(a, b)"), Example('Rounded(a, "up", 1)', 'Rounded(a, "down", 1)'))

    @staticmethod
    def _is_use(leaf):
        before, after = leaf.get_previous_leaf(), leaf.get_next_leaf()
        if leaf.type == "string":
            return leaf.parent.type == "arglist" and leaf.parent.parent.get_previous_leaf() == "Rounded"
        if leaf.is_definition() or after == "=":
            return False
        if before == ".":
            return before.get_previous_leaf().value == "math"
        return after == "(" or hasattr(builtins, leaf.value)


_PROVIDER = OperatorProvider()
# The two operators that take arguments must be told which variables to change.
_STANDARD = [_PROVIDER[name]() for name in _PROVIDER if not _PROVIDER[name].arguments()]
_SWAP = Swap()


@dataclass(frozen=True)
class Mutant:
    path: str
    line: int
    column: int
    operator: Operator
    occurrence: int
    original: str = field(repr=False)

    @cached_property
    def source(self):
        return mutate_code(self.original, self.operator, self.occurrence)

    @property
    def package(self):
        return self.path.split("/")[1].removesuffix(".py")

    @property
    def kind(self):
        name = type(self.operator).__name__
        return next((kind for pattern, kind in _KINDS.items() if re.search(pattern, name)), "other")

    @property
    def compiles(self):
        try:
            with warnings.catch_warnings(action="ignore"):
                compile(self.source, self.path, "exec")
        except SyntaxError:
            return False
        return True

    @property
    def before(self):
        return self.original.split("\n")[self.line - 1].strip()

    @property
    def after(self):
        if type(self.operator).__name__ == "RemoveDecorator":
            return "(removed)"
        # A changed number at the start of a line is pulled up to the line before.
        pairs = zip(self.original.split("\n"), self.source.split("\n"), strict=False)
        return next(" ".join(new.split()) for old, new in pairs if new != old)

    def __str__(self):
        return f"{self.path}:{self.line}: {self.before}{_ARROW}{self.after}"


def places(root, paths):
    """For each place in these files that can be mutated, the list of its mutants."""
    found = defaultdict(list)
    for path in paths:
        source = (root / path).read_text(encoding="utf-8")
        seen = Counter()
        for node in ast_nodes(get_ast(source)):
            if node.type == "operator" and node.value in _PUNCTUATION:
                continue
            for operator in [_SWAP] if node.type in ("name", "string") else _STANDARD:
                for start, end in operator.mutation_positions(node):
                    if not _only_declares(node):
                        found[path, start, end].append(Mutant(path, *start, operator, seen[operator], source))
                    seen[operator] += 1
    return list(found.values())


def _only_declares(node):
    """Whether this is in an annotation or a type alias, or is the bare `*` or `/` of a signature."""
    if node.parent and node.parent.type == "parameters":
        return True
    while parent := node.parent:
        if parent.type in ("tfpdef", "annassign") and node is parent.children[1 + (parent.type == "tfpdef")]:
            return True
        if parent.type == "funcdef" and node is parent.annotation:
            return True
        if parent.type == "expr_stmt" and re.match(r"_?[A-Z][a-z]\w* = ", parent.get_code(False)):
            return True
        node = parent
    return False


def sample(found, count, seed):
    """Draws places, then one mutant of each, so that a `+` with eleven weighs no more than an `and`."""
    chance = random.Random(seed)
    drawn = []
    for place in chance.sample(found, len(found)):
        if len(drawn) == count:
            break
        if mutant := next((each for each in chance.sample(place, len(place)) if each.compiles), None):
            drawn.append(mutant)
    return sorted(drawn, key=lambda mutant: (mutant.path, mutant.line, mutant.column))


def swaps(found):
    return [mutant for place in found for mutant in place if mutant.kind == "swap"]


def listed(found, lines):
    """The mutants that an earlier run printed, even if their lines have moved; and the entries now gone."""
    by_text = defaultdict(list)
    for place in found:
        by_text[place[0].path, place[0].before] += place
    mutants, gone = [], []
    for entry in lines:
        parts = re.fullmatch(rf"(\S+):(\d+): (.*){_ARROW}(.*)", entry)
        same = [each for each in by_text[parts[1], parts[3]] if each.after == parts[4]] if parts else []
        if same:
            mutants.append(min(same, key=lambda mutant: abs(mutant.line - int(parts[2]))))
        else:
            gone.append(entry)
    return mutants, gone
