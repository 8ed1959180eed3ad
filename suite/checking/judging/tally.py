"""What is kept of judged probes. Its size is bounded, however many there were."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...bulk import blocks
from ...model.limits import Limits
from ...model.operations import Signature
from ..plans.functions import Fault
from ..probes import Probes, Region
from . import geometry
from .error_map import ErrorMap
from .judge import Verdicts, confirm, judge
from .outcomes import ProbeOutcome

# A profile holds the worst error in each decade of distance; the first also takes all below it.
PROFILE_DECADES = range(-18, 0)
_PROFILE_REGIONS = {
    "gimbal_lock": (Region.GIMBAL_LOCK, Region.NEAR_GIMBAL_LOCK),
    "half_turn": (Region.HALF_TURN, Region.NEAR_HALF_TURN, Region.FAR_APART, Region.NEAR_OPPOSITE),
    "identity": (Region.IDENTITY, Region.NEAR_IDENTITY, Region.NEAR_EQUAL, Region.NEAR_PARALLEL),
}
_PROFILE_OF_REGION = np.array(
    [
        next((n for n, name in enumerate(geometry.LANDMARKS) if r in _PROFILE_REGIONS[name]), -1)
        for r in Region
    ]
)
_MAX_FAILURES = 8000  # more than a default run can have; beyond it they are thinned
_KEPT_PER_GROUP = 12


@dataclass(frozen=True)
class Failures:
    """Failed probes, one to a row. A row stands for `weights` probes like it."""

    inputs: Floats
    outputs: Floats
    outcomes: Ints
    errors: Floats
    regions: Ints
    noisy: Bools
    distances: Floats
    traits: Ints
    weights: Ints
    case_ids: NDArray[np.object_]
    messages: NDArray[np.object_]

    def __len__(self) -> int:
        return len(self.inputs)

    def __getitem__(self, rows: Bools | Ints) -> "Failures":
        rows = np.arange(len(self))[rows]  # once, since a mask is slow to apply
        return Failures(*(column.take(rows, axis=0) for column in vars(self).values()))

    @classmethod
    def joined(cls, parts: Sequence["Failures"]) -> "Failures":
        return cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))

    def having(self, trait: int) -> Bools:
        return np.asarray(self.traits & np.uint16(trait) != 0)

    def distances_from(self, zone: geometry.Trait) -> Floats:
        return self.distances[:, geometry.LANDMARKS.index(str(zone.name).lower())]

    def thinned(self) -> "Failures":
        """Return the cases and, of each group of like failures, the first few and the extremes."""
        if len(self) <= _MAX_FAILURES:
            return self
        keys = self.traits.astype(np.int64) << 4 | self.outcomes << 1 | self.noisy
        order = np.argsort(keys, kind="stable")
        keep, weights = self.regions == Region.CASE, self.weights.copy()
        for rows in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
            measures = np.column_stack([self.errors[rows], self.distances[rows]])
            keep[rows[:_KEPT_PER_GROUP]] = True
            keep[rows[measures.argmin(axis=0)]] = keep[rows[measures.argmax(axis=0)]] = True
            weights[rows[0]] += weights[rows[~keep[rows]]].sum()
        kept = self[keep]
        kept.weights[:] = weights[keep]
        return kept


def _no_profile() -> Floats:
    return np.full((len(geometry.LANDMARKS), len(PROFILE_DECADES)), -1.0)


@dataclass
class Tally:
    """The counts, failures and error profile of a function's judged probes.

    In `profile`, -1 marks a decade without probes, and infinity an output that is no rotation.
    """

    probes: int = 0
    cases: int = 0
    worst_error: float | None = None
    failures: Failures | None = None
    profile: Floats = field(default_factory=_no_profile)
    keeps_error_map: bool = False  # it takes time, and only a baseline needs it
    error_map: ErrorMap | None = None
    stable_cases: tuple[str, ...] = ()  # right, whatever the rounding

    @property
    def has_died(self) -> bool:
        return bool(self.failures and self.failures.outcomes.max() >= ProbeOutcome.CRASH)

    def add_rows(
        self,
        signature: Signature,
        probes: Probes,
        outputs: Floats,
        limits: Limits,
        faults: Mapping[int, Fault],
    ) -> "Tally":
        """Judge these probes, add their tally to this one, and return it."""
        part = tally(
            signature, probes, outputs, limits, faults, keeps_error_map=self.keeps_error_map
        )
        self.add(part)
        return part

    def add(self, other: "Tally") -> None:
        self.probes += other.probes
        self.cases += other.cases
        known = [error for error in (self.worst_error, other.worst_error) if error is not None]
        self.worst_error = max(known, default=None)
        parts = [part for part in (self.failures, other.failures) if part]
        self.failures = Failures.joined(parts).thinned() if parts else None
        np.maximum(self.profile, other.profile, out=self.profile)
        if other.error_map:
            self.error_map = ErrorMap.pooled(
                [part for part in (self.error_map, other.error_map) if part]
            )


def tally(
    signature: Signature,
    probes: Probes,
    outputs: Floats,
    limits: Limits,
    faults: Mapping[int, Fault] | None = None,
    *,
    keeps_error_map: bool = False,
) -> Tally:
    """Judge the probes that have outputs, and have mpmath confirm the worst of them."""
    if not len(outputs):
        return Tally()
    case_ids = probes.case_ids[: len(outputs)]
    probes = probes if len(outputs) == len(probes) else probes[: len(outputs)]
    verdicts = judge(signature, probes, outputs, limits)
    messages = np.full(len(probes), None)
    for row, fault in (faults or {}).items():
        if verdicts.asked[row]:
            verdicts.outcomes[row], messages[row] = ProbeOutcome.of_fault(fault.kind), fault.message
    result = Tally(len(probes) - len(case_ids), len(case_ids))
    measured = np.where(verdicts.asked, verdicts.errors, np.nan)
    if not np.isnan(measured).all():
        row = int(np.nanargmax(measured))
        claimed = verdicts.errors[row]
        result.worst_error = confirm(
            signature, probes.inputs[row], outputs[row], limits, claimed
        ).error
    if (rows := np.flatnonzero(verdicts.outcomes)).size:
        labels = np.full(len(probes), None)
        labels[: len(case_ids)] = case_ids
        result.failures = Failures(
            probes.inputs[rows],
            outputs[rows],
            verdicts.outcomes[rows],
            verdicts.errors[rows],
            probes.regions[rows],
            probes.noisy[rows],
            *geometry.locate(signature, probes, rows),
            np.ones(len(rows), np.int64),
            labels[rows],
            messages[rows],
        ).thinned()
    result.profile = profile_of(signature, probes, verdicts)
    if keeps_error_map:
        where = geometry.locate(signature, probes)
        error_map = ErrorMap.of(where, verdicts.outcomes, verdicts.errors, limits.width, case_ids)
        error_map.counts[probes.regions == Region.SEARCH] = 0
        # A function is given up after a few crashes or hangs, so their place is down to chance.
        error_map.errors[verdicts.outcomes >= ProbeOutcome.CRASH] = 0
        result.error_map = error_map
    return result


def profile_of(signature: Signature, probes: Probes, verdicts: Verdicts) -> Floats:
    profile = _no_profile()
    for block, truth in zip(blocks(len(probes)), probes.truths(signature), strict=True):
        aimed_at = _PROFILE_OF_REGION[probes.regions[block]]
        for n, landmark in enumerate(geometry.LANDMARKS):
            if (rows := np.flatnonzero(aimed_at == n)).size:
                with np.errstate(all="ignore"):
                    gaps = geometry.distance(signature, truth[rows], landmark)
                    decades = np.floor(np.log10(gaps)).clip(PROFILE_DECADES[0], PROFILE_DECADES[-1])
                errors = np.fmin(verdicts.errors[block][rows], np.inf)  # NaN becomes infinite
                np.maximum.at(profile[n], (decades - PROFILE_DECADES[0]).astype(np.intp), errors)
    return profile
