"""Functions that take or give something close to an operation's numbers, and the step between.

The steps are exact, or round once. They are our guess, so only a flawless fit counts.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ....model.operations import Operation
from ....model.quantities import Quantity, Vector
from ....model.representations import POSES, REPRESENTATIONS
from ...subjects.naming import read_name
from ..model import Nomination
from .drafting import Argument, arguments_of
from .model import RESULT, Shape, Style
from .syntax import Syntax

_QUATERNION = next(x for x in REPRESENTATIONS.values() if x.has_either_sign)
_TURN_VECTOR = next(x for x in REPRESENTATIONS.values() if x.passes_angle and not x.shapes[1:])
_AXIS_AND_ANGLE = next(x for x in REPRESENTATIONS.values() if x.shapes[1:])


@dataclass(frozen=True)
class Recast:
    """What the function is given, as expressions; what it gives; and what is made of `RESULT`."""

    arguments: tuple[Argument, ...]
    gives: Quantity
    finish: str = RESULT
    remark: str | None = None  # follows "is called"; None if nothing is recast


class _Numbers(Quantity):
    name = noun = "array"
    columns = ("x", "y", "z", "w")

    def __init__(self, shape: Shape) -> None:
        self.shapes = (shape,)


_HOMOGENEOUS_POINT, _LINEAR_MAP = _Numbers((4,)), _Numbers((3, 3))


def recasts(nomination: Nomination, syntax: Syntax, style: Style) -> Iterator[Recast]:
    """First the operation as it is."""
    operation = nomination.operation
    arguments = arguments_of(operation.parameters)
    yield Recast(arguments, operation.gives)
    if nomination.members[1:]:
        return
    if operation.is_conversion:
        if read_name(nomination.members[0].name).has("lie"):
            yield from _by_logarithm(operation, arguments[0], syntax, style)
        return
    *leading, last = arguments
    if operation.gives.noun == _TURN_VECTOR.noun and (finish := syntax.lengthened(RESULT, style)):
        yield Recast(arguments, _AXIS_AND_ANGLE, finish, "for an axis and an angle")
    if operation.kind in POSES and isinstance(last.quantity, Vector):
        point = Argument(_HOMOGENEOUS_POINT, (syntax.padded(last.parts[0], 3, 1, style),))
        finish = syntax.sliced(RESULT, 0, 3, style)
        yield Recast((*leading, point), _HOMOGENEOUS_POINT, finish, "with a homogeneous point")
    is_rate = isinstance(last.quantity, Vector) and not operation.turns_vectors
    if is_rate and operation.has_angles and (finish := syntax.mapped(RESULT, last.parts[0], style)):
        yield Recast(tuple(leading), _LINEAR_MAP, finish, "for the matrix that maps the rates")


def _by_logarithm(
    operation: Operation, given: Argument, syntax: Syntax, style: Style
) -> Iterator[Recast]:
    """A quaternion's logarithm is half its rotation vector, bare or beside a scalar part of 0."""
    sides = given.quantity, operation.gives
    if sides == (_TURN_VECTOR, _QUATERNION):
        half, remark = syntax.scaled(given.parts[0], 0.5, style), "with half the rotation vector"
        pure = [Argument(_QUATERNION, (syntax.padded(half, n, 0, style),)) for n in (0, 3)]
        for argument in (Argument(_TURN_VECTOR, (half,)), *pure):
            yield Recast((argument,), _QUATERNION, remark=remark)
    if sides == (_QUATERNION, _TURN_VECTOR):
        parts = [(_QUATERNION, syntax.sliced(RESULT, n, n + 3, style)) for n in (1, 0)]
        for gives, half in ((_TURN_VECTOR, RESULT), *parts):
            finish = syntax.scaled(half, 2, style)
            yield Recast((given,), gives, finish, "for half the rotation vector")
