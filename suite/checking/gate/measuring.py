"""Turns what was observed of a function's sequences into few and short blocks of bounds."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..judging import Limits
from ..judging.geometry import LANDMARKS
from ..judging.places import AT, Survey
from .bounds import GROWTH, Bound, explain, read, receded
from .notation import parse_bound, place_text, size_text
from .observed import Observed

_RECORDED = 2  # lower lines; a smaller loss is far enough from failing
_ALIKE, _ALIKE_SHARE = 2.5, 0.25  # bounds within this factor, and this gap in share, are one
_RARE_SHARE = 0.03  # smaller ones are all alike
_SLOPES = (0, 1, -1, 2, -2, 3)
_RIGHT_CASES = 12  # for each block; its shares guard the rest

Runs = Sequence[Sequence[Observed]]  # for each sequence, the run and any deeper one


def groups(runs: Runs) -> Iterator[tuple[list[Observed], list[Bound]]]:
    """Sequences share their bounds, unless some do much better than those in some place."""
    limits = runs[0][0].trial.limits
    surveys = [Survey.pooled([s for seen in run if (s := seen.trial.tally.survey)]) for run in runs]
    found = _measure(surveys, limits)
    parts = [part for bound in found for part in bound.parts()]
    alike: dict[frozenset[tuple[str, int]], list[Sequence[Observed]]] = {}
    for run, survey in zip(runs, surveys, strict=True):
        alike.setdefault(receded(read(survey, parts, limits)), []).append(run)
    if len(alike) == 1:
        yield [run[0] for run in runs], found
    else:
        yield from (group for some in alike.values() for group in groups(some))


def _measure(surveys: list[Survey], limits: Limits) -> list[Bound]:
    pool = Survey.pooled(surveys)
    found = explain(pool[pool.errors > min(_RECORDED * limits.right, limits.wrong)], pool)
    found = sorted(_with_shares(found, surveys, limits), key=lambda b: (b.kind, b.place))
    found = _joined(found, pool, poles=True)
    found = _joined(sorted(found, key=lambda b: (b.kind, b.place.zone, b.place.pole)), pool)
    return [
        parse_bound(place_text(b.place), size_text(b)) for b in _with_shares(found, surveys, limits)
    ]


def _with_shares(found: list[Bound], surveys: list[Survey], limits: Limits) -> Iterator[Bound]:
    """The largest of any sequence. Decades whose shares differ come apart again."""
    parts, shares = [part for bound in found for part in bound.parts()], dict[Bound, float]()
    for r in (reading for survey in surveys for reading in read(survey, parts, limits)):
        shares[r.bound] = max(shares.get(r.bound, 0), r.bad / max(r.probes, 1))
    for bound in found:
        own = [shares[part] for part in bound.parts()]
        for piece in [bound] if _are_alike(own) else bound.parts():
            yield piece._replace(share=shares.get(piece, max(own)))


def _are_alike(shares: list[float]) -> bool:
    return max(shares) <= min(min(shares) + _ALIKE_SHARE, _ALIKE * min(shares) + _RARE_SHARE)


def _joined(found: list[Bound], survey: Survey, *, poles: bool = False) -> list[Bound]:
    """Wherever they are alike, one bound for both poles, or else for a run of decades."""
    joined, run = list[Bound](), list[Bound]()
    for bound in found:
        if run and _follows(run[-1], bound, survey, poles) and (union := _union([*run, bound])):
            joined[-1:], run = [union], [*run, bound]
        else:
            joined, run = [*joined, bound], [bound]
    return joined


def _follows(a: Bound, b: Bound, survey: Survey, poles: bool) -> bool:
    if a.place.zone not in LANDMARKS or (a.kind, a.place.zone) != (b.kind, b.place.zone):
        return False
    skips = any(a.place.high < n < b.place.low for n in survey.decades(a.place.zone))
    return a.place[:3] == b.place[:3] if poles else a.place.pole == b.place.pole and not skips


def _union(run: list[Bound]) -> Bound | None:
    """If their shares are alike, and their errors keep to one power of the distance."""
    first, last, shares = run[0], run[-1].place, [bound.share or 0 for bound in run]
    if not _are_alike(shares):
        return None
    low = first.place.low
    place = last._replace(low=low, pole=last.pole * (first.place.pole == last.pole))
    for slope in _SLOPES[: 1 if low == AT else None]:
        starts = [bound.worst * 10.0 ** (slope * (low - bound.place.low)) for bound in run]
        if max(starts) <= _ALIKE * min(starts):
            return Bound(place, first.kind, max(starts), max(shares), slope)
    return None


def right_cases(group: Sequence[Observed], bounds: Sequence[Bound]) -> tuple[str, ...]:
    """Those that errors surround, and that are firmly right in all of these sequences."""
    firm, surrounded = [seen.trial.tally.firm_cases for seen in group], set()
    parts = [part for bound in bounds for part in bound.parts()]
    for seen, cases in zip(group, firm, strict=True):
        grave = [b.place for b in parts if GROWTH * b.worst > seen.trial.limits.wrong]
        if cases and grave:
            where = seen.located(list(cases.values()))
            inside = np.any([where.within(place, fringe=True) for place in grave], axis=0)
            surrounded |= {case for case, is_in in zip(cases, inside, strict=True) if is_in}
    chosen = [case for case in firm[0] if case in surrounded and all(case in f for f in firm)]
    return tuple(sorted(chosen[:_RIGHT_CASES]))
