"""Poses as 4x4 matrices, row by row, that act on column vectors or on row vectors."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ....oracle import OracleError, Pose
from ....oracle.notation import Number, exact
from ...base.arrays import Bools, Floats
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array, Tolerances
from ..limits import Limits
from ..name_patterns import NamePatterns
from .matrix import MATRIX
from .parts.wording import RepresentationWording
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

_BORDER = (0, 0, 0, 1)  # the last row, on column vectors
_BORDER_SLACK = 0.05  # what rounding may leave in it; beyond that, the layout was mistaken
_SYNTAX = FormSyntax(
    "pose",
    columns=tuple(f"m{row}{column}" for row in range(4) for column in range(4)),
    orders={"rows": Order(tuple(f"m{row}{column}" for column in range(4) for row in range(4)))},
    canonical_order_word="columns",
    is_valid_in_one_order=True,
)
_LAYOUT = PoseLayout(
    _SYNTAX,
    rotation=MATRIX,
    rotation_columns=(0, 1, 2, 4, 5, 6, 8, 9, 10),
    translation_columns=(3, 7, 11),
    identity=(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, *_BORDER),
)


def _border_positions(form: BareForm) -> list[int]:
    """Return where a form lists the numbers of `_BORDER`."""
    return [_SYNTAX.layout(form).index(n) for n in range(12, 16)]


def _border_gaps(rows: Floats) -> Floats:
    """Measure how far the last four numbers of each row are from `_BORDER`."""
    return np.asarray(np.abs(rows[:, -4:] - _BORDER).max(axis=1))


def require_border(values: Sequence[Number], form: BareForm) -> None:
    """Raise `OracleError` unless canonical numbers end as those of a 4x4 matrix must."""
    border = (exact(value).approximation() for value in values[-4:])
    if max(abs(a - b) for a, b in zip(border, _BORDER, strict=True)) > _BORDER_SLACK:
        last = "column" if form.order else "row"
        raise OracleError(f"the last {last} of {form} must be 0, 0, 0, 1")


class _Codec(PoseCodec):
    def read(self, values: Sequence[Number], form: BareForm) -> Pose:
        require_border(values, form)
        return super().read(values, form)

    def covers(self, values: list[Floats]) -> Bools:
        return super().covers(values) & (_border_gaps(np.array(values).T) <= _BORDER_SLACK)


class _Validity(PoseValidity):
    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        gaps = _border_gaps(outputs[:, _border_positions(form)])
        return np.maximum(super().flaws(form, outputs, limits), gaps)

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        border = [output[n] for n in _border_positions(form)]
        if max(abs(Fraction(a) - b) for a, b in zip(border, _BORDER, strict=True)) > limits.shape:
            return f"a matrix whose border is {', '.join(f'{x:.3g}' for x in border)}"
        return super().exact_flaw(form, output, limits)


def _summary(form: BareForm) -> str:
    if form.order:
        return "4x4 matrix on row vectors or stored by column, with the translation in the last row"
    return "4x4 matrix on column vectors, with the translation in the last column"


def _order_mismatch(found: BareForm, declared: BareForm) -> tuple[str, str]:
    has, wants = ("row", "column") if found.order else ("column", "row")
    return (
        f"poses act on {has} vectors, but {wants} vectors were declared",
        f"transpose the matrix; or declare {_SYNTAX.text(found)}",
    )


class _Formulas(PoseFormulas):
    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        *zeros, one = (values[n] for n in _border_positions(form))
        border_gap = ops.let("border_gap", ops.max(*map(abs, zeros), abs(one - 1)))
        ops.require(border_gap <= tolerances.shape, "its border is not 0, 0, 0, 1")
        super().require_valid(ops, values, form, tolerances)


class PoseMatrix(PoseRepresentation):
    noun = "pose"
    shapes = ((4, 4),)
    samples = tuple(
        (*m[:3], x, *m[3:6], y, *m[6:], z, *_BORDER)
        for m, (x, y, z) in zip(MATRIX.samples, ((1, 2, -1), (-2, 0.5, 1)), strict=True)
    )

    layout = _LAYOUT
    names = NamePatterns(
        r"poses?(3d?)?|se3|isometry(3[df]?)?|rigid(body)?(transform(ation)?|motion)s?"
        r"|(homogeneous)?transform(ation)?s?(matrix)?|homogeneous(matrix)?|tr(ans?)?|tform",
        vague=r"tr(ans?)?|t(rans)?form(ation)?s?(matrix)?|poses?(3d?)?|homogeneous(matrix)?",
    )
    wording = RepresentationWording(
        one="a pose",
        several="poses",
        variable="t",
        inversion_fix="invert the pose",
        wrong_length=("a pose with a rotation", "orthogonal"),
        describe=lambda form: f"row-major {_summary(form)}",
        summary=_summary,
        order_mismatch=_order_mismatch,
    )
    codec = _Codec(layout)
    formulas = _Formulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = PoseSensitivity(layout, MATRIX.sensitivity.radians_per_step)
    validity = _Validity(layout)
    probes = PoseProbes(layout)

    def departure(self, rows: Floats) -> Floats:
        return np.maximum(super().departure(rows), _border_gaps(rows))


POSE = PoseMatrix()
