"""Synchro's combined UTDF file, as tables. Columns are found by name, since each file has its own."""

import csv
import io
import re
from dataclasses import dataclass, field
from pathlib import Path

from plansheet.errors import InputError, Problem
from plansheet.files import read_text

LIMIT_BYTES = 50_000_000
EXPORT_AGAIN = "Write the combined UTDF file (.csv) from Synchro again."
_SECTION = re.compile(r"""^[ \t"']*\[(\w+)\]""", re.MULTILINE)


@dataclass(frozen=True)
class Row:
    """One record of one node. Blank cells are left out."""

    cells: dict[str, str] = field(default_factory=dict)
    name: str = ""
    file: str = ""
    line: int | None = None

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> float | None:
        if column not in self.cells:
            return None
        cell = self.cells[column].replace("−", "-")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}([, \xa0\u202f]\d{3})+(\.\d+)?", cell):
            cell = re.sub(r"[^-\d.]", "", cell)  # thousands; no UTDF value has three decimals
        if not re.fullmatch(r"[-+]?(\d{1,12}([.,]\d*)?|[.,]\d+)([eE][-+]?\d\d?)?", cell):
            raise self.error(f"Column {column} has {cell[:30]!r} where a number belongs.")
        return float(cell.replace(",", "."))

    def whole(self, column: str) -> int:
        """A count, code or node number; 0 when blank."""
        number = self.number(column) or 0.0
        if not number.is_integer():
            raise self.error(f"Column {column} has {number:g} where a whole number belongs.")
        return int(number)

    def error(self, message: str) -> InputError:
        return InputError(
            Problem(message, "Correct it in Synchro or in the file.", self.name, self.file, self.line)
        )


@dataclass(frozen=True)
class Utdf:
    file: str
    sections: dict[str, dict[tuple[str, int], Row]]  # by section, then by record name and node

    def row(self, section: str, record: str, node: int = 0) -> Row:
        return self.sections.get(section, {}).get((_plain(record), node), Row())

    def nodes(self, section: str, record: str) -> list[int]:
        return [node for name, node in self.sections.get(section, {}) if name == _plain(record)]

    def error(self, message: str, remedy: str = EXPORT_AGAIN) -> InputError:
        return InputError(Problem(message, remedy, file=self.file))


def read_utdf(path: Path) -> Utdf:
    text = read_text(path, limit_bytes=LIMIT_BYTES, kind="UTDF file")
    utdf = Utdf(str(path), {})
    header = re.search(r"(?i)(?:RECORDNAME|INTID)[\"' ]*([,;\t|])", text)
    if not header or not _SECTION.search(text):
        raise utdf.error("This is not a combined UTDF file: it has no [Nodes], [Links] and [Lanes] sections.")
    lines = csv.reader(io.StringIO(text, newline=None), delimiter=header[1], skipinitialspace=True)
    rows: dict[tuple[str, int], Row] = {}
    columns: list[str] = []
    cells: list[str] = []
    try:
        for raw in lines:
            if not any(cell.strip() for cell in raw):
                continue
            cells = [cell.strip() for cell in raw]
            if section := _SECTION.match(cells[0]):
                rows, columns = utdf.sections.setdefault(section[1].lower(), {}), []
            elif _plain(cells[0]) in ("recordname", "intid"):
                columns = [_plain(cell).upper() for cell in cells]
            elif columns:
                values = {
                    column: cell for column, cell in zip(columns, cells, strict=False) if column and cell
                }
                row = Row(values, values.pop("RECORDNAME", ""), utdf.file, lines.line_num)
                key = (_plain(row.name), row.whole("INTID"))
                values.pop("INTID", None)
                if rows.setdefault(key, row).cells != values:
                    raise row.error(f"Line {rows[key].line} gives this record of node {key[1]} other values.")
    except csv.Error as error:
        raise InputError(
            Problem(f"The file is damaged: {error}.", EXPORT_AGAIN, "", utdf.file, lines.line_num)
        ) from None
    for name in ("nodes", "links", "lanes"):
        if not utdf.sections.get(name):
            raise utdf.error(
                f"The file has no [{name.title()}] data: it is cut short, or was written without it."
            )
    if not text.endswith(("\n", "\r")) and len(cells) < len([column for column in columns if column]):
        raise InputError(
            Problem("The file is cut short in this row.", EXPORT_AGAIN, "", utdf.file, lines.line_num)
        )
    timed = set(utdf.nodes("phases", "BRP"))
    if "timeplans" in utdf.sections and (untimed := set(utdf.nodes("timeplans", "Node 0")) - timed):
        raise utdf.error(f"The file is cut short: node {min(untimed)} has a timing plan but no phases.")
    return utdf


def _plain(name: str) -> str:
    return re.sub(r"[\s_]", "", name).lower()
