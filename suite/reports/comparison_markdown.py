"""A comparison in GitHub-flavoured Markdown."""

from collections.abc import Iterator

from ..model.results import Report
from . import comparison_mismatches, phrases
from . import comparison_table as table
from .comparison import Comparison
from .comparison_changes import UNCHANGED, changes
from .markdown import cause_blocks, escaped, folded, grid, section


def render(comparison: Comparison) -> str:
    subjects = [(e.label, table.status(e), table.summary(e)) for e in comparison.entries]
    blocks = [
        f"## {table.headline(comparison)}",
        grid(("subject", "verdict", "found"), subjects),
    ]
    for pair in changes(comparison):
        blocks += section(escaped(pair.heading), grid(("change", "what"), pair.lines) or UNCHANGED)
    differences = grid(("in", "what, and what mends it"), comparison_mismatches.lines(comparison))
    blocks += section(comparison_mismatches.HEADING, differences)
    blocks += section(table.CAPTION, _overview(comparison))
    blocks += folded(table.UNSHARED, grid(("subject", "functions"), table.unshared(comparison)))
    for label, report in comparison.reports.items():
        blocks += _subject(label, report)
    return "\n\n".join(blocks) + "\n"


def _overview(comparison: Comparison) -> str:
    labels = list(comparison.reports)
    rows = [
        (row.name, *map(_cell, map(row.cells.get, labels))) for row in table.shared_rows(comparison)
    ]
    return grid(("", *map(escaped, labels)), rows)


def _cell(cell: table.Cell | None) -> str:
    if not cell:
        return "-"
    convention = f" ({', '.join(cell.convention)})" if cell.convention else ""
    return f"{cell.verdict} {cell.outcome}".strip() + convention


def _subject(label: str, report: Report) -> Iterator[str]:
    yield f"## {escaped(label)}"
    yield escaped(phrases.scope(report))
    yield from folded("Conventions", grid(("of", "detected"), report.conventions))
    for cause in report.causes:
        yield from cause_blocks(cause, report)
    yield from folded("Facts, not judged", grid(("topic", "behaviour"), phrases.facts(report)))
    yield from (f"Note: {escaped(note)}" for note in report.notes)
