"""Finds how to get numbers into the library's own classes, and the same numbers out again."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....model.operations.normalise import Normalise
from ....model.quantities import VECTOR, Quantity
from ....model.representations import KINDS, POSES, REPRESENTATIONS, SCALED_POSES, Representation
from ....model.widths import FLOAT32, FLOAT64
from ...plans.calls import RESULT, ArrayStyle, CallPlan, GivenUpError
from ...plans.expressions import Attribute, Conversion, Expression, Let, Record, converted, walk
from ...plans.members import Member
from ...subjects.naming import read_name
from ..parameters import label_parameters, takes_numbers
from ..screening import is_container, is_rotation_class
from .dialect import Containers
from .drafter import Drafter, Task
from .drafts import call_of
from .packings import PARTS, Argument, Carrier, Leaf, Packing
from .readings import Reader
from .scout import Scout, sample_rows
from .sides import names_of_numbers

_AMBIGUOUS_BATCHES = (1, 3, 4)  # a class may take these for one vector, quaternion or matrix
_FILLING = re.compile(r"(?i)(set|from|create)_?(from)?_?(array|values|list|coeffs|numpy|elements)?")
_TRANSPOSE = Conversion.TRANSPOSE
_MOST_TRIED = 12  # ways through one class
_ROUNDS = 2  # a class may be made from another
_HOMOGENEOUS = re.compile(r"(?i)trans|homog")
_FOUR_BY_FOUR = re.compile(r"(?i)\D*mat\D*4(x?4)?\D?")
_WHOLE = Record((RESULT.name,), (RESULT,))

_Trip = tuple[Packing, Expression, CallPlan]  # how an instance is made and read, and both together
_Content = tuple[Quantity, tuple[str, ...]]  # with the names of all that could be held as well


class CarrierSearch:
    """The search for a library's carriers in one style."""

    def __init__(
        self, members: Sequence[Member], scout: Scout, containers: Containers, style: ArrayStyle
    ) -> None:
        self._members, self._scout = members, scout
        self._containers, self._style = containers, style
        self._found: list[Carrier] = []

    def run(self) -> list[Carrier]:
        classes: dict[str | None, Member] = {}
        for member in self._members:
            if member.role == "constructor" and any(map(is_container, member.titles)):
                classes.setdefault(member.identity, member)
        waiting = [cls for cls in classes.values() if self._style.arrays in (None, *cls.arrays)]
        for _ in range(_ROUNDS):
            waiting = [cls for cls in waiting if not self._settle(cls)]
        return self._found

    def _settle(self, cls: Member) -> bool:
        """Look for a way through the class; return whether there is no need to look again."""
        try:
            carrier = self._working_one(cls, self._carriers(cls, _contents(cls)))
            if carrier:
                self._found.append(carrier)
                self._found += itertools.islice(self._carriers(cls, _whole_contents(cls)), 1)
        except GivenUpError:
            return True
        return carrier is not None

    def _carriers(self, cls: Member, contents: Iterable[_Content]) -> Iterator[Carrier]:
        members = [member for member in self._members if member.owner == cls.path]
        fillers = [member for member in members if _FILLING.fullmatch(member.name)]
        for quantity, kinds in contents:
            own = [member for member in members if _is_just(member, quantity)]
            factories = [member for member in own if read_name(member.name).has("from")]
            views = [x.name for x in own if x not in factories and x.role != "function"]
            for maker in (cls, *fillers, *factories):
                for make, read, plan in self._round_trips(cls, maker, quantity, views):
                    names = {node.name for node in walk(read) if isinstance(node, Attribute)}
                    used = [x for x in own if x.name in names] + ([] if maker is cls else [maker])
                    helpers = (*make.helpers, *(member.path for member in used))
                    yield Carrier(cls, quantity, kinds, replace(make, helpers=helpers), read, plan)

    def _working_one(self, cls: Member, carriers: Iterable[Carrier]) -> Carrier | None:
        """Return the first on which some conversion of the class works; or else the first of all.

        A class that wants objects may store bare arrays in their place, and give those back.
        """
        names = [x.name for x in self._members if x.owner == cls.path and _is_conversion(x)]
        first = None
        for carrier in itertools.islice(carriers, _MOST_TRIED):
            if not names:
                return carrier
            trial = replace(carrier.round_trip, result=_WHOLE), None
            (seen,) = self._scout.look([trial], [carrier.quantity], names)
            if any(leaf.key in names for leaf in seen.leaves):
                return carrier
            first = first or carrier
        return first

    def _round_trips(
        self, cls: Member, maker: Member, quantity: Quantity, views: list[str]
    ) -> Iterator[_Trip]:
        """Yield each way to make an instance with `maker`, and to read the same numbers back."""
        containers, style = self._containers, self._style
        parts = PARTS[: len(quantity.shapes)]
        has_angles = isinstance(quantity, Representation) and quantity.syntax.has_formula
        labels = label_parameters(maker.parameters) if has_angles else None
        task = Task((Argument(quantity, parts),), None, call_of(cls), labels, has_angles)
        is_telling = any(map(is_rotation_class, cls.titles))
        slots = sum(map(takes_numbers, maker.parameters))
        is_matrix = len(quantity.array_shape) == 2  # which may be made of vectors
        inner = [carrier for carrier in self._found if is_matrix or not carrier.is_plain_vector]
        drafts = list(Drafter(containers, style, inner).drafts(maker, task))
        if _HOMOGENEOUS.search(cls.name):  # it may store a bare rotation too, and then fail on it
            drafts.sort(key=lambda x: not any(packing.is_bordered for packing in x.packings))
        for draft in drafts:
            # What has a parameter for each number may well store a whole array as the first.
            if draft.labels or len(draft.given) < quantity.size <= slots:
                continue
            draft = draft.unchecking()
            made = draft.expression()
            plan = CallPlan(
                parameters=tuple(part.name for part in parts),
                steps=(Let(RESULT.name, made),),
                result=_WHOLE,
                members=(cls, maker),
                style=style,
            )
            (seen,) = self._scout.look([(plan, None)], [quantity], [*views, *containers.views])
            if not seen.leaves or cls.type not in seen.leaves[0].types:
                continue
            labelled = (draft.with_label().expression(),) if draft.optional_labels else None
            make = Packing(
                (made,),
                labelled=labelled,
                helpers=draft.helpers,
                is_carried=True,
                container=cls.path,
            )
            for read in self._readings(seen.leaves, quantity):
                trip = replace(plan, result=read)
                if (error := self._error(trip, quantity)) <= FLOAT32.right:
                    names = names_of_numbers(draft, read, quantity.size) if is_telling else ()
                    yield replace(make, names=names, is_narrow=error > FLOAT64.right), read, trip

    def _readings(self, leaves: Sequence[Leaf], quantity: Quantity) -> list[Expression]:
        """Return the ways to read an instance. One that is filled by column may list columns."""
        inner = [x for x in self._found if x.cls.type not in leaves[0].types]
        readings = Reader(self._containers, self._style).readings(leaves, quantity)
        readings += Reader(self._containers, self._style, inner).readings(leaves, quantity)
        readings = list(dict.fromkeys(readings))
        if quantity.shapes != ((3, 3),) or not self._containers.offers(_TRANSPOSE, self._style):
            return readings
        return [*readings, *(converted(_TRANSPOSE, reading) for reading in readings)]

    def _error(self, plan: CallPlan, quantity: Quantity) -> float:
        """Return how far the numbers that come back are from those that went in; NaN if none do."""
        inputs = sample_rows([quantity], self._style)
        sizes = _AMBIGUOUS_BATCHES if self._style.is_batch and not self._style.arrays else ()
        batches = (inputs[:size] for size in (None, *sizes))
        replies = (self._scout.run((plan, None), [quantity], quantity, rows) for rows in batches)
        return float(np.max([np.abs(reply.outputs - inputs[0]).max() for reply in replies]))


