"""X_mean(xs): the mean of five rotations, which come in one array."""

import itertools
import math
from collections.abc import Mapping, Sequence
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
from .. import codecs, spelling
from ..bare_signature import BareSignature
from ..choices import Choice
from ..forms import Form
from ..limits import Limits
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..ordinary_rows import detection_rows
from ..quantities import Quantity, Stack
from ..readings import read_every_way
from ..representations import REPRESENTATIONS, Representation
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling import geometry
from ..sampling.regions import Region, ZoneName
from ..sampling.stream import Stream
from ..truth import Truth
from .base import Operation
from .parts.diagnosis import Diagnosis
from .parts.domain import Domain
from .parts.landmarks import Landmarks
from .parts.measures import RotationMeasure
from .parts.probes import OperationProbes
from .parts.wording import OperationWording

MEMBERS = 5  # no rotation has so many numbers, so the two axes cannot be confused
_EXACT_MEANS = {
    "chordal": oracle.chordal_mean,
    "geodesic": oracle.geodesic_mean,
    "linear": oracle.linear_mean,
}
_BULK_MEANS = {"chordal": means.chordal, "geodesic": means.geodesic, "linear": means.linear}
_SUMMARIES = {
    "chordal": "chordal: the least squared distance between matrices",
    "geodesic": "geodesic: the least squared angle",
    "linear": "linear: the normalised sum of quaternions with their signs aligned",
}
# Radians. Rotations that are no farther apart have one well-conditioned mean of each sort.
_WIDEST = 1.55
_RADIUS = 0.75  # about a first member; it keeps the others within `_WIDEST` of each other
# Four close rotations and a far one, so that the three means are 0.004 rad or more apart.
_NEAR, _FAR = 0.05, (1.3, 1.45)
_MOST_FORMULAS = 100  # under which a mean is worked out for detection
_NEAR_A_MEAN = 0.2  # radians from the linear mean, within which the other two lie
_PARALLEL_COSINE = 1 - 1e-9  # numbers this near in direction differ only by rounding and a factor


