"""Finds call plans by trying drafts once, and reading what they leave behind."""

import itertools
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import partial

from ....model.quantities import Stack
from ....model.results import Reason
from ...codegen.calls import inlined
from ...plans.calls import (
    OUT,
    RESULT,
    SELF,
    ArrayStyle,
    CallPlan,
    Candidate,
    FailedCall,
    GivenUpError,
    Label,
    Promise,
)
from ...plans.expressions import (
    Attribute,
    Call,
    Conversion,
    Convert,
    Expression,
    Index,
    Let,
    Node,
    Parts,
    Record,
    Reference,
    Spread,
    Variable,
    converted,
    rewritten,
    substituted,
    uses,
    walk,
)
from ...plans.members import Parameter
from ...plans.own_words import Side
from ...subjects.naming import read_name
from ..labels import probing_labels
from ..parameters import is_output_name, is_scalar_part, labels_for
from ..shapes import documents_arguments
from .drafter import Drafter, Task, variable_names
from .drafts import Draft, call_of
from .library import Library
from .packings import Leaf, Shape
from .readings import Reader
from .recasts import Recast
from .scout import Sighting, Trial
from .sides import argument_sides, result_side
from .watching import untouched, watched

_MOST_DRAFTS = 200
_LOOKED_AT_ONCE = (1, 7, 32)  # the first is often right, and a call may have to be compiled
_MOST_OUTPUT_CLASSES = 2
_MOST_GAPPED = 4
_PLAIN_PLACES = (RESULT, OUT)
_PLAIN_READINGS = (RESULT, Parts((Index(RESULT, 1), Index(RESULT, 0))))


