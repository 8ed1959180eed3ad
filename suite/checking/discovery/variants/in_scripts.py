"""Variants of a plan that returns its result, as those for Python and JavaScript do."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ....model.operations import Operation
from ....model.representations import Representation
from ...plans.calls import OUT, RESULT, CallPlan
from ...plans.expressions import (
    Attribute,
    Call,
    Constant,
    Construct,
    Conversion,
    Evaluate,
    Expression,
    Let,
    Node,
    Parts,
    Reference,
    Spread,
    Variable,
    converted,
    rewritten,
    substituted,
    uses,
    walk,
)
from ...plans.functions import Purpose
from ...plans.members import Member
from ...subjects.first_calls import sample_row
from ..parameters import is_flag, is_output_name

_FIRST, _SECOND = Variable("given1"), Variable("given2")  # no plan has these, nor any alias
_RECEIVER = -1  # the place of a method's object, among those of the arguments


def plans(plan: CallPlan, operation: Operation) -> Iterator[tuple[Purpose, int, CallPlan]]:
    """Yield each variant, with its purpose and the argument of the operation that it is about."""
    calls = {node for node in walk(*plan.nodes) if _is_use_of(plan.members[0], node)}
    if len(calls) != 1:  # a helper has the same name
        return
    (call,) = calls
    assert isinstance(call, Expression)
    if isinstance(call, Call):
        yield from _in_place(plan, operation, call)
    if twice := _called_twice(plan, operation, call):
        yield "twice", 0, twice
    if plan.style.is_batch or plan.style.arrays:
        return
    if with_views := _with_angles_as_views(plan, operation):
        yield "zero_dim", 0, with_views
    if on_lists := _on_lists(plan, operation):
        yield "lists", 0, on_lists


def _is_use_of(member: Member, node: Node) -> bool:
    match node:
        case Attribute(name=name) if member.role == "property":
            return name == member.name
        case Call(Attribute(name=name)):
            return name == member.name
        case Call(function) | Construct(function):
            return function == member.reference
    return False


def _in_place(
    plan: CallPlan, operation: Operation, call: Call
) -> Iterator[tuple[Purpose, int, CallPlan]]:
    """Yield plans whose output is an input; and as a control, is a second copy of that input.

    The control shows whether what holds the input can hold the result at all.
    """
    values = _values(call)
    given = {place: _resolved(plan, value) for place, value in values.items() if value}
    parameters = list(map(Variable, plan.parameters))
    used = {place: [x for x in parameters if uses(x, value)] for place, value in given.items()}
    outputs = [x for x in values if not used.get(x) and _may_be_output(plan, call, x)]
    if not outputs or not operation.gives.array_shape or operation.gives.shapes[1:]:
        return
    arguments = [n for n, quantity in enumerate(operation.parameters) for _ in quantity.shapes]
    for parameter, argument in zip(parameters, arguments, strict=True):
        places = [place for place in given if used[place] == [parameter]]
        is_alike = operation.parameters[argument].shapes == operation.gives.shapes
        if not is_alike or len(places) != 1 or isinstance(given[places[0]], Spread):
            continue
        copy = substituted(given[places[0]], {parameter: converted(Conversion.COPY, parameter)})
        first, second = Let(_FIRST.name, copy), Let(_SECOND.name, copy)
        together = _passing(plan, call, {places[0]: _FIRST, outputs[0]: _FIRST})
        apart = _passing(plan, call, {places[0]: _FIRST, outputs[0]: _SECOND})
        yield "in_place", argument, replace(together, steps=(first, *together.steps))
        yield "apart", argument, replace(apart, steps=(first, second, *apart.steps))


def _called_twice(plan: CallPlan, operation: Operation, call: Expression) -> CallPlan | None:
    """Return a plan that makes a second call, on other numbers, before it reads the first's result.

    None is needed if the plan hands on that very result, or reads only what it passed itself.
    """
    assert plan.result
    is_returned = uses(RESULT, plan.result) or call in walk(plan.result)
    if plan.result in (call, RESULT) or not is_returned or plan.style.is_batch or plan.style.arrays:
        return None
    numbers = iter(sample_row(operation.parameters)[0].tolist())
    others = {
        Variable(name): _literal(numbers, shape)
        for name, shape in zip(plan.parameters, operation.shapes, strict=True)
    }
    second = Evaluate(substituted(_resolved(plan, call), others))
    if call not in walk(plan.result):
        return replace(plan, steps=(*plan.steps, second))
    reading = _replacing(plan, {call: _FIRST})
    return replace(reading, steps=(*plan.steps, Let(_FIRST.name, call), second))


def _with_angles_as_views(plan: CallPlan, operation: Operation) -> CallPlan | None:
    """Return a plan in which `angle /= 2` reaches the caller, if angles go one by one."""
    owners = [quantity for quantity in operation.parameters for _ in quantity.shapes]
    changes: dict[Node, Node] = {}
    for parameter, owner in zip(map(Variable, plan.parameters), owners, strict=True):
        if isinstance(owner, Representation) and len(owner.angle_columns) == owner.size:
            changes[converted(Conversion.NUMBERS, parameter)] = converted(
                Conversion.VIEWS, parameter
            )
    return _replacing(plan, changes) if changes.keys() & set(walk(*plan.nodes)) else None


def _on_lists(plan: CallPlan, operation: Operation) -> CallPlan | None:
    """Return a plan for lists, if all that this one does with its arrays is to make them lists."""
    pairs = zip(map(Variable, plan.parameters), operation.shapes, strict=True)
    changes: dict[Node, Node] = {converted(Conversion.LIST, x): x for x, shape in pairs if shape}
    nodes = list(walk(*plan.nodes))
    if all(nodes.count(made) == nodes.count(array) for made, array in changes.items()):
        return _replacing(plan, changes)
    return None


def _literal(numbers: Iterator[float], shape: tuple[int, ...]) -> Expression:
    """Return an array of this shape that holds the next numbers."""

    def nested(shape: tuple[int, ...]) -> Expression:
        if not shape:
            return Constant(next(numbers))
        return Parts(tuple(nested(shape[1:]) for _ in range(shape[0])))

    return converted(Conversion.ARRAY, nested(shape)) if shape else nested(shape)


def _values(call: Call) -> dict[int, Expression | None]:
    """Return what a call gets by place: its arguments, and then a method's object."""
    values = {place: passed.value for place, passed in enumerate(call.arguments)}
    if isinstance(call.function, Attribute) and not isinstance(call.function.owner, Reference):
        values[_RECEIVER] = call.function.owner
    return values


