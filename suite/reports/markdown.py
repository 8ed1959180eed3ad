"""GitHub-flavoured Markdown, for a job summary or a pull request."""

import re
from collections.abc import Iterable, Iterator

from ..base.wording import printable
from ..model.results import Cause, Report
from . import phrases, triage
from .text import table

# Markup anywhere in a line. An underscore inside a word is none, so names stay readable.
_MARKUP = re.compile(r"[\\`*\[\]|~$#!]|(?<![^\W_])_|_(?![^\W_])")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
# GitHub makes links of these whatever is escaped: mentions, issue numbers and addresses.
_LINKS = re.compile(r"(?<=@)|(?<=#)(?=\d)|(?<=:)(?=//)|(?<=www)(?=\.)")
_WORD_JOINER = "&#8288;"


def render(report: Report) -> str:
    failures = report.gate.failures if report.gate else ()
    gate = [(phrases.gate_kind(failure), failure.summary, failure.fix) for failure in failures]
    details = ["\n\n".join(cause_blocks(cause, report)) for cause in report.causes]
    blocks = [
        f"## {escaped(phrases.headline(report))}",
        *filter(None, [grid(triage.HEADS, triage.rows(report)), escaped(triage.key(report))]),
        escaped(phrases.scope(report)),
        *section("Differences from the baseline", grid(("", "what", "what to do"), gate)),
        *details[: triage.DETAILED],
        *folded("Details of the others", "\n\n".join(details[triage.DETAILED :])),
        *section("Conventions", grid(("of", "detected"), report.conventions)),
        *folded("Accepted by the baseline", grid(("finding", "reason"), phrases.accepted(report))),
        *folded("Doubtful", grid(("function", "reason"), phrases.doubtful(report))),
        *folded("Not checked", grid(("functions", "reason"), phrases.unchecked(report))),
        *folded("Facts, not judged", grid(("topic", "behaviour"), phrases.facts(report))),
        *(f"Note: {escaped(note)}" for note in report.notes),
    ]
    return "\n\n".join(blocks) + "\n"


def cause_blocks(cause: Cause, report: Report) -> Iterator[str]:
    finding = cause.finding
    yield f"### {finding.severity}: {escaped(phrases.title(cause, report))}"
    yield _fenced("\n".join(table([*phrases.details(cause), ("id", finding.id)])))
    yield from folded("Reproducer", _fenced(finding.reproducer) if finding.reproducer else "")


def escaped(text: str) -> str:
    pieces = _LINKS.split(printable(text))
    return _WORD_JOINER.join(
        _MARKUP.sub(r"\\\g<0>", piece).translate(_ENTITIES) for piece in pieces
    )


def _fenced(code: str) -> str:
    """The fence is longer than any run of backticks inside it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", code)), default=0))
    return "\n".join([f"{fence}text", *map(printable, code.rstrip().split("\n")), fence])


def grid(heads: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    body = [tuple(map(escaped, row)) for row in rows]
    lines = [heads, ("---",) * len(heads), *body] if body else []
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def section(heading: str, body: str) -> list[str]:
    return [f"### {heading}", body] if body else []


def folded(heading: str, body: str) -> list[str]:
    return [f"<details><summary>{heading}</summary>", body, "</details>"] if body else []
