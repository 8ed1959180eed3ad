"""Tells an earlier report of a command from any other file, by how it begins and ends."""

import os
import re
from pathlib import Path

from ..storage.writing import FileKind

_SAMPLE_BYTES = 8192  # from either end; a page's title and a report's second paragraph lie within
_VERDICT = r"(PASS|PASS with warnings|FAIL|NO VERDICT): .*\r?\n"
_SCOPE = r"(.*\r?\n)*?.*\d functions?\b.*, seed -?\d"
_PAGE = r"<!doctype html>(.*\r?\n){1,10}<title>rotcheck: "
_SUBJECT_COUNT = r"\d+ subjects?: \d+ (passed|failed|could not be run|without a verdict)"


def _json(*keys: str) -> str:
    """Return the pattern of a document whose first keys are "schema" and these."""
    return r"\{\s*" + r".*\s*".join(f'"{key}": ' for key in ("schema", *keys))


# By command and format. `verify` writes the reports of `check`.
_PATTERNS = {
    ("check", "text"): _VERDICT + _SCOPE,
    ("check", "json"): _json("verdict", "subject"),
    ("check", "junit"): r'<\?xml .*\s*<testsuites name="rotcheck"',
    ("check", "markdown"): f"## {_VERDICT}{_SCOPE}",
    ("check", "github"): r"::(error|warning|notice) (.*,)?title=rotcheck",
    ("check", "html"): _PAGE,
    ("compare", "text"): _SUBJECT_COUNT,
    ("compare", "json"): _json("verdict", "changes"),
    ("compare", "markdown"): f"## {_SUBJECT_COUNT}",
    ("compare", "html"): _PAGE,
    ("identify", "text"): r"(NO )?MATCH: |UNDECIDED: |(NOT? |POSSIBLY )?ROTATIONS( FOUND|: )",
    ("identify", "json"): r'\{\s*"schema": \d+,\s*(".*\s*){0,3}"matches": ',
    ("identify", "html"): _PAGE,
    ("translate", "text"): r"# Carries .* Written by rotcheck translate\.",
    ("translate", "json"): _json("verified", "source"),
    ("convert", "json"): _json("values"),
    ("adapters", "text"): r"(?s:.*)\nCheck one with `rotcheck check NAME`.*\s*\Z",
    ("adapters", "json"): _json("adapters") + r'\[\s*\{\s*"name": .*\s*"language": ',
    ("cases", "text"): r"(?s:.*)\n\d+ cases?, valid and in agreement with the oracle\s*\Z",
    ("cases", "json"): _json("cases") + r'\[\s*\{\s*"id": .*\s*"operation": .*\s*"from": '
    r'.*\s*"to": .*\s*"formula": ',
}


def report_kind(command: str, format_name: str) -> FileKind:
    def recognises(path: Path) -> bool:
        return re.match(_PATTERNS[command, format_name], _both_ends(path)) is not None

    return FileKind(f"a {format_name} report of `rotcheck {command}`", recognises)


def same_text(text: str) -> FileKind:
    """Return the kind of a report that looks like anybody's data, so that only its twin is safe."""

    def recognises(path: Path) -> bool:
        return path.stat().st_size == len(text.encode()) and path.read_bytes() == text.encode()

    return FileKind("this very result", recognises)


def _both_ends(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(_SAMPLE_BYTES)
        file.seek(max(len(start), os.fstat(file.fileno()).st_size - _SAMPLE_BYTES))
        return (start + file.read()).decode(errors="replace")
