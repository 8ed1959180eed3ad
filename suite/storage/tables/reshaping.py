"""Tables whose numbers stand otherwise than one plain row for each item."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import UsageError
from .cells import quoted
from .table import Table

BY_COLUMNS = "listed column by column, which is the order of MATLAB's R(:) and reshape"
_POWER = re.compile(r"(?:q(?:\d+\.)?|2\^|2\*\*|1<<)(\d{1,2})")


def join_rows(table: Table, height: int) -> Table:
    """Each block of `height` rows, such as a printed matrix, as one row."""
    rows = len(table) // height
    return replace(
        table,
        values=table.values.reshape(rows, -1),
        names=None,
        lines=table.lines[::height],
        numeric=table.numeric * height,
        is_text=table.is_text.reshape(rows, -1),
        cells=[cells[n::height] for n in range(height) for cells in table.cells],
    ).noting(f"read as {rows:,} stacked blocks of {height} x {table.width}, each row by row")


def parse_scale(text: str) -> float:
    """What one count is worth, from 16384, Q14, 2^14, 1/16384 or 0.0001."""
    word = "".join(text.lower().split()).removeprefix("1/")
    try:
        scale = 2.0 ** int(power[1]) if (power := _POWER.fullmatch(word)) else float(word)
    except ValueError:
        scale = math.nan
    if not 1e-30 < scale < 1e30:
        raise UsageError(f"--scale: {quoted(text)} is no scale; write it as 16384, Q14 or 0.0001")
    return min(scale, 1 / scale)


def whole_columns(table: Table) -> list[int]:
    """Those that hold nothing but integers."""
    numeric = [n for n in range(table.width) if table.numeric[n]]
    return [n for n in numeric if not _has_fractions(table.values[:, n])]


def _has_fractions(values: Floats) -> bool:
    return bool((np.abs(values - np.rint(np.nan_to_num(values))) > 0).any())


def scale_counts(table: Table, columns: Sequence[int], count: float) -> Table:
    """The table with these columns of fixed-point integers as the numbers that they stand for."""
    whole = whole_columns(table)
    if not columns or not set(columns) <= set(whole):
        found = next((table.label(n) for n in columns if n not in whole), "every column")
        raise UsageError(f"{table.name}: --scale is for integers, but {found} holds fractions")
    values = table.values.copy()
    for n in columns:
        values[:, n] *= count
    return replace(table, values=values, count=count)
