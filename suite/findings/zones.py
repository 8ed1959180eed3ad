"""Sorts a function's failures by the place that best explains them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Ints
from ..judging import Outcome
from ..judging.geometry import Trait
from ..judging.tally import Failures
from .trial import Trial

# Within each list, a tie goes to the first, which is the narrower.
SINGULAR = (Trait.IDENTITY, Trait.GIMBAL_LOCK, Trait.HALF_TURN)
_NARROW = (Trait.LARGE_ANGLE, Trait.CUBE, Trait.SPECIAL_AXIS, Trait.BRANCH_BOUNDARY)
EVERYWHERE = Trait(0)
# Ordinary inputs are a tenth of the probes, so this is a fault over 2% of all rotations.
_BROAD_SHARE = 0.002


@dataclass(frozen=True)
class Cluster:
    """Failures with one cause, from all of a function's sequences. `owners` index the trials."""

    zone: Trait
    outcome: Outcome  # the gravest among them
    failures: Failures
    owners: Ints


def clusters(trials: Sequence[Trial]) -> list[Cluster]:
    """Each outcome is placed by itself; a loss of precision then joins the error beside it."""
    parts = {n: trial.tally.failures for n, trial in enumerate(trials) if trial.tally.failures}
    if not parts:
        return []
    failures = Failures.joined(list(parts.values()))
    owners = np.repeat(list(parts), [len(part) for part in parts.values()])
    probes = np.array([trial.tally.probes + trial.tally.cases for trial in trials])
    placed: dict[tuple[Trait, Outcome], Bools] = {}
    for outcome in reversed(Outcome):
        for zone, rows in _place(failures, failures.outcomes == outcome, owners, probes):
            beside = outcome == Outcome.PRECISION_LOSS and (zone, Outcome.WRONG_ROTATION) in placed
            key = zone, Outcome.WRONG_ROTATION if beside else outcome
            placed[key] = placed.get(key, False) | rows
    return [Cluster(*key, failures[rows], owners[rows]) for key, rows in placed.items()]


def _place(
    failures: Failures, left: Bools, owners: Ints, probes: Ints
) -> Iterator[tuple[Trait, Bools]]:
    """The widest cause first, since it also accounts for failures at the singularities."""
    singular = failures.having(sum(SINGULAR))
    ordinary = left & ~singular & ~failures.having(sum(_NARROW))
    counts = np.bincount(owners[ordinary], failures.weights[ordinary], len(probes))
    broad = (counts > _BROAD_SHARE * probes)[owners]
    if (broad & left).any():
        negated = failures.having(Trait.NEGATED)
        zone = Trait.NEGATED if negated[ordinary & broad].all() else EVERYWHERE
        rows = left & broad & (negated if zone else True)
        yield zone, rows
        left = left & ~rows
    for zones, deciding in ((_NARROW, ~singular), (SINGULAR, singular)):
        while (voters := left & deciding & failures.having(sum(zones))).any():
            zone = max(zones, key=lambda z: failures.weights[voters & failures.having(z)].sum())
            yield zone, left & failures.having(zone)
            left = left & ~failures.having(zone)
    if left.any():
        yield EVERYWHERE, left
