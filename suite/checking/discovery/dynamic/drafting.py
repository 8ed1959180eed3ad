"""Lists the calls that fit a member's parameters: who holds which argument, and in what order."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....model.quantities import Quantity, Stack
from ....model.representations import Representation
from ...subjects.naming import read_name
from ..labels import NUMBER_LABELS, SEQUENCES, TEXT_LABELS, indices
from ..model import Label, Parameter
from .model import OUT, PARTS, RESULT, SELF, SEQUENCE, Carrier, Entry, Packing, Steps, Style
from .syntax import Syntax
from .variables import substitute

_LABEL_NAMES = re.compile(r"(?i)axes|(.*_)?seq(uence)?|.*order(ing)?|.*convention")
_LABEL_DEFAULT = re.compile(r"""(?i)['"][sr]?[xyz123]{3}['"]""")
_OUTPUT_NAMES = re.compile(r"out(put|_?[a-zA-Z]+)?|de?st|res(ult)?")
_FRAME_FLAG = re.compile(r"(?i).*([ie][nx]trinsic|static|fixed).*")
_CHECKING_FLAG = re.compile(r"(?i)(strict_?)?(check|validate|verify)\w*")
_OFFSET = re.compile(r"(?i)\w+offset\d?")  # into the array before it
_SETTING = re.compile(r"[2-9]|[1-9]\d+|[\d.]+e-\d+")  # the default of a count or a tolerance
_ONLY_MAPPING = re.compile(r"'?(typing\.)?([dD]ict|Mapping)(\[[^|]*\])?'?")  # as an annotation
_MOST_CARRIERS = 3  # for one argument


@dataclass(frozen=True)
class Argument:
    quantity: Quantity
    parts: tuple[str, ...]  # its variables


@dataclass(frozen=True)
class Task:
    """What a call is to be given, and to give."""

    arguments: tuple[Argument, ...]
    gives: Quantity | None  # None if it needs no output argument
    has_angles: bool
    blank: str | None  # an instance whose method may be called with all of the arguments
    may_swap: bool = False
    is_named: bool = True  # if not, only parameters that are named like one get a label

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(part for argument in self.arguments for part in argument.parts)


def arguments_of(quantities: Sequence[Quantity]) -> tuple[Argument, ...]:
    """With the variables that a person would choose."""
    letters = [
        x.letter if isinstance(x, Representation) else x.name[0] if x.shapes[0] else "t"
        for x in quantities
    ]
    numbers = [
        f"{letters[: n + 1].count(x)}" * (letters.count(x) > 1) for n, x in enumerate(letters)
    ]
    return tuple(
        Argument(
            quantity,
            tuple(x + number for x in (quantity.part_names if quantity.shapes[1:] else [letter])),
        )
        for quantity, letter, number in zip(quantities, letters, numbers, strict=True)
    )


