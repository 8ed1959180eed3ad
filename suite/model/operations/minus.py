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
from ..limits import Limits
from ..quantities import Quantity, Vector
from ..sampling.sampler import Drawn, Sampler
from ..snippets import Check, Code
from ..truth import Truth, evaluate
from .framed import FRAMES, InFrame, frame_of, turned
from .measures import BITS, DIGITS, GivesNumbers, is_half_turn
from .pairs import OnPair
from .signature import Signature

_ERROR = Code(
    """
short = 2 * (math.pi - math.hypot(*expected))  # at a half turn, -expected is as right
error = min(math.dist(got, expected), max(math.dist(got, [-x for x in expected]), short))
""",
    """
const gap = (sign) => Math.hypot(...got.map((x, n) => x - sign * expected[n]));
const short = 2 * (Math.PI - Math.hypot(...expected)); // at a half turn, -expected is as right
const error = Math.min(gap(1), Math.max(gap(-1), short));
""",
)


class _Difference(Vector):
    noun = "rotation vector"


_DIFFERENCE = _Difference()


class Minus(OnPair, InFrame, GivesNumbers):
    """The long way round is wrong by as much as it is longer, which at a half turn is nothing."""

    verb = "minus"
    called = r"(box|o|l|r)?minus|localcoordinates"
    vaguely_called = r"diff|difference"
    letters = "ab"
    inverted_word, inverted_summary = "reversed", "takes a to b, not b to a"
    leeway = "up_to_sign"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * 2

    @property
    def gives(self) -> Quantity:
        return _DIFFERENCE

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.several} a and b"
        return given, "the shortest rotation vector, in radians, that takes b to a"

    def summary(self, signature: Signature) -> str:
        words = super().summary(signature)
        if signature.source and signature.source.passive:
            other = FRAMES[frame_of(signature) == FRAMES[0]]
            return f"from a to b in the {other} frame; or else from b to a {words}"
        return words

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        step = oracle.minus(arguments[0], arguments[1], frame_of(signature))
        return oracle.to_rotvec(step, digits=digits)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        a, b = arguments
        return motion.logarithm(quat.canonical_sign(turned(signature, quat.conjugate(b), a)))

    def bulk_bound(self, truth: Truth) -> Floats:
        bound = 2 * super().bulk_bound(truth)  # the vector moves faster than the rotation
        return np.where(_detours(truth) > 4 * bound, bound, np.inf)

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        opposite, _ = super().errors(signature, inputs, truth, -outputs, limits)
        return np.minimum(errors, np.maximum(opposite, _detours(truth))), covered

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        error = super().error(signature, row, output, limits)
        right = signature.exact_answer(row.tolist(), DIGITS).values
        with working_precision(BITS) as mp:
            detour = float(2 * (mp.pi - algebra.norm(mp, tuple(map(mp.mpf, right)))))
        if detour >= error:
            return error
        opposite = super().error(signature, row, [-x for x in output], limits)
        return min(error, max(opposite, detour))

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        return Check((_ERROR,))

    def has_leeway(self, signature: Signature, inputs: Floats, limits: Limits) -> Bools:
        return _detours(evaluate(signature, inputs)) <= limits.width.right

    def has_rival(self, signature: Signature, row: Sequence[Any]) -> bool:
        a, b = signature.exact_arguments(row)
        return is_half_turn(oracle.minus(a, b, frame_of(signature)))

    def mistake(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        right = np.array(list(map(float, signature.exact_answer(row.tolist()).values)))
        if not (angle := math.hypot(*right)):
            return None
        words = "it goes the long way round"
        if self.representation.has_either_sign:
            words += ": q and -q are one rotation, so negate the product where its w is negative"
        return words, math.dist(output, right * (1 - math.tau / angle))

    def probes(self, sampler: Sampler) -> Drawn:
        return sampler.pairs()[0]


def _detours(truth: Truth) -> Floats:
    """By how much the other way round is longer."""
    return np.abs((trig.RADIANS_PER_DEGREE * 180.0 - quat.length(truth.result)).hi) * 2
