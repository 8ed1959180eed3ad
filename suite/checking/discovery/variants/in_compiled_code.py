"""Variants of a plan that copies numbers in and out of typed variables, as those for C do."""

from collections.abc import Iterator
from dataclasses import replace

from ....model.operations import Operation
from ...plans.calls import CallPlan
from ...plans.expressions import (
    Assign,
    Block,
    Call,
    Constant,
    Conversion,
    Index,
    Let,
    Node,
    Statement,
    Variable,
    converted,
    rewritten,
    substituted,
    uses,
    walk,
)
from ...plans.functions import Purpose
from ...subjects.first_calls import sample_row


def plans(plan: CallPlan, operation: Operation) -> Iterator[tuple[Purpose, int, CallPlan]]:
    """Yield each variant, with its purpose and the argument of the operation that it is about."""
    calls = [node for node in walk(*plan.steps) if isinstance(node, Call)]
    if len(calls) == 1:
        yield from _in_place(plan, operation, calls[0])
        if twice := _called_twice(plan, operation, calls[0]):
            yield "twice", 0, twice


def _in_place(
    plan: CallPlan, operation: Operation, call: Call
) -> Iterator[tuple[Purpose, int, CallPlan]]:
    """Yield plans whose output is an input that has the same type, and is passed alike."""
    inputs, outputs = map(Variable, plan.parameters)
    copies = [
        pair
        for step in plan.steps
        if isinstance(step, Assign)
        for pair in zip(step.targets, step.values, strict=True)
    ]
    types = {
        Variable(x.name): x.declaration for x in plan.steps if isinstance(x, Let) and not x.value
    }
    read = {x for target, value in copies if uses(outputs, target) for x in types if uses(x, value)}
    columns = {  # a column of the inputs that each variable gets
        x: int(value.key)
        for target, value in copies
        if isinstance(value, Index) and value.owner == inputs
        for x in types
        if uses(x, target)
    }
    if len(read) != 1 or read & columns.keys():
        return
    (output,) = read
    passed = [argument.value for argument in call.arguments]
    is_by_address = converted(Conversion.ADDRESS, output) in passed
    arguments = set()
    for variable, column in columns.items():
        as_passed = converted(Conversion.ADDRESS, variable) if is_by_address else variable
        argument = sum(part.stop <= column for part in operation.slices)
        if types[variable] == types[output] and as_passed in passed and argument not in arguments:
            arguments.add(argument)
            steps = [substituted(x, {output: variable}) for x in _without(plan, output)]
            yield "in_place", argument, replace(plan, steps=tuple(steps))


def _called_twice(plan: CallPlan, operation: Operation, call: Call) -> CallPlan | None:
    """Return a plan that makes a second call, on other numbers, before it follows a pointer.

    A function that keeps its input in variables of file scope is meant to have only one state.
    """
    pointers = (x for x in plan.steps if isinstance(x, Let) and "*" in x.declaration[0])
    returned = next((x for x in pointers if x.value == call), None)
    if not returned or plan.assumptions:
        return None
    inputs, numbers = Variable(plan.parameters[0]), sample_row(operation.parameters)[0].tolist()

    def with_other_numbers(node: Node) -> Node:
        if isinstance(node, Index) and node.owner == inputs:
            return Constant(numbers[int(node.key)])
        return node

    end = plan.steps.index(returned) + 1
    second = Block(tuple(rewritten(step, with_other_numbers) for step in plan.steps[:end]))
    return replace(plan, steps=(*plan.steps[:end], second, *plan.steps[end:]))


def _without(plan: CallPlan, variable: Variable) -> Iterator[Statement]:
    """Yield the steps, less the variable's declaration and the values that it starts with."""
    for step in plan.steps:
        if isinstance(step, Assign):
            kept = [n for n, target in enumerate(step.targets) if not uses(variable, target)]
            yield Assign(tuple(step.targets[n] for n in kept), tuple(step.values[n] for n in kept))
        elif not (isinstance(step, Let) and step.name == variable.name):
            yield step
