"""Turns a call on the cells of a frame into the steps of a call plan."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...plans.calls import SEQUENCE
from ...plans.expressions import (
    Assign,
    Attribute,
    Block,
    Call,
    Constant,
    Conversion,
    Evaluate,
    Expression,
    Index,
    Let,
    Passed,
    Reference,
    RefuseIfAll,
    Statement,
    Variable,
    Verbatim,
    converted,
)
from .declarations import Type
from .frames import Frame, FrameVariable
from .placing import PlacedCall

INPUTS, OUTPUTS = Variable("in"), Variable("out")  # the flat rows of the operation's numbers
_UNWRITTEN = Let("unwritten", Constant(2.0**-100), ("const float ", ""))  # no result has this value
_NO_RESULT = "returned a status, and wrote no result"


def steps_of(calls: Sequence[PlacedCall]) -> tuple[Statement, ...]:
    """Return the steps of calls that each give the next part of the result."""
    blocks, done = [], 0
    for call in calls:
        blocks.append(Block(tuple(_steps(call, done))))
        done += len(call.result.places)
    return tuple(blocks) if len(blocks) > 1 else blocks[0].steps


def cell_at(frame: Frame, place: int) -> Expression:
    variable, cell = frame.locate(place)
    value: Expression = Variable(variable.name)
    for step in cell.steps:
        value = Attribute(value, step) if isinstance(step, str) else Index(value, step)
    return value


def declaration_of(variable: FrameVariable, cells: int) -> Let:
    """Return the declaration of a parameter's variable, with room for this many cells."""
    type_ = variable.type
    if variable.is_open:
        type_ = Type("array", item=type_, length=math.ceil(cells / variable.stride))
    return Let(variable.name, None, type_.declaration())


def invocation(frame: Frame, passed: Mapping[int, Expression], *, is_kept: bool) -> list[Statement]:
    """Return the call itself. `passed` are the values of parameters that have no variable, by
    place; `is_kept` says whether what it returns is read."""
    arguments = []
    for variable in frame.having("value", "pointer", "setting", "label"):
        value: Expression = Variable(variable.name)
        decays = variable.is_open or variable.type.kind == "array"
        if variable.role == "label":
            value = SEQUENCE
        elif variable.start in passed:
            value = passed[variable.start]
        elif variable.role == "pointer" and not decays:
            value = converted(Conversion.ADDRESS, value)
        arguments.append(Passed(variable.title, value))
    call = Call(Reference((frame.function,)), tuple(arguments))
    result = next(iter(frame.having("returned", "pointed")), None)
    if not (result and is_kept):
        return [Evaluate(call)]
    if result.role == "returned":
        return [Let(result.name, call, result.type.declaration())]
    before, after = Type("pointer", item=result.type).declaration()
    is_null = RefuseIfAll((Variable(result.name),), Constant(0), "")
    return [Let(result.name, call, (f"const {before}", after)), is_null]


def _steps(call: PlacedCall, first_output: int) -> Iterator[Statement]:
    frame = call.frame
    values: dict[int, Expression] = {x: Index(INPUTS, n) for n, x in enumerate(call.given.places)}
    values |= {place: Constant(value) for place, value in call.given.padding if value}
    # A status alone is no refusal, since it may as well tell of gimbal lock.
    blanks = [place for place in call.result.places if frame.has_status and place not in values]
    values |= dict.fromkeys(blanks, Variable(_UNWRITTEN.name))
    passed: dict[int, Expression] = {x.place: Verbatim(x.source) for x in call.settings}
    for variable in frame.having("value"):
        if variable.type.kind == "real" and variable.start in values:
            passed[variable.start] = values.pop(variable.start)
    if blanks:
        yield _UNWRITTEN
    used = call.given.cells | call.result.cells | call.written
    for variable in frame.having("value", "pointer"):
        if variable.start not in passed:
            last = max(used.intersection(variable.places), default=variable.start)
            yield declaration_of(variable, last - variable.start + 1)
    places = sorted(values)
    yield Assign(tuple(cell_at(frame, x) for x in places), tuple(values[x] for x in places))
    returned = {place for x in frame.having("returned", "pointed") for place in x.places}
    yield from invocation(frame, passed, is_kept=bool(call.result.cells & returned))
    if blanks:
        cells = tuple(cell_at(frame, place) for place in blanks)
        yield RefuseIfAll(cells, Variable(_UNWRITTEN.name), _NO_RESULT)
    outputs = range(first_output, first_output + len(call.result.places))
    results = tuple(cell_at(frame, place) for place in call.result.places)
    yield Assign(tuple(Index(OUTPUTS, n) for n in outputs), results)
