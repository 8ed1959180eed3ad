"""Turns scored links into conventions that a person can read."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...base.arrays import Floats, Ints
from ...checking.conventions.detection import Detection
from ...checking.findings.conventions import describe_convention
from ...model.operations import Signature
from ...model.readings import read
from ...model.renumbering import Renumbering, renumber
from ...model.results import Convention
from . import frames, turns
from .carrying import write
from .contest import Score
from .frames import Relabelling
from .naming import statement
from .pairings import Candidate
from .spellings import Offset, Spelling
from .views import View

OPEN_FIELDS = ("quat_order", "inverted", "euler", "unit")
_CODE_DECIMALS = 9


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
        return None if self.moves_axes else renumber(self.spelling.a, self.spelling.b)

    @property
    def moves_axes(self) -> bool:
        return self.relabels or bool(self.spelling.offset.count)

    def objections(self, spelling: Spelling) -> list[tuple[str, str, str | None]]:
        """Where a header says otherwise: the side, what it says, and what the spelling has."""
        sides = zip("AB", map(statement, self.views), (spelling.a, spelling.b), strict=True)
        return [
            (letter, *objection)
            for letter, stated, form in sides
            for objection in stated.objections(form) * stated.by_header
        ]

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

        Those that need a relabelling or an offset more than this one are left out, and so are those
        that go against a header.
        """

        def is_as_plain(pair: tuple[float, Spelling]) -> bool:
            has_more = pair[1].offset.count > self.spelling.offset.count
            return not has_more and (self.relabels or not self._relabels(pair[1]))

        every = (link.pairing.spellings(link.link) for link in self.links)
        found = [pair for pairs in every for pair in itertools.takewhile(is_as_plain, pairs)]
        found.sort(key=lambda pair: pair[0])
        allowed = len(self.objections(self.spelling))
        return [s for _, s in found if s != self.spelling and len(self.objections(s)) <= allowed]

    def convention(self, equivalents: Sequence[Spelling]) -> Convention:
        """A field is None if the `equivalents` differ in it, unless by how they move the axes."""
        own = _convention(self.spelling)
        others = [] if self.moves_axes else list(map(_convention, equivalents))
        varying = [f for f in OPEN_FIELDS if any(getattr(o, f) != getattr(own, f) for o in others)]
        unknown: dict[str, Any] = dict.fromkeys(varying)
        return replace(own, **unknown)

    def carried(self, q: Floats) -> Floats:
        """A's rotations, made into B's."""
        world, body = self.spelling.offset.turns
        return turns.product(
            world, frames.relabel(q, self.spelling.world, self.spelling.body), body
        )

    def sides(self, rows: Ints) -> tuple[Floats, Floats]:
        """A's rotations made into B's, and B's own."""
        a, b = self.views
        return self.carried(a.read(self.spelling.a, rows)), b.read(self.spelling.b, rows)

    def predict(self, row: Floats) -> Floats:
        """B's numbers for this row of A's."""
        spelling, (a, b) = self.spelling, self.views
        turned = self.carried(read(spelling.a, row[None] * (-1 if a.mirrored else 1)))
        return np.asarray(write(spelling.b, turned)[0] * (-1 if b.mirrored else 1))

    @property
    def code(self) -> str:
        """A line of Python that makes B's columns from A's, as NumPy arrays `b` and `a`."""
        if relation := self.relation:
            code = "b = a"
            if relation.moves:
                code += f"[:, {list(relation.order)}]"
            if any(x != 1 for x in relation.factors):
                code += f" * {list(relation.factors)}"
            return code
        spelling = self.spelling
        a, b = ("-" if view.mirrored else "" for view in self.views)
        cube = frames.QUATERNIONS[:, spelling.world], frames.QUATERNIONS[:, spelling.body]
        fixed = Offset(tuple(cube[0]), tuple(turns.inverse(cube[1])))
        vectors = (fixed if self.relabels else spelling.offset).vectors
        words = [f"{a}a", f'"{spelling.a}"', f'"{spelling.b}"']
        words += [
            f"{side}={[round(x, _CODE_DECIMALS) + 0.0 for x in vector]}"
            for side, vector in vectors.items()
            if vector and any(vector)
        ]
        return f"b = {b}rotcheck.suite.carry({', '.join(words)})"

    @property
    def is_inverted(self) -> bool:
        forms = self.spelling.a, self.spelling.b
        return any(f.passive or (f.euler and max(f.euler.signs) < 0) for f in forms)

    @property
    def identity(self) -> Hashable:
        """Equal for links that give the same numbers, such as all that merely copy them."""
        spelling, columns = self.spelling, tuple(view.columns for view in self.views)
        if self.relation:
            return columns, self.relation
        a, b = spelling.a, spelling.b
        # Where the angle is passed on, only the ratio of the units shows.
        passes_angle = a.representation.passes_angle and b.representation.passes_angle
        if passes_angle and spelling.world == spelling.body and not spelling.offset.count:
            return columns, a.kind, b.kind, a.degrees - b.degrees, b.passive, spelling.world
        return self.links[0]


def _convention(spelling: Spelling) -> Convention:
    return describe_convention(Detection(Signature.conversion(spelling.a, spelling.b)))


def as_match(score: Score) -> Match:
    cost, spelling = next(score.candidate.pairing.spellings(score.candidate.link))
    return Match(score, [score.candidate], spelling, float(cost))


def as_matches(scores: Sequence[Score]) -> list[Match]:
    """The best first; of those that fit alike, the plainest."""
    groups: dict[Hashable, list[Match]] = {}
    for match in sorted(
        map(as_match, scores), key=lambda match: (match.cost, -match.score.fitting)
    ):
        groups.setdefault(match.identity, []).append(match)
    merged = [replace(group[0], links=[m.links[0] for m in group]) for group in groups.values()]
    believed = [match for match in merged if not match.objections(match.spelling)]
    return sorted(believed or merged, key=_standing)


def _standing(match: Match) -> tuple[bool, int, float, float]:
    if match.spelling.offset.count:  # each was fitted to the noise, so its error says little
        return True, 0, 0.0, match.cost
    error = match.score.error * match.links[0].pairing.weight
    return match.relabels, -match.score.fitting, shown_error(error), match.cost


def shown_error(error: float) -> float:
    """Three digits, and nothing of float64's own rounding, so that equal fits compare equal."""
    return float(f"{round(error, 14):.3g}")
