"""Reads from the bits of a function's outputs how it holds its numbers."""

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.spelling import narrow
from ...model.widths import (
    BFLOAT16,
    FLOAT16,
    FLOAT32,
    FLOAT64,
    FRACTION_BITS,
    Width,
    fixed_point,
    stepped_degrees,
)

# Tenths, hundredths, a turn in 16 bits, thousandths. Whole degrees are more often a slip.
DEGREE_STEPS = (0.1, 0.01, 360 / 2**16, 0.001)
_FULL_SCALE_BITS = (7, 15)  # for which 1 is often the largest integer, such as 32,767
_FEWEST_DISTINCT_VALUES = 8
_FEWEST_FOR_A_GRID = 24
_ODD_SHARE = 0.25  # half of the numbers on a grid use its last bit; of floats, only the smallest do
_OFF_GRID = 0.05  # of a step: what a change of unit in float32 may leave


def read_width(outputs: Floats, target: Form | None) -> Width:
    """Return the number format that the outputs' bits show. Their errors play no part."""
    outputs = outputs[np.isfinite(outputs).all(axis=1)]
    values = np.unique(outputs[outputs != 0])
    coarse = len(values) >= _FEWEST_FOR_A_GRID and (_fixed(values) or _short_float(values))
    return coarse or _stepped(outputs, target) or (FLOAT32 if _has_float32(outputs) else FLOAT64)


def _fixed(values: Floats) -> Width | None:
    for n in _FULL_SCALE_BITS:
        if _is_on_grid(values * (2**n - 1)) and not _is_on_grid(values * 2**n):
            return fixed_point(n)
    if (values * 2.0 ** max(FRACTION_BITS) % 1).any():
        return None
    bits = next(n for n in FRACTION_BITS if not (values * 2.0**n % 1).any())
    if (values * 2.0**bits % 2 == 1).mean() < _ODD_SHARE:
        return None
    return fixed_point(bits)


def _short_float(values: Floats) -> Width | None:
    for width in (BFLOAT16, FLOAT16):
        is_held = (narrow(values, width) == values).all()
        if is_held and (np.frexp(values)[0] / width.epsilon % 1).any():  # and needs its last bit
            return width
    return None


def _stepped(outputs: Floats, target: Form | None) -> Width | None:
    if not target or not target.unit:
        return None
    angles = np.unique(outputs[:, list(target.representation.angle_columns)])
    degrees = angles if target.degrees else np.degrees(angles)

    def fits(step: float) -> bool:
        return _is_on_grid(degrees / step)

    if len(angles) < _FEWEST_FOR_A_GRID or fits(1.0):
        return None
    return next(map(stepped_degrees, filter(fits, DEGREE_STEPS)), None)


def _is_on_grid(steps: Floats) -> bool:
    return bool((np.abs(steps - np.rint(steps)) < _OFF_GRID).all())


def _has_float32(outputs: Floats) -> bool:
    """Return whether some output that varies always fits 24 bits, and needs most of them."""
    for column in outputs.T[~(np.frexp(outputs)[0] * 2**24 % 1).any(axis=0)]:
        mantissas = np.frexp(np.unique(column))[0]
        varies = len(mantissas) >= min(_FEWEST_DISTINCT_VALUES, len(outputs))
        if varies and (mantissas * 2**20 % 1).any():
            return True
    return False
