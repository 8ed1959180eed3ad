"""What counts as right. The two judges share this policy, and none of their arithmetic."""

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk.matrices import MAX_SKEW
from ...bulk.quaternions import largest_magnitude, plain_dot, plain_length
from ...model.operations import Signature
from ...model.widths import FLOAT64, Width

# Closer to opposite than this, rounding in u and v moves the shortest turn's axis tenfold or more.
OPPOSITE_WINDOW = 0.1
# Angles up to two turns in all need no allowance: their rounding is far below the lower line.
_ORDINARY_ANGLE = 4 * math.pi
# A length, a change of unit and a halving may each round a large angle before its sine is taken.
_ANGLE_ROUNDINGS = 4


class Outcome(IntEnum):
    RIGHT = 0
    PRECISION_LOSS = 1
    WRONG_ROTATION = 2
    NOT_A_ROTATION = 3
    EXCEPTION = 4
    CRASH = 5
    TIMEOUT = 6

    @property
    def label(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Limits:
    """The lines between outcomes. `slack` lifts them all, for results printed to few digits."""

    width: Width = FLOAT64
    tolerance: float | None = None
    slack: float = 0.0

    @property
    def wrong(self) -> float:
        return (self.width.wrong if self.tolerance is None else self.tolerance) + self.slack

    @property
    def right(self) -> float:
        return min(self.width.right + self.slack, self.wrong)

    @property
    def shape(self) -> float:
        """How far a quaternion may be from unit length, or M M^T from the identity."""
        return min(max(self.width.wrong + self.slack, self.wrong), MAX_SKEW)

    @property
    def zero_angle(self) -> float:
        """Up to this angle, any finite axis will do."""
        return min(self.width.wrong + self.slack, self.wrong)

    def outcomes(self, errors: Floats) -> Ints:
        return (errors > self.right).astype(np.uint8) + (errors > self.wrong)


def allowance(signature: Signature, inputs: Floats, limits: Limits) -> Floats | float:
    """The error that rounding a large input angle must be expected to cause."""
    source = signature.source
    if not source or not source.unit:
        return 0.0
    total = sum(np.abs(inputs[:, n]) for n in source.representation.angle_columns)
    excess = np.maximum(total * (math.pi / 180 if source.degrees else 1) - _ORDINARY_ANGLE, 0.0)
    return np.asarray(excess * (_ANGLE_ROUNDINGS * limits.width.epsilon))


def judged_by_landing(signature: Signature, inputs: Floats) -> Bools:
    """Rows of `quat_between` where any turn that takes u to v will do."""
    if signature.operation.name != "quat_between":
        return np.zeros(len(inputs), bool)
    return _cosine(inputs[:, :3], inputs[:, 3:]) < -math.cos(OPPOSITE_WINDOW)


def either_arc(signature: Signature, inputs: Floats, limits: Limits) -> Bools:
    """Rows of `quat_slerp` whose ends are half a turn apart, as nearly as we hold anyone to."""
    if signature.operation.name != "quat_slerp":
        return np.zeros(len(inputs), bool)
    return np.abs(_cosine(inputs[:, :4], inputs[:, 4:8])) <= limits.width.right


def any_axis(signature: Signature, outputs: Floats, limits: Limits) -> Bools:
    """Rows of an axis and angle whose angle is next to no turn at all."""
    target = signature.target
    if not target or target.kind != "axis_angle":
        return np.zeros(len(outputs), bool)
    with np.errstate(invalid="ignore"):
        angle = outputs[:, 3] * (math.pi / 180 if target.degrees else 1)
        return np.asarray(2 * np.abs(np.sin(angle / 2)) <= limits.zero_angle)


def _cosine(a: Floats, b: Floats) -> Floats:
    u, v = (list(rows.T / largest_magnitude(list(rows.T))) for rows in (a, b))
    return plain_dot(u, v) / (plain_length(u) * plain_length(v))
