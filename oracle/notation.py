"""Exact numbers: decimals, hex floats, fractions, `pi`, `sqrt`, and + - * / ^ between them."""

import math
import numbers
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from .errors import OracleError
from .precision import CANCELLATION_DEGREE, GUARD_BITS, Context, Real, working_precision

MAX_CHARACTERS = 2000  # any float64 written out in full is shorter
MAX_NESTING = 32
MAX_BITS = 8192  # about 2,400 decimal digits, counting the zeros of an exponent
MAX_BINARY_EXPONENT = 1 << 22  # beyond that of any result, even at the most digits
APPROXIMATION_BITS = 512

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][+-]?[0-9]+)?"
_HEX = r"0x(?:[0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(?:p[+-]?[0-9]+)?"
_TOKEN = re.compile(rf"{_HEX}|{_DECIMAL}|[a-z]+|\*\*|\S")
_LITERAL = re.compile(rf"{_HEX}|{_DECIMAL}")
_SPELLINGS = str.maketrans({"\N{MINUS SIGN}": "-", "\N{GREEK SMALL LETTER PI}": "pi"})
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_NON_FINITE = {"nan", "inf", "infinity"}


@dataclass(frozen=True)
class Exact:
    """A real number that can be evaluated to any precision.

    `bits` is its length in fixed-point notation, which bounds how closely it can cancel.
    """

    evaluate: Callable[[Context], Real]
    bits: int
    rational: Fraction | None = None

    def approximation(self) -> Fraction:
        """The value itself if it is rational; otherwise right to well over 100 digits."""
        if self.rational is not None:
            return self.rational
        with working_precision(CANCELLATION_DEGREE * self.bits + APPROXIMATION_BITS) as mp:
            return to_fraction(self.evaluate(mp))

    def __float__(self) -> float:
        value = self.approximation()
        try:
            return float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf


Number: TypeAlias = Exact | int | float | Fraction | Decimal | str


def exact(value: Number) -> Exact:
    """A float or mpf at its exact binary value, text at its exact decimal value."""
    if isinstance(value, Exact):
        return value
    if isinstance(value, str | Decimal):
        return _parse(str(value))
    return _rational(to_fraction(value))


@lru_cache(maxsize=4096)  # case files repeat the same few numbers
def _parse(text: str) -> Exact:
    return _Parser(text).parse()


