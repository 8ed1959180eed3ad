"""Bounds as lines of text, such as `half_turn, 1e-7 to 1e-3: 3e-8 to 3e-12 in 22%`."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...base.wording import brief
from ..judging import Outcome
from ..judging.places import AT, LARGEST, MEASURED, SINGULAR, Place
from .bounds import Bound

Lines = dict[str, str]  # by place, how wrong a function is there
RIGHT = "right"  # the key, among those, of the named cases that lie there and are right
KINDS = {outcome.label: outcome for outcome in Outcome if outcome >= Outcome.NOT_A_ROTATION}
_ALIKE, _ALIKE_SHARE = 2.5, 0.25  # decades within this factor, and this gap in share, are one line
_RARE_SHARE = 0.03  # smaller ones are all alike


def unfolded(lines: Lines) -> Iterator[Bound]:
    """One bound for each decade. The schema has checked the text."""
    for where in lines.keys() - {RIGHT}:
        zone, _, span = where.partition(", ")
        ends = [int(end[2:] or AT) for end in span.split(" to ")]
        decades = range(min(ends), max(ends) + 1)
        for size, _, share in (text.partition(" in ") for text in lines[where].split("; ")):
            sizes = [LARGEST if size in KINDS else float(end) for end in size.split(" to ")]
            worsts = np.geomspace(sizes[0], sizes[-1], len(decades)).tolist()
            kind, fraction = KINDS.get(size, MEASURED), float(share[:-1] or 100) / 100
            for decade, worst in zip(decades, worsts, strict=True):
                yield Bound(kind, Place(zone, decade), worst, fraction)


def folded(bounds: Iterable[Bound]) -> Lines:
    """One line for each run of decades that are alike."""
    runs: list[list[Bound]] = []
    for bound in sorted(bounds):
        if runs and _continues(runs[-1], bound):
            runs[-1].append(bound)
        else:
            runs.append([bound])
    lines: Lines = {}
    for where, text in map(line_of, runs):
        add_line(lines, where, text)
    return lines


def add_line(lines: Lines, where: str, text: str) -> None:
    lines[where] = f"{lines[where]}; {text}" if where in lines else text


def line_of(run: list[Bound]) -> tuple[str, str]:
    """Its place, and how wrong it is there."""
    ends, kind, zone = (run[0], run[-1]), run[0].kind, run[0].place.zone
    span = dict.fromkeys("0" if b.place.decade == AT else f"1e{b.place.decade}" for b in ends)
    sizes = dict.fromkeys(brief(b.worst * max(_excesses(run))) for b in ends)
    size = " to ".join(sizes) if kind == MEASURED else Outcome(kind).label
    share = np.format_float_positional(100 * max(b.share for b in run), 2, False, False, "-")
    where = f"{zone}, {' to '.join(span)}" if zone in SINGULAR else zone
    return where, f"{size} in {share}%".removesuffix(" in 100%")


def _continues(run: list[Bound], bound: Bound) -> bool:
    last, shares = run[-1], [b.share for b in (*run, bound)]
    excesses = _excesses([*run, bound])
    return (
        (last.kind, last.place._replace(decade=last.place.decade + 1)) == (bound.kind, bound.place)
        and max(shares) <= min(min(shares) + _ALIKE_SHARE, _ALIKE * min(shares) + _RARE_SHARE)
        and max(excesses) <= _ALIKE * min(excesses)
    )


def _excesses(run: list[Bound]) -> list[float]:
    """Each worst error, over the power law that joins the first and the last."""
    return list([b.worst for b in run] / np.geomspace(run[0].worst, run[-1].worst, len(run)))
