"""Measures the errors of a block of outputs in double-double arithmetic."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...model.limits import Limits
from ...model.operations import Signature
from ...model.truth import Truth

_FLAW_ROUNDING = 1e-14  # a flaw is measured in float64, so this near its limit it is in doubt


@dataclass(frozen=True)
class Measures:
    """The errors of a block. They hold where a row is neither `flawed` nor `doubtful`."""

    errors: Floats
    flawed: Bools
    doubtful: Bools


def measure(
    signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
) -> Measures:
    target = signature.target
    with np.errstate(all="ignore"):
        if target:
            flaws = target.representation.validity.flaws(target, outputs, limits)
        else:
            flaws = quat.largest_magnitude(list(outputs.T)) * 0.0
        flawed = ~(flaws <= limits.shape)
        errors, covered = signature.operation.measure.errors(
            signature, inputs, truth, outputs, limits
        )
        errors = np.maximum(errors - signature.allowance(inputs, limits), 0.0)
    out_of_range = ~(covered & truth.covered & np.isfinite(errors)) & ~flawed
    return Measures(errors, flawed, out_of_range | (np.abs(flaws - limits.shape) < _FLAW_ROUNDING))
