"""A comparison for a terminal."""

from collections.abc import Iterator, Sequence

import click

from ..base.wording import printable
from ..model.results import Report
from . import comparison_mismatches, phrases, text, triage
from . import comparison_table as table
from .comparison import Comparison
from .comparison_changes import UNCHANGED, changes

_COLOURS = {"pass": "green", "warn": "yellow", "fail": "red"}


def render(comparison: Comparison, *, verbose: bool = False) -> str:
    reports = comparison.reports
    subjects = [(e.label, f"{table.status(e)}: {table.summary(e)}") for e in comparison.entries]
    sections = [
        _section(table.headline(comparison), subjects),
        *(_section(p.heading, p.lines or [("", UNCHANGED)]) for p in changes(comparison)),
        _section(comparison_mismatches.HEADING, comparison_mismatches.lines(comparison)),
        list(_overview(comparison)),
        _section(table.UNSHARED, table.unshared(comparison)),
    ]
    if verbose:
        sections += [[text.render(report, verbose=True).rstrip()] for report in reports.values()]
    else:
        sections += [_findings(label, report) for label, report in reports.items()]
        sections.append(["Add --verbose for each subject's whole report, or --output FILE.html."])
    return "\n\n".join(filter(None, map("\n".join, sections))) + "\n"


def _findings(label: str, report: Report) -> list[str]:
    titles: list[tuple[str, str]]
    titles = [(x.finding.severity, phrases.title(x, report)) for x in report.causes]
    rest = len(titles) - triage.DETAILED
    if rest > 1:
        titles[triage.DETAILED :] = [("", f"and {rest} more")]
    return _section(f"Findings in {label}", [*titles, *(("note", x) for x in report.notes)])


def _section(heading: str, rows: Sequence[tuple[str, str]]) -> list[str]:
    return [click.style(printable(heading), bold=True), *text.table(rows)] if rows else []


def _overview(comparison: Comparison) -> Iterator[str]:
    rows, labels = table.shared_rows(comparison), list(comparison.reports)
    if not rows:
        return
    grid = [["", *map(printable, labels)]]
    for row in rows:
        cells = map(row.cells.get, labels)
        grid.append(
            [printable(row.name), *(f"{c.verdict} {c.outcome}" if c else "-" for c in cells)]
        )
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    yield click.style(table.CAPTION, bold=True)
    for line in grid:
        padded = (_coloured(cell.ljust(width)) for cell, width in zip(line, widths, strict=True))
        yield ("  " + "  ".join(padded)).rstrip()


def _coloured(cell: str) -> str:
    verdict, space, rest = cell.partition(" ")
    return (
        click.style(verdict, fg=_COLOURS[verdict]) + space + rest if verdict in _COLOURS else cell
    )
