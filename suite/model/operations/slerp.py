"""X_slerp(a, b, t): the point at t of the shorter arc from a to b."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.double_double import dot
from ...bulk.quaternions import Columns
from ..limits import Limits
from ..quantities import PORTION, Quantity
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .measures import GivesRotation, exact_angle, is_half_turn
from .pairs import OnPair
from .signature import Signature

_ROUND_FRACTIONS = np.array([0.0, 1.0, 0.5, 0.5, 0.25, 0.1, 0.9, 1e-9])
_ROUND_SHARE = 0.2


class Slerp(OnPair, GivesRotation):
    """Between ends half a turn apart, as nearly as we hold anyone to, either arc will do."""

    verb = called = "slerp"
    vaguely_called = r"interp|interpolate|mix|lerp"
    letters = "abt"
    leeway = "either_arc"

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
            return min(error, self.long_way_error(signature, row.tolist(), output, limits))
        return error

    def long_way_error(
        self, signature: Signature, row: Sequence[float], output: list[float], limits: Limits
    ) -> float:
        """How far an output is from the point on the longer arc."""
        target = signature.result_form
        return target.representation.error(target, _long_way(signature, row), output, limits)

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
        stream, count = sampler.stream, sampler.count
        is_round = plain | sampler.chance(_ROUND_SHARE)
        t = np.where(is_round, stream.choice(count, _ROUND_FRACTIONS), stream.uniform(count))
        return ends._replace(rows=np.column_stack([ends.rows, t]))

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        ends = super().around(stream, spell, hard, other)
        return [*ends, stream.uniform(len(ends[0]))[:, None]]


def _half_a_turn_apart(arguments: Sequence[Columns], limits: Limits) -> Bools:
    return np.abs(quat.plain_cosine(*map(quat.leading, arguments[:2]))) <= limits.width.right


def _is_tied(signature: Signature, row: Sequence[Any]) -> bool:
    a, b, _ = signature.exact_arguments(row)
    return is_half_turn(oracle.multiply(oracle.inverse(a), b))


def _long_way(signature: Signature, row: Sequence[Any]) -> Rotation:
    a, b, (t,) = signature.exact_arguments(row)
    return oracle.slerp(a, b, t, long_way=True)
