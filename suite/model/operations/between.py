"""X_between(u, v): the shortest turn from one direction to another."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, Self

import numpy as np

from .... import oracle
from ....oracle import Rotation, algebra
from ....oracle.precision import DEFAULT_DIGITS, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, columns, rounded, where
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import all_forms
from ..limits import Limits
from ..quantities import DIRECTION, Quantity
from ..sampling import rotations, shapes, spelling
from ..sampling.regions import Place, Region
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..snippets import VECTOR_HELPERS, Check, Code
from ..truth import Truth
from ..widths import FLOAT32
from .measures import BITS, DIGITS, GivesRotation, exact_angle, is_half_turn
from .signature import Signature

# Closer to opposite than this, rounding in u and v moves the shortest turn's axis tenfold or more.
_OPPOSITE_WINDOW = 0.1
_SHARES = {
    Region.UNIFORM: 15,
    Region.NEAR_OPPOSITE: 50,
    Region.NEAR_PARALLEL: 25,
    Region.SPECIAL_AXIS: 10,
}
_EXACT_SHARE = 0.25  # of near-parallel and near-opposite pairs are exactly so, before noise
_LANDING_ERROR = Code(
    """
u, v = expected[:3], expected[3:]
{order} = (n / math.hypot(*{got}) for n in {got})
t = cross([x, y, z], [2 * n for n in u])
landed = [a {sign} w * b + c for a, b, c in zip(u, t, cross([x, y, z], t))]
print("u lands ", landed)
print("expected", v)
error = math.atan2(math.hypot(*cross(landed, v)), dot(landed, v))
""",
    """
