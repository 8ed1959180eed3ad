"""What operations share that go part of the way along a turn, which has two ways round."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ....oracle import Rotation, algebra
from ....oracle.outputs import canonical_sign
from ....oracle.precision import Work, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choices
from ..limits import Limits
from ..mathematics import Conventions
from ..truth import Truth, evaluate
from .base import Operation
from .parts.ambiguity import Ambiguity, is_half_turn
from .parts.domain import Domain
from .parts.measures import BITS, Measure, RotationMeasure, exact_angle
from .rigid import PoseMeasure

# Closer to a whole turn than this w, rounding moves the long arc tenfold or more. A pose's
# translation moves by the square of that, so it is held further off.
OPPOSITE, OPPOSITE_POSES = -0.995, -0.9


@dataclass(frozen=True)
class ArcOperation(Operation):
    """Its last argument is the fraction of the turn. A subclass fills in the first four methods."""

    forced_arc: str | None = field(default=None, kw_only=True)  # "short" or "long"

    def exact_step(self, arguments: Sequence[Any]) -> Rotation:
        """Return the whole turn, with the sign that its quaternion is given."""
        raise NotImplementedError

    def bulk_step(self, arguments: Sequence[Columns]) -> Columns:
        raise NotImplementedError

    def exact_on_arc(self, arguments: Sequence[Any], choices: Choices, *, long_way: bool) -> Any:
        raise NotImplementedError

    def bulk_on_arc(
        self, arguments: Sequence[Columns], choices: Choices, *, long_way: bool
    ) -> Columns:
        raise NotImplementedError

    def keeps_sign(self, choices: Choices) -> bool:
        """Say whether it goes the long way round where the turn's w is negative."""
        return choices.get("arc") == "long"

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        choices, long_way = conventions.choices, self.forced_arc == "long"
        if not self.forced_arc and self.keeps_sign(choices):
            long_way = _is_negative(self.exact_step(arguments))
        return self.exact_on_arc(arguments, choices, long_way=long_way)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        choices = conventions.choices
        if self.forced_arc or not self.keeps_sign(choices):
            return self.bulk_on_arc(arguments, choices, long_way=self.forced_arc == "long")
        step = self.bulk_step(arguments)
        long, short = (self.bulk_on_arc(arguments, choices, long_way=x) for x in (True, False))
        return quat.either(dd.dot(step, quat.canonical_sign(step)).hi < 0, long, short)

    def step_cosines(self, arguments: Sequence[Columns]) -> Floats:
        """Return the w of the whole turn."""
        step = quat.leading(self.bulk_step(arguments))
        return np.asarray(step[0] / quat.plain_length(step))


def _is_negative(step: Rotation) -> bool:
    with working_precision(step.bits + 2 * BITS) as mp:
        work = Work(mp, step.bits + BITS)
        turn = step.quaternion(work)
        return bool(algebra.dot(turn, canonical_sign(work, turn)) < 0)


def _operation(signature: BareSignature) -> ArcOperation:
    assert isinstance(signature.operation, ArcOperation)
    return signature.operation


def on_arc(signature: BareSignature, arc: str) -> BareSignature:
    """Return the signature of a function that always takes this arc."""
    return replace(signature, operation=replace(_operation(signature), forced_arc=arc))


def _are_half_turns(
    signature: BareSignature, arguments: Sequence[Columns], limits: Limits
) -> Bools:
    return np.asarray(np.abs(_operation(signature).step_cosines(arguments)) <= limits.width.right)


class ArcAmbiguity(Ambiguity):
    """The rule that for half a turn, within the lower line, either arc will do."""

    comparison = "either_arc"

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        decoded = signature.operation.decode_arguments(signature.source, inputs)
        return _are_half_turns(signature, [values for values, _ in decoded], limits)

    def is_tied(self, signature: BareSignature, row: Sequence[Any]) -> bool:
        return _arcs_are_equal(signature, row) and Fraction(row[-1]).denominator > 1

    def angle_to_nearest(
        self, signature: BareSignature, row: Sequence[Any], claimed: Rotation
    ) -> Fraction:
        angle = super().angle_to_nearest(signature, row, claimed)
        if _arcs_are_equal(signature, row):
            return min(angle, exact_angle(on_arc(signature, "long").exact_rotation(row), claimed))
        return angle


def _arcs_are_equal(signature: BareSignature, row: Sequence[Any]) -> bool:
    return is_half_turn(_operation(signature).exact_step(signature.exact_arguments(row)))


class _EitherArc(Measure):
    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        rows = _are_half_turns(signature, truth.arguments, limits)
        for other in self._other_arcs(signature) if rows.any() else ():
            given, got = inputs[rows], outputs[rows]
            there, _ = super().errors(other, given, evaluate(other, given), got, limits)
            errors[rows] = np.minimum(errors[rows], there)
        return errors, covered

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        error = super().exact_error(signature, row, output, limits)
        is_ambiguous = ArcAmbiguity().is_ambiguous(signature, row[None], limits)[0]
        for other in self._other_arcs(signature) if is_ambiguous else ():
            error = min(error, super().exact_error(other, row, output, limits))
        return error

    def _other_arcs(self, signature: BareSignature) -> list[BareSignature]:
        keeps_sign = _operation(signature).keeps_sign(signature.choices)
        return [on_arc(signature, arc) for arc in (("long", "short") if keeps_sign else ("long",))]


class ArcMeasure(_EitherArc, RotationMeasure):
    pass


class PoseArcMeasure(_EitherArc, PoseMeasure):
    pass


class ClearOfWholeTurn(Domain):
    """Leaves out a long arc from q to nearly -q, whose plane is ill-conditioned."""

    def __init__(self, opposite: float) -> None:
        self._opposite = opposite

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        operation, asked = _operation(signature), super().is_asked(signature, truth, limits)
        if not operation.keeps_sign(signature.choices):
            return asked
        return asked & (operation.step_cosines(truth.arguments) > self._opposite)
