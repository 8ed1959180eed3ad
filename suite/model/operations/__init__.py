"""What a subject may offer. Each file says all that is special about one operation."""

import re

from .base import Operation
from .between import Between
from .conversion import Conversion
from .distance import Distance
from .integrate import Integrate
from .inverse import Inverse
from .jacobian import InverseJacobian, RotationVectorJacobian, TwistJacobian
from .mean import Mean
from .minus import Minus
from .multiply import Multiply
from .normalise import Normalise
from .pose_algebra import PoseApply, PoseInverse, PoseMultiply
from .rate import RATES
from .rigid import PoseConversion
from .rotate import Rotate
from .signature import Signature
from .slerp import Slerp

__all__ = ["OPERATIONS", "Operation", "Signature", "is_plain_algebra", "is_reserved"]

_FAMILIES: tuple[type[Operation], ...] = (
    *(Conversion, Multiply, Inverse, Rotate, Slerp, Between, Distance, Normalise),
    *(Minus, Integrate, *RATES, Mean, RotationVectorJacobian, InverseJacobian),
    *(PoseConversion, PoseMultiply, PoseInverse, PoseApply, TwistJacobian),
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
    r"|(matrix|pose)_(multiply|rotate|apply)|(matrix|pose|axis_angle|rotvec|mrp|gibbs)_inverse"
)


def is_plain_algebra(operation: Operation) -> bool:
    """Say whether code for any vectors and matrices does the same, as a product or a copy does."""
    return bool(_PLAIN_ALGEBRA.fullmatch(operation.name))


def is_reserved(operation: Operation) -> bool:
    """Say whether adapters were always barred from using its name for another function."""
    return bool(_RESERVED.fullmatch(operation.name))
