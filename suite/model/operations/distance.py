"""X_distance(a, b): the angle between two rotations."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer, Rotation
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk import trig
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from .. import codecs, spelling
from ..bare_signature import BareSignature
from ..choices import Choice
from ..forms import Form
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..ordinary_rows import detection_rows
from ..quantities import Quantity
from ..sampling.stream import Stream
from .angles import ANGLE_RESULT, AngleMeasure, exact_per_radian, from_radians, unit_words
from .base import Operation
from .pairs import PairLandmarks, PairProbes
from .parts.diagnosis import Diagnosis
from .parts.wording import OperationWording

# Angles between the pairs on which the convention is detected. Most lie where every chord that
# people call a distance is over 0.1 rad from the angle, and from twice itself.
_DISTINCT_ANGLES, _OTHER_ANGLES = (2.2, 2.6), (1.0, 2.2)


class _Probes(PairProbes):
    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw pairs at chosen angles, which under another formula are as good as random."""
        assert source
        a = detection_rows(stream, source.representation, source, count)
        distinct = stream.uniform(count, *_DISTINCT_ANGLES)
        other = stream.uniform(count, *_OTHER_ANGLES)
        cosine, sine = trig.cos_sin(DD(np.where(np.arange(count) % 3, distinct, other) / 2))
        step = [cosine, *(sine * part for part in stream.sphere(count))]
        b = spelling.spell(source, quat.multiply(codecs.decode(source, a)[0], step))
        if source.representation.has_either_sign:  # half the pairs have a positive dot product
            b *= stream.signs(count)[:, None]
        return np.hstack([a, b])


class _Diagnosis(Diagnosis):
    def trivial_inputs(self, operation: Mathematics, inputs: Floats) -> Floats:
        """Ask for the distance of a rotation from itself."""
        return np.tile(inputs[:, operation.slices[0]], 2)


def size_summary(signature: BareSignature) -> str:
    size = "half the angle" if signature.choices["angle"] == "half" else "the angle"
    return f"{size}, in {unit_words(signature.choices)}"


def exact_size(rotation: Rotation, conventions: Conventions, digits: int) -> Answer:
    """Return the angle of a rotation, as the conventions have it."""
    (angle,) = oracle.angle_between(oracle.from_quat([1, 0, 0, 0]), rotation, digits + 1).values
    with working_precision(bits_for(digits)) as mp:
        return Answer((export(exact_per_radian(mp, conventions.choices) * angle),))


def bulk_size(q: Columns, conventions: Conventions) -> Columns:
    w, *vector = quat.canonical_sign(q)
    return [from_radians(trig.atan2(quat.length(vector), w).scaled(2.0), conventions.choices)]


class Distance(Operation):
    verb = "distance"
    gives = ANGLE_RESULT
    choices: ClassVar[Mapping[str, Choice]] = {
        "unit": Choice(("rad", "deg")),
        "angle": Choice(("full", "half")),
    }
    names = NamePatterns(
        r"(geodesic|angular|intrinsic|rotation)?dist(ance)?|angle(to|between|with)"
        r"|angdist|(angle|angular)(diff|difference|error)",
        vague=r"(relative)?angle|diff|difference|error|loss",
        has_namesakes=True,  # such as the distance between the quaternions themselves
    )
    wording = OperationWording(
        given="{several} a and b",
        result="the angle of the shortest turn from a to b",
        prefixes=("a", "b"),
        summary=size_summary,
    )
    measure = AngleMeasure()
    diagnosis = _Diagnosis()
    probes = _Probes()
    landmarks = PairLandmarks()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return exact_size(oracle.minus(arguments[1], arguments[0], "body"), conventions, digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return bulk_size(quat.relative(*arguments), conventions)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return super().bulk_bound(arguments, result) + trig.ARCTANGENT_ERROR
