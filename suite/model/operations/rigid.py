"""What operations on poses share, and X_to_Y between poses and twists."""

from __future__ import annotations

import itertools
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from .... import oracle
from ....oracle import algebra
from ....oracle.operations import distance
from ....oracle.precision import working_precision
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import codecs
from ..limits import Limits
from ..representations import POSES
from ..representations.rigid import RigidMotion
from ..snippets import SCALES, Check, Code
from .base import Operation
from .conversion import Conversion
from .measures import BITS, DIGITS, GivesRotation

if TYPE_CHECKING:
    from ..truth import Truth
    from .signature import Signature

# A result's own lengths, over their scale, multiply the error of the bulk sines. Up to this many
# times, or to this many times its error, that stays within what the two judges may differ by.
_LONGEST_RESULT, _LONGEST_PER_ERROR = 20, 1e6


class OnPoses(Operation):
    @classmethod
    def members(cls) -> Iterator[Self]:
        """On whatever holds a translation as it is."""
        return (cls(kind) for kind, held in POSES.items() if held.holds_translation)

    def reach(self, signature: Signature, inputs: Floats) -> Floats:
        """The lengths that go in, added up; or 1 if there are none."""
        form = signature.source_form
        total = sum(
            quantity.reach(form, rows)
            if isinstance(quantity, RigidMotion)
            else quat.safe_length(list(rows.T))
            for quantity, rows in self.parts(inputs)
        )
        return np.where(total > 0, total, 1.0)

    def bulk_bound(self, truth: Truth) -> Floats | float:
        return ERROR_BOUND * len(self.takes)

    def foci(self, truth: Truth) -> list[Columns]:
        return [truth.arguments[0][:4]]


class GivesPose(OnPoses, GivesRotation):
    """The error is the angle between the rotations or, if that is more, the distance between the
    translations over the lengths that went in."""

    error_unit = "(rad or relative)"

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        form = signature.result_form
        scales = np.ones((len(inputs), form.size))
        scales[:, POSES[form.kind].places(form)[1]] = self.reach(signature, inputs)[:, None]
        return scales

    def errors(
        self, signature: Signature, inputs: Floats, truth: Truth, outputs: Floats, limits: Limits
    ) -> tuple[Floats, Bools]:
        form, right, reach = signature.result_form, truth.result, self.reach(signature, inputs)
        got, covered = codecs.decode(form, outputs)
        shift = quat.safe_length(quat.difference(got[4:], right[4:])) / reach
        errors = np.maximum(quat.angle_between(right[:4], got[:4]), shift)
        longest = reach * (_LONGEST_RESULT + _LONGEST_PER_ERROR * errors)
        return errors, covered & (POSES[form.kind].reach(form, outputs) <= longest)

    def error(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> float:
        ends: tuple[Any, Any] = (
            signature.exact_rotation(row.tolist()),
            signature.result_form.read(output),
        )
        a, b = (oracle.pose_translation(end, DIGITS).values for end in ends)
        with working_precision(BITS) as mp:
            gap = algebra.norm(mp, tuple(mp.mpf(x) - y for x, y in zip(a, b, strict=True)))
            shift = float(min(gap / self.reach(signature, row[None])[0], sys.float_info.max))
        return max(distance(*map(oracle.pose_rotation, ends)), shift)

    def check(self, signature: Signature, has_leeway: bool) -> Check:
        check = super().check(signature, has_leeway)
        return check._replace(reader=Code.joined(check.reader, SCALES, gap=2))


@dataclass(frozen=True)
class PoseConversion(GivesPose, Conversion):
    @classmethod
    def members(cls) -> Iterator[Self]:
        return itertools.starmap(cls, itertools.permutations(POSES, 2))
