"""trs_to_affine and affine_to_trs: a pose with scales, put together and taken apart."""

import itertools
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .... import oracle
from ....oracle.precision import working_precision
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from .. import codecs
from ..bare_signature import BareSignature
from ..formulas.arithmetic import Arithmetic, Array, Scalar
from ..limits import Limits
from ..name_patterns import NamePatterns
from ..representations import SCALED_POSES, Representation
from ..sampling.regions import Region, ZoneName
from ..truth import Truth
from .conversion import Conversion
from .parts.domain import Domain
from .parts.landmarks import Landmarks
from .parts.measures import BITS, DIGITS, FloatContext
from .rigid import PoseMeasure

_FAR_SCALE = 3  # beyond the ordinary scales, on which conventions are detected


class _Measure(PoseMeasure):
    """The error is that of the pose, or the relative one of a scale if that is more."""

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        scales, form = super().scale(signature, inputs), signature.result_form
        given, _ = codecs.decode(signature.source_form, inputs)
        for axis, columns in enumerate(SCALED_POSES[form.kind].scaled_columns):
            scales[:, np.isin(form.layout, columns)] = given[7 + axis].hi[:, None]
        return scales

    def constant_entries(self, signature: BareSignature) -> list[int]:
        form = signature.result_form
        kind = SCALED_POSES[form.kind]
        layout = kind.layout
        varying = (layout.rotation_columns, layout.translation_columns, *kind.scaled_columns)
        return np.flatnonzero(~np.isin(form.layout, np.concatenate(varying))).tolist()

    def errors(
        self,
        signature: BareSignature,
        inputs: Floats,
        truth: Truth,
        outputs: Floats,
        limits: Limits,
    ) -> tuple[Floats, Bools]:
        errors, covered = super().errors(signature, inputs, truth, outputs, limits)
        got, right = codecs.decode(signature.result_form, outputs)[0][7:], truth.result[7:]
        gaps = np.abs(np.array(quat.difference(got, right)) / quat.leading(right))
        return np.maximum(errors, gaps.max(axis=0)), covered

    def exact_error(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        poses: list[Any] = [
            signature.exact_rotation(row.tolist()),
            signature.result_form.read(output),
        ]
        right, got = (oracle.pose_scale(pose, DIGITS).values for pose in poses)
        with working_precision(BITS) as mp:
            gap = max(abs(mp.mpf(a) / b - 1) for a, b in zip(got, right, strict=True))
            stretch = float(min(gap, sys.float_info.max))
        return max(super().exact_error(signature, row, output, limits), stretch)

    def float_error(
        self, ops: Arithmetic, got: Array, expected: Array, context: FloatContext
    ) -> Scalar:
        form = context.form
        assert form
        formulas = SCALED_POSES[form.kind].formulas
        ours = ops.let("scales", formulas.to_scales(ops, got, form))
        right = ops.let("right_scales", formulas.to_scales(ops, expected, form))
        gaps = [abs(a / b - 1) for a, b in zip(ours, right, strict=True)]
        return ops.max(super().float_error(ops, got, expected, context), *gaps)


class _Domain(Domain):
    def is_noncanonical(self, signature: BareSignature, inputs: Floats) -> Bools:
        """Mark the rows with a scale that is far from 1."""
        scales = np.array(quat.leading(codecs.decode(signature.source_form, inputs)[0][7:]))
        return np.asarray(((scales > _FAR_SCALE) | (scales < 1 / _FAR_SCALE)).any(axis=0))


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        return {"large_angle": ZoneName("scaled", Region.UNNORMALISED, "for scales far from 1")}


@dataclass(frozen=True)
class ScaledConversion(Conversion):
    verb = "compose"
    names = NamePatterns(r"decompos(e|ition)", vague=r"compose")
    measure = _Measure()
    domain = _Domain()
    landmarks = _Landmarks()

    @classmethod
    def instances(cls) -> list[Self]:
        return [cls(source, target) for source, target in itertools.permutations(SCALED_POSES, 2)]
