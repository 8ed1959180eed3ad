"""Turns the steps of a call into a plan that shows all that the call leaves behind."""

from collections.abc import Sequence
from dataclasses import replace

from ...plans.calls import SELF, CallPlan
from ...plans.expressions import Call, Constant, Expression, Let, Parts, Record, Spread, Variable

_GIVEN = "given"  # the worker reports the state of what has this name, if nothing is returned


def watched(plan: CallPlan, steps: Sequence[Let]) -> CallPlan:
    """Return a plan that runs the steps, and gives their variables and what the call got."""
    names = tuple(step.name for step in reversed(steps))
    values: tuple[Expression, ...] = tuple(map(Variable, names))
    steps, given = _with_named_arguments(steps)
    if given:
        names, values = (*names, _GIVEN), (*values, given)
    return replace(plan, steps=tuple(steps), result=Record(names, values))


def untouched(plan: CallPlan, steps: Sequence[Let]) -> CallPlan:
    """Return a plan that makes all that the call would get, but does not make the call."""
    steps, given = _with_named_arguments(steps)
    assert given
    return replace(plan, steps=tuple(steps[:-1]), result=Record((_GIVEN,), (given,)), members=())


def _with_named_arguments(steps: Sequence[Let]) -> tuple[Sequence[Let], Parts | None]:
    """Give a variable to each argument that the last step could change; return those too."""
    *before, last = steps
    if not isinstance(last.value, Call):
        return steps, None
    given: list[Expression] = [SELF] if any(step.name == SELF.name for step in before) else []
    arguments = []
    for passed in last.value.arguments:
        if passed.value and not isinstance(passed.value, Constant | Spread):
            variable = Variable(f"{_GIVEN}{len(given)}")
            before.append(Let(variable.name, passed.value))
            given.append(variable)
            passed = replace(passed, value=variable)
        arguments.append(passed)
    call = replace(last.value, arguments=tuple(arguments))
    return [*before, replace(last, value=call)], Parts(tuple(given))
