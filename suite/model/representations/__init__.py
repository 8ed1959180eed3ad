"""The ways to write a rotation or a pose. Each file says all that is special about one."""

from .axis_angle import AXIS_ANGLE
from .base import Representation
from .euler import EULER
from .gibbs import GIBBS
from .matrix import MATRIX
from .mrp import MRP
from .pose import POSE
from .pq import PQ
from .quat import QUAT
from .rigid import PoseRepresentation
from .rotvec import ROTVEC
from .sixd import SIXD
from .twist import TWIST

__all__ = ["KINDS", "POSES", "REPRESENTATIONS", "Representation"]

REPRESENTATIONS: dict[str, Representation] = {
    each.name: each for each in (QUAT, MATRIX, EULER, AXIS_ANGLE, ROTVEC, MRP, GIBBS, SIXD)
}
POSES: dict[str, PoseRepresentation] = {each.name: each for each in (POSE, PQ, TWIST)}
KINDS: dict[str, Representation] = {**REPRESENTATIONS, **POSES}
