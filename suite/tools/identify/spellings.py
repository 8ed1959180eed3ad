"""Forms that differ only by a relabelling of the axes, so that each link is searched just once.

Every form of a kind reads as L * root^(+-1) * R^-1, for one of a few root forms and two rotations
of the cube. A link between two roots is thus the same thing as many links between their forms.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Bools, Floats, Ints
from ...bulk.double_double import DD
from ...model.forms import Form, all_forms
from ...model.readings import CONJUGATE, read_every_way
from ...model.representations import REPRESENTATIONS
from ...model.sampling.stream import Stream
from ...model.spelling import spell
from . import frames, turns
from .frames import COUNT, INVERSES, PRODUCTS
from .naming import Statement
from .turns import Turn, inverse, product

_SAME_ROTATION = 1e-13  # in the cosine; distinct forms differ by 1e-10 even in degrees
_GENERIC_ROWS = 3
_YAW_PITCH_ROLL = (2, 1, 0)
# Android's getOrientation gives azimuth, pitch and roll, and counts the first two clockwise.
ANDROID = tuple(map(EulerFormula.parse, ("Rz(-a0)Rx(-a1)Ry(a2)", "Rz(-a2)Rx(-a1)Ry(a0)")))
# How far-fetched a form is, on the scale of frames.py.
_PASSIVE, _MIXED_SIGNS, _ODD_ORDER, _RARE_AXES, _RARE_KIND = 1.5, 3.0, 1.0, 0.0625, 0.03125
_ANDROID = 1.25  # less usual than any form without a sign, but no accident
_AGAINST_THE_HEADER, _A_HINT = 5.0, 0.2  # a hint in the numbers weighs this share of a header
# Fewer offsets come first, then smaller ones; and a world frame differs more often than a mounting.
_AN_OFFSET, _PER_RADIAN, _ON_THE_BODY = 20.0, 0.75, 0.25
_NO_OFFSET = 1e-12  # radians: what is left when rotations of the cube cancel


@dataclass(frozen=True)
class Family:
    """The forms of one root, each with its L and R, and whether it inverts the root."""

    forms: list[Form]
    left: Ints
    right: Ints
    inverts: Bools


@cache
def families(kind: str) -> dict[Form, Family]:
    forms = list(all_forms(kind))
    generic = [DD(part) for part in Stream("spellings").quaternions(_GENERIC_ROWS)]
    readings = read_every_way(kind, spell(replace(forms[0], degrees=forms[-1].degrees), generic))
    if not forms[0].euler:
        forms += [form.inverted() for form in forms]
        readings = np.concatenate([readings, readings * CONJUGATE])
    left, right = np.divmod(np.arange(COUNT**2), COUNT)
    if not REPRESENTATIONS[kind].syntax.orders:  # only another order can move the identity
        left = right = np.arange(COUNT)
    found: dict[Form, Family] = {}
    placed: set[Form] = set()
    for root, reading in zip(forms, readings, strict=True):
        if root not in placed:
            images = [frames.relabel(q, left, right) for q in (reading, reading * CONJUGATE)]
            cosines = np.abs(readings.transpose(2, 0, 1) @ np.hstack(images).transpose(2, 0, 1))
            members, image = np.nonzero(cosines.min(axis=0) > 1 - _SAME_ROTATION)
            inverts, pair = np.divmod(image, len(left))
            found[root] = Family([forms[n] for n in members], left[pair], right[pair], inverts > 0)
            placed.update(found[root].forms)
    return found


@dataclass(frozen=True)
class Offset:
    """B is world * A * body. None is no offset on that side."""

    world: Turn | None
    body: Turn | None

    @property
    def count(self) -> int:
        return bool(self.world) + bool(self.body)

    @property
    def turns(self) -> tuple[Floats, Floats]:
        return np.array(self.world or turns.NO_TURN), np.array(self.body or turns.NO_TURN)

    @property
    def vectors(self) -> dict[str, list[float] | None]:
        """Rotation vectors in radians, by side."""
        return {side: q and turns.log(np.array(q)).tolist() for side, q in vars(self).items()}


NO_OFFSET = Offset(None, None)


@dataclass(frozen=True)
class Spelling:
    """B's numbers, read as `b`, are world * (A's, read as `a`) * body^-1, or else have `offset`."""

    a: Form
    b: Form
    world: int = 0
    body: int = 0
    offset: Offset = NO_OFFSET


class Speller:
    """All spellings of the links between two roots. A link is `world * COUNT + body`."""

    def __init__(self, a: Form, b: Form, inverted: bool) -> None:
        self._a, self._b = first, second = families(a.kind)[a], families(b.kind)[b]
        # As in a check, an Euler formula absorbs an inversion; otherwise B carries it.
        allowed = np.outer(
            [not form.passive for form in first.forms],
            [not (form.passive and a.euler) for form in second.forms],
        )
        self._i, self._j = np.nonzero(
            allowed & (np.not_equal.outer(first.inverts, second.inverts) == inverted)
        )
        self._swaps = second.inverts[self._j]

    @cached_property
    def plain_links(self) -> Ints:
        """The links that some pair of forms spells with no relabelling."""
        world = PRODUCTS[INVERSES[self._b.left[self._j]], self._a.left[self._i]]
        body = PRODUCTS[INVERSES[self._b.right[self._j]], self._a.right[self._i]]
        return np.unique(np.where(self._swaps, body * COUNT + world, world * COUNT + body))

    def spellings(
        self, link: int, mirrored: bool, stated: Sequence[Statement]
    ) -> Iterator[tuple[float, Spelling]]:
        """With their costs, the plainest first. `stated` is what the two headers say."""
        a, b, i, j = self._a, self._b, self._i, self._j
        own = divmod(link, COUNT)
        world, body = np.where(self._swaps, *own[::-1]), np.where(self._swaps, *own)
        world = PRODUCTS[PRODUCTS[b.left[j], world], INVERSES[a.left[i]]]
        body = PRODUCTS[PRODUCTS[b.right[j], body], INVERSES[a.right[i]]]
        costs = self._costs(stated) + frames.costs(mirrored)[world, body]
        for n in np.argsort(costs, kind="stable"):
            yield costs[n], Spelling(a.forms[i[n]], b.forms[j[n]], int(world[n]), int(body[n]))

    def offset_spellings(
        self, offset: Offset, stated: Sequence[Statement], hinted: Sequence[Statement]
    ) -> Iterator[tuple[float, Spelling]]:
        """The same for an offset between the roots, which takes up each form's relabelling."""
        a, b, i, j, cube = self._a, self._b, self._i, self._j, frames.QUATERNIONS
        left, right = (q[:, None] for q in offset.turns)
        left, right = np.where(self._swaps, [inverse(right), inverse(left)], [left, right])
        world = product(cube[:, b.left[j]], left, inverse(cube[:, a.left[i]]))
        body = product(cube[:, a.right[i]], right, inverse(cube[:, b.right[j]]))
        sizes = np.array([turns.size(world), turns.size(body)])
        needed = sizes > _NO_OFFSET
        costs = (_AN_OFFSET * needed + _PER_RADIAN * sizes).sum(axis=0) + _ON_THE_BODY * needed[1]
        costs += self._costs(stated)
        costs += (self._costs(hinted) - self._costs([Statement()] * 2)) * _A_HINT
        for n in np.argsort(costs, kind="stable"):
            own = [tuple(q[:, n]) if needed[k, n] else None for k, q in enumerate((world, body))]
            yield costs[n], Spelling(a.forms[i[n]], b.forms[j[n]], offset=Offset(*own))

    def _costs(self, stated: Sequence[Statement]) -> Floats:
        first, second = map(_costs, (self._a.forms[0], self._b.forms[0]), stated)
        return np.asarray(first[self._i] + second[self._j])


speller = cache(Speller)


@cache
def _costs(root: Form, stated: Statement) -> Floats:
    forms = families(root.kind)[root].forms
    return np.array([_cost(f) + _AGAINST_THE_HEADER * len(stated.objections(f)) for f in forms])


def is_far_fetched(form: Form) -> bool:
    """Whether it is Euler angles of which only some are negated, as in no common convention."""
    return bool(form.euler and len(set(form.euler.signs)) > 1 and form.euler not in ANDROID)


def _cost(form: Form) -> float:
    cost: float = _PASSIVE if form.passive else 0
    if not (formula := form.euler):
        return cost if form.representation.is_smooth else cost + _RARE_KIND
    if formula.signs == (-1, -1, -1):
        formula, cost = formula.inverse(), cost + _PASSIVE
    if is_far_fetched(form):
        cost += _MIXED_SIGNS
    elif formula in ANDROID:
        cost += _ANDROID
    if formula.arguments not in ((0, 1, 2), (2, 1, 0), formula.axes):
        cost += _ODD_ORDER
    return cost + _RARE_AXES * ((formula.axes != _YAW_PITCH_ROLL) + formula.repeats_axis)
