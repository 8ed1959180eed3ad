"""Sorts a function's failures by the place that best explains them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Ints
from ..judging import ProbeOutcome
from ..judging.geometry import Trait, special_gaps
from ..judging.tally import Failures
from ..probes import Region
from .function_run import FunctionRun

# Within each list, a tie goes to the first, which is the narrower.
SINGULAR = (Trait.IDENTITY, Trait.GIMBAL_LOCK, Trait.HALF_TURN)
_NARROW = (
    Trait.LARGE_ANGLE,
    Trait.CUBE,
    Trait.ROUND_NUMBERS,
    Trait.SPECIAL_AXIS,
    Trait.ROUND_ANGLE,
    Trait.BRANCH_BOUNDARY,
    Trait.SPECIAL_NUMBER,
)
_ROUND = Trait.CUBE | Trait.ROUND_NUMBERS
EVERYWHERE = Trait(0)  # among rotations: it takes in failures that only a plain number explains
BROAD = (EVERYWHERE, Trait.NEGATED)
# Ordinary inputs are a tenth of the probes, so this is a fault over 2% of all rotations.
_BROAD_SHARE = 0.002
# A loss within this factor of the lower line, on so few probes, comes and goes with the seed.
STRAY_FACTOR = 100
STRAY_SHARE = 0.01
# A tenth or more of the probes with any narrow trait lie away from the singularities.
_CONVINCING_SHARE = 0.025
_FRINGE = 0.7  # radians; takes in the widest threshold in use, a slerp's dot product of 0.95
_FRINGE_RATIO = 3
_CLEAR = 0.01  # radians

_Placed = dict[tuple[Trait, ProbeOutcome], Bools]


@dataclass(frozen=True)
class Cluster:
    """The failures with one cause, from all of a function's sequences. `owners` index the runs."""

    zone: Trait
    outcome: ProbeOutcome  # the most severe among them
    failures: Failures
    owners: Ints
    is_as_written: bool = False  # of cases whose numbers are no clean input, and lie in no zone


def clusters(runs: Sequence[FunctionRun]) -> list[Cluster]:
    parts = {n: run.tally.failures for n, run in enumerate(runs) if run.tally.failures}
    if not parts:
        return []
    failures = Failures.joined(list(parts.values()))
    owners = np.repeat(list(parts), [len(part) for part in parts.values()])
    probes = np.array([run.tally.probes + run.tally.cases for run in runs])
    fair = [
        runs[n].signature.is_fair(part.inputs, runs[n].limits.width) for n, part in parts.items()
    ]
    unclean = (failures.regions == Region.CASE) & ~np.concatenate(fair)
    _drop_chance_traits(failures, special_gaps(runs[0].function.operation, failures.inputs) > 0)
    found = _of_clean(failures[~unclean], owners[~unclean], probes, runs[0].limits.right)
    families = np.maximum(failures.outcomes, ProbeOutcome.WRONG_ROTATION)
    for family in np.unique(families[unclean]):
        rows = unclean & (families == family)
        outcome = ProbeOutcome(failures.outcomes[rows].max())
        found.append(Cluster(Trait.ROUND_NUMBERS, outcome, failures[rows], owners[rows], True))
    return found


def _drop_chance_traits(failures: Failures, is_inexact: Bools) -> None:
    """Clear the other traits of probes that were aimed at a round angle or a special number.

    Such probes are few, and have those traits by chance. So where only they have an outcome, and
    some are clear of the singularities, no other zone may claim them.
    """
    aims = {
        Trait.ROUND_ANGLE: failures.regions == Region.ROUND_ANGLE,
        Trait.SPECIAL_NUMBER: failures.having(Trait.SPECIAL_NUMBER) & is_inexact,
    }
    is_clear = failures.distances.min(axis=1) > _CLEAR
    for outcome in np.unique(failures.outcomes):
        rows = failures.outcomes == outcome
        for zone, aimed in aims.items():
            if (aimed & failures.having(zone))[rows].all() and is_clear[rows].any():
                others = sum(SINGULAR) + sum(_NARROW) - zone
                failures.traits[rows] &= ~np.uint16(others)


def _of_clean(failures: Failures, owners: Ints, probes: Ints, lower_line: float) -> list[Cluster]:
    """Cluster the failures of clean inputs.

    Each outcome is placed by itself; a loss of precision joins the error that it surrounds.
    """
    placed: _Placed = {}
    for outcome in reversed(list(ProbeOutcome)[ProbeOutcome.WRONG_ROTATION :]):
        left = failures.outcomes == outcome
        # A slip in a formula spoils some results' length, and only the direction of others.
        for zone in BROAD:
            slip = placed.get((zone, ProbeOutcome.NOT_A_ROTATION))
            if slip is not None and _is_gradual(failures, slip):
                alike = left & np.isin(owners, owners[slip])
                slip |= alike & failures.having(zone) if zone else alike
                left &= ~slip
        for zone, rows in _place(failures, left, owners, probes):
            placed[zone, outcome] = placed.get((zone, outcome), False) | rows
    _place_losses(placed, failures, owners, probes, lower_line)
    return [Cluster(*key, failures[rows], owners[rows]) for key, rows in placed.items()]


