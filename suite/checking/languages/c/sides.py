"""Says through which parameters and types a call passes an operation's numbers."""

import itertools
from collections.abc import Sequence

from ....model.operations import Operation
from ...discovery.screening import is_rotation_class
from ...plans.own_words import LIST, Side
from .frames import Frame
from .placing import PlacedCall


def sides_of(call: PlacedCall, operation: Operation) -> tuple[Side, ...]:
    ends = itertools.accumulate((quantity.size for quantity in operation.parameters), initial=0)
    arguments = [call.given.places[start:stop] for start, stop in itertools.pairwise(ends)]
    return tuple(_side(call.frame, places) for places in (*arguments, call.result.places))


def _side(frame: Frame, places: Sequence[int]) -> Side:
    variables = list(dict.fromkeys(frame.locate(place)[0] for place in places))
    parameters = tuple(variable.title for variable in variables if variable.is_parameter)
    if len(parameters) == len(places) > 1:
        return Side(LIST, parameters, parameters)
    if not any(variable.type.fields for variable in variables):
        return Side(LIST if list(places) == sorted(places) else None, parameters)
    # The x of a struct for any four numbers may well hold a quaternion's scalar.
    title = variables[0].type.title
    return Side(title, parameters, frame.names(places) if is_rotation_class(title) else ())
