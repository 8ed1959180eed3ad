"""X_distance(a, b): the angle between two rotations."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer
from ....oracle.precision import bits_for, export, working_precision
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk import trig
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import Form
from ..quantities import Plain, Quantity
from ..sampling import spelling
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .measures import GivesNumbers
from .pairs import OnPair
from .signature import Signature

# Angles between the pairs on which the convention is detected. Most lie where every chord that
# people call a distance is over 0.1 rad from the angle, and from twice itself.
_TELLING_ANGLES, _OTHER_ANGLES = (2.2, 2.6), (1.0, 2.2)


class _Angle(Plain):
    name = noun = "angle"
    shapes = ((),)
    columns = ("angle",)


_ANGLE = _Angle()


class Distance(OnPair, GivesNumbers):
    verb = "distance"
    called = (
        r"(geodesic|angular|intrinsic|rotation)?dist(ance)?|angle(to|between|with)"
        r"|angdist|(angle|angular)(diff|difference|error)"
    )
    vaguely_called = r"(relative)?angle|diff|difference|error|loss"
    has_namesakes = True  # such as the distance between the quaternions themselves
    letters = "ab"
    choices: ClassVar[Mapping[str, Sequence[str]]] = {
        "unit": ("rad", "deg"),
        "angle": ("full", "half"),
    }

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * 2

    @property
    def gives(self) -> Quantity:
        return _ANGLE

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.several} a and b"
        return given, "the angle of the shortest turn from a to b"

    def summary(self, signature: Signature) -> str:
        size = "half the angle" if "half" in signature.variant else "the angle"
        return f"{size}, in {'degrees' if 'deg' in signature.variant else 'radians'}"

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        degrees, half = (word in signature.variant for word in ("deg", "half"))
        return np.full((len(inputs), 1), (180 / math.pi if degrees else 1.0) / (2 if half else 1))

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        (angle,) = oracle.angle_between(arguments[0], arguments[1], digits + 1).values
        with working_precision(bits_for(digits)) as mp:
            per_radian = 180 / mp.pi if "deg" in signature.variant else mp.one
            return Answer((export(per_radian * angle / (1 + ("half" in signature.variant))),))

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        w, *vector = quat.canonical_sign(quat.relative(*arguments))
        half = trig.atan2(quat.length(vector), w)
        half = half * trig.DEGREES_PER_RADIAN if "deg" in signature.variant else half
        return [half if "half" in signature.variant else half.scaled(2.0)]

    def bulk_bound(self, truth: Truth) -> Floats | float:
        return super().bulk_bound(truth) + trig.ARCTANGENT_ERROR

    def probes(self, sampler: Sampler) -> Drawn:
        return sampler.pairs()[0]

    def telling(self, stream: Stream, source: Form | None, count: int) -> Floats:
        """Under another formula the angles differ, and are then as good as random."""
        assert source
        a = self.representation.telling(stream, source, count)
        telling, other = (stream.uniform(count, *x) for x in (_TELLING_ANGLES, _OTHER_ANGLES))
        cosine, sine = trig.cos_sin(DD(np.where(np.arange(count) % 3, telling, other) / 2))
        step = [cosine, *(sine * part for part in stream.sphere(count))]
        b = spelling.spell(source, quat.multiply(codecs.decode(source, a)[0], step))
        if self.representation.has_either_sign:  # half the pairs have a positive dot product
            b *= stream.signs(count)[:, None]
        return np.hstack([a, b])