class Tries:
    """The trial calls for one candidate, in one style and one recast."""

    def __init__(
        self,
        library: Library,
        candidate: Candidate,
        style: ArrayStyle,
        recast: Recast,
        manners: Set[Hashable] | None,
    ) -> None:
        self._library, self._candidate, self._style = library, candidate, style
        self._recast, self._usual_manners = recast, manners
        self._member, self._operation = candidate.member, candidate.operation
        names = variable_names(self._operation.parameters)
        parameters = tuple(itertools.chain(*names))
        self._base = CallPlan(parameters=parameters, members=candidate.members, style=style)
        pairs = zip(names, self._operation.parameters, strict=True)
        self._arrays = [Variable(own[0]) for own, quantity in pairs if quantity.shapes[0]]
        self._shapes: dict[Expression, Shape] = dict(
            zip(map(Variable, parameters), self._operation.shapes, strict=True)
        )
        self._carriers = library.carriers(style)
        self._reader = Reader(library.containers, style, self._carriers)
        holders = [x for x in self._carriers if x.holds(recast.gives)][:_MOST_OUTPUT_CLASSES]
        blanks = list(filter(None, (library.instance(x.cls.path) for x in holders)))
        self._drafter = Drafter(library.containers, style, self._carriers, blanks, library.labels)
        may_start_blank = self._operation.is_conversion or candidate.is_named
        labels = labels_for(self._member, self._operation)
        self._task = Task(
            recast.arguments,
            recast.gives,
            blank=library.receiver(self._member) if may_start_blank else None,
            label_parameters=labels if self._operation.takes_label else None,
            has_angles=self._operation.has_angles,
            may_swap=candidate.may_swap,
            is_named=candidate.is_named,
        )
        self._answered: list[Draft] = []
        self._readings: dict[Draft, list[Expression]] = {}  # of each that has answered
        self._refused: list[Draft] = []
        self._mute: list[Draft] = []  # of the refused, those that ran and returned nothing
        self._gapped: list[Draft] = []  # and those that filled only a part of their output

    def __iter__(self) -> Iterator[CallPlan | FailedCall]:
        member, task = self._member, self._task
        worthwhile = filter(self._is_worth_trying, self._drafter.drafts(member, task))
        drafts = list(itertools.islice(worthwhile, _MOST_DRAFTS))
        if len(self._candidate.members) > 1:
            yield from self._jointly(drafts)
            return
        if member.role in ("method", "property") and not self._drafter.has_receiver(member, task):
            yield FailedCall(member.name, "no way was found to make the object that it belongs to")
        if any(map(self._asks_for_result, member.parameters)):
            flips = (flip for draft in drafts for flip in draft.flips())
            drafts = [
                *(x for x in flips if x.flipped and self._asks_for_result(x.flipped)),
                *drafts,
            ]
        yield from self._each(drafts)
        yield from self._each(self._with_filled_outputs())
        if not self._answered:  # a label that seems optional may be needed
            yield from self._each([x.with_label() for x in self._refused if x.optional_labels])
        if not self._answered and self._operation.gives is self._operation.parameters[0]:
            first = task.arguments[0].parts[0]
            yield from self._each(list(filter(None, (x.in_place(first) for x in self._mute))))
        if self._candidate.promise >= Promise.LIKELY:  # else it would be one guess upon another
            plain = [draft for draft in self._answered if not draft.flipped]
            yield from self._each([flip for draft in plain for flip in draft.flips()])

    def _is_worth_trying(self, draft: Draft) -> bool:
        """Return whether a guess keeps to the library's manners, unless its name asks for more."""
        usual, name, operation = self._usual_manners, read_name(self._member.name), self._operation
        sides = {operation.kind, operation.result}
        is_spelled_out = operation.is_conversion and sides.issubset(name.kinds)
        if usual is None or is_spelled_out or name.has("lie"):  # a logarithm may be a matrix
            return True
        is_output_named = any(is_output_name(x.name) for x in draft.given)
        if draft.out and not (is_output_named or draft.out.manner in usual):
            return False
        is_hinted = self._candidate.promise > Promise.NONE
        return all(
            x.is_direct or x.is_carried or x.manner in usual or (is_hinted and x.is_bordered)
            for x in draft.packings
        )

    def _with_filled_outputs(self) -> Iterator[Draft]:
        """Yield the calls that left gaps in their output, with one that a user would pass."""
        makers = self._library.blank_makers_near(self._member)
        blanks = [call_of(x) for x in makers[:1] if x.owner == self._member.owner]
        blanks.append(Convert(Conversion.ZEROS, (), ((self._recast.gives.size,),)))
        for draft in self._gapped[:_MOST_GAPPED]:
            is_list = draft.out and draft.out.blank == Convert(Conversion.EMPTY_LIST)
            yield draft.with_blank(blanks[0]) if is_list else draft.as_users_call()

    def _asks_for_result(self, flag: Parameter) -> bool:
        """Return whether a flag is off and named after the result, as in twist=False.

        Turned, it gives the library's own order, where the usual result may leave that to us.
        """
        return flag.default is False and self._operation.result in read_name(flag.name).kinds

    def _each(self, drafts: Iterable[Draft]) -> Iterator[CallPlan | FailedCall]:
        for draft, seen in self._sightings(iter(drafts)):
            if plans := self._read(draft, seen.leaves):
                self._answered.append(draft)
                yield from plans
                continue
            self._refused.append(draft)
            if not (seen.leaves or seen.error):
                self._mute.append(draft)
            if any(leaf.at == OUT and _has_gaps(leaf) for leaf in seen.leaves):
                self._gapped.append(draft)
            yield FailedCall(
                partial(self._shown, draft),
                seen.error or self._no_result(seen.leaves),
                plans=partial(self._foreseen, draft, seen.leaves),
                manners=self._manners(draft) if self._candidate.is_named else frozenset(),
                is_documented=self._is_documented(draft),
                fault=seen.fault,
                has_output=bool(draft.out),
            )

    def _foreseen(self, draft: Draft, leaves: Sequence[Leaf] = ()) -> list[CallPlan]:
        """Return the plans of a plain call in whose leavings no result was found."""
        is_unusual = draft.remark and not self._is_documented(draft)
        if draft.flipped or is_unusual or self._style.is_batch:
            return []
        readings = self._reader.foreseen(leaves, self._recast.gives, OUT if draft.out else RESULT)
        call = self._with_own_blank(draft, leaves).as_users_call()
        return [self._plan(call, reading, ()) for reading in readings]

    def _sightings(self, drafts: Iterator[Draft]) -> Iterator[tuple[Draft, Sighting]]:
        """Yield each draft with what it left, keeping only the families of labels that it knows."""
        for size in itertools.chain(_LOOKED_AT_ONCE, itertools.repeat(_LOOKED_AT_ONCE[-1])):
            if not (chunk := list(itertools.islice(drafts, size))):
                return
            trials = []
            for draft in chunk:
                plan = watched(replace(self._base, helpers=draft.helpers), draft.steps())
                trials += [(plan, label) for label in _probes(draft)]
            sightings = self._look(trials)
            for draft in chunk:
                try:
                    own = {label: next(sightings) for label in _probes(draft)}
                except GivenUpError as error:
                    if error.reason is Reason.CRASHED and len(chunk) == 1:
                        error.plan = next(iter(self._foreseen(draft)), None)
                    raise
                good = {label: seen for label, seen in own.items() if seen.error is None}
                if good:
                    self._require_response(draft, list(good.items()))
                families = {label.family for label in good if label}
                labels = tuple(label for label in draft.labels if label.family in families)
                best = max((good or own).values(), key=lambda seen: len(seen.leaves))
                yield replace(draft, labels=labels or draft.labels), best

    def _require_response(self, draft: Draft, sightings: Sequence[tuple[object, Sighting]]) -> None:
        """Give up a member that has so far neither returned nor filled anything.

        It must be there for some other effect, such as moving a robot.
        """
        responsive, states = self._library.responsive, {seen.state for _, seen in sightings}
        if None in states or len(states) > 1 or self._member.may_decline:
            responsive.add(self._member)
        # It may lack only its label, or have updated an output that held no numbers; and an
        # ordinary input is normalised already.
        is_normalising = self._candidate.is_named and self._operation.verb == "normalise"
        if self._member in responsive or draft.optional_labels or draft.out or is_normalising:
            return
        trial = untouched(self._base, draft.steps()), probing_labels(draft.labels)[0]
        if {seen.state for seen in self._look([trial])} == states:
            raise self._library.scout.give_up(self._member, Reason.GIVES_NOTHING)
        responsive.add(self._member)

    def _look(self, trials: Sequence[Trial]) -> Iterator[Sighting]:
        library = self._library
        closed = [carrier.cls.type for carrier in self._carriers if carrier.cls.type]
        return library.scout.look(
            trials, self._operation.parameters, library.containers.views, closed
        )

    def _read(self, draft: Draft, leaves: Sequence[Leaf]) -> list[CallPlan]:
        """Return a plan for each place in which the draft may have left its result."""
        readings = self._reader.readings(leaves, self._recast.gives)
        readings = [reading for reading in readings if not draft.out or uses(OUT, reading)]
        if draft.flipped and not self._asks_for_result(draft.flipped):
            # A flag that moves the result elsewhere, as `debug` does, asks for something else.
            usual = self._readings.get(replace(draft, flipped=None), readings)
            is_in_place = bool(usual) and all(uses(SELF, reading) for reading in usual)
            readings = [reading for reading in readings if reading in usual or is_in_place]
        self._readings[draft] = readings
        call = (self._with_own_blank(draft, leaves) if readings else draft).as_users_call()
        return [self._plan(call, reading, leaves) for reading in readings]

    def _with_own_blank(self, draft: Draft, leaves: Sequence[Leaf]) -> Draft:
        """Swap an empty list for the library's own array of the length that the call filled."""
        if not (draft.out and draft.out.blank == Convert(Conversion.EMPTY_LIST)):
            return draft
        filled = next((leaf.shape for leaf in leaves if leaf.at == OUT), None)
        makers = self._library.blank_makers_near(self._member)
        record = Record((OUT.name,), (OUT,))
        base = replace(self._base, members=(), result=record)
        plans = [
            replace(base, steps=(Let(OUT.name, call_of(x)),), helpers=(x.path,)) for x in makers
        ]
        for maker, seen in zip(makers, self._look([(x, None) for x in plans]), strict=True):
            if filled and seen.leaves and seen.leaves[0].shape == filled:
                return draft.with_blank(call_of(maker))
        return draft

    def _plan(self, draft: Draft, reading: Expression, leaves: Sequence[Leaf]) -> CallPlan:
        carriers = self._reader.carriers_in(reading, leaves)
        result = substituted(self._recast.finish, {RESULT: reading})
        steps, result = inlined(self._on_copies(draft, reading, leaves), result)
        is_narrow = self._style.is_narrow or any(packing.is_narrow for packing in draft.packings)
        is_read_plainly = reading in _PLAIN_PLACES or self._reader.is_whole(reading, leaves)
        # A class is known to keep only the numbers of rotations: it may normalise any others.
        is_rotation = self._recast.arguments[0].quantity is self._operation.takes[0]
        is_altered = not is_rotation and any(packing.is_carried for packing in draft.packings)
        is_recast, shown = bool(self._recast.remark), self._library.programs.shown
        return replace(
            self._base,
            steps=tuple(steps),
            result=result,
            helpers=(*draft.helpers, *(helper for x in carriers for helper in x.make.helpers)),
            style=replace(self._style, is_narrow=is_narrow),
            labels=draft.labels,
            labelled=self._plan(draft.with_label(), reading, leaves)
            if draft.optional_labels
            else None,
            is_direct=draft.is_direct and reading in _PLAIN_READINGS and not is_recast,
            sides=self._sides(draft, result_side(draft, reading, carriers, leaves)),
            is_documented=self._is_documented(draft),
            is_guess=is_recast and (is_altered or not self._recast.is_meant),
            is_by_name=_is_by_name(draft, None if carriers else reading, leaves),
            manners=self._manners(draft) | (set() if is_read_plainly else {reading}),
            assumptions=tuple(f"{x}={shown(on, self._style)}" for x, on in draft.flags.items()),
            remarks=(*draft.remarks, *filter(None, [self._recast.remark])),
        )

    def _sides(self, draft: Draft, result: Side) -> tuple[Side, ...]:
        """Return the sides of a call. Of one that is recast, only the first may be as it seems."""
        sides = argument_sides(draft, self._task.arguments)
        if not self._recast.remark:
            return (*sides, result)
        others = (Side() for _ in self._operation.parameters)
        return () if self._operation.is_conversion else (sides[0], *others)

    def _is_documented(self, draft: Draft) -> bool:
        """Return whether it passes bare numbers, in the shapes that the docstring gives."""
        if not (self._candidate.is_named and draft.given) or draft.out or self._style.is_batch:
            return False
        shapes: list[Shape | None] = []
        for value in (value for packing in draft.values for value in packing.values):
            shapes += [()] * value.count if isinstance(value, Spread) else [self._shapes.get(value)]
        given = [
            (x, shape) for x, shape in zip(draft.given, shapes, strict=False) if shape is not None
        ]
        return len(given) == len(shapes) and documents_arguments(self._member, given)

    def _manners(self, draft: Draft) -> frozenset[Hashable]:
        stacks = {x.quantity.name for x in self._task.arguments if isinstance(x.quantity, Stack)}
        style = {(self._style.arrays, self._style.as_lists)} if draft.values else set()
        return draft.manners | stacks | style

    def _on_copies(self, draft: Draft, reading: Expression, leaves: Sequence[Leaf]) -> list[Let]:
        """Return the draft's steps, with a copy for what the call is meant to change.

        That is an argument that it returns, or the arrays of an object that is read afterwards,
        or that is the left side of an operator such as `*=`.
        """
        returned = [self._base.parameters[x.argument] for x in leaves if x.argument is not None]
        is_in_place = self._member.operator and self._member.name.startswith("__i")
        changed = {
            RESULT.name: list(map(Variable, returned)),
            SELF.name: self._arrays if uses(SELF, reading) or is_in_place else [],
        }
        steps = []
        for step in draft.steps():
            copies = {x: converted(Conversion.COPY, x) for x in changed.get(step.name, ())}
            steps.append(substituted(step, copies))
        return steps

    def _jointly(self, drafts: Iterable[Draft]) -> Iterator[CallPlan | FailedCall]:
        """Yield plans in which each member gives one part, and all get the argument alike."""
        partners = self._candidate.members[1:]
        others = [list(self._drafter.drafts(partner, self._task)) for partner in partners]
        for draft in drafts:
            alike = [
                next((x for x in own if x.packings == draft.packings and not x.out), None)
                for own in others
            ]
            if draft.out or not all(alike):
                continue
            calls = Parts(tuple(x.expression() for x in (draft, *alike) if x))
            step = Let(RESULT.name, calls)
            (seen,) = self._look([(watched(self._base, [step]), None)])
            sides = (*argument_sides(draft, self._task.arguments), Side())
            manners, helpers = self._manners(draft), draft.helpers
            base = replace(self._base, manners=manners, sides=sides, helpers=helpers)
            if seen.fault:
                foreseen = [replace(base, result=calls)].copy
                shown = partial(self._shown, draft)
                yield FailedCall(
                    shown, seen.fault.message, foreseen, base.manners, fault=seen.fault
                )
            for reading in self._reader.readings(seen.leaves, self._operation.gives):
                steps, result = inlined([step], reading)
                yield replace(base, steps=tuple(steps), result=result)

    def _shown(self, draft: Draft) -> str:
        call = rewritten(draft.as_users_call().expression(), _without_modules)
        return self._library.programs.shown(call, self._style)

    def _no_result(self, leaves: Sequence[Leaf]) -> str:
        first = next((leaf for leaf in leaves if leaf.at == RESULT), None)
        if not first:
            what = "no numbers"
        else:
            what = "an object" if first.shape is None else f"shape {first.shape}"
        return f"returned {what}, in which no {self._operation.gives.noun} was found"


