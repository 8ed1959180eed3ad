"""A comparison in GitHub-flavoured Markdown."""

from collections.abc import Iterator

from ..results import Report
from . import comparison_table as table
from . import phrases
from .comparison import Comparison
from .comparison_changes import UNCHANGED, changes
from .markdown import _cause, _folded, _section, _table, _text


def render(comparison: Comparison) -> str:
    subjects = [(e.label, table.status(e), table.summary(e)) for e in comparison.entries]
    blocks = [
        f"## {table.headline(comparison)}",
        _table(("subject", "verdict", "found"), subjects),
    ]
    for pair in changes(comparison):
        blocks += _section(_text(pair.heading), _table(("change", "what"), pair.lines) or UNCHANGED)
    blocks += _section(table.CAPTION, _overview(comparison))
    for label, report in comparison.reports.items():
        blocks += _subject(label, report)
    return "\n\n".join(blocks) + "\n"


def _overview(comparison: Comparison) -> str:
    labels = list(comparison.reports)
    rows = [(row.name, *map(_cell, map(row.cells.get, labels))) for row in table.rows(comparison)]
    return _table(("", *map(_text, labels)), rows)


def _cell(cell: table.Cell | None) -> str:
    if not cell:
        return "-"
    convention = f" ({', '.join(cell.convention)})" if cell.convention else ""
    return f"{cell.verdict} {cell.outcome}".strip() + convention


def _subject(label: str, report: Report) -> Iterator[str]:
    yield f"## {_text(label)}"
    yield _text(phrases.scope(report))
    yield from _section("Conventions", _table(("of", "detected"), report.conventions))
    for cause in report.causes:
        yield from _cause(cause, report)
    yield from _folded("Facts, not judged", _table(("topic", "behaviour"), phrases.facts(report)))
    yield from (f"Note: {_text(note)}" for note in report.notes)
