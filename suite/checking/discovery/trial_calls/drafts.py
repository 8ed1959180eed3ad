"""One call of a member, of which it is not yet known whether it works, or where its result is."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...plans.calls import OUT, RESULT, SELF, SEQUENCE, Label
from ...plans.expressions import (
    Attribute,
    Call,
    Constant,
    Construct,
    Conversion,
    Convert,
    Expression,
    Let,
    Node,
    Parts,
    Passed,
    Spread,
    converted,
    rewritten,
    substituted,
)
from ...plans.members import Member, Parameter
from .. import parameters
from .packings import Packing, width_of


class Output(NamedTuple):
    """An output argument, which comes before or after all the others."""

    blank: Expression  # several, if it is `Parts`
    is_first: bool

    @property
    def width(self) -> int:
        """The number of parameters that it fills."""
        return len(self.blank.items) if isinstance(self.blank, Parts) else 1

    @property
    def manner(self) -> str:
        return "output first" if self.is_first else "output last"


@dataclass(frozen=True)
class Draft:
    """Its label is passed if `labels` has any, and may be if `optional_labels` has."""

    member: Member
    receiver: Packing | None
    values: tuple[Packing, ...]
    given: tuple[Parameter, ...]  # the parameters that the values fill, the output included
    out: Output | None = None
    label_parameters: tuple[Parameter, ...] = ()
    labels: tuple[Label, ...] = ()
    optional_labels: tuple[Label, ...] = ()
    flipped: Parameter | None = None  # a flag that is turned from its default
    remark: str | None = None

    @property
    def packings(self) -> tuple[Packing, ...]:
        return (self.receiver, *self.values) if self.receiver else self.values

    @property
    def helpers(self) -> tuple[str, ...]:
        return tuple(helper for packing in self.packings for helper in packing.helpers)

    @property
    def is_direct(self) -> bool:
        is_bare = all(packing.is_direct for packing in self.packings)
        return is_bare and not (self.out or self.labels or self.flipped or self.member.option)

    @property
    def flags(self) -> dict[str, Expression]:
        """The flags that do not keep a default, by name."""
        return {x.name: value for x, value in self._settings().items() if parameters.is_flag(x)}

    @property
    def manners(self) -> frozenset[Hashable]:
        """How it passes its arguments, whatever those are called."""
        others = [self.remark, self.out and self.out.manner]
        is_held = self.receiver and self.receiver.is_carried  # a method takes its own object
        packings = self.values if is_held else self.packings
        return frozenset([*(packing.manner for packing in packings), *filter(None, others)])

    @property
    def remarks(self) -> tuple[str, ...]:
        passed = {*self.given, self.flipped, *(self.label_parameters if self.labels else ())}
        if self.member.option:
            passed.add(self.member.option.parameter)
        unused = [
            parameter.name
            for parameter in self.member.parameters
            if not (parameter in passed or parameter.is_required or parameter.is_keyword)
        ]
        defaults = f"with its default for {', '.join(unused)}" if unused else None
        return tuple(filter(None, (self.remark, defaults)))

    def with_label(self) -> "Draft":
        return replace(self, labels=self.optional_labels, optional_labels=())

    def with_blank(self, blank: Expression) -> "Draft":
        assert self.out
        return replace(self, out=Output(blank, self.out.is_first))

    def as_users_call(self) -> "Draft":
        """Return the same call with zeros in its output argument, as a user would make that."""

        def zeroed(node: Node) -> Node:
            if isinstance(node, Convert) and node.how is Conversion.UNSET:
                return replace(node, how=Conversion.ZEROS)
            return node

        return self.with_blank(rewritten(self.out.blank, zeroed)) if self.out else self

    def in_place(self, array: Expression) -> "Draft | None":
        """Return the same call with its result left in a copy of its first argument, the array."""
        if self.out or self.receiver or self.values[0].values != (array,):
            return None
        out = Output(converted(Conversion.WRITABLE, array), is_first=True)
        return replace(self, values=self.values[1:], out=out)

    def flips(self) -> list["Draft"]:
        """Return the same call with each of its flags turned."""
        flags = filter(parameters.is_flag, self.member.parameters)
        return [replace(self, flipped=flag) for flag in flags if flag not in self.label_parameters]

    def unchecking(self) -> "Draft":
        """Turn off a check by which a class may refuse, for rounding, what its methods can take."""
        for draft in self.flips():
            flag = draft.flipped
            if flag and flag.default is True and parameters.is_checking_flag(flag.name):
                return draft
        return self

    def steps(self) -> tuple[Let, ...]:
        """Return the steps that leave the call's result in `RESULT`."""
        steps = []
        if self.receiver:
            steps.append(Let(SELF.name, self._values_of(self.receiver)[0]))
        if self.out:
            steps.append(Let(OUT.name, self.out.blank))
        return (*steps, Let(RESULT.name, call_of(self.member, self._arguments(), self.receiver)))

    def expression(self) -> Expression:
        """Return the call as one expression."""
        *before, call = self.steps()
        variables = {SELF.name: SELF, OUT.name: OUT}
        assert call.value
        return substituted(call.value, {variables[x.name]: x.value for x in before if x.value})

    def _values_of(self, packing: Packing) -> tuple[Expression, ...]:
        return packing.labelled if self.labels and packing.labelled else packing.values

    def _arguments(self) -> tuple[Passed, ...]:
        values = [value for packing in self.values for value in self._values_of(packing)]
        if self.out:
            out = Spread(OUT, self.out.width) if self.out.width > 1 else OUT
            values.insert(0 if self.out.is_first else len(values), out)
        # Each value goes to one parameter, or if it is spread, to the first of several.
        given = self._settings()
        covered: list[Parameter] = []
        further, free = [], list(self.given)
        for value in values:
            filled, free = free[: width_of(value)], free[width_of(value) :]
            covered += filled[1:]
            if filled:
                given[filled[0]] = value
            else:
                further.append(value)
        if self.labels and self.label_parameters:
            first, *rest = self.label_parameters
            given[first] = Spread(SEQUENCE, 1 + len(rest)) if rest else SEQUENCE
            covered += rest
        elif self.labels and not any(packing.labelled for packing in self.packings):
            further.append(SEQUENCE)
        own = [_passed(x, given.get(x)) for x in self.member.parameters if x not in covered]
        return (*own, *(Passed("", value) for value in further))

    def _settings(self) -> dict[Parameter, Expression]:
        """Return the flags and offsets that are passed: those that are required are off and 0."""
        given: dict[Parameter, Expression] = {}
        for parameter in self.member.parameters:
            if parameters.is_offset(parameter):
                given[parameter] = Constant(0)
            elif parameters.is_flag(parameter) and parameter.is_required:
                given[parameter] = Constant(False)
        if (option := self.member.option) and not option.is_default:
            given[option.parameter] = Constant(option.value)
        if self.flipped:
            given[self.flipped] = turned(self.flipped)
        return given


def turned(flag: Parameter) -> Constant:
    return Constant(flag.default is not True)


def call_of(
    member: Member, arguments: tuple[Passed, ...] = (), receiver: Packing | None = None
) -> Expression:
    """Return the expression that calls or reads a member, on `SELF` if it has a receiver."""
    if member.role == "property":
        return Attribute(SELF, member.name)
    if member.role == "constructor":
        return Construct(member.reference, arguments)
    return Call(Attribute(SELF, member.name) if receiver else member.reference, arguments)


def _passed(parameter: Parameter, value: Expression | None) -> Passed:
    is_switch = isinstance(value, Constant) and isinstance(value.value, bool | str)
    by_name = parameter.is_keyword or (is_switch and not parameter.is_required)
    return Passed(parameter.name, value, by_name)
