"""The Jacobians of the exponential: the left one is the world's, and the right one the body's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Answer
from ....oracle.motion import frame_sign
from ...base.arrays import Bools, Floats
from ...bulk import double_double as dd
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from .. import codecs
from ..bare_signature import BareSignature
from ..choices import Choice
from ..forms import Form
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import PlainQuantity
from ..truth import Truth
from .framed import FRAMES, FramedOperation
from .parts.domain import CLEARANCE, Domain
from .parts.landmarks import Landmarks
from .parts.measures import NumberMeasure, lengths_or_one
from .parts.probes import AnyCaseProbes
from .parts.wording import OperationWording

_FRAME_OF_SIDE = {"left": "world", "right": "body"}
_NAMES = r"(left|right|l|r)?(jac|jacobians?)(left|right)?|jexp[36]?|dexp|expmapderivative"


class JacobianMatrix(PlainQuantity):
    name, noun = "jacobian", "Jacobian"

    def __init__(self, rows: int, columns: int) -> None:
        self.shapes = ((rows, columns),)
        self.columns = tuple(f"j{row}{column}" for row in range(rows) for column in range(columns))


class _Measure(NumberMeasure):
    unit = "(absolute)"


class _Landmarks(Landmarks):
    def distances(self, operation: Mathematics, truth: Truth) -> tuple[Floats, Floats]:
        """Count a whole turn as far from the identity, since its Jacobian is quite another."""
        from_identity, from_half_turn = super().distances(operation, truth)
        angles = quat.plain_length(quat.leading(truth.arguments[-1][:3]))
        return np.where(angles > np.pi, np.pi, from_identity), from_half_turn


def _summary(signature: BareSignature) -> str:
    frame = signature.choices["frame"]
    side = "left" if frame == _FRAME_OF_SIDE["left"] else "right"
    return f"the {side} one, in the {frame} frame"


class _Jacobian(FramedOperation):
    """A function of the numbers alone, whichever way they turn."""

    verb = "jacobian"
    choices: ClassVar[Mapping[str, Choice]] = {
        "frame": Choice(FRAMES, is_declarable=True, name_hints=_FRAME_OF_SIDE)
    }
    reads_numbers = True
    names = NamePatterns(_NAMES)
    wording = OperationWording(
        given="{one}", result="the Jacobian of its exponential, row by row", summary=_summary
    )
    measure = _Measure()
    probes = AnyCaseProbes()
    landmarks = _Landmarks()


def _as_left(arguments: Sequence[Columns], conventions: Conventions) -> Columns:
    """Return the numbers whose left Jacobian is the one that is wanted."""
    sign = frame_sign(conventions.choices["frame"])
    return [part.scaled(sign) for part in arguments[-1]]


class RotationVectorJacobian(_Jacobian):
    kinds = ("rotvec",)
    gives = JacobianMatrix(3, 3)

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        frame, degrees = conventions.choices["frame"], conventions.source_form.degrees
        return oracle.rotvec_jacobian(arguments[-1], frame, digits, degrees=degrees)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return motion.jacobian(_as_left(arguments, conventions))


class ClearOfWholeTurns(Domain):
    """The domain of what needs the inverse Jacobian, of which there is none at whole turns."""

    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        return _whole_turn_clearance(truth.arguments[-1]) > CLEARANCE


def _whole_turn_clearance(v: Columns) -> Floats:
    """Return the sine of half the angle; or 1, short of a half turn."""
    half = dd.dot(v, v).sqrt().scaled(0.5)
    return np.where(half.hi < np.pi / 2, 1.0, np.abs(trig.cos_sin(half)[1].hi))


def whole_turn_gain(v: Columns) -> Floats:
    """Return the factor by which the inverse Jacobian enlarges a relative error in the angle."""
    half = quat.plain_length(quat.leading(v)) / 2
    return np.maximum(half / np.maximum(_whole_turn_clearance(v), CLEARANCE), 1.0) ** 2


class _InverseMeasure(_Measure):
    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        v, _ = codecs.covered_columns(signature.source_form, inputs)
        return whole_turn_gain(v)[:, None]


class InverseJacobian(RotationVectorJacobian):
    verb = "jacobian_inverse"
    names = NamePatterns(
        rf"inv(erse)?(?:{_NAMES})|(?:{_NAMES})inv(erse)?"
        r"|(left|right)inv(erse)?jac(obian)?|jlog3?|dlog|logmapderivative",
        vague=_NAMES,
    )
    wording = replace(
        _Jacobian.wording, result="the inverse of the Jacobian of its exponential, row by row"
    )
    measure = _InverseMeasure()
    domain = ClearOfWholeTurns()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        frame, degrees = conventions.choices["frame"], conventions.source_form.degrees
        return oracle.rotvec_jacobian_inverse(arguments[-1], frame, digits, degrees=degrees)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return motion.jacobian_inverse(_as_left(arguments, conventions))


def _canonical_entries(form: Form) -> list[int]:
    """Return where each entry of a twist's Jacobian lies when the angular part is first."""
    return [6 * row + column for row in form.layout for column in form.layout]


class _TwistMeasure(_Measure):
    """Scales the block that grows with the linear part.

    With the angular part first, that is the lower left one, and the upper right one is zero.
    """

    def scale(self, signature: BareSignature, inputs: Floats) -> Floats:
        form = signature.source_form
        linear = lengths_or_one(inputs[:, np.argsort(form.layout)[3:]])
        rows, columns = np.divmod(_canonical_entries(form), 6)
        return np.where((rows >= 3) & (columns < 3), linear[:, None], 1.0)

    def constant_entries(self, signature: BareSignature) -> list[int]:
        rows, columns = np.divmod(_canonical_entries(signature.source_form), 6)
        return [int(n) for n in np.flatnonzero((rows < 3) & (columns >= 3))]


class TwistJacobian(_Jacobian):
    """The Jacobian of a twist's exponential, with its rows and columns in the twist's order."""

    kinds = ("twist",)
    gives = JacobianMatrix(6, 6)
    measure = _TwistMeasure()

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Answer:
        twist = arguments[-1]
        answer = oracle.twist_jacobian(twist[:3], twist[3:], conventions.choices["frame"], digits)
        return Answer(tuple(answer.values[n] for n in _canonical_entries(conventions.source_form)))

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        twist = _as_left(arguments, conventions)
        diagonal = motion.jacobian(twist[:3])
        corner = motion.jacobian_derivative(twist[:3], twist[3:])
        zeros = [DD(np.zeros_like(twist[0].hi))] * 9
        entries: Columns = []
        for left, right in ((diagonal, zeros), (corner, diagonal)):
            for start in (0, 3, 6):
                entries += left[start : start + 3] + right[start : start + 3]
        return [entries[n] for n in _canonical_entries(conventions.source_form)]
