"""Rotation matrices, row by row."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import ClassVar

from .... import oracle
from ....oracle import algebra
from ..late import Bools, Columns, Floats, Form, Stream, codecs, dd, matrices, np, quat
from ..limits import Limits
from ..snippets import VECTOR_HELPERS, Check, Code
from ..widths import Width
from .base import Representation, turning

_COMPUTED_SHARE = 0.4  # of the noisy probes come from the textbook formula
_ALONE, _IN_POSE = tuple(range(9)), (0, 1, 2, 4, 5, 6, 8, 9, 10)
_ORTHOGONAL = Code(
    """
x, y, z = got[:3], got[3:6], got[6:]
gaps = [dot(x, x) - 1, dot(y, y) - 1, dot(z, z) - 1, dot(x, y), dot(y, z), dot(z, x)]
assert max(map(abs, gaps)) <= {shape} and dot(x, cross(y, z)) > 0, "not a rotation"
""",
    """
const [x, y, z] = [0, 3, 6].map((n) => got.slice(n, n + 3));
const gaps = [dot(x, x) - 1, dot(y, y) - 1, dot(z, z) - 1, dot(x, y), dot(y, z), dot(z, x)];
assert(Math.max(...gaps.map(Math.abs)) <= {shape} && dot(x, cross(y, z)) > 0, "not a rotation");
""",
)
_ERROR = Code(
    """
turns = [cross(got[n : n + 3], expected[n : n + 3]) for n in (0, 3, 6)]
error = math.atan2(math.hypot(*map(sum, zip(*turns))), dot(got, expected) - 1)
""",
    """
const turns = [0, 3, 6].map((n) => cross(got.slice(n, n + 3), expected.slice(n, n + 3)));
const sine = Math.hypot(...[0, 1, 2].map((n) => turns[0][n] + turns[1][n] + turns[2][n]));
const error = Math.atan2(sine, dot(got, expected) - 1);
""",
)
_TO_QUATERNION = Code(
    """
