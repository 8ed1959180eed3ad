"""X_rate(x, omega), the time derivative of x's numbers; and euler_omega(angles, rates).

Where x has a unit, its rates and omega are both in radians or both in degrees.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, ClassVar, Self

import numpy as np

from .... import oracle
from ....oracle import Answer, algebra
from ....oracle.motion import frame_sign
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, dot, rounded
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import Form, all_forms
from ..limits import Limits
from ..quantities import Plain, Quantity
from ..readings import CONJUGATE, read_every_way
from ..representations import REPRESENTATIONS
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .framed import FRAMES, VELOCITY, InFrame, frame_of
from .jacobian import CLEARANCE, whole_turn_clearance, whole_turn_scale
from .measures import GivesNumbers, lengths
from .signature import Signature

_STILL_SHARE = 0.01
_NUDGE = 1e-4  # of a central difference in float64, which is then good to 1e-8
_SAME = 1e-5  # as a ratio; it covers float32


class _Rates(Plain):
    name = noun = "rate"

    def __init__(self, kind: str) -> None:
        self.shapes = REPRESENTATIONS[kind].shapes
        self.columns = tuple(f"d{n}" for n in range(self.size))


_rates = cache(_Rates)


class _Kinematics(InFrame, GivesNumbers):
    """A linear map of a vector, which depends on how x is spelled. A subclass gives it twice."""

    only: ClassVar[str]  # the representation
    reads_numbers = True
    inverted_summary = "turns the other way"
    error_unit = "of the angular speed"

    @classmethod
    def members(cls) -> Iterator[Self]:
        yield cls(cls.only)

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, VELOCITY

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        """For the canonical numbers `x` of an active form; so is the result."""
        raise NotImplementedError

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        """The same. `q` is the quaternion of `x`, and `side` is 1 for the world's frame."""
        raise NotImplementedError

    def steepness(self, form: Form, x: Columns) -> Floats | float:
        """By how much a small turn of `x` can change the result, for a unit vector."""
        return 1.0

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        """Passive numbers move as active ones do in the other frame, backwards."""
        form, (_, omega, x) = signature.source_form, arguments
        frame = FRAMES[FRAMES.index(frame_of(signature)) - form.passive]
        values = self.in_oracle(form, x, omega, frame, digits).values
        with working_precision(2 * bits_for(digits)) as mp:
            sign = mp.mpf(-1 if form.passive else 1)
            return Answer(tuple(export(sign * values[n]) for n in form.layout))

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        form, (q, omega, x) = signature.source_form, arguments
        side = frame_sign(frame_of(signature))
        if form.passive:
            q, omega, side = quat.conjugate(q), [-part for part in omega], -side
        values = self.in_bulk(form, q, x, omega, side)
        return [values[n] for n in form.layout]

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        form = signature.source_form
        x, _ = codecs.covered_columns(form, inputs[:, self.slices[0]])
        with np.errstate(all="ignore"):
            return (lengths(inputs[:, self.slices[1]]) * self.steepness(form, x))[:, None]

    def probes(self, sampler: Sampler) -> Drawn:
        turn = sampler.rotations()
        vectors = sampler.vectors() * ~sampler.chance(_STILL_SHARE)[:, None]
        return turn._replace(rows=np.hstack([turn.rows, vectors + 0.0]))

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        return [spell(hard), rounded(quat.matrix(other)[2::3])]


class _Rate(_Kinematics):
    verb = "rate"
    called = r"rates?|deriv(ative)?s?|kinematics?"
    vaguely_called = r"dot(b|body)?|diff"
    letters = ("", "omega_")

    @property
    def gives(self) -> Quantity:
        return _rates(self.kind)

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.one} and an angular velocity"
        return given, "the time derivative of each of its numbers, in their order"


class QuaternionRate(_Rate):
    only = "quat"
    has_namesakes = True  # such as that of a class which stores -q where w is negative

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.quat_rate(x, omega, frame, digits)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        half = [DD(np.zeros_like(q[0].hi)), *(part.scaled(0.5) for part in omega)]
        return quat.multiply(*(half, quat.normalise(q))[::side])

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        is_doubled = math.isclose(math.hypot(*output), math.hypot(*row[-3:]), rel_tol=_SAME)
        return "the result is twice too long: the factor 1/2 is missing" if is_doubled else None


class MatrixRate(_Rate):
    only = "matrix"

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.matrix_rate(oracle.from_matrix(x), omega, frame, digits)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        entries = quat.matrix(q)
        world = omega if side > 0 else motion.applied(entries, omega)
        moved = [quat.cross(world, entries[n::3]) for n in range(3)]
        return [part for row in zip(*moved, strict=True) for part in row]


