"""Which inputs a function may be blamed for."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...model.operations import Signature
from ...model.widths import Width

# Numbers this many ulp from a unit length or orthogonality are still a fair input as they stand.
_FAIR_ULPS = 8
_LARGEST_NUMBER = {"float64": 1e150, "float32": 1e18}  # its square must not overflow


def is_fair(kind: str, rows: Floats, width: Width) -> Bools:
    """Whether a function may be blamed for what it makes of these numbers."""
    parts = list(rows.T)
    with np.errstate(all="ignore"):
        if kind == "matrix":
            flaw = np.where(matrices.determinant(parts) > 0, matrices.skew(parts), np.inf)
        elif kind in ("quat", "axis_angle", "direction"):
            flaw = np.abs(quat.plain_length(parts if kind == "quat" else parts[:3]) - 1)
        else:
            flaw = np.zeros(len(rows))
        in_range = quat.largest_magnitude(parts) < _LARGEST_NUMBER[width.name]
    return (flaw <= _FAIR_ULPS * width.epsilon) & in_range


def fair_rows(signature: Signature, rows: Floats, width: Width) -> Bools:
    """The rows in which every argument is fair."""
    operation = signature.operation
    fair = np.ones(len(rows), bool)
    for kind, part in zip(operation.arguments, operation.slices, strict=True):
        is_direction = kind == "vector" and not signature.source
        fair &= is_fair("direction" if is_direction else kind, rows[:, part], width)
    return fair
