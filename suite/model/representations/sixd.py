"""Two vectors that Gram-Schmidt makes the first two columns, or rows, of a rotation matrix."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from .... import oracle
from ....oracle import algebra
from ..late import Bools, Columns, Floats, Form, Stream, matrices, np, quat
from ..limits import Limits
from ..sampling.regions import Place, Region
from ..snippets import QUATERNION_ERROR, Check, Code
from .base import LARGEST, SMALLEST, Representation, turning, within
from .matrix import Matrix
from .words import ROUNDING, pick

# The sine of the angle between the two vectors divides every rounding error.
_FAIR_SINE, _COVERED_SINE = 0.05, 1e-6
_FAIR_LENGTHS = 1e-4, 1e4  # guards against a zero length lie well below
_LENGTH_EXPONENTS = (-6, 6)
_MOST_SHEAR = 4.0  # of the second vector along the first; the sine is then 0.24
_TO_QUATERNION = Code(
    Matrix.to_quaternion.python.replace("to_quaternion", "of_matrix")
    + """

def to_quaternion(*numbers):
    def unit(v):
        return [n / math.hypot(*v) for n in v]

    def across(a, b):
        return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]

    x, second = unit([numbers[n] for n in {first}]), [numbers[n] for n in {second}]
    z = unit(across(x, second))
    return of_matrix(*(n for row in zip(x, across(z, x), z) for n in row))
""",
    Matrix.to_quaternion.javascript.replace("to_quaternion", "of_matrix")
    + """
function to_quaternion(...numbers) {{
  const unit = (v) => v.map((n) => n / Math.hypot(...v));
  const across = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
  const x = unit({first}.map((n) => numbers[n]));
  const z = unit(across(x, {second}.map((n) => numbers[n])));
  const y = across(z, x);
  return of_matrix(...[0, 1, 2].flatMap((n) => [x[n], y[n], z[n]]));
}}
""",
)


class SixD(Representation):
    """The rows of a matrix are the columns of its inverse, so `rows` is its word for `passive`."""

    name, noun, letter = "sixd", "6D form", "x"
    called = r"(rot|rotation|ortho|cont(inuous)?|r)?(6d|sixd)(rep|representation)?|(rot|ortho)6"
    vaguely_called = r"6d"
    one, several = "a pair of vectors", "pairs of vectors"
    shapes = ((6,),)
    columns = ("x0", "y0", "z0", "x1", "y1", "z1")
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "interleaved": ("x0", "x1", "y0", "y1", "z0", "z1")
    }
    sense_words = "columns", "rows"
    reader, writer = staticmethod(oracle.from_sixd), staticmethod(oracle.to_sixd)
    identity = (1, 0, 0, 0, 1, 0)
    samples = tuple(matrix[0::3] + matrix[1::3] for matrix in Matrix.samples)
    meaningless = "zero vectors", 0.0
    inversion_fix = "transpose the matrix"
    is_smooth = is_often_passive = True
    to_quaternion = _TO_QUATERNION
    beyond = Place("unnormalised", Region.UNNORMALISED, "for vectors that are not orthonormal")
    radians_per_step, radians_per_error = math.sqrt(2), 0  # a case gives the orthonormal pair

    def choose(self, words: list[str]) -> dict[str, Any]:
        choices = super().choose(words)
        return choices | {
            "passive": choices["passive"] != (pick(words, self.sense_words) == "rows")
        }

    def words(self, form: Form) -> list[str | None]:
        return [self.sense_words[form.passive], form.order]

    def describe(self, form: Form) -> str:
        return f"two vectors for Gram-Schmidt, {form.order or 'one after the other'}"

    def summary(self, form: Form) -> str:
        return (
            f"the first two {self.sense_words[form.passive]}, {form.order or 'one after the other'}"
        )

    def departure(self, rows: Floats) -> Floats:
        """Any two vectors are clean that are well apart."""
        return np.where(_is_apart(list(rows.T), _FAIR_SINE, *_FAIR_LENGTHS), 0.0, np.inf)

    def tangents(self, rows: Floats) -> Floats:
        return turning(rows)

    def covers(self, values: list[Floats]) -> Bools:
        return _is_apart(values, _COVERED_SINE, SMALLEST, LARGEST)

    def decode(self, values: Columns, form: Form) -> Columns:
        x = quat.normalise(values[:3])
        z = quat.normalise(quat.cross(x, values[3:]))
        entries = [part for row in zip(x, quat.cross(z, x), z, strict=True) for part in row]
        return matrices.nearest_quaternion(entries, 0.0)

    def encode(self, q: Columns, form: Form) -> Columns:
        entries = quat.matrix(q)
        return entries[0::3] + entries[1::3]

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        values = tuple(map(Fraction, form.in_canonical_order(output)))
        return None if any(algebra.cross(values[:3], values[3:])) else "two parallel vectors"

    def check(self, form: Form) -> Check:
        places = form.in_canonical_order(range(self.size))
        values = {"first": places[:3], "second": places[3:]}
        return Check((QUATERNION_ERROR,), reader=self.to_quaternion, values=values)

    def wound_up(self, stream: Stream, form: Form, rows: Floats) -> Floats:
        """The same rotations, from vectors of other lengths that are not perpendicular."""
        count, values = len(rows), np.array(form.in_canonical_order(list(rows.T)))
        first, second = (stream.log_scale(count, *_LENGTH_EXPONENTS) for _ in range(2))
        shear = stream.uniform(count, -_MOST_SHEAR, _MOST_SHEAR)
        skewed = np.vstack([values[:3] * first, (values[3:] + shear * values[:3]) * second])
        return skewed[list(form.layout)].T

    def is_beyond(self, form: Form, rows: Floats) -> Bools:
        values = form.in_canonical_order(list(rows.T))
        a, b = values[:3], values[3:]
        gaps = [quat.plain_dot(a, a) - 1, quat.plain_dot(b, b) - 1, quat.plain_dot(a, b)]
        return quat.largest_magnitude(gaps) > 10 * ROUNDING

    def ranges(self, form: Form) -> str:
        return "two perpendicular unit vectors"


def _is_apart(values: list[Floats], sine: float, shortest: float, longest: float) -> Bools:
    a, b = values[:3], values[3:]
    area = quat.plain_length(quat.plain_cross(a, b))
    in_range = within(a, shortest, longest) & within(b, shortest, longest)
    return in_range & (area > sine * quat.plain_length(a) * quat.plain_length(b))


REPRESENTATION = SixD()
