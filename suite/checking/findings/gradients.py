"""Findings for the regions in which a function's results are right and its gradients are not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.wording import brief
from ...model.results import BAD_GRADIENT, Example, Finding
from ..judging import ProbeOutcome
from ..judging.geometry import LANDMARKS, Trait
from ..judging.gradients import (
    GradientTally,
    confirm_gradient,
    error_line,
    judge_gradients,
    spellings,
)
from ..judging.tally import Failures
from ..plans.reproductions import Claim, Slope
from ..probes import Probes, Region
from ..subjects.interface import Subject
from ..subjects.slopes import Slopes, differentiate
from . import exposure
from .examples import numbers
from .extent import Extent
from .function_run import FunctionRun
from .zones import Cluster, clusters

# By outcome: the middle of the id, the summary, and the usual cause.
_FAMILIES = {
    ProbeOutcome.WRONG_ROTATION: (
        "wrong_gradient",
        "has a wrong gradient",
        "the formula used there gives the right value but not its slope, as a clamp or abs would",
    ),
    ProbeOutcome.NOT_A_ROTATION: (
        "nan_gradient",
        "has a NaN or infinite gradient",
        "a root, norm, acos or quotient is differentiated at its singularity; if that is in the "
        "branch that `where` discards, give that branch a harmless operand too",
    ),
    ProbeOutcome.EXCEPTION: ("no_gradient", "cannot be differentiated", None),
}
_TRIES = 4  # failures that are tried alone, until one fails again
_NEARLY_WORST = 3


def gradient_findings(
    runs: Sequence[FunctionRun], subject: Subject
) -> Iterator[tuple[int, Finding]]:
    """Yield the gradient findings of one function, each with the index of its run.

    A narrower width adds only what the wider one has not shown.
    """
    told = set()
    for rank in range(max(len(run.gradients) for run in runs)):
        places = [n for n, run in enumerate(runs) if rank < len(run.gradients)]
        views = [_gradients_as_results(runs[n], runs[n].gradients[rank]) for n in places]
        for cluster in clusters(views):
            most_severe = cluster.failures.outcomes == cluster.outcome
            for owner in np.unique(cluster.owners[most_severe]).tolist():
                run, key = runs[places[owner]], (places[owner], cluster.zone, cluster.outcome)
                if key not in told and (finding := _finding(subject, run, rank, cluster, owner)):
                    told.add(key)
                    yield places[owner], finding


def _gradients_as_results(run: FunctionRun, gradients: GradientTally) -> FunctionRun:
    """Return the run with its gradients as its results, so that they are clustered alike."""
    return replace(run, limits=gradients.limits, tally=gradients.tally)


def _finding(
    subject: Subject, run: FunctionRun, rank: int, cluster: Cluster, owner: int
) -> Finding | None:
    """Return the finding for one sequence of a cluster.

    There is none if no input fails so when it is called alone, as a reproducer would call it.
    """
    gradients, failures = run.gradients[rank], cluster.failures[cluster.owners == owner]
    failures = failures[failures.outcomes == cluster.outcome]
    view, width = _gradients_as_results(run, gradients), gradients.limits.width.name
    extent = Extent(cluster, view, owner)
    is_exact = exposure.exact_inputs(view, failures, extent.singular_landmarks)
    tried = (
        _fails_alone(subject, run, gradients, row, cluster.outcome)
        for row in simplest_candidates(failures, is_exact)
    )
    if not (shown := next(filter(None, tried), None)):
        return None
    example, claim = shown
    family, summary, likely = _FAMILIES[cluster.outcome]
    share = _share(view, gradients, extent, failures)
    exposed = exposure.exposure_of(share, bool(is_exact.any()))
    tail, in_width = (f":{width}", f" in {width}") if rank else ("", "")
    near = "near_" if extent.is_singular and not extent.only_at else ""
    cause = f"{family}:{near}{extent.place.name}{tail}"
    return Finding(
        **vars(example),
        id=f"{run.function.name}:{cause}",
        kind=BAD_GRADIENT,
        severity="error",
        cause=cause,
        summary=f"{summary}{in_width} {extent.phrase}",
        region=extent.region.label,
        where=extent.describe(gradients.tally.probes * len(np.unique(cluster.owners))),
        likely=likely,
        count=len(failures),
        simplest=example,
        cases=tuple(filter(None, failures.case_ids)),
        reproducer=subject.reproducer(run.function_in(view.limits), run.sequence, claim),
        exposure=exposed,
        share=share,
        hits=extent.briefly(failures, exposed) + in_width,
        size=None if np.isnan(failures.errors).all() else float(np.nanmax(failures.errors)),
    )


def simplest_candidates(failures: Failures, is_exact: Bools) -> Floats:
    """Return a few of the worst inputs: exact ones first, then the shortest to write."""
    errors = np.nan_to_num(failures.errors)
    is_slight = errors * _NEARLY_WORST < errors.max()
    order = sorted(
        range(len(failures)),
        key=lambda n: (is_slight[n], not is_exact[n], len(repr(failures.inputs[n].tolist()))),
    )
    return failures.inputs[order[:_TRIES]]


def _fails_alone(
    subject: Subject, run: FunctionRun, gradients: GradientTally, row: Floats, outcome: ProbeOutcome
) -> tuple[Example, Claim] | None:
    """Return the example and claim for a row that fails alone too, confirmed by mpmath."""
    signature, limits = run.signature, gradients.limits
    probes = Probes.of(row[None], Region.SEARCH)
    slopes = differentiate(subject, run.function_in(limits), run.sequence, probes.inputs)
    verdict = judge_gradients(signature, probes, slopes, limits, gradients.attached)
    if verdict.outcomes[0] != outcome:
        return None
    output, direction = slopes.outputs[0], verdict.directions[0]
    confirm_gradient(signature, row, output, verdict, limits)
    example = Example(
        input=numbers(row),
        direction=numbers(direction + 0.0),
        got=() if slopes.faults else numbers(verdict.got[0] + 0.0),
        expected=numbers(verdict.expected[0] + 0.0),
        message=_message(slopes, float(verdict.errors[0])),
    )
    slope = Slope(direction, spellings(signature, row, output, limits, verdict.ranks[0]))
    limit = error_line(limits) * float(verdict.scales[0])
    return example, Claim(BAD_GRADIENT, row[None], signature.target, None, limit, slope=slope)


def _message(slopes: Slopes, error: float) -> str:
    if slopes.faults:
        return slopes.faults[0].message
    if math.isnan(error):
        return "NaN" if np.isnan(slopes.jacobians).any() else "an infinite number"
    return f"off by {brief(error)} of the derivative's size"


def _share(
    view: FunctionRun, gradients: GradientTally, extent: Extent, failures: Failures
) -> float:
    """Return the share of all inputs that are hit.

    It is counted; or, around a singularity, worked out from how far and densely probes fail.
    """
    share = (failures.regions == Region.UNIFORM).sum() / max(gradients.uniform, 1)
    generic = failures[~failures.having(Trait.SPECIAL_AXIS)]
    if extent.is_singular and generic and not extent.only_at:
        failing = extent.distances(generic)
        tried, edge = gradients.distances[:, LANDMARKS.index(extent.landmark)], failing.max()
        density = (failing >= edge / 10).sum() / ((tried >= edge / 10) & (tried <= edge)).sum()
        share = density * view.function.operation.landmarks.share_within(extent.landmark, edge)
    return float(f"{share:.2g}")
