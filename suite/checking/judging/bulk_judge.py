"""Measures the errors of a block of outputs in double-double arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, columns
from ...bulk.quaternions import Columns
from ...model import codecs
from ...model.operations import Signature
from ...model.truth import Truth
from . import rules
from .rules import Limits

_FLAW_ROUNDING = 1e-14  # a flaw is measured in float64, so this near its limit it is in doubt
_LARGEST_VECTOR = 1e150  # its square must not overflow


@dataclass(frozen=True)
class Measures:
    """`errors` hold where the output is not `flawed` and the row not `doubtful`."""

    errors: Floats
    flawed: Bools
    doubtful: Bools


def measure(
    signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
) -> Measures:
    free_axis = rules.any_axis(signature, outputs, limits)
    with np.errstate(all="ignore"):
        flaws = _flaws(signature, outputs, free_axis)
        flawed = ~(flaws <= limits.shape)
        if signature.target:
            if free_axis.any():
                outputs = np.where(
                    free_axis[:, None], outputs * [0, 0, 0, 1] + [1, 0, 0, 0], outputs
                )
            got, covered = codecs.decode(signature.target, outputs)
            errors = _rotation_errors(signature, inputs, truth, got, limits, free_axis)
        else:
            errors, covered = _vector_errors(truth, outputs)
        errors = np.maximum(errors - rules.allowance(signature, inputs, limits), 0.0)
    out_of_range = ~(covered & truth.covered & np.isfinite(errors)) & ~flawed
    return Measures(errors, flawed, out_of_range | (np.abs(flaws - limits.shape) < _FLAW_ROUNDING))


def _flaws(signature: Signature, outputs: Floats, free_axis: Bools) -> Floats:
    """How far each output is from being a rotation at all; NaN if it is not finite."""
    parts, kind = list(outputs.T), signature.operation.result
    if kind == "quat":
        return np.abs(quat.plain_length(parts) - 1)
    if kind == "matrix":
        return np.where(matrices.determinant(parts) < 0, np.inf, matrices.skew(parts))
    flaws = quat.largest_magnitude(parts) * 0.0
    if kind == "axis_angle":
        flaws[(quat.largest_magnitude(parts[:3]) == 0) & ~free_axis] = np.inf
    return flaws


def _rotation_errors(
    signature: Signature, inputs: Floats, truth: Truth, got: Columns, limits: Limits, free: Bools
) -> Floats:
    errors = quat.angle_between(truth.result, got)
    if free.any():
        errors[free] = np.abs(_size(quat.take(truth.result, free)) - _size(quat.take(got, free)))
    if (rows := rules.judged_by_landing(signature, inputs)).any():
        u, v = (quat.normalise(quat.take(vector, rows)) for vector in truth.arguments)
        errors[rows] = vector_angle(quat.rotate(quat.take(got, rows), u), v)
    if (rows := rules.either_arc(signature, inputs, limits)).any():
        a, b, (t,) = (quat.take(argument, rows) for argument in truth.arguments)
        other = quat.angle_between(quat.slerp(a, b, t, long_way=True), quat.take(got, rows))
        errors[rows] = np.minimum(errors[rows], other)
    return errors


def _size(q: Sequence[DD]) -> Floats:
    return 2 * np.arctan2(quat.plain_length(quat.leading(q[1:])), np.abs(q[0].hi))


def vector_angle(u: Sequence[DD], v: Sequence[DD]) -> Floats:
    """The angle between unit vectors."""
    gap, span = quat.difference(u, v), quat.difference(u, [-part for part in v])
    return 2 * np.arctan2(quat.plain_length(gap), quat.plain_length(span))


def _vector_errors(truth: Truth, outputs: Floats) -> tuple[Floats, Bools]:
    size = quat.plain_length(quat.leading(truth.result))
    gap = [part / size for part in quat.difference(columns(outputs), truth.result)]
    return quat.plain_length(gap), quat.largest_magnitude(list(outputs.T)) < _LARGEST_VECTOR
