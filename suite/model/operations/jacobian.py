"""The Jacobians of the exponential: the left one is the world's, and the right one the body's."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Self

import numpy as np

from .... import oracle
from ....oracle import Answer
from ....oracle.motion import frame_sign
from ...base.arrays import Bools, Floats
from ...bulk import motion, trig
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, dot
from ...bulk.quaternions import Columns
from .. import codecs
from ..limits import Limits
from ..quantities import Plain, Quantity
from ..truth import Truth
from .framed import InFrame, frame_of
from .measures import GivesNumbers, lengths
from .signature import Signature

# Nothing is asked where a formula divides by a smaller sine. It is no round number, as probes are.
CLEARANCE = 2.0**-10
_FRAMES = {"left": "world", "right": "body"}


class _Matrix(Plain):
    name, noun = "jacobian", "Jacobian"

    def __init__(self, size: int) -> None:
        self.shapes = ((size, size),)
        self.columns = tuple(f"j{row}{column}" for row in range(size) for column in range(size))


class _Jacobian(InFrame, GivesNumbers):
    """It is a function of the numbers alone, whichever way they turn."""

    only: ClassVar[str]  # the representation
    result_matrix: ClassVar[Quantity] = _Matrix(3)
    verb = "jacobian"
    called = r"(left|right|l|r)?(jac|jacobians?)(left|right)?|jexp[36]?|dexp|expmapderivative"
    reads_numbers = takes_any_case = True
    error_unit = "(absolute)"

    @classmethod
    def members(cls) -> Iterator[Self]:
        yield cls(cls.only)

    @property
    def gives(self) -> Quantity:
        return self.result_matrix

    def describe(self) -> tuple[str, str]:
        return self.representation.one, "the Jacobian of its exponential, row by row"

    def distances(self, truth: Truth) -> tuple[Floats, Floats]:
        """A whole turn is no small one here: the Jacobian is quite another."""
        near, far = super().distances(truth)
        angles = quat.plain_length(quat.leading(truth.arguments[-1][:3]))
        return np.where(angles > np.pi, np.pi, near), far

    def announced(self, name: str) -> dict[str, str]:
        sides = set(re.findall("left|right", name.lower()))
        return {"frame": _FRAMES[sides.pop()]} if len(sides) == 1 else {}

    def summary(self, signature: Signature) -> str:
        side = next(side for side, frame in _FRAMES.items() if frame == frame_of(signature))
        return f"the {side} one, in the {_FRAMES[side]} frame"


def _as_left(signature: Signature, arguments: Sequence[Columns]) -> Columns:
    """The numbers whose left Jacobian is wanted."""
    return [part.scaled(frame_sign(frame_of(signature))) for part in arguments[-1]]


class RotationVectorJacobian(_Jacobian):
    only = "rotvec"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        degrees = signature.source_form.degrees
        return oracle.rotvec_jacobian(arguments[-1], frame_of(signature), digits, degrees=degrees)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return motion.jacobian(_as_left(signature, arguments))


class InverseJacobian(RotationVectorJacobian):
    """There is none at whole turns."""

    verb = "jacobian_inverse"
    called = (
        rf"inv(erse)?(?:{_Jacobian.called})|(?:{_Jacobian.called})inv(erse)?"
        r"|(left|right)inv(erse)?jac(obian)?|jlog3?|dlog|logmapderivative"
    )
    vaguely_called = _Jacobian.called

    def describe(self) -> tuple[str, str]:
        return self.representation.one, "the inverse of the Jacobian of its exponential, row by row"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        frame, degrees = frame_of(signature), signature.source_form.degrees
        return oracle.rotvec_jacobian_inverse(arguments[-1], frame, digits, degrees=degrees)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return motion.jacobian_inverse(_as_left(signature, arguments))

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        return whole_turn_scale(codecs.covered_columns(signature.source_form, inputs)[0])[:, None]

    def is_asked(self, signature: Signature, inputs: Floats, truth: Truth, limits: Limits) -> Bools:
        return whole_turn_clearance(truth.arguments[-1]) > CLEARANCE


class TwistJacobian(_Jacobian):
    """Its rows and columns are in the twist's order. One corner grows with the linear part."""

    only = "twist"
    result_matrix = _Matrix(6)

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Answer:
        twist = arguments[-1]
        answer = oracle.twist_jacobian(twist[:3], twist[3:], frame_of(signature), digits)
        return Answer(tuple(answer.values[n] for n in _entries(signature)))

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        twist = _as_left(signature, arguments)
        same, corner = motion.jacobian(twist[:3]), motion.jacobian_derivative(twist[:3], twist[3:])
        zeros = [DD(np.zeros_like(twist[0].hi))] * 9
        blocks = ((same, zeros), (corner, same))
        entries = [x for a, b in blocks for n in (0, 3, 6) for x in a[n : n + 3] + b[n : n + 3]]
        return [entries[n] for n in _entries(signature)]

    def constants(self, signature: Signature) -> list[int]:
        return [place for place, n in enumerate(_entries(signature)) if n // 6 < 3 <= n % 6]

    def scale(self, signature: Signature, inputs: Floats) -> Floats:
        linear = lengths(inputs[:, np.argsort(signature.source_form.layout)[3:]])
        in_corner = [n // 6 >= 3 > n % 6 for n in _entries(signature)]
        return np.where(in_corner, linear[:, None], 1.0)

    def foci(self, truth: Truth) -> list[Columns]:
        return [truth.arguments[0][:4]]


def _entries(signature: Signature) -> list[int]:
    """For each entry of a twist's Jacobian, its place when the angular part is first."""
    layout = signature.source_form.layout
    return [6 * row + column for row in layout for column in layout]


def whole_turn_clearance(v: Columns) -> Floats:
    """The sine of half the angle; or 1, short of a half turn."""
    half = dot(v, v).sqrt().scaled(0.5)
    return np.where(half.hi < np.pi / 2, 1.0, np.abs(trig.cos_sin(half)[1].hi))


def whole_turn_scale(v: Columns) -> Floats:
    """What the inverse Jacobian makes of a relative error in the angle."""
    half = quat.plain_length(quat.leading(v)) / 2
    return np.maximum(half / np.maximum(whole_turn_clearance(v), CLEARANCE), 1.0) ** 2
