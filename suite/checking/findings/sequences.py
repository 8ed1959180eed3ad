"""Tells apart the sequences of one function that fail in the same zone for different reasons."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.results import Line
from ..judging import ProbeOutcome
from ..judging.tally import Failures
from ..subjects.interface import Subject
from .experiments import Experimenter, InterruptedExperimentError, sample_by_error
from .extent import ENOUGH
from .function_run import FunctionRun
from .lines import lines_run, suspect_lines
from .repairs import repair
from .zones import Cluster

# Losses of precision that are this much smaller than every error have another cause. Nearer ones
# are the same fault, on the other side of the line.
_FAR_SMALLER = 1000
_TRACED = 4  # failing inputs


def split_by_cause(
    cluster: Cluster, runs: Sequence[FunctionRun], subject: Subject | None
) -> Iterator[Cluster]:
    """Yield the cluster in parts, each with the sequences that seem to have one fault.

    Parts that are then given the same cause are still one finding in a report.
    """
    owners = np.unique(cluster.owners).tolist()
    if len(owners) == 1 or cluster.outcome < ProbeOutcome.WRONG_ROTATION or cluster.is_as_written:
        yield cluster
        return
    worst = {owner: _most_severe(cluster.failures[cluster.owners == owner]) for owner in owners}
    owners.sort(key=lambda owner: (worst[owner].outcomes[0], _size(worst[owner])), reverse=True)
    wrong = [x for x in owners if worst[x].outcomes[0] >= ProbeOutcome.WRONG_ROTATION]
    imprecise = owners[len(wrong) :]
    groups = [
        group
        for alike in _by_repair(wrong, worst, runs)
        for group in _by_lines(alike, worst, runs, subject)
    ]
    if imprecise and _FAR_SMALLER * _size(worst[imprecise[0]]) < min(
        _size(worst[x]) for x in wrong
    ):
        groups.append(imprecise)
    else:
        groups[0] += imprecise
    for group in groups:
        rows = np.isin(cluster.owners, group)
        failures = cluster.failures[rows]
        outcome = ProbeOutcome(failures.outcomes.max())
        yield replace(cluster, outcome=outcome, failures=failures, owners=cluster.owners[rows])


def _by_repair(
    owners: list[int], worst: dict[int, Failures], runs: Sequence[FunctionRun]
) -> list[list[int]]:
    """Group sequences by the simple change that makes their results right, if there is one."""
    groups: dict[str | None, list[int]] = defaultdict(list)
    for owner in owners:
        if groups and len(worst[owner]) < ENOUGH:  # too few to tell, so it stays with the worst
            groups[next(iter(groups))].append(owner)
        else:
            groups[repair(runs[owner], worst[owner])].append(owner)
    return list(groups.values())


def _by_lines(
    owners: list[int],
    worst: dict[int, Failures],
    runs: Sequence[FunctionRun],
    subject: Subject | None,
) -> Iterator[list[int]]:
    """Group sequences by whether their failures run the lines that are suspect in the first."""
    while len(owners) > 1:
        lead, others = owners[0], []
        experimenter = Experimenter.of(subject, runs[lead])
        with contextlib.suppress(InterruptedExperimentError):
            failing = sample_by_error(worst[lead], _TRACED).inputs
            outcome = ProbeOutcome(worst[lead].outcomes[0])
            if experimenter and (lines := set(suspect_lines(experimenter, failing, outcome))):
                others = [x for x in owners[1:] if _avoids(subject, runs[x], worst[x], lines)]
        yield [owner for owner in owners if owner not in others]
        owners = others
    if owners:
        yield owners


def _avoids(
    subject: Subject | None, run: FunctionRun, failures: Failures, lines: set[Line]
) -> bool:
    """Return whether a sequence's worst failure is known to run none of these lines."""
    experimenter, row = Experimenter.of(subject, run), sample_by_error(failures, 1).inputs[0]
    return bool(experimenter and lines.isdisjoint(lines_run(experimenter, row)))


def _most_severe(failures: Failures) -> Failures:
    return failures[failures.outcomes == failures.outcomes.max()]


def _size(failures: Failures) -> float:
    """Return the largest error. A failure without a result counts as a radian."""
    return float(np.nan_to_num(failures.errors, nan=1.0).max())
