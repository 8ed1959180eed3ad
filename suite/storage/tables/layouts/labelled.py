"""Lines in which each number has its label, as firmware prints them: `w=0.5 x=0.5`, `q: 1, 0, 0`.

Lines with the same labels make a table. Sorts of line that come equally often, such as angles and a
quaternion in turn, are set side by side.
"""

import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from ..cells import number
from ..lines import Line, sample_lines
from ..rows import Rows
from ..table import Table, check_width, from_cells, skipped_lines
from .lines import HEAD_CHARACTERS, content

_LABEL = r"[A-Za-z_][\w.]*(?:\[\d+\])*"
_LABELLED = re.compile(rf"(?<![\w./:-]){_LABEL} *[=:][ \t]*[(\[]? *[-+]?\.?\d")
_WORDS = {
    ".": re.compile(rf"{_LABEL}[=:][^\s,;|()\[\]{{}}]*|[^\s,;|()\[\]{{}}]+"),
    ",": re.compile(r"[^\s;|()\[\]{}]*[^\s,;|()\[\]{}]"),
}
_PAIR = re.compile(rf"({_LABEL})[=:](.*)")
_DECIMAL_POINT, _DECIMAL_COMMA = re.compile(r"\d\.\d|,\d+,\d"), re.compile(r"\d,\d")
_MOST_SORTS = 10_000  # of line; beyond them, a new one is left out as other lines are

_Labels = tuple[str, ...]


def read(text: str, name: str, _part: str | None) -> Table | None:
    if not _LABELLED.search(text, 0, HEAD_CHARACTERS):
        return None
    check_width(text, name)
    sample = sample_lines(text)
    if 2 * sum(bool(_LABELLED.search(line)) for line in sample) <= len(sample):
        return None
    joined = "\n".join(sample)
    words = _WORDS[
        "," if _DECIMAL_COMMA.search(joined) and not _DECIMAL_POINT.search(joined) else "."
    ]
    sorts: dict[_Labels, Rows] = {}
    for n, line in content(text):
        if "=" in line or ":" in line:  # also where every number is nan
            labels, cells = _cells(words.findall(line))
            if labels not in sorts and len(sorts) < _MOST_SORTS:
                sorts[labels] = Rows(name)
            if cells and labels in sorts:
                sorts[labels].add(n, cells)
    taken = _commonest(sorts)
    if not taken:
        return None
    columns = [column for labels in taken for column in sorts[labels].columns()]
    names = [label for labels in taken for label in labels]
    used = [sorts[labels].lines for labels in taken]
    table = from_cells(name, columns, names, array("q", map(min, zip(*used, strict=True))))
    return table.noting(*skipped_lines(_unused(text, used), "for not having the usual labels"))


def _commonest(sorts: dict[_Labels, Rows]) -> list[_Labels]:
    """Nothing if no sort recurs: then the labels are ids, or this is no table."""
    usual = max(sorts, key=lambda labels: len(labels) * len(sorts[labels]))
    count = len(sorts[usual])
    if count == 1 < len(sorts):
        return []
    return [labels for labels in sorts if len(sorts[labels]) == count]


def _unused(text: str, used: Sequence[Sequence[int]]) -> Iterator[Line]:
    """Yields the lines that may have been meant as rows, and are in none of these lists."""
    is_used = np.zeros(text.count("\n") + 2, dtype=bool)
    is_used[np.concatenate(used)] = True
    return ((n, line) for n, line in content(text) if not is_used[n] and re.search(r"[\d=]", line))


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
