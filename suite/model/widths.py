"""The two float widths, and the error lines that go with each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Width:
    name: str
    epsilon: float
    right: float  # some hundreds of roundings: any sound algorithm stays below it
    wrong: float  # well above sqrt(epsilon), which is all that acos or asin can lose
    deepest_exponent: int  # of the smallest distance that is probed: 1e-300, or 1e-37
    largest: float  # of the numbers in a fair input: its square must not overflow


FLOAT64 = Width("float64", 2.0**-52, 1e-13, 1e-6, -997, 1e150)
FLOAT32 = Width("float32", 2.0**-23, 1e-5, 1e-2, -123, 1e18)
WIDTHS = {width.name: width for width in (FLOAT64, FLOAT32)}
