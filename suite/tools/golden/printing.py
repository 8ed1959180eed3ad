"""How much error the printing of results can account for."""

import math

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk.matrices import MAX_SKEW
from ...model.operations import Signature

MAX_SLACK = MAX_SKEW  # radians; beyond it, rotations cannot be told from other numbers
_SECOND_ORDER = 1.1  # a tenth is added to the first-order effect of a step
_COARSER = 12  # than the median row: more than one decade of the numbers' size explains


def printing_errors(
    signature: Signature, inputs: Floats, outputs: Floats, half_steps: Floats
) -> Floats:
    """For each row, in the judge's measure: radians, or relative to a scale."""
    target, scale = signature.target, signature.operation.measure.scale(signature, inputs)
    if target and target.degrees:
        half_steps = half_steps.copy()
        half_steps[:, target.representation.angle_columns] *= math.pi / 180
    with np.errstate(all="ignore"):
        steps = np.hypot.reduce(half_steps / scale, axis=1)
        if not target:
            return np.asarray(steps)
        kind = target.representation
        rates = (
            _SECOND_ORDER
            * kind.sensitivity.radians_per_step
            * np.fmin(kind.sensitivity.attenuation(outputs), 1)
        )
        return np.asarray(steps * rates)


def common_slack(errors: Floats) -> tuple[float, Bools]:
    """The slack for all rows, and the rows that need more, such as short vectors.

    One such row, or one huge wrong number, must not loosen the judging of the others.
    """
    coarse = errors / _COARSER > np.sort(errors)[(len(errors) - 1) // 2]
    return float(errors[~coarse].max()), coarse