const [u, v] = [expected.slice(0, 3), expected.slice(3)];
const [{order}] = {got}.map((n) => n / Math.hypot(...{got}));
const t = cross([x, y, z], u).map((n) => 2 * n);
const landed = cross([x, y, z], t).map((c, n) => u[n] {sign} w * t[n] + c);
console.log("u lands ", ...landed);
console.log("expected", ...v);
const error = Math.atan2(Math.hypot(...cross(landed, v)), dot(landed, v));
""",
)


class Between(GivesRotation):
    """Between nearly opposite vectors, any turn that takes u to v will do."""

    verb = "between"
    called = (
        r"(rotation)?between(two)?(vec|vector|direction)?s?|shortestarc|rotationto|fromto(rotation)?"
        r"|from(two|2)?(unit)?(vec|vector|direction)s|align(two)?vectors|rotatedvector"
        r"|fromvec(tor)?3?tovec(tor)?3?"
    )
    vaguely_called = r"align|vec(tor)?(to|2)?vec(tor)?"
    letters = "uv"
    is_oriented = turns_vectors = is_judged_by_inputs = True
    leeway = "landing"

    @classmethod
    def members(cls) -> Iterator[Self]:
        return (member for member in super().members() if not member.has_angles)

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return DIRECTION, DIRECTION

    @property
    def places(self) -> Mapping[str, Place]:
        return {
            "identity": Place("near_parallel", Region.NEAR_PARALLEL, "parallel vectors"),
            "half_turn": Place("near_opposite", Region.NEAR_OPPOSITE, "opposite vectors"),
        }

    def describe(self) -> tuple[str, str]:
        return "unit vectors u and v", "the shortest turn from u to v"

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        for form in all_forms(self.kind):
            q = codecs.decode(form, output[None])[0]
            landing = rounded(quat.rotate(q, columns(row[None, :3])))
            if np.abs(landing - row[3:]).max() < FLOAT32.right:
                return "it takes u to v, but not by the shortest turn"
        return None

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return oracle.between(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.between(*arguments)

    def bulk_bound(self, truth: Truth) -> Floats:
        u, v = map(quat.normalise, truth.arguments)
        from_opposite = quat.plain_length(quat.difference(u, [-part for part in v]))
        return 4 * quat.ARITHMETIC_ERROR / from_opposite

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        if (rows := self._must_land(signature, inputs, outputs, limits)).any():
            u, v = (quat.normalise(quat.take(vector, rows)) for vector in truth.arguments)
            got, _ = codecs.decode(signature.result_form, outputs[rows])
            errors[rows] = quat.vector_angle(quat.rotate(got, u), v)
        return errors, covered

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        if not self._must_land(signature, row[None], np.array([output]), limits)[0]:
            return super().error(signature, row, output, limits)
        landing = oracle.rotate(signature.result_form.read(output), row[:3].tolist(), DIGITS)
        with working_precision(BITS) as mp:
            a, b = tuple(map(mp.mpf, landing.values)), tuple(map(mp.mpf, row[3:].tolist()))
            return float(mp.atan2(algebra.norm(mp, algebra.cross(a, b)), algebra.dot(a, b)))

    def _must_land(
        self, signature: Signature, inputs: Floats, outputs: Floats, limits: Limits
    ) -> Bools:
        """An output with no axis to speak of is wrong there by the size of its turn."""
        is_free = self.representation.is_free(signature.result_form, outputs, limits)
        return self.has_leeway(signature, inputs, limits) & ~is_free

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        usual = super().check(signature, has_leeway)
        if not has_leeway:
            return usual
        form = signature.result_form
        reader = self.representation.to_quaternion
        order = "wxyz" if reader.python else form.columns
        values = {**usual.values, "order": ", ".join(order), "sign": "-" if form.passive else "+"}
        return Check((_LANDING_ERROR,), usual.validity, VECTOR_HELPERS, reader, values)

    def has_leeway(self, signature: Signature, inputs: Floats, limits: Limits) -> Bools:
        parts = list(inputs.T)
        return quat.plain_cosine(parts[:3], parts[3:]) < -math.cos(_OPPOSITE_WINDOW)

    def has_rival(self, signature: Signature, row: Sequence[Any]) -> bool:
        u, v = tuple(map(Fraction, row[:3])), tuple(map(Fraction, row[3:]))
        return not any(algebra.cross(u, v)) and algebra.dot(u, v) < 0

    def miss(self, signature: Signature, row: Sequence[Any], claimed: Any) -> Fraction:
        if not is_half_turn(signature.exact_rotation(row)):
            return super().miss(signature, row, claimed)
        landing = oracle.rotate(claimed, row[:3], 2 * DEFAULT_DIGITS).values
        angle = exact_angle(oracle.between(landing, row[3:]), oracle.from_quat([1, 0, 0, 0]))
        return angle if angle > Fraction(1, 10**DEFAULT_DIGITS) else Fraction(0)

    def probes(self, sampler: Sampler) -> Drawn:
        stream, count, width = sampler.stream, sampler.count, sampler.terrain.width
        sizes = rotations.apportion(_SHARES, count)
        regions = np.repeat(np.array(list(sizes), np.uint8), list(sizes.values()))
        generic, special = regions == Region.UNIFORM, regions == Region.SPECIAL_AXIS
        plain = ~generic & sampler.chance(1.5 * shapes.PLAIN_SHARE)
        u = np.where(generic, stream.sphere(count), shapes.mixed_axes(stream, plain, width))
        patterns = stream.choice(count, shapes.SIGN_PATTERNS).T
        other = np.where(plain | special, patterns, stream.sphere(count))
        gap = shapes.distances(stream, plain, width) * ~sampler.chance(_EXACT_SHARE)
        sign = np.where(regions == Region.NEAR_OPPOSITE, -1.0, 1.0)
        aside = quat.plain_cross(list(u), list(other))
        v = [
            where(generic | special, far, DD(along * sign) + across * gap)
            for along, across, far in zip(u, aside, other, strict=True)
        ]
        rows = np.hstack([rounded(quat.normalise(w)) for w in (columns(u.T), v)]) + 0.0
        spelling.roughen(stream, rows, noisy := sampler.noisy(), width)
        return Drawn(rows, regions, noisy)

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        direction = quat.matrix(other)[2::3]
        return [rounded(direction), rounded(quat.rotate(hard, direction))]

    def foci(self, truth: Truth) -> list[Columns]:
        return [truth.result]

    def share_within(self, landmark: str, gaps: Floats) -> Floats:
        if landmark == "gimbal_lock":
            return super().share_within(landmark, gaps)
        return np.sin(gaps / 2) ** 2

    def distances(self, truth: Truth) -> tuple[Floats, Floats]:
        u, v = map(quat.normalise, truth.arguments)
        return quat.vector_angle(u, v), quat.vector_angle(u, [-part for part in v])
