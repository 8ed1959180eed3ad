"""The ways in which a subject may hold its numbers, and the error lines that go with each."""

import math
import re
from dataclasses import dataclass, replace

from ..base.errors import UsageError


@dataclass(frozen=True)
class Width:
    """A number format, with its two error lines and the range that is probed in it."""

    name: str
    epsilon: float  # the spacing of its numbers at 1
    right: float  # many roundings: any sound algorithm stays below it
    wrong: float  # well above sqrt(epsilon), which is all that acos or asin can lose
    deepest_exponent: int  # of the smallest distance that is probed, such as 1e-300
    largest: float  # of the numbers in a fair input: its square must not overflow
    length_exponents: tuple[int, int]  # of the shortest and the longest vector that is probed
    arithmetic: str  # the NumPy type that is most like it
    is_fixed: bool = False  # whether its numbers are `epsilon` apart, whatever their size


FLOAT64 = Width("float64", 2.0**-52, 1e-13, 1e-6, -997, 1e150, (-60, 60), "float64")
FLOAT32 = Width("float32", 2.0**-23, 1e-5, 1e-2, -123, 1e18, (-30, 30), "float32")
FLOAT16 = Width("float16", 2.0**-10, 0.02, 0.2, -24, 200.0, (-3, 6), "float16")
BFLOAT16 = Width("bfloat16", 2.0**-7, 0.12, 0.5, -123, 200.0, (-30, 7), "float32")
WIDTHS = {width.name: width for width in (FLOAT64, FLOAT32)}  # those that files are written in
FLOATS = WIDTHS | {width.name: width for width in (FLOAT16, BFLOAT16)}
FRACTION_BITS = range(7, 32)
CHOICES = "float64, float32, float16, bfloat16, fixed point from q7 to q31, or a step like 0.01deg"
_COARSEST_DEGREES = 1.5  # a full turn in one byte


def fixed_point(bits: int) -> Width:
    """Return the width Qn, whose numbers are multiples of 2^-n."""
    step = 2.0**-bits
    lines = _to_one_digit(16 * step), _to_one_digit(6 * math.sqrt(step))
    return Width(f"q{bits}", step, *lines, -bits - 8, 1e3, (-1, 0), "float64", is_fixed=True)


def stepped_degrees(step: float) -> Width:
    """Return the width of code with angles in steps of so many degrees, and otherwise floats."""
    radians = math.radians(step)
    right, wrong = max(4 * radians, FLOAT32.right), max(16 * radians, FLOAT32.wrong)
    return replace(
        FLOAT32, name=f"{step:.3g}deg", right=_to_one_digit(right), wrong=_to_one_digit(wrong)
    )


def parse_width(text: str) -> Width:
    """Find a width by its name, or raise `UsageError` with the choices."""
    name = text.strip().lower().replace("centidegrees", "0.01deg")
    if name in FLOATS:
        return FLOATS[name]
    if (match := re.fullmatch(r"q(\d\d?)", name)) and int(match[1]) in FRACTION_BITS:
        return fixed_point(int(match[1]))
    match = re.fullmatch(r"(\d*\.?\d+(?:e-\d+)?) ?deg", name)
    if match and 0 < float(match[1]) <= _COARSEST_DEGREES:
        return stepped_degrees(float(match[1]))
    raise UsageError(f"the float width must be {CHOICES}; not {text!r:.40}")


def _to_one_digit(line: float) -> float:
    return float(f"{line:.1g}")
