"""Splits a text into rows of cells, and finds the delimiter that does it best."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ...base.errors import UsageError
from .cells import is_number
from .lines import SEPARATOR_LINE, Line, content_of, numbered
from .vectors import vector_parts

Row = tuple[int, str, list[str]]  # the number of its first line, that line, and its cells

WHITESPACE = " "
_DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)  # the first wins a tie
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MARKED_CELLS = 50  # of each line: enough to tell a delimiter by
_EVEN_SHARE = 0.75  # of the sampled lines; the others may be titles and footers


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    wrapping: str = ""  # the characters to strip from rows such as (1, 2), [1 2], {1, 2}, or 1 2;

    def cells(self, line: str) -> list[str]:
        """The cells of a line that is a whole row."""
        return split(line.strip(self.wrapping), self.delimiter)

    def rows(self, text: str, name: str) -> Iterator[Row]:
        """Yields the rows that have content. One with a quoted cell may take several lines."""
        lines = numbered(text)
        for n, whole in lines:
            if not (line := content_of(whole).strip(self.wrapping)):
                continue
            if '"' in line and self.delimiter != WHITESPACE:
                yield n, line, self._quoted_cells(line, lines, f"{name}:{n}")
            else:
                yield n, line, split(line, self.delimiter)

    def _quoted_cells(self, line: str, later: Iterator[Line], place: str) -> list[str]:
        """Reads a row with the csv module, which takes `later` lines while a quote is open."""
        taken = [line]

        def lines() -> Iterator[str]:
            yield line
            for _, text in later:
                taken.append(text)
                yield f" {text}"
            raise csv.Error

        with suppress(csv.Error):
            cells = next(csv.reader(lines(), delimiter=self.delimiter, skipinitialspace=True))
            # Two stray quotes in one column would make one cell of all the rows between them.
            are_rows = all(text.count(self.delimiter) + 1 == len(cells) for text in taken)
            if len(taken) == 1 or not are_rows:
                return cells
        raise UsageError(
            f"{place}: a quote opens here, and is not closed in this row or within "
            f"{csv.field_size_limit():,} characters; close it or remove it"
        )


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without their quotes."""
    if '"' not in line:
        return line.split() if delimiter == WHITESPACE else line.split(delimiter)
    if delimiter == WHITESPACE:
        return [inside or bare for inside, bare in _WORD.findall(line)]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell too long for the csv module is no number anyway
        return line.split(delimiter)


def find_dialect(text: str, sample: Sequence[str]) -> Dialect:
    """The dialect that the text declares, or else the one that suits a sample of its lines."""
    wrapping = _find_wrapping(sample)
    bare = [line.strip(wrapping) for line in sample]
    return Dialect(_declared_delimiter(text) or _find_delimiter(bare), wrapping)


def _declared_delimiter(text: str) -> str | None:
    above = itertools.takewhile(lambda line: not content_of(line[1]), numbered(text))
    for _, line in above:
        if match := SEPARATOR_LINE.fullmatch(line):
            return match[1]
    return None


def _find_wrapping(sample: Sequence[str]) -> str:
    rows = [line.strip() for line in sample]
    if 2 * sum(row[0] in "([{" and row.rstrip(",;")[-1] in ")]}" for row in rows) > len(rows):
        return " \t()[]{},;"
    return " ;" if 2 * sum(row.find(";") == len(row) - 1 for row in rows) > len(rows) else ""


def _find_delimiter(sample: Sequence[str]) -> str:
    """The delimiter that leaves the least text unread, and then gives the most even rows.

    Only CSV has quotes that span lines, so whitespace is not tried if many do.
    """
    if _is_tabulated(sample):
        return "\t"
    present = [mark for mark in _DELIMITERS[:-1] if any(mark in line for line in sample)]

    def demerits(delimiter: str) -> tuple[float, int]:
        rows = [split(line, delimiter) for line in sample]
        widths = {len(row) for row in rows if any(map(is_number, row[:_MARKED_CELLS]))}
        return sum(map(_unread_share, rows, sample)), len(widths)

    whole_rows = sum(line.count('"') % 2 == 0 for line in sample)
    is_csv = present and whole_rows < min(_EVEN_SHARE * len(sample), len(sample) - 1)
    return min(present if is_csv else [*present, WHITESPACE], key=demerits)


def _is_tabulated(sample: Sequence[str]) -> bool:
    """Whether tabs part the rows alike, into cells of which most are numbers.

    Whitespace would read more of them, by tearing cells such as "run 2" apart.
    """
    rows = [[cell for cell in line.split("\t") if cell.strip()] for line in sample]
    tabs = [
        line.count("\t")
        for line, row in zip(sample, rows, strict=True)
        if len(row) > 1 and 2 * sum(map(is_number, row)) >= len(row)
    ]
    return len(set(tabs)) == 1 and len(tabs) >= _EVEN_SHARE * len(sample)


def _unread_share(row: Sequence[str], line: str) -> float:
    read = unread = 0
    for cell in row[:_MARKED_CELLS]:
        size = len("".join(cell.split()))
        if is_number(cell) or (f'"{cell}"' in line and vector_parts(cell)):
            read += size
        else:
            unread += size
    return 1 - read / max(read + unread, 1)
