"""X_slerp(a, b, t): the point at t of the shorter arc from a to b."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Rotation, algebra
from ....oracle.outputs import canonical_sign
from ....oracle.precision import Work, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import FRACTION, Quantity
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .base import Operation
from .pairs import PairLandmarks, PairProbes
from .parts.ambiguity import Ambiguity, is_half_turn
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.measures import (
    BITS,
    Measure,
    RotationMeasure,
    exact_angle,
    exact_rotation_error,
    rotation_errors,
)
from .parts.wording import OperationWording

# Closer to opposite than this cosine, rounding in the ends moves the long arc tenfold or more.
_OPPOSITE = -0.995


class _Ambiguity(Ambiguity):
    """The rule that between ends half a turn apart, within the lower line, either arc will do."""

    comparison = "either_arc"

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        ends = [q for q, _ in signature.operation.decode_arguments(signature.source, inputs)]
        return _are_half_a_turn_apart(ends, limits)

    def is_tied(self, signature: BareSignature, row: Sequence[Any]) -> bool:
        return _arcs_are_equal(signature, row) and Fraction(row[-1]).denominator > 1

    def angle_to_nearest(
        self, signature: BareSignature, row: Sequence[Any], claimed: Rotation
    ) -> Fraction:
        angle = super().angle_to_nearest(signature, row, claimed)
        if _arcs_are_equal(signature, row):
            return min(angle, exact_angle(_on_arc(signature, row, long_way=True), claimed))
        return angle


_AMBIGUITY = _Ambiguity()


class _Measure(RotationMeasure):
    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        rows = _are_half_a_turn_apart(truth.arguments, limits)
        if rows.any():
            a, b, (t,) = (quat.take(argument, rows) for argument in truth.arguments)
            long_way = quat.slerp(a, b, t, long_way=True)
            other, _ = rotation_errors(signature.result_form, long_way, outputs[rows], limits)
            errors[rows] = np.minimum(errors[rows], other)
        return errors, covered

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        error = super().exact_error(signature, row, output, limits)
        if _AMBIGUITY.is_ambiguous(signature, row[None], limits)[0]:
            return min(error, _error_on_arc(signature, row, output, limits, long_way=True))
        return error


class _Probes(PairProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        ends, plain = sampler.pairs()
        return ends._replace(rows=np.column_stack([ends.rows, sampler.fractions(plain)]))

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        ends = super().around(stream, spell, hard, other)
        return [*ends, stream.uniform(len(ends[0]))[:, None]]


class _Diagnosis(Diagnosis):
    def trivial_inputs(self, operation: Mathematics, inputs: Floats) -> Floats:
        """Ask for the ends."""
        return np.column_stack([inputs[:, :-1], np.arange(len(inputs)) % 2])

    def known_mistake(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        words = "it goes the long way round"
        if signature.operation.representation.has_either_sign and _end_cosines(row[None])[0] < 0:
            words += ": negate one end when their dot product is < 0, or declare the long arc"
        return words, _error_on_arc(signature, row, output, limits, long_way=True)


class Slerp(Operation):
    verb = "slerp"
    names = NamePatterns(r"slerp", vague=r"interp|interpolate|mix|lerp")
    wording = OperationWording(
        given="{several} a and b and a fraction t",
        result="the point at t of the shorter arc",
        prefixes=("a", "b", "t"),
    )
    measure: ClassVar[Measure] = _Measure()
    probes = _Probes()
    landmarks = PairLandmarks()
    ambiguity: ClassVar[Ambiguity] = _AMBIGUITY
    diagnosis: ClassVar[Diagnosis] = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation, FRACTION

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        a, b, (t,) = arguments
        return oracle.slerp(a, b, t)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        a, b, (t,) = arguments
        return quat.slerp(a, b, t)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        a, b, (t,) = arguments
        cosine = np.abs(dd.dot(quat.normalise(a), quat.normalise(b)).hi)
        arc_is_known = cosine > super().bulk_bound(arguments, result)
        terms = 1 if self.representation.codec.is_rational else 3  # each end adds its own error
        return np.where(arc_is_known, terms * ERROR_BOUND * (1 + np.abs(t.hi)), np.inf)

    @property
    def declarable_choices(self) -> Mapping[str, Choice]:
        """The arc, which is never detected: unless it is declared, the long one is an error."""
        return {"arc": Choice(("short", "long"), is_declarable=True)}

    def with_declared(self, words: Choices) -> Operation:
        if words.get("arc") == "long" and self.representation.has_either_sign:
            return SignedSlerp(self.kind)
        return self


class _SignedDomain(Domain):
    def is_posed(self, inputs: Floats) -> Bools:
        """Leave out arcs from q to nearly -q, whose plane is ill-conditioned."""
        return _end_cosines(inputs) > _OPPOSITE


class _SignedProbes(_Probes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        drawn = super().hard(sampler)
        second_end = slice(sampler.form.size, -1)
        drawn.rows[~_SignedDomain().is_posed(drawn.rows), second_end] *= -1
        return drawn


class _SignedDiagnosis(Diagnosis):
    def known_mistake(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        words = "it takes the shorter arc, although the long one was declared"
        return words, _error_on_arc(signature, row, output, limits, long_way=False)


class SignedSlerp(Slerp):
    """A slerp that never negates an end, and so takes the longer arc between opposite signs."""

    wording = replace(
        Slerp.wording, result="the point at t of the arc between them as they are given"
    )
    measure = RotationMeasure()
    probes = _SignedProbes()
    domain = _SignedDomain()
    ambiguity = Ambiguity()
    diagnosis = _SignedDiagnosis()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        a, b, (t,) = arguments
        step = oracle.multiply(oracle.inverse(a), b)
        with working_precision(step.bits + 2 * BITS) as mp:
            work = Work(mp, step.bits + BITS)
            turn = step.quaternion(work)
            is_long = algebra.dot(turn, canonical_sign(work, turn)) < 0
        return oracle.slerp(a, b, t, long_way=is_long)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        a, b, (t,) = arguments
        arcs = zip(quat.slerp(a, b, t, long_way=True), quat.slerp(a, b, t), strict=True)
        step = quat.relative(a, b)
        is_long = dd.dot(step, quat.canonical_sign(step)).hi < 0
        return [dd.where(is_long, long, short) for long, short in arcs]


def _end_cosines(inputs: Floats) -> Floats:
    """Return the cosine between the numbers of the two ends, as they are given."""
    a, b = np.split(inputs[:, :-1], 2, axis=1)
    with np.errstate(all="ignore"):
        return quat.plain_cosine(list(a.T), list(b.T))


def _are_half_a_turn_apart(arguments: Sequence[Columns], limits: Limits) -> Bools:
    return np.abs(quat.plain_cosine(*map(quat.leading, arguments[:2]))) <= limits.width.right


def _arcs_are_equal(signature: BareSignature, row: Sequence[Any]) -> bool:
    """Say whether the ends are exactly half a turn apart."""
    a, b, _ = signature.exact_arguments(row)
    return is_half_turn(oracle.multiply(oracle.inverse(a), b))


def _on_arc(signature: BareSignature, row: Sequence[Any], *, long_way: bool) -> Rotation:
    a, b, (t,) = signature.exact_arguments(row)
    return oracle.slerp(a, b, t, long_way=long_way)


def _error_on_arc(
    signature: BareSignature, row: Floats, output: list[float], limits: Limits, *, long_way: bool
) -> float:
    point = _on_arc(signature, row.tolist(), long_way=long_way)
    return exact_rotation_error(signature.result_form, point, output, limits)
