"""X_rotate(x, v): the vector v after the rotation x."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer
from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import VECTOR, Quantity
from .base import Operation
from .parts.diagnosis import GROSS_FLAW, Diagnosis
from .parts.measures import Measure, NumberMeasure, lengths_or_one
from .parts.probes import RotationAndVectorProbes
from .parts.wording import OperationWording


class _Measure(NumberMeasure):
    unit = "of the vector's length"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return lengths_or_one(inputs[:, -3:])[:, None]


class _Diagnosis(Diagnosis):
    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark the vectors whose length has changed."""
        ratios = np.linalg.norm(outputs, axis=1) / lengths_or_one(inputs[:, -3:])
        return np.asarray(~(np.abs(ratios - 1) < GROSS_FLAW))


class Rotate(Operation):
    verb = "rotate"
    is_oriented = True
    turns_vectors = True
    names = NamePatterns(
        r"(rotate|apply|transform)(v|vec|vec3|vector|point)?s?(by|with)?"
        r"|(rot|prod|mul|mult|multiply)(v|vec3?|vector3?)|vmul|rot",
        vague=r"act|action|rotated|unrotate|xform|rotvec|rodrigues|mul(t(iply)?)?|prod(uct)?"
        r"|times|dot",
    )
    wording = OperationWording(
        given="{one} q and a vector v",
        result="v turned by the rotation that q describes",
        prefixes=("q", "v"),
    )
    measure: ClassVar[Measure] = _Measure()
    probes = RotationAndVectorProbes()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.gives

    @property
    def gives(self) -> Quantity:
        return VECTOR

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        return oracle.rotate(arguments[0], arguments[1], digits)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return quat.rotate(*arguments)
