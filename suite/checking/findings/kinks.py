"""Warnings for gradients that are not finite where the result has a kink, as at a half turn.

No derivative exists there, so any finite gradient will do. A NaN still ends a training run.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.results import BAD_GRADIENT, Finding
from ..judging import ProbeOutcome
from ..judging.gradients import GradientTally, judge_gradients
from ..judging.tally import Tally
from ..plans.reproductions import Claim, Slope
from ..probes import Probes, Region
from ..subjects.interface import Subject
from ..subjects.slopes import differentiate
from . import exposure
from .examples import numbers
from .extent import Extent
from .function_run import FunctionRun
from .gradients import simplest_candidates
from .zones import Cluster, clusters

_LIKELY = (
    "a root, norm, asin or acos is differentiated at its singularity. No derivative exists there, "
    "but one such input ends a training run"
)


def kink_findings(runs: Sequence[FunctionRun], subject: Subject) -> Iterator[tuple[int, Finding]]:
    """Yield the warnings of one function, each with the index of its run.

    A zone that has one already, in a wider width or as an error, gets no other.
    """
    for owner, run in enumerate(runs):
        if not any(gradients.kinks for gradients in run.gradients):
            continue
        errors = [replace(run, limits=x.limits, tally=x.tally) for x in run.gradients]
        told = {x.zone for x in clusters(errors) if x.outcome == ProbeOutcome.NOT_A_ROTATION}
        for gradients in run.gradients:
            tally = Tally(gradients.tally.probes, failures=gradients.kinks)
            for cluster in clusters([replace(run, limits=gradients.limits, tally=tally)]):
                if cluster.zone in told:
                    continue
                if finding := _finding(subject, run, gradients, cluster):
                    told.add(cluster.zone)
                    yield owner, finding


def _finding(
    subject: Subject, run: FunctionRun, gradients: GradientTally, cluster: Cluster
) -> Finding | None:
    """Return the warning for a cluster, if one of its inputs fails when it is called alone too."""
    limits, failures = gradients.limits, cluster.failures
    function, view = run.function_in(limits), replace(run, limits=limits)
    extent = Extent(cluster, view, 0)
    is_exact = exposure.exact_inputs(view, failures, extent.singular_landmarks)
    for row in simplest_candidates(failures, is_exact):
        probes = Probes.of(row[None], Region.SEARCH)
        slopes = differentiate(subject, function, run.sequence, probes.inputs)
        verdict = judge_gradients(run.signature, probes, slopes, limits, gradients.attached)
        if verdict.fails_at_kink[0]:
            break
    else:
        return None
    width = "" if limits.width == run.limits.width else limits.width.name
    cause = ":".join(filter(None, ["kink_gradient", extent.place.name, width]))
    in_width = f" in {width}" if width else ""
    direction, exposed = verdict.directions[0], exposure.exposure_of(0.0, bool(is_exact.any()))
    slope = Slope(direction, spellings=np.empty(0))
    claim = Claim(BAD_GRADIENT, row[None], run.signature.target, None, 0.0, slope=slope)
    return Finding(
        id=f"{run.function.name}:{cause}",
        kind=BAD_GRADIENT,
        severity="warning",
        cause=cause,
        summary=f"has a NaN or infinite gradient{in_width} {extent.phrase}",
        input=numbers(row),
        direction=numbers(direction + 0.0),
        got=numbers(verdict.got[0] + 0.0),
        message="NaN" if np.isnan(slopes.jacobians).any() else "an infinite number",
        where=extent.describe(gradients.tally.probes),
        likely=_LIKELY,
        fix="return any finite gradient there, as a formula with atan2 and a guarded norm does",
        count=len(failures),
        reproducer=subject.reproducer(function, run.sequence, claim),
        exposure=exposed,
        share=0.0,
        hits=extent.briefly(failures, exposed) + in_width,
    )
