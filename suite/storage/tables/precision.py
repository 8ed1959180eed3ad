"""How much the numbers in a table lost when they were printed.

One cell says little: 0.5 may be `%.1f`, or all that `%.17g` had to say. So the format is inferred
from the longest cells, and each cell gets the larger of the steps that a fixed number of decimals
and a fixed number of significant digits would give it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...base.wording import counted
from .cells import decimal_parts

_SAMPLE_ROWS = 1000  # a longer cell that the sample misses would only have made the step smaller
_ROUND_DIGITS = 3  # 0.5, 22.5 and 135 are round numbers, not rounded ones...
_ROUND_VALUES = 8  # ...unless there are more different ones than this
_FULL_DIGITS = 16  # from here on, printing loses about as much as one float64 rounding
_FLOAT32_ODDS_BITS = 16  # float64 numbers pass for float32 ones by chance once in 2^16 tables
_DEEPEST_PLACE = 400  # beyond the range of a float either way


@dataclass(frozen=True, eq=False)
class Precision:
    # For rows of its columns' values, the most that printing can have changed each.
    half_steps: Callable[[Floats], Floats]
    words: str | None  # "4 decimals", "6 significant digits"; None if next to nothing was lost
    float32: bool  # the type, the bits or the digits show that these were float32 numbers
    is_exact: bool = False  # nothing at all was lost


class _Cell(NamedTuple):
    size: float
    digits: int  # significant
    decimals: int  # the last digit is worth 10^-decimals
    scientific: bool
    padded: bool  # it ends in a zero that shortest output would have dropped


def sampled_rows(count: int) -> list[int]:
    """The rows of a table that its precision is inferred from."""
    return list(dict.fromkeys(np.linspace(0, count - 1, _SAMPLE_ROWS).astype(int).tolist()))


def counted_precision(count: float) -> Precision:
    """Fixed-point numbers lose a whole count, since integer arithmetic truncates and saturates."""
    return Precision(lambda values: np.full_like(values, count), f"counts of {count:.3g}", False)


def stored_precision(sample: Floats, float32: bool) -> Precision:
    """Binary numbers lose nothing."""
    sizes = np.unique(np.abs(sample[np.isfinite(sample)]))
    return Precision(np.zeros_like, None, float32 or _were_float32(sizes, 0 * sizes), is_exact=True)


def printed_precision(sample: Floats, texts: Sequence[Sequence[str]]) -> Precision:
    """Infers the format from some rows of values, and from their `texts` by column."""
    by_column = [
        list(filter(None, map(_measure, cells, values)))
        for cells, values in zip(texts, sample.T, strict=True)
    ]
    pooled = [cell for cells in by_column for cell in cells]
    if not _were_rounded(pooled):
        return stored_precision(sample, float32=False)
    # Columns may have formats of their own, as an axis and an angle often do.
    evidence = [cells if _shows_format(cells) else pooled for cells in by_column]
    formats = list(map(_Format.of, evidence))
    last_digits = {cell.size: 0.5 * 10.0 ** -max(cell.decimals, -300) for cell in pooled}
    float32 = _were_float32(np.array(list(last_digits)), np.array(list(last_digits.values())))

    def half_steps(values: Floats) -> Floats:
        sizes = np.abs(np.where(np.isfinite(values), values, 0.0))
        steps = np.column_stack(list(map(_Format.half_steps, formats, sizes.T)))
        if float32:  # the shortest text for a float32 may be up to half its spacing away
            steps = np.maximum(steps, np.abs(_as_float32(sizes) - sizes))
        return steps

    words = dict.fromkeys(filter(None, map(_words, evidence)))
    return Precision(half_steps, " or ".join(words) or None, float32)


def _measure(text: str, value: float) -> _Cell | None:
    parts = decimal_parts(text) if math.isfinite(value) else None
    if not parts:
        return None
    whole, _, fraction = parts[0].lstrip("+-").partition(".")
    scientific = parts[1] is not None
    if fraction == "0" and not scientific:  # 1.0 is how many languages print 1
        fraction = ""
    exponent = int(max(min(float(parts[1] or 0), _DEEPEST_PLACE), -_DEEPEST_PLACE))
    digits = len((whole + fraction).lstrip("0"))
    padded = len(fraction) > 1 and fraction.endswith("0")
    return _Cell(abs(float(value)), digits, len(fraction) - exponent, scientific, padded)


def _shows_format(cells: Sequence[_Cell]) -> bool:
    """Whether these cells are enough to infer a format from."""
    sizes = {cell.size for cell in cells}
    return len(sizes) > _ROUND_VALUES or (any(sizes) and any(cell.padded for cell in cells))


def _were_rounded(cells: Sequence[_Cell]) -> bool:
    decimals = {cell.decimals for cell in cells}
    aligned = len(cells) > 1 and len(decimals) == 1 and min(decimals) > 1
    long = any(cell.digits > _ROUND_DIGITS or cell.padded for cell in cells)
    return aligned or long or _shows_format(cells)


@dataclass(frozen=True)
class _Tiny:
    """A spreadsheet prints fixed decimals, but tiny numbers with an exponent and fewer digits."""

    largest: float
    digits: int
    other_decimals: int


@dataclass(frozen=True)
class _Format:
    """The most significant digits and the most decimals that a column has."""

    digits: int
    decimals: int
    tiny: _Tiny | None

    @classmethod
    def of(cls, cells: Sequence[_Cell]) -> "_Format":
        digits, decimals = max(cell.digits for cell in cells), max(cell.decimals for cell in cells)
        fixed = [cell for cell in cells if not cell.scientific]
        scientific = [cell for cell in cells if cell.scientific]
        if not (scientific and _were_rounded(fixed)):
            return cls(digits, decimals, None)
        tiny = _Tiny(
            max((cell.size for cell in scientific if cell.size < 1), default=0.0),
            max(cell.digits for cell in scientific) if _were_rounded(scientific) else digits,
            max(cell.decimals for cell in fixed),
        )
        return cls(digits, decimals, tiny)

    def half_steps(self, sizes: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore", under="ignore"):
            leading = np.floor(np.log10(sizes))
            steps = 10.0 ** np.maximum(leading + 1 - self.digits, -self.decimals)
            if tiny := self.tiny:
                by_digits = 10.0 ** (leading + 1 - tiny.digits)
                by_decimals = np.float64(10.0) ** -tiny.other_decimals
                steps = np.maximum(steps, np.where(sizes <= tiny.largest, by_digits, by_decimals))
        return np.asarray(steps / 2)


def _words(cells: Sequence[_Cell]) -> str | None:
    digits, decimals = max(cell.digits for cell in cells), max(cell.decimals for cell in cells)
    if digits >= _FULL_DIGITS and decimals >= _FULL_DIGITS - 2:
        return None
    at_decimals = sum(cell.decimals == decimals for cell in cells)
    if decimals >= 0 and at_decimals >= sum(cell.digits == digits for cell in cells):
        return counted(decimals, "decimal")
    return counted(digits, "significant digit")


def _as_float32(sizes: Floats) -> Floats:
    return np.minimum(sizes, np.finfo(np.float32).max).astype(np.float32).astype(float)


def _were_float32(sizes: Floats, half_steps: Floats) -> bool:
    """Whether every number is within its step of a float32, and that is no coincidence."""
    nearest = _as_float32(sizes)
    reach = half_steps + np.spacing(np.minimum(sizes, np.finfo(np.float32).max))
    if np.any(np.abs(nearest - sizes) > reach):
        return False
    spacing = np.ldexp(1.0, np.frexp(nearest)[1] - 24)
    telling = nearest % (256 * spacing) != 0  # 0.5 and 90 are exact in any width
    odds = np.log2(np.maximum(spacing[telling] / (2 * reach[telling]), 1.0))
    return bool(odds.sum() >= _FLOAT32_ODDS_BITS)
