"""A table: numbers, with the text that they were read from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...base.errors import UsageError
from .cells import quoted, read_column
from .precision import Precision, printed_precision, stored_precision

MAX_CELLS = 20_000_000  # text takes some 100 bytes of memory for each
MAX_COLUMNS = 1000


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

    def precision(self, columns: Sequence[int]) -> Precision:
        """How far printing may have moved the numbers in these columns, which belong together."""
        values = self.values[:, list(columns)]
        if not self.printed:
            return stored_precision(values, self.float32)
        return printed_precision(values, [self.cells[n] for n in columns])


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


def from_cells(
    name: str,
    columns: Sequence[Sequence[str]],
    names: Sequence[str] | None,
    lines: Sequence[int],
    has_lines: bool = True,
) -> Table:
    """The table whose columns hold this text."""
    check_size(name, len(lines), len(columns))
    values, is_text = (
        np.column_stack(part) for part in zip(*map(read_column, columns), strict=True)
    )
    numeric = tuple(map(_is_numeric, columns, is_text.T))
    if not any(numeric):
        raise UsageError(f"{name}: there are no columns of numbers in it")
    header = tuple(names) if names else None
    return Table(name, values, header, np.array(lines), numeric, is_text, columns, has_lines)


def _is_numeric(cells: Sequence[str], is_text: Bools) -> bool:
    texts = int(is_text.sum())
    return len(cells) - cells.count("") - texts >= max(texts, 1)