def _may_be_output(plan: CallPlan, call: Call, place: int) -> bool:
    """Return whether a place that gets no numbers is for the result, or may be if it is filled."""
    if place == _RECEIVER:
        return not plan.members[0].is_stateless
    passed = call.arguments[place]
    if passed.value:
        return passed.value == OUT
    optional = (x for x in plan.members[0].parameters if x.default is None and not is_flag(x))
    return is_output_name(passed.name) and any(x.name == passed.name for x in optional)


def _passing(plan: CallPlan, call: Call, variables: Mapping[int, Variable]) -> CallPlan:
    """Return a plan in which the call gets these variables, in place of what the plan made."""
    arguments = tuple(
        replace(passed, value=variables.get(place, passed.value))
        for place, passed in enumerate(call.arguments)
    )
    changed = replace(call, arguments=arguments)
    if _RECEIVER in variables and isinstance(call.function, Attribute):
        changed = replace(changed, function=replace(call.function, owner=variables[_RECEIVER]))
    values: dict[Node | None, int] = {value: place for place, value in _values(call).items()}
    made = [Variable(step.name) for step in plan.steps if isinstance(step, Let)]
    renamed: dict[Node, Node] = {
        x: variables[values[x]] for x in made if values.get(x) in variables
    }
    steps = [x for x in plan.steps if not (isinstance(x, Let) and Variable(x.name) in renamed)]
    plan = _replacing(replace(plan, steps=tuple(steps)), {call: changed})
    return _replacing(plan, renamed)


def _replacing(plan: CallPlan, changes: Mapping[Node, Node]) -> CallPlan:
    """Return a plan with these nodes replaced, wherever they stand."""

    def change(node: Node) -> Node:
        return changes.get(node, node)

    assert plan.result
    steps = tuple(rewritten(step, change) for step in plan.steps)
    return replace(plan, steps=steps, result=rewritten(plan.result, change))


def _resolved(plan: CallPlan, value: Expression) -> Expression:
    """Return an expression that makes the value anew, without the plan's own variables."""
    for step in reversed(plan.steps):
        if isinstance(step, Let) and step.value:
            value = substituted(value, {Variable(step.name): step.value})
    return value