@dataclass(frozen=True)
class Draft:
    """One call. Its label is passed if `labels` has any, and may be if `optional_labels` has."""

    member: Entry
    receiver: Packing | None
    values: tuple[Packing, ...]
    given: tuple[Parameter, ...]  # the parameters that the values fill, the output included
    out: tuple[int, str] | None = None  # its place among the values' texts, and what it is
    label_parameters: tuple[Parameter, ...] = ()
    labels: tuple[Label, ...] = ()
    optional_labels: tuple[Label, ...] = ()
    flipped: Parameter | None = None
    remark: str | None = None

    @property
    def packings(self) -> tuple[Packing, ...]:
        return (*filter(None, [self.receiver]), *self.values)

    @property
    def is_direct(self) -> bool:
        is_bare = all(packing.is_direct for packing in self.packings)
        return is_bare and not (self.out or self.labels or self.flipped)

    @property
    def passes_numbers_for_mapping(self) -> bool:
        wanted = sum(bool(_ONLY_MAPPING.fullmatch(p.annotation)) for p in self.given)
        return wanted > sum(packing.is_mapping for packing in self.values)

    def with_label(self) -> "Draft":
        return replace(self, labels=self.optional_labels, optional_labels=())

    @property
    def remarks(self) -> tuple[str, ...]:
        passed = {*self.given, self.flipped, *(self.label_parameters if self.labels else ())}
        unused = [
            p.name
            for p in self.member.parameters
            if p not in passed and p.default and not p.keyword
        ]
        defaults = f"with its default for {', '.join(unused)}" if unused else None
        return tuple(filter(None, (self.remark, defaults)))

    def cleared(self, syntax: Syntax) -> "Draft":
        return replace(self, out=self.out and (self.out[0], syntax.cleared(self.out[1])))

    def in_place(self, variable: str, syntax: Syntax) -> list["Draft"]:
        """The same call, if its first argument is this array, with the result left in a copy."""
        if self.out or self.receiver or self.values[0].texts != (variable,):
            return []
        return [replace(self, values=self.values[1:], out=(0, syntax.writable(variable)))]

    def flips(self) -> list["Draft"]:
        flags = [p for p in self.member.parameters if is_flag(p) and p not in self.label_parameters]
        return [replace(self, flipped=flag) for flag in flags]

    def option(self, syntax: Syntax) -> str:
        flag = self.flipped
        return f"{flag.name}={_opposite(flag, syntax)}" if flag else ""

    def unchecking(self, syntax: Syntax) -> "Draft":
        """So that a class does not refuse, for rounding errors, what is meant for its methods."""
        checks = (x for x in self.flips() if x.flipped and _CHECKING_FLAG.fullmatch(x.flipped.name))
        return next((x for x in checks if x.flipped and x.flipped.default == syntax.true), self)

    def steps(self, syntax: Syntax) -> Steps:
        def texts_of(packing: Packing) -> tuple[str, ...]:
            return packing.labelled if self.labels and packing.labelled else packing.texts

        texts = [text for packing in self.values for text in texts_of(packing)]
        steps = [(SELF, texts_of(self.receiver)[0])] if self.receiver else []
        if self.out:
            texts.insert(self.out[0], OUT)
            steps.append((OUT, self.out[1]))
        parameters, more = self.member.parameters, texts[len(self.given) :]
        given = {p: syntax.false for p in parameters if is_flag(p) and p.default is None}
        given |= {p: "0" for p in parameters if _is_offset(p)}
        given |= dict(zip(self.given, texts, strict=False))
        if self.flipped:
            given[self.flipped] = _opposite(self.flipped, syntax)
        if self.labels and self.label_parameters:
            first, *rest = self.label_parameters
            given |= {first: syntax.spread(SEQUENCE) if rest else SEQUENCE} | dict.fromkeys(
                rest, ""
            )
        elif self.labels and not any(packing.labelled for packing in self.packings):
            more.append(SEQUENCE)
        return (
            *steps,
            (RESULT, syntax.call(self.member, SELF if self.receiver else None, given, more)),
        )


def is_flag(parameter: Parameter) -> bool:
    is_boolean = str(parameter.default).lower() in ("true", "false")
    return is_boolean or parameter.annotation.strip("'") == "bool"


def _opposite(flag: Parameter, syntax: Syntax) -> str:
    return syntax.false if flag.default == syntax.true else syntax.true


