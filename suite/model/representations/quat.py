"""Hamilton quaternions, with the scalar first or last."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation, algebra
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats, Ints
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Order
from ..formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ..formulas.vectors import angle_between_quaternions
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..quantities import unit_length_errors
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from .base import Representation
from .parts.codec import LARGEST, SMALLEST, Codec, is_within
from .parts.formulas import RepresentationFormulas
from .parts.logs import LogHints
from .parts.probes import RepresentationProbes, Speller
from .parts.ranges import ROUNDING, Ranges
from .parts.sensitivity import Sensitivity
from .parts.validity import Validity
from .parts.wording import RepresentationWording

ORDERS = ("wxyz", "xyzw")
_SYNTAX = FormSyntax(
    "quat",
    columns=("w", "x", "y", "z"),
    orders={order: Order(tuple(order), {"quat_order": order}) for order in ORDERS},
    missing_order="say where the scalar goes: quat:wxyz or quat:xyzw",
)
_SMALL_TURN_W = 0.99  # a unit quaternion with a larger |w| turns by less than 17 degrees
_LOPSIDED = 5  # so many times as many small turns of one sign are a policy, and no chance


class _Codec(Codec):
    is_rational = True
    negated_by_inversion = (1, 2, 3)

    def read(self, values: Sequence[Number], form: BareForm) -> Rotation:
        return oracle.from_quat(values)

    def write(self, rotation: Rotation, form: BareForm, digits: int) -> Answer:
        return oracle.to_quat(rotation, digits=digits)

    def covers(self, values: list[Floats]) -> Bools:
        return is_within(values, SMALLEST, LARGEST)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        return values

    def encode(self, q: Columns, form: BareForm) -> Columns:
        return quat.normalise(q)


class _Validity(Validity):
    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        return unit_length_errors(outputs)

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        values, shape = tuple(map(Fraction, output)), Fraction(limits.shape)
        if (1 - shape) ** 2 <= algebra.dot(values, values) <= (1 + shape) ** 2:
            return None
        return f"a quaternion of length {math.hypot(*output):.9g}"


class _Ranges(Ranges):
    def describe(self, form: BareForm) -> str:
        return "unit length; the first of w, x, y, z that is not zero is positive"

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        return {"quaternion sign": _sign_policy(form, outputs)}


def _sign_policy(form: BareForm, outputs: Floats) -> str:
    """Say which of q and -q a function's outputs are."""
    w = outputs[:, _SYNTAX.columns_of(form).index("w")]
    largest = outputs.max(axis=1) + outputs.min(axis=1)  # has the sign of the largest component
    if (w >= -ROUNDING).all():
        return "w >= 0"
    if (w <= ROUNDING).all():
        return "w <= 0"
    if (largest >= -ROUNDING).all():
        return "largest component positive"
    if (largest <= ROUNDING).all():
        return "largest component negative"
    if (w < -_SMALL_TURN_W).sum() > _LOPSIDED * (w > _SMALL_TURN_W).sum():
        return "w may be negative, and is for small turns"
    return "w may be negative"


class _Sensitivity(Sensitivity):
    def largest_turn(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(super().largest_turn(values, steps) / np.linalg.norm(values, axis=1))


class _Probes(RepresentationProbes):
    noncanonical = ZoneName("negated", Region.NEGATED, "for quaternions with a negative w")

    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        rows = super().for_detection(stream, form, count, spell)
        rows[::4] = np.roll(rows[::4], -1, axis=1)  # so that neither order sees only larger turns
        return rows

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        """Negate the rows of that zone, and half of those in the hard regions."""
        by_chance = (regions != Region.UNIFORM) & stream.chance(len(rows), 0.5)
        rows *= np.where(by_chance | (regions == Region.NEGATED), -1.0, 1.0)[:, None]


def _order_mismatch(found: BareForm, declared: BareForm) -> tuple[str, str]:
    there, back = ("front", "end") if declared.order == "wxyz" else ("end", "front")
    return (
        f"quaternions are {found.order}, but {declared.order} was declared",
        f"move w to the {there} of each result, and to the {back} of each argument; "
        f"or declare quat:{found.order}",
    )


class _Formulas(RepresentationFormulas):
    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        return _SYNTAX.in_canonical_order(form, values)

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        ops.require(abs(ops.norm(values) - 1) <= tolerances.shape, "not a unit quaternion")

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        return ops.call(angle_between_quaternions, got, expected)  # the same in either order


class Quaternion(Representation):
    noun = "quaternion"
    shapes = ((4,),)
    identity = (1, 0, 0, 0)
    samples = ((2 / 9, 4 / 9, 5 / 9, 6 / 9), (4 / 9, 2 / 9, 6 / 9, 5 / 9))
    unit_columns = slice(4)
    sign_columns = (0, 1, 2, 3)
    scaled_noun = "non-unit quaternion"
    meaningless = ("zero quaternion", 0.0)
    is_smooth = True

    syntax = _SYNTAX
    names = NamePatterns(
        r"(unit)?(q|qu|[df]?quat|quaternion|versor)s?[dfn]?(wxyz|xyzw)?|uq|wxyz|xyzw|quaternionic"
        r"|euler(rodrigues)?param(eter)?s|ep|qua|quat2",
        vague=r"(unit)?(q|qu)s?[dfn]?|uq|ep|wxyz|xyzw",
    )
    wording = RepresentationWording(
        one="a quaternion",
        several="quaternions",
        variable="q",
        inversion_fix="conjugate the quaternion (negate x, y and z)",
        wrong_length=("a quaternion", "of unit length"),
        describe=lambda form: f"Hamilton quaternion {', '.join(_SYNTAX.columns_of(form))}",
        order_mismatch=_order_mismatch,
    )
    codec = _Codec()
    formulas = _Formulas()
    ranges = _Ranges()
    sensitivity = _Sensitivity(radians_per_step=2)
    validity = _Validity()
    probes = _Probes()
    logs = LogHints({4: ((0, 1, 2, 3),)}, departure_words="its length is {length}")


QUAT = Quaternion()
