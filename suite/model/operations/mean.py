"""X_mean(xs): the mean of five rotations, which come in one array."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, ClassVar

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND, means, motion
from ...bulk import quaternions as quat
from ...bulk.double_double import columns
from ...bulk.quaternions import Columns
from .. import codecs
from ..forms import Form
from ..limits import Limits
from ..quantities import Quantity, Stack
from ..readings import read_every_way
from ..representations import REPRESENTATIONS
from ..sampling import shapes, spelling
from ..sampling.regions import Place, Region
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .measures import GivesRotation
from .signature import Signature

MEMBERS = 5  # no rotation has so many numbers, so the two axes cannot be confused
_MEANS = {
    "chordal": (oracle.chordal_mean, means.chordal),
    "geodesic": (oracle.geodesic_mean, means.geodesic),
    "linear": (oracle.linear_mean, means.linear),
}
_SUMMARIES = {
    "chordal": "chordal: the least squared distance between matrices",
    "geodesic": "geodesic: the least squared angle",
    "linear": "linear: the normalised sum of quaternions with their signs aligned",
}
# Radians. Rotations that are no farther apart have one mean of each sort, and a firm one.
_WIDEST = 1.55
_RADIUS = 0.75
# Four close rotations and a far one, so that the three means are 0.004 rad or more apart.
_NEAR, _FAR = 0.05, (1.3, 1.45)
_SHORTLIST, _NEAR_A_MEAN = 100, 0.2  # of the Euler formulas; and radians


@cache
def _stack(kind: str) -> Stack:
    return Stack(REPRESENTATIONS[kind], MEMBERS)


class Mean(GivesRotation):
    verb = "mean"
    called = r"(chordal|geodesic|karcher|frechet)?(mean|average|averaging|avg)"
    has_namesakes = True  # such as the mean of the numbers themselves
    letters = "abcde"
    choices: ClassVar[Mapping[str, Sequence[str]]] = {"mean": tuple(_MEANS)}
    options: ClassVar[Mapping[str, tuple[str, ...]]] = {"mean": tuple(_MEANS)}

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * MEMBERS

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return (_stack(self.kind),)

    def describe(self) -> tuple[str, str]:
        return f"five {self.representation.several} a to e", "their mean"

    def summary(self, signature: Signature) -> str:
        return _SUMMARIES[signature.choices["mean"]]

    @property
    def places(self) -> Mapping[str, Place]:
        return {
            "negated": Place("opposite_sign", Region.OPPOSITE_SIGN, "for members of mixed sign")
        }

    def why_no_convention(self, row: Floats, output: Floats) -> str | None:
        average = row.reshape(MEMBERS, -1).mean(axis=0)
        if quat.plain_cosine(list(average[:, None]), list(output[:, None]))[0] > 1 - 1e-9:
            return "it averages the numbers themselves, which is no mean of the rotations"
        return None

    def mistake(
        self, signature: Signature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        if not self.representation.has_either_sign:
            return None
        total = row.reshape(MEMBERS, -1).sum(axis=0)
        total /= np.linalg.norm(total) or 1
        gap = min(math.dist(output, total), math.dist(output, -total))
        return "it adds q and -q as they come: give all the sign of the first", gap

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return _MEANS[signature.choices["mean"]][0](arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        """The first member stands in where they are too far apart to be asked."""
        is_close = _are_close(arguments)
        kept = [quat.either(is_close, q, arguments[0]) for q in arguments]
        return _MEANS[signature.choices["mean"]][1](kept)

    def bulk_bound(self, truth: Truth) -> Floats:
        return np.where(_are_close(truth.arguments), 2 * ERROR_BOUND, np.inf)

    def is_asked(self, signature: Signature, inputs: Floats, truth: Truth, limits: Limits) -> Bools:
        return super().is_asked(signature, inputs, truth, limits) & _are_close(truth.arguments)

    def errors_by_formula(self, signature: Signature, inputs: Floats, outputs: Floats) -> Floats:
        """Only formulas are tried under which the result lies near the linear mean."""
        members = np.array([read_every_way(self.kind, rows) for _, rows in self.parts(inputs)])
        total = (members * np.sign((members * members[0]).sum(axis=2, keepdims=True))).sum(axis=0)
        got = read_every_way(self.kind, outputs)
        cosines = np.abs((total * got).sum(axis=1)) / np.linalg.norm(total, axis=1)
        errors = np.full(cosines.shape, np.inf)
        votes = (cosines > math.cos(_NEAR_A_MEAN / 2)).sum(axis=1)
        best = np.flatnonzero(votes >= max(votes.max(), 1))[:_SHORTLIST]
        if len(best):
            arguments = [columns(np.hstack(list(q[best])).T) for q in members]
            right = np.array(quat.leading(self.bulk(signature, arguments)))
            cosines = np.abs((right * np.hstack(list(got[best]))).sum(axis=0))
            errors[best] = 2 * np.arccos(np.minimum(cosines, 1)).reshape(len(best), -1)
        return errors

    def probes(self, sampler: Sampler) -> Drawn:
        """A hard rotation, and others at it, beside it or well apart from it."""
        first, stream, count = sampler.rotations(), sampler.stream, sampler.count
        centre, _ = codecs.decode(sampler.form, first.rows)
        plain = sampler.chance(shapes.PLAIN_SHARE)
        tight = shapes.distances(stream, plain, sampler.terrain.width) * sampler.chance(0.8)
        is_wide = (first.regions == Region.UNIFORM) | sampler.chance(0.3)
        radii = np.where(is_wide, stream.uniform(count, 0, _RADIUS), tight)
        others = [
            sampler.spell_either_way(_beside(stream, centre, radii * stream.uniform(count)), noisy)
            for noisy in [first.noisy] * (MEMBERS - 1)
        ]
        return first._replace(rows=np.hstack([first.rows, *others]))

    def uniform(self, stream: Stream, source: Form | None, count: int) -> Floats:
        """The far one takes each place in turn. In half of the rows the signs are mixed."""
        assert source
        centre, members = columns(stream.quaternions(count).T), list[Floats]()
        is_mixed = (np.arange(count) % 2 == 1) & self.representation.has_either_sign
        for n in range(MEMBERS):
            is_far = np.arange(count) % MEMBERS == n
            q = _beside(stream, centre, np.where(is_far, stream.uniform(count, *_FAR), _NEAR))
            rows = spelling.spell(source, q)
            first = members[0] if members else rows
            aligned = np.copysign(1.0, quat.plain_dot(list(rows.T), list(first.T)))
            signs = np.where(is_mixed, stream.signs(count), aligned)
            members.append(spelling.with_signs(source, rows, signs))
        return np.hstack(members)

    def telling(self, stream: Stream, source: Form | None, count: int) -> Floats:
        """Euler angles that are close are so under every formula."""
        if not (source and source.euler):
            return self.uniform(stream, source, count)
        centre = self.representation.telling(stream, source, count)
        steps = stream.uniform(3 * count * MEMBERS, -_NEAR, _NEAR).reshape(count, MEMBERS, 3) / 2
        each = np.arange(count)
        steps[each, each % MEMBERS, each % 3] = stream.uniform(count, *_FAR) - _NEAR
        steps *= math.degrees(1) if source.degrees else 1
        return np.asarray((centre[:, None] + steps).reshape(count, -1))

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        radii = stream.log_scale(len(hard[0].hi), -40, -1)
        return [spell(hard), *(spell(_beside(stream, hard, radii)) for _ in range(MEMBERS - 1))]

    def foci(self, truth: Truth) -> list[Columns]:
        """The mean, with a negative w just where the members' signs are mixed."""
        first, *others = map(quat.leading, truth.arguments)
        signs = np.copysign(1.0, np.min([quat.plain_dot(first, q) for q in others], axis=0))
        w, *vector = quat.canonical_sign(truth.result)
        mean = [part.scaled(signs) for part in (w + math.ulp(0), *vector)]  # zero has no sign
        return [mean] + truth.arguments * (not self.representation.is_smooth)


def _beside(stream: Stream, centre: Columns, angles: Floats) -> Columns:
    with np.errstate(all="ignore"):
        turn = motion.exponential(columns((stream.sphere(len(angles)) * angles).T))
    return quat.multiply(centre, turn)


def _are_close(members: Sequence[Columns]) -> Bools:
    pairs = itertools.combinations(map(quat.leading, members), 2)
    cosines = [np.abs(quat.plain_cosine(a, b)) for a, b in pairs]
    return np.asarray(np.min(cosines, axis=0) > math.cos(_WIDEST / 2))
