"""What a subject may offer. Each file says all that is special about one operation."""

import re

from .about import ABOUTS
from .angle import RotationAngle
from .base import Operation
from .between import Between
from .conversion import Conversion
from .distance import Distance
from .euler_angle import EulerAngle
from .integrate import Integrate
from .inverse import Inverse
from .jacobian import InverseJacobian, RotationVectorJacobian, TwistJacobian
from .look import LOOKS
from .mean import Mean
from .minus import Minus
from .multiply import Multiply
from .normalise import Normalise
from .omega import OMEGAS
from .plus import Plus
from .pose_algebra import PoseApply, PoseInverse, PoseMultiply
from .power import POWERS
from .rate import RATES
from .rate_matrix import RATE_MATRICES
from .relative import PoseRelative, Relative
from .rigid import PoseConversion
from .rotate import Rotate
from .scaled import ScaledConversion
from .signature import Signature
from .slerp import PoseSlerp, Slerp
from .turn import TURNS

__all__ = ["OPERATIONS", "Operation", "Signature", "is_plain_algebra", "is_reserved", "overloads"]

_FAMILIES: tuple[type[Operation], ...] = (
    *(Conversion, Multiply, Inverse, Rotate, Slerp, Between, Distance, Normalise),
    *(Minus, Integrate, *RATES, *OMEGAS, Mean, RotationVectorJacobian, InverseJacobian),
    *(PoseConversion, PoseMultiply, PoseInverse, PoseApply, TwistJacobian),
    *(*ABOUTS, *TURNS, *LOOKS, RotationAngle, EulerAngle, Relative, PoseRelative, Plus, *POWERS),
    *(*RATE_MATRICES, PoseSlerp, ScaledConversion),
)

OPERATIONS: dict[str, Operation] = {
    operation.name: operation for family in _FAMILIES for operation in family.instances()
}

_FIRST_KIND = "(quat|matrix|euler|axis_angle|rotvec|mrp)"
_RESERVED = re.compile(
    f"{_FIRST_KIND}_to_{_FIRST_KIND}|quat_(multiply|inverse|rotate|slerp|between)"
)
_PLAIN_ALGEBRA = re.compile(
    r"(\w+)_to_\1|axis_angle_to_rotvec|rotvec_to_axis_angle|matrix_to_sixd|\w+_normalise"
    r"|(matrix|pose)_(multiply|rotate|apply|relative)|(axis_angle|rotvec)_(angle|power)"
    r"|(matrix|pose|axis_angle|rotvec|mrp|gibbs)_inverse"
)


def overloads(name: str) -> list[Operation]:
    """Return the operations for which an adapter may use a name. Their parameters differ."""
    if not (named := OPERATIONS.get(name)):
        return []
    others = (x for x in OPERATIONS.values() if x.name.startswith(name) and x is not named)
    return [named, *(x for x in others if x.verb == named.verb and not x.is_conversion)]


def is_plain_algebra(operation: Operation) -> bool:
    """Say whether code for any vectors and matrices does the same, as a product or a copy does."""
    return bool(_PLAIN_ALGEBRA.fullmatch(operation.name))


def is_reserved(operation: Operation) -> bool:
    """Say whether adapters were always barred from using its name for another function."""
    return bool(_RESERVED.fullmatch(operation.name))
