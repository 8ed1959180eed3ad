"""X_slerp(a, b, t): the point at t of the shorter arc from a to b."""

from collections.abc import Callable, Mapping, Sequence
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
from ...bulk import quaternions as quat
from ...bulk.double_double import dot, where
from ...bulk.quaternions import Columns
from ..limits import Limits
from ..quantities import PORTION, Quantity
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .base import Operation
from .measures import BITS, GivesRotation, exact_angle, is_half_turn
from .pairs import OnPair
from .signature import Signature

# Closer to opposite than this cosine, rounding in the ends moves the long arc tenfold or more.
_OPPOSITE = -0.995


class Slerp(OnPair, GivesRotation):
    """Between ends half a turn apart, as nearly as we hold anyone to, either arc will do."""

    verb = called = "slerp"
    vaguely_called = r"interp|interpolate|mix|lerp"
    letters = "abt"
    leeway = "either_arc"
    options: ClassVar[Mapping[str, tuple[str, ...]]] = {"arc": ("short", "long")}

    def with_options(self, words: Mapping[str, str]) -> Operation:
        is_long = words.get("arc") == "long" and self.representation.has_either_sign
        return SignedSlerp(self.kind) if is_long else self

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation, PORTION

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.several} a and b and a fraction t"
        return given, "the point at t of the shorter arc"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        a, b, (t,) = arguments
        return oracle.slerp(a, b, t)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        a, b, (t,) = arguments
        return quat.slerp(a, b, t)

    def bulk_bound(self, truth: Truth) -> Floats:
        a, b, (t,) = truth.arguments
        cosine = np.abs(dot(quat.normalise(a), quat.normalise(b)).hi)
        arc_is_known = cosine > super().bulk_bound(truth)
        ends = 1 if self.representation.is_rational else 3  # each adds its own error
        return np.where(arc_is_known, ends * ERROR_BOUND * (1 + np.abs(t.hi)), np.inf)

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        if (rows := _half_a_turn_apart(truth.arguments, limits)).any():
            a, b, (t,) = (quat.take(argument, rows) for argument in truth.arguments)
            target, other = signature.result_form, quat.slerp(a, b, t, long_way=True)
            second, _ = target.representation.errors(target, other, outputs[rows], limits)
            errors[rows] = np.minimum(errors[rows], second)
        return errors, covered

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        error = super().error(signature, row, output, limits)
        if self.has_leeway(signature, row[None], limits)[0]:
            return min(error, _long_way_error(signature, row, output, limits))
        return error

    def mistake(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        words = "it goes the long way round"
        if self.representation.has_either_sign and _cosines(row[None], self)[0] < 0:
            words += ": negate one end when their dot product is < 0, or declare the long arc"
        return words, _long_way_error(signature, row, output, limits)

    def has_leeway(self, signature: Signature, inputs: Floats, limits: Limits) -> Bools:
        ends = [q for q, _ in self.decoded(signature.source, inputs)]
        return _half_a_turn_apart(ends, limits)

    def has_rival(self, signature: Signature, row: Sequence[Any]) -> bool:
        return _is_tied(signature, row) and Fraction(row[-1]).denominator > 1

    def miss(self, signature: Signature, row: Sequence[Any], claimed: Any) -> Fraction:
        rivals = [_long_way(signature, row)] if _is_tied(signature, row) else []
        return min(exact_angle(x, claimed) for x in [signature.exact_rotation(row), *rivals])

    def probes(self, sampler: Sampler) -> Drawn:
        ends, plain = sampler.pairs()
        return ends._replace(rows=np.column_stack([ends.rows, sampler.fractions(plain)]))

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        ends = super().around(stream, spell, hard, other)
        return [*ends, stream.uniform(len(ends[0]))[:, None]]


class SignedSlerp(Slerp):
    """It never negates an end, so it takes the longer arc between ends of opposite sign.

    Nothing is asked of it from q to nearly -q, where the plane of that arc is ill-conditioned.
    """

    def describe(self) -> tuple[str, str]:
        return super().describe()[0], "the point at t of the arc between them as they are given"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        a, b, (t,) = arguments
        step = oracle.multiply(oracle.inverse(a), b)
        with working_precision(step.bits + 2 * BITS) as mp:
            work = Work(mp, step.bits + BITS)
            turn = step.quaternion(work)
            is_long = algebra.dot(turn, canonical_sign(work, turn)) < 0
        return oracle.slerp(a, b, t, long_way=is_long)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        a, b, (t,) = arguments
        arcs = zip(quat.slerp(a, b, t, long_way=True), quat.slerp(a, b, t), strict=True)
        step = quat.relative(a, b)
        is_long = dot(step, quat.canonical_sign(step)).hi < 0
        return [where(is_long, long, short) for long, short in arcs]

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        return GivesRotation.errors(self, signature, inputs, truth, outputs, limits)

    def has_leeway(self, signature: Signature, inputs: Floats, limits: Limits) -> Bools:
        return np.zeros(len(inputs), bool)

    def mistake(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        short = replace(signature, operation=Slerp(self.kind))
        words = "it takes the shorter arc, although the long one was declared"
        return words, GivesRotation.error(self, short, row, output, limits)

    def is_posed(self, inputs: Floats) -> Bools:
        return _cosines(inputs, self) > _OPPOSITE

    def probes(self, sampler: Sampler) -> Drawn:
        drawn = super().probes(sampler)
        drawn.rows[~self.is_posed(drawn.rows), self.slices[1]] *= -1
        return drawn


def _cosines(inputs: Floats, operation: Slerp) -> Floats:
    a, b = (list(inputs[:, part].T) for part in operation.slices[:2])
    with np.errstate(all="ignore"):
        return quat.plain_cosine(a, b)


def _long_way_error(
    signature: Signature, row: Floats, output: list[float], limits: Limits
) -> float:
    target = signature.result_form
    return target.representation.error(target, _long_way(signature, row.tolist()), output, limits)


def _half_a_turn_apart(arguments: Sequence[Columns], limits: Limits) -> Bools:
    return np.abs(quat.plain_cosine(*map(quat.leading, arguments[:2]))) <= limits.width.right


def _is_tied(signature: Signature, row: Sequence[Any]) -> bool:
    a, b, _ = signature.exact_arguments(row)
    return is_half_turn(oracle.multiply(oracle.inverse(a), b))


def _long_way(signature: Signature, row: Sequence[Any]) -> Rotation:
    a, b, (t,) = signature.exact_arguments(row)
    return oracle.slerp(a, b, t, long_way=True)
