"""The canonical ranges of a representation's numbers, and the ranges that outputs show."""

import numpy as np

from ....base.arrays import Bools, Floats
from ...form_syntax import BareForm

ROUNDING = 1e-6  # how far a result may pass the end of a range; it covers float32
_UNBOUNDED = 20  # half turns: only a result that follows its input gets so far
_USUAL_RANGES = (  # in half turns, the narrowest first; then in words, for radians and degrees
    (0, 1, "[0, pi]", "[0, 180]"),
    (-0.5, 0.5, "[-pi/2, pi/2]", "[-90, 90]"),
    (-1, 0, "[-pi, 0]", "[-180, 0]"),
    (-1, 1, "[-pi, pi]", "[-180, 180]"),
    (0, 2, "[0, 2pi]", "[0, 360]"),
    (-2, 2, "[-2pi, 2pi]", "[-360, 360]"),
)


class Ranges:
    """The ranges in which a codec writes. Rows are as the form spells them."""

    def describe(self, form: BareForm) -> str:
        """State the canonical ranges in words."""
        raise NotImplementedError

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        """Mark the rows that are out of the canonical ranges by more than rounding."""
        return np.zeros(len(rows), bool)

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        """Describe, by topic, the ranges and signs that a function's outputs keep to.

        `locked` are the outputs at gimbal lock.
        """
        return {}


def half_turn_word(form: BareForm) -> str:
    return "180" if form.degrees else "pi"


def angle_range(angles: Floats, form: BareForm) -> str:
    """Name the narrowest of the usual ranges that holds all the angles."""
    low, high = angles.min() / form.half_turn, angles.max() / form.half_turn
    for start, end, in_radians, in_degrees in _USUAL_RANGES:
        if start - ROUNDING <= low and high <= end + ROUNDING:
            return in_degrees if form.degrees else in_radians
    if max(-low, high) > _UNBOUNDED:
        return "unbounded"
    return f"[{angles.min():.3g}, {angles.max():.3g}]"
