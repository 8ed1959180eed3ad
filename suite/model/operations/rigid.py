"""What operations on poses share, and X_to_Y between poses and twists."""

import itertools
import sys
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .... import oracle
from ....oracle import algebra
from ....oracle.operations import distance
from ....oracle.precision import working_precision
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from .. import codecs
from ..bare_signature import BareSignature
from ..forms import Form
from ..formulas.arithmetic import Arithmetic, Array, Scalar
from ..limits import Limits
from ..quantities import Point
from ..representations import POSES
from ..representations.rigid import PoseRepresentation
from ..truth import Truth
from .conversion import Conversion
from .parts.measures import BITS, DIGITS, FloatContext, Measure, NumberMeasure

# The poses that are multiplied, inverted and applied: all but their logarithms.
POSE_KINDS = tuple(kind for kind, pose in POSES.items() if not pose.is_logarithm)
# A result's own lengths, over their scale, multiply the error of the bulk sines. Up to this many
# times, or to this many times its error, that stays within what the two judges may differ by.
_LONGEST_RESULT, _LONGEST_PER_ERROR = 20, 1e6


def input_lengths(signature: BareSignature, inputs: Floats) -> Floats:
    """Add up the lengths of the translations and points in each row; or 1 if there are none."""
    total = np.zeros(len(inputs))
    for quantity, rows in signature.operation.parts(inputs):
        if isinstance(quantity, PoseRepresentation):
            total += quantity.layout.translation_lengths(signature.source_form, rows)
        elif isinstance(quantity, Point):
            total += quat.safe_length(list(rows.T))
    return np.where(total > 0, total, 1.0)


def _pose_of(form: Form) -> PoseRepresentation:
    assert isinstance(form.representation, PoseRepresentation)
    return form.representation


class PointMeasure(NumberMeasure):
    unit = "of the lengths that go in"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return input_lengths(signature, inputs)[:, None]


class PoseMeasure(Measure):
    """The error is the angle between the rotations, or that of the translation if it is more.

    The error of the translation is relative to the lengths that went in.
    """

    unit = "(rad or relative)"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        form = signature.result_form
        scales = np.ones((len(inputs), form.size))
        translation = _pose_of(form).layout.translation_positions(form)
        scales[:, translation] = input_lengths(signature, inputs)[:, None]
        return scales

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        form, right, lengths = signature.result_form, truth.result, input_lengths(signature, inputs)
        got, covered = codecs.decode(form, outputs)
        shift = quat.safe_length(quat.difference(got[4:7], right[4:7])) / lengths
        errors = np.maximum(quat.angle_between(right[:4], got[:4]), shift)
        longest = lengths * (_LONGEST_RESULT + _LONGEST_PER_ERROR * errors)
        is_short = _pose_of(form).layout.translation_lengths(form, outputs) <= longest
        return errors, covered & is_short

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        right = signature.exact_rotation(row.tolist())
        got: Any = signature.result_form.read(output)
        a, b = (oracle.pose_translation(pose, DIGITS).values for pose in (right, got))
        with working_precision(BITS) as mp:
            gap = algebra.norm(mp, tuple(mp.mpf(x) - y for x, y in zip(a, b, strict=True)))
            shift = float(min(gap / input_lengths(signature, row[None])[0], sys.float_info.max))
        return max(distance(oracle.pose_rotation(right), oracle.pose_rotation(got)), shift)

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        form = context.form
        assert form
        pose = _pose_of(form)
        angle = ops.let(
            "angle", pose.formulas.angle_between(ops, got, expected, form, context.tolerances)
        )
        a = ops.let("here", pose.formulas.to_translation(ops, got, form))
        b = ops.let("there", pose.formulas.to_translation(ops, expected, form))
        shift = ops.let("shift", ops.norm([x - y for x, y in zip(a, b, strict=True)]))
        if context.scale is not None:
            shift = shift / context.scale[pose.layout.translation_positions(form)[0]]
        return ops.max(angle, shift)


@dataclass(frozen=True)
class PoseConversion(Conversion):
    measure = PoseMeasure()

    @classmethod
    def instances(cls) -> list[Self]:
        return [cls(source, target) for source, target in itertools.permutations(POSES, 2)]
