"""Ten numbers: a translation, a quaternion and a scale for each axis, in any order of the three."""

import itertools
from collections.abc import Sequence

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose, ScaledPose
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array, Tolerances
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..sampling.stream import Stream
from .parts.codec import SMALLEST
from .parts.probes import Speller
from .parts.wording import RepresentationWording
from .quat import ORDERS, QUAT
from .rigid import PoseLayout, PoseRanges, PoseValidity
from .scaled import (
    ORDINARY_SCALES,
    ScaledCodec,
    ScaledFormulas,
    ScaledProbes,
    ScaledRepresentation,
    ScaledSensitivity,
)

_TRANSLATION, _SCALE = ("tx", "ty", "tz"), ("sx", "sy", "sz")


def _order(parts: Sequence[str], order: str) -> Order:
    columns = {"t": _TRANSLATION, "r": tuple(order), "s": _SCALE}
    return Order(tuple(name for part in parts for name in columns[part]), {"quat_order": order})


_SYNTAX = FormSyntax(
    "trs",
    columns=(*QUAT.columns, *_TRANSLATION, *_SCALE),
    orders={
        f"{''.join(parts)}_{order}": _order(parts, order)
        for parts in itertools.permutations("trs")
        for order in ORDERS
    },
    missing_order="say how the parts are listed, and where the scalar goes, as in trs:trs_xyzw or "
    "trs:rts_wxyz",
)
_LAYOUT = PoseLayout(
    _SYNTAX,
    rotation=QUAT,
    rotation_columns=(0, 1, 2, 3),
    translation_columns=(4, 5, 6),
    identity=(1, 0, 0, 0, 0, 0, 0, 1, 1, 1),
)
_DETECTION_RANGE = (0.1, 1.0)  # of each number, before its group is brought to length


def _scale_positions(form: BareForm) -> list[int]:
    return [_SYNTAX.columns_of(form).index(name) for name in _SCALE]


class _Codec(ScaledCodec):
    negated_by_inversion = (1, 2, 3)

    def read(self, values: Sequence[Number], form: BareForm) -> ScaledPose:
        return oracle.with_scale(super().read(values, form), values[7:])

    def write(self, rotation: Pose, form: BareForm, digits: int) -> Answer:
        assert isinstance(rotation, ScaledPose)
        pose, scale = super().write(rotation, form, digits), oracle.pose_scale(rotation, digits)
        return Answer(pose.values[:7] + scale.values)

    def covers(self, values: list[Floats]) -> Bools:
        return np.asarray(super().covers(values) & (np.min(values[7:], axis=0) > SMALLEST))

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return values

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return super().encode(q[:7], form)[:7] + q[7:]


class _Validity(PoseValidity):
    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        has_no_size = (outputs[:, _scale_positions(form)] <= 0).any(axis=1)
        return np.where(has_no_size, np.inf, super().flaws(form, outputs, limits))

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        if min(output[n] for n in _scale_positions(form)) <= 0:
            return "a scale that is not positive"
        return super().exact_flaw(form, output, limits)


class _Probes(ScaledProbes):
    def joined(
        self, stream: Stream, rotation: list[Floats], translation: list[Floats]
    ) -> list[Floats]:
        scales = (stream.uniform(len(part), *ORDINARY_SCALES) for part in translation)
        return [*rotation, *translation, *scales]

    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        """Draw rows that are valid in every order, as the samples are."""
        rows = stream.uniform(10 * count, *_DETECTION_RANGE).reshape(count, 10)
        rows[:, :4] /= np.sqrt((rows[:, :4] ** 2).sum(axis=1, keepdims=True))
        for start in (4, 7):
            rest, shared = rows[:, start : start + 3], rows[:, [start - 1]]
            rest *= np.sqrt((1 - shared**2) / (rest**2).sum(axis=1, keepdims=True))
        return rows


class _Formulas(ScaledFormulas):
    def to_scales(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return [values[n] for n in _scale_positions(form)]

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        super().require_valid(ops, values, form, tolerances)
        ops.require(ops.min(*self.to_scales(ops, values, form)) > 0, "a scale is not positive")


def _summary(form: BareForm) -> str:
    return ", ".join(_SYNTAX.columns_of(form))


class TranslationRotationScale(ScaledRepresentation):
    noun = "translation, rotation and scale"
    shapes = ((10,),)
    # All are positive, and the four numbers from the first, fourth and seventh on have unit length.
    samples = tuple(
        tuple(x / 9 for x in row)
        for row in ((2, 4, 5, 6, 4, 2, 5, 6, 2, 4), (4, 2, 6, 5, 2, 4, 6, 5, 4, 2))
    )
    pieces = ((3, 4, 3), (4, 3, 3), (3, 3, 4))
    sign_columns = QUAT.sign_columns
    scaled_columns = ((7,), (8,), (9,))
    layout = _LAYOUT
    names = NamePatterns(r"trs|srt|(rotationtranslation|(translation|position)rotation)scale")
    wording = RepresentationWording(
        one="a translation, rotation and scale",
        several="translations, rotations and scales",
        variable="trs",
        inversion_fix="conjugate the quaternion",
        wrong_length=("a quaternion", "of unit length"),
        describe=lambda form: f"translation, Hamilton quaternion and scales {_summary(form)}",
        summary=_summary,
    )
    codec = _Codec(layout)
    formulas = _Formulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = ScaledSensitivity(layout, QUAT.sensitivity.radians_per_step)
    validity = _Validity(layout)
    probes = _Probes(layout)

    def departure(self, rows: Floats) -> Floats:
        return np.where((rows[:, 7:] > 0).all(axis=1), super().departure(rows), np.inf)


TRS = TranslationRotationScale()
