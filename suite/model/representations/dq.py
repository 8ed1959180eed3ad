"""Poses as unit dual quaternions: the rotation q, and then t q / 2 for the translation t."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose, algebra
from ....oracle.notation import Number
from ...base.arrays import Floats, Ints
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array, Tolerances
from ..formulas.vectors import cross
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..quantities import unit_length_errors
from ..sampling.stream import Stream
from .parts.wording import RepresentationWording
from .quat import ORDERS, QUAT
from .rigid import (
    PoseCodec,
    PoseFormulas,
    PoseLayout,
    PoseProbes,
    PoseRanges,
    PoseRepresentation,
    PoseSensitivity,
    PoseValidity,
)


def _columns(order: Sequence[str]) -> tuple[str, ...]:
    return (*order, *(f"d{name}" for name in order))


_SYNTAX = FormSyntax(
    "dq",
    columns=_columns(QUAT.columns),
    orders={order: Order(_columns(order), {"quat_order": order}) for order in ORDERS},
    missing_order="say where the scalar of each half goes: dq:wxyz or dq:xyzw",
)
_LAYOUT = PoseLayout(
    _SYNTAX,
    rotation=QUAT,
    rotation_columns=(0, 1, 2, 3),
    translation_columns=(4, 5, 6, 7),
    identity=(1, 0, 0, 0, 0, 0, 0, 0),
)
_NOT_PERPENDICULAR = "a dual quaternion whose halves are not perpendicular"


def _dual_part(q: Columns, translation: Columns) -> Columns:
    return quat.multiply([dd.lift(0.0), *(part.scaled(0.5) for part in translation)], q)


def _dot_of_halves(rows: Floats) -> tuple[Floats, Floats]:
    """Return its size, which is the same in either order, and the length of the dual half."""
    real, dual = list(rows.T[:4]), list(rows.T[4:])
    return np.abs(quat.plain_dot(real, dual)), quat.safe_length(dual)


class _Codec(PoseCodec):
    negated_by_inversion = (1, 2, 3, 5, 6, 7)

    def read(self, values: Sequence[Number], form: BareForm) -> Pose:
        return oracle.from_dual_quat(values)

    def write(self, rotation: Pose, form: BareForm, digits: int) -> Answer:
        return oracle.to_dual_quat(rotation, digits)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        real, half = values[:4], quat.multiply(values[4:], quat.conjugate(values[:4]))
        gain = dd.lift(2.0) / dd.dot(real, real)
        return real + [part * gain for part in half[1:]]

    def encode(self, q: Columns, form: BareForm) -> Columns:
        real = quat.normalise(q[:4])
        return real + _dual_part(real, q[4:])


class _Validity(PoseValidity):
    """Where translations cancel, the dual half is only rounding, and may point anywhere."""

    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        dot, length = _dot_of_halves(outputs)
        return np.maximum(super().flaws(form, outputs, limits), dot / np.maximum(length, 1))

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        real, dual = tuple(map(Fraction, output[:4])), tuple(map(Fraction, output[4:]))
        most = Fraction(limits.shape) ** 2 * max(algebra.dot(dual, dual), 1)
        own = _NOT_PERPENDICULAR if algebra.dot(real, dual) ** 2 > most else None
        return super().exact_flaw(form, output, limits) or own

    def length_errors(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        return unit_length_errors(outputs[:, :4])


class _Probes(PoseProbes):
    def joined(
        self, stream: Stream, rotation: list[Floats], translation: list[Floats]
    ) -> list[Floats]:
        dual = _dual_part(list(map(dd.DD, rotation)), list(map(dd.DD, translation)))
        return rotation + quat.leading(dual)

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        QUAT.probes.respell(stream, form, rows, regions)  # which negates whole rows


def _translation_of_dual_quaternion(ops: Arithmetic, numbers: Array, *, form: BareForm) -> Array:
    ops.comment("Twice the vector part of the dual half times the inverse of the real one.")
    values = _SYNTAX.in_canonical_order(form, numbers)
    w, dw = ops.let("w", values[0]), ops.let("dw", values[4])
    v, dv = ops.let("v", values[1:4]), ops.let("dv", values[5:])
    across = ops.let("across", ops.call(cross, v, dv))
    half = ops.let("half", [w * dv[n] - dw * v[n] + across[n] for n in range(3)])
    length = ops.let("length", ops.norm(values[:4]))
    gain = ops.let("gain", 2 / (length * length))
    return [gain * part for part in half]


class _Formulas(PoseFormulas):
    def to_translation(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_translation_of_dual_quaternion, values, form=form)

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        super().require_valid(ops, values, form, tolerances)
        first, *terms = (values[n] * values[n + 4] for n in range(4))
        overlap = ops.let("overlap", sum(terms, first))
        most = ops.let("most", tolerances.shape * ops.max(ops.norm(values[4:]), 1))
        ops.require(abs(overlap) <= most, "its halves are not perpendicular")


def _summary(form: BareForm) -> str:
    return f"{form.order} of the rotation q, and then of t q / 2"


class DualQuaternion(PoseRepresentation):
    noun = "dual quaternion"
    shapes = ((8,),)
    samples = tuple((w, x, y, z, -x, w, z, -y) for w, x, y, z in QUAT.samples)
    pieces = ((4, 4),)
    sign_columns = tuple(range(8))
    layout = _LAYOUT
    names = NamePatterns(r"(unit)?dual(q|quat|quaternion)s?|dqs?|quat2", vague=r"dqs?")
    wording = RepresentationWording(
        one="a dual quaternion",
        several="dual quaternions",
        variable="dq",
        inversion_fix="conjugate each half",
        wrong_length=("a dual quaternion", "of unit length"),
        describe=lambda form: f"dual quaternion: {_summary(form)}",
        summary=_summary,
    )
    codec = _Codec(layout)
    formulas = _Formulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = PoseSensitivity(layout, QUAT.sensitivity.radians_per_step)
    validity = _Validity(layout)
    probes = _Probes(layout)

    def departure(self, rows: Floats) -> Floats:
        dot, length = _dot_of_halves(rows)
        return np.maximum(super().departure(rows), dot / np.where(length > 0, length, 1))

    def tangents(self, rows: Floats) -> Floats:
        """Return the products with the pure dual quaternions along each axis."""
        real, dual = dd.columns(rows[:, :4]), dd.columns(rows[:, 4:])
        axes = [dd.columns(axis[None]) for axis in np.eye(4)[1:]]
        turns = [dd.rounded(quat.multiply(real, x) + quat.multiply(dual, x)) for x in axes]
        shifts = [np.hstack([0 * turn[:, :4], turn[:, :4]]) for turn in turns]
        return np.stack(turns + shifts, axis=1)


DQ = DualQuaternion()
