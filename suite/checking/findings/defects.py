"""Findings for the regions in which a function fails."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.wording import with_article
from ...model.results import Finding
from ..judging import Outcome
from ..judging.tally import Failures
from ..subjects.model import Mode, Subject
from . import shrinking
from .examples import confirmed_example, write_reproducer
from .likely import Guess, likely_cause
from .places import Extent
from .trial import Trial
from .zones import Cluster, clusters

SUMMARIES = {
    Outcome.PRECISION_LOSS: "loses precision",
    Outcome.WRONG_ROTATION: "returns a different rotation",
    Outcome.NOT_A_ROTATION: "returns something that is not a rotation",
    Outcome.EXCEPTION: "raises an exception",
    Outcome.CRASH: "crashes",
    Outcome.TIMEOUT: "hangs",
}
_IN_COMPANY = Guess("batch", "the rows of a batch affect each other: this one is right alone")
_NOT_ALONE = Guess("history", "it depends on earlier calls or on chance: this input is right alone")


def defects(trials: Sequence[Trial], subject: Subject | None) -> Iterator[tuple[int, Finding]]:
    """The findings of one function, each with the index of its trial."""
    for cluster in clusters(trials):
        yield from _findings(cluster, trials, subject)


def _findings(
    cluster: Cluster, trials: Sequence[Trial], subject: Subject | None
) -> Iterator[tuple[int, Finding]]:
    lead = int(cluster.owners[_worst_row(cluster.failures)])
    template = _template(cluster, trials, lead)
    for owner in np.unique(cluster.owners).tolist():
        failures = cluster.failures[cluster.owners == owner]
        yield owner, _finding(template, cluster, trials[owner], failures, subject, owner == lead)


def _template(cluster: Cluster, trials: Sequence[Trial], lead: int) -> Finding:
    """What all of the function's sequences share."""
    extent = Extent(cluster, trials[lead])
    guess = likely_cause(extent, trials[lead], lead)
    # A loss that grows into an error is still the same finding.
    family = "inaccurate" if cluster.outcome <= Outcome.WRONG_ROTATION else cluster.outcome.label
    name, place = trials[lead].function.name, extent.place.name
    probes = sum(trials[n].tally.probes + trials[n].tally.cases for n in np.unique(cluster.owners))
    return Finding(
        id=f"{name}:{family}:{place}",
        kind=cluster.outcome.label,
        severity="error",
        cause=f"{cluster.outcome.label}:{place}:{guess.key if guess else name}",
        summary=extent.phrase,
        region=extent.region.label,
        where=extent.describe(probes),
        likely=guess.words if guess else None,
    )


def _finding(
    template: Finding,
    cluster: Cluster,
    trial: Trial,
    failures: Failures,
    subject: Subject | None,
    is_lead: bool,
) -> Finding:
    outcome = Outcome(failures.outcomes.max())
    grave = failures[failures.outcomes == outcome]
    worst = confirmed_example(trial, grave, _worst_row(grave))
    call, likely = np.array([worst.input]), template.likely
    if subject and is_lead and outcome < Outcome.CRASH:
        least = shrinking.least_failing_call(subject, trial, call[0])
        if least is None or len(least) > 1:
            likely = (_NOT_ALONE if least is None else _IN_COMPANY).words
            call = call if least is None else least
        else:
            grave = shrinking.shrink(subject, trial, grave, cluster.zone)
    what = SUMMARIES[outcome]
    if not trial.signature.target:
        noun = trial.function.operation.gives.noun
        what = what.replace("a rotation", with_article(noun)).replace("rotation", noun)
    mode: Mode = "whole" if len(call) > 1 else "plain"
    return replace(
        template,
        **vars(worst),
        kind=outcome.label,
        severity="warning" if outcome == Outcome.PRECISION_LOSS else "error",
        summary=f"{what} {template.summary}",
        likely=likely,
        count=int(failures.weights.sum()),
        simplest=confirmed_example(trial, grave, shrinking.simplest_row(grave)),
        cases=tuple(filter(None, grave.case_ids)),
        reproducer=write_reproducer(
            subject, trial, outcome.label, call, trial.signature, mode=mode, expected=worst.expected
        ),
    )


def _worst_row(failures: Failures) -> int:
    """The largest error of the gravest outcome; without errors, the simplest input."""
    rows = np.flatnonzero(failures.outcomes == failures.outcomes.max())
    errors = failures.errors[rows]
    best = shrinking.simplest_row(failures[rows]) if np.isnan(errors).all() else errors.argmax()
    return int(rows[best])
