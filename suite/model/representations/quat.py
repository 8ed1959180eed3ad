"""Hamilton quaternions, with the scalar first or last."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar

from .... import oracle
from ....oracle import algebra
from ...base.errors import UsageError
from ..late import Bools, Columns, Floats, Form, Ints, Stream, np, quat
from ..limits import Limits
from ..sampling.regions import Place, Region
from ..snippets import NOTHING, QUATERNION_ERROR, Check, Code
from .base import LARGEST, SMALLEST, Representation, within
from .words import ROUNDING

ORDERS = ("wxyz", "xyzw")
_UNIT_LENGTH = Code(
    'assert abs(math.hypot(*got) - 1) <= {shape}, "not a unit quaternion"',
    'assert(Math.abs(Math.hypot(...got) - 1) <= {shape}, "not a unit quaternion");',
)


class Quaternion(Representation):
    name, noun, letter = "quat", "quaternion", "q"
    called = (
        r"(unit)?(q|qu|[df]?quat|quaternion|versor)s?[dfn]?(wxyz|xyzw)?|uq|wxyz|xyzw|quaternionic"
        r"|euler(rodrigues)?param(eter)?s|ep|qua"
    )
    vaguely_called = r"(unit)?(q|qu)s?[dfn]?|uq|ep|wxyz|xyzw"
    one, several = "a quaternion", "quaternions"
    shapes = ((4,),)
    columns = ("w", "x", "y", "z")
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {order: tuple(order) for order in ORDERS}
    reader, writer = staticmethod(oracle.from_quat), staticmethod(oracle.to_quat)
    identity = (1, 0, 0, 0)
    samples = ((2 / 9, 4 / 9, 5 / 9, 6 / 9), (4 / 9, 2 / 9, 6 / 9, 5 / 9))
    unit_columns = slice(4)
    scaled, meaningless = "non-unit quaternion", ("zero quaternion", 0.0)
    negated_by_inversion = (1, 2, 3)
    inversion_fix = "conjugate the quaternion (negate x, y and z)"
    sign_columns, length_words = (0, 1, 2, 3), (one, "of unit length")
    is_smooth = is_rational = is_normalisable = True
    beyond = Place("negated", Region.NEGATED, "for quaternions with a negative w")
    to_quaternion = NOTHING
    log_layouts: ClassVar = {4: ((0, 1, 2, 3),)}
    departure_words = "its length is {length}"
    radians_per_step, radians_per_error = 2, 4

    def arrangements(self) -> Sequence[str | None]:
        return ORDERS

    def choose(self, words: list[str]) -> dict[str, Any]:
        choices = super().choose(words)
        if not choices["order"]:
            raise UsageError("say where the scalar goes: quat:wxyz or quat:xyzw")
        return choices

    def describe(self, form: Form) -> str:
        return f"Hamilton quaternion {', '.join(form.columns)}"

    def named_orders(self, form: Form) -> dict[str, str]:
        return {"quat_order": form.order} if form.order else {}

    def order_mismatch(self, found: Form, claim: Form) -> tuple[str, str]:
        there, back = ("front", "end") if claim.order == "wxyz" else ("end", "front")
        return (
            f"quaternions are {found.order}, but {claim.order} was declared",
            f"move w to the {there} of each result, and to the {back} of each argument; "
            f"or declare quat:{found.order}",
        )

    def covers(self, values: list[Floats]) -> Bools:
        return within(values, SMALLEST, LARGEST)

    def decode(self, values: Columns, form: Form) -> Columns:
        return values

    def encode(self, q: Columns, form: Form) -> Columns:
        return quat.normalise(q)

    def flaws(self, form: Form, outputs: Floats, limits: Limits) -> Floats:
        return self.departure(outputs)

    def flaw(self, form: Form, output: Sequence[float], limits: Limits) -> str | None:
        values, shape = tuple(map(Fraction, output)), Fraction(limits.shape)
        if (1 - shape) ** 2 <= algebra.dot(values, values) <= (1 + shape) ** 2:
            return None
        return f"a quaternion of length {math.hypot(*output):.9g}"

    def check(self, form: Form) -> Check:
        return Check((QUATERNION_ERROR,), _UNIT_LENGTH)

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        rows = super().telling(stream, form, count)
        rows[::4] = np.roll(rows[::4], -1, axis=1)  # so that neither order sees only larger turns
        return rows

    def respell(self, stream: Stream, form: Form, rows: Floats, regions: Ints) -> None:
        either = (regions != Region.UNIFORM) & stream.chance(len(rows), 0.5)
        rows *= np.where(either | (regions == Region.NEGATED), -1.0, 1.0)[:, None]

    def drifted(self, stream: Stream, rows: Floats, amounts: Floats) -> Floats:
        return rows * (1 + amounts * stream.signs(len(rows)))[:, None]

    def shift(self, values: Floats, steps: Floats) -> Floats:
        return np.asarray(super().shift(values, steps) / np.linalg.norm(values, axis=1))

    def ranges(self, form: Form) -> str:
        return "unit length; the first of w, x, y, z that is not zero is positive"

    def facts(self, form: Form, outputs: Floats, locked: Floats) -> dict[str, str]:
        w, lead = outputs[:, form.columns.index("w")], outputs.max(axis=1) + outputs.min(axis=1)
        policies = {
            "w >= 0": (w >= -ROUNDING).all(),
            "w <= 0": (w <= ROUNDING).all(),
            "largest component positive": (lead >= -ROUNDING).all(),
            "largest component negative": (lead <= ROUNDING).all(),
            "w may be negative, and is for small turns": (w < -0.99).sum() > 5 * (w > 0.99).sum(),
            "w may be negative": True,
        }
        return {"quaternion sign": next(words for words, holds in policies.items() if holds)}


REPRESENTATION = Quaternion()
