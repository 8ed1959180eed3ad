"""X_plus(x, v): x with the further turn of a rotation vector in radians, as X_minus gives it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import Quantity, VectorQuantity
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.stream import Stream
from .framed import FramedOperation, frame_summary, turned
from .integrate import DETECTION_STEPS, LONGEST_STEP, StepLandmarks, hard_steps, step_quaternions
from .parts.domain import Domain
from .parts.probes import OperationProbes
from .parts.wording import OperationWording


class _Step(VectorQuantity):
    noun = "rotation vector"
    special_words = None
    may_vanish = True

    def covers(self, rows: Floats) -> Bools:
        return np.asarray(super().covers(rows) & (np.abs(rows).max(axis=1) <= trig.MAX_ANGLE))

    def uniform(self, stream: Stream, count: int) -> Floats:
        return (stream.sphere(count) * stream.uniform(count, 0, math.pi)).T

    def for_detection(self, stream: Stream, count: int) -> Floats:
        return (stream.sphere(count) * stream.uniform(count, *DETECTION_STEPS)).T

    def special_gaps(self, rows: Floats) -> Floats:
        return np.full(len(rows), np.inf)  # a short step is near a landmark


_STEP = _Step()


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        return hard_steps(sampler)

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return [spell(other), rounded(motion.logarithm(quat.canonical_sign(hard)))]


class _Domain(Domain):
    def is_posed(self, inputs: Floats) -> Bools:
        return quat.safe_length(list(inputs[:, -3:].T)) <= LONGEST_STEP


class Plus(FramedOperation):
    verb = "plus"
    names = NamePatterns(
        r"(box|o|l|r)?plus|retract",
        vague=r"perturb(ed)?|increment",
        has_namesakes=True,  # such as the sum of the numbers, or a cheaper retraction
        parameter=r"(?i).*(delta|tangent|tau|xi|step|theta|phi).*|d?v|d[a-z]",
    )
    wording = OperationWording(
        given="{one} and a rotation vector in radians",
        result="the same with that further turn",
        prefixes=("", "step_"),
        inverted_summary="turns the other way",
        summary=frame_summary,
    )
    probes = _Probes()
    landmarks = StepLandmarks()
    domain = _Domain()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, _STEP

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        start, step = arguments
        return oracle.turned(start, oracle.from_rotvec(step), conventions.choices["frame"])

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return turned(arguments[0], step_quaternions(arguments), conventions.choices["frame"])
