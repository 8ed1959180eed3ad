"""X_normalise(x): the unit quaternion or the rotation matrix that is nearest to x."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk.quaternions import Columns
from ..forms import Form
from ..quantities import Quantity
from ..sampling import shapes
from ..sampling.regions import Place, Region
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..widths import FLOAT32, Width
from .measures import GivesRotation
from .signature import Signature

_MOST_DISTORTION = 0.3  # there, Gram-Schmidt is half a radian from the nearest rotation
_SCALE_EXPONENTS = (-10, 10)
_SCALED_SHARE = 0.3
_FAIR_SIZES = 1e-6, 1e6  # of the largest number; guards against zero lie well below
_ORDINARY_SIZES = 0.25, 2.0


class Normalise(GivesRotation):
    verb = "normalise"
    called = (
        r"(ortho|re)?(normal|gonal)i[sz](ed?|ation)|(special)?procrustes|polardecomposition|nearest"
    )
    vaguely_called = r"unit|norm|closest|project(to|onto)"
    has_namesakes = True  # such as Gram-Schmidt, which does not give the nearest rotation

    @classmethod
    def members(cls) -> Iterator[Self]:
        return (member for member in super().members() if member.representation.is_normalisable)

    @property
    def places(self) -> Mapping[str, Place]:
        return {
            "large_angle": Place("scaled", Region.UNNORMALISED, "for very large or small input")
        }

    def describe(self) -> tuple[str, str]:
        return f"{self.representation.one} of any size", "the nearest rotation"

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        if self.representation.departure(output[None])[0] < FLOAT32.right:
            return "it returns a rotation, but not the nearest one"
        return None

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Any:
        return arguments[0]

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return arguments[0]

    def decoded(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        assert source
        return [self.representation.decode_drifted(source, inputs)]

    def is_fair(self, form: Form | None, quantity: Quantity, rows: Floats, width: Width) -> Bools:
        return self.decoded(form, rows)[0][1] & _within(rows, _FAIR_SIZES)

    def is_beyond(self, source: Form | None, inputs: Floats) -> Bools:
        return ~_within(inputs, _ORDINARY_SIZES)

    def probes(self, sampler: Sampler) -> Drawn:
        """Hard rotations, distorted on a log scale; some of them scaled as well."""
        drawn, stream, count = sampler.rotations(), sampler.stream, sampler.count
        plain = sampler.chance(shapes.PLAIN_SHARE)
        amounts = np.where(
            drawn.regions == Region.UNIFORM,
            stream.uniform(count, 0, _MOST_DISTORTION),
            shapes.distances(stream, plain, sampler.terrain.width) * ~plain,
        )
        scaled = sampler.chance(_SCALED_SHARE)
        scales = np.where(scaled, stream.log_scale(count, *_SCALE_EXPONENTS), 1.0)
        rows = self.representation.drifted(stream, drawn.rows, amounts) * scales[:, None]
        return drawn._replace(rows=rows)

    def uniform(self, stream: Stream, source: Form | None, count: int) -> Floats:
        rows = super().uniform(stream, source, count)
        return self.representation.drifted(stream, rows, np.full(count, _MOST_DISTORTION))

    def telling(self, stream: Stream, source: Form | None, count: int) -> Floats:
        return self.uniform(stream, source, count)


def _within(rows: Floats, sizes: tuple[float, float]) -> Bools:
    size = np.abs(rows).max(axis=1)
    return np.asarray((size >= sizes[0]) & (size <= sizes[1]))
