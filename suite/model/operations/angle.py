"""X_angle(x): the angle of a rotation."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from ....oracle import Answer
from ...base.arrays import Floats
from ...bulk import trig
from ...bulk.quaternions import Columns
from ..choices import Choice
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from .angles import ANGLE_RESULT, UNIT, WrappedAngleDomain, WrappedAngleMeasure
from .base import Operation
from .distance import bulk_size, exact_size, size_summary
from .parts.probes import AnyCaseProbes
from .parts.wording import OperationWording


class RotationAngle(Operation):
    """Any angle is right that gives the rotation about its axis, or about the opposite one."""

    verb = "angle"
    gives = ANGLE_RESULT
    choices: ClassVar[Mapping[str, Choice]] = {
        "unit": UNIT,
        "angle": Choice(("full", "half"), is_declarable=True),
    }
    names = NamePatterns(vague=r"angle|magnitude|theta", parameter="")
    wording = OperationWording(given="{one}", result="its angle", summary=size_summary)
    measure = WrappedAngleMeasure(signs=(1, -1))
    probes = AnyCaseProbes()
    domain = WrappedAngleDomain()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return exact_size(arguments[0], conventions, digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return bulk_size(arguments[0], conventions)

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats | float:
        return super().bulk_bound(arguments, result) + trig.ARCTANGENT_ERROR
