"""Turns a call plan into the terms that a baseline keeps, and back.

A baseline is only data. So what is read from one can reach nothing but the members that the survey
found, and the plain attributes of what those return.
"""

import itertools
import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ....model.operations import OPERATIONS, Operation
from ....model.results import own_path
from ...plans.adapters import AdapterFunction
from ...plans.calls import OUT, RESULT, SELF, SEQUENCE, ArrayStyle, CallPlan
from ...plans.expressions import (
    Attribute,
    Call,
    Constant,
    Construct,
    Conversion,
    Convert,
    Evaluate,
    Expression,
    Index,
    Let,
    Node,
    Parts,
    Passed,
    Reference,
    Spread,
    Statement,
    Variable,
    substituted,
    walk,
)
from ...plans.members import Member
from ...plans.recorded import ChangedCallError, RecordedCall, Term
from .drafter import variable_names

_TENSORS = ("torch", "jax")
_CONVERSIONS = {how.name.lower(): how for how in Conversion}
_NAME = re.compile(
    r"__i?(mat)?mul__|__invert__|(?!__|constructor$|prototype$)[^\W\d][\w$]*|\$[\w$]*"
)
_JSON_SCALAR = re.compile(r"true|false|-?(0|[1-9]\d{0,20})(\.\d{1,20})?(e[-+]?\d{1,2})?")
_LEFT_OUT = ("default",)


def recorded(function: AdapterFunction) -> RecordedCall:
    plan, style = function.plan, function.plan.style
    assert plan.result
    parameters = list(map(Variable, _parameters(function.operation)))
    usual = dict(zip(map(Variable, plan.parameters), parameters, strict=True))
    nodes = [substituted(node, usual) for node in plan.nodes]
    terms = tuple(map(_step_term, nodes))
    words = {"float32": style.is_narrow, "batch": style.is_batch, "lists": style.as_lists}
    calls = (x for x in walk(*nodes) if isinstance(x, Call))
    given = [[x.value for x in call.arguments if x.value] for call in calls]
    return RecordedCall(
        tuple(map(own_path, function.calls)),
        function.operation.name,
        ("steps", *terms) if terms[1:] else terms[0],
        tuple(filter(None, [style.arrays, *(word for word, holds in words.items() if holds)])),
        is_plain=parameters in given,
    )


class PlanReader:
    """Reads recorded calls for one library."""

    def __init__(self, members: Sequence[Member]) -> None:
        self._members = {own_path(member.path): member for member in reversed(members)}
        self._references = {".".join(x.reference.names): x.reference for x in members}
        self._variables: set[str] = set()

    def plan(self, call: RecordedCall) -> CallPlan | None:
        """Return the plan, without its labels; None if the library no longer has its members."""
        if not self._members.keys() >= set(call.paths):
            return None
        parameters = _parameters(OPERATIONS[call.operation])
        self._variables = {*parameters, *([SEQUENCE.name] if call.labels else [])}
        *steps, last = call.steps
        arrays = next((word for word in call.style if word in _TENSORS), None)
        return CallPlan(
            parameters=parameters,
            steps=tuple(map(self._step, steps)),
            result=self._value(last),
            members=tuple(self._members[path] for path in call.paths),
            style=ArrayStyle(arrays, *(x in call.style for x in ("float32", "batch", "lists"))),
        )

    def _step(self, term: Term) -> Statement:
        match term:
            case ("let", OUT.name | SELF.name | RESULT.name as name, value):
                step = Let(str(name), self._value(value))
                self._variables.add(step.name)
                return step
        return Evaluate(self._value(term))

    def _value(self, term: Term) -> Expression:
        match term:
            case str() if term in self._variables:
                return Variable(term)
            case ("library", str(name)):
                return self._reference(name)
            case ("call" | "new" | "method", *_):
                return self._call(term)
            case ("field", name, owner):
                return Attribute(self._value(owner), _name(name))
            case ("item", ("text", name), owner):
                return Index(self._value(owner), _name(name))
            case ("item", key, owner):
                return Index(self._value(owner), _constant(key))
            case ("spread", value):
                return Spread(self._value(value), 1)  # only a draft needs the count
            case ("parts", *items):
                return Parts(tuple(map(self._value, items)))
            case (str(how), *items) if how in _CONVERSIONS:
                values = list(map(self._value, items))
                operands = tuple(x for x in values if not isinstance(x, Constant))
                options = tuple(x.value for x in values if isinstance(x, Constant))
                return Convert(_CONVERSIONS[how], operands, options)
        return Constant(_constant(term))

    def _call(self, term: Term) -> Expression:
        match term:
            case ("call", str(name), *arguments):
                return Call(self._reference(name), tuple(self._arguments(arguments)))
            case ("new", str(name), *arguments):
                return Construct(self._reference(name), tuple(self._arguments(arguments)))
            case ("method", name, owner, *arguments):
                method = Attribute(self._value(owner), _name(name))
                return Call(method, tuple(self._arguments(arguments)))
        raise _malformed(term)

    def _arguments(self, terms: Sequence[Term]) -> Iterator[Passed]:
        for term in terms:
            if isinstance(term, dict):
                yield from (Passed(_name(k), self._value(v), by_name=True) for k, v in term.items())
            else:
                yield Passed("", None if term == _LEFT_OUT else self._value(term))

    def _reference(self, name: str) -> Reference:
        if name not in self._references:
            raise ChangedCallError(f"there is no {name}")
        return self._references[name]


