"""Tells rows of data from the titles above them and the footers below."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high, multimode

from .cells import is_number
from .table import MAX_COLUMNS

Cells = Sequence[str]

_SUMMARY = re.compile(
    r"(grand |sub)?totals?|sum(me)?|gesamt|mean|average|avg|median|std(ev)?|rms", re.IGNORECASE
)


@dataclass(frozen=True)
class UsualRow:
    """What most rows of a table are made of."""

    width: int
    numbers: int  # cells that are numbers
    texts: int  # cells of other text
    has_empty_cells: bool  # whether it can have them; whitespace cannot part one

    @classmethod
    def of(cls, sample: Sequence[Cells], has_empty_cells: bool) -> "UsualRow":
        counts = [(len(row), *census(row)) for row in sample if any(map(is_number, row))]
        counts = counts or [(1, 1, 0)]
        numbers = median_high(count for _, count, _ in counts)
        texts = min(multimode(texts for _, count, texts in counts if count == numbers))
        width = max(multimode(width for width, count, _ in counts if 2 * count > numbers))
        return cls(width, numbers, texts, has_empty_cells)

    def is_data(self, cells: Cells) -> bool:
        """Whether a row is like the usual one. A damaged row is, so that it is reported."""
        numbers, texts = census(cells)
        if len(cells) == self.width and numbers >= self.numbers:
            return True
        if texts <= self.texts:
            return not texts or 2 * numbers > self.numbers
        if numbers and self.has_empty_cells and numbers + texts == self.numbers + self.texts:
            return True
        return texts == self.texts + 1 and 2 * numbers > self.numbers

    def is_footer(self, cells: Cells) -> bool:
        """Whether a row at the end is a remark or a summary."""
        first = next((cell.strip(" :") for cell in cells if cell.strip()), "")
        if _SUMMARY.fullmatch(first):
            return True
        numbers, texts = census(cells)
        only_an_id = (numbers, texts) == (0, self.texts) and not cells[-1]
        is_full = self.has_empty_cells and texts == self.numbers + self.texts
        return not (self.is_data(cells) or only_an_id or is_full)

    def count_titles(self, rows: Sequence[Cells]) -> int:
        """How many of a file's first rows are no data.

        The data begin with the run of rows that holds the first whole one. So a number above the
        header, such as a rate, is a title.
        """
        whole = next((n for n, row in enumerate(rows) if self._is_whole(row)), None)
        if whole is None:
            return next((n for n, row in enumerate(rows) if self.is_data(row)), len(rows))
        start = whole
        while start and self.is_data(rows[start - 1]):
            start -= 1
        return start + 1 if _numbers_the_columns(rows[start : start + 2]) else start

    def _is_whole(self, cells: Cells) -> bool:
        has_numbers = 2 * census(cells)[0] > self.numbers
        return len(cells) == self.width and has_numbers and self.is_data(cells)


def census(cells: Cells) -> tuple[int, int]:
    """How many cells are numbers, and how many are other text."""
    filled = [cell for cell in cells[:MAX_COLUMNS] if cell.strip()]
    numbers = sum(map(is_number, filled))
    return numbers, len(filled) - numbers


def _numbers_the_columns(rows: Sequence[Cells]) -> bool:
    """Whether the first row is pandas's default header, 0,1,2,..., above floats."""
    if len(rows) < 2:
        return False
    first, second = rows
    labels = list(first[1:] if first[0] == "" else first)
    counts_up = len(labels) > 2 and labels == [str(n) for n in range(len(labels))]
    return counts_up and not any(cell.lstrip("-").isdigit() for cell in second[-len(labels) :])