def _contents(cls: Member) -> Iterator[_Content]:
    """Yield what a class may hold."""
    names = list(map(read_name, cls.titles))
    if not any(map(is_rotation_class, cls.titles)) and any(name.has("vector") for name in names):
        size = int(next(iter(re.findall(r"[2-4](?!\d)", cls.name)), VECTOR.size))
        held = [x for x in (VECTOR, *REPRESENTATIONS.values()) if x.shapes == ((size,),)]
        yield from ((quantity, tuple(x.name for x in held)) for quantity in held[:1])
        return
    is_open = any(name.has("rotation") for name in names)
    kinds = [kind for name in names for kind in name.kinds]
    # The first parameter may name it, or the first three together: roll, pitch, yaw.
    starts = ("_".join(x.name for x in cls.parameters[:count]) for count in (1, 3))
    first = [kind for start in starts for kind in read_name(start).kinds]
    if kinds and POSES.keys() >= set(kinds):  # SE3 names its twists too, but holds none
        kinds = [kind for kind in kinds if not POSES[kind].is_logarithm] or kinds
        kinds.sort(key=lambda kind: kind not in first)
    elif is_open:
        usual = Normalise.kinds
        kinds = [kind for kind in (*first, *kinds, *usual) if kind in REPRESENTATIONS]
    yield from ((KINDS[kind], (kind,)) for kind in dict.fromkeys(kinds))


def _whole_contents(cls: Member) -> list[_Content]:
    """Return what a class for any 4 by 4 matrix may hold besides the rotation in its corner."""
    if any(map(is_rotation_class, cls.titles)) or not _FOUR_BY_FOUR.fullmatch(cls.name):
        return []
    held = [x for x in (*SCALED_POSES.values(), *POSES.values()) if x.shapes == ((4, 4),)]
    return [(held[0], tuple(x.name for x in held))]


def _is_conversion(member: Member) -> bool:
    """Return whether it is a method such as `as_matrix`, which needs nothing but its object."""
    name = read_name(member.name)
    is_bare = member.role == "method" and not any(x.is_required for x in member.parameters)
    return is_bare and name.is_understood and name.has("to") and bool(name.kinds)


def _is_just(member: Member, quantity: Quantity) -> bool:
    """Return whether its name is that of the quantity, with a "from" or an "as" at most.

    A pose also goes by the name of its rotation, as in SE3.from_matrix.
    """
    names = {
        quantity.name,
        *([POSES[quantity.name].layout.rotation.name] if quantity.name in POSES else []),
    }
    words = [x for x in read_name(member.name).words if not x.senses & {"from", "to"}]
    return bool(words) and all(names.intersection(word.kinds) for word in words)
