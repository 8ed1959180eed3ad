"""How a function fares place by place. Places overlap, and depend on the input alone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...model.widths import Width
from .geometry import LANDMARKS, Trait
from .outcomes import ProbeOutcome

ANYWHERE = "anywhere"
_TRAITS = {str(trait.name).lower(): trait for trait in Trait if trait != Trait.SECOND_POLE}
SINGULAR = ("gimbal_lock pole 1", "gimbal_lock pole 2", *LANDMARKS)
ZONES = (*SINGULAR, *(name for name in _TRAITS if name not in LANDMARKS), ANYWHERE)
# Decade n is the distances nearest to 10^n, so that no round threshold lies on its edge.
AT, OUTERMOST = -18, -1  # the first stands for a distance of zero
_GRADES = 8  # errors are told apart to this many in a decade
LARGEST = 1e99  # of errors; it also stands for a failure that has no size
MEASURED = ProbeOutcome.PRECISION_LOSS  # the kind of every failure that has a size


class InputPlace(NamedTuple):
    """A zone; at a singularity, only one decade of distance."""

    zone: str
    decade: int = AT

    def overlaps(self, other: "InputPlace") -> bool:
        """Return whether it is the same place, if the two poles count as one."""
        return (self.zone.split()[0], self.decade) == (other.zone.split()[0], other.decade)


@dataclass(frozen=True)
class ErrorMap:
    """The errors of judged probes by where they lie, with like probes in one row.

    The probes of a search have a count of zero: they are no fair sample.
    """

    decades: Ints  # the distance from each of `SINGULAR`
    traits: Ints
    kinds: Ints  # `MEASURED`, or the outcome of a failure that has no size
    errors: Floats  # the worst
    counts: Ints
    cases: NDArray[np.object_]  # the id of a named case, which keeps a row to itself

    @classmethod
    def of(
        cls,
        where: tuple[Floats, Ints],
        outcomes: Ints,
        errors: Floats,
        width: Width,
        case_ids: Sequence[str],
    ) -> "ErrorMap":
        """Return a map with a row for each probe. `where` is what `locate` gives.

        Distances far below rounding are one decade.
        """
        distances, traits = where
        lock, second = distances[:, LANDMARKS.index("gimbal_lock")], traits & Trait.SECOND_POLE != 0
        poles = np.where([~second, second], lock, np.inf)
        distances = np.nan_to_num(np.column_stack([*poles, distances]), nan=np.inf)
        innermost = 10.0 ** (round(math.log10(width.epsilon)) - 1)
        decades = np.where(distances == 0, AT, np.rint(np.log10(distances.clip(innermost, 1))))
        kinds = np.where(np.isnan(errors), outcomes, MEASURED)
        errors = np.nan_to_num(errors.clip(0, LARGEST), nan=LARGEST)
        counts, cases = np.ones(len(errors), np.int64), np.full(len(errors), "", object)
        cases[: len(case_ids)] = case_ids
        return cls(decades.astype(np.int8), traits, kinds, errors, counts, cases)

    def __getitem__(self, rows: Bools | Ints) -> "ErrorMap":
        return ErrorMap(*(getattr(self, column.name)[rows] for column in fields(self)))

    @classmethod
    def pooled(cls, parts: "list[ErrorMap]") -> "ErrorMap":
        """Join maps, and merge their like rows, which bounds the size of the result."""
        every = cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))
        grades = np.ceil(_GRADES * np.log10(every.errors.clip(1e-15)))
        apart = np.where(every.cases == "", every.counts == 0, 2 + np.arange(len(grades)))
        keys = np.array([*every.decades.T, every.traits, every.kinds, grades, apart])
        order = np.lexsort([-every.errors, *keys])
        firsts = np.flatnonzero(np.r_[True, (keys[:, order[1:]] != keys[:, order[:-1]]).any(0)])
        error_map = every[order[firsts]]
        error_map.counts[:] = np.add.reduceat(every.counts[order], firsts)
        return error_map

    def within(self, place: InputPlace) -> Bools:
        if place.zone in SINGULAR:
            return np.asarray(self.decades[:, SINGULAR.index(place.zone)] == place.decade)
        trait = int(_TRAITS.get(place.zone, 0))
        return np.asarray(self.traits & trait == trait)

    @cached_property
    def is_ordinary(self) -> Bools:
        """The rows that are in no decade of any singularity."""
        return np.asarray((self.decades > OUTERMOST).all(axis=1))

    def places(self, row: int) -> list[InputPlace]:
        """Return all the places that a row lies in."""
        traits = Trait(int(self.traits[row]))
        found = [
            InputPlace(z) for z in ZONES[len(SINGULAR) :] if _TRAITS.get(z, Trait(0)) in traits
        ]
        near = map(InputPlace, SINGULAR, self.decades[row].tolist())
        return found + [place for place in near if place.decade <= OUTERMOST]
