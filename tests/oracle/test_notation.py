"""Exact notation, its limits, and rounding."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact_reference import assert_digits, mp
from rotcheck.oracle import OracleError
from rotcheck.oracle.notation import exact
from rotcheck.oracle.rounding import round_to_float, round_to_text

floats = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    ("value", "fraction"),
    [
        ("0.1", "1/10"),
        (0.1, "3602879701896397/36028797018963968"),
        (np.float32(0.1), "13421773/134217728"),
        (np.int64(3), "3"),
        (mpmath.mpf(-0.75), "-3/4"),
        (Decimal("1E-9"), "1/1000000000"),
        ("1.5D2", "150"),
        (" \N{MINUS SIGN}.5 ", "-1/2"),
        ("010", "10"),
        ("-0x1.8p-1", "-3/4"),
        ("0x.8p1", "1"),
        ("1-2-3", "-4"),
        ("1/2/4", "1/8"),
        ("1+2*3", "7"),
        ("-2^2", "-4"),
        ("2**-2", "1/4"),
        ("2^3^2", "512"),
        ("sqrt(2)*sqrt(3)-sqrt(6)", "0"),
    ],
)
def test_rational_values(value, fraction):
    assert exact(value).rational == Fraction(fraction)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3pi/4", 3 * mp.pi / 4),
        ("-\N{GREEK SMALL LETTER PI}", -mp.pi),
        ("2sqrt(2+sqrt(3))", 2 * mp.sqrt(2 + mp.sqrt(3))),
        ("1/(2pi)", 1 / (2 * mp.pi)),
        ("(1e300+PI)-1e300", mp.pi),
        ("sqrt(1+1e-300)-1", mp.sqrt(1 + mp.mpf("1e-300")) - 1),
        ("(sqrt(2)-1)^100", (mp.sqrt(2) - 1) ** 100),
    ],
)
def test_irrational_values(text, value):
    assert_digits([exact(text).approximation()], [value], 100)
    assert float(exact(text)) == float(value)


def test_a_long_double_keeps_all_its_bits():
    step = np.finfo(np.longdouble).eps
    assert exact(1 + step).rational == 1 + Fraction(float(step))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("", "ends early"),
        ("1 2", "unexpected '2'"),
        ("0,5", "not a comma"),
        ("(1", "not closed"),
        ("1/2pi", "ambiguous"),
        ("1/(pi-pi)", "division by zero"),
        ("0^-1", "division by zero"),
        ("sqrt(3-pi)", "negative"),
        ("2^0.5", "whole number"),
        ("sin(1)", "unexpected 'sin'"),
        ("-Infinity", "not a finite"),
        (mpmath.nan, "not a finite"),
        (mpmath.inf, "not a finite"),
        (1j, "not a number"),
        ("1e999999999", "limit"),
        ("9^9^9", "limit"),
        ("1e2000*1e2000", "limit"),
        (mpmath.ldexp(1, 10**12), "exponent"),
        ("1" * 2001, "2000 characters"),
        ("(" * 40 + "1" + ")" * 40, "nested"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals(value, cause):
    with pytest.raises(OracleError, match=cause):
        exact(value)


@given(st.text("0123456789.+-*/^()epix ", max_size=12))
def test_any_text_is_a_number_or_a_refusal(text):
    try:
        assert not math.isnan(float(exact(text)))
    except OracleError as error:
        assert "cannot read" in str(error)


@given(floats)
def test_every_spelling_of_a_float_comes_back(x):
    assert exact(x.hex()).rational == exact(Decimal(x)).rational == Fraction(x)
    assert round_to_float(exact(repr(x)).rational) == float(round_to_text(x, 17)) == x


@given(st.fractions(), st.integers(-1100, 900))
def test_rounding_to_float64_matches_division(fraction, exponent):
    value = fraction * Fraction(2) ** exponent
    assert round_to_float(value) == float(exact(value))


@given(floats | st.floats(-1e-37, 1e-37) | st.floats(-10, 10))
def test_rounding_to_float32_matches_numpy(x):
    with np.errstate(over="ignore"):
        assert round_to_float(x, "float32") == float(np.float32(x))


def test_rounding_happens_once_with_ties_to_even():
    tie = 1 + Fraction(1, 2**24)
    assert round_to_float(tie, "float32") == 1
    assert round_to_float(tie + Fraction(1, 2**80), "float32") == 1 + 2**-23
    assert round_to_float(Fraction(3, 2**1075)) == 1e-323
    assert round_to_float(-(2**1024) + 1) == float(exact("-1e400")) == -math.inf


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (1200, "1200"), (Fraction(-2, 3), "-0.667"), (0.9996, "1"), (1.5e-300, "1.5e-300")],
)
def test_rounding_to_text(value, text):
    assert round_to_text(value, 3) == text
