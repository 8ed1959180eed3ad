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
from .experiments import Experimenter, Hits
from .function_run import FunctionRun

EVERYDAY_SHARE = 1e-4
_UNIFORM_ROWS, _FEWEST_HITS = 500, 5
_AT_LANDMARKS = (Region.IDENTITY, Region.HALF_TURN, Region.GIMBAL_LOCK)
_ROUND = (Region.CUBE, Region.ROUND_NUMBERS)
_TINY = 1e-4  # a number this small is no part of an exact quarter turn
_NAMED = (Region.CASE, Region.LARGE_ANGLE)  # which hold both exact inputs and others
_EXACT_ULPS = 8  # from a quarter turn, for angles of up to two turns
_RADII = 10.0 ** np.arange(-10, 0.1, 0.5)
_AROUND, _FARTHER_OUT = 16, 192  # inputs at each radius, and at the last
_MOSTLY_OUTSIDE = 0.25
_FARTHER = 4


def exposure_of(share: float, hits_exact_inputs: bool) -> Exposure:
    return "everyday" if share >= EVERYDAY_SHARE else "exact" if hits_exact_inputs else "sliver"


def exact_inputs(run: FunctionRun, failures: Failures, landmarks: Sequence[str]) -> Bools:
    """Return which failures have inputs that people meet exactly.

    Those are round numbers, rotations of a cube, and rotations exactly at one of `landmarks`.
    """
    return _exact_inputs(
        run, failures, failures.distances[:, list(map(LANDMARKS.index, landmarks))]
    )


def has_exact_input(run: FunctionRun, probes: Probes) -> bool:
    """Return whether any row is an input that people meet exactly, at whichever landmark."""
    return bool(_exact_inputs(run, probes, locate(run.signature, probes)[0]).any())


def _exact_inputs(run: FunctionRun, probes: Probes | Failures, distances: Floats) -> Bools:
    tolerance = _EXACT_ULPS * run.limits.width.epsilon
    # A row that was drawn near a landmark is at it only if nothing of its distance is left.
    reach = in_regions(probes.regions, _AT_LANDMARKS) * tolerance
    found = in_regions(probes.regions, _ROUND) | (distances <= reach[:, None]).any(axis=1)
    named = np.flatnonzero(in_regions(probes.regions, _NAMED) & ~found & ~probes.noisy)
    sizes = np.abs(probes.inputs[named])
    named = named[((sizes == 0) | (sizes >= _TINY)).all(axis=1)]
    if len(named):
        found[named] = _off_cube(run.signature, probes.inputs[named]) < tolerance
    return np.asarray(found & ~probes.noisy)


def _off_cube(signature: Signature, rows: Floats) -> Floats:
    truth = evaluate(signature, rows)
    with np.errstate(all="ignore"):
        critical = signature.operation.landmarks.critical_rotations(signature.operation, truth)[0]
    sizes = np.abs(quat.leading(quat.normalise(critical)))
    return np.where(truth.covered, np.minimum(sizes, sizes.max(axis=0) - sizes).max(axis=0), np.inf)


def counted_share(experimenter: Experimenter, hits: Hits) -> float | None:
    """Return the share of uniformly random inputs that are hit; None if too few are to tell."""
    results = experimenter.judge(experimenter.uniform(_UNIFORM_ROWS, "share"))
    count = int((hits(results) & results.fair).sum())
    return count / int(results.fair.sum()) if count >= _FEWEST_HITS else None


def share_around(experimenter: Experimenter, hits: Hits, failing: Floats) -> float:
    """Estimate the share of a thin region, by how far one can move before most inputs pass.

    Farther out, a sheet is still hit in proportion, and a line or point hardly at all. The result
    is good to an order of magnitude.
    """

    def hit_at(radii: Floats, count: int) -> Floats:
        rows = np.resize(failing, (len(radii) * count, failing.shape[1]))
        results = experimenter.around(rows, np.repeat(radii, count), "thin")
        return np.asarray((hits(results) & results.fair).reshape(-1, count).mean(axis=1))

    radii = _RADII[experimenter.run.limits.width.epsilon * 10 < _RADII]
    parts = hit_at(radii, _AROUND)
    if not (inside := np.flatnonzero(parts >= _MOSTLY_OUTSIDE)).size:
        return 0.0
    radius, part = radii[inside[-1]], parts[inside[-1]]
    farther = min(radius * _FARTHER, 1.0)
    far_part = hit_at(np.array([farther]), _FARTHER_OUT)[0]
    is_sheet = far_part * farther > part * radius / 3
    return float(far_part * farther if is_sheet else part * radius**2)
