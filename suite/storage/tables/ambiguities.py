"""Refuses text whose numbers can be read in two ways."""

import re
from collections.abc import Sequence

from ...base.errors import UsageError
from .cells import quoted
from .dialects import Row
from .lines import with_content
from .packing import PackedColumn

_CELLS_LOOKED_AT = 400  # of each column
_SPLIT_FRACTION = re.compile(r"(?:^|,)\s*-?0,\d{3}")
_SCALE = re.compile(r"1\.0+e[+-]\d+ *\*")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FRACTION = {mark: re.compile(rf"[+-]?\d*[{mark}]\d+(?:[eEdD][+-]?\d+)?") for mark in ".,"}
_BRACKETED = re.compile(r"\((\d*[.,]\d+)\)")


def check_commas(text: str, name: str, sample: Sequence[str]) -> None:
    """Refuses 0,707,0,707: the commas may part two numbers or four."""
    if any("." in line or '"' in line for line in sample):
        return
    doubtful = [line for line in sample if _SPLIT_FRACTION.search(line)]
    if 2 * len(doubtful) > len(sample):
        n, line = next((n, line) for n, line in with_content(text) if line in doubtful)
        raise UsageError(
            f"{name}:{n}: commas seem to be both the decimal mark and the delimiter in "
            f"{quoted(line)}; print decimal points, or part the cells with semicolons"
        )


def check_scale(titles: Sequence[Row], name: str) -> None:
    """Refuses the common factor that MATLAB displays above a matrix."""
    for n, line, _ in titles:
        if _SCALE.fullmatch(line.strip()):
            raise UsageError(
                f"{name}:{n}: {quoted(line)} scales the numbers below it, as in MATLAB's display; "
                "write them with writematrix instead"
            )


def check_decimal_marks(columns: Sequence[PackedColumn], name: str, lines: Sequence[int]) -> None:
    """Refuses 1,234 among decimal points and 1.234 among decimal commas: it may mean 1234."""
    if not any(cells.holds(",") for cells in columns):
        return
    certain = {
        mark
        for cells in columns
        for cell in map(str.strip, cells[:: 1 + len(cells) // _CELLS_LOOKED_AT])
        for mark, fraction in _FRACTION.items()
        if fraction.fullmatch(cell) and not _THOUSANDS.fullmatch(cell)
    }
    if len(certain) != 1:
        return
    other = "," if "." in certain else "."
    for cells in (cells for cells in columns if cells.holds(other)):
        for n, cell in zip(lines, cells, strict=True):
            if other in cell and _THOUSANDS.fullmatch(cell.strip()):
                raise UsageError(
                    f"{name}:{n}: {quoted(cell)} may be a fraction or thousands, since other cells "
                    f"have {certain.pop()!r} as their decimal mark; use one mark throughout"
                )


def check_brackets(columns: Sequence[PackedColumn], name: str, lines: Sequence[int]) -> None:
    """Refuses (0.5), which a spreadsheet's accounting format writes for -0.5."""
    for cells in (cells for cells in columns if cells.holds("(") and not cells.holds("-")):
        for n, cell in zip(lines, cells, strict=True):
            if match := _BRACKETED.fullmatch(cell.strip()):
                raise UsageError(
                    f"{name}:{n}: {quoted(cell)} may mean {match[1]} or -{match[1]}; "
                    "write negative numbers with a minus sign"
                )
