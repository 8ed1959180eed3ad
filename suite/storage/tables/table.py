"""A table: numbers, with the text that they were read from."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import UsageError
from ...base.wording import counted
from .cells import is_complex, quoted, read_column
from .packing import batches
from .precision import (
    Precision,
    counted_precision,
    printed_precision,
    sampled_rows,
    stored_precision,
)

MAX_CELLS = 20_000_000  # each takes about 10 bytes of memory, beside its text
MAX_COLUMNS = 1000
_LINES_NAMED = 4
_CELLS_AT_ONCE = 4096  # as strings of their own
_LONG_LINE = re.compile(r"^.{100000}", re.MULTILINE)  # a shorter one is cheap to split
_CELL = re.compile(r"[^\s,;|]+|(?<=[,;|\t])(?=[,;|\t])")


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    values: Floats  # rows x columns; NaN where a cell is not a number
    names: tuple[str, ...] | None  # the header
    lines: Ints  # each row's line, or its number from 1 if not `has_lines`
    numeric: tuple[bool, ...]  # for each column: do numbers outnumber other text?
    is_text: Bools  # rows x columns: neither a number (nan is one) nor empty
    cells: Sequence[Sequence[object]]  # by column, as stored
    has_lines: bool = True
    printed: bool = True  # false for a binary file
    float32: bool = False  # a binary file's own type
    notes: tuple[str, ...] = ()  # how the file was read, and what of it was left out
    part: str | None = None  # as in FILE#PART
    count: float | None = None  # what 1 was worth, in columns of fixed-point integers

    def __len__(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        return len(self.numeric)

    def where(self, row: int) -> str:
        """The place of a row, to begin a message with."""
        return place(self.name, int(self.lines[row]), self.has_lines)

    def label(self, column: int) -> str:
        """A column as a message names it."""
        name = self.names[column] if self.names else ""
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def text(self, column: int) -> list[str]:
        """A column as written, for ids, dates and integers too long for a float."""
        return [str(cell).strip() for cell in self.cells[column]]

    def numbers(self, columns: Sequence[int]) -> Floats:
        """These columns; refuses a cell that holds other text. An empty cell is NaN."""
        for row, n in np.argwhere(self.is_text[:, list(columns)])[:1]:
            cell = quoted(str(self.cells[columns[n]][row]))
            raise UsageError(
                f"{self.where(row)}: {cell} in {self.label(columns[n])} is not a number; "
                "write nan for a missing one"
            )
        return np.ascontiguousarray(self.values[:, list(columns)])

    def noting(self, *notes: str) -> "Table":
        return replace(self, notes=self.notes + notes)

    def with_names(self, names: Sequence[str]) -> "Table":
        return replace(self, names=tuple(names))

    def as_part(self, part: str | None) -> "Table":
        return replace(self, part=part)

    def precision(self, columns: Sequence[int]) -> Precision:
        """How far printing may have moved the numbers in these columns, which belong together."""
        if (key := tuple(columns)) not in self._precisions:
            self._precisions[key] = self._measure(key)
        return self._precisions[key]

    @cached_property
    def _precisions(self) -> dict[tuple[int, ...], Precision]:
        return {}

    def _measure(self, columns: Sequence[int]) -> Precision:
        if self.count:
            return counted_precision(self.count)
        rows = sampled_rows(len(self))
        sample = self.values[np.ix_(rows, columns)]
        if not self.printed:
            return stored_precision(sample, self.float32)
        return printed_precision(sample, [[str(self.cells[n][r]) for r in rows] for n in columns])


def place(name: str, number: int, has_lines: bool) -> str:
    return f"{name}:{number}" if has_lines else f"{name}: row {number}"


def check_size(name: str, rows: int, columns: int) -> None:
    if not (rows and columns):
        raise UsageError(f"{name}: there are no rows of numbers in it")
    if columns > MAX_COLUMNS:
        raise UsageError(
            f"{name}: {columns:,} columns, over the limit of {MAX_COLUMNS:,}; "
            "write one row for each item"
        )
    if rows * columns > MAX_CELLS:
        raise UsageError(f"{name}: over the limit of {MAX_CELLS:,} cells; split the file")


def check_width(text: str, name: str) -> None:
    """Refuses a line of very many cells before it is split into them."""
    for start in _LONG_LINE.finditer(text):
        end = text.find("\n", start.end())
        cells = _CELL.finditer(text, start.start(), len(text) if end < 0 else end)
        # A decimal comma makes two of a cell.
        if next(itertools.islice(cells, 2 * MAX_COLUMNS, None), None):
            line = text.count("\n", 0, start.start()) + 1
            raise UsageError(
                f"{name}:{line}: this row is over the limit of {MAX_COLUMNS:,} columns; "
                "write one row for each item"
            )


def skipped_lines(lines: Iterable[tuple[int, str]], why: str) -> list[str]:
    """A note on numbered lines that may have been meant as rows, if there are any."""
    rest = iter(lines)
    first = list(itertools.islice(rest, _LINES_NAMED))
    if not first:
        return []
    numbers = ", ".join(str(n) for n, _ in first)
    if more := sum(1 for _ in rest):
        numbers += f" and {more:,} more"
    return [f"skipped {why}: {'lines' if first[1:] else 'line'} {numbers} ({quoted(first[0][1])})"]


def complex_note(first: str, rows: int) -> str:
    return (
        f"complex numbers in {counted(rows, 'row')}, first at {first}, were read as NaN; "
        "they come from sqrt below 0, or asin or acos beyond 1"
    )


def from_cells(
    name: str,
    columns: Sequence[Sequence[str]],
    names: Sequence[str] | None,
    lines: Sequence[int],
    has_lines: bool = True,
) -> Table:
    """The table whose columns hold this text."""
    check_size(name, len(lines), len(columns))
    values, is_text = empty_cells(len(lines), len(columns))
    numeric, is_complex_row = [], np.zeros(len(lines), dtype=bool)
    for n, cells in enumerate(columns):
        start = blanks = 0
        for batch in batches(cells, _CELLS_AT_ONCE):
            rows = slice(start, start + len(batch))
            values[rows, n], is_text[rows, n] = read_column(batch)
            is_complex_row[rows] |= _are_complex(
                batch, np.isnan(values[rows, n]) & ~is_text[rows, n]
            )
            start, blanks = rows.stop, blanks + batch.count("")
        texts = int(is_text[:, n].sum())
        numeric.append(len(lines) - blanks - texts >= max(texts, 1))
    if not any(numeric):
        raise UsageError(f"{name}: there are no columns of numbers in it")
    header = tuple(names) if names else None
    table = Table(
        name, values, header, np.asarray(lines), tuple(numeric), is_text, columns, has_lines
    )
    if count := int(is_complex_row.sum()):
        return table.noting(complex_note(table.where(int(is_complex_row.argmax())), count))
    return table


def empty_cells(rows: int, columns: int) -> tuple[Floats, Bools]:
    """Arrays for a table's `values` and `is_text`, to be filled in column by column."""
    return np.empty((rows, columns), order="F"), np.zeros((rows, columns), dtype=bool, order="F")


def _are_complex(cells: Sequence[str], is_nan: Bools) -> Bools | bool:
    if not is_nan.any():
        return False
    found = set(filter(is_complex, set(itertools.compress(cells, is_nan))))
    return np.array([cell in found for cell in cells]) if found else False
