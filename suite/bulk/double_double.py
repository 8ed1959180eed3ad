"""Arrays of unevaluated sums hi + lo, good to about 106 bits (Dekker, 1971)."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from ..base.arrays import Bools, Floats, Ints

_SPLITTER = 2.0**27 + 1


class DD:
    """An array of double-double numbers; `lo` is None where `hi` is the whole value.

    A result is within 2^-103 of the size of the operands, barring overflow (beyond 1e299) and
    underflow (an absolute 1e-320).
    """

    __slots__ = ("_halves", "hi", "lo")
    __array_ufunc__ = None  # so that array * DD comes here

    def __init__(self, hi: Floats, lo: Floats | None = None) -> None:
        self.hi = hi
        self.lo = lo
        self._halves: tuple[Floats, Floats] | None = None

    @property
    def low(self) -> Floats:
        return np.zeros_like(self.hi) if self.lo is None else self.lo

    @property
    def halves(self) -> tuple[Floats, Floats]:
        """`hi` as two 26-bit parts, whose products are exact; kept, since factors recur."""
        if self._halves is None:
            self._halves = split(self.hi)
        return self._halves

    def __getitem__(self, rows: slice | Bools | Ints) -> "DD":
        return DD(self.hi[rows], None if self.lo is None else self.lo[rows])

    def scaled(self, factor: float | Floats) -> "DD":
        """Times signs or powers of two, which is exact."""
        return DD(self.hi * factor, None if self.lo is None else self.lo * factor)

    def __neg__(self) -> "DD":
        return DD(-self.hi, None if self.lo is None else -self.lo)

    def __add__(self, other: "Operand") -> "DD":
        other = lift(other)
        total, error = two_sum(self.hi, other.hi)
        if self.lo is None and other.lo is None:
            return DD(total, error)
        for part in (self.lo, other.lo):
            if part is not None:
                error += part
        return renormalise(total, error)

    def __sub__(self, other: "Operand") -> "DD":
        return self + -lift(other)

    def __mul__(self, other: "Operand") -> "DD":
        return renormalise(*_product(self, lift(other)))

    def __truediv__(self, other: "Operand") -> "DD":
        other = lift(other)
        quotient = self.hi / other.hi
        return renormalise(quotient, self._minus(other, DD(quotient)) / other.hi)

    def sqrt(self) -> "DD":
        root = DD(np.sqrt(self.hi))
        slope = np.where(root.hi > 0, 2 * root.hi, 1.0)
        return renormalise(root.hi, self._minus(root, root) / slope)

    def _minus(self, a: "DD", b: "DD") -> Floats:
        """self - a * b, where the two nearly cancel."""
        product, error = _product(a, b)
        return (self.hi - product) - error + self.low


Operand: TypeAlias = DD | Floats | float


def lift(value: Operand) -> DD:
    return value if isinstance(value, DD) else DD(np.asarray(value, dtype=np.float64))


def split(a: Floats) -> tuple[Floats, Floats]:
    """Veltkamp's split into a 26-bit head and the rest."""
    head = a * _SPLITTER
    head -= head - a
    return head, a - head


def two_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Knuth's rounded sum and its exact error."""
    total = a + b
    from_b = total - a
    error = a - (total - from_b)
    error += b - from_b
    return total, error


def renormalise(large: Floats, small: Floats) -> DD:
    hi = large + small
    lo = large - hi
    lo += small
    return DD(hi, lo)


def dot(a: Sequence[DD], b: Sequence[DD], signs: Sequence[int] = (1, 1, 1, 1)) -> DD:
    """The sum of signs[n] * a[n] * b[n], renormalised once; the first sign is taken as 1."""
    total, error = _product(a[0], b[0])
    for x, y, sign in zip(a[1:], b[1:], signs[1:], strict=False):
        term, term_error = _product(x, y)
        total, carry = two_sum(total, term if sign > 0 else -term)
        error += carry
        error = error + term_error if sign > 0 else error - term_error
    return DD(*two_sum(total, error))


def where(condition: Bools, a: Operand, b: Operand) -> DD:
    a, b = lift(a), lift(b)
    return DD(np.where(condition, a.hi, b.hi), np.where(condition, a.low, b.low))


def concatenate(parts: Sequence[DD]) -> DD:
    return DD(np.concatenate([p.hi for p in parts]), np.concatenate([p.low for p in parts]))


def columns(rows: Floats) -> list[DD]:
    """The columns of a table of floats."""
    return [DD(column) for column in np.ascontiguousarray(rows.T)]


def rounded(values: Sequence[DD]) -> Floats:
    """Columns as a table of the nearest floats."""
    return np.stack([value.hi for value in values], axis=1)


def _product(a: DD, b: DD) -> tuple[Floats, Floats]:
    (a1, a2), (b1, b2) = a.halves, b.halves
    product = a.hi * b.hi
    error = a1 * b1
    error -= product
    error += a1 * b2
    error += a2 * b1
    error += a2 * b2
    if b.lo is not None:
        error += a.hi * b.lo
    if a.lo is not None:
        error += a.lo * b.hi
    return product, error
