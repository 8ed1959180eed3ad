"""Findings for a function of tensors whose results are far worse in float32 than in its own width.

Thresholds and guards that were chosen for float64 fail there, and that is where networks train.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools
from ...model.results import Finding
from ..judging import ProbeOutcome
from ..judging.tally import Failures
from ..subjects.interface import Subject
from .defects import defects
from .function_run import FunctionRun
from .zones import BROAD, Cluster, clusters

_FAR_WORSE = 10
_GROSS = 1.0  # a larger error, or no result at all, is no worse than this


def narrow_findings(runs: Sequence[FunctionRun], subject: Subject) -> Iterator[tuple[int, Finding]]:
    """Yield the float32 findings of one function, each with the index of its run."""
    places = [n for n, run in enumerate(runs) if run.narrowed]
    views = [run.narrowed for run in runs if run.narrowed]
    own = clusters(runs) if views else []
    worse = [cluster for cluster in clusters(views) if _is_worse_than_own(cluster, own)]
    # The detection is that of the own width, to which siblings may have supplied an order.
    views = [
        replace(_with_only(views[n], n, worse), detection=runs[place].detection)
        for n, place in enumerate(places)
    ]
    for owner, finding in defects(views, subject):
        yield places[owner], _in_width(finding, views[owner].limits.width.name)


def _is_worse_than_own(cluster: Cluster, own: Sequence[Cluster]) -> bool:
    """Return whether a cluster is far worse than what the function's own width shows there.

    A mere loss of precision counts only where it shows how an error grows with the width.
    """
    there = [x.failures[_rows_in(x, cluster)] for x in own]
    has_error = any(
        (failures.outcomes >= ProbeOutcome.WRONG_ROTATION).any()
        for failures in (cluster.failures, *there)
    )
    return has_error and _size(cluster.failures) > _FAR_WORSE * max(map(_size, there), default=0)


def _rows_in(own: Cluster, place: Cluster) -> Bools:
    if own.zone in BROAD or own.zone == place.zone:
        return np.ones(len(own.failures), bool)
    return own.failures.having(place.zone)


def _size(failures: Failures) -> float:
    has_error = failures.outcomes <= ProbeOutcome.WRONG_ROTATION
    return float(np.where(has_error, np.fmin(failures.errors, _GROSS), _GROSS).max(initial=0))


def _with_only(view: FunctionRun, owner: int, kept: Sequence[Cluster]) -> FunctionRun:
    parts = [x.failures[x.owners == owner] for x in kept if owner in x.owners]
    failures = Failures.joined(parts) if parts else None
    return replace(view, tally=replace(view.tally, failures=failures))


def _in_width(finding: Finding, width: str) -> Finding:
    """Mark a finding with a width. It loses its region, as baselines place only the own width."""
    return replace(
        finding,
        id=f"{finding.id}:{width}",
        cause=f"{finding.cause}:{width}",
        summary=f"{finding.summary} in {width}",
        hits=f"{finding.hits} in {width}",
        region=None,
    )
