"""Unclean inputs whose nearest clean input is known, such as a quaternion of length 2.5."""

import numpy as np

from ..base.arrays import Floats
from .quantities import Quantity

_STRETCH = np.diag([2, 0.5, 3])
_SYMMETRIC_NOISE = np.array([[0.3, 1, -0.6], [1, -0.8, 0.4], [-0.6, 0.4, 0.5]])


def distortions(quantity: Quantity, rows: Floats, slight: float) -> dict[str, Floats]:
    """Scale clean rows in several ways, and return them by the words for each way.

    `slight` is the relative size of the small distortions.
    """
    factors = {"long": 2.5, "short": 0.4, "slightly long": 1 + slight, "slightly short": 1 - slight}
    is_scaled = np.zeros(quantity.size, bool)
    is_scaled[quantity.unit_columns or slice(None)] = True
    found = {word: np.where(is_scaled, rows * factor, rows) for word, factor in factors.items()}
    if quantity.shapes == ((3, 3),):
        # R is the nearest rotation to R P and P R, for any symmetric positive definite P.
        matrices = rows.reshape(-1, 3, 3)
        found["stretched by column"] = (matrices @ _STRETCH).reshape(-1, 9)
        found["stretched by row"] = (_STRETCH @ matrices).reshape(-1, 9)
        found["noisy"] = (matrices @ (np.eye(3) + slight * _SYMMETRIC_NOISE)).reshape(-1, 9)
    return found
