"""Judges one output with the mpmath oracle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .... import oracle
from ....oracle import algebra
from ....oracle.operations import distance
from ....oracle.precision import Real, working_precision
from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Signature
from . import rules
from .rules import Limits, Outcome

_DIGITS, _BITS = 40, 160  # for vectors; as fine as the oracle's `distance`
_IDENTITY = oracle.from_quat([1, 0, 0, 0])


@dataclass(frozen=True)
class Verdict:
    """`error` is NaN, and `flaw` says why, if the output is no rotation."""

    outcome: Outcome
    error: float
    flaw: str | None = None


def judge_exactly(signature: Signature, row: Floats, output: Floats, limits: Limits) -> Verdict:
    free_axis = bool(rules.any_axis(signature, output[None], limits)[0])
    if flaw := find_flaw(signature.target, output.tolist(), limits, free_axis=free_axis):
        return Verdict(Outcome.NOT_A_ROTATION, math.nan, flaw)
    error = _error(signature, row, output.tolist(), limits, free_axis)
    errors = np.maximum(np.array([error]) - rules.allowance(signature, row[None], limits), 0.0)
    return Verdict(Outcome(int(limits.outcomes(errors)[0])), float(errors[0]))


def find_flaw(
    target: Form | None, output: Sequence[float], limits: Limits, *, free_axis: bool = False
) -> str | None:
    """Why these numbers are no rotation, in words; None if they are one."""
    if not all(map(math.isfinite, output)):
        return "NaN" if any(map(math.isnan, output)) else "an infinite number"
    kind = target.kind if target else None
    if kind == "axis_angle" and not free_axis and not any(output[:3]):
        return "a zero axis with an angle that is not zero"
    if kind not in ("quat", "matrix"):
        return None
    values, shape = tuple(map(Fraction, output)), Fraction(limits.shape)
    if kind == "matrix":
        return _matrix_flaw((values[:3], values[3:6], values[6:]), shape)
    if (1 - shape) ** 2 <= algebra.dot(values, values) <= (1 + shape) ** 2:
        return None
    return f"a quaternion of length {math.hypot(*output):.9g}"


def _matrix_flaw(m: algebra.Matrix, shape: Fraction) -> str | None:
    skew = max(abs(algebra.dot(m[i], m[j]) - (i == j)) for i in range(3) for j in range(3))
    if skew > shape:
        return f"a matrix that is {float(min(skew, 10**300)):.2g} from orthogonal"
    return "a reflection" if algebra.dot(m[0], algebra.cross(m[1], m[2])) < 0 else None


def _error(
    signature: Signature, row: Floats, output: list[float], limits: Limits, free_axis: bool
) -> float:
    numbers, target = row.tolist(), signature.target
    if not target:
        return _relative_error(output, signature.exact_answer(numbers, _DIGITS).values)
    if rules.judged_by_landing(signature, row[None])[0]:
        return _angle(oracle.rotate(target.read(output), numbers[:3], _DIGITS).values, numbers[3:])
    truth = signature.exact_rotation(numbers)
    if free_axis:
        claimed = target.read([1, 0, 0, output[3]])
        return abs(distance(_IDENTITY, truth) - distance(_IDENTITY, claimed))
    error = distance(truth, target.read(output))
    if rules.either_arc(signature, row[None], limits)[0]:
        return min(error, long_way_error(signature, numbers, output))
    return error


def long_way_error(signature: Signature, row: Sequence[float], output: Sequence[float]) -> float:
    """How far a slerp's output is from the point on the longer arc."""
    assert signature.target
    other = oracle.slerp(*signature.exact_arguments(row), long_way=True)
    return distance(other, signature.target.read(output))


def _relative_error(got: Sequence[float], expected: Sequence[Real]) -> float:
    with working_precision(_BITS) as mp:
        gap = tuple(mp.mpf(a) - mp.mpf(b) for a, b in zip(got, expected, strict=True))
        size = algebra.norm(mp, tuple(map(mp.mpf, expected))) or 1
        return float(min(algebra.norm(mp, gap) / size, np.finfo(np.float64).max.item()))


def _angle(u: Sequence[Real], v: Sequence[Real]) -> float:
    with working_precision(_BITS) as mp:
        a, b = tuple(map(mp.mpf, u)), tuple(map(mp.mpf, v))
        return float(mp.atan2(algebra.norm(mp, algebra.cross(a, b)), algebra.dot(a, b)))