def _probes(draft: Draft) -> list[Label | None]:
    """Return a label of each family; and "xyz", which may be all that the function knows."""
    others = (x for x in draft.labels if x.name.lower() == "xyz")
    return list(dict.fromkeys([*probing_labels(draft.labels), *others]))


def _has_gaps(leaf: Leaf) -> bool:
    """Return whether an array has numbers in most places, but not in all."""
    return 0 < 2 * sum(map(math.isnan, leaf.numbers)) < len(leaf.numbers)


def _without_modules(node: Node) -> Node:
    """Shorten a reference to its class, or else to its own name."""
    if not isinstance(node, Reference):
        return node
    modules = list(itertools.takewhile(lambda name: not name[0].isupper(), node.names[:-1]))
    return Reference(node.names[len(modules) :])


def _is_by_name(draft: Draft, reading: Expression | None, leaves: Sequence[Leaf]) -> bool:
    """Return whether the order of some numbers is our choice: they have names, or are listed by
    an object, outside any carrier."""
    bare = [value for packing in draft.values if not packing.is_carried for value in packing.values]
    nodes = list(walk(*bare, reading) if reading else walk(*bare))
    listings = {leaf.at for leaf in leaves if isinstance(leaf.at, Call)}
    names = [parameter.name for parameter in draft.given] if len(draft.given) > 3 else []
    for node in nodes:
        match node:
            case Attribute(name=name) | Index(key=str(name)):
                names.append(name)
            case Convert(Conversion.OBJECT | Conversion.MAPPING, options=(fields,)):
                names += fields
            case Convert(Conversion.HAT | Conversion.UNHAT):  # a twist's matrix has no order
                return True
    is_in_pieces = any(x.values[2:] for x in draft.values) or bool(
        draft.out and draft.out.width > 1
    )
    return is_in_pieces or any(map(is_scalar_part, names)) or not listings.isdisjoint(nodes)
