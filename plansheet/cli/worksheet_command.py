"""`plansheet worksheet`: one timing form from typed numbers, without geometry."""

import argparse
import json
import sys
from collections.abc import Iterator
from itertools import groupby

from plansheet.timing.typed import FORMS, Audit, read_worksheet
from plansheet.timing.worksheet import Line, Worksheet


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("form", type=str.lower, choices=list(FORMS), help="whose form to fill in")
    parser.add_argument("file", help="a worksheet file, with values by the form's line numbers")
    parser.add_argument("--json", action="store_true", help="print every line as JSON")


def run(arguments: argparse.Namespace) -> int:
    audit = read_worksheet(arguments.form, arguments.file)
    remarks = [*_cautions(audit.worksheet), *_verdict(audit)]
    if arguments.json:
        print(json.dumps(_as_json(audit), indent=2))
        for remark in remarks:
            print(remark, file=sys.stderr)
    else:
        print(*_table(audit.worksheet), "", *remarks, sep="\n")
    return 1 if audit.differences else 0


def _as_json(audit: Audit) -> dict[str, object]:
    worksheet = audit.worksheet
    return {
        "lines": worksheet.values,
        "entered": [line.number for line in worksheet.all_lines if line.origin in ("entered", "override")],
        "assumed": [line.number for line in worksheet.assumed],
        "differences": [
            {"line": each.line.number, "expected": each.expected, "value": each.line.value}
            for each in audit.differences
        ],
    }


def _table(worksheet: Worksheet) -> Iterator[str]:
    yield worksheet.form.title
    width = max(len(line.label) for line in worksheet.all_lines)
    for section, lines in groupby(worksheet.all_lines, lambda line: line.rule.section):
        yield f"\n{section}"
        for line in lines:
            number = line.number if line.rule.on_form else ""
            value = f"{line.shown:>8} {line.unit:<5}"
            yield f"{number:>4}  {line.label:<{width}} {value} {_origin(line)}".rstrip()


def _origin(line: Line) -> str:
    return {"computed": "", "override": "entered, in place of the formula"}.get(line.origin, line.origin)


def _cautions(worksheet: Worksheet) -> Iterator[str]:
    form = worksheet.form
    if worksheet.assumed:
        yield "Assumed, because left out. Enter each one that is not so at your site:"
    for line in worksheet.assumed:
        yield f"  {form.title_of(line.number)}: {f'{line.shown} {line.unit}'.strip()}; {line.note}"
    unknown = sorted((line for line in worksheet.lines if line.origin == "blank"), key=lambda line: line.note)
    for why, lines in groupby(unknown, lambda line: line.note):
        if why:
            yield f"Left blank: {', '.join(line.number for line in lines)}. {why}"


def _verdict(audit: Audit) -> Iterator[str]:
    for difference in audit.differences:
        yield f"{audit.worksheet.form.title_of(difference.line.number)} differs: {difference}."
    if audit.checked:
        yield f"Expected answers that agree: {audit.checked - len(audit.differences)} of {audit.checked}."
