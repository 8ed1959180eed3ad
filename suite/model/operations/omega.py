"""X_omega(x, rates): the angular velocity, from the time derivative of x's numbers.

Where x has a unit, its rates and omega are both in radians or both in degrees.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Answer
from ....oracle.motion import frame_sign
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import motion
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..forms import Form
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..ordinary_rows import detection_rows, uniform_rows
from ..quantities import VECTOR, Quantity, VectorQuantity
from ..representations import REPRESENTATIONS
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.stream import Stream
from ..widths import FLOAT32
from .framed import ANGULAR_VELOCITY, FramedOperation, other_frame, turned
from .parts.domain import Domain
from .parts.measures import NumberMeasure, lengths_or_one
from .rate import EulerDiagnosis, ModifiedRodriguesRate, Rate, RateProbes, Rates, velocity_errors


class _ThreeRates(VectorQuantity):
    noun = "set of rates"
    special_words = "for rates that are very large, very small or nearly unit"
    may_vanish = True


class _TangentRates(Rates):
    def __init__(self, kind: str) -> None:
        super().__init__(kind)
        x = np.array(REPRESENTATIONS[kind].samples)
        self.samples = tuple(map(tuple, _tangent(x, np.array(VECTOR.samples)).tolist()))

    def covers(self, rows: Floats) -> Bools:
        return _THREE_RATES.covers(rows)


_THREE_RATES, _tangent_rates = _ThreeRates(), cache(_TangentRates)


def _tangent(x: Floats, vectors: Floats) -> Floats:
    """Return rates that keep each quaternion of unit length, or each matrix orthogonal.

    They do so in any order and sense, so they serve every convention.
    """
    numbers, v = dd.columns(x), dd.columns(vectors)
    if len(numbers) == 4:
        return dd.rounded(quat.multiply(numbers, [dd.lift(0.0), *v])) + 0.0
    return dd.rounded([part for n in (0, 3, 6) for part in quat.cross(numbers[n : n + 3], v)]) + 0.0


class _Measure(NumberMeasure):
    unit = "of the rates' length"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return lengths_or_one(inputs[:, signature.operation.slices[1]])[:, None]


class _TangentProbes(RateProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        drawn = super().hard(sampler)
        return drawn._replace(rows=np.hstack(_with_rates(drawn.rows[:, :-3], drawn.rows[:, -3:])))

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return _with_rates(*super().around(stream, spell, hard, other))

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        x = uniform_rows(stream, operation.representation, source, count)
        return np.hstack(_with_rates(x, stream.sphere(count).T))

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        x = detection_rows(stream, operation.representation, source, count)
        return np.hstack(_with_rates(x, stream.sphere(count).T))


def _with_rates(x: Floats, vectors: Floats) -> list[Floats]:
    return [x, _tangent(x, vectors)]


class _TangentDomain(Domain):
    """Sound formulas differ in what they make of a rate that would stretch the rotation."""

    def is_posed(self, inputs: Floats) -> Bools:
        x, rates = np.hsplit(inputs, 2)
        if x.shape[1] == 4:
            stretch = np.abs((x * rates).sum(axis=1))
        else:
            product = rates.reshape(-1, 3, 3) @ x.reshape(-1, 3, 3).swapaxes(1, 2)
            stretch = np.abs(product + product.swapaxes(1, 2)).max(axis=(1, 2))
        return np.asarray(stretch <= FLOAT32.right * lengths_or_one(rates))

    def has_derivative(self, signature: BareSignature, inputs: Floats, outputs: Floats) -> Bools:
        """Mark those of a quaternion, whose one usual formula ignores a stretch as ours does."""
        return np.full(len(inputs), signature.operation.representation.has_either_sign)


class Omega(FramedOperation):
    """A subclass gives it for the canonical numbers of an active form, as one of `Rate` does."""

    verb = "omega"
    gives = ANGULAR_VELOCITY
    reads_numbers = True
    names = NamePatterns(
        r"omega|(angular|ang|body)(vel|velocity|velocities)",
        vague=r"jac(obian)?",
        has_namesakes=True,  # such as the velocity between two attitudes
        parameter=r"(?i).*(dot|rate|deriv).*|d.{1,5}",
    )
    wording = replace(
        Rate.wording,
        given="{one} and the time derivative of each of its numbers",
        result="the angular velocity",
        prefixes=("", "rate_"),
    )
    measure = _Measure()
    probes = RateProbes()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, _THREE_RATES

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        raise NotImplementedError

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        raise NotImplementedError

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        _, rates, x = arguments
        form, frame = conventions.source_form, conventions.choices["frame"]
        frame = other_frame(frame) if form.passive else frame
        values = self.exact_active(form, x, form.in_canonical_order(rates), frame, digits).values
        with working_precision(2 * bits_for(digits)) as mp:
            sign = mp.mpf(-1 if form.passive else 1)
            return Answer(tuple(export(sign * value) for value in values))

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        q, rates, x = arguments
        form, side = conventions.source_form, frame_sign(conventions.choices["frame"])
        if form.passive:
            q, rates, side = quat.conjugate(q), [-part for part in rates], -side
        return self.bulk_active(form, q, x, form.in_canonical_order(rates), side)


class _TangentOmega(Omega):
    probes = _TangentProbes()
    domain = _TangentDomain()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, _tangent_rates(self.kind)


class QuaternionOmega(_TangentOmega):
    kinds = ("quat",)

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.quat_omega(x, rates, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        half = turned(quat.conjugate(quat.normalise(q)), rates, "world" if side > 0 else "body")
        return [part.scaled(2.0) for part in half[1:]]


class MatrixOmega(_TangentOmega):
    kinds = ("matrix",)

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.matrix_omega(oracle.from_matrix(x), rates, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        entries = quat.matrix(q)
        a, b, c = (quat.cross(entries[n::3], rates[n::3]) for n in range(3))
        world = [(a[n] + b[n] + c[n]).scaled(0.5) for n in range(3)]
        return world if side > 0 else quat.rotate(quat.conjugate(q), world)


class _EulerMeasure(_Measure):
    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        return velocity_errors(signature, inputs[:, :3], rates=inputs[:, 3:], omega=outputs)


class EulerOmega(Omega):
    kinds = ("euler",)
    names = replace(Omega.names, has_namesakes=False, parameter=None)
    wording = replace(Omega.wording, given="Euler angles and the rates of a0, a1 and a2")
    measure = _EulerMeasure()
    diagnosis = EulerDiagnosis()

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.euler_omega(x, form.formula, rates, frame, digits, degrees=form.degrees)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        axes = motion.gimbal_axes(x, form.formula, side)
        return [dd.dot(parts, rates) for parts in zip(*axes, strict=True)]


class RotationVectorOmega(Omega):
    kinds = ("rotvec",)

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.rotvec_omega(x, rates, frame, digits, degrees=form.degrees)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        return motion.applied(motion.jacobian([part.scaled(side) for part in x]), rates)


class ModifiedRodriguesOmega(Omega):
    kinds = ("mrp",)

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.mrp_omega(x, rates, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        """The rates' map is a multiple of a rotation, so its inverse is one of its transpose."""
        gain = dd.lift(4.0) / (dd.dot(x, x) + 1.0)
        transposed = ModifiedRodriguesRate(self.kind).bulk_active(form, q, x, rates, -side)
        return [part * gain * gain for part in transposed]


class GibbsOmega(Omega):
    kinds = ("gibbs",)

    def exact_active(self, form: Form, x: Any, rates: Any, frame: str, digits: int) -> Answer:
        return oracle.gibbs_omega(x, rates, frame, digits)

    def bulk_active(self, form: Form, q: Columns, x: Columns, rates: Columns, side: int) -> Columns:
        gain, across = dd.lift(2.0) / (dd.dot(x, x) + 1.0), quat.cross(x, rates)
        return [(a + b.scaled(side)) * gain for a, b in zip(rates, across, strict=True)]


OMEGAS = (
    EulerOmega,
    QuaternionOmega,
    MatrixOmega,
    RotationVectorOmega,
    ModifiedRodriguesOmega,
    GibbsOmega,
)