def _parameters(operation: Operation) -> tuple[str, ...]:
    return tuple(itertools.chain(*variable_names(operation.parameters)))


def _term(node: Node | None) -> Term:
    match node:
        case Variable(name):
            return name
        case Constant(value):
            return _constant_term(value)
        case Reference(names):
            return "library", ".".join(names)
        case Call() | Construct():
            return _call_term(node)
        case Attribute(owner, name):
            return "field", name, _term(owner)
        case Index(owner, key):
            return "item", _constant_term(key), _term(owner)
        case Spread(value):
            return "spread", _term(value)
        case Parts(items):
            return "parts", *map(_term, items)
        case Convert(how, operands, options):
            return how.name.lower(), *map(_term, operands), *map(_constant_term, options)
    raise TypeError(f"a call plan cannot hold {node}")


def _step_term(node: Node) -> Term:
    if isinstance(node, Let):
        return "let", node.name, _term(node.value)
    return _term(node.value if isinstance(node, Evaluate) else node)


def _call_term(call: Call | Construct) -> Term:
    target = call.function if isinstance(call, Call) else call.cls
    arguments = _argument_terms(call.arguments)
    if isinstance(target, Attribute):
        return "method", target.name, _term(target.owner), *arguments
    assert isinstance(target, Reference)
    return "call" if isinstance(call, Call) else "new", ".".join(target.names), *arguments


def _argument_terms(arguments: Sequence[Passed]) -> list[Term]:
    """Give a name only where the call needs one, so that other parameters may be renamed."""
    terms: list[Term] = []
    has_gap = False
    for passed in arguments:
        has_gap = has_gap or passed.by_name or passed.value is None
        if passed.value is None:
            terms.append(_LEFT_OUT)
        else:
            value = _term(passed.value)
            terms.append({passed.name: value} if has_gap and passed.name else value)
    while terms and terms[-1] == _LEFT_OUT:
        terms.pop()
    return terms


def _constant_term(value: object) -> Term:
    if isinstance(value, tuple):
        return "tuple", *map(_constant_term, value)
    return ("text", value) if isinstance(value, str) else json.dumps(value)


def _constant(term: Term) -> Any:
    match term:
        case str() if _JSON_SCALAR.fullmatch(term):
            return json.loads(term)
        case ("text", str(text)):
            return text
        case ("tuple", *items):  # any text in one is the name of a field
            return tuple(_name(x) if isinstance(x, str) else x for x in map(_constant, items))
    raise _malformed(term)


def _name(term: Term) -> str:
    if not (isinstance(term, str) and _NAME.fullmatch(term)):
        raise _malformed(term)
    return term


def _malformed(term: Term) -> ChangedCallError:
    return ChangedCallError(f"the baseline has {term!r:.60}, which a call may not hold")
