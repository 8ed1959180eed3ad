"""Lines in which each number has its label, as firmware prints them: `w=0.5 x=0.5`, `q: 1, 0, 0`.

Lines with the same labels make a table. Sorts of line that come equally often, such as angles and a
quaternion in turn, are set side by side.
"""

import re
from collections import defaultdict

from ..cells import number
from ..from_text import sample_lines
from ..model import Table, check_width, skipped_lines
from .lines import HEAD_CHARACTERS, Rows, content, from_rows

_LABEL = r"[A-Za-z_][\w.]*(?:\[\d+\])*"
_LABELLED = re.compile(rf"(?<![\w./:-]){_LABEL} *[=:][ \t]*[(\[]? *[-+]?\.?\d")
_WORDS = {
    ".": re.compile(rf"{_LABEL}[=:][^\s,;|()\[\]{{}}]*|[^\s,;|()\[\]{{}}]+"),
    ",": re.compile(r"[^\s;|()\[\]{}]*[^\s,;|()\[\]{}]"),
}
_PAIR = re.compile(rf"({_LABEL})[=:](.*)")
_DECIMAL_POINT, _DECIMAL_COMMA = re.compile(r"\d\.\d|,\d+,\d"), re.compile(r"\d,\d")

_Labels = tuple[str, ...]


def read(text: str, name: str, _part: str | None) -> Table | None:
    if not _LABELLED.search(text, 0, HEAD_CHARACTERS):
        return None
    check_width(text, name)
    lines = dict(content(text))
    sample = sample_lines(list(lines.values()))
    if 2 * sum(bool(_LABELLED.search(line)) for line in sample) <= len(sample):
        return None
    joined = "\n".join(sample)
    words = _WORDS[
        "," if _DECIMAL_COMMA.search(joined) and not _DECIMAL_POINT.search(joined) else "."
    ]
    sorts: dict[_Labels, Rows] = defaultdict(dict)
    for n, line in lines.items():
        if "=" in line or ":" in line:  # also where every number is nan
            labels, cells = _cells(words.findall(line))
            sorts[labels][n] = cells
    taken = _commonest(sorts)
    if not taken:
        return None
    rows = {
        min(n for n, _ in group): [cell for _, cells in group for cell in cells]
        for group in zip(*(sorts[labels].items() for labels in taken), strict=True)
    }
    used = {n for labels in taken for n in sorts[labels]}
    rest = {n: line for n, line in lines.items() if n not in used and re.search(r"[\d=]", line)}
    names = [label for labels in taken for label in labels]
    return from_rows(name, rows, names, skipped_lines(rest, "for not having the usual labels"))


def _commonest(sorts: dict[_Labels, Rows]) -> list[_Labels]:
    """Nothing if no sort recurs: then the labels are ids, or this is no table."""
    usual = max(sorts, key=lambda labels: len(labels) * len(sorts[labels]))
    count = len(sorts[usual])
    if count == 1 < len(sorts):
        return []
    return [labels for labels in sorts if len(sorts[labels]) == count]


def _cells(words: list[str]) -> tuple[_Labels, list[str]]:
    """A label that stands apart stays a column, so that columns count as the words do."""
    runs: list[tuple[str, list[str]]] = [("", [])]
    for word, before in zip(words, ["", *words], strict=False):
        if pair := _PAIR.fullmatch(word):
            runs += [(pair[1], [pair[2]])] if pair[2] else [("", [word]), (pair[1], [])]
        elif word in ("=", ":"):
            runs += [("", [word]), (before, [])]
        elif runs[-1][1] and number(word) is None:
            runs.append(("", [word]))
        else:
            runs[-1][1].append(word)
    labels = tuple(
        f"{label}[{n}]" if label and len(cells) > 1 else label
        for label, cells in runs
        for n in range(len(cells))
    )
    return labels, [cell for _, cells in runs for cell in cells]
