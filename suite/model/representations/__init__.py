"""The ways to write a rotation or a pose. Each file says all that is special about one."""

from .affine import AFFINE
from .axis_angle import AXIS_ANGLE
from .base import Representation
from .dq import DQ
from .euler import EULER
from .gibbs import GIBBS
from .matrix import MATRIX
from .mrp import MRP
from .pose import POSE
from .pq import PQ
from .quat import QUAT
from .rigid import PoseRepresentation
from .rotvec import ROTVEC
from .scaled import ScaledRepresentation
from .sixd import SIXD
from .trs import TRS
from .twist import TWIST

__all__ = [
    "FORMULA_FREE_KINDS",
    "KINDS",
    "POSES",
    "REPRESENTATIONS",
    "SCALED_POSES",
    "Representation",
]

REPRESENTATIONS: dict[str, Representation] = {
    each.name: each for each in (QUAT, MATRIX, EULER, AXIS_ANGLE, ROTVEC, MRP, GIBBS, SIXD)
}
POSES: dict[str, PoseRepresentation] = {each.name: each for each in (POSE, PQ, TWIST, DQ)}
SCALED_POSES: dict[str, ScaledRepresentation] = {each.name: each for each in (TRS, AFFINE)}
KINDS: dict[str, Representation] = {**REPRESENTATIONS, **POSES, **SCALED_POSES}

# The rotations that a result alone can be read in. An Euler formula could hide any mistake.
FORMULA_FREE_KINDS = tuple(x for x, each in REPRESENTATIONS.items() if not each.syntax.has_formula)