class _Measure(RotationMeasure):
    def errors_by_formula(
        self, signature: BareSignature, inputs: Floats, outputs: Floats
    ) -> Floats:
        """Try only the formulas under which the outputs lie near the linear mean."""
        operation = signature.operation
        members = np.array([read_every_way(operation.kind, x) for _, x in operation.parts(inputs)])
        total = (members * np.sign((members * members[0]).sum(axis=2, keepdims=True))).sum(axis=0)
        got = read_every_way(operation.kind, outputs)
        cosines = np.abs((total * got).sum(axis=1)) / np.linalg.norm(total, axis=1)
        errors = np.full(cosines.shape, np.inf)
        votes = (cosines > math.cos(_NEAR_A_MEAN / 2)).sum(axis=1)
        best = np.flatnonzero(votes >= max(votes.max(), 1))[:_MOST_FORMULAS]
        if len(best):
            arguments = [columns(np.hstack(list(q[best])).T) for q in members]
            right = np.array(quat.leading(_bulk_mean(arguments, signature.choices["mean"])))
            cosines = np.abs((right * np.hstack(list(got[best]))).sum(axis=0))
            errors[best] = 2 * np.arccos(np.minimum(cosines, 1)).reshape(len(best), -1)
        return errors


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        """Draw a hard rotation, and others at it, beside it or well apart from it."""
        first, stream, count = sampler.rotations(), sampler.stream, sampler.count
        centre, _ = codecs.decode(sampler.form, first.rows)
        plain = sampler.chance(geometry.PLAIN_SHARE)
        tight = geometry.distances(stream, plain, sampler.options.width)
        tight[~sampler.chance(0.8)] = 0
        is_wide = (first.regions == Region.UNIFORM) | sampler.chance(0.3)
        radii = np.where(is_wide, stream.uniform(count, 0, _RADIUS), tight)
        members = [first.rows]
        while len(members) < MEMBERS:
            q = _turned_at_random(stream, centre, radii * stream.uniform(count))
            members.append(sampler.spell_with_any_sign(q, first.noisy))
        return first._replace(rows=np.hstack(members))

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        radii = stream.log_scale(len(hard[0].hi), -40, -1)
        members = [spell(hard)]
        while len(members) < MEMBERS:
            members.append(spell(_turned_at_random(stream, hard, radii)))
        return members

    def uniform(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw close members and a far one, which takes each place in turn.

        In half of the rows the signs are mixed.
        """
        assert source
        centre = columns(stream.quaternions(count).T)
        is_mixed = (np.arange(count) % 2 == 1) & source.representation.has_either_sign
        members: list[Floats] = []
        for n in range(MEMBERS):
            is_far = np.arange(count) % MEMBERS == n
            angles = np.where(is_far, stream.uniform(count, *_FAR), _NEAR)
            rows = spelling.spell(source, _turned_at_random(stream, centre, angles))
            first = members[0] if members else rows
            aligned = np.copysign(1.0, quat.plain_dot(list(rows.T), list(first.T)))
            signs = np.where(is_mixed, stream.signs(count), aligned)
            members.append(spelling.with_signs(source, rows, signs))
        return np.hstack(members)

    def for_detection(
        self, stream: Stream, operation: Mathematics, source: Form | None, count: int
    ) -> Floats:
        """Draw as `uniform` does; but Euler angles as close numbers, to suit every formula."""
        if not (source and source.euler):
            return self.uniform(stream, operation, source, count)
        centre = detection_rows(stream, source.representation, source, count)
        steps = stream.uniform(3 * count * MEMBERS, -_NEAR, _NEAR).reshape(count, MEMBERS, 3) / 2
        each = np.arange(count)
        steps[each, each % MEMBERS, each % 3] = stream.uniform(count, *_FAR) - _NEAR
        steps *= math.degrees(1) if source.degrees else 1
        return np.asarray((centre[:, None] + steps).reshape(count, -1))


class _Landmarks(Landmarks):
    def zone_names(self, representation: Representation) -> Mapping[str, ZoneName]:
        mixed = ZoneName("opposite_sign", Region.OPPOSITE_SIGN, "for members of mixed sign")
        return {"negated": mixed}

    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        """List the mean first, with a negative w just where the members' signs are mixed."""
        first, *others = map(quat.leading, truth.arguments)
        signs = np.copysign(1.0, np.min([quat.plain_dot(first, q) for q in others], axis=0))
        w, *vector = quat.canonical_sign(truth.result)
        mean = [part.scaled(signs) for part in (w + math.ulp(0), *vector)]  # zero has no sign
        return [mean] if operation.representation.is_smooth else [mean, *truth.arguments]


class _Domain(Domain):
    def is_asked(self, signature: BareSignature, truth: Truth, limits: Limits) -> Bools:
        return super().is_asked(signature, truth, limits) & _are_close(truth.arguments)


class _Diagnosis(Diagnosis):
    def are_impossible(self, operation: Mathematics, inputs: Floats, outputs: Floats) -> Bools:
        """Mark only NaN, since an average of the numbers is no rotation either."""
        return np.asarray(np.isnan(outputs).any(axis=1))

    def trivial_inputs(self, operation: Mathematics, inputs: Floats) -> Floats:
        """Ask for the mean of copies of one rotation."""
        return np.tile(inputs[:, operation.slices[0]], MEMBERS)

    def why_no_convention(self, operation: Mathematics, row: Floats, output: Floats) -> str | None:
        average = row.reshape(MEMBERS, -1).mean(axis=0)
        if quat.plain_cosine(list(average[:, None]), list(output[:, None]))[0] > _PARALLEL_COSINE:
            return "it averages the numbers themselves, which is no mean of the rotations"
        return None

    def known_mistake(
        self, signature: BareSignature, row: Floats, output: list[float], limits: Limits
    ) -> tuple[str, float] | None:
        if not signature.operation.representation.has_either_sign:
            return None
        total = row.reshape(MEMBERS, -1).sum(axis=0)
        total /= np.linalg.norm(total) or 1
        gap = min(math.dist(output, total), math.dist(output, -total))
        return "it adds q and -q as they come: give all the sign of the first", gap


class Mean(Operation):
    verb = "mean"
    choices: ClassVar[Mapping[str, Choice]] = {
        "mean": Choice(tuple(_EXACT_MEANS), is_declarable=True)
    }
    names = NamePatterns(
        r"(chordal|geodesic|karcher|frechet)?(mean|average|averaging|avg)",
        has_namesakes=True,  # such as the mean of the numbers themselves
    )
    wording = OperationWording(
        given="five {several} a to e",
        result="their mean",
        prefixes=("a", "b", "c", "d", "e"),
        summary=lambda signature: _SUMMARIES[signature.choices["mean"]],
    )
    measure = _Measure()
    probes = _Probes()
    landmarks = _Landmarks()
    domain = _Domain()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * MEMBERS

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return (_stack(self.kind),)

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Rotation:
        return _EXACT_MEANS[conventions.choices["mean"]](arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return _bulk_mean(arguments, conventions.choices["mean"])

    def bulk_bound(self, arguments: Sequence[Columns], result: Columns) -> Floats:
        return np.where(_are_close(arguments), 2 * ERROR_BOUND, np.inf)


@cache
def _stack(kind: str) -> Stack:
    return Stack(REPRESENTATIONS[kind], MEMBERS)


def _bulk_mean(members: Sequence[Columns], sort: str) -> Columns:
    """Return the mean, or the first member where they are too far apart to be judged."""
    is_close = _are_close(members)
    return _BULK_MEANS[sort]([quat.either(is_close, q, members[0]) for q in members])


def _turned_at_random(stream: Stream, centre: Columns, angles: Floats) -> Columns:
    """Turn each rotation by its angle, about a random axis."""
    with np.errstate(all="ignore"):
        turn = motion.exponential(columns((stream.sphere(len(angles)) * angles).T))
    return quat.multiply(centre, turn)


def _are_close(members: Sequence[Columns]) -> Bools:
    pairs = itertools.combinations(map(quat.leading, members), 2)
    cosines = [np.abs(quat.plain_cosine(a, b)) for a, b in pairs]
    return np.asarray(np.min(cosines, axis=0) > math.cos(_WIDEST / 2))
