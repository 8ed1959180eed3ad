"""Two vectors that Gram-Schmidt makes the first two columns, or rows, of a rotation matrix."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation, algebra
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats, Ints
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array, Tolerances
from ..formulas.vectors import cross, unit_vector
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from .base import Representation, turning_tangents
from .matrix import MATRIX, quaternion_of_matrix
from .parts.codec import LARGEST, SMALLEST, Codec, is_within
from .parts.formulas import RepresentationFormulas
from .parts.probes import RepresentationProbes
from .parts.ranges import ROUNDING, Ranges
from .parts.sensitivity import Sensitivity
from .parts.validity import Validity
from .parts.wording import RepresentationWording

# The rows of a matrix are the columns of its inverse, so "rows" is this form's word for passive.
_SENSE_WORDS = ("columns", "rows")
_SYNTAX = FormSyntax(
    "sixd",
    columns=("x0", "y0", "z0", "x1", "y1", "z1"),
    orders={"interleaved": Order(("x0", "x1", "y0", "y1", "z0", "z1"))},
    own_sense_words=_SENSE_WORDS,
)
# The sine of the angle between the two vectors divides every rounding error.
_FAIR_SINE, _COVERED_SINE = 0.05, 1e-6
_FAIR_LENGTHS = 1e-4, 1e4  # guards against a zero length lie well below
_LENGTH_EXPONENTS = (-6, 6)
_MOST_SHEAR = 4.0  # of the second vector along the first; the sine is then 0.24


class _Codec(Codec):
    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_sixd(values)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_sixd(rotation, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        return _are_apart(values, _COVERED_SINE, SMALLEST, LARGEST)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return matrices.gram_schmidt(values[:3], values[3:])

    def encode(self, q: Columns, form: BareForm) -> Columns:
        entries = quat.matrix(q)
        return entries[0::3] + entries[1::3]


def _are_apart(values: list[Floats], sine: float, shortest: float, longest: float) -> Bools:
    """Mark the pairs of vectors with a larger sine between them, and with lengths in range."""
    a, b = values[:3], values[3:]
    area = quat.plain_length(quat.plain_cross(a, b))
    in_range = is_within(a, shortest, longest) & is_within(b, shortest, longest)
    return in_range & (area > sine * quat.plain_length(a) * quat.plain_length(b))


class _Validity(Validity):
    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        values = tuple(map(Fraction, _SYNTAX.in_canonical_order(form, output)))
        return None if any(algebra.cross(values[:3], values[3:])) else "two parallel vectors"


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return "two perpendicular unit vectors"

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        values = _SYNTAX.in_canonical_order(form, list(rows.T))
        a, b = values[:3], values[3:]
        gaps = [quat.plain_dot(a, a) - 1, quat.plain_dot(b, b) - 1, quat.plain_dot(a, b)]
        return quat.largest_magnitude(gaps) > 10 * ROUNDING


class _Probes(RepresentationProbes):
    noncanonical = ZoneName(
        "unnormalised", Region.UNNORMALISED, "for vectors that are not orthonormal"
    )

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        """Spell the same rotations by vectors of other lengths that are not perpendicular."""
        chosen = np.flatnonzero(regions == Region.UNNORMALISED)
        values = np.array(_SYNTAX.in_canonical_order(form, list(rows[chosen].T)))
        first_length = stream.log_scale(len(chosen), *_LENGTH_EXPONENTS)
        second_length = stream.log_scale(len(chosen), *_LENGTH_EXPONENTS)
        shear = stream.uniform(len(chosen), -_MOST_SHEAR, _MOST_SHEAR)
        first = values[:3] * first_length
        second = (values[3:] + shear * values[:3]) * second_length
        rows[chosen] = np.vstack([first, second])[list(_SYNTAX.layout(form))].T


def _order_words(form: BareForm) -> str:
    return form.order or "one after the other"


def _quaternion_of_sixd(ops: Arithmetic, values: Array, *, form: BareForm) -> Array:
    ops.comment("Gram-Schmidt makes the columns of a matrix.")
    first, second = _two_vectors(values, form)
    x = ops.let("x", ops.call(unit_vector, first))
    z = ops.let("z", ops.call(unit_vector, ops.call(cross, x, second)))
    y = ops.let("y", ops.call(cross, z, x))
    return ops.call(quaternion_of_matrix, [column[n] for n in range(3) for column in (x, y, z)])


def _two_vectors(values: Array, form: BareForm) -> tuple[Array, Array]:
    canonical = _SYNTAX.in_canonical_order(form, values)
    return canonical[:3], canonical[3:]


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return ops.call(_quaternion_of_sixd, values, form=form)

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        first, second = _two_vectors(values, form)
        normal = ops.let("normal", ops.call(cross, ops.call(unit_vector, first), second))
        ops.require(ops.norm(normal) > 0, "two parallel vectors")


class SixD(Representation):
    noun = "6D form"
    shapes = ((6,),)
    identity = (1, 0, 0, 0, 1, 0)
    samples = tuple(matrix[0::3] + matrix[1::3] for matrix in MATRIX.samples)
    meaningless = ("zero vectors", 0.0)
    is_smooth = True
    is_often_passive = True

    syntax = _SYNTAX
    names = NamePatterns(
        r"(rot|rotation|ortho|cont(inuous)?|r)?(6d|sixd)(rep|representation)?|(rot|ortho)6",
        vague=r"6d",
    )
    wording = RepresentationWording(
        one="a pair of vectors",
        several="pairs of vectors",
        variable="x",
        inversion_fix="transpose the matrix",
        describe=lambda form: f"two vectors for Gram-Schmidt, {_order_words(form)}",
        summary=lambda form: f"the first two {_SENSE_WORDS[form.passive]}, {_order_words(form)}",
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = Sensitivity(radians_per_step=math.sqrt(2))
    validity = _Validity()
    probes = _Probes()

    def departure(self, rows: Floats) -> Floats:
        """Count any two vectors as clean that are well apart, and no others."""
        return np.where(_are_apart(list(rows.T), _FAIR_SINE, *_FAIR_LENGTHS), 0.0, np.inf)

    def tangents(self, rows: Floats) -> Floats:
        return turning_tangents(rows)


SIXD = SixD()
