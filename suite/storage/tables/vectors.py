"""Cells that hold a whole vector, such as "0.5,0.5,0.5,0.5" or "[1 0 0]", as a column each."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from .cells import is_number

_FEWEST_PARTS = 3  # two may be one number with a decimal comma
_BRACKETS = str.maketrans("()[]{}", "      ")
_SEPARATORS = (re.compile(r"\s*;\s*"), re.compile(r",?\s+"), re.compile(r"\s*,\s*"))
_COMPONENTS = re.compile(r"(.*?)[_ .(\[]*((?<![a-z])[wxyz]{3,4})[)\]]?", re.IGNORECASE)


def vector_parts(cell: str) -> list[str] | None:
    """The numbers in a cell that holds several; None for any other cell."""
    bare = cell.translate(_BRACKETS).strip()
    for separator in _SEPARATORS:
        parts = separator.split(bare)
        if len(parts) >= _FEWEST_PARTS and all(map(is_number, parts)):
            return None if is_number(cell) else parts  # 1,234,567 is one
    return None


def find_vectors(sample: Sequence[Sequence[str]]) -> dict[int, int]:
    """The length of the vectors in each column that has them in most of its filled cells."""
    filled = [(n, cell) for row in sample for n, cell in enumerate(row) if cell.strip()]
    counts = Counter(n for n, _ in filled)
    lengths: Counter[tuple[int, int]] = Counter()
    for n, cell in filled:
        if parts := vector_parts(cell):
            lengths[n, len(parts)] += 1
    return {n: length for (n, length), count in lengths.items() if 2 * count > counts[n]}


def unpack(cells: Sequence[str], lengths: Mapping[int, int]) -> list[str]:
    """The row with a cell for each component, in a header too."""
    row = []
    for n, cell in enumerate(cells):
        row += _components(cell.strip(), lengths[n]) if n in lengths else [cell]
    return row


def _components(cell: str, length: int) -> list[str]:
    bare = cell.translate(_BRACKETS).strip()
    for separator in _SEPARATORS:
        if len(parts := separator.split(bare)) == length:
            return parts
    if not bare or is_number(cell):  # one nan stands for all
        return [bare if not re.search(r"\d", bare) else f"[{bare}]"] * length
    named = _COMPONENTS.fullmatch(cell)
    if named and len(set(named[2].lower())) == length:
        return [f"{named[1]}.{letter}".lstrip(".") for letter in named[2].lower()]
    return [f"{cell}[{n}]" for n in range(length)]
