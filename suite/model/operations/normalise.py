"""X_normalise(x): the unit quaternion or the rotation matrix that is nearest to x."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import matrices
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import codecs
from ..bare_signature import BareSignature
from ..forms import Form
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from ..representations import Representation
from ..representations.parts.codec import is_within
from ..sampler import ProbeRows, Sampler
from ..sampling import geometry
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..widths import FLOAT32, Width
from .base import Operation
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes
from .parts.wording import OperationWording

_MOST_DRIFT = 0.3  # there, Gram-Schmidt is half a radian from the nearest rotation
_SCALE_EXPONENTS = (-10, 10)
_SCALED_SHARE = 0.3
_FAIR_SIZES = 1e-6, 1e6  # of the largest number; guards against zero lie well below
_ORDINARY_SIZES = 0.25, 2.0


def _drifted_quaternions(stream: Stream, rows: Floats, amounts: Floats) -> Floats:
    """Make quaternions longer or shorter by these amounts."""
    return rows * (1 + amounts * stream.signs(len(rows)))[:, None]


def _drifted_matrices(stream: Stream, rows: Floats, amounts: Floats) -> Floats:
    """Stretch matrices unevenly along skew axes, which Gram-Schmidt does not undo."""
    count = len(rows)
    x, y, z = 1 + stream.uniform(3 * count, -0.5, 0.5).reshape(3, -1) * amounts
    shears = stream.uniform(3 * count, 0.5, 1) * stream.signs(3 * count)
    xy, xz, yz = shears.reshape(3, -1) * amounts
    stretch, entries = ((x, xy, xz), (xy, y, yz), (xz, yz, z)), list(rows.T)
    return np.column_stack(
        [quat.plain_dot(entries[n : n + 3], column) for n in (0, 3, 6) for column in stretch]
    )


def _nearest_to_matrices(form: Form, rows: Floats) -> tuple[Columns, Bools]:
    """Decode matrices that may be too far from a rotation for their codec."""
    q, covered = matrices.polar_quaternion(codecs.canonical_columns(form, rows))
    return quat.conjugate(q) if form.passive else q, covered


class _Drift(NamedTuple):
    """How the numbers of one representation leave the rotations, and are brought back."""

    apply: Callable[[Stream, Floats, Floats], Floats]
    decode: Callable[[Form, Floats], tuple[Columns, Bools]]


_DRIFTS = {
    "quat": _Drift(_drifted_quaternions, codecs.decode),
    "matrix": _Drift(_drifted_matrices, _nearest_to_matrices),
}


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw hard rotations that have drifted on a log scale, and scale some of them as well."""
        drawn, stream, count = sampler.rotations(), sampler.stream, sampler.count
        plain = sampler.chance(geometry.PLAIN_SHARE)
        amounts = np.where(
            drawn.regions == Region.UNIFORM,
            stream.uniform(count, 0, _MOST_DRIFT),
            np.where(plain, 0.0, geometry.distances(stream, plain, sampler.options.width)),
        )
        is_scaled = sampler.chance(_SCALED_SHARE)
        scales = np.where(is_scaled, stream.log_scale(count, *_SCALE_EXPONENTS), 1.0)
        rows = _DRIFTS[sampler.form.kind].apply(stream, drawn.rows, amounts)
        return drawn._replace(rows=rows * scales[:, None])

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        rows = super().uniform(stream, operation, source, count)
        return _DRIFTS[operation.kind].apply(stream, rows, np.full(count, _MOST_DRIFT))

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        return self.uniform(stream, operation, source, count)


class _Domain(Domain):
    def is_fair(self, form: Form | None, quantity: Quantity, rows: Floats, width: Width) -> Bools:
        assert form
        _, covered = _DRIFTS[form.kind].decode(form, rows)
        return covered & is_within(list(rows.T), *_FAIR_SIZES)

    def is_noncanonical(self, signature: BareSignature, inputs: Floats) -> Bools:
        return ~is_within(list(inputs.T), *_ORDINARY_SIZES)


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        scaled = ZoneName("scaled", Region.UNNORMALISED, "for very large or small input")
        return {"large_angle": scaled}


class _Diagnosis(Diagnosis):
    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark what is not of unit length. Scaling a matrix's columns leaves no rotation."""
        if operation.gives.unit_columns:
            return super().are_impossible(operation, inputs, outputs)
        return np.asarray(np.isnan(outputs).any(axis=1))

    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        if operation.representation.departure(output[None])[0] < FLOAT32.right:
            return "it returns a rotation, but not the nearest one"
        return None


class Normalise(Operation):
    verb = "normalise"
    kinds = tuple(_DRIFTS)
    names = NamePatterns(
        r"(ortho|re)?(normal|gonal)i[sz](ed?|ation)|(special)?procrustes|polardecomposition|nearest",
        vague=r"unit|norm|closest|project(to|onto)",
        has_namesakes=True,  # such as Gram-Schmidt, which does not give the nearest rotation
    )
    wording = OperationWording(given="{one} of any size", result="the nearest rotation")
    probes = _Probes()
    landmarks = _Landmarks()
    domain = _Domain()
    diagnosis = _Diagnosis()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        return arguments[0]

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return arguments[0]

    def decode_arguments(self, source: Form | None, inputs: Floats) -> list[tuple[Columns, Bools]]:
        assert source
        return [_DRIFTS[self.kind].decode(source, inputs)]
