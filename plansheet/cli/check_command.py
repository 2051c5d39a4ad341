"""`plansheet check`: the findings. It exits with 1 if one of them is a violation."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", help="the site's model file")
    parser.add_argument("--json", action="store_true", help="print the findings and assumptions as JSON")


def run(arguments: argparse.Namespace) -> int:
    from plansheet.analysis import analyze
    from plansheet.cli import summary
    from plansheet.model import load

    model = load(arguments.model)
    if model.location.aerial:
        from plansheet.sheets.aerial import placed_photo

        placed_photo(model)  # its header and its place, as a build would refuse them
    analysis = analyze(model)
    if arguments.json:
        results = analysis.results()
        print(summary.as_json({name: results[name] for name in ("format", "findings", "assumptions")}))
    else:
        print(*summary.finding_lines(analysis), *summary.assumption_count(analysis), sep="\n")
    return int(any(finding.level == "violation" for finding in analysis.findings))
