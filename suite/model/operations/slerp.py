"""X_slerp(a, b, t): the point at t of the shorter arc from a to b, for rotations or poses."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Pose, Rotation
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND, poses
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..limits import Limits
from ..mathematics import Mathematics
from ..name_patterns import NamePatterns
from ..quantities import FRACTION, Quantity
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
    on_arc,
)
from .base import Operation
from .pairs import PairLandmarks, PairProbes
from .parts.ambiguity import Ambiguity
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.measures import Measure, RotationMeasure
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PoseMeasure

_PATHS = {"screw": "one screw motion", "split": "a slerp, and a straight line for the position"}
_SCREW_GAIN = 8  # of the error of the bulk sines, through a logarithm and an exponential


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
        operation, words = signature.operation, "it goes the long way round"
        ends = [q[:4] for q, _ in operation.decode_arguments(signature.source, row[None])[:2]]
        cosine = quat.plain_cosine(*map(quat.leading, ends))[0]
        if operation.representation.has_either_sign and cosine < 0:
            words += ": negate one end when their dot product is < 0, or declare the long arc"
        if abs(cosine) >= 1:  # equal ends have no axis to go round
            return None
        return words, _error_on_arc(signature, "long", row, output, limits)


class Slerp(ArcOperation):
    verb = "slerp"
    names = NamePatterns(r"slerp|sclerp", vague=r"interp|interpolate|mix|lerp")
    wording = OperationWording(
        given="{several} a and b and a fraction t",
        result="the point at t of the shorter arc",
        prefixes=("a", "b", "t"),
    )
    measure: ClassVar[Measure] = ArcMeasure()
    probes = _Probes()
    landmarks = PairLandmarks()
    ambiguity: ClassVar[Ambiguity] = ArcAmbiguity()
    diagnosis: ClassVar[Diagnosis] = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation, FRACTION

    def exact_step(self, arguments: Sequence[Any]) -> Rotation:
        return oracle.minus(arguments[1], arguments[0], "body")

    def bulk_step(self, arguments: Sequence[Columns]) -> Columns:
        return quat.relative(arguments[0][:4], arguments[1][:4])

    def exact_on_arc(self, arguments: Sequence[Any], choices: Choices, *, long_way: bool) -> Any:
        a, b, (t,) = arguments
        return oracle.slerp(a, b, t, long_way=long_way)

    def bulk_on_arc(
        self, arguments: Sequence[Columns], choices: Choices, *, long_way: bool
    ) -> Columns:
        a, b, (t,) = arguments
        return quat.slerp(a, b, t, long_way=long_way)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        (t,) = arguments[-1]
        arc_is_known = np.abs(self.step_cosines(arguments)) > super().bulk_bound(arguments, result)
        terms = 1 if self.representation.codec.is_rational else 3  # each end adds its own error
        return np.where(arc_is_known, terms * ERROR_BOUND * (1 + np.abs(t.hi)), np.inf)

    @property
    def declarable_choices(self) -> Mapping[str, Choice]:
        """The arc too, which is never detected: unless it is declared, the long one is an error."""
        return {**self.choices, "arc": Choice(("short", "long"), is_declarable=True)}

    def with_declared(self, words: Choices) -> Operation:
        if words.get("arc") == "long" and self.representation.has_either_sign:
            signed = SignedPoseSlerp if self.kind in POSE_KINDS else SignedSlerp
            return Operation.with_declared(signed(self.kind), words)
        return super().with_declared(words)


class PoseSlerp(Slerp):
    kinds = POSE_KINDS
    choices: ClassVar[Mapping[str, Choice]] = {"path": Choice(tuple(_PATHS), is_declarable=True)}
    wording = replace(
        Slerp.wording,
        result="the pose at t of the way that turns less",
        summary=lambda signature: _PATHS[signature.choices["path"]],
    )
    measure: ClassVar[Measure] = PoseArcMeasure()

    def exact_step(self, arguments: Sequence[Any]) -> Rotation:
        return super().exact_step([pose.rotation for pose in arguments[:2]])

    def exact_on_arc(self, arguments: Sequence[Any], choices: Choices, *, long_way: bool) -> Pose:
        a, b, (t,) = arguments
        return oracle.pose_slerp(a, b, t, choices["path"], long_way=long_way)

    def bulk_on_arc(
        self, arguments: Sequence[Columns], choices: Choices, *, long_way: bool
    ) -> Columns:
        a, b, (t,) = arguments
        if choices["path"] == "screw":
            step = poses.multiply(poses.inverse(a), b)
            return poses.multiply(a, poses.power(step, t, long_way=long_way))
        line = [start + (end - start) * t for start, end in zip(a[4:], b[4:], strict=True)]
        return quat.slerp(a[:4], b[:4], t, long_way=long_way) + line

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        return _SCREW_GAIN * super().bulk_bound(arguments, result)


class _SignedDomain(Domain):
    def is_posed(self, inputs: Floats) -> Bools:
        """Leave out arcs from q to nearly -q, whose plane is ill-conditioned."""
        a, b = np.split(inputs[:, :-1], 2, axis=1)
        with np.errstate(all="ignore"):
            return quat.plain_cosine(list(a.T), list(b.T)) > OPPOSITE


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
        return words, _error_on_arc(signature, "short", row, output, limits)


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

    def keeps_sign(self, choices: Choices) -> bool:
        return True


class SignedPoseSlerp(PoseSlerp):
    wording = replace(PoseSlerp.wording, result=SignedSlerp.wording.result)
    domain = ClearOfWholeTurn(OPPOSITE_POSES)
    diagnosis = _SignedDiagnosis()

    def keeps_sign(self, choices: Choices) -> bool:
        return True


def _error_on_arc(
    signature: BareSignature, arc: str, row: Floats, output: list[float], limits: Limits
) -> float:
    measure = PoseMeasure() if signature.operation.kind in POSE_KINDS else RotationMeasure()
    return measure.exact_error(on_arc(signature, arc), row, output, limits)