def to_quaternion(xx, xy, xz, yx, yy, yz, zx, zy, zz):  # the longest row of 4 q q^T
    rows = [
        [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
        [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
        [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
        [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
    ]
    return max(rows, key=lambda row: math.hypot(*row))
""",
    """
// The longest row of 4 q q^T.
function to_quaternion(xx, xy, xz, yx, yy, yz, zx, zy, zz) {{
  return [
    [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
    [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
    [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
    [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
  ].reduce((a, b) => (Math.hypot(...a) >= Math.hypot(...b) ? a : b));
}}
""",
)


class Matrix(Representation):
    name, noun, letter = "matrix", "matrix", "m"
    called = (
        r"(rot|rotation|r|d)?(m|mat|matrix|matrices|mtx)([34]|33|44|3x3|4x4)?[dfn]?|r|rot|dcms?"
        r"|so3|tr|om|c|ctm|directioncosines?(matrix)?"
    )
    vaguely_called = r"r?d?(m|mat|matrix|matrices|mtx)[34x]*[dfn]?(?<!rmat)|r|rot|tr|om|c|ctm|basis"
    one, several = "a matrix", "matrices"
    shapes = ((3, 3),)
    columns = tuple(f"m{row}{column}" for row in range(3) for column in range(3))
    reader, writer = staticmethod(oracle.from_matrix), staticmethod(oracle.to_matrix)
    identity = (1, 0, 0, 0, 1, 0, 0, 0, 1)
    samples = tuple(
        tuple(x / 3 for x in entries)
        for entries in ((2, -1, 2, 2, 2, -1, -1, 2, 2), (2, 2, 1, -2, 1, 2, 1, -2, 2))
    )
    scaled, meaningless = "scaled matrix", ("reflection", -1.0)
    moved_by_inversion = (0, 3, 6, 1, 4, 7, 2, 5, 8)
    inversion_fix = "transpose the matrix"
    is_smooth = is_often_passive = is_normalisable = True
    beyond = None
    length_words = one, "orthogonal"
    to_quaternion = _TO_QUATERNION
    # Alone, in a 3x4 pose, before or after a position, or in a 4x4 pose.
    log_layouts: ClassVar = {
        9: (_ALONE,),
        12: (_IN_POSE, _ALONE, tuple(range(3, 12))),
        16: (_IN_POSE,),
    }
    departure_words = "M M^T is {gap} from the identity"
    radians_per_step, radians_per_error = 2 / math.sqrt(3), 0  # it has one spelling only

    def describe(self, form: Form) -> str:
        return "row-major matrix on column vectors"

    def departure(self, rows: Floats) -> Floats:
        parts = list(rows.T)
        return np.where(matrices.determinant(parts) > 0, matrices.skew(parts), np.inf)

    def distorted(self, rows: Floats, slight: float) -> dict[str, Floats]:
        """R is the nearest rotation to R P and P R, for any symmetric positive definite P."""
        m, stretch = rows.reshape(-1, 3, 3), np.diag([2, 0.5, 3])
        noise = np.eye(3) + slight * np.array([[0.3, 1, -0.6], [1, -0.8, 0.4], [-0.6, 0.4, 0.5]])
        uneven = {
            "stretched by column": m @ stretch,
            "stretched by row": stretch @ m,
            "noisy": m @ noise,
        }
        return super().distorted(rows, slight) | {k: v.reshape(-1, 9) for k, v in uneven.items()}

    def determinants(self, rows: Floats) -> Floats:
        return matrices.determinant(list(rows.T))

    def tangents(self, rows: Floats) -> Floats:
        return turning(rows)

    def covers(self, values: list[Floats]) -> Bools:
        return (matrices.skew(values) <= matrices.MAX_SKEW) & (matrices.determinant(values) > 0)

    def decode(self, values: Columns, form: Form) -> Columns:
        worst = float(matrices.skew(quat.leading(values)).max(initial=0.0))
        return matrices.nearest_quaternion(values, worst)

    def encode(self, q: Columns, form: Form) -> Columns:
        return quat.matrix(q)

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        parts = list(outputs.T)
        return np.where(matrices.determinant(parts) < 0, np.inf, matrices.skew(parts))

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        m = [tuple(map(Fraction, output[n : n + 3])) for n in (0, 3, 6)]
        skew = max(abs(algebra.dot(m[i], m[j]) - (i == j)) for i in range(3) for j in range(3))
        if skew > Fraction(limits.shape):
            return f"a matrix that is {float(min(skew, 10**300)):.2g} from orthogonal"
        return "a reflection" if algebra.dot(m[0], algebra.cross(m[1], m[2])) < 0 else None

    def check(self, form: Form) -> Check:
        return Check((_ERROR,), _ORTHOGONAL, VECTOR_HELPERS)

    def roughen(
        self, stream: Stream, form: Form, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        computed = noisy & stream.chance(len(rows), _COMPUTED_SHARE)
        turns = quat.take(q, computed)
        rows[computed] = _computed(quat.conjugate(turns) if form.passive else turns, width)
        super().roughen(stream, form, q, rows, noisy & ~computed, width)

    def drifted(self, stream: Stream, rows: Floats, amounts: Floats) -> Floats:
        """Stretched unevenly along skew axes, which Gram-Schmidt does not undo."""
        count = len(rows)
        x, y, z = 1 + stream.uniform(3 * count, -0.5, 0.5).reshape(3, -1) * amounts
        shears = stream.uniform(3 * count, 0.5, 1) * stream.signs(3 * count)
        xy, xz, yz = shears.reshape(3, -1) * amounts
        stretch, entries = ((x, xy, xz), (xy, y, yz), (xz, yz, z)), list(rows.T)
        return np.column_stack(
            [quat.plain_dot(entries[n : n + 3], column) for n in (0, 3, 6) for column in stretch]
        )

    def decode_drifted(self, form: Form, rows: Floats) -> tuple[Columns, Bools]:
        q, covered = matrices.polar_quaternion(codecs.canonical_columns(form, rows))
        return quat.conjugate(q) if form.passive else q, covered

    def shift(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(np.linalg.norm(steps, axis=1) / math.sqrt(2))

    def ranges(self, form: Form) -> str:
        return "orthogonal with determinant 1"


def _computed(q: Columns, width: Width) -> Floats:
    """The textbook formula, evaluated in the subject's own floats."""
    w, x, y, z = dd.rounded(quat.normalise(quat.canonical_sign(q))).T.astype(width.arithmetic)
    entries = [
        [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
        [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
        [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
    ]
    return np.array(entries, np.float64).reshape(9, -1).T


REPRESENTATION = Matrix()
