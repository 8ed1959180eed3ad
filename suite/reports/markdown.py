"""GitHub-flavoured Markdown, for a job summary or a pull request."""

import re
from collections.abc import Iterable, Iterator

from ..results import Cause, Report
from ..wording import printable
from . import phrases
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
    blocks = [
        f"## {_text(phrases.headline(report))}",
        _text(phrases.scope(report)),
        *_section("Differences from the baseline", _table(("", "what", "what to do"), gate)),
        *(block for cause in report.causes for block in _cause(cause, report)),
        *_section("Conventions", _table(("of", "detected"), report.conventions)),
        *_folded(
            "Accepted by the baseline", _table(("finding", "reason"), phrases.accepted(report))
        ),
        *_folded("Facts, not judged", _table(("topic", "behaviour"), phrases.facts(report))),
        *(f"Note: {_text(note)}" for note in report.notes),
    ]
    return "\n\n".join(blocks) + "\n"


def _cause(cause: Cause, report: Report) -> Iterator[str]:
    finding = cause.finding
    yield f"### {finding.severity}: {_text(phrases.title(cause, report))}"
    yield _fenced("\n".join(table([*phrases.details(cause), ("id", finding.id)])))
    yield from _folded("Reproducer", _fenced(finding.reproducer) if finding.reproducer else "")


def _text(text: str) -> str:
    pieces = _LINKS.split(printable(text))
    return _WORD_JOINER.join(
        _MARKUP.sub(r"\\\g<0>", piece).translate(_ENTITIES) for piece in pieces
    )


def _fenced(code: str) -> str:
    """The fence is longer than any run of backticks inside it."""
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", code)), default=0))
    return "\n".join([f"{fence}text", *map(printable, code.rstrip().split("\n")), fence])


def _table(heads: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    body = [tuple(map(_text, row)) for row in rows]
    lines = [heads, ("---",) * len(heads), *body] if body else []
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _section(heading: str, body: str) -> list[str]:
    return [f"### {heading}", body] if body else []


def _folded(heading: str, body: str) -> list[str]:
    return [f"<details><summary>{heading}</summary>", body, "</details>"] if body else []