def to_fraction(value: Real) -> Fraction:
    """The exact value of an integer, fraction, float or mpf."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        if mantissa and abs(exponent) > MAX_BINARY_EXPONENT:
            raise OracleError(f"an mpf's exponent may be {MAX_BINARY_EXPONENT} at most in size")
        if mantissa or not exponent:
            return (-1 if sign else 1) * int(mantissa) * Fraction(2) ** int(exponent)
    elif not hasattr(value, "as_integer_ratio"):
        raise OracleError(f"{value!r} is not a number")
    elif abs(value) < math.inf:
        return Fraction(*value.as_integer_ratio())
    raise OracleError(f"{value} is not a finite number")


def _rational(value: Fraction) -> Exact:
    top, bottom = value.numerator, value.denominator
    bits = max(top.bit_length(), bottom.bit_length())
    if bottom.bit_count() == 1:  # as of any float, which so needs no division
        return Exact(lambda mp: mp.mpf((top, 1 - bottom.bit_length())), bits, value)
    return Exact(lambda mp: mp.mpf(top) / bottom, bits, value)


def _sign(number: Exact) -> int:
    """-1, 0 or 1; an expression that cancels beyond its own length is zero."""
    resolution = CANCELLATION_DEGREE * number.bits + GUARD_BITS
    with working_precision(2 * resolution) as mp:
        value = number.evaluate(mp)
        return 0 if mp.mag(value) < -resolution else int(mp.sign(value))


def _combine(symbol: str, left: Exact, right: Exact) -> Exact:
    apply = _OPERATORS[symbol]
    if symbol == "/" and _sign(right) == 0:
        raise OracleError("division by zero")
    if left.rational is not None and right.rational is not None:
        return _checked(_rational(apply(left.rational, right.rational)))
    bits = left.bits + right.bits
    result = _checked(Exact(lambda mp: apply(left.evaluate(mp), right.evaluate(mp)), bits))
    return result if _sign(result) else _rational(Fraction(0))


def _power(base: Exact, exponent: Exact) -> Exact:
    if exponent.rational is None or exponent.rational.denominator != 1:
        raise OracleError("a power must be a whole number")
    count = int(exponent.rational)
    if count < 0 and _sign(base) == 0:
        raise OracleError("division by zero")
    result = _checked(Exact(lambda mp: base.evaluate(mp) ** count, base.bits * abs(count)))
    return result if base.rational is None else _rational(base.rational**count)


def _square_root(square: Exact) -> Exact:
    if _sign(square) < 0:
        raise OracleError("square root of a negative number")
    return Exact(lambda mp: mp.sqrt(square.evaluate(mp)), square.bits + 1)


def _checked(number: Exact) -> Exact:
    if number.bits > MAX_BITS:
        raise OracleError(f"too long, too large or too small (the limit is {MAX_BITS} bits)")
    return number


def _literal(token: str) -> Exact:
    is_hex = token.startswith("0x")
    mantissa, _, exponent = token[2:].partition("p") if is_hex else _split_decimal(token)
    if abs(int(exponent or 0)) > MAX_BITS:
        raise OracleError(f"too large or too small (the limit is {MAX_BITS} bits)")
    whole, _, fraction = mantissa.partition(".")
    radix, scale = (16, 2) if is_hex else (10, 10)
    value = Fraction(int(whole + fraction, radix), radix ** len(fraction))
    return _checked(_rational(value * Fraction(scale) ** int(exponent or 0)))


def _split_decimal(token: str) -> tuple[str, str, str]:
    return token.replace("d", "e").partition("e")


class _Parser:
    """Recursive descent over sum, product, signed factor, power and atom."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_CHARACTERS:
            raise OracleError(f"a number may have {MAX_CHARACTERS} characters at most")
        self.text = text
        self.tokens = _TOKEN.findall(text.lower().translate(_SPELLINGS))[::-1]
        self.depth = 0

    def parse(self) -> Exact:
        if _NON_FINITE.intersection(self.tokens):
            raise OracleError(f"{self.text} is not a finite number")
        try:
            number = self._sum()
            if self._take(","):
                raise OracleError("the decimal mark is a point, not a comma")
            if self.tokens:
                raise OracleError(f"unexpected {self.tokens[-1]!r}")
        except (OracleError, RecursionError) as error:
            cause = error if isinstance(error, OracleError) else "too many terms"
            raise OracleError(
                f"cannot read {self.text[:60]!r} as a number: {cause} "
                "(write it like 0.25, 1e-9, -3/7, pi/2 or sqrt(2)/2)"
            ) from None
        return number

    def _take(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in choices else ""

    def _sum(self) -> Exact:
        number = self._product()
        while symbol := self._take("+", "-"):
            number = _combine(symbol, number, self._product())
        return number

    def _product(self) -> Exact:
        number, previous = self._signed(), ""
        while (symbol := self._take("*", "/")) or self.tokens[-1:] in (["pi"], ["sqrt"]):
            if previous == "/" and not symbol:
                raise OracleError("a/2pi is ambiguous; write a/2*pi or a/(2*pi)")
            number, previous = _combine(symbol or "*", number, self._signed()), symbol
        return number

    def _signed(self) -> Exact:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise OracleError(f"nested more than {MAX_NESTING} deep")
        if symbol := self._take("+", "-"):
            number = _combine(symbol, _rational(Fraction(0)), self._signed())
        else:
            number = self._atom()
            if self._take("^", "**"):
                number = _power(number, self._signed())
        self.depth -= 1
        return number

    def _atom(self) -> Exact:
        if self._take("pi"):
            return Exact(lambda mp: +mp.pi, 2)
        if self._take("sqrt"):
            return _square_root(self._bracketed())
        if self.tokens and _LITERAL.fullmatch(self.tokens[-1]):
            return _literal(self.tokens.pop())
        return self._bracketed()

    def _bracketed(self) -> Exact:
        if not self._take("("):
            raise OracleError(f"unexpected {self.tokens[-1]!r}" if self.tokens else "it ends early")
        number = self._sum()
        if not self._take(")"):
            raise OracleError("a bracket is not closed")
        return number
