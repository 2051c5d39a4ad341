"""Probes in the unmutated code, which tell in which tests a mutant could make any difference.

A test that no probe reports is not run on that mutant. An error here can only make the figure too low.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator

from benchmarks.mutation.hints import hints


class Probes:
    """`trees` is the probed code by path, which needs `names`.

    `hits` gains the number of each mutant met, and its complement where that one would give another value.
    """

    def __init__(self, mutants):
        self.hits = set()
        self.names = {"_reached_": self.hits.add, "_compared_": self._compared, "_hinted_": self._hinted}
        sources = {mutant.path: mutant.original for mutant in mutants}
        trees = {path: ast.parse(source) for path, source in sources.items()}
        rivals, hinted, statements = defaultdict(list), defaultdict(list), []
        for number, mutant in enumerate(mutants):
            tree = trees[mutant.path]
            if changed := _changed_choice(tree, mutant):
                rivals[changed[0]].append(f"{number}: {_as_function(changed[1])}")
            else:
                statements.append((number, *_statement(tree, mutant.line)))
                for node, decides, rival in hints(tree, mutant):
                    hinted[node].append(f"({~number}, {decides}, {rival})")
        for number, body, statement in statements:
            body.insert(body.index(statement), _placed(f"_reached_({number})", statement))
        self.trees = {path: _Rivalry(rivals, hinted).visit(tree) for path, tree in trees.items()}

    def _hinted(self, value, *rivals):
        for number, decides, rival in rivals:
            try:
                if number not in self.hits and (
                    bool(rival()) != bool(value) if decides else rival() != value
                ):
                    self.hits.add(number)
            except Exception:
                self.hits.add(number)
        return value

    def _compared(self, original, rivals):
        """`original`, noting each rival that would give another answer for the same arguments."""

        def call(*arguments, **keywords):
            arguments = [list(each) if isinstance(each, Iterator) else each for each in arguments]
            try:
                answer = original(*arguments, **keywords)
            except Exception:
                self.hits.update(rivals)
                raise
            for number in rivals.keys() - self.hits:
                try:
                    if rivals[number](*arguments, **keywords) is not answer:
                        self.hits.add(number)
                except Exception:
                    self.hits.add(number)
            return answer

        return call


class _Rivalry(ast.NodeTransformer):
    def __init__(self, rivals, hinted):
        self._rivals, self._hinted = rivals, hinted

    def visit(self, node):
        probed = self._compared(self.generic_visit(node))
        if node not in self._hinted:
            return probed
        call = _placed(f"_hinted_({', '.join(self._hinted[node])})", node).value
        call.args.insert(0, probed)
        return call

    def _compared(self, node):
        if node not in self._rivals:
            return node
        function = f"_compared_({_as_function(node)}, {{{', '.join(self._rivals[node])}}})"
        if isinstance(node, ast.Name):
            return _placed(function, node).value
        call = _placed(f"{function}()", node).value
        call.args = [node.left, *node.comparators]
        return call


def _changed_choice(tree, mutant):
    """If the mutant changes one comparison, or swaps max and min: that node of the tree, and the mutant's."""
    if mutant.kind not in ("comparison", "swap"):
        return None
    for old, new in zip(ast.walk(tree), ast.walk(ast.parse(mutant.source)), strict=False):
        if type(old) is type(new) is ast.Compare and len(old.ops) == 1 and old.ops != new.ops:
            return old, new
        if type(old) is type(new) is ast.Name and {old.id, new.id} == {"max", "min"}:
            return old, new
    return None


def _as_function(node):
    if isinstance(node, ast.Name):
        return node.id
    return f"lambda a, b: {ast.unparse(ast.Compare(ast.Name('a'), node.ops, [ast.Name('b')]))}"


def _statement(tree, line):
    """The innermost statement that holds this line, after the list that it is in."""
    holders = [
        (body, statement)
        for node in ast.walk(tree)
        for body in (getattr(node, name, None) for name in ("body", "orelse", "finalbody"))
        if isinstance(body, list)
        for statement in body
        if [*getattr(statement, "decorator_list", ()), statement][0].lineno <= line <= statement.end_lineno
    ]
    return holders[-1]


def _placed(code, place):
    statement = ast.parse(code).body[0]
    for node in ast.walk(statement):
        ast.copy_location(node, place)
    return statement
