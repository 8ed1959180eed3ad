"""Rotation matrices, row by row."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation, algebra
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax
from ..formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ..formulas.vectors import cross, dot
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..sampling.stream import Stream
from ..widths import Width
from .base import Representation, turning_tangents
from .parts.codec import Codec
from .parts.formulas import RepresentationFormulas
from .parts.logs import LogHints
from .parts.probes import RepresentationProbes
from .parts.ranges import Ranges
from .parts.sensitivity import Sensitivity
from .parts.validity import Validity
from .parts.wording import RepresentationWording

_COMPUTED_SHARE = 0.4  # of the noisy probes come from the textbook formula
_ALONE, _IN_POSE = tuple(range(9)), (0, 1, 2, 4, 5, 6, 8, 9, 10)


class _Codec(Codec):
    moved_by_inversion = (0, 3, 6, 1, 4, 7, 2, 5, 8)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_matrix(values)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_matrix(rotation, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        return (matrices.skew(values) <= matrices.MAX_SKEW) & (matrices.determinant(values) > 0)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        worst = float(matrices.skew(quat.leading(values)).max(initial=0.0))
        return matrices.nearest_quaternion(values, worst)

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return quat.matrix(q)


class _Validity(Validity):
    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        entries = list(outputs.T)
        return np.where(matrices.determinant(entries) < 0, np.inf, matrices.skew(entries))

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        m = [tuple(map(Fraction, output[n : n + 3])) for n in (0, 3, 6)]
        skew = max(abs(algebra.dot(m[i], m[j]) - (i == j)) for i in range(3) for j in range(3))
        if skew > Fraction(limits.shape):
            return f"a matrix that is {float(min(skew, 10**300)):.2g} from orthogonal"
        return "a reflection" if algebra.dot(m[0], algebra.cross(m[1], m[2])) < 0 else None


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return "orthogonal with determinant 1"


class _Sensitivity(Sensitivity):
    def largest_turn(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(np.linalg.norm(steps, axis=1) / math.sqrt(2))


class _Probes(RepresentationProbes):
    def add_noise(
        self, stream: Stream, form: BareForm, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        computed = noisy & stream.chance(len(rows), _COMPUTED_SHARE)
        turns = quat.take(q, computed)
        rows[computed] = _textbook_matrices(quat.conjugate(turns) if form.passive else turns, width)
        super().add_noise(stream, form, q, rows, noisy & ~computed, width)


def _textbook_matrices(q: Columns, width: Width) -> Floats:
    """Evaluate the textbook formula in the subject's own floats."""
    w, x, y, z = dd.rounded(quat.normalise(quat.canonical_sign(q))).T.astype(width.arithmetic)
    entries = [
        [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
        [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
        [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
    ]
    return np.array(entries, np.float64).reshape(9, -1).T


def _longer(ops: Arithmetic, a: Array, b: Array) -> Array:
    return ops.select(ops.norm(a) >= ops.norm(b), a, b)


def quaternion_of_matrix(ops: Arithmetic, m: Array) -> Array:
    ops.comment("Each row of 4 q q^T is a multiple of q, and the longest is the most accurate.")
    xx, xy, xz, yx, yy, yz, zx, zy, zz = ops.unpack("xx xy xz yx yy yz zx zy zz", m)
    by_w = ops.let("by_w", [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy])
    by_x = ops.let("by_x", [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx])
    by_y = ops.let("by_y", [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy])
    by_z = ops.let("by_z", [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz])
    return ops.call(_longer, ops.call(_longer, by_w, by_x), ops.call(_longer, by_y, by_z))


def _angle_between_matrices(ops: Arithmetic, a: Array, b: Array) -> Scalar:
    ops.comment("The rows' cross products sum to 2 sin(angle) * axis, their dots to 1 + 2 cos.")
    rows = [(a[n : n + 3], b[n : n + 3]) for n in (0, 3, 6)]
    x = ops.let("x", ops.call(cross, *rows[0]))
    y = ops.let("y", ops.call(cross, *rows[1]))
    z = ops.let("z", ops.call(cross, *rows[2]))
    dots = ops.let("dots", [ops.call(dot, *pair) for pair in rows])
    twice_sine = ops.let("twice_sine", ops.norm([x[n] + y[n] + z[n] for n in range(3)]))
    return ops.atan2(twice_sine, dots[0] + dots[1] + dots[2] - 1)


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(quaternion_of_matrix, values)

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        x, y, z = ops.let("x", values[:3]), ops.let("y", values[3:6]), ops.let("z", values[6:])
        stretch = ops.let("stretch", ops.max(*(abs(ops.call(dot, v, v) - 1) for v in (x, y, z))))
        pairs = (x, y), (y, z), (z, x)
        shear = ops.let("shear", ops.max(*(abs(ops.call(dot, a, b)) for a, b in pairs)))
        is_orthogonal = ops.max(stretch, shear) <= tolerances.shape
        is_right_handed = ops.call(dot, x, ops.call(cross, y, z)) > 0
        ops.require(is_orthogonal & is_right_handed, "not a rotation")

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        return ops.call(_angle_between_matrices, got, expected)


class Matrix(Representation):
    noun = "matrix"
    shapes = ((3, 3),)
    identity = (1, 0, 0, 0, 1, 0, 0, 0, 1)
    samples = tuple(
        tuple(x / 3 for x in entries)
        for entries in ((2, -1, 2, 2, 2, -1, -1, 2, 2), (2, 2, 1, -2, 1, 2, 1, -2, 2))
    )
    scaled_noun = "scaled matrix"
    meaningless = ("reflection", -1.0)
    is_smooth = True
    is_often_passive = True

    syntax = FormSyntax(
        "matrix", columns=tuple(f"m{row}{column}" for row in range(3) for column in range(3))
    )
    names = NamePatterns(
        r"(rot|rotation|r|d)?(m|mat|matrix|matrices|mtx)([34]|33|44|3x3|4x4)?[dfn]?|r|rot|dcms?"
        r"|so3|tr|om|rm|c|ctm|directioncosines?(matrix)?|rototrans(lation)?",
        vague=r"r?d?(m|mat|matrix|matrices|mtx)[34x]*[dfn]?(?<!rmat)|r|rot|tr|om|c|ctm|basis",
    )
    wording = RepresentationWording(
        one="a matrix",
        several="matrices",
        variable="m",
        inversion_fix="transpose the matrix",
        wrong_length=("a matrix", "orthogonal"),
        describe=lambda form: "row-major matrix on column vectors",
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=2 / math.sqrt(3))
    validity = _Validity()
    probes = _Probes()
    logs = LogHints(
        # Alone, in a 3x4 pose, before or after a position, or in a 4x4 pose.
        {9: (_ALONE,), 12: (_IN_POSE, _ALONE, tuple(range(3, 12))), 16: (_IN_POSE,)},
        departure_words="M M^T is {gap} from the identity",
    )

    def departure(self, rows: Floats) -> Floats:
        entries = list(rows.T)
        return np.where(matrices.determinant(entries) > 0, matrices.skew(entries), np.inf)

    def tangents(self, rows: Floats) -> Floats:
        return turning_tangents(rows)


MATRIX = Matrix()