class RotationVectorRate(_Rate):
    """It has none at whole turns."""

    only = "rotvec"

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.rotvec_rate(x, omega, frame, digits, degrees=form.degrees)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return motion.applied(motion.jacobian_inverse([part.scaled(side) for part in x]), omega)

    def steepness(self, form: Form, x: Columns) -> Floats:
        return whole_turn_scale(x)

    def is_asked(self, signature: Signature, inputs: Floats, truth: Truth, limits: Limits) -> Bools:
        return whole_turn_clearance(truth.arguments[-1]) > CLEARANCE


class ModifiedRodriguesRate(_Rate):
    only = "mrp"

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.mrp_rate(x, omega, frame, digits)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return _rodrigues_rate((-dot(x, x) + 1.0).scaled(0.5), x, omega, side)

    def steepness(self, form: Form, x: Columns) -> Floats:
        return 1 + dot(x, x).hi


class GibbsRate(ModifiedRodriguesRate):
    only = "gibbs"

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.gibbs_rate(x, omega, frame, digits)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return _rodrigues_rate(DD(np.ones_like(q[0].hi)), x, omega, side)


def _rodrigues_rate(factor: DD, x: Columns, omega: Columns, side: int) -> Columns:
    along, across = dot(x, omega), quat.cross(omega, x)
    return [
        (dot([factor, along], [w, part]) + turn.scaled(side)).scaled(0.5)
        for w, part, turn in zip(omega, x, across, strict=True)
    ]


class _OfEulerAngles(_Kinematics):
    only = "euler"

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        if np.allclose(np.sort(np.abs(output)), np.sort(np.abs(row[-3:])), _SAME):
            return "Euler rates are taken for the angular velocity, which holds only near zero"
        return None

    def _misses(self, signature: Signature, angles: Floats, rates: Floats, omega: Floats) -> Floats:
        """Under each formula, how far `omega` is from the velocity that `rates` give."""
        steps = _NUDGE / lengths(rates)
        before, after = (
            read_every_way(self.kind, angles + sign * rates * steps[:, None]) for sign in (-1, 1)
        )
        ends = (after, before * CONJUGATE)[:: frame_sign(frame_of(signature))]
        turns = algebra.hamilton_product(*(tuple(end.swapaxes(0, 1)) for end in ends))
        units = [math.degrees(1) if form.degrees else 1.0 for form in all_forms(self.kind)]
        velocities = np.stack(turns[1:], axis=1) * np.array(units)[:, None, None] / steps
        return np.asarray(np.linalg.norm(velocities - omega.T, axis=1) / lengths(omega))


class EulerRate(_OfEulerAngles, _Rate):
    """They have none at gimbal lock, and grow without bound near it."""

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        assert form.euler
        return oracle.euler_rate(x, form.euler, omega, frame, digits, degrees=form.degrees)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        assert form.euler
        axes = motion.gimbal_axes(x, form.euler, side)
        duals = [quat.cross(axes[n - 2], axes[n - 1]) for n in range(3)]
        return [dot(dual, omega) / dot(axes[0], duals[0]) for dual in duals]

    def steepness(self, form: Form, x: Columns) -> Floats:
        return np.asarray(1 / np.maximum(_lock_clearance(form, x), CLEARANCE) ** 2)

    def is_asked(self, signature: Signature, inputs: Floats, truth: Truth, limits: Limits) -> Bools:
        return _lock_clearance(signature.source_form, truth.arguments[-1]) > CLEARANCE

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        return self._misses(signature, inputs[:, :3], outputs, inputs[:, 3:])


def _lock_clearance(form: Form, angles: Columns) -> Floats:
    """The sine of the distance from gimbal lock."""
    assert form.euler
    cosine, sine = trig.cos_sin(angles[form.euler.arguments[1]])
    return np.asarray(np.abs((sine if form.euler.repeats_axis else cosine).hi))


class EulerOmega(_OfEulerAngles):
    verb = "omega"
    called = r"omega|(angular|ang|body)(vel|velocity|velocities)"
    vaguely_called = r"jac(obian)?"
    letters = ("", "rate_")
    error_unit = "of the rates' length"

    @property
    def gives(self) -> Quantity:
        return VELOCITY

    def describe(self) -> tuple[str, str]:
        return "Euler angles and the rates of a0, a1 and a2", "the angular velocity"

    def in_oracle(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        assert form.euler
        return oracle.euler_omega(x, form.euler, omega, frame, digits, degrees=form.degrees)

    def in_bulk(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        assert form.euler
        axes = motion.gimbal_axes(x, form.euler, side)
        return [dot(parts, omega) for parts in zip(*axes, strict=True)]

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        return self._misses(signature, inputs[:, :3], inputs[:, 3:], outputs)


RATES = (
    *(QuaternionRate, MatrixRate, EulerRate, RotationVectorRate),
    *(ModifiedRodriguesRate, GibbsRate, EulerOmega),
)
