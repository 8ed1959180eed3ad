"""A comparison for a terminal."""

from collections.abc import Iterator, Sequence

import click

from ..base.wording import printable
from . import comparison_table as table
from . import phrases, text
from .comparison import Comparison
from .comparison_changes import UNCHANGED, changes

_COLOURS = {"pass": "green", "warn": "yellow", "fail": "red"}


def render(comparison: Comparison, *, verbose: bool = False) -> str:
    reports = comparison.reports
    subjects = [(e.label, f"{table.status(e)}: {table.summary(e)}") for e in comparison.entries]
    sections = [
        _section(table.headline(comparison), subjects),
        *(_section(p.heading, p.lines or [("", UNCHANGED)]) for p in changes(comparison)),
        *(_section(f"Conventions of {x}", report.conventions) for x, report in reports.items()),
        list(_overview(comparison)),
    ]
    if verbose:
        sections += [[text.render(report, verbose=True).rstrip()] for report in reports.values()]
    else:
        for label, report in reports.items():
            titles = [(c.finding.severity, phrases.title(c, report)) for c in report.causes]
            notes = [("note", note) for note in report.notes]
            sections.append(_section(f"Findings in {label}", [*titles, *notes]))
        if any(report.causes for report in reports.values()):
            sections.append(["Add --verbose for details and reproducers, or --output FILE.html."])
    return "\n\n".join(filter(None, map("\n".join, sections))) + "\n"


def _section(heading: str, rows: Sequence[tuple[str, str]]) -> list[str]:
    return [click.style(printable(heading), bold=True), *text.table(rows)] if rows else []


def _overview(comparison: Comparison) -> Iterator[str]:
    rows, labels = table.rows(comparison), list(comparison.reports)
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
