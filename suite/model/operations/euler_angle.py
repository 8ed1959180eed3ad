"""X_euler_angle(x): one Euler angle alone, such as yaw."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer, EulerFormula
from ....oracle.euler_formula import AXIS_NAMES, AXIS_SEQUENCES
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND, euler
from ...bulk.quaternions import Columns
from .. import codecs
from ..bare_signature import BareSignature
from ..choices import Choice, Choices
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..readings import read_every_way
from ..representations import REPRESENTATIONS
from ..truth import Truth, evaluate
from ..widths import FLOAT32
from .angles import (
    ANGLE_RESULT,
    UNIT,
    WrappedAngleDomain,
    WrappedAngleMeasure,
    from_radians,
    unit_words,
)
from .base import Operation
from .parts.ambiguity import Ambiguity
from .parts.diagnosis import Diagnosis
from .parts.domain import CLEARANCE, allowance_for_dividing
from .parts.probes import AnyCaseProbes
from .parts.wording import OperationWording

_EVERY_SEQUENCE = ["".join(AXIS_NAMES[axis] for axis in axes) for axes in AXIS_SEQUENCES]
_SEQUENCES = tuple(sorted(_EVERY_SEQUENCE, key=lambda x: (x != "zyx", x[0] == x[2])))
_PLACES = ("first", "middle", "last")


def _formula(choices: Choices) -> EulerFormula:
    return EulerFormula.intrinsic(choices["sequence"])


def _lock_clearance(q: Columns, choices: Choices) -> Floats:
    """Return the sine by which an outer angle's formula divides; or 1 for the middle angle."""
    if choices["place"] == "middle":
        return np.ones(len(q[0].hi))
    return np.asarray(np.sin(np.minimum(*euler.pole_distances(q, _formula(choices)))))


class _Domain(WrappedAngleDomain):
    """Towards gimbal lock an outer angle is ill-conditioned, and only the triple can be judged."""

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        is_clear = _lock_clearance(truth.arguments[0], signature.choices) > CLEARANCE
        return super().is_asked(signature, truth, limits) & is_clear

    def allowance(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Floats:
        q, _ = codecs.decode(signature.source_form, inputs)
        return allowance_for_dividing(_lock_clearance(q, signature.choices), limits)


class _Ambiguity(Ambiguity):
    """Half a turn has either sign."""

    comparison = "up_to_sign"

    def is_ambiguous(self, signature: BareSignature, inputs: Floats, limits: Limits) -> Bools:
        operation = EulerAngle(signature.operation.kind)
        angles = evaluate(signature, inputs).result[0].hi
        gaps = math.pi - np.abs(angles) / operation.measure.scale(signature, inputs)[:, 0]
        return gaps <= limits.width.right + operation.domain.allowance(signature, inputs, limits)


class _Diagnosis(Diagnosis):
    def is_namesake(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> bool:
        """Say whether it is the twist about one axis, which is the heading of a level body too."""
        q = read_every_way(operation.kind, inputs)
        twists = 2 * np.arctan2(q[:, 1:], q[:, :1])
        in_radians = outputs[:, 0] * np.array([1, -1, math.pi / 180, -math.pi / 180])[:, None]
        gaps = np.abs(np.sin((twists[..., None, :] - in_radians) / 2))
        return bool((gaps < FLOAT32.right).all(axis=-1).any())


def _summary(signature: BareSignature) -> str:
    choices = signature.choices
    words = f"the {choices['place']} angle of intrinsic {'-'.join(choices['sequence'])}"
    inverse = ", for the inverse rotation" if signature.source_form.passive else ""
    return f"{words}{inverse}, in {unit_words(choices)}"


class EulerAngle(Operation):
    verb = "euler_angle"
    kinds = tuple(kind for kind, each in REPRESENTATIONS.items() if not each.angle_columns)
    gives = ANGLE_RESULT
    choices: ClassVar[Mapping[str, Choice]] = {
        "sequence": Choice(_SEQUENCES, is_declarable=True),
        "place": Choice(_PLACES, is_declarable=True),
        "unit": UNIT,
    }
    names = NamePatterns(r"(yaw|pitch|roll|heading|bank)(angle)?", parameter="")
    wording = OperationWording(given="{one}", result="one of its Euler angles", summary=_summary)
    measure = WrappedAngleMeasure()
    probes = AnyCaseProbes()
    domain = _Domain()
    ambiguity = _Ambiguity()
    diagnosis = _Diagnosis()

    def lock_formula(self, choices: Choices) -> EulerFormula:
        return _formula(choices)

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        choices = conventions.choices
        degrees, place = choices["unit"] == "deg", _PLACES.index(choices["place"])
        angles = oracle.to_euler(arguments[0], _formula(choices), digits, degrees=degrees)
        return Answer((angles.values[place],), angles.unique or choices["place"] == "middle")

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        choices = conventions.choices
        angles = euler.from_quaternion(arguments[0], _formula(choices))
        return [from_radians(angles[_PLACES.index(choices["place"])], choices)]

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        size = np.abs(result[0].hi)
        is_at_cut = np.isclose(size, math.pi) | np.isclose(size, 180)
        return np.where(is_at_cut, np.inf, ERROR_BOUND)
