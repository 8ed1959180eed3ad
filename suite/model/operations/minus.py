"""X_minus(a, b): the rotation vector, in radians, that takes b to a."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Answer, algebra
from ....oracle.precision import working_precision
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..formulas.arithmetic import Arithmetic, Array, Scalar
from ..limits import Limits
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import Quantity, VectorQuantity
from ..truth import Truth, evaluate
from .framed import FramedOperation, frame_summary, other_frame, turned
from .pairs import PairLandmarks, PairProbes
from .parts.ambiguity import Ambiguity, is_half_turn
from .parts.diagnosis import Diagnosis
from .parts.measures import BITS, DIGITS, FloatContext, NumberMeasure
from .parts.wording import OperationWording


class _Difference(VectorQuantity):
    noun = "rotation vector"


class _Measure(NumberMeasure):
    """The long way round is wrong by as much as it is longer, which at a half turn is nothing."""

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        opposite, _ = super().errors(signature, inputs, truth, -outputs, limits)
        return np.minimum(errors, np.maximum(opposite, _detours(truth.result))), covered

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        error = super().exact_error(signature, row, output, limits)
        right = signature.exact_answer(row.tolist(), DIGITS).values
        with working_precision(BITS) as mp:
            detour = float(2 * (mp.pi - algebra.norm(mp, tuple(map(mp.mpf, right)))))
        if detour >= error:
            return error
        opposite = super().exact_error(signature, row, [-x for x in output], limits)
        return min(error, max(opposite, detour))

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        gap = ops.let("gap", super().float_error(ops, got, expected, context))
        ops.comment("At a half turn -expected is as right, and near one it is off by the detour.")
        opposite_gap = ops.let(
            "opposite_gap", ops.norm([a + b for a, b in zip(got, expected, strict=True)])
        )
        detour = ops.let("detour", 2 * (ops.pi - ops.norm(expected)))
        return ops.min(gap, ops.max(opposite_gap, detour))


def _detours(vectors: Columns) -> Floats:
    """Measure by how much the other way round is longer than each rotation vector."""
    return np.abs((trig.RADIANS_PER_DEGREE * 180.0 - quat.length(vectors)).hi) * 2


class _Ambiguity(Ambiguity):
    comparison = "up_to_sign"

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        return _detours(evaluate(signature, inputs).result) <= limits.width.right

    def is_tied(self, signature: BareSignature, row: Sequence[Any]) -> bool:
        a, b = signature.exact_arguments(row)
        return is_half_turn(oracle.minus(a, b, signature.choices["frame"]))


class _Diagnosis(Diagnosis):
    def known_mistake(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        right = np.array(list(map(float, signature.exact_answer(row.tolist()).values)))
        angle = math.hypot(*right)
        if not angle:
            return None
        words = "it goes the long way round"
        if signature.operation.representation.has_either_sign:
            words += ": q and -q are one rotation, so negate the product where its w is negative"
        return words, math.dist(output, right * (1 - math.tau / angle))


def _summary(signature: BareSignature) -> str:
    words = frame_summary(signature)
    if signature.source and signature.source.passive:
        other = other_frame(signature.choices["frame"])
        return f"from a to b in the {other} frame; or else from b to a {words}"
    return words


class Minus(FramedOperation):
    verb = "minus"
    gives = _Difference()
    names = NamePatterns(
        r"(box|o|l|r)?minus|localcoordinates",
        vague=r"diff|difference|sub",
        has_namesakes=True,  # such as the relative rotation, which may go the long way round
    )
    wording = OperationWording(
        given="{several} a and b",
        result="the shortest rotation vector, in radians, that takes b to a",
        prefixes=("a", "b"),
        inverted_word="reversed",
        inverted_summary="takes a to b, not b to a",
        summary=_summary,
    )
    measure = _Measure()
    probes = PairProbes()
    landmarks = PairLandmarks()
    ambiguity = _Ambiguity()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        step = oracle.minus(arguments[0], arguments[1], conventions.choices["frame"])
        return oracle.to_rotvec(step, digits=digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        a, b = arguments
        step = turned(quat.conjugate(b), a, conventions.choices["frame"])
        return motion.logarithm(quat.canonical_sign(step))

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        # The vector moves faster than the rotation, and jumps at a half turn.
        bound = 2 * super().bulk_bound(arguments, result)
        return np.where(_detours(result) > 4 * bound, bound, np.inf)