def _place_losses(
    placed: _Placed, failures: Failures, owners: Ints, probes: Ints, lower_line: float
) -> None:
    losses = failures.outcomes == ProbeOutcome.PRECISION_LOSS
    if not _broad(failures, losses, owners, probes).any():
        for (zone, _), rows in reversed(placed.items()):
            if _is_gradual(failures, rows):
                around = losses & _within(failures, zone, np.isin(owners, owners[rows]))
                rows |= around
                losses &= ~around
    slight = failures.errors < STRAY_FACTOR * lower_line
    strays = []
    for zone, rows in _place(failures, losses, owners, probes):
        if (zone, ProbeOutcome.WRONG_ROTATION) in placed:
            placed[zone, ProbeOutcome.WRONG_ROTATION] |= rows
        elif slight[rows].all() and failures.weights[rows].sum() < STRAY_SHARE * probes.sum():
            strays.append((zone, rows))
        else:
            key = zone, ProbeOutcome.PRECISION_LOSS
            placed[key] = placed.get(key, False) | rows
    # Strays add nothing to a function that is inaccurate anyway; otherwise they are one finding.
    if strays and all(outcome > ProbeOutcome.WRONG_ROTATION for _, outcome in placed):
        zone = strays[0][0] if len(strays) == 1 else EVERYWHERE
        placed[zone, ProbeOutcome.PRECISION_LOSS] = np.any([rows for _, rows in strays], axis=0)


def _is_gradual(failures: Failures, rows: Bools) -> bool:
    """Return whether numbers came back, as they do from a fault that is milder nearby."""
    return bool(np.isfinite(failures.outputs[rows]).all(axis=1).any())


def _within(failures: Failures, zone: Trait, same_sequences: Bools) -> Bools:
    return failures.having(zone) if zone else same_sequences


def _ordinary(failures: Failures) -> Bools:
    return ~failures.having(sum(SINGULAR) + sum(_NARROW))


def _broad(failures: Failures, rows: Bools, owners: Ints, probes: Ints) -> Bools:
    """Return those of `rows` whose sequence fails on ordinary inputs too."""
    ordinary = rows & _ordinary(failures)
    counts = np.bincount(owners[ordinary], failures.weights[ordinary], len(probes))
    return np.asarray(rows & (counts > _BROAD_SHARE * probes)[owners])


def _place(
    failures: Failures, left: Bools, owners: Ints, probes: Ints
) -> Iterator[tuple[Trait, Bools]]:
    """Yield zones, each with the rows of `left` that it explains.

    The widest cause comes first, since it also accounts for failures at the singularities.
    """
    _absorb_fringe(failures, left)
    broad = _broad(failures, left, owners, probes)
    if broad.any():
        negated = failures.having(Trait.NEGATED)
        zone = Trait.NEGATED if negated[broad & _ordinary(failures)].all() else EVERYWHERE
        rows = broad & negated if zone else broad
        yield zone, rows
        left = left & ~rows
    # The probes near a singularity often have narrow traits too. So a singularity is blamed if it
    # has failures that the narrow zones, judged by the failures elsewhere, do not account for.
    elsewhere = left & ~failures.having(sum(SINGULAR))
    narrow = _cover(failures, elsewhere, _NARROW)
    unexplained = left.copy()
    for zone in narrow:
        weights = failures.weights * failures.having(zone)
        # Round numbers have many traits by chance, so they speak only for their own zones.
        telling = elsewhere & (bool(zone & _ROUND) | ~failures.having(_ROUND))
        if weights[telling].sum() >= _CONVINCING_SHARE * weights[left].sum():
            unexplained &= ~failures.having(zone)
    for zone in [*_cover(failures, unexplained, SINGULAR), *narrow]:
        rows = left & failures.having(zone)
        if rows.any():
            yield EVERYWHERE if zone == Trait.SPECIAL_NUMBER else zone, rows
        left = left & ~failures.having(zone)
    if left.any():
        yield EVERYWHERE, left


def _absorb_fringe(failures: Failures, rows: Bools) -> None:
    """Count as near a singularity the failures that merely spill over the edge of its zone."""
    outside = rows & ~failures.having(sum(SINGULAR))
    for zone in SINGULAR:
        inside = failures.weights[rows & failures.having(zone)].sum()
        is_fringe = (failures.distances_from(zone)[outside] < _FRINGE).all()
        if is_fringe and inside > _FRINGE_RATIO * failures.weights[outside].sum():
            failures.traits[outside] |= np.uint16(zone)
            return


def _cover(failures: Failures, rows: Bools, zones: Sequence[Trait]) -> list[Trait]:
    """Choose few of `zones` that between them hold all of `rows` that any of them holds."""
    chosen = []
    rows = rows & failures.having(sum(zones))
    while rows.any():
        chosen.append(max(zones, key=lambda z: failures.weights[rows & failures.having(z)].sum()))
        rows = rows & ~failures.having(chosen[-1])
    return chosen
