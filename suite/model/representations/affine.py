"""The 4x4 matrix T R S of a pose with scales, row by row, on column vectors or on row vectors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose, ScaledPose
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm
from ..formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ..formulas.vectors import unit_vector
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..sampling.stream import Stream
from ..widths import Width
from .matrix import MATRIX
from .parts.codec import LARGEST, SMALLEST, is_within
from .parts.wording import RepresentationWording
from .pose import POSE, require_border
from .rigid import PoseRanges, PoseValidity
from .scaled import (
    ORDINARY_SCALES,
    ScaledCodec,
    ScaledFormulas,
    ScaledProbes,
    ScaledRepresentation,
    ScaledSensitivity,
)

_SYNTAX = replace(POSE.syntax, kind="affine")
_LAYOUT = replace(POSE.layout, syntax=_SYNTAX)
_AXES = ((0, 4, 8), (1, 5, 9), (2, 6, 10))  # the canonical numbers of each column
_SAMPLE_SCALES = (2, 0.5, 1.5, 1)


def _axis_positions(form: BareForm | None) -> list[list[int]]:
    """Return where a form lists each of the three columns; with no form, in canonical order."""
    layout = _SYNTAX.layout(form) if form else range(len(_SYNTAX.columns))
    return [list(map(layout.index, axis)) for axis in _AXES]


def _scales(rows: Floats, form: BareForm | None = None) -> Floats:
    """Return for each number the length of its column; or 1 outside the block, or for a zero."""
    scales = np.ones_like(rows)
    for positions in _axis_positions(form):
        lengths = quat.safe_length(list(rows[:, positions].T))
        scales[:, positions] = np.where(lengths > 0, lengths, 1.0)[:, None]
    return scales


class _Codec(ScaledCodec):
    def read(self, values: Sequence[Number], form: BareForm) -> ScaledPose:
        require_border(values, form)
        return oracle.from_affine(*_LAYOUT.split(values))

    def write(self, rotation: Pose, form: BareForm, digits: int) -> Answer:
        assert isinstance(rotation, ScaledPose)
        block = oracle.to_scaled_matrix(rotation, digits).values
        translation = oracle.pose_translation(rotation, digits).values
        return Answer(tuple(_LAYOUT.join(block, translation, type(translation[0]))))

    def covers(self, values: list[Floats]) -> Bools:
        rows = np.array(values).T
        sizes = (is_within([values[n] for n in axis], SMALLEST, LARGEST) for axis in _AXES)
        is_pose = POSE.codec.covers(list((rows / _scales(rows)).T))
        return np.asarray(np.logical_and.reduce([is_pose, *sizes]))

    def decode(self, values: Columns, form: BareForm) -> Columns:
        axes = [[values[n] for n in axis] for axis in _AXES]
        entries = [x for row in zip(*map(quat.normalise, axes), strict=True) for x in row]
        q = MATRIX.codec.decode(entries, _LAYOUT.rotation_form(form))
        return [*q, *_LAYOUT.split(values)[1], *map(quat.length, axes)]

    def encode(self, q: Columns, form: BareForm) -> Columns:
        values = super().encode(q[:7], form)
        for axis, scale in zip(_AXES, q[7:], strict=True):
            for n in axis:
                values[n] = values[n] * scale
        return values


class _Validity(PoseValidity):
    """It is valid if it is a pose once its columns have unit length."""

    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        return POSE.validity.flaws(form, outputs / _scales(outputs, form), limits)

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        rows = np.array([output])
        with np.errstate(all="ignore"):
            unscaled = (rows / _scales(rows, form))[0].tolist()
        return POSE.validity.exact_flaw(form, unscaled, limits)


class _Probes(ScaledProbes):
    def joined(
        self, stream: Stream, rotation: list[Floats], translation: list[Floats]
    ) -> list[Floats]:
        scales = [stream.uniform(len(part), *ORDINARY_SCALES) for part in translation]
        block = [entry * scales[n % 3] for n, entry in enumerate(rotation)]
        return super().joined(stream, block, translation)

    def add_noise(
        self, stream: Stream, form: BareForm, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        """Add it to the rotation, before that is scaled."""
        scales = _scales(rows, form)
        unscaled = rows / scales
        super().add_noise(stream, form, q, unscaled, noisy, width)
        rows[noisy] = (unscaled * scales)[noisy]


def _without_scales(ops: Arithmetic, m: Array, *, form: BareForm) -> Array:
    values = list(m)
    for name, positions in zip("xyz", _axis_positions(form), strict=True):
        axis = ops.let(name, ops.call(unit_vector, [m[n] for n in positions]))
        for n, entry in zip(positions, axis, strict=True):
            values[n] = entry
    return values


class _Formulas(ScaledFormulas):
    def to_scales(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return [ops.norm([values[n] for n in axis]) for axis in _axis_positions(form)]

    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        pose = ops.let("pose", ops.call(_without_scales, values, form=form))
        return POSE.formulas.to_quaternion(ops, pose, form)

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        pose = ops.let("pose", ops.call(_without_scales, values, form=form))
        POSE.formulas.require_valid(ops, pose, form, tolerances)

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        a = ops.let("got_pose", ops.call(_without_scales, got, form=form))
        b = ops.let("expected_pose", ops.call(_without_scales, expected, form=form))
        return POSE.formulas.angle_between(ops, a, b, form, tolerances)


def _summary(form: BareForm) -> str:
    vectors = "row vectors or stored by column" if form.order else "column vectors"
    return f"4x4 matrix on {vectors}, which scales, turns and then moves"


class Affine(ScaledRepresentation):
    noun = "affine matrix"
    shapes = ((4, 4),)
    samples = tuple(
        tuple(x * _SAMPLE_SCALES[n % 4] for n, x in enumerate(pose)) for pose in POSE.samples
    )
    scaled_columns = _AXES
    layout = _LAYOUT
    names = NamePatterns(r"affines?(3[df]?)?(matrix)?", vague=r"affines?(3[df]?)?(matrix)?")
    wording = RepresentationWording(
        one="an affine matrix",
        several="affine matrices",
        variable="m",
        inversion_fix="transpose the rotation",
        wrong_length=("a matrix with columns", "perpendicular"),
        describe=lambda form: f"row-major {_summary(form)}",
        summary=_summary,
    )
    codec = _Codec(layout)
    formulas = _Formulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = ScaledSensitivity(layout, MATRIX.sensitivity.radians_per_step)
    validity = _Validity(layout)
    probes = _Probes(layout)

    def departure(self, rows: Floats) -> Floats:
        return POSE.departure(rows / _scales(rows))

    def beyond(self, rows: Floats) -> dict[str, Floats]:
        """Change the 3 by 3 block alone, in ways that suit either order."""
        mirror, shear = np.diag([-1.0, 1, 1]), np.array([[1, 0.5, 0], [0, 1, 0], [0, 0, 1]])
        changed = {}
        for words, change in (("mirror", mirror), ("shear", shear)):
            matrices = rows.reshape(-1, 4, 4).copy()
            matrices[:, :3, :3] = matrices[:, :3, :3] @ change
            changed[words] = matrices.reshape(rows.shape)
        return changed


AFFINE = Affine()
