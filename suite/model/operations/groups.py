"""The product and the inverse of rotations, and of poses, for operations that serve both."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...bulk import poses
from ...bulk import quaternions as quat
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from ..mathematics import Mathematics
from ..representations import POSES


@dataclass(frozen=True)
class Group:
    """The functions for exact values, or for bulk ones."""

    multiply: Callable[[Any, Any], Any]
    inverse: Callable[[Any], Any]
    of_rotation: Callable[[Any], Any]  # gives the member that only turns

    def followed(self, x: Any, step: Any, frame: str) -> Any:
        """Apply to `x` a further step that is expressed in the frame."""
        return self.multiply(step, x) if frame == "world" else self.multiply(x, step)


def _exact_unmoved(rotation: Rotation) -> oracle.Pose:
    return oracle.pose_from(rotation, (0, 0, 0))


def _unmoved(q: Columns) -> Columns:
    return q + [DD(np.zeros_like(q[0].hi))] * 3


def exact_group(operation: Mathematics) -> Group:
    if operation.kind in POSES:
        return Group(oracle.pose_multiply, oracle.pose_inverse, _exact_unmoved)
    return Group(oracle.multiply, oracle.inverse, lambda rotation: rotation)


def bulk_group(operation: Mathematics) -> Group:
    if operation.kind in POSES:
        return Group(poses.multiply, poses.inverse, _unmoved)
    return Group(quat.multiply, quat.conjugate, lambda q: q)
