"""Functions that take or give something close to an operation's numbers, and the step between.

The steps are exact, or round once. They are our guess, so only a flawless fit counts.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ....model.operations import Operation
from ....model.quantities import POINT, Quantity, VectorQuantity
from ....model.representations import REPRESENTATIONS
from ...plans.calls import RESULT, ArrayStyle, Candidate
from ...plans.expressions import Conversion, Convert, Expression, converted
from ...subjects.naming import read_name
from .dialect import Containers
from .drafter import arguments_of
from .packings import Argument, Shape

_QUATERNION = next(x for x in REPRESENTATIONS.values() if x.has_either_sign)
_TURN_VECTOR = next(x for x in REPRESENTATIONS.values() if x.passes_angle and not x.shapes[1:])
_AXIS_AND_ANGLE = next(x for x in REPRESENTATIONS.values() if x.shapes[1:])


@dataclass(frozen=True)
class Recast:
    """What the function is given, as expressions; what it gives; and what is made of `RESULT`."""

    arguments: tuple[Argument, ...]
    gives: Quantity
    finish: Expression = RESULT
    remark: str | None = None  # follows "is called"; None if nothing is recast
    is_meant: bool = False  # the function's name asks for it, so that it is no guess


class _Numbers(Quantity):
    name = noun = "array"
    columns = ("x", "y", "z", "w")

    def __init__(self, shape: Shape) -> None:
        self.shapes = (shape,)


_HOMOGENEOUS_POINT, _LINEAR_MAP = _Numbers((4,)), _Numbers((3, 3))


def recasts(candidate: Candidate, containers: Containers, style: ArrayStyle) -> Iterator[Recast]:
    """Yield the operation as it is, and then what comes close to it."""
    operation = candidate.operation
    arguments = arguments_of(operation.parameters)
    yield Recast(arguments, operation.gives)
    if len(candidate.members) > 1:
        return
    if operation.is_conversion:
        if read_name(candidate.member.name).has("lie"):
            yield from _by_logarithm(operation, arguments[0])
        return
    *leading, last = arguments
    if operation.gives.noun == _TURN_VECTOR.noun and containers.offers(Conversion.LENGTHEN, style):
        finish = converted(Conversion.LENGTHEN, RESULT)
        yield Recast(arguments, _AXIS_AND_ANGLE, finish, "for an axis and an angle")
    if operation.source_kind and last.quantity is POINT:
        point = Argument(_HOMOGENEOUS_POINT, (converted(Conversion.APPEND, last.parts[0], 1),))
        finish = converted(Conversion.SLICE, RESULT, 0, 3)
        yield Recast((*leading, point), _HOMOGENEOUS_POINT, finish, "with a homogeneous point")
    is_rate = operation.reads_numbers and isinstance(last.quantity, VectorQuantity)
    if is_rate and operation.has_angles and containers.offers(Conversion.MAP, style):
        finish = Convert(Conversion.MAP, (RESULT, last.parts[0]))
        yield Recast(tuple(leading), _LINEAR_MAP, finish, "for the matrix that maps the rates")


def _by_logarithm(operation: Operation, given: Argument) -> Iterator[Recast]:
    """Yield a quaternion's logarithm: half its rotation vector, bare or beside a scalar of 0."""
    sides = given.quantity, operation.gives
    if sides == (_TURN_VECTOR, _QUATERNION):
        half = converted(Conversion.SCALE, given.parts[0], 0.5)
        pure = [converted(how, half, 0) for how in (Conversion.PREPEND, Conversion.APPEND)]
        arguments = [Argument(_TURN_VECTOR, (half,)), *(Argument(_QUATERNION, (q,)) for q in pure)]
        for argument in arguments:
            yield Recast(
                (argument,), _QUATERNION, RESULT, "with half the rotation vector", is_meant=True
            )
    if sides == (_QUATERNION, _TURN_VECTOR):
        parts = [(_QUATERNION, converted(Conversion.SLICE, RESULT, n, n + 3)) for n in (1, 0)]
        for gives, vector in ((_TURN_VECTOR, RESULT), *parts):
            finish = converted(Conversion.SCALE, vector, 2)
            yield Recast((given,), gives, finish, "for half the rotation vector", is_meant=True)
