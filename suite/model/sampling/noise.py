"""The rounding errors that computed inputs carry."""

import numpy as np

from ...base.arrays import Bools, Floats
from ..widths import Width
from .stream import Stream

# Noise in units of half an ulp of 1. Two ulp is what a product of a few rotations gathers.
_MAX_NOISE_STEPS = 4
_ZERO_NOISE_SHARE = 0.3  # of components: computed values are often exact


def add_noise(stream: Stream, rows: Floats, noisy: Bools, width: Width) -> None:
    """Move the `noisy` rows, in place, by a few ulp of each number or of 1.

    Sums of products leave the second kind of noise, which swamps small components.
    """
    chosen = rows[noisy]
    steps = stream.uniform(chosen.size, -1, 1).reshape(chosen.shape)
    steps = np.rint(steps * _MAX_NOISE_STEPS * (np.abs(steps) > _ZERO_NOISE_SHARE))
    steps *= np.where(stream.chance(len(chosen), 0.5), 1.0, 0.25)[:, None]
    absolute = stream.chance(len(chosen), 0.5)[:, None]
    rows[noisy] = chosen + steps * (width.epsilon / 2) * np.where(absolute, 1.0, chosen)
