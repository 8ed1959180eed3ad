"""Gathers rows of text, one at a time, into a table."""

import itertools
from array import array
from collections.abc import Sequence

from .packing import BLOCK_ROWS, PackedColumn
from .table import Table, check_size, from_cells


class Rows:
    """The rows read so far. One that is shorter than others gets empty cells at its end."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.lines = array("q")
        self._columns: list[PackedColumn] = []
        self._unpacked: list[Sequence[str]] = []

    def __len__(self) -> int:
        return len(self.lines)

    def add(self, line: int, cells: Sequence[str]) -> None:
        """Appends a row; refuses a table that has grown beyond the limits."""
        self.lines.append(line)
        self._unpacked.append(cells)
        if len(self._unpacked) == BLOCK_ROWS:
            self._pack()

    def columns(self) -> list[PackedColumn]:
        """The cells by column. No row may be added after this."""
        if self._unpacked:
            self._pack()
        return self._columns

    def table(self, names: Sequence[str] | None, has_lines: bool = True) -> Table:
        return from_cells(self.name, self.columns(), names, self.lines, has_lines)

    def _pack(self) -> None:
        count, width = len(self._unpacked), max(map(len, self._unpacked))
        check_size(self.name, len(self), max(width, len(self._columns)))
        while len(self._columns) < width:
            self._columns.append(PackedColumn(itertools.repeat("", len(self) - count)))
        blocks = itertools.zip_longest(*self._unpacked, fillvalue="")
        for column in self._columns:
            column.add_block(next(blocks, [""] * count))
        self._unpacked = []
