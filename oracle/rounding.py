"""Rounds oracle results once: to a binary float, or to decimal text."""

import decimal
import math
from fractions import Fraction

from .notation import to_fraction
from .precision import Real

# Significant bits, and the exponents of the smallest subnormal and of the first overflow.
_BINARY_FORMATS = {"float64": (53, -1074, 1024), "float32": (24, -149, 128)}
_PLAIN_EXPONENTS = range(-5, 21)  # beyond these, text switches to scientific notation


def round_to_float(value: Real, width: str = "float64") -> float:
    """The nearest float of that width, ties to even, subnormals included; infinite on overflow."""
    number = to_fraction(value)
    if not number:
        return 0.0
    bits, smallest, overflow = _BINARY_FORMATS[width]
    exponent = number.numerator.bit_length() - number.denominator.bit_length()
    if abs(number) >= Fraction(2) ** exponent:
        exponent += 1
    last_place = max(exponent - bits, smallest)
    mantissa = round(number / Fraction(2) ** last_place)
    if mantissa.bit_length() + last_place > overflow:
        return math.copysign(math.inf, mantissa)
    return math.ldexp(mantissa, last_place)


def round_to_text(value: Real, digits: int) -> str:
    """Decimal text with `digits` significant digits at most, without trailing zeros."""
    number = to_fraction(value)
    context = decimal.Context(prec=digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    rounded = context.normalize(context.divide(number.numerator, number.denominator))
    return format(rounded, "f" if rounded.adjusted() in _PLAIN_EXPONENTS else "e")
