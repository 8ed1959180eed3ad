"""Lists where in a frame an operation's arguments may go, and where its result may be found."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ....base.arrays import Floats
from ....model.forms import Form
from ....model.quantities import Quantity
from ...discovery.parameters import is_careful_flag
from ...plans.calls import Candidate, Promise
from .frames import Frame, FrameVariable, groups
from .ordering import Names, Orders

# What stands in a row for the value that a variable of file scope has already.
AS_IT_IS = math.inf
_MOST_SETTINGS = 4  # combinations that are tried
_PADDING_NOISE = 1e-4
_MOST_PLACINGS = 4096  # of all arguments; a large global state has millions

Shape = tuple[int, ...]


@dataclass(frozen=True)
class Spot:
    """Cells that hold some numbers, in the order of those, and the cells that only pad them."""

    places: tuple[int, ...]
    padding: tuple[tuple[int, float], ...] = ()
    is_guess: bool = False  # as a part of some larger state is, whose rest may matter

    @property
    def cells(self) -> set[int]:
        return {*self.places, *(place for place, _ in self.padding)}


@dataclass(frozen=True)
class Setting:
    place: int
    source: str
    value: int


@dataclass(frozen=True)
class PlacedCall:
    frame: Frame
    given: Spot
    settings: tuple[Setting, ...] = ()
    is_swapped: bool = False
    result: Spot = Spot(())
    written: frozenset[int] = frozenset()

    @property
    def assumptions(self) -> list[str]:
        """What it is called with, besides its arguments."""
        frame, given = self.frame, self.given.cells
        holders = _variables(frame, self.given)
        partial = [x for x in holders if not (x.is_open or given.issuperset(x.places))]
        shared = ", ".join(x.name for x in holders if x.role == "global")
        return [
            *(f"{frame.locate(x.place)[0].title}={x.source}" for x in self.settings),
            *(f"the rest of {x.title} zero" for x in partial if x.role != "global"),
            *([f"its input in {shared}"] if shared else []),
        ]

    def rows(self, inputs: Floats) -> Floats:
        """Whatever may be an output starts as NaN, so that a function that updates it gives NaN."""
        rows = np.full((len(inputs), self.frame.size), np.nan)
        for variable in self.frame.variables:
            if variable.role == "global":
                rows[:, variable.places] = AS_IT_IS
            elif not (variable.is_open or self.given.cells.isdisjoint(variable.places)):
                rows[:, variable.places] = 0.0
        rows[:, list(self.result.places)] = np.nan
        rows[:, list(self.given.places)] = inputs
        for place, value in (*self.given.padding, *((x.place, x.value) for x in self.settings)):
            rows[:, place] = value
        return rows


@dataclass(frozen=True)
class Placer:
    orders: Orders
    _found: dict[object, list[Spot]] = field(default_factory=dict)  # holders, under those orders

    def align(self, uses: Sequence[tuple[Names, Form]]) -> bool:
        """Settle the order of named numbers by these uses; return whether it has changed."""
        self._found.clear()
        return self.orders.align(uses)

    def calls(self, frame: Frame, candidate: Candidate) -> list[PlacedCall]:
        """Those that leave no input unset, the likeliest first."""
        takes = candidate.operation.parameters
        holders = (self._holders(frame, x.shapes, candidate) for x in takes)
        options = [[spot for spot in own if _may_give(frame, spot)] for own in holders]
        most = int(_MOST_PLACINGS ** (1 / len(takes)))
        options = [sorted(own, key=lambda x: x.is_guess)[:most] for own in options]
        needed = [x for x in frame.variables if x.is_parameter and not x.is_writable]
        found = []
        for spots in itertools.product(*options):
            given, is_swapped = _joined(spots), _is_swapped(takes, spots)
            is_whole = all(not given.cells.isdisjoint(x.places) for x in needed)
            if is_whole and _are_apart(spots) and (candidate.may_swap or not is_swapped):
                found += [PlacedCall(frame, given, x, is_swapped) for x in _settings(frame)]
        return sorted(found, key=lambda x: (x.given.is_guess, x.is_swapped))

    def results(
        self,
        call: PlacedCall,
        before: Floats,
        after: Floats,
        shapes: Sequence[Shape],
        candidate: Candidate,
    ) -> Iterator[PlacedCall]:
        """The call with each place that its result may be in, by what a trial left in the frame."""
        frame, is_set = call.frame, np.isfinite(after)
        varies = np.fmax.reduce(after) > _PADDING_NOISE + np.fmin.reduce(after)
        is_new = np.where(before[0] == AS_IT_IS, varies, (is_set & (after != before)).any(axis=0))
        written = frozenset(np.flatnonzero(is_new).tolist())
        unset = [x for x in frame.having("pointer") if call.given.cells.isdisjoint(x.places)]
        if any(written.isdisjoint(x.places) for x in unset):  # so it was an input
            return
        found = [
            spot
            for spot in self._holders(frame, shapes, candidate)
            if is_set[:, list(spot.places)].all(axis=1).any()
            if written.issuperset(spot.places) or _is_in_place(spot, call, written)
            if not any(varies[place] for place, _ in spot.padding)
            if all(_is_all_of(x, spot, written) for x in _variables(frame, spot))
        ]
        if not found and candidate.promise > Promise.NONE:
            yield from self._with_gaps(call, written, shapes, candidate)
        for spot in sorted(found, key=lambda x: (x.is_guess, bool(x.cells & call.given.cells))):
            yield replace(call, result=spot, written=written)

    def _with_gaps(
        self,
        call: PlacedCall,
        written: frozenset[int],
        shapes: Sequence[Shape],
        candidate: Candidate,
    ) -> Iterator[PlacedCall]:
        """Yield the call if it filled most of the one place for its result, and nothing else."""
        first, *others = self.foreseen(call, shapes, candidate) or [call]
        places = first.result.places
        is_mostly_set = 2 * len(written.intersection(places)) > len(places)
        if is_mostly_set and written <= first.result.cells | call.given.cells and not others:
            yield first

    def foreseen(
        self, call: PlacedCall, shapes: Sequence[Shape], candidate: Candidate
    ) -> list[PlacedCall]:
        """Return the call with each place for its result that leaves no parameter unused."""
        frame, given = call.frame, call.given.cells
        parameters = [x for x in frame.variables if x.is_parameter]
        return [
            replace(call, result=spot, written=frozenset(spot.cells))
            for spot in self._holders(frame, shapes, candidate)
            if spot.cells.isdisjoint(given) and spot.cells <= set(frame.writable_places)
            if not spot.padding or not any(x.is_open for x in _variables(frame, spot))
            if all((given | spot.cells) & set(x.places) for x in parameters)
        ]

    def is_plain(self, call: PlacedCall, candidate: Candidate) -> bool:
        """Return whether the call makes nothing up, and leaves just the room for a result."""
        operation = candidate.operation
        if call.given.is_guess or call.assumptions:
            return False
        if operation.gives is operation.takes[0] and call.given.cells & {
            *call.frame.writable_places
        }:
            return True
        return bool(self.foreseen(call, operation.gives.shapes, candidate))

    def _holders(self, frame: Frame, shapes: Sequence[Shape], candidate: Candidate) -> list[Spot]:
        """Several parts lie apart, or in one block with the last of them last or first."""
        may_pad = candidate.is_named or not candidate.operation.is_conversion
        key = frame.function, frame.size, tuple(shapes), may_pad
        if key not in self._found:
            self._found[key] = self._find_holders(frame, shapes, may_pad)
        return self._found[key]

    def _find_holders(self, frame: Frame, shapes: Sequence[Shape], may_pad: bool) -> list[Spot]:
        options = [list(self._blocks(frame, shape, may_pad)) for shape in shapes]
        found = [_joined(x) for x in itertools.product(*options) if _are_apart(x)]
        if shapes[1:]:
            last = math.prod(shapes[-1])
            for spot in self._blocks(frame, (sum(map(math.prod, shapes)),), False):
                found += [spot, replace(spot, places=spot.places[last:] + spot.places[:last])]
        return list(dict.fromkeys(found))

    def _blocks(self, frame: Frame, shape: Shape, may_pad: bool) -> Iterator[Spot]:
        for padding in _containers(shape, may_pad):
            for run, is_guess in _runs(frame, math.prod(shape) + len(padding)):
                places = self.orders.arranged(frame, run)
                yield Spot(
                    tuple(place for n, place in enumerate(places) if n not in padding),
                    tuple((places[n], value) for n, value in padding.items()),
                    is_guess or (bool(padding) and len(shape) == 1),
                )


def _containers(shape: Shape, may_pad: bool) -> list[dict[int, float]]:
    """For each, the cells that are only padding, with their values. A matrix may have a border, or
    rows of one more. A vector may have one more for SIMD, or be a pure quaternion."""
    if len(shape) != 2:
        return [{}, {3: 0.0}, {0: 0.0}] if may_pad and shape == (3,) else [{}]
    rows, columns = shape
    return [
        {n: float(i == j) for n, (i, j) in enumerate(np.ndindex(*x)) if i >= rows or j >= columns}
        for x in (shape, (rows + 1, columns + 1), (rows, columns + 1))
    ]


def _runs(frame: Frame, size: int) -> Iterator[tuple[Sequence[int], bool]]:
    """Neighbouring cells of this number, and whether it is a guess that they belong together."""
    for variable in frame.having("returned", "value", "pointer", "pointed")[::-1]:
        if len(variable.cells) == size or (variable.is_open and size <= len(variable.cells)):
            yield variable.places[:size], variable.is_open and variable.role == "pointed"
        elif variable.type.fields:
            yield from _groups(frame, variable.places, size)
    yield from _groups(frame, [n for x in frame.having("global") for n in x.places], size)
    parameters = [x for x in frame.variables if x.is_parameter]
    for start, stop in itertools.combinations(range(len(parameters) + 1), 2):
        run = parameters[start:stop]
        places = [n for x in run for n in (x.places[: x.stride] if x.is_open else x.places)]
        if run[1:] and len(places) == size:
            yield places, False


def _groups(frame: Frame, places: Sequence[int], size: int) -> Iterator[tuple[Sequence[int], bool]]:
    located = zip(places, map(frame.locate, places), strict=True)
    found = groups([(n, variable.name + cell.path) for n, (variable, cell) in located])
    return ((group, True) for group in dict.fromkeys(found) if len(group) == size)


def _joined(spots: Sequence[Spot]) -> Spot:
    return Spot(
        tuple(place for spot in spots for place in spot.places),
        tuple(pair for spot in spots for pair in spot.padding),
        any(spot.is_guess for spot in spots),
    )


def _variables(frame: Frame, spot: Spot) -> list[FrameVariable]:
    return [x for x in frame.variables if not spot.cells.isdisjoint(x.places)]


def _may_give(frame: Frame, spot: Spot) -> bool:
    return all(x.role not in ("returned", "pointed") for x in _variables(frame, spot))


def _are_apart(spots: Sequence[Spot]) -> bool:
    return all(a.cells.isdisjoint(b.cells) for a, b in itertools.combinations(spots, 2))


def _is_swapped(takes: Sequence[Quantity], spots: Sequence[Spot]) -> bool:
    pairs = itertools.combinations(zip(takes, spots, strict=True), 2)
    return any(a is b and min(x.places) > min(y.places) for (a, x), (b, y) in pairs)


def _is_in_place(spot: Spot, call: PlacedCall, written: frozenset[int]) -> bool:
    """An update may leave some of the numbers as they are."""
    return spot.cells <= call.given.cells and not written.isdisjoint(spot.places)


def _is_all_of(variable: FrameVariable, spot: Spot, written: frozenset[int]) -> bool:
    """Behind a pointer, what was written shows how many numbers there are."""
    is_sized = variable.is_open and variable.role == "pointer"
    return not is_sized or written.intersection(variable.places) <= spot.cells


def _settings(frame: Frame) -> list[tuple[Setting, ...]]:
    options = [
        [Setting(x.start, *pair) for pair in setting_values(x)] for x in frame.having("setting")
    ]
    return list(itertools.islice(itertools.product(*options), _MOST_SETTINGS))


def setting_values(variable: FrameVariable) -> Sequence[tuple[str, int]]:
    """Flags are off, unless they ask for care; a count is 1."""
    numbers = (1, 0) if is_careful_flag(variable.name) else (0, 1)
    return variable.type.constants or [(str(number), number) for number in numbers]
