"""Published tables, and the formulas that read them."""

from collections.abc import Iterable
from dataclasses import dataclass

from plansheet.timing.formula import ATOM, Cells, Formula, Scope, Term, Text, Value, figure_text, formula


@dataclass(frozen=True, eq=False)
class Table:
    """Each row starts with a name. Rows and columns count from 1, as in a spreadsheet."""

    name: str  # a spreadsheet's name for it
    title: str
    source: str
    headings: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]

    def row(self, name: Term) -> Formula:
        """The first row of that name."""
        return _Row(self, formula(name), None)

    def row_below(self, name: Term, value: Formula) -> Formula:
        """Of the rows of that name, the one from which to interpolate `value` in the second column."""
        return _Row(self, formula(name), value)

    def cell(self, row: Formula, column: Term, symbol: str) -> Formula:
        """`column` is a heading or a number; `symbol` stands for the cell in a printed formula."""
        index = self.headings.index(column) + 1 if isinstance(column, str) else column
        return _Cell(self, row, formula(index), symbol)


def tables_in(parts: Iterable[Formula]) -> list[Table]:
    return list(dict.fromkeys(part.table for part in parts if isinstance(part, _Cell)))


@dataclass(frozen=True, eq=False)
class _Row(Formula):
    table: Table
    name: Formula
    below: Formula | None

    @property
    def parts(self) -> tuple[Formula, ...]:
        return (self.name,) if self.below is None else (self.name, self.below)

    def evaluate(self, scope: Scope) -> Value:
        name = scope.value(self.name)
        named = [(index, row) for index, row in enumerate(self.table.rows, 1) if row[0] == name]
        passed = [index for index, row in named if self.below and row[1] < scope.value(self.below)]
        return passed[-1] if passed else named[0][0]

    def text(self, scope: Scope, numbers: bool) -> Text:
        return f"row of {self.name.text(scope, numbers)[0]}", ATOM

    def excel(self, cells: Cells) -> Text:
        table, name = cells.of_table(self.table), self.name.excel(cells)[0]
        first = f"MATCH({name},INDEX({table},0,1),0)"
        if self.below is None:
            return first, ATOM
        passed = f"SUMPRODUCT((INDEX({table},0,1)={name})*(INDEX({table},0,2)<{self.below.excel(cells)[0]}))"
        return f"({first}+MAX(0,{passed}-1))", ATOM


@dataclass(frozen=True, eq=False)
class _Cell(Formula):
    table: Table
    row: Formula
    column: Formula
    symbol: str

    @property
    def parts(self) -> tuple[Formula, ...]:
        return self.row, self.column

    def evaluate(self, scope: Scope) -> Value:
        return self.table.rows[int(scope.value(self.row)) - 1][int(scope.value(self.column)) - 1]

    def text(self, scope: Scope, numbers: bool) -> Text:
        return figure_text(scope.value(self)) if numbers else (self.symbol, ATOM)

    def excel(self, cells: Cells) -> Text:
        row, column = self.row.excel(cells)[0], self.column.excel(cells)[0]
        return f"INDEX({cells.of_table(self.table)},{row},{column})", ATOM
