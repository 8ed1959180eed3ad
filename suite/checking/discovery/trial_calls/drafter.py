"""Lists the calls that fit a member's parameters: who holds which argument, and in what order."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....model.quantities import VECTOR, Quantity, ScalarArgument, Stack
from ....model.representations import Representation
from ....model.representations.matrix import MATRIX
from ....model.representations.pose import POSE
from ....model.representations.quat import QUAT
from ...plans.calls import ArrayStyle, Label
from ...plans.expressions import (
    Conversion,
    Expression,
    Index,
    Parts,
    Variable,
    converted,
    substituted,
)
from ...plans.members import Member, Parameter
from ...subjects.naming import read_name
from .. import parameters
from ..labels import AXIS_LABELS, NUMBER_LABELS, TEXT_LABELS, index_labels
from .dialect import Containers
from .drafts import Draft, Output, call_of
from .packings import PARTS, Argument, Carrier, Packing, cuts

_MOST_CARRIERS = 3  # for one argument
_PIECES: dict[int, Quantity] = {3: VECTOR, 4: QUAT}  # by their sizes


@dataclass(frozen=True)
class Task:
    """What a call is to be given, and to give."""

    arguments: tuple[Argument, ...]
    gives: Quantity | None  # None if it needs no output argument
    blank: Expression | None  # an instance whose method may be called with all of the arguments
    # The parameters that are named for its label; None if it takes no label.
    label_parameters: tuple[Parameter, ...] | None = None
    has_angles: bool = False  # so that the label is an Euler sequence, and not one axis
    may_swap: bool = False
    is_named: bool = True  # if not, only parameters that are named like one get a label


def variable_names(quantities: Sequence[Quantity]) -> list[tuple[str, ...]]:
    """Return, for the parts of each quantity, the names that a person would choose."""
    letters = [_letter(quantity) for quantity in quantities]
    names = []
    for n, (quantity, letter) in enumerate(zip(quantities, letters, strict=True)):
        number = str(letters[: n + 1].count(letter)) if letters.count(letter) > 1 else ""
        stems = quantity.part_names if len(quantity.shapes) > 1 else [letter]
        names.append(tuple(stem + number for stem in stems))
    return names


def arguments_of(quantities: Sequence[Quantity]) -> tuple[Argument, ...]:
    pairs = zip(quantities, variable_names(quantities), strict=True)
    return tuple(Argument(quantity, tuple(map(Variable, names))) for quantity, names in pairs)


def _letter(quantity: Quantity) -> str:
    if isinstance(quantity, Representation):
        return quantity.wording.variable
    if quantity.shapes[0]:
        return quantity.name[0]
    return "t" if isinstance(quantity, ScalarArgument) else quantity.name


@dataclass(frozen=True)
class Drafter:
    containers: Containers
    style: ArrayStyle
    carriers: Sequence[Carrier] = ()
    blanks: Sequence[Expression] = ()  # instances that may serve as output arguments
    constants: Sequence[Label] = ()  # the library's own labels

    def drafts(self, member: Member, task: Task) -> Iterator[Draft]:
        """Yield the likeliest first."""
        if member.role == "constructor":  # which fills no output argument
            task = replace(task, gives=None)
        yield from sorted(
            self._positional(member, task), key=lambda x: (bool(x.out), bool(x.labels))
        )
        if member.role == "constructor":
            yield from self._by_keyword(member, task)
        if task.may_swap:
            swapped = self._positional(member, replace(task, arguments=task.arguments[::-1]))
            yield from (replace(draft, remark="with its arguments swapped") for draft in swapped)

    def has_receiver(self, member: Member, task: Task) -> bool:
        return bool(task.blank) or any(x.cls.path == member.owner for x in self.carriers)

    def _positional(self, member: Member, task: Task) -> Iterator[Draft]:
        named = task.label_parameters or ()
        taken = (*named, member.option and member.option.parameter)
        slots = [p for p in member.parameters if p not in taken and parameters.takes_numbers(p)]
        for receiver, rest in self._receivers(member, task):
            for order, remark in _orders(rest):
                for values in self._values(member, order):
                    width = sum(packing.width for packing in values)
                    for out in self._outputs(task, width):
                        count = width + (out.width if out else 0)
                        if len(given := slots[:count]) < count and not member.takes_more:
                            continue
                        draft = Draft(member, receiver, values, tuple(given), out, remark=remark)
                        if _suits_its_parameters(draft, width) and not _lacks_w(given, slots):
                            yield from self._labelled(draft, named, slots[len(given) :], task)

    def _labelled(
        self, draft: Draft, named: tuple[Parameter, ...], left: list[Parameter], task: Task
    ) -> Iterator[Draft]:
        """Yield the draft with its label, unless something else that is required is left over."""
        member = draft.member
        is_carried = any(packing.labelled for packing in draft.packings)
        takes_label = task.label_parameters is not None
        is_label_next = takes_label and task.is_named and not (named or is_carried)
        if is_label_next and left and not left[0].has_default:
            named, left = (left[0],), left[1:]
        keywords = [p for p in member.parameters if p.is_keyword and not parameters.is_flag(p)]
        keywords = [p for p in keywords if p not in draft.given]
        if any(p.is_required and p not in named for p in keywords + left):
            return
        if not task.has_angles:  # a default would show only one of the axes
            yield replace(draft, label_parameters=named, labels=AXIS_LABELS if named else ())
            return
        is_unknown = is_label_next and member.takes_more and not member.parameters
        labels = self._labels(named) if named or is_carried or is_unknown else ()
        if any(p.is_required for p in named):
            yield replace(draft, label_parameters=named, labels=labels)
        else:
            yield replace(draft, label_parameters=named, optional_labels=labels)

    def _labels(self, named: tuple[Parameter, ...]) -> tuple[Label, ...]:
        if len(named) < 3:
            return (*self.constants, *TEXT_LABELS, *NUMBER_LABELS)
        return index_labels(with_frame_flag=len(named) > 3)

    def _by_keyword(self, member: Member, task: Task) -> Iterator[Draft]:
        """Yield calls such as Quaternion(matrix=m), and Quaternion(axis=axis, angle=angle)."""
        optional = {p.name: p for p in member.parameters if not p.is_required}
        if len(task.arguments) > 1 or len(optional) < len(member.parameters):
            return
        quantity, parts = task.arguments[0].quantity, task.arguments[0].parts
        if len(parts) > 1 and set(quantity.part_names) <= optional.keys():
            given = tuple(optional[name] for name in quantity.part_names)
            yield Draft(member, None, (Packing(parts),), given)
        for name, parameter in optional.items():
            if quantity.name in read_name(name).kinds:
                for packing in self.containers.packings(quantity, parts, self.style):
                    if packing.width == 1:
                        yield Draft(member, None, (packing,), (parameter,))

    def _receivers(
        self, member: Member, task: Task
    ) -> Iterator[tuple[Packing | None, tuple[Argument, ...]]]:
        """Yield each object whose member it may be, with the arguments that are then left."""
        if member.role not in ("method", "property"):
            yield None, task.arguments
            return
        own = [carrier for carrier in self.carriers if carrier.cls.path == member.owner]
        for n, argument in enumerate(task.arguments):
            if all(earlier.quantity is not argument.quantity for earlier in task.arguments[:n]):
                for packing in _carried(own, argument):
                    yield packing, task.arguments[:n] + task.arguments[n + 1 :]
        if task.blank and member.role == "method":
            yield Packing((task.blank,)), task.arguments

    def _values(self, member: Member, order: Sequence[Argument]) -> Iterator[tuple[Packing, ...]]:
        """Yield the ways to pack the arguments: those of one kind alike, and objects first for a
        method."""
        annotations = " ".join(parameter.annotation for parameter in member.parameters)
        carriers = sorted(
            self.carriers, key=lambda x: (x.cls.path != member.owner, x.cls.name not in annotations)
        )
        options = []
        for argument in order:
            bare = self.containers.packings(argument.quantity, argument.parts, self.style)
            carried = _carried(carriers, argument)[:_MOST_CARRIERS] + _by_parts(carriers, argument)
            carried += _by_pieces(carriers, argument)
            carried += self._by_blocks(carriers, argument)
            options.append(carried + bare if member.role == "method" else bare + carried)
        kinds = [argument.quantity for argument in order]
        firsts = sorted({kinds.index(kind) for kind in kinds})
        for choice in itertools.product(*(range(len(options[n])) for n in firsts)):
            picked = dict(zip(firsts, choice, strict=True))
            yield tuple(options[n][picked[kinds.index(kind)]] for n, kind in enumerate(kinds))

    def _by_blocks(self, carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
        """Return a matrix as its rows, or a pose as its rotation and translation, in classes."""
        x, shapes = argument.parts[0], argument.quantity.shapes
        if self.style.is_batch or not self.containers.offers(Conversion.ROWS, self.style):
            return []
        if shapes == MATRIX.shapes:
            rows = [Index(x, n) for n in range(3)]
            return [
                _joined([_filled(own.make, [row]) for row in rows])
                for own in _holders(carriers, 3)[:1]
            ]
        if shapes != POSE.shapes:
            return []
        rotation = Argument(MATRIX, (converted(Conversion.ROTATION_BLOCK, x),))
        translation = Packing((converted(Conversion.TRANSLATION_COLUMN, x),))
        return [_joined([own, translation]) for own in _carried(carriers, rotation)[:1]]

    def _outputs(self, task: Task, width: int) -> Iterator[Output | None]:
        yield None
        if task.gives:
            blanks = [*self.containers.blanks(task.gives, self.style), *self.blanks]
            blanks += self._blank_pieces(task.gives)
            for is_first in (True, False) if width else (True,):
                yield from (Output(blank, is_first) for blank in blanks)

    def _blank_pieces(self, gives: Quantity) -> list[Expression]:
        """Return the output arguments for a result in three pieces: bare, or in their classes."""
        found: dict[Expression, None] = {}
        for sizes in (sizes for sizes in gives.pieces if sizes[2:]):
            bare = [self.containers.blanks(_PIECES[size], self.style)[:1] for size in sizes]
            held = [[call_of(x.cls) for x in _holders(self.carriers, size)[:1]] for size in sizes]
            for options in (bare, held):
                found |= dict.fromkeys(map(Parts, itertools.product(*options)))
        return list(found)


def _suits_its_parameters(draft: Draft, width: int) -> bool:
    """Return whether what is named an output gets the output, and a mapping gets a mapping."""
    outputs = [n for n, p in enumerate(draft.given) if parameters.is_output_name(p.name)]
    start = 0 if draft.out and draft.out.is_first else width
    if outputs and not (draft.out and outputs == list(range(start, start + draft.out.width))):
        return False
    if any(p.is_keyword for p in draft.given) and len(draft.values) < width:
        return False  # numbers are spread only over places
    wanted = sum(parameter.takes == "mapping" for parameter in draft.given)
    return wanted <= sum(packing.is_mapping for packing in draft.values)


def _lacks_w(given: Sequence[Parameter], slots: Sequence[Parameter]) -> bool:
    """Return whether x, y and z are given to what also takes a w, and so a quaternion."""
    return len(given) == 3 and any(parameters.is_scalar_part(x.name) for x in slots[3:4])


def _orders(arguments: tuple[Argument, ...]) -> Iterator[tuple[tuple[Argument, ...], str | None]]:
    """Yield the usual order, and that with an unlike last argument first; each with a remark."""
    yield arguments, None
    if arguments and arguments[0].quantity is not arguments[-1].quantity:
        yield (arguments[-1], *arguments[:-1]), f"with the {arguments[-1].quantity.noun} first"


def _carried(carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
    """Return the argument in each class that holds it. One may take an array of its rotations."""
    quantity = argument.quantity
    name = quantity.member.name if isinstance(quantity, Stack) else quantity.name
    return [_filled(x.make, argument.parts) for x in carriers if name in x.kinds]


def _by_parts(carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
    """Return an axis in the library's own vector, before or after a bare angle."""
    holders = [carrier for carrier in carriers if carrier.holds_part(argument.quantity)]
    packings = []
    for carrier in holders[:_MOST_CARRIERS]:
        axis = _filled(carrier.make, argument.parts[:1])
        values = (axis.values[0], *argument.parts[1:])
        packings += [Packing(order, helpers=axis.helpers) for order in (values, values[::-1])]
    return packings


