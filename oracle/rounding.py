"""Rounds oracle results once: to a binary float, or to decimal text."""

import decimal
import math
from fractions import Fraction

from .notation import to_fraction
from .precision import Real

# Significant bits and the exponent of the smallest subnormal.
_BINARY_FORMATS = {"float64": (53, -1074), "float32": (24, -149)}
_PLAIN_EXPONENTS = range(-5, 21)  # beyond these, text switches to scientific notation


def round_to_float(value: Real, width: str = "float64") -> float:
    """The nearest float of that width, ties to even, subnormals included."""
    number = to_fraction(value)
    if not number:
        return 0.0
    bits, smallest = _BINARY_FORMATS[width]
    exponent = number.numerator.bit_length() - number.denominator.bit_length()
    if abs(number) >= Fraction(2) ** exponent:
        exponent += 1
    last_place = max(exponent - bits, smallest)
    return math.ldexp(round(number / Fraction(2) ** last_place), last_place)


def round_to_text(value: Real, digits: int) -> str:
    """Decimal text with `digits` significant digits at most, without trailing zeros."""
    number = to_fraction(value)
    context = decimal.Context(prec=digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    rounded = context.normalize(context.divide(number.numerator, number.denominator))
    return format(rounded, "f" if rounded.adjusted() in _PLAIN_EXPONENTS else "e")
