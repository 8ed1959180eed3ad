"""Whom a finding hits: what share of all rotations, and whether any that people meet exactly."""

from collections.abc import Sequence

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import quaternions as quat
from ...model.operations import Signature
from ...model.results import Exposure
from ...model.sampling.regions import in_regions
from ...model.truth import evaluate
from ..judging.geometry import LANDMARKS, locate
from ..judging.tally import Failures
from ..probes import Probes, Region
from .lab import Hits, Lab
from .trial import Trial

EVERYDAY_SHARE = 1e-4
_UNIFORM_ROWS, _FEWEST_HITS = 500, 5
_AT_LANDMARKS = (Region.IDENTITY, Region.HALF_TURN, Region.GIMBAL_LOCK)
_ROUND = (Region.CUBE, Region.ROUND_NUMBERS)
_SPECK = 1e-4  # a number this small was not typed as part of a quarter turn
_NAMED = (Region.CASE, Region.LARGE_ANGLE)  # which hold both typed inputs and others
_TYPED_ULPS = 8  # from a quarter turn, for angles of up to two turns
_RADII = 10.0 ** np.arange(-10, 0.1, 0.5)
_AROUND, _FARTHER_OUT = 16, 192  # inputs at each radius, and at the last
_MOSTLY_OUTSIDE = 0.25
_FARTHER = 4


def exposure_of(share: float, is_typed: bool) -> Exposure:
    return "everyday" if share >= EVERYDAY_SHARE else "exact" if is_typed else "sliver"


def typed(trial: Trial, failures: Failures, landmarks: Sequence[str]) -> Bools:
    """The rows that are round numbers, or lie exactly on a cube or at one of `landmarks`."""
    return _typed(trial, failures, failures.distances[:, list(map(LANDMARKS.index, landmarks))])


def has_typed(trial: Trial, probes: Probes) -> bool:
    """Whether any row is such a one, at whichever landmark."""
    return bool(_typed(trial, probes, locate(trial.signature, probes)[0]).any())


def _typed(trial: Trial, probes: Probes | Failures, distances: Floats) -> Bools:
    tolerance = _TYPED_ULPS * trial.limits.width.epsilon
    # A row that was drawn near a landmark is at it only if nothing of its distance is left.
    reach = in_regions(probes.regions, _AT_LANDMARKS) * tolerance
    found = in_regions(probes.regions, _ROUND) | (distances <= reach[:, None]).any(axis=1)
    named = np.flatnonzero(in_regions(probes.regions, _NAMED) & ~found & ~probes.noisy)
    sizes = np.abs(probes.inputs[named])
    if len(named := named[((sizes == 0) | (sizes >= _SPECK)).all(axis=1)]):
        found[named] = _off_cube(trial.signature, probes.inputs[named]) < tolerance
    return np.asarray(found & ~probes.noisy)


def _off_cube(signature: Signature, rows: Floats) -> Floats:
    truth = evaluate(signature, rows)
    with np.errstate(all="ignore"):
        critical = signature.operation.landmarks.critical_rotations(signature.operation, truth)[0]
    sizes = np.abs(quat.leading(quat.normalise(critical)))
    return np.where(truth.covered, np.minimum(sizes, sizes.max(axis=0) - sizes).max(axis=0), np.inf)


def counted_share(lab: Lab, hits: Hits) -> float | None:
    """Among uniformly random inputs; None if too few are hit to tell."""
    results = lab.run(lab.uniform(_UNIFORM_ROWS, "share"))
    count = int((hits(results) & results.fair).sum())
    return count / int(results.fair.sum()) if count >= _FEWEST_HITS else None


def share_around(lab: Lab, hits: Hits, failing: Floats) -> float:
    """Of a thin region, to an order of magnitude: how far one can move before most inputs pass.

    Farther out, a sheet is still hit in proportion, and a line or point hardly at all.
    """

    def hit_at(radii: Floats, count: int) -> Floats:
        rows = np.resize(failing, (len(radii) * count, failing.shape[1]))
        results = lab.around(rows, np.repeat(radii, count), "thin")
        return np.asarray((hits(results) & results.fair).reshape(-1, count).mean(axis=1))

    radii = _RADII[lab.trial.limits.width.epsilon * 10 < _RADII]
    parts = hit_at(radii, _AROUND)
    if not (inside := np.flatnonzero(parts >= _MOSTLY_OUTSIDE)).size:
        return 0.0
    radius, part = radii[inside[-1]], parts[inside[-1]]
    farther = min(radius * _FARTHER, 1.0)
    far_part = hit_at(np.array([farther]), _FARTHER_OUT)[0]
    is_sheet = far_part * farther > part * radius / 3
    return float(far_part * farther if is_sheet else part * radius**2)
