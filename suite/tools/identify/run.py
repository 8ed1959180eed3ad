"""The course of an identification, and its result."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM, UsageError
from ...base.wording import counted, some
from ...model.forms import parse_form
from .columns import Choices, find_views, is_reflected
from .contest import Outcome, chance_of_fit, errors_of, hold_contest, score
from .matches import Match, as_match, as_matches
from .pairings import Candidate, Comparison
from .shortlist import SAMPLE_ROWS, Shortlist, shortlist
from .sources import Source
from .views import View

Pair = tuple[View, View]

_MOST_PAIRS = 4000  # of views: 20 runs of three columns on each side, as each of three kinds
_MOST_CHANCE = 0.01  # that unrelated rows would have fitted one of the links searched
# About all three axes, by unlike amounts, and short of a quarter turn.
_DECIDING_TURN = parse_form("euler:zyx,intrinsic,deg"), (70, -40, 25)
_SAMPLE_DECIMALS = 4


@dataclass(frozen=True)
class Identification:
    views: Pair  # of the best match, or else the likeliest
    matches: list[Match] = field(default_factory=list)
    decided: bool = False
    within_rounding: bool = False
    runner_up: Match | None = None
    misfits: Ints = field(default_factory=lambda: np.zeros(0, int))  # rows, under the best match
    misfit_errors: Floats = field(default_factory=lambda: np.zeros(0))  # NaN: no rotation
    notes: list[str] = field(default_factory=list)

    @property
    def exit_code(self) -> int:
        return EXIT_CONFORMS if self.matches else EXIT_DOES_NOT_CONFORM

    @property
    def deciding_sample(self) -> Floats | None:
        """A row of A for which the candidates predict different rows of B."""
        if self.decided or not self.matches:
            return None
        form, angles = _DECIDING_TURN
        numbers = self.matches[0].spelling.a.write(form.read(angles)).values
        row = np.round([float(number) for number in numbers], _SAMPLE_DECIMALS)
        return np.asarray(-row if self.views[0].mirrored else row)


def identify(first: Source, second: Source, relabel: bool) -> Identification:
    """`relabel` also searches relabellings of the axes."""
    rounds = _rounds(find_views(first), find_views(second))
    searches = []
    for pairs in rounds:
        searches.append(_search(pairs, relabel))
        if searches[-1].entries:
            return _conclude(searches[-1])
    return _nothing_fits(rounds[0], searches[0], relabel)


def _rounds(first: Choices, second: Choices) -> list[list[Pair]]:
    """Pairs of views, the likeliest first. Two guesses meet only if there is nothing better."""
    rounds: list[list[Pair]] = [[], [], [], []]
    for (i, firsts), (j, seconds) in itertools.product(
        enumerate(first.tiers), enumerate(second.tiers)
    ):
        guessed = firsts is first.guesses, seconds is second.guesses
        for a, b in itertools.product(firsts, seconds):
            # Positions are three numbers too, and two logs may well share them.
            doubtful = any(guessed) and len(a.columns) == len(b.columns) == 3
            if doubtful and ((guessed[0] and i) or (guessed[1] and j)):
                continue
            copied = doubtful and np.array_equal(a.values, b.values, equal_nan=True)
            rounds[-1 if copied else max(i, j)].append((a, b))
    apart = list(map(_within_one_table, rounds))
    rounds = list(filter(None, apart if any(apart) else rounds))
    if len(rounds[0]) > _MOST_PAIRS:
        raise UsageError("too many columns may hold the rotations; name them, as in FILE:2-4")
    return [pairs for pairs in rounds if len(pairs) <= _MOST_PAIRS]


def _within_one_table(pairs: Sequence[Pair]) -> list[Pair]:
    """No columns are paired with themselves, and no two runs of them both ways round."""
    every = set(pairs)
    return [
        (a, b)
        for a, b in pairs
        if not a.overlaps(b) and not ((b, a) in every and b.columns < a.columns)
    ]


def _search(pairs: Sequence[Pair], relabel: bool) -> Shortlist:
    """Round numbers are first taken at their word, and then as rounded."""
    views = dict.fromkeys(itertools.chain(*pairs))
    exact = {v: replace(v, mirrored=True) if relabel and is_reflected(v) else v for v in views}
    found = shortlist([(exact[a], exact[b]) for a, b in pairs], relabel)
    if found.entries:
        return found
    coarse = {v: replace(exact[v], round_is_exact=False) for v in views}
    changed = {v for v in views if not exact[v].half_steps.any() and coarse[v].half_steps.any()}
    if again := [(coarse[a], coarse[b]) for a, b in pairs if changed & {a, b}]:
        return shortlist(again, relabel)
    return found


def _conclude(found: Shortlist) -> Identification:
    outcome = hold_contest(found)
    every = as_matches(outcome.standing)
    best = every[0]
    matches = [match for match in every if _shares_columns(match.links[0], best)]
    everything = Comparison(np.arange(len(best.views[0].table)))
    errors, tolerance = next(errors_of(everything, best.links[:1], outcome.noise))
    misfits = np.flatnonzero(~(errors <= tolerance))
    matches[0] = replace(best, score=score(best.links[0], errors, tolerance, best.score.tolerance))
    by_chance = _may_be_chance(matches[0], found.searched)
    notes = _other_columns([match for match in every if not _shares_columns(match.links[0], best)])
    if by_chance and len(matches) == 1:
        notes.append("so few rows with so few digits could fit some convention by chance")
    return Identification(
        best.views,
        matches,
        len(matches) == 1 and not by_chance,
        outcome.within_rounding,
        _runner_up(outcome, matches, everything),
        misfits,
        errors[misfits],
        notes,
    )


def _shares_columns(link: Candidate, best: Match) -> bool:
    return link.pairing.a.overlaps(best.views[0]) and link.pairing.b.overlaps(best.views[1])


def _other_columns(matches: Sequence[Match]) -> list[str]:
    pairs = dict.fromkeys(tuple(view.place for view in match.views) for match in matches)
    return [f"{a} of A and {b} of B are linked too" for a, b in pairs]


def _may_be_chance(match: Match, searched: int) -> bool:
    distinct = len(np.unique(match.views[0].values[:SAMPLE_ROWS], axis=0))
    rows = min(distinct, match.score.fitting)
    return bool(searched * chance_of_fit(match.score.tolerance) ** rows > _MOST_CHANCE)


def _runner_up(outcome: Outcome, matches: Sequence[Match], everything: Comparison) -> Match | None:
    """The nearest link that was ruled out, and is no other spelling of a match."""
    taken = {match.identity for match in matches}
    for link in outcome.beaten:
        unscored = as_match(replace(matches[0].score, candidate=link))
        if _shares_columns(link, matches[0]) and unscored.identity not in taken:
            return _scored(link, everything, outcome.noise)
    return None


def _scored(link: Candidate, everything: Comparison, noise: float) -> Match:
    errors, tolerance = next(errors_of(everything, [link], noise))
    return as_match(score(link, errors, tolerance, float(np.median(tolerance))))


def _nothing_fits(pairs: Sequence[Pair], found: Shortlist, relabel: bool) -> Identification:
    nearest = None
    if found.near_misses:
        everything = Comparison(np.arange(len(pairs[0][0].table)))
        nearest = _scored(found.nearest[0], everything, 0.0)
    views = nearest.views if nearest else pairs[0]
    notes = [note for letter, view in zip("AB", views, strict=True) for note in _gaps(letter, view)]
    if not relabel and found.rows != 1 and _search(pairs, relabel=True).entries:
        notes.append("a relabelling of the axes links them: add --frames")
    elif found.moves_alike:
        notes.append(
            "the turns from row to row are of the same size in both, so they may differ by a "
            "fixed rotation, such as a sensor's mounting or another origin"
        )
    return Identification(views, runner_up=nearest, notes=notes)


def _gaps(letter: str, view: View) -> Iterator[str]:
    """What could not be read, and so may be why nothing fits."""
    table = view.table
    if skipped := [table.label(n) for n in range(table.width) if not table.numeric[n]]:
        yield f"left out of {letter}, as mostly empty or not numbers: {some(skipped)}"
    if (unusable := int((~view.usable).sum())) and not is_reflected(view):
        yield f"no rotation in {counted(unusable, 'row')} of {letter}; to see why, give it alone"
