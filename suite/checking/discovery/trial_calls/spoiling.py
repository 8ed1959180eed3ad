"""Finds the constructors that spoil some rotations, so that their users are not blamed for it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ....model.operations import OPERATIONS
from ...plans.adapters import AdapterFunction
from ...plans.calls import GivenUpError
from ...plans.expressions import walk
from ..fitting import Fitter
from .packings import Carrier


def with_spoilers(
    functions: Sequence[AdapterFunction], carriers: Iterable[Carrier], fitter: Fitter
) -> list[AdapterFunction]:
    """Return the functions, and one more for each class that spoils an input which they get."""
    checked = list(functions)
    for carrier in carriers:
        users = [x.name for x in functions if _is_given(carrier, x)]
        spoiler = _spoiler(carrier, fitter) if users else None
        if spoiler and spoiler.name not in {x.name for x in checked}:
            checked = [replace(x, maker=spoiler.name) if x.name in users else x for x in checked]
            checked.append(spoiler)
    return checked


def _is_given(carrier: Carrier, function: AdapterFunction) -> bool:
    is_taken = carrier.quantity in function.operation.takes
    return is_taken and carrier.cls.reference in walk(*function.plan.nodes)


def _spoiler(carrier: Carrier, fitter: Fitter) -> AdapterFunction | None:
    """Return the way into the class and out again, if that goes wrong on hard inputs."""
    kind, plan = carrier.quantity.name, carrier.round_trip
    operation = OPERATIONS.get(f"{kind}_to_{kind}")
    if not operation or operation.has_angles:
        return None
    try:
        if not fitter.fails_on_hard_inputs(fitter.fit(plan, operation), operation):
            return None
    except GivenUpError:
        return None
    name = f"{operation.name}__{carrier.cls.name}"
    plan = replace(plan, members=plan.members[-1:])
    return AdapterFunction(name=name, operation=operation, plan=plan)
