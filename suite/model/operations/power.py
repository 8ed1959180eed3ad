"""X_power(x, t): the turn about the same axis by t times the angle; for a pose, the same screw."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Pose, Rotation
from ...base.arrays import Floats
from ...bulk import ERROR_BOUND, poses
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..forms import Form
from ..mathematics import Mathematics
from ..name_patterns import NamePatterns
from ..quantities import Quantity, ScalarArgument
from ..representations import KINDS, REPRESENTATIONS
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.stream import Stream
from .arcs import (
    OPPOSITE,
    OPPOSITE_POSES,
    ArcAmbiguity,
    ArcMeasure,
    ArcOperation,
    ClearOfWholeTurn,
    PoseArcMeasure,
)
from .parts.diagnosis import Diagnosis
from .parts.measures import Measure
from .parts.probes import OperationProbes
from .parts.wording import OperationWording
from .rigid import POSE_KINDS

_ARC = {"arc": Choice(("short", "long"), is_declarable=True)}
_ROUND_EXPONENTS = np.array([0.0, 1, -1, 2, -2, 3, 0.5, -0.5])
_LARGEST_EXPONENT = 3
_SCREW_GAIN = 32  # of the error of the bulk sines, through a logarithm and an exponential


class _Exponent(ScalarArgument):
    noun = "exponent"
    special_words = "for t at or near a whole number"

    def uniform(self, stream: Stream, count: int) -> Floats:
        return stream.uniform(count, -_LARGEST_EXPONENT, _LARGEST_EXPONENT)[:, None]

    def for_detection(self, stream: Stream, count: int) -> Floats:
        """Draw no whole number, at which the two arcs agree."""
        return super().for_detection(stream, count) + stream.integers(count, -1, 1)[:, None]

    def special_gaps(self, rows: Floats) -> Floats:
        return np.asarray(np.abs(rows - np.rint(rows))[:, 0])

    def tangents(self, rows: Floats) -> Floats:
        return super().tangents(rows % 1)


_EXPONENT = _Exponent()


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw no angle beyond a half turn, which may as well be multiplied as it stands."""
        stream, count, noisy = sampler.stream, sampler.count, sampler.noisy()
        q, regions = sampler.quaternions()
        anywhere, round_ = (
            _EXPONENT.uniform(stream, count)[:, 0],
            stream.choice(count, _ROUND_EXPONENTS),
        )
        fractions = sampler.fractions(np.zeros(count, bool))
        exponents = np.choose(stream.integers(count, 0, 3), [anywhere, anywhere, round_, fractions])
        rows = np.column_stack([sampler.spell_with_any_sign(q, noisy), exponents])
        return ProbeRows(rows, regions, noisy)

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return [spell(hard), _EXPONENT.uniform(stream, len(hard[0].hi))]

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw either sign, to tell the arcs apart."""
        assert source
        rows, signs = super().for_detection(stream, operation, source, count), stream.signs(count)
        if source.representation.has_either_sign:
            rows[:, :-1] *= signs[:, None]
        return rows


class _Diagnosis(Diagnosis):
    def trivial_inputs(self, operation: Mathematics, inputs: Floats) -> Floats:
        """Ask for the first power."""
        return np.column_stack([inputs[:, :-1], np.ones(len(inputs))])


def _summary(signature: BareSignature) -> str:
    if signature.choices["arc"] == "long":
        return "the long way round where w is negative"
    return "the shorter way round, for q as for -q"


class Power(ArcOperation):
    verb = "power"
    kinds = tuple(kind for kind, each in REPRESENTATIONS.items() if not each.has_either_sign)
    names = NamePatterns(
        r"pow(er)?",
        vague=r"interp1",
        has_namesakes=True,  # such as a power of each number, or only whole ones
        parameter=r"(?i)t|n|p|pow(er)?|exp(onent)?",
    )
    wording = OperationWording(
        given="{one} and an exponent t", result="t times its turn", prefixes=("", "t")
    )
    measure: ClassVar[Measure] = ArcMeasure()
    probes = _Probes()
    domain = ClearOfWholeTurn(OPPOSITE)
    ambiguity = ArcAmbiguity()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, _EXPONENT

    def exact_step(self, arguments: Sequence[Any]) -> Rotation:
        rotation: Rotation = arguments[0]
        return rotation

    def bulk_step(self, arguments: Sequence[Columns]) -> Columns:
        return arguments[0][:4]

    def exact_on_arc(self, arguments: Sequence[Any], choices: Choices, *, long_way: bool) -> Any:
        return oracle.power(arguments[0], *arguments[1], long_way=long_way)

    def bulk_on_arc(
        self, arguments: Sequence[Columns], choices: Choices, *, long_way: bool
    ) -> Columns:
        return quat.power(arguments[0], arguments[1][0], long_way=long_way)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        arc_is_known = np.abs(self.step_cosines(arguments)) > ERROR_BOUND
        return np.where(arc_is_known, 2 * ERROR_BOUND * (1 + np.abs(arguments[1][0].hi)), np.inf)


class SignedPower(Power):
    """As algebra has it, the power of a quaternion with a negative w goes the long way round."""

    kinds = tuple(kind for kind, each in REPRESENTATIONS.items() if each.has_either_sign)
    choices: ClassVar[Mapping[str, Choice]] = _ARC
    wording = replace(Power.wording, summary=_summary)


class PosePower(Power):
    kinds = tuple(kind for kind in POSE_KINDS if not KINDS[kind].has_either_sign)
    wording = replace(Power.wording, result="t times its screw motion")
    measure = PoseArcMeasure()
    domain = ClearOfWholeTurn(OPPOSITE_POSES)

    def exact_step(self, arguments: Sequence[Any]) -> Rotation:
        return oracle.pose_rotation(arguments[0])

    def exact_on_arc(self, arguments: Sequence[Any], choices: Choices, *, long_way: bool) -> Pose:
        return oracle.pose_power(arguments[0], *arguments[1], long_way=long_way)

    def bulk_on_arc(
        self, arguments: Sequence[Columns], choices: Choices, *, long_way: bool
    ) -> Columns:
        return poses.power(arguments[0], arguments[1][0], long_way=long_way)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        return _SCREW_GAIN * super().bulk_bound(arguments, result)


class SignedPosePower(PosePower):
    kinds = tuple(kind for kind in POSE_KINDS if KINDS[kind].has_either_sign)
    choices: ClassVar[Mapping[str, Choice]] = _ARC
    wording = replace(PosePower.wording, summary=_summary)


POWERS = (SignedPower, Power, PosePower, SignedPosePower)
