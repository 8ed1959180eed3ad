"""How the numbers of a representation and its rotation move together.

These bounds set the tolerances of golden files, and the slack for numbers printed to few digits.
"""

import numpy as np

from ....base.arrays import Floats
from ...form_syntax import BareForm

_DISTANCE_ROUNDING = 2e-15  # radians: distances from a singularity are taken in float64


class Sensitivity:
    """The bounds for numbers that move no faster than their rotation. Angles are in radians."""

    def __init__(self, radians_per_step: float) -> None:
        # The most that the rotation turns or deforms when its numbers move by a length of 1.
        self.radians_per_step = radians_per_step

    def attenuation(self, values: Floats) -> Floats:
        """Return the share of `radians_per_step` that is left for rows as long as these."""
        return np.ones(len(values))

    def largest_turn(self, values: Floats, steps: Floats) -> Floats:
        """Bound the angle by which each row turns when its numbers move by up to `steps`."""
        rates = self.radians_per_step * self.attenuation(values)
        return np.asarray(rates * np.linalg.norm(steps, axis=1))

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        """Bound the change in each number for a turn by `angle`; it is infinite near a jump."""
        return [angle] * len(values)


def quotient_or_infinity(size: Floats, distance: Floats) -> Floats:
    """Divide by a distance from a singularity, or return infinity if none of it is left."""
    return np.where(distance > 0, size / distance, np.inf)


def distance_left(distance: Floats, reach: Floats) -> Floats:
    """Return what is surely left of a distance from a singularity after a move by `reach`."""
    return distance - 2 * reach - _DISTANCE_ROUNDING


def unless_jump(distance: Floats, reach: Floats, size: Floats) -> Floats:
    """Return `size`, or infinity where a jump at this distance is within reach."""
    return np.where(distance > 2 * reach + _DISTANCE_ROUNDING, size, np.inf)
