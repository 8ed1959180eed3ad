"""X_rate(x, omega): the time derivative of x's numbers.

Where x has a unit, its rates and omega are both in radians or both in degrees.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Answer, algebra
from ....oracle.motion import frame_sign
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from .. import codecs
from ..bare_signature import BareSignature
from ..forms import Form, all_forms
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import PlainQuantity, Quantity
from ..readings import CONJUGATE, read_every_way
from ..representations import REPRESENTATIONS
from ..sampler import Sampler
from ..truth import Truth
from .framed import ANGULAR_VELOCITY, FramedOperation, frame_summary, other_frame, turned
from .jacobian import ClearOfWholeTurns, whole_turn_gain
from .parts.diagnosis import Diagnosis
from .parts.domain import CLEARANCE, Domain
from .parts.measures import NumberMeasure, lengths_or_one
from .parts.probes import RotationAndVectorProbes
from .parts.wording import OperationWording

_STILL_SHARE = 0.01  # of the probes have no angular velocity
_DIFFERENCE_STEP = 1e-4  # of a central difference in float64, which is then good to 1e-8
_SAME = 1e-5  # as a ratio; it covers float32


class Rates(PlainQuantity):
    name = noun = "rate"

    def __init__(self, kind: str) -> None:
        self.shapes = REPRESENTATIONS[kind].shapes
        self.columns = tuple(f"d{n}" for n in range(self.size))


_rates_of = cache(Rates)


class _Measure(NumberMeasure):
    unit = "of the angular speed"

    def steepness(self, form: Form, x: Columns) -> Floats | float:
        """Bound how much a small turn of the numbers `x` changes the result, for a unit vector."""
        return 1.0

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        form = signature.source_form
        x, _ = codecs.covered_columns(form, inputs[:, :-3])
        with np.errstate(all="ignore"):
            return (lengths_or_one(inputs[:, -3:]) * self.steepness(form, x))[:, None]


class RateProbes(RotationAndVectorProbes):
    def vectors(self, sampler: Sampler) -> Floats:
        vectors = sampler.vectors()
        vectors[sampler.chance(_STILL_SHARE)] = 0
        return vectors + 0.0  # without negative zeros


class Rate(FramedOperation):
    """A linear map of a vector, which depends on how x is spelled.

    A subclass gives it for the canonical numbers of an active form. Passive numbers move as active
    ones do in the other frame, backwards.
    """

    verb = "rate"
    reads_numbers = True
    names = NamePatterns(r"rates?|deriv(ative)?s?|kinematics?", vague=r"dot(b|body)?|diff")
    wording = OperationWording(
        given="{one} and an angular velocity",
        result="the time derivative of each of its numbers, in their order",
        prefixes=("", "omega_"),
        inverted_summary="turns the other way",
        summary=frame_summary,
    )
    measure = _Measure()
    probes = RateProbes()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, ANGULAR_VELOCITY

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        """Map `omega` by the oracle."""
        raise NotImplementedError

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        """Map `omega` in bulk. `q` is the quaternion of `x`; `side` is 1 for the world, else -1."""
        raise NotImplementedError

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        _, omega, x = arguments
        form, frame = conventions.source_form, conventions.choices["frame"]
        if form.passive:
            frame = other_frame(frame)
        values = self.exact_active(form, x, omega, frame, digits).values
        with working_precision(2 * bits_for(digits)) as mp:
            sign = mp.mpf(-1 if form.passive else 1)
            return Answer(tuple(export(sign * values[n]) for n in form.layout))

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        q, omega, x = arguments
        form, side = conventions.source_form, frame_sign(conventions.choices["frame"])
        if form.passive:
            q, omega, side = quat.conjugate(q), [-part for part in omega], -side
        values = self.bulk_active(form, q, x, omega, side)
        return [values[n] for n in form.layout]

    @property
    def gives(self) -> Quantity:
        return _rates_of(self.kind)


class _QuaternionDiagnosis(Diagnosis):
    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        is_doubled = math.isclose(math.hypot(*output), math.hypot(*row[-3:]), rel_tol=_SAME)
        return "the result is twice too long: the factor 1/2 is missing" if is_doubled else None


class QuaternionRate(Rate):
    kinds = ("quat",)
    # One namesake is the rate of a class that stores -q where w is negative.
    names = replace(Rate.names, has_namesakes=True)
    diagnosis = _QuaternionDiagnosis()

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.quat_rate(x, omega, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        half = [DD(np.zeros_like(q[0].hi)), *(part.scaled(0.5) for part in omega)]
        return turned(quat.normalise(q), half, "world" if side > 0 else "body")


class MatrixRate(Rate):
    kinds = ("matrix",)

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.matrix_rate(oracle.from_matrix(x), omega, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        entries = quat.matrix(q)
        world = omega if side > 0 else motion.applied(entries, omega)
        moved = [quat.cross(world, entries[n::3]) for n in range(3)]
        return [part for row in zip(*moved, strict=True) for part in row]


class _RotationVectorMeasure(_Measure):
    def steepness(self, form: Form, x: Columns) -> Floats:
        return whole_turn_gain(x)


class RotationVectorRate(Rate):
    kinds = ("rotvec",)
    measure = _RotationVectorMeasure()
    domain = ClearOfWholeTurns()

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.rotvec_rate(x, omega, frame, digits, degrees=form.degrees)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return motion.applied(motion.jacobian_inverse([part.scaled(side) for part in x]), omega)


class _RodriguesMeasure(_Measure):
    def steepness(self, form: Form, x: Columns) -> Floats:
        return 1 + dd.dot(x, x).hi


class ModifiedRodriguesRate(Rate):
    kinds = ("mrp",)
    measure = _RodriguesMeasure()

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.mrp_rate(x, omega, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return _rodrigues_rate((-dd.dot(x, x) + 1.0).scaled(0.5), x, omega, side)


class GibbsRate(Rate):
    kinds = ("gibbs",)
    measure = _RodriguesMeasure()

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.gibbs_rate(x, omega, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        return _rodrigues_rate(DD(np.ones_like(q[0].hi)), x, omega, side)


def _rodrigues_rate(factor: DD, x: Columns, omega: Columns, side: int) -> Columns:
    """Return (factor omega + (x . omega) x + side omega cross x) / 2."""
    along, across = dd.dot(x, omega), quat.cross(omega, x)
    return [
        (dd.dot([factor, along], [w, part]) + turn.scaled(side)).scaled(0.5)
        for w, part, turn in zip(omega, x, across, strict=True)
    ]


class EulerDiagnosis(Diagnosis):
    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        if np.allclose(np.sort(np.abs(output)), np.sort(np.abs(row[-3:])), _SAME):
            return "Euler rates are taken for the angular velocity, which holds only near zero"
        return None


def velocity_errors(
    signature: BareSignature, angles: Floats, rates: Floats, omega: Floats
) -> Floats:
    """Measure, under each Euler form, how far `omega` is from the velocity that `rates` give."""
    kind = signature.operation.kind
    steps = _DIFFERENCE_STEP / lengths_or_one(rates)
    after = read_every_way(kind, angles + rates * steps[:, None])
    undo_before = read_every_way(kind, angles - rates * steps[:, None]) * CONJUGATE
    is_world = signature.choices["frame"] == "world"
    factors = (after, undo_before) if is_world else (undo_before, after)
    turns = algebra.hamilton_product(*(tuple(factor.swapaxes(0, 1)) for factor in factors))
    units = [math.degrees(1) if form.degrees else 1.0 for form in all_forms(kind)]
    velocities = np.stack(turns[1:], axis=1) * np.array(units)[:, None, None] / steps
    return np.asarray(np.linalg.norm(velocities - omega.T, axis=1) / lengths_or_one(omega))


def _lock_clearance(form: Form, angles: Columns) -> Floats:
    """Return the sine of the distance from gimbal lock."""
    cosine, sine = trig.cos_sin(angles[form.formula.arguments[1]])
    return np.asarray(np.abs((sine if form.formula.repeats_axis else cosine).hi))


class _EulerRateMeasure(_Measure):
    def steepness(self, form: Form, x: Columns) -> Floats:
        return np.asarray(1 / np.maximum(_lock_clearance(form, x), CLEARANCE) ** 2)

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        return velocity_errors(signature, inputs[:, :3], rates=outputs, omega=inputs[:, 3:])


class _ClearOfGimbalLock(Domain):
    """The domain of Euler rates, which grow without bound towards gimbal lock."""

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        return _lock_clearance(signature.source_form, truth.arguments[-1]) > CLEARANCE


class EulerRate(Rate):
    kinds = ("euler",)
    measure = _EulerRateMeasure()
    domain = _ClearOfGimbalLock()
    diagnosis = EulerDiagnosis()

    def exact_active(self, form: Form, x: Any, omega: Any, frame: str, digits: int) -> Answer:
        return oracle.euler_rate(x, form.formula, omega, frame, digits, degrees=form.degrees)

    def bulk_active(self, form: Form, q: Columns, x: Columns, omega: Columns, side: int) -> Columns:
        axes = motion.gimbal_axes(x, form.formula, side)
        duals = [quat.cross(axes[n - 2], axes[n - 1]) for n in range(3)]
        return [dd.dot(dual, omega) / dd.dot(axes[0], duals[0]) for dual in duals]


RATES = (
    QuaternionRate,
    MatrixRate,
    EulerRate,
    RotationVectorRate,
    ModifiedRodriguesRate,
    GibbsRate,
)
