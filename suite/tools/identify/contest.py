"""Scores the shortlisted links on all rows, and drops each that some rows speak against."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model.sampling.stream import Stream
from .pairings import Candidate, Comparison
from .shortlist import NOISE_MARGIN, Shortlist, ShortlistedCandidate
from .views import blocks

_MOST_CELLS = 20_000_000  # links times rows in one round: about a second
_CLEAR_MISS = 2  # times the tolerance: beyond it a row counts against a link
# With this many rows, noise does not make one link's level twice another's.
_ROWS_FOR_LEVELS, _CLEARLY_HIGHER = 20, 2
_NEGLIGIBLE_ODDS = 1e-3
_LEAST_SCATTER = 1e-3  # of a column's range, so that one that is mostly constant has a scale


@dataclass(frozen=True)
class Score:
    candidate: Candidate
    error: float  # root mean square over the rows that fit; the median if few do
    fitting: int
    compared: int
    tolerance: float  # the median


@dataclass(frozen=True)
class Outcome:
    standing: list[Score]  # the leader first
    beaten: list[Candidate]  # the nearest first
    noise: float  # the leading level, weighted
    within_rounding: bool


def hold_contest(found: Shortlist) -> Outcome:
    entries = sorted(found.entries, key=lambda entry: entry.weighted_level)
    noise = entries[0].weighted_level
    alive = [entry for entry in entries if _is_level_with(entry, noise, found.rows)]
    beaten = [entry.candidate for entry in entries if not _is_level_with(entry, noise, found.rows)]
    candidates = [entry.candidate for entry in alive]
    order = _telling_order(candidates[0])
    while True:
        rows = order[: max(1, _MOST_CELLS // len(candidates))]
        standing, dropped = _round(rows, candidates, noise)
        beaten = dropped + beaten
        if len(rows) == len(order) or 2 * len(standing) > len(candidates):
            break
        candidates = [score.candidate for score in standing]
    beaten += found.nearest
    rounded = {entry.candidate for entry in entries if entry.within_rounding}
    return Outcome(standing, beaten, noise, standing[0].candidate in rounded)


def _is_level_with(entry: ShortlistedCandidate, noise: float, rows: int) -> bool:
    too_high = rows >= _ROWS_FOR_LEVELS and entry.weighted_level > _CLEARLY_HIGHER * noise
    return entry.within_rounding or not too_high


def _telling_order(candidate: Candidate) -> Ints:
    """The most unusual rows, such as one tilted among level ones, in turn with ordinary ones."""
    views = candidate.pairing.a, candidate.pairing.b
    usable = views[0].usable & views[1].usable
    rows, oddness = np.flatnonzero(usable), np.where(usable, 0.0, -1.0)
    for view in views:
        for column in view.columns:
            values = view.table.values[view.table_rows(rows), column]
            distances = np.abs(values - np.median(values))
            usual = np.median(distances) + _LEAST_SCATTER * distances.max()
            oddness[rows] = np.maximum(oddness[rows], distances / (usual or 1.0))
    ranks = np.argsort(np.argsort(-oddness, kind="stable"))
    return np.argsort(np.minimum(ranks, Stream("contest").shuffle(len(ranks))), kind="stable")


def errors_of(
    rows: Ints, candidates: Sequence[Candidate], noise: float
) -> Iterator[tuple[Floats, Floats]]:
    """For each candidate in turn, the error and the tolerance of these rows."""
    for pairing, group in itertools.groupby(candidates, key=lambda candidate: candidate.pairing):
        links = np.array([candidate.link for candidate in group])
        errors, tolerance = np.empty((len(links), len(rows))), np.empty(len(rows))
        for places in blocks(np.arange(len(rows))):
            block = Comparison(rows[places])
            errors[:, places] = np.vstack(list(block.errors(pairing, links)))
            least = np.maximum(block.tolerance(pairing), NOISE_MARGIN * noise / pairing.weight)
            tolerance[places] = least + block.interpolation(pairing)
        yield from ((own, tolerance) for own in errors)


def score(candidate: Candidate, errors: Floats, tolerance: Floats, typical: float) -> Score:
    fitting, compared = errors[errors <= tolerance], int(np.isfinite(errors).sum())
    if 2 * len(fitting) > compared:
        error = math.sqrt(float(fitting @ fitting) / len(fitting))
    else:
        error = float(np.nanmedian(errors)) if compared else math.nan
    return Score(candidate, error, len(fitting), compared, typical)


def _round(
    rows: Ints, candidates: Sequence[Candidate], noise: float
) -> tuple[list[Score], list[Candidate]]:
    places = {pairing: n for n, pairing in enumerate(dict.fromkeys(c.pairing for c in candidates))}
    candidates = sorted(candidates, key=lambda candidate: places[candidate.pairing])
    scores: list[Score] = []
    fits: list[Bools] = []
    misses: list[Bools] = []
    typical = {}
    for candidate, (errors, tolerance) in zip(
        candidates, errors_of(rows, candidates, noise), strict=True
    ):
        if candidate.pairing not in typical:
            typical[candidate.pairing] = float(np.median(tolerance))
        scores.append(score(candidate, errors, tolerance, typical[candidate.pairing]))
        fits.append(errors <= tolerance)
        misses.append(errors > _CLEAR_MISS * tolerance)
    ranking = sorted(range(len(scores)), key=lambda n: _rank(scores[n]))
    leader = ranking[0]
    needed = _rows_beyond_luck(scores[leader], len(scores))

    def is_beaten(n: int) -> bool:
        lost, won = fits[leader] & misses[n], fits[n] & misses[leader]
        return bool(np.count_nonzero(lost) >= needed + 2 * np.count_nonzero(won))

    beaten = {n: None for n in ranking if is_beaten(n)}
    return [scores[n] for n in ranking if n not in beaten], [candidates[n] for n in beaten]


def _rank(score: Score) -> tuple[int, float]:
    return -score.fitting, score.error * score.candidate.pairing.weight


def chance_of_fit(tolerance: float) -> float:
    """That a rotation drawn at random lies within this small angle of a given one."""
    return tolerance**3 / (6 * math.pi)


def _rows_beyond_luck(leader: Score, candidates: int) -> float:
    """One row decides, unless one of the bad rows may well have fitted some link by accident."""
    lucky = (leader.compared - leader.fitting) * candidates * chance_of_fit(leader.tolerance)
    return 1 if lucky < _NEGLIGIBLE_ODDS else 3 + 3 * lucky