@dataclass(frozen=True)
class Drafter:
    syntax: Syntax
    style: Style
    carriers: Sequence[Carrier] = ()
    blanks: Sequence[str] = ()  # instances that may serve as output arguments
    constants: Sequence[Label] = ()  # the library's own labels

    def drafts(self, member: Entry, task: Task) -> Iterator[Draft]:
        """The likeliest first."""
        if member.role == "constructor":  # which fills no output argument
            task = replace(task, gives=None)
        found = sorted(self._positional(member, task), key=lambda x: (bool(x.out), bool(x.labels)))
        found += self._by_keyword(member, task) if member.role == "constructor" else []
        yield from found
        if task.may_swap:
            swapped = self._positional(member, replace(task, arguments=task.arguments[::-1]))
            yield from (replace(draft, remark="with its arguments swapped") for draft in swapped)

    def has_receiver(self, member: Entry, task: Task) -> bool:
        return bool(task.blank) or any(x.cls.path == member.owner for x in self.carriers)

    def _positional(self, member: Entry, task: Task) -> Iterator[Draft]:
        named = _label_parameters(member) if task.has_angles else ()
        slots = [p for p in member.parameters if p not in named and is_slot(p)]
        for receiver, rest in self._receivers(member, task):
            for order, remark in _orders(rest):
                for values in self._values(member, order):
                    count = sum(len(packing.texts) for packing in values)
                    for out in self._outs(task, count):
                        given = slots[: count + bool(out)]
                        if len(given) == count + bool(out) or member.takes_more:
                            draft = Draft(
                                member, receiver, values, tuple(given), out, remark=remark
                            )
                            yield from self._completed(draft, named, slots[len(given) :], task)

    def _completed(
        self, draft: Draft, named: tuple[Parameter, ...], left: list[Parameter], task: Task
    ) -> Iterator[Draft]:
        """With its label, if nothing else that must be given is left over."""
        outputs = [n for n, p in enumerate(draft.given) if _OUTPUT_NAMES.fullmatch(p.name)]
        if outputs and not (draft.out and outputs == [draft.out[0]]):
            return
        if draft.passes_numbers_for_mapping:
            return
        is_carried = any(packing.labelled for packing in draft.packings)
        is_label_next = task.has_angles and task.is_named and not (named or is_carried)
        if is_label_next and left and left[0].default in (None, "undefined"):
            named, left = (left[0],), left[1:]
        needed = [p for p in draft.member.parameters if p.keyword and not is_flag(p)] + left
        if any(p.default is None and p not in named for p in needed):
            return
        is_unknown = is_label_next and draft.member.takes_more and not draft.member.parameters
        labels = self._labels(named) if named or is_carried or is_unknown else ()
        if any(p.default is None for p in named):
            yield replace(draft, label_parameters=named, labels=labels)
        else:
            yield replace(draft, label_parameters=named, optional_labels=labels)

    def _labels(self, parameters: tuple[Parameter, ...]) -> tuple[Label, ...]:
        if len(parameters) < 3:
            return (*self.constants, *TEXT_LABELS, *NUMBER_LABELS)
        flags = [(False,), (True,)] if parameters[3:] else [()]
        return tuple(
            Label(self.syntax.literal((*indices(axes, first), *flag)), axes, f"{first} {flag}")
            for first, flag, axes in itertools.product((0, 1), flags, SEQUENCES)
        )

    def _by_keyword(self, member: Entry, task: Task) -> Iterator[Draft]:
        """As in Quaternion(matrix=m), and Quaternion(axis=axis, angle=angle)."""
        optional = {p.name: p for p in member.parameters if p.default is not None}
        if task.arguments[1:] or len(optional) < len(member.parameters):
            return
        quantity, parts = task.arguments[0].quantity, task.arguments[0].parts
        if parts[1:] and set(quantity.part_names) <= optional.keys():
            given = tuple(optional[name] for name in quantity.part_names)
            yield Draft(member, None, (Packing(parts),), given)
        for name, parameter in optional.items():
            if quantity.name in read_name(name).kinds:
                packings = self.syntax.packings(quantity, parts, self.style)
                yield from (
                    Draft(member, None, (x,), (parameter,)) for x in packings if not x.texts[1:]
                )

    def _receivers(
        self, member: Entry, task: Task
    ) -> Iterator[tuple[Packing | None, tuple[Argument, ...]]]:
        """The object whose member it is, and the arguments that are then left."""
        if member.role not in ("method", "property"):
            yield None, task.arguments
            return
        own = [carrier for carrier in self.carriers if carrier.cls.path == member.owner]
        for n, argument in enumerate(task.arguments):
            is_first = all(x.quantity is not argument.quantity for x in task.arguments[:n])
            for packing in _carried(own, argument) if is_first else ():
                yield packing, task.arguments[:n] + task.arguments[n + 1 :]
        if task.blank and member.role == "method":
            yield Packing((task.blank,)), task.arguments

    def _values(self, member: Entry, order: Sequence[Argument]) -> Iterator[tuple[Packing, ...]]:
        """Arguments of one kind are packed alike. A method prefers objects to bare numbers."""
        annotations = " ".join(parameter.annotation for parameter in member.parameters)
        carriers = sorted(
            self.carriers, key=lambda x: (x.cls.path != member.owner, x.cls.name not in annotations)
        )
        options = []
        for argument in order:
            bare = self.syntax.packings(argument.quantity, argument.parts, self.style)
            carried = _carried(carriers, argument)[:_MOST_CARRIERS] + _by_parts(carriers, argument)
            options.append(carried + bare if member.role == "method" else bare + carried)
        kinds = [argument.quantity for argument in order]
        firsts = sorted({kinds.index(kind) for kind in kinds})
        for choice in itertools.product(*(range(len(options[n])) for n in firsts)):
            picked = dict(zip(firsts, choice, strict=True))
            yield tuple(options[n][picked[kinds.index(kind)]] for n, kind in enumerate(kinds))

    def _outs(self, task: Task, count: int) -> Iterator[tuple[int, str] | None]:
        yield None
        blanks = [*self.syntax.blanks(task.gives, self.style), *self.blanks] if task.gives else []
        yield from itertools.product(dict.fromkeys((0, count)), blanks)


