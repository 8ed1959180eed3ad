"""What the ways to write a pose with a positive scale for each axis share.

Such a pose is a `ScaledPose`, or ten columns of which the last three are the scales. The inverse of
one has no such form, so a passive form inverts only the rotation.
"""

from dataclasses import replace

import numpy as np

from .... import oracle
from ....oracle import Pose
from ...base.arrays import Floats
from ...bulk import double_double as dd
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm
from ..formulas.arithmetic import Arithmetic, Array
from ..sampling.stream import Stream
from ..widths import Width
from .rigid import PoseCodec, PoseFormulas, PoseProbes, PoseRepresentation, PoseSensitivity

ORDINARY_SCALES = (0.4, 2.5)
_SCALE_EXPONENTS = (-13, 13)  # sound code treats a scale of 1e-5 or 1e-6 as zero
_ROUND_SCALES = np.array([1.0, 1, 2, 0.5, 3, 10, 0.1])


class ScaledCodec(PoseCodec):
    def exact_inverse(self, rotation: Pose) -> Pose:
        return replace(rotation, rotation=oracle.inverse(rotation.rotation))

    def inverse(self, q: Columns) -> Columns:
        return quat.conjugate(q) + q[4:]


class ScaledSensitivity(PoseSensitivity):
    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        """A number may both turn and stretch. Each change is relative to its own scale."""
        return [2 * angle] * len(values)


class ScaledProbes(PoseProbes):
    def completed(self, stream: Stream, q: Columns, width: Width) -> Columns:
        """Add scales that are round, ordinary, alike and far from 1, or each of any size."""
        count = len(q[0].hi)
        low, high = np.clip(_SCALE_EXPONENTS, *width.length_exponents)
        sorts = [
            stream.choice(3 * count, _ROUND_SCALES).reshape(3, -1),
            stream.uniform(3 * count, *ORDINARY_SCALES).reshape(3, -1),
            stream.log_scale(count, low, high),
            stream.log_scale(3 * count, low, high).reshape(3, -1),
        ]
        scales = np.choose(stream.integers(count, 0, len(sorts) - 1), sorts)
        return super().completed(stream, q, width) + dd.columns(scales.T)


class ScaledFormulas(PoseFormulas):
    def to_scales(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        raise NotImplementedError


class ScaledRepresentation(PoseRepresentation):
    stands_for = "scaled pose"
    formulas: ScaledFormulas
    scaled_columns: tuple[tuple[int, ...], ...]  # the numbers that grow with each scale

    def tangents(self, rows: Floats) -> Floats:
        masks = [np.isin(np.arange(self.size), columns) for columns in self.scaled_columns]
        return np.concatenate([super().tangents(rows), rows[:, None] * np.array(masks)], axis=1)
