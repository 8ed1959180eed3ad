"""The six ways to write a rotation: shape, choices, and the oracle's reader and writer."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ... import oracle


@dataclass(frozen=True)
class Representation:
    """`shapes` are the arguments in which an adapter takes it; `columns` name its flat numbers."""

    noun: str
    shapes: tuple[tuple[int, ...], ...]
    columns: tuple[str, ...]
    read: Callable[..., oracle.Rotation]
    write: Callable[..., oracle.Answer]
    angle_columns: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes))


_XYZ = ("x", "y", "z")
_ENTRIES = tuple(f"m{row}{column}" for row in range(3) for column in range(3))

REPRESENTATIONS = {
    "quat": Representation("quaternion", ((4,),), ("w", *_XYZ), oracle.from_quat, oracle.to_quat),
    "matrix": Representation("matrix", ((3, 3),), _ENTRIES, oracle.from_matrix, oracle.to_matrix),
    "euler": Representation(
        "Euler angles", ((3,),), ("a0", "a1", "a2"), oracle.from_euler, oracle.to_euler, (0, 1, 2)
    ),
    "axis_angle": Representation(
        "axis and angle",
        ((3,), ()),
        (*_XYZ, "angle"),
        oracle.from_axis_angle,
        oracle.to_axis_angle,
        (3,),
    ),
    "rotvec": Representation(
        "rotation vector", ((3,),), _XYZ, oracle.from_rotvec, oracle.to_rotvec, (0, 1, 2)
    ),
    "mrp": Representation(
        "modified Rodrigues parameters", ((3,),), _XYZ, oracle.from_mrp, oracle.to_mrp
    ),
}
