"""One filled form as a sheet of a workbook, with live formulas and their stored values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

from plansheet.drawing.text import wrap
from plansheet.timing.formula import Formula, Value, walk
from plansheet.timing.functions import Working
from plansheet.timing.tables import Table
from plansheet.timing.worksheet import Line, Worksheet

COLUMN_WIDTHS = (7, 56, 11, 7, 11, 46, 40)
_HEAD = {"bold": True, "bottom": 1, "bg_color": "#D9D9D9", "text_wrap": True}
_LINE_HEIGHT = 13.5  # points
_CHARACTER, _INSET = 5.1, 10.0  # points: a unit of column width, with a little to spare, and the indent
_VALUE = 2  # the column, C


class Styles:
    """A workbook's cell formats."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._values: dict[tuple[bool, int | None], Any] = {}
        self.title = self._format(bold=True, font_size=14)
        self.plain = self._format()
        self.heading = self._format(bold=True, font_size=11)
        self.head = self._format(**_HEAD, align="left", indent=1)
        self.head_over_figures = self._format(**_HEAD, align="right")
        self.text = self._format(text_wrap=True, align="left", indent=1)

    def value(self, is_input: bool, places: int | None = None) -> Any:
        """An input is boxed as well as tinted, so that it shows in black and white."""
        if (is_input, places) not in self._values:
            marks = {"bg_color": "#FFF2CC", "font_color": "#0000FF", "border": 1} if is_input else {}
            digits = "General" if not places else f"0.{'0' * places}##"
            self._values[is_input, places] = self._format(align="right", num_format=digits, **marks)
        return self._values[is_input, places]

    def _format(self, **properties: object) -> Any:
        return self._book.add_format({"font_name": "Arial", "font_size": 10, "valign": "top", **properties})


@dataclass(frozen=True)
class FormCells:
    """Where a form's lines and working lie. `prefix` names the sheet, for formulas on another one."""

    worksheet: Worksheet
    rows: dict[str | Formula, int]
    prefix: str = ""

    def of_line(self, number: str) -> str:
        form, cell = self.worksheet.form, self._address(number)
        return f"ROUNDUP(ROUND({cell},7),1)" if form.records_in_tenths(form.rules[number]) else cell

    def of_working(self, working: Formula) -> str:
        return self._address(working)

    def of_table(self, table: Table) -> str:
        return table.name

    def _address(self, key: str | Formula) -> str:
        return f"{self.prefix}C{self.rows[key] + 1}"


def formulas_of(worksheet: Worksheet) -> dict[Formula, Line]:
    """Every part of every formula on a form, with the first line that needs it."""
    parts: dict[Formula, Line] = {}
    for line in worksheet.all_lines:
        for part in walk(line.worked_from) if line.worked_from else ():
            parts.setdefault(part, line)
    return parts


def place_form(worksheet: Worksheet, head: int, prefix: str) -> FormCells:
    """Where a form will lie below its heading row, with the working behind its curves under it."""
    row, rows = head, dict[str | Formula, int]()
    for _, lines in groupby(worksheet.all_lines, lambda line: line.rule.section):
        row += 1  # the section's title
        for line in lines:
            rows[line.number] = (row := row + 1)
    rows.update({working: row + place for place, working in enumerate(_workings(worksheet), 3)})
    return FormCells(worksheet, rows, prefix)


def _workings(worksheet: Worksheet) -> dict[Working, Line]:
    return {part: line for part, line in formulas_of(worksheet).items() if isinstance(part, Working)}


def write_form(sheet: Any, styles: Styles, placed: FormCells, linked: Mapping[str, tuple[str, str]]) -> None:
    """`linked` holds, by line, the formula that takes an input from another sheet, and the same in words."""
    cells, worksheet = replace(placed, prefix=""), placed.worksheet
    word, head = worksheet.form.word, min(cells.rows.values()) - 2
    heads = (word.capitalize(), "Item", "Value", "Unit", "Origin", "Formula", "Source")
    sheet.write_row(head, 0, heads, styles.head)
    sheet.freeze_panes(head + 1, 0)
    sheet.repeat_rows(head)
    for section, lines in groupby(worksheet.all_lines, lambda line: line.rule.section):
        sheet.write_string(cells.rows[next(lines).number] - 1, 0, section, styles.heading)
    for line in worksheet.all_lines:
        _write_line(sheet, styles, cells, line, linked.get(line.number))
    sheet.write_string(cells.rows[worksheet.all_lines[-1].number] + 2, 0, "Working", styles.heading)
    for working, line in _workings(worksheet).items():
        at = cells.rows[working]
        needed_by = f"{word} {line.number}" if line.rule.on_form else line.label.lower()
        sheet.write_string(at, 0, working.symbol if working.printed else "", styles.text)
        label = f"{working.label}, for {needed_by}"
        sheet.write_string(at, 1, label, styles.text)
        fit_row(sheet, at, [(label, COLUMN_WIDTHS[1])])
        _write_live(sheet, at, _VALUE, working.formula, cells, styles.value(False))


def _write_live(sheet: Any, row: int, column: int, formula: Formula, cells: FormCells, style: Any) -> None:
    value = cells.worksheet.exact(formula)
    sheet.write_formula(row, column, "=" + formula.excel(cells)[0], style, "#N/A" if value is None else value)


def write_value(sheet: Any, row: int, column: int, value: Value | None, style: Any) -> None:
    """Text is never taken for a formula, a number or a link."""
    if isinstance(value, str):
        sheet.write_string(row, column, value, style)
    else:
        sheet.write(row, column, value, style)


def fit_row(sheet: Any, row: int, texts: Iterable[tuple[str, float]]) -> None:
    """Room for texts in cells of those widths. Not every spreadsheet fits a row by itself."""
    counts = (len(wrap(text, width * _CHARACTER - _INSET, 10)) for text, width in texts)
    sheet.set_row(row, max([1, *counts]) * _LINE_HEIGHT + 1)


def _write_line(
    sheet: Any, styles: Styles, cells: FormCells, line: Line, link: tuple[str, str] | None
) -> None:
    row, quantity = cells.rows[line.number], line.rule.quantity
    number = int(line.number) if line.number.isdigit() else line.number if line.rule.on_form else None
    texts = (
        number,
        line.label,
        None,
        line.unit,
        "linked" if link else line.origin,
        link[1] if link else line.formula,
        "; ".join(filter(None, (line.source, line.note))),
    )
    for column, text in enumerate(texts):
        write_value(sheet, row, column, text or None, styles.text)
    fit_row(sheet, row, zip(map(str, texts), COLUMN_WIDTHS, strict=True))
    is_input = not link and (line.rule.is_input or (line.worked_from is None and line.value is not None))
    style = styles.value(is_input, quantity.places if quantity.name == "time" else None)
    if link:
        sheet.write_formula(row, _VALUE, link[0], style, line.value)
    elif line.worked_from:
        _write_live(sheet, row, _VALUE, line.worked_from, cells, style)
    else:
        write_value(sheet, row, _VALUE, line.value, style)
    if is_input:
        allowed = (
            {
                "validate": "list",
                "source": [
                    str(choice).upper() if isinstance(choice, bool) else choice for choice in quantity.choices
                ],
            }
            if quantity.choices
            else {
                "validate": "decimal",
                "criteria": "between",
                "minimum": quantity.low,
                "maximum": quantity.high,
            }
        )
        sheet.data_validation(row, _VALUE, row, _VALUE, allowed)