def _by_pieces(carriers: Sequence[Carrier], argument: Argument) -> list[Packing]:
    """Return a pose as its vectors and quaternions, each in the library's own class."""
    packings = []
    quantity = argument.quantity
    for sizes, pieces in zip(quantity.pieces, cuts(quantity, argument.parts[0]), strict=True):
        options = [_holders(carriers, size) for size in dict.fromkeys(sizes)]
        for chosen in itertools.islice(itertools.product(*options), _MOST_CARRIERS):
            by_size = dict(zip(dict.fromkeys(sizes), chosen, strict=True))
            made = [_filled(by_size[n].make, [x]) for n, x in zip(sizes, pieces, strict=True)]
            packings.append(_joined(made))
    return packings


def _joined(parts: Sequence[Packing]) -> Packing:
    return Packing(
        tuple(packing.values[0] for packing in parts),
        helpers=tuple(helper for packing in parts for helper in packing.helpers),
        is_carried=True,
        is_narrow=any(packing.is_narrow for packing in parts),
    )


def _holders(carriers: Sequence[Carrier], size: int) -> list[Carrier]:
    """Return the classes for one piece; for a quaternion, its own before those for any vectors."""
    holders = [carrier for carrier in carriers if _PIECES[size].name in carrier.kinds]
    return sorted(holders, key=lambda carrier: carrier.is_plain_vector)


def _filled(make: Packing, parts: Sequence[Expression]) -> Packing:
    values = dict(zip(PARTS, parts, strict=False))
    labelled = make.labelled and (substituted(make.labelled[0], values),)
    return replace(make, values=(substituted(make.values[0], values),), labelled=labelled)
