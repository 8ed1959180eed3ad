"""An axis, and the angle to turn about it."""

import math
import sys
from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk import trig
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array, Condition, Scalar, Tolerances
from ..formulas.vectors import quaternion_about
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..quantities import unit_length_errors
from .base import Representation
from .parts.codec import LARGEST, Codec, is_within
from .parts.formulas import RepresentationFormulas, half_in_radians
from .parts.logs import LogHints
from .parts.probes import AngleProbes
from .parts.ranges import ROUNDING, Ranges, angle_range, half_turn_word
from .parts.sensitivity import Sensitivity, quotient_or_infinity, unless_jump
from .parts.validity import Validity
from .parts.wording import RepresentationWording


class _Codec(Codec):
    negated_by_inversion = (3,)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_axis_angle(values, degrees=form.degrees)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_axis_angle(rotation, degrees=form.degrees, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        no_turn = (values[3] == 0) & is_within(values[:3], 0, LARGEST)
        has_axis = is_within(values[:3], sys.float_info.min, LARGEST)
        return np.asarray((has_axis | no_turn) & is_within(values[3:], 0, trig.MAX_ANGLE))

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return quat.about(values[:3], values[3])

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return quat.axis_and_angle(q)


class _Validity(Validity):
    """Where the angle is next to no turn at all, any finite axis will do."""

    def has_free_axis(self, form: BareForm, outputs: Floats, limits: Limits) -> Bools:
        with np.errstate(invalid="ignore"):
            angle = outputs[:, 3] * (math.pi / form.half_turn)
            return np.asarray(2 * np.abs(np.sin(angle / 2)) <= limits.zero_angle)

    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        lacks_axis = ~outputs[:, :3].any(axis=1) & ~self.has_free_axis(form, outputs, limits)
        return np.where(lacks_axis, np.inf, super().flaws(form, outputs, limits))

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        if any(output[:3]) or self.has_free_axis(form, np.array([output]), limits)[0]:
            return None
        return "a zero axis with an angle that is not zero"

    def length_errors(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        # Whoever trusts the length of the axis is off in proportion to the size of the turn.
        turn = np.minimum(2 * np.abs(np.sin(outputs[:, 3] * (math.pi / 2 / form.half_turn))), 1)
        errors = unit_length_errors(outputs[:, :3]) * turn
        return np.where(self.has_free_axis(form, outputs, limits), 0.0, errors)


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return f"a unit axis and an angle in [0, {half_turn_word(form)}]"

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        half = form.half_turn
        return np.asarray(np.abs(rows[:, 3] - half / 2) - half / 2 > half * ROUNDING)

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        return {"axis_angle range": angle_range(outputs[:, 3], form)}


class _Sensitivity(Sensitivity):
    def largest_turn(self, values: Floats, steps: Floats) -> Floats:
        axis = np.maximum(np.linalg.norm(values[:, :3], axis=1), sys.float_info.min)
        lever = 2 * np.abs(np.sin(values[:, 3] / 2))
        return np.asarray(lever * np.linalg.norm(steps[:, :3], axis=1) / axis + steps[:, 3])

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        # The axis moves by angle / (2 sin(turn / 2)), and sin(x) >= 2 x / pi.
        swing = quotient_or_infinity(2 * angle, values[3] - 2 * angle)
        axis = unless_jump(math.pi - values[3], angle, swing)
        return [axis, axis, axis, angle]


def _is_tiny_turn(
    ops: Arithmetic, angle: Scalar, *, form: BareForm, tolerances: Tolerances
) -> Condition:
    return 2 * abs(ops.sin(half_in_radians(ops, angle, form))) <= tolerances.zero_angle


def _size_of_turn(ops: Arithmetic, angle: Scalar, *, form: BareForm) -> Scalar:
    ops.comment("In radians, from 0 to pi.")
    half = ops.let("half", half_in_radians(ops, angle, form))
    return 2 * ops.atan2(abs(ops.sin(half)), abs(ops.cos(half)))


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(quaternion_about, values[:3], half_in_radians(ops, values[3], form))

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        is_tiny = ops.call(_is_tiny_turn, values[3], form=form, tolerances=tolerances)
        ops.require(is_tiny | (ops.norm(values[:3]) > 0), "a zero axis")

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        angle = ops.let("angle", super().angle_between(ops, got, expected, form, tolerances))
        ops.comment("For a tiny turn any axis will do, so only its size is compared.")
        size = ops.let("size", ops.call(_size_of_turn, got[3], form=form))
        size_error = ops.let(
            "size_error", abs(size - ops.call(_size_of_turn, expected[3], form=form))
        )
        is_tiny = ops.call(_is_tiny_turn, got[3], form=form, tolerances=tolerances)
        return ops.select(is_tiny, size_error, angle)


class AxisAngle(Representation):
    noun = "axis and angle"
    shapes = ((3,), ())
    identity = (1, 0, 0, 0)
    samples = ((2 / 7, 3 / 7, 6 / 7, 0.5), (2 / 3, 1 / 3, 2 / 3, 0.8))
    unit_columns = slice(3)
    scaled_noun = "non-unit axis"

    syntax = FormSyntax("axis_angle", columns=("x", "y", "z", "angle"), angle_columns=(3,))
    names = NamePatterns(
        r"ax(is|es)?(and)?ang(le)?s?|ang(le)?(axis|vec)|aa|ax|rodrigues", vague=r"aa|ax|axes"
    )
    wording = RepresentationWording(
        one="an axis and angle",
        several="axes and angles",
        variable="x",
        inversion_fix="negate the angle",
        wrong_length=("an axis", "of unit length"),
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=math.sqrt(5))
    validity = _Validity()
    probes = AngleProbes(syntax.angle_columns)
    logs = LogHints(
        {4: ((0, 1, 2, 3), (1, 2, 3, 0))}, departure_words="the length of its axis is {length}"
    )


AXIS_ANGLE = AxisAngle()
