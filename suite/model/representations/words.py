"""Helpers for the words of a form, and for the ranges of its angles."""

import math
from collections.abc import Collection

from ...base.errors import UsageError
from ..late import Floats, Form

ROUNDING = 1e-6  # how far a result may pass the end of a range; it covers float32
_RANGES = (  # in half turns, the narrowest first
    (0, 1, "[0, pi]", "[0, 180]"),
    (-0.5, 0.5, "[-pi/2, pi/2]", "[-90, 90]"),
    (-1, 0, "[-pi, 0]", "[-180, 0]"),
    (-1, 1, "[-pi, pi]", "[-180, 180]"),
    (0, 2, "[0, 2pi]", "[0, 360]"),
    (-2, 2, "[-2pi, 2pi]", "[-360, 360]"),
)


def pick(words: list[str], choices: Collection[str]) -> str | None:
    """Takes out of `words` the one of `choices` that is among them."""
    found = sorted({word for word in words if word in choices})
    if len(found) > 1:
        raise UsageError(f"it cannot be both {' and '.join(found)}")
    words[:] = [word for word in words if word not in choices]
    return found[0] if found else None


def half_turn(form: Form) -> float:
    return 180.0 if form.degrees else math.pi


def half_turn_word(form: Form) -> str:
    return "180" if form.degrees else "pi"


def angle_range(angles: Floats, form: Form) -> str:
    """The narrowest of the usual ranges that holds them all."""
    low, high = angles.min() / half_turn(form), angles.max() / half_turn(form)
    for start, end, *names in _RANGES:
        if start - ROUNDING <= low and high <= end + ROUNDING:
            return str(names[form.degrees])
    return f"[{angles.min():.3g}, {angles.max():.3g}]"
