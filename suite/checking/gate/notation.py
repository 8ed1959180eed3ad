"""Bounds as lines of text, such as `half_turn, 1e-7 to 1e-3: 3e-8 to 3e-12 in 22%`."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...base.wording import brief
from ..judging import ProbeOutcome
from ..judging.error_map import AT, LARGEST, MEASURED, SINGULAR, InputPlace
from .bounds import Bound

Lines = dict[str, str]  # by place, how wrong a function is there
RIGHT = "right"  # the key, among those, of the named cases that lie there and are right
KINDS = {
    outcome.label: outcome for outcome in ProbeOutcome if outcome >= ProbeOutcome.NOT_A_ROTATION
}
_ALIKE, _ALIKE_SHARE = 2.5, 0.25  # decades within this factor, and this gap in share, are one line
_RARE_SHARE = 0.03  # smaller ones are all alike


def unfolded(lines: Lines) -> Iterator[Bound]:
    """Yield one bound for each decade of each line. The schema has checked the text."""
    for where in lines.keys() - {RIGHT}:
        zone, _, span = where.partition(", ")
        ends = [int(end[2:] or AT) for end in span.split(" to ")]
        decades = range(min(ends), max(ends) + 1)
        for size, _, share in (text.partition(" in ") for text in lines[where].split("; ")):
            sizes = [LARGEST if size in KINDS else float(end) for end in size.split(" to ")]
            worsts = np.geomspace(sizes[0], sizes[-1], len(decades)).tolist()
            kind, fraction = KINDS.get(size, MEASURED), float(share[:-1] or 100) / 100
            for decade, worst in zip(decades, worsts, strict=True):
                yield Bound(kind, InputPlace(zone, decade), worst, fraction)


def folded(bounds: Iterable[Bound]) -> Lines:
    """Return one line for each stretch of decades that are alike."""
    stretches: list[list[Bound]] = []
    for bound in sorted(bounds):
        if stretches and _continues(stretches[-1], bound):
            stretches[-1].append(bound)
        else:
            stretches.append([bound])
    lines: Lines = {}
    for where, text in map(line_of, stretches):
        add_line(lines, where, text)
    return lines


def add_line(lines: Lines, where: str, text: str) -> None:
    lines[where] = f"{lines[where]}; {text}" if where in lines else text


def line_of(stretch: list[Bound]) -> tuple[str, str]:
    """Return the text for a stretch: its place, and how wrong the function is there."""
    ends, kind, zone = (stretch[0], stretch[-1]), stretch[0].kind, stretch[0].place.zone
    span = dict.fromkeys("0" if b.place.decade == AT else f"1e{b.place.decade}" for b in ends)
    sizes = dict.fromkeys(brief(b.worst * max(_excesses(stretch))) for b in ends)
    size = " to ".join(sizes) if kind == MEASURED else ProbeOutcome(kind).label
    share = np.format_float_positional(100 * max(b.share for b in stretch), 2, False, False, "-")
    where = f"{zone}, {' to '.join(span)}" if zone in SINGULAR else zone
    return where, f"{size} in {share}%".removesuffix(" in 100%")


def _continues(stretch: list[Bound], bound: Bound) -> bool:
    last, shares = stretch[-1], [b.share for b in (*stretch, bound)]
    excesses = _excesses([*stretch, bound])
    return (
        (last.kind, last.place._replace(decade=last.place.decade + 1)) == (bound.kind, bound.place)
        and max(shares) <= min(min(shares) + _ALIKE_SHARE, _ALIKE * min(shares) + _RARE_SHARE)
        and max(excesses) <= _ALIKE * min(excesses)
    )


def _excesses(stretch: list[Bound]) -> list[float]:
    """Return each worst error, over the power law that joins the first and the last."""
    return list(
        [b.worst for b in stretch] / np.geomspace(stretch[0].worst, stretch[-1].worst, len(stretch))
    )


def read_number(text: str, otherwise: float = 0.0) -> float:
    """Read a number, which may also be written as Fortran does: 1.0D-3."""
    return otherwise if text in ("", "null", "~") else float(text.lower().replace("d", "e"))
