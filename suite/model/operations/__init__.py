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

__all__ = ["OPERATIONS", "Operation", "Signature", "is_reserved"]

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


def is_reserved(operation: Operation) -> bool:
    """Say whether adapters were always barred from using its name for another function."""
    return bool(_RESERVED.fullmatch(operation.name))
