"""An identification, and its result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .... import oracle
from ...base.arrays import Floats
from ...base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM, EXIT_NO_VERDICT
from . import remarks
from .alignment import Alignment, find_alignments, find_timings
from .columns import find_views
from .contest import Outcome, chance_of_fit, errors_of, hold_contest, score
from .matches import Match, as_match, as_matches
from .misfits import Misfits, judge_rows
from .offsets import WORTH_AN_OFFSET
from .pairings import Candidate
from .reversal import reversed_pairs
from .richness import has_one_axis, is_featureless
from .searching import (
    Attempt,
    plan_rounds,
    search,
    search_plainly,
    search_with_offsets,
    without_guesses,
)
from .shortlist import SAMPLE_ROWS, usable_samples
from .sources import Source
from .spellings import is_far_fetched
from .views import Pair

_MOST_CHANCE = 0.01  # that unrelated rows would have fitted one of the links searched
_DECIDING_TURN = (70, -40, 25)  # degrees about z, y and x: unlike, and short of a quarter turn
_SAMPLE_DECIMALS = 4
_MOST_PAIRS_FOR_A_HINT = 500  # of views; among more, to try --frames unasked takes minutes
_CLEARLY_PLAINER = 1  # on the scale of spellings.py: more than a rarer sequence of axes costs


@dataclass(frozen=True)
class Identification:
    views: Pair  # of the best match, or else the likeliest; at the rows that were paired
    alignment: Alignment
    matches: list[Match] = field(default_factory=list)
    decided: bool = False
    within_rounding: bool = False
    runner_up: Match | None = None
    # Under the best match; or under the runner-up, if these rows are what ruled it out.
    misfits: Misfits = field(default_factory=Misfits)
    notes: list[str] = field(default_factory=list)

    def noting(self, *notes: str) -> "Identification":
        return replace(self, notes=[*self.notes, *notes])

    @property
    def exit_code(self) -> int:
        if not self.matches:
            return EXIT_DOES_NOT_CONFORM
        return EXIT_CONFORMS if self.decided else EXIT_NO_VERDICT

    @property
    def deciding_sample(self) -> Floats | None:
        """A row of A for which the candidates predict different rows of B."""
        if self.decided or not self.matches:
            return None
        formula = oracle.EulerFormula.intrinsic("zyx")
        turn = oracle.from_euler(_DECIDING_TURN, formula=formula, degrees=True)
        numbers = self.matches[0].spelling.a.write(turn).values
        row = np.round([float(number) for number in numbers], _SAMPLE_DECIMALS)
        return np.asarray(-row if self.views[0].mirrored else row)


def identify(first: Source, second: Source, relabel: bool, offsets: bool = False) -> Identification:
    """`relabel` also searches relabellings of the axes; `offsets`, fixed rotations and a lag."""
    choices = find_views(first), find_views(second)
    rounds, timings = plan_rounds(*choices), find_timings((first, second), choices)
    alignments = find_alignments(first.unscaled, second.unscaled, timings)
    plain = search_plainly(rounds, alignments, relabel)
    moved = search_with_offsets(
        without_guesses(rounds, choices), alignments, timings, plain, relabel
    )
    attempt = moved if offsets else plain
    if attempt.found.entries:
        result = _conclude(attempt)
    else:
        result = _nothing_fits(attempt.alignment.apply(rounds[0]), attempt, relabel)
    if not offsets and moved.found is not plain.found:
        result = _with_hint_of_offsets(result, _conclude(moved), plain.found.level)
    if not relabel and not _is_ordinary(result) and (backward := reversed_pairs(rounds[0])):
        result = _plainer(result, search_plainly([backward], alignments, relabel=False))
    return result.noting(*remarks.on_tables(result.views, result.alignment))


def _with_hint_of_offsets(
    result: Identification, moved: Identification, level: float
) -> Identification:
    hint = moved.matches and remarks.on_unasked_offsets(moved.matches[0], moved.alignment, level)
    return result.noting(hint) if hint else result


def _is_ordinary(result: Identification) -> bool:
    """Whether there is a match that needs neither an offset nor a far-fetched form."""
    if not result.matches:
        return False
    spelling = result.matches[0].spelling
    return not (spelling.offset.count or is_far_fetched(spelling.a) or is_far_fetched(spelling.b))


def _plainer(result: Identification, backward: Attempt) -> Identification:
    """Chooses between a result and one with a quaternion reversed, and mentions the other."""
    if not backward.found.entries or not (other := _conclude(backward)).decided:
        return result
    if not result.matches:
        return other
    own, rival = result.matches[0], other.matches[0]
    if not other.within_rounding and rival.score.error > WORTH_AN_OFFSET * own.score.error:
        return result
    if rival.cost < own.cost - _CLEARLY_PLAINER:
        return other.noting(remarks.on_other_order(own))
    return result.noting(remarks.on_other_order(rival))


def _conclude(attempt: Attempt) -> Identification:
    outcome = hold_contest(attempt.found)
    every = as_matches(outcome.standing)
    scored, misfits = judge_rows(every[0].links[0], outcome)
    best = replace(every[0], score=scored)
    if not misfits.are_outliers:
        return Identification(best.views, attempt.alignment, runner_up=best, misfits=misfits)
    matches = [best, *(match for match in every[1:] if _shares_columns(match.links[0], best))]
    doubts = list(_doubts(attempt, matches, outcome))
    elsewhere = [match for match in every if not _shares_columns(match.links[0], best)]
    return Identification(
        best.views,
        attempt.alignment,
        matches,
        len(matches) == 1 and not doubts,
        outcome.within_rounding,
        _runner_up(outcome, matches),
        misfits,
        [*doubts, *remarks.on_match(best, elsewhere), *remarks.on_further_offsets(attempt)],
    )


def _shares_columns(link: Candidate, best: Match) -> bool:
    return link.pairing.a.overlaps(best.views[0]) and link.pairing.b.overlaps(best.views[1])


def _doubts(attempt: Attempt, matches: Sequence[Match], outcome: Outcome) -> Iterator[str]:
    """Why even a match without a rival is not certain."""
    best, pairing = matches[0], matches[0].links[0].pairing
    first_rows = np.arange(min(len(best.views[0]), SAMPLE_ROWS))
    distinct = len(np.unique(best.views[0].numbers(first_rows), axis=0))
    rows = min(distinct, best.score.fitting) - attempt.offsets
    chance = attempt.found.searched * min(chance_of_fit(best.score.tolerance), 1) ** rows
    if len(matches) == 1 and chance > _MOST_CHANCE:
        yield "so few rows with so few digits could fit some convention by chance"
    ((*_, sample),) = usable_samples([best.views])
    error = max(outcome.noise / pairing.weight, float(np.median(sample.tolerance(pairing))))
    moves_axes = attempt.offsets or any(view.is_reversed for view in best.views)
    if moves_axes and has_one_axis(sample, pairing, error):
        yield remarks.ONE_AXIS
    if not outcome.within_rounding and is_featureless(best, sample, attempt.alignment.times):
        yield remarks.FEATURELESS
    if attempt.rival_lag is not None:
        yield f"the motion repeats: a clock offset of {remarks.seconds(attempt.rival_lag)} fits too"


def _runner_up(outcome: Outcome, matches: Sequence[Match]) -> Match | None:
    """The nearest link that was ruled out, and is no other spelling of a match."""
    taken = {match.identity for match in matches}
    for link in outcome.beaten:
        unscored = as_match(replace(matches[0].score, candidate=link))
        if _shares_columns(link, matches[0]) and unscored.identity not in taken:
            return _scored(link, outcome.noise)
    return None


def _scored(link: Candidate, noise: float) -> Match:
    errors, tolerance = next(errors_of(np.arange(len(link.pairing.a)), [link], noise))
    return as_match(score(link, errors, tolerance, float(np.median(tolerance))))


def _nothing_fits(pairs: Sequence[Pair], attempt: Attempt, relabel: bool) -> Identification:
    found, nearest = attempt.found, None
    if found.near_misses:
        nearest = _scored(found.nearest[0], 0.0)
    views = nearest.views if nearest else pairs[0]
    notes = list(remarks.on_failure(views, attempt.alignment))
    a, b = (replace(v, columns=tuple(sorted(v.columns))) if v.names else v for v in views)
    may_hint = not relabel and found.rows != 1 and len(pairs) <= _MOST_PAIRS_FOR_A_HINT
    if (a, b) != views and search([(a, b)], relabel).entries:
        notes.append(remarks.MISLABELLED)
    elif may_hint and search(pairs, relabel=True).entries:
        notes.append("a relabelling of the axes links them: add --frames")
    return Identification(views, attempt.alignment, runner_up=nearest, notes=notes)
