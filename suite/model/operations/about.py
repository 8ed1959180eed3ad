"""X_about(angle) and vector_about(v, angle): a turn about one coordinate axis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import INVERTED, SENSE, SENSE_TOPIC, Choice, Choices
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import POINT, VECTOR, Quantity
from ..representations import FORMULA_FREE_KINDS
from ..representations.parts.probes import Speller
from ..sampler import Sampler
from ..sampling import geometry
from .parts.diagnosis import GROSS_FLAW, Diagnosis
from .parts.measures import Measure, NumberMeasure, RotationMeasure, lengths_or_one
from .parts.probes import turned_z_axes
from .parts.wording import OperationWording
from .rigid import PointMeasure
from .turning import ANGLE, ANGLE_PARAMETER, Turning, TurningProbes, sense_summary


class _Measure(RotationMeasure):
    def constant_entries(self, signature: BareSignature) -> list[int]:
        """List the zeros that every turn about its axis has."""
        turn = signature.exact_answer(ANGLE.samples[0]).values
        return [n for n, value in enumerate(turn) if not value]


class About(Turning):
    verb = "about"
    kinds = FORMULA_FREE_KINDS
    takes = (ANGLE,)
    names = NamePatterns(parameter=ANGLE_PARAMETER)
    wording = OperationWording(
        given="an angle",
        result="the turn about {axis}",
        inverted_summary="turns the other way",
        summary=lambda x: sense_summary(x.choices, is_inverse=x.result_form.passive),
    )
    measure = _Measure()
    probes = TurningProbes()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        return self.exact_turn(arguments, conventions.choices)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return self.bulk_turn(arguments, conventions.choices)


class _VectorMeasure(NumberMeasure):
    unit = "of the vector's length"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return lengths_or_one(inputs[:, :3])[:, None]


class _VectorProbes(TurningProbes):
    def leading(self, sampler: Sampler) -> list[Floats]:
        return [sampler.vectors()]

    def leading_around(self, spell: Speller, other: Columns) -> list[Floats]:
        return [rounded(turned_z_axes(other))]


class _VectorDiagnosis(Diagnosis):
    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark the vectors whose length has changed, or whose distance from the centre has."""
        centres = inputs[:, 3:6] if operation.takes[2:] else 0
        before, after = (lengths_or_one(x[:, :3] - centres) for x in (inputs, outputs))
        return np.asarray(~(np.abs(after / before - 1) < GROSS_FLAW))


def _is_inverted(choices: Choices) -> bool:
    return choices[SENSE_TOPIC] == INVERTED


class VectorAbout(Turning):
    """It takes and gives no rotation, so its kind says only under which form a case lists it."""

    verb = "about"
    kinds = ("matrix",)
    takes: tuple[Quantity, ...] = (VECTOR, ANGLE)
    gives: Quantity = VECTOR
    choices: ClassVar[Mapping[str, Choice]] = {**Turning.choices, SENSE_TOPIC: SENSE}
    names = About.names
    wording = replace(
        About.wording,
        given="a vector and an angle",
        result="the vector, turned about {axis}",
        prefixes=("", ""),
        summary=lambda x: sense_summary(x.choices, is_inverse=_is_inverted(x.choices)),
    )
    measure: ClassVar[Measure] = _VectorMeasure()
    probes: ClassVar[TurningProbes] = _VectorProbes()
    diagnosis = _VectorDiagnosis()

    @property
    def name(self) -> str:
        return "vector_about"

    def exact_turn(self, arguments: Sequence[Any], choices: Choices) -> Rotation:
        turn = super().exact_turn(arguments, choices)
        return oracle.inverse(turn) if _is_inverted(choices) else turn

    def bulk_turn(self, arguments: Sequence[Columns], choices: Choices) -> Columns:
        turn = super().bulk_turn(arguments, choices)
        return quat.conjugate(turn) if _is_inverted(choices) else turn

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return oracle.rotate(self.exact_turn(arguments, conventions.choices), arguments[0], digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return quat.rotate(self.bulk_turn(arguments, conventions.choices), arguments[0])


class _PointProbes(TurningProbes):
    def leading(self, sampler: Sampler) -> list[Floats]:
        width = sampler.options.width
        return [geometry.translations(sampler.stream, sampler.count, width) for _ in range(2)]

    def leading_around(self, spell: Speller, other: Columns) -> list[Floats]:
        return np.hsplit(rounded(quat.matrix(other)[:6]), 2)


class PointAbout(VectorAbout):
    """A point turned about the line through a centre that runs along a coordinate axis."""

    takes = (POINT, POINT, ANGLE)
    gives = POINT
    wording = replace(
        VectorAbout.wording,
        given="a point, a centre and an angle",
        result="the point, turned about the line through the centre along {axis}",
        prefixes=("point_", "centre_", ""),
    )
    measure = PointMeasure()
    probes = _PointProbes()

    @property
    def name(self) -> str:
        return "point_about"

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        point, centre, _ = arguments
        there = oracle.pose_from(oracle.from_quat([1, 0, 0, 0]), centre)
        turn = oracle.pose_from(self.exact_turn(arguments, conventions.choices), centre)
        motion = oracle.pose_multiply(turn, oracle.pose_inverse(there))
        return oracle.pose_apply(motion, point, digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        point, centre, angle = arguments
        arm = [a - b for a, b in zip(point, centre, strict=True)]
        turned = super().bulk([arm, angle], conventions)
        return [a + b for a, b in zip(turned, centre, strict=True)]


ABOUTS = (About, VectorAbout, PointAbout)
