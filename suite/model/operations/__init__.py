"""What a subject may offer. Each file says all that is special about one operation."""

from .base import Operation
from .between import Between
from .conversion import Conversion
from .inverse import Inverse
from .multiply import Multiply
from .rotate import Rotate
from .signature import Signature
from .slerp import Slerp

__all__ = ["OPERATIONS", "Operation", "Signature"]

_FAMILIES = (Conversion, Multiply, Inverse, Rotate, Slerp, Between)

OPERATIONS: dict[str, Operation] = {
    operation.name: operation for family in _FAMILIES for operation in family.members()
}
