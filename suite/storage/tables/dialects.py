"""Splits lines into cells, and finds the delimiter that does it best."""

import csv
import re
from collections.abc import Sequence

from .cells import number

WHITESPACE = " "
_DELIMITERS = ("\t", ";", ",", "|", WHITESPACE)  # the first wins a tie
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_MARKED_CELLS = 50  # of each line: enough to tell a delimiter by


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


def find_wrapping(sample: Sequence[str]) -> str:
    """The characters to strip from rows that are printed as (1, 2), [1 2], {1, 2}, or 1 2;"""
    rows = [line.strip() for line in sample]
    if 2 * sum(row[0] in "([{" and row.rstrip(",;")[-1] in ")]}" for row in rows) > len(rows):
        return " \t()[]{},;"
    return " ;" if 2 * sum(row.find(";") == len(row) - 1 for row in rows) > len(rows) else ""


def find_delimiter(sample: Sequence[str]) -> str:
    """The delimiter that leaves the least text unread, and then gives the most even rows."""
    present = [mark for mark in _DELIMITERS[:-1] if any(mark in line for line in sample)]

    def demerits(delimiter: str) -> tuple[float, int]:
        rows = [split(line, delimiter) for line in sample]
        widths = {len(row) for row in rows if any(map(is_number, row[:_MARKED_CELLS]))}
        return sum(map(_unread_share, rows)), len(widths)

    return min([*present, WHITESPACE], key=demerits)


def is_number(cell: str) -> bool:
    return number(cell) is not None


def _unread_share(row: Sequence[str]) -> float:
    cells = ["".join(cell.split()) for cell in row[:_MARKED_CELLS]]
    read = sum(len(cell) for cell, raw in zip(cells, row, strict=False) if is_number(raw))
    return 1 - read / max(sum(map(len, cells)), 1)
