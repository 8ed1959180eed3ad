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
from .rules import Outcome

ANYWHERE = "anywhere"
_TRAITS = {str(trait.name).lower(): trait for trait in Trait if trait != Trait.SECOND_POLE}
ZONES = (*LANDMARKS, *(name for name in _TRAITS if name not in LANDMARKS), ANYWHERE)
# Decade n is the distances nearest to 10^n, so that no round threshold lies on its edge.
AT, _OUTERMOST = -99, -1  # the first stands for a distance of zero
_STEPS = 4  # to a decade
_GRADES = 8  # errors are told apart to this many in a decade
LARGEST = 1e300  # of errors, so that a margin on one cannot overflow
MEASURED = Outcome.PRECISION_LOSS  # the kind of every failure that has a size


class Place(NamedTuple):
    """A zone; at a singularity, only these decades of distance, and maybe one of two poles."""

    zone: str
    low: int = AT
    high: int = _OUTERMOST
    pole: int = 0


@dataclass(frozen=True)
class Survey:
    """Judged probes, like ones in one row. Those of a search count for none: they are no sample."""

    steps: Ints  # the distance from each landmark
    traits: Ints
    kinds: Ints  # `MEASURED`, or the outcome of a failure that has no size
    errors: Floats  # the worst; infinite if it has no size
    counts: Ints
    cases: NDArray[np.object_]  # the id of a named case, which keeps a row to itself

    @classmethod
    def of(
        cls,
        where: tuple[Floats, Ints],
        outcomes: Ints,
        errors: Floats,
        width: Width,
        case_ids: Sequence[str] = (),
    ) -> "Survey":
        """`where` is what `locate` gives. Distances far below rounding are one decade."""
        distances, traits = where
        innermost = round(math.log10(width.epsilon)) - 1
        with np.errstate(divide="ignore"):
            decades = np.where(distances == 0, AT, np.log10(distances).clip(innermost, 1))
        steps = np.floor(_STEPS * (np.nan_to_num(decades, nan=1) + 0.5)).astype(np.int16)
        sizeless = np.isnan(errors)
        kinds, errors = (
            np.where(sizeless, outcomes, MEASURED),
            np.where(sizeless, np.inf, errors.clip(0, LARGEST)),
        )
        counts, cases = np.ones(len(errors), np.int64), np.full(len(errors), "", object)
        cases[: len(case_ids)] = case_ids
        return cls(steps, traits, kinds, errors, counts, cases)

    def __getitem__(self, rows: Bools | Ints) -> "Survey":
        return Survey(*(getattr(self, column.name)[rows] for column in fields(self)))

    @classmethod
    def pooled(cls, parts: "list[Survey]") -> "Survey":
        """Its size is bounded, however many probes there were."""
        every = cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))
        with np.errstate(divide="ignore"):
            grades = np.ceil(_GRADES * np.log10(every.errors.clip(1e-15)))
        apart = np.where(every.cases == "", every.counts == 0, 2 + np.arange(len(grades)))
        keys = np.array([*every.steps.T, every.traits, every.kinds, grades, apart])
        order = np.lexsort([-every.errors, *keys])
        firsts = np.flatnonzero(np.r_[True, (keys[:, order[1:]] != keys[:, order[:-1]]).any(0)])
        survey = every[order[firsts]]
        survey.counts[:] = np.add.reduceat(every.counts[order], firsts)
        return survey

    def within(self, place: Place, *, fringe: bool = False) -> Bools:
        """With its `fringe`, a range of distances is wider by a factor of 1.8 at each end."""
        if place.zone not in LANDMARKS:
            trait = int(_TRAITS.get(place.zone, 0))
            return np.asarray(self.traits & trait == trait)
        steps = self.steps[:, LANDMARKS.index(place.zone)]
        rows = (steps >= _STEPS * place.low - fringe) & (steps < _STEPS * (place.high + 1) + fringe)
        second = self.traits & int(Trait.SECOND_POLE) != 0
        return rows & (second == (place.pole == 2)) if place.pole else rows

    @cached_property
    def is_ordinary(self) -> Bools:
        """The rows that are in no decade of any singularity."""
        return np.asarray((self.steps // _STEPS > _OUTERMOST).all(axis=1))

    def places(self, row: int) -> list[Place]:
        """The narrowest in each zone that the row lies in."""
        traits = Trait(int(self.traits[row]))
        found = [Place(z) for z in ZONES[len(LANDMARKS) :] if _TRAITS.get(z, Trait(0)) in traits]
        for zone, decade in zip(LANDMARKS, (self.steps[row] // _STEPS).tolist(), strict=True):
            pole = 1 + (Trait.SECOND_POLE in traits) if _TRAITS[zone] == Trait.GIMBAL_LOCK else 0
            found += [Place(zone, decade, decade, pole)] * (decade <= _OUTERMOST)
        return found

    def decades(self, zone: str) -> list[int]:
        """Those that were probed."""
        return list(np.unique(self.steps[:, LANDMARKS.index(zone)] // _STEPS).tolist())
