"""The search: which columns to try first, at which rows, and with how much freedom."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.errors import UsageError
from . import offsets
from .alignment import Alignment, Timing
from .columns import Choices
from .evidence import holds_a_count, is_reflected
from .lags import find_lags
from .shortlist import Shortlist, shortlist
from .views import Pair, View

Rounds = list[list[Pair]]

_MOST_PAIRS = 4000  # of views: 20 runs of three columns on each side, as each of three kinds
_MOST_PAIRS_WITH_OFFSETS = 200
_MOST_ROOTS_FITTED, _MOST_LAGS = 300, 8


@dataclass(frozen=True)
class Attempt:
    alignment: Alignment
    found: Shortlist
    offsets: int = 0  # how many sides have one
    rival_lag: float | None = None  # another that fits as well
    best_level: float | None = None  # that more offsets would reach


def plan_rounds(first: Choices, second: Choices) -> Rounds:
    """Pairs of views, the likeliest first. Two guesses meet only if there is nothing better."""
    rounds: Rounds = [[], [], [], []]
    # Two logs share their counters and clocks, and beside those any other numbers seem to agree.
    counting = set(filter(holds_a_count, first.guesses + second.guesses))
    for (i, firsts), (j, seconds) in itertools.product(
        enumerate(first.tiers), enumerate(second.tiers)
    ):
        guessed = firsts is first.guesses, seconds is second.guesses
        for a, b in itertools.product(firsts, seconds):
            # Positions are three numbers too, and two logs may well share them.
            doubtful = any(guessed) and not (a.is_testable or b.is_testable)
            if doubtful and ((guessed[0] and i) or (guessed[1] and j)):
                continue
            if all(guessed) and a in counting and b in counting:
                continue
            copied = doubtful and _are_copies(a, b)
            rounds[-1 if copied else max(i, j)].append((a, b))
    apart = list(map(_within_one_table, rounds))
    rounds = list(filter(None, apart if any(apart) else rounds))
    if not rounds:
        raise UsageError("no columns look like rotations; name them, as in FILE:2-4")
    if len(rounds[0]) > _MOST_PAIRS:
        raise UsageError("too many columns may hold the rotations; name them, as in FILE:2-4")
    return [pairs for pairs in rounds if len(pairs) <= _MOST_PAIRS]


def _are_copies(a: View, b: View) -> bool:
    columns = zip(a.columns, b.columns, strict=False)
    return len(a.columns) == len(b.columns) and all(
        np.array_equal(a.table.values[:, i], b.table.values[:, j], equal_nan=True)
        for i, j in columns
    )


def without_guesses(rounds: Rounds, choices: Sequence[Choices]) -> Rounds:
    """But for the first round: with offsets, guesses would be slow, and some might fit."""
    first, second = (set(found.guesses) for found in choices)
    return rounds[:1] + [
        [(a, b) for a, b in r if a not in first and b not in second] for r in rounds[1:]
    ]


def _within_one_table(pairs: Sequence[Pair]) -> list[Pair]:
    """No columns are paired with themselves, and no two runs of them both ways round."""
    every = set(pairs)
    return [
        (a, b)
        for a, b in pairs
        if not a.overlaps(b) and not ((b, a) in every and b.columns < a.columns)
    ]


def search_plainly(rounds: Rounds, alignments: Sequence[Alignment], relabel: bool) -> Attempt:
    """The alignment that fits best in the first round in which any does; or else the first try."""
    tried = []
    for pairs in rounds:
        for alignment in alignments:
            tried.append(Attempt(alignment, search(alignment.apply(pairs), relabel)))
            if tried[-1].found.is_within_rounding:
                return tried[-1]
        if any(attempt.found.entries for attempt in tried):
            break
    return min(tried, key=lambda attempt: attempt.found.level)


def search(pairs: Sequence[Pair], relabel: bool) -> Shortlist:
    """Round numbers are first taken at their word, and then as rounded."""
    views = dict.fromkeys(itertools.chain(*pairs))
    exact = {v: replace(v, mirrored=True) if relabel and is_reflected(v) else v for v in views}
    found = shortlist([(exact[a], exact[b]) for a, b in pairs], relabel)
    if found.entries:
        return found
    coarse = {v: replace(exact[v], round_is_exact=False) for v in views}
    changed = {v for v in views if coarse[v].guessed_half_step}
    if again := [(coarse[a], coarse[b]) for a, b in pairs if changed & {a, b}]:
        return shortlist(again, relabel)
    return found


def search_with_offsets(
    rounds: Rounds,
    alignments: Sequence[Alignment],
    timings: Sequence[Timing],
    plain: Attempt,
    relabel: bool,
) -> Attempt:
    """The attempt with the fewest offsets that is about as good as any. It may be `plain`."""
    if plain.found.is_within_rounding:
        return plain
    attempts: list[Attempt] = []
    for pairs in rounds:
        if pairs and not attempts:
            likeliest = pairs[:_MOST_PAIRS_WITH_OFFSETS]
            attempts = list(_attempts(likeliest, alignments, timings, plain, relabel))
    if not attempts:
        return plain
    best = min(attempt.found.level for attempt in attempts)
    good = [attempt for attempt in attempts if offsets.is_as_good(attempt.found, best)]
    chosen = min(good, key=lambda attempt: (attempt.offsets, not attempt.found.is_within_rounding))
    return replace(chosen, rival_lag=_rival_lag(chosen, good), best_level=best)


def _attempts(
    pairs: Sequence[Pair],
    given: Sequence[Alignment],
    timings: Sequence[Timing],
    plain: Attempt,
    relabel: bool,
) -> Iterator[Attempt]:
    """Those that find a link, the likeliest alignment first."""
    lags = next(filter(None, (find_lags(pairs, timing) for timing in timings)), [])
    shifted = [alignment for alignment in lags if alignment.lag][:_MOST_LAGS]
    clocks_agree = not (lags and lags[0].lag)
    for alignment in [*given, *shifted] if clocks_agree else [*shifted, *given]:
        aligned = alignment.apply(pairs)
        one, two = offsets.shortlists(
            offsets.free_fits(aligned, _MOST_ROOTS_FITTED), alignment.is_slid
        )
        none = plain.found if alignment is plain.alignment else Shortlist()
        if alignment in shifted and two.entries:  # a free lag needs the evidence that offsets do
            none = search(aligned, relabel)
        for count, found in enumerate((none, one, two)):
            if found.entries:
                yield Attempt(alignment, found, count)


def _rival_lag(chosen: Attempt, good: Sequence[Attempt]) -> float | None:
    """The clocks as they stand need no defence against a motion that repeats."""
    own = chosen.alignment
    if not (own.lag and own.by == "time"):
        return None
    others = [a.alignment for a in good if a.offsets == chosen.offsets and a.alignment is not own]
    return next((other.lag for other in others if other.lag and other.by == "time"), None)
