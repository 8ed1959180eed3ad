"""Finds a narrow width behind a wide interface: the function cannot see a small enough nudge."""

import math
from collections.abc import Iterator

import numpy as np

from ...base.arrays import Floats
from ...model.widths import BFLOAT16, FLOAT16, FLOAT32, Width, fixed_point, stepped_degrees
from ..conventions.precision import DEGREE_STEPS
from ..findings import FunctionRun
from ..subjects.interface import Subject

_ROWS = 8
_MOSTLY = 0.75
_USUAL_FRACTION_BITS = (14, 15, 16)
# In steps from a number that the width holds. Rounding and cutting both take the first two to it.
_PLACES = np.array([0.05, 0.45, 1.05])[:, None, None]
_FLOAT32_PLACES = np.array([0.0, 1e-3, 1.5])[:, None, None]  # from any number at all
_DECIMALS = 12  # results that are rounded to decimals hide a nudge too


def hidden_width(subject: Subject, run: FunctionRun, inputs: Floats) -> Width | None:
    """Return the coarsest width whose steps the function sees, while it sees nothing smaller."""
    for width, rows in _nudged(run, inputs[:_ROWS]) if len(inputs) >= _ROWS else ():
        if width.right <= run.limits.width.right:
            continue
        reply = subject.call(run.function, run.sequence, np.vstack(list(rows)), valid=False)
        if len(reply.outputs) < _ROWS * len(rows):
            return None
        start, within, beyond = reply.outputs.reshape(len(rows), _ROWS, -1)
        is_blind = (start == within).all(axis=1) & (start != beyond).any(axis=1)
        if is_blind.mean() >= _MOSTLY and (np.round(start, _DECIMALS) != start).any():
            return width
    return None


def _nudged(run: FunctionRun, rows: Floats) -> Iterator[tuple[Width, Floats]]:
    """Yield each width with three tables: the rows, and those less than a step and a step away."""

    def on_grid(steps: Floats | float) -> Floats:
        return np.asarray((np.rint(rows / steps) + np.sign(rows) * _PLACES) * steps)

    binades = np.ldexp(0.5, np.frexp(rows)[1])
    for width in (BFLOAT16, FLOAT16):
        yield width, on_grid(binades * width.epsilon)
    source = run.signature.source
    for step in DEGREE_STEPS if source and source.unit else ():
        assert source
        nudged, kind = (
            on_grid(step if source.degrees else math.radians(step)),
            source.representation,
        )
        is_angle = [
            q is kind and n in kind.angle_columns
            for q in run.function.operation.takes
            for n in range(q.size)
        ]
        yield stepped_degrees(step), np.where(is_angle, nudged, rows)
    for width in map(fixed_point, _USUAL_FRACTION_BITS):
        yield width, on_grid(width.epsilon)
    # It may normalise its input first, so the nudge is tiny, and is no mere change of length.
    signs = np.where(np.arange(rows.shape[1]) % 2, -1, 1)
    yield FLOAT32, rows * (1 + signs * _FLOAT32_PLACES * FLOAT32.epsilon)
