"""What operations share that give a bare angle, whose unit is one of their choices."""

import math

import numpy as np

from ....oracle.precision import Context, Real, working_precision
from ...base.arrays import Bools, Floats
from ...bulk import trig
from ...bulk.double_double import DD, lift
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..formulas.arithmetic import Arithmetic, Array, Scalar
from ..limits import Limits
from ..quantities import PlainQuantity
from ..truth import Truth, evaluate
from .parts.domain import Domain
from .parts.measures import BITS, DIGITS, FloatContext, NumberMeasure

UNIT = Choice(("rad", "deg"), is_declarable=True)

_LARGEST = 1e5  # radians; in a larger output, bulk arithmetic cannot count the turns exactly
_OTHER_SPELLING = 1e-3  # radians from the exact result; no right output is between the two


class _Angle(PlainQuantity):
    name = noun = "angle"
    shapes = ((),)
    columns = ("angle",)


ANGLE_RESULT = _Angle()


def unit_words(choices: Choices) -> str:
    return "degrees" if choices["unit"] == "deg" else "radians"


def exact_per_radian(mp: Context, choices: Choices) -> Real:
    """Return the number that a function gives for one radian."""
    whole = 180 / mp.pi if choices["unit"] == "deg" else mp.one
    return whole / 2 if choices.get("angle") == "half" else whole


def from_radians(angle: DD, choices: Choices) -> DD:
    if choices["unit"] == "deg":
        angle = angle * trig.DEGREES_PER_RADIAN
    return angle.scaled(0.5) if choices.get("angle") == "half" else angle


class AngleMeasure(NumberMeasure):
    """The error is in radians of the whole angle."""

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        per_radian = 180 / math.pi if signature.choices["unit"] == "deg" else 1.0
        if signature.choices.get("angle") == "half":
            per_radian /= 2
        return np.full((len(inputs), 1), per_radian)


class WrappedAngleMeasure(AngleMeasure):
    """Whole turns are no error; nor is the sign, if both `signs` are given."""

    def __init__(self, signs: tuple[int, ...] = (1,)) -> None:
        self._signs = signs

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        scale, got = self.scale(signature, inputs)[:, 0], outputs[:, 0]
        turn = from_radians(trig.RADIANS_PER_DEGREE * lift(360.0), signature.choices)
        gaps = (DD(sign * got) - truth.result[0] for sign in self._signs)
        wrapped = [np.abs((gap - turn * np.rint(gap.hi / turn.hi)).hi) for gap in gaps]
        return np.minimum.reduce(wrapped) / scale, np.abs(got) < _LARGEST * scale

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        (right,) = signature.exact_answer(row.tolist(), DIGITS).values
        with working_precision(BITS + max(math.frexp(output[0])[1], 0)) as mp:
            per_radian, turn = exact_per_radian(mp, signature.choices), 2 * mp.pi
            gaps = ((sign * mp.mpf(output[0]) - right) / per_radian for sign in self._signs)
            return float(min(abs(gap - turn * mp.nint(gap / turn)) for gap in gaps))

    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        spellings = (sign * outputs for sign in self._signs)
        gaps = [AngleMeasure.errors_by_formula(self, signature, inputs, x) for x in spellings]
        return np.asarray(np.abs((np.array(gaps) + math.pi) % math.tau - math.pi).min(axis=0))

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        ops.comment("Whole turns are no error" + (", nor is the sign." if self._signs[1:] else "."))
        sizes = []
        for sign in self._signs:
            gap = got[0] - expected[0] if sign > 0 else got[0] + expected[0]
            gap = ops.let("gap" if sign > 0 else "other_gap", gap / (context.scale or [1])[0])
            sizes.append(abs(ops.atan2(ops.sin(gap), ops.cos(gap))))
        return ops.min(*sizes) if sizes[1:] else sizes[0]


class WrappedAngleDomain(Domain):
    def has_derivative(self, signature: BareSignature, inputs: Floats, outputs: Floats) -> Bools:
        """Leave out an angle in another range, which may run backwards, or have a jump here."""
        gaps = outputs[:, 0] - evaluate(signature, inputs).result[0].hi
        scale = AngleMeasure().scale(signature, inputs)[:, 0]
        return np.asarray(np.abs(gaps) < _OTHER_SPELLING * scale)
