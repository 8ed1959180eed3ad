"""Walks out from a singularity in random directions, to see how the error varies on the way."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.wording import brief
from ...model.operations import Signature
from ...model.sampling.noise import add_noise
from ...model.sampling.stream import Stream
from ...model.truth import evaluate
from ...model.widths import Width
from ..judging import geometry
from ..judging.geometry import Trait
from ..probes import Layout
from ..probes.recipes import hard_probes
from .experiments import Experimenter, ExperimentResults, Hits

_RAYS = 8
_COMPUTED_COPIES = 16  # of the start of each ray
_RUNGS_PER_DECADE, _MOST_RUNGS = 3, 36
_FARTHEST = 1.0  # radians
_POOL = 400  # probes among which to look for the rays' starting points
_FIRST_STEP = 1e-3  # to learn how fast a ray leaves the singularity
_JUMP = 5  # no smooth or random error falls this much between the two sides of an edge
_ZOOMS, _ZOOM_POINTS = 3, 6  # together they place an edge to 1%
_BESIDE = np.array([1.03, 1.06, 1.1, 1.14])  # the factors at which its two sides are compared
_ONE_DISTANCE = 1.3
_SPECIAL = Trait.SPECIAL_AXIS | Trait.CUBE | Trait.LARGE_ANGLE | Trait.SPECIAL_NUMBER


@dataclass(frozen=True)
class Edge:
    """A distance at which the error falls abruptly; it may depend on the direction."""

    nearest: float
    usual: float
    farthest: float
    outside: float  # the usual error just beyond it

    def __str__(self) -> str:
        if self.farthest < _ONE_DISTANCE * self.nearest:
            return brief(self.usual)
        return f"{brief(self.nearest)} to {brief(self.farthest)}"


class Rays:
    """Straight paths out from a singularity, sampled from `low` to `high` radians.

    The samples on a ray are called rungs. Each ray's rungs lie between those of the others.
    """

    def __init__(self, experimenter: Experimenter, zone: Trait, low: float, high: float) -> None:
        self._experimenter, self._landmark = experimenter, str(zone.name).lower()
        self._width = experimenter.run.limits.width
        high = min(max(high, 10 * self._width.epsilon), _FARTHEST)
        decades = math.log10(high / max(low, self._width.epsilon / 10))
        rungs = min(max(math.ceil(decades * _RUNGS_PER_DECADE), 3), _MOST_RUNGS)
        self._starts = _starts(experimenter.run.signature, self._width, zone)
        self._towards = experimenter.uniform(len(self._starts), "rays")
        phases = np.arange(len(self._starts))[:, None] / _RAYS
        self._gaps = high * 10 ** ((np.arange(-rungs, 0) + phases) / _RUNGS_PER_DECADE)

    def __bool__(self) -> bool:
        return bool(len(self._starts))

    def share(self, hits: Hits) -> float:
        """Return the share of uniformly random inputs that are hit. A rung stands for its shell."""
        gaps, results = self._ladder
        order = np.argsort(gaps, axis=None)
        ranked = gaps.ravel()[order]
        borders = np.r_[0.0, np.sqrt(ranked[1:] * ranked[:-1]), ranked[-1]]
        shells = np.diff(
            self._experimenter.run.function.operation.landmarks.share_within(
                self._landmark, borders
            )
        )
        return float(shells[(hits(results) & results.fair)[order]].sum())

    def share_when_computed(self, hits: Hits) -> float:
        """Return the share that is hit of inputs at the singularity that are a few ulp off."""
        rows = np.repeat(self._starts, _COMPUTED_COPIES, axis=0)
        add_noise(Stream("computed"), rows, np.ones(len(rows), bool), self._width)
        results = self._experimenter.judge(self._experimenter.narrowed(rows))
        return float((hits(results) & results.fair).mean())

    @cached_property
    def edge(self) -> Edge | None:
        """The distance at which the error falls abruptly, if there is one.

        The steepest fall is bisected, and then confirmed with fresh inputs on either side.
        """
        errors = self._sizes(self._ladder[1], self._gaps)
        rays = np.flatnonzero(errors.max(axis=1) > self._experimenter.run.limits.right)
        if len(rays) < 2:
            return None
        usual = np.median(np.log(errors[rays]), axis=0)
        falls = np.where(usual > math.log(self._experimenter.run.limits.right), usual, -np.inf)
        falls = falls[:-2] - usual[2:]
        # Of falls that are about as steep, the outermost: the others may be noise inside it.
        if falls.max() < math.log(_JUMP):
            return None
        rung = int(np.flatnonzero(falls >= max(falls.max() / 2, math.log(_JUMP)))[-1])
        level = math.exp((usual[rung] + usual[rung + 2]) / 2)
        edges = self._bisect(rays, self._gaps[rays, rung], self._gaps[rays, rung + 2], level)
        sides = edges[:, None] * np.r_[1 / _BESIDE, _BESIDE]
        inside, outside = np.median(np.hsplit(self._errors(rays, sides), 2), axis=2)
        jumps = inside > _JUMP * outside
        if jumps.mean() <= 0.5:
            return None
        found = self._distances(self._rows(rays[jumps], edges[jumps, None]))
        ends = float(found.min()), float(np.median(found)), float(found.max())
        return Edge(*ends, float(np.median(outside[jumps])))

    def _bisect(self, rays: Ints, inner: Floats, outer: Floats, level: float) -> Floats:
        """Return, for each ray, the cut that best parts errors above `level` from those below."""
        inner, outer, each = inner / 1.5, outer * 1.5, np.arange(len(rays))
        for _ in range(_ZOOMS):
            gaps = np.geomspace(inner, outer, _ZOOM_POINTS + 1, axis=1)
            votes = np.where(self._errors(rays, gaps[:, :-1]) > level, 1, -1).cumsum(axis=1)
            last = _ZOOM_POINTS - 1 - votes[:, ::-1].argmax(axis=1)
            inner, outer = gaps[each, last], gaps[each, last + 1]
        return np.asarray(np.sqrt(inner * outer))

    @cached_property
    def _ladder(self) -> tuple[Floats, ExperimentResults]:
        rows = self._rows(np.arange(len(self._starts)), self._gaps)
        return self._distances(rows), self._experimenter.judge(self._experimenter.narrowed(rows))

    @cached_property
    def _speeds(self) -> Floats:
        rows = self._experimenter.moved(self._starts, self._towards, _FIRST_STEP)
        return np.clip(self._distances(rows) / _FIRST_STEP, 1e-3, 10)

    def _rows(self, rays: Ints, gaps: Floats) -> Floats:
        """Return the inputs at these distances along `rays`. Far out, they are met only roughly."""
        which = np.repeat(rays, gaps.shape[1])
        fractions = np.minimum(gaps.ravel() / self._speeds[which], 1.0)
        return self._experimenter.moved(self._starts[which], self._towards[which], fractions)

    def _errors(self, rays: Ints, gaps: Floats) -> Floats:
        return self._sizes(
            self._experimenter.judge(self._experimenter.narrowed(self._rows(rays, gaps))), gaps
        )

    def _sizes(self, results: ExperimentResults, gaps: Floats) -> Floats:
        errors = np.where(results.fair, results.errors, 0.0)
        return np.clip(errors, self._width.epsilon, math.pi).reshape(gaps.shape)

    def _distances(self, rows: Floats) -> Floats:
        signature = self._experimenter.run.signature
        with np.errstate(all="ignore"):
            gaps = geometry.distance(signature, evaluate(signature, rows), self._landmark)
        return np.minimum(gaps, math.pi / 2)


@lru_cache(maxsize=16)
def _pool(signature: Signature, width: Width) -> tuple[Floats, Floats, Ints]:
    probes = hard_probes(Stream("rays"), _POOL, Layout.of(signature, width))
    clean = probes[~probes.noisy]
    return clean.inputs, *geometry.locate(signature, clean)


def _starts(signature: Signature, width: Width, zone: Trait) -> Floats:
    """Return inputs at the singularity, with as little else that is special as can be."""
    rows, distances, traits = _pool(signature, width)
    gaps = distances[:, geometry.LANDMARKS.index(str(zone.name).lower())]
    at = np.flatnonzero(gaps <= 2 * width.epsilon)
    oddities = sum((traits[at] & int(trait) != 0).astype(int) for trait in _SPECIAL)
    return rows[at[np.argsort(oddities, kind="stable")[:_RAYS]]]