def is_slot(parameter: Parameter) -> bool:
    """Whether numbers may go there."""
    default = parameter.default or " "
    is_setting = default[0] in "'\"" or _SETTING.fullmatch(default)
    return not (parameter.keyword or is_flag(parameter) or is_setting or _is_offset(parameter))


def _is_offset(parameter: Parameter) -> bool:
    return parameter.default is None and bool(_OFFSET.fullmatch(parameter.name))


def _label_parameters(member: Entry) -> tuple[Parameter, ...]:
    parameters = member.parameters
    for n, parameter in enumerate(parameters):
        is_named = _LABEL_NAMES.fullmatch(parameter.name) and not is_flag(parameter)
        if is_named or _LABEL_DEFAULT.fullmatch(parameter.default or ""):
            return (parameter,)
        names = [p.name for p in parameters[n : n + 3]]
        if len(names) == 3 and _are_indices(names):
            has_frame = parameters[n + 3 :] and _FRAME_FLAG.fullmatch(parameters[n + 3].name)
            return parameters[n : n + 3 + bool(has_frame)]
    return ()


def _are_indices(names: list[str]) -> bool:
    return names == ["i", "j", "k"] or all(re.search("axis|basis", name) for name in names)


def _orders(arguments: tuple[Argument, ...]) -> Iterator[tuple[tuple[Argument, ...], str | None]]:
    yield arguments, None
    if arguments and arguments[0].quantity is not (last := arguments[-1]).quantity:
        yield (last, *arguments[:-1]), f"with the {last.quantity.noun} first"


def _carried(carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
    """A class that takes one rotation may take an array of them."""
    quantity = (
        argument.quantity.member if isinstance(argument.quantity, Stack) else argument.quantity
    )
    holders = [carrier for carrier in carriers if quantity.name in carrier.kinds]
    return [_filled(carrier.make, argument.parts) for carrier in holders]


def _by_parts(carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
    """An axis in the library's own vector, before or after a bare angle."""
    holders = [carrier for carrier in carriers if carrier.holds_part(argument.quantity)]
    made = [_filled(carrier.make, argument.parts[:1]) for carrier in holders[:_MOST_CARRIERS]]
    return [
        Packing((x.texts[0], *argument.parts[1:])[::step], helpers=x.helpers)
        for x, step in itertools.product(made, (1, -1))
    ]


def _filled(make: Packing, parts: Sequence[str]) -> Packing:
    values = dict(zip(PARTS, parts, strict=False))
    labelled = make.labelled and (substitute(make.labelled[0], values),)
    return replace(make, texts=(substitute(make.texts[0], values),), labelled=labelled)
