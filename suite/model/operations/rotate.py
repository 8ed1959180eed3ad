"""X_rotate(x, v): the vector v after the rotation x."""

from collections.abc import Sequence
from typing import Any, ClassVar

from .... import oracle
from ....oracle import Answer
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import VECTOR, Quantity
from .base import Operation
from .parts.measures import Measure, NumberMeasure, lengths_or_one
from .parts.probes import RotationAndVectorProbes
from .parts.wording import OperationWording


class _Measure(NumberMeasure):
    unit = "of the vector's length"

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        return lengths_or_one(inputs[:, -3:])[:, None]


class Rotate(Operation):
    verb = "rotate"
    is_oriented = True
    turns_vectors = True
    names = NamePatterns(
        r"(rotate|apply|transform)(v|vec|vec3|vector|point)?s?(by|with)?"
        r"|(rot|prod|mul|mult)(v|vector)|vmul|rot",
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
