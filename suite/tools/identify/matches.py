"""Turns scored links into conventions that a person can read."""

import itertools
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ...bulk.double_double import DD
from ...checking.conventions.detection import Detection
from ...checking.findings.assembly import describe_convention
from ...model.operations import Signature
from ...model.readings import read
from ...model.renumbering import Renumbering, renumber
from ...model.results import Convention
from ...model.sampling.spelling import spell
from . import frames
from .columns import stated_order
from .contest import Score
from .frames import Relabelling
from .pairings import Candidate
from .spellings import Spelling
from .views import View

_OPEN_FIELDS = ("quat_order", "inverted", "euler", "unit")
_ANY_UNIT = {"axis_angle", "rotvec"}  # between these, only the ratio of the units shows


@dataclass(frozen=True)
class Match:
    """One relation between the numbers. `links` all amount to it, the plainest first."""

    score: Score
    links: list[Candidate]
    spelling: Spelling
    cost: float

    @property
    def views(self) -> tuple[View, View]:
        return self.links[0].pairing.a, self.links[0].pairing.b

    @property
    def relation(self) -> Renumbering | None:
        """B's numbers in terms of A's, if they are only reordered, negated or scaled."""
        return None if self.relabels else renumber(self.spelling.a, self.spelling.b)

    @property
    def relabels(self) -> bool:
        return self._relabels(self.spelling)

    def _relabels(self, spelling: Spelling) -> bool:
        return bool(spelling.world or spelling.body or self.links[0].pairing.mirrored)

    def frames(self, spelling: Spelling) -> tuple[Relabelling, Relabelling] | None:
        mirrored = self.links[0].pairing.mirrored
        plainer = frames.relabellings(spelling.world, spelling.body, mirrored)[0]
        return plainer if self._relabels(spelling) else None

    def equivalents(self) -> list[Spelling]:
        """The other spellings that no data could tell from this one, the plainest first.

        If there is one without a relabelling, those with one are left out.
        """
        found = [
            pair
            for link in self.links
            for pair in itertools.takewhile(
                lambda pair: self.relabels or not self._relabels(pair[1]), _spellings(link)
            )
        ]
        found.sort(key=lambda pair: pair[0])
        return [spelling for _, spelling in found if spelling != self.spelling]

    def convention(self, equivalents: Sequence[Spelling]) -> Convention:
        """A field is None if the `equivalents` differ in it, unless by their relabelling."""
        own = _convention(self.spelling)
        others = [] if self.relabels else list(map(_convention, equivalents))
        varying = [f for f in _OPEN_FIELDS if any(getattr(o, f) != getattr(own, f) for o in others)]
        return replace(own, **dict.fromkeys(varying))

    def predict(self, row: Floats) -> Floats:
        """B's numbers for this row of A's."""
        spelling, (a, b) = self.spelling, self.views
        q = read(spelling.a, row[None] * (-1 if a.mirrored else 1))
        turned = frames.relabel(q, spelling.world, spelling.body)
        numbers = spell(spelling.b, [DD(part) for part in turned])[0]
        return np.asarray(numbers * (-1 if b.mirrored else 1))

    @property
    def identity(self) -> Hashable:
        """Equal for links that give the same numbers, such as all that merely copy them."""
        spelling, columns = self.spelling, tuple(view.columns for view in self.views)
        if self.relation:
            return columns, self.relation
        a, b = spelling.a, spelling.b
        if {a.kind, b.kind} <= _ANY_UNIT and spelling.world == spelling.body:
            return columns, a.kind, b.kind, a.degrees - b.degrees, b.passive, spelling.world
        return self.links[0]


def _convention(spelling: Spelling) -> Convention:
    return describe_convention(Detection(Signature.conversion(spelling.a, spelling.b)))


def _spellings(link: Candidate) -> Iterator[tuple[float, Spelling]]:
    pairing = link.pairing
    first, second = (
        order[0] if (order := stated_order(v)) else None for v in (pairing.a, pairing.b)
    )
    return pairing.speller.spellings(link.link, pairing.mirrored, (first, second))


def as_match(score: Score) -> Match:
    cost, spelling = next(_spellings(score.candidate))
    return Match(score, [score.candidate], spelling, float(cost))


def as_matches(scores: Sequence[Score]) -> list[Match]:
    """The best first; of those that fit alike, the plainest."""
    groups: dict[Hashable, list[Match]] = {}
    for match in sorted(
        map(as_match, scores), key=lambda match: (match.cost, -match.score.fitting)
    ):
        groups.setdefault(match.identity, []).append(match)
    merged = [replace(group[0], links=[m.links[0] for m in group]) for group in groups.values()]
    return sorted(merged, key=_standing)


def _standing(match: Match) -> tuple[bool, int, float, float]:
    error = match.score.error * match.links[0].pairing.weight
    return match.relabels, -match.score.fitting, shown_error(error), match.cost


def shown_error(error: float) -> float:
    """Three digits, and nothing of float64's own rounding, so that equal fits compare equal."""
    return float(f"{round(error, 14):.3g}")
