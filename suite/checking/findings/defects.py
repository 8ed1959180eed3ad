"""Findings for the regions in which a function fails."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.wording import with_article
from ...model.results import Finding, Line
from ..judging import ProbeOutcome
from ..judging.geometry import Trait, special_gaps
from ..judging.tally import Failures
from ..plans.functions import Mode
from ..subjects.interface import Subject
from . import exposure, shrinking
from .evidence import Evidence
from .examples import confirmed_example, size_of, write_reproducer
from .experiments import (
    Experimenter,
    ExperimentResults,
    InterruptedExperimentError,
    sample_by_error,
)
from .extent import Extent
from .function_run import ROWS_INTERACT, FunctionRun, Incident
from .likely_causes import LikelyCause, likely_cause
from .lines import suspect_lines
from .zones import BROAD, Cluster, clusters

SUMMARIES = {
    ProbeOutcome.PRECISION_LOSS: "loses precision",
    ProbeOutcome.WRONG_ROTATION: "returns a different rotation",
    ProbeOutcome.NOT_A_ROTATION: "returns something that is not a rotation",
    ProbeOutcome.EXCEPTION: "raises an exception",
    ProbeOutcome.CRASH: "crashes",
    ProbeOutcome.TIMEOUT: "hangs",
}
_NOT_ALONE = "it depends on earlier calls or on chance: this input is right alone"
_TRACED, _SEEDS = 4, 8  # failing inputs


def defects(runs: Sequence[FunctionRun], subject: Subject | None) -> Iterator[tuple[int, Finding]]:
    """The findings of one function, each with the index of its trial."""
    found = clusters(runs)
    # A fault in the main formula also shows in special places, where it looks like anything.
    main = [c for c in found if c.zone in BROAD and c.outcome >= ProbeOutcome.WRONG_ROTATION]
    for cluster in found:
        is_secondary = bool(main) and cluster.zone not in BROAD
        yield from _ClusterInvestigation(cluster, runs, subject, is_secondary).findings()


class _ClusterInvestigation:
    """Into one cluster. Experiments are made on the sequence that fares worst, the lead."""

    def __init__(
        self,
        cluster: Cluster,
        runs: Sequence[FunctionRun],
        subject: Subject | None,
        is_secondary: bool,
    ) -> None:
        self._cluster, self._trials, self._subject = cluster, runs, subject
        self._lead = int(cluster.owners[_worst_row(runs[cluster.owners[0]], cluster.failures)])
        self._extent = Extent(cluster, runs[self._lead], self._lead)
        self._shares: dict[ProbeOutcome, float] = {}
        self._is_secondary = is_secondary

    def findings(self) -> Iterator[tuple[int, Finding]]:
        lead = self._evidence(self._lead)
        call = self._least_call(lead)
        template = self._template(lead, call)
        yield self._lead, self._finding(template, lead, call)
        for owner in np.unique(self._cluster.owners).tolist():
            if owner != self._lead:
                yield owner, self._finding(template, self._evidence(owner), None)

    def _evidence(self, owner: int) -> Evidence:
        run, failures = self._trials[owner], self._cluster.failures[self._cluster.owners == owner]
        experimenter = None if self._cluster.is_as_written else Experimenter.of(self._subject, run)
        is_sparse = self._cluster.zone == Trait.ROUND_ANGLE or self._extent.special_words
        if experimenter and owner == self._lead and is_sparse:
            with contextlib.suppress(InterruptedExperimentError):
                failures = shrinking.widened(experimenter, failures)
                sizes = np.nan_to_num(failures.errors)
                run.tally.worst_error = max(run.tally.worst_error or 0.0, float(sizes.max()))
        return Evidence(self._extent, run, failures, experimenter)

    def _least_call(self, evidence: Evidence) -> Floats:
        """The worst input alone, or with the rows that make it fail; empty if it passes now."""
        row: Floats = evidence.most_severe.inputs[_worst_row(evidence.run, evidence.most_severe)]
        if not self._subject or evidence.outcome >= ProbeOutcome.CRASH:
            return row[None]
        call = shrinking.least_failing_call(self._subject, evidence.run, row)
        if len(call) > 1 and evidence.outcome >= ProbeOutcome.WRONG_ROTATION:
            evidence.run.note(
                Incident.of_interacting_rows(
                    call,
                    evidence.most_severe.outputs[_worst_row(evidence.run, evidence.most_severe)],
                )
            )
        return call

    def _template(self, evidence: Evidence, call: Floats) -> Finding:
        """What all of the function's sequences share."""
        cluster, extent = self._cluster, self._extent
        # A loss that grows into an error is still the same finding.
        family = (
            "inaccurate"
            if evidence.outcome <= ProbeOutcome.WRONG_ROTATION
            else evidence.outcome.label
        )
        name, place = evidence.run.function.name, extent.place.name
        tallies = [self._trials[n].tally for n in np.unique(cluster.owners)]
        cause, lines = None, tuple[Line, ...]()
        if len(call) != 1:
            cause = (
                LikelyCause("batch", ROWS_INTERACT)
                if len(call)
                else LikelyCause("history", _NOT_ALONE)
            )
        elif not (self._is_secondary or cluster.is_as_written):
            with contextlib.suppress(InterruptedExperimentError):
                cause = likely_cause(evidence)
                failing = np.vstack(
                    [call, _some_of_the_worst(evidence.most_severe, _TRACED - 1).inputs]
                )
                lines = (
                    suspect_lines(evidence.experimenter, failing, evidence.outcome)
                    if evidence.experimenter
                    else ()
                )
        alike = name if cluster.zone in BROAD else "unexplained"
        return Finding(
            id=f"{name}:{family}:{place}",
            kind=evidence.outcome.label,
            severity="error",
            cause=f"{evidence.outcome.label}:{place}:{cause.key if cause else alike}",
            summary=extent.phrase,
            region=extent.region.label,
            where=extent.describe(sum(tally.probes + tally.cases for tally in tallies)),
            likely=cause.words if cause else None,
            lines=lines,
        )

    def _finding(self, template: Finding, evidence: Evidence, call: Floats | None) -> Finding:
        """`call` is given for the lead."""
        run, most_severe, subject = evidence.run, evidence.most_severe, self._subject
        worst = confirmed_example(run, most_severe, _worst_row(run, most_severe))
        is_exact = self._exact_inputs(evidence)
        simple = most_severe[is_exact] if is_exact.any() else most_severe
        if (
            subject
            and evidence.experimenter
            and call is not None
            and len(call) == 1
            and not is_exact.any()
        ):
            simple = shrinking.shrink(subject, run, most_severe, evidence.zone)
        call = np.array([worst.input]) if call is None or not len(call) else call
        mode: Mode = "whole" if len(call) > 1 else "plain"
        share, kind = self._share(evidence), evidence.outcome.label
        exposed = exposure.exposure_of(share, bool(is_exact.any()))
        return replace(
            template,
            **vars(worst),
            kind=kind,
            severity="warning" if evidence.outcome == ProbeOutcome.PRECISION_LOSS else "error",
            summary=f"{_summary(evidence)} {template.summary}",
            count=int(evidence.all.weights.sum()),
            simplest=confirmed_example(run, simple, shrinking.simplest_row(simple)),
            cases=tuple(filter(None, most_severe.case_ids)),
            reproducer=write_reproducer(
                subject, run, kind, call, run.signature, mode=mode, expected=worst.expected
            ),
            exposure=exposed,
            share=share,
            size=size_of(run, worst),
            hits=self._extent.briefly(most_severe, exposed),
        )

    def _exact_inputs(self, evidence: Evidence) -> Bools:
        most_severe = evidence.most_severe
        if self._cluster.is_as_written:
            return np.ones(len(most_severe), bool)
        if self._extent.special_words:
            return np.equal(special_gaps(evidence.operation, most_severe.inputs), 0)
        return exposure.exact_inputs(
            evidence.run, most_severe, [self._extent.landmark] * self._extent.is_singular
        )

    def _share(self, evidence: Evidence) -> float:
        """It is measured once for each outcome."""
        if evidence.outcome not in self._shares:
            # Without experiments, the probes are a fair sample only for a fault that is broad.
            tried = evidence.run.tally.probes + evidence.run.tally.cases
            self._shares[evidence.outcome] = (
                evidence.most_severe.weights.sum() / tried * (evidence.zone in BROAD)
            )
            with contextlib.suppress(InterruptedExperimentError):
                self._shares[evidence.outcome] = _measured_share(
                    evidence, self._shares[evidence.outcome]
                )
        return float(f"{self._shares[evidence.outcome]:.2g}")


def _measured_share(evidence: Evidence, otherwise: float) -> float:
    shown = evidence.all.outcomes[
        evidence.all.outcomes >= min(evidence.outcome, ProbeOutcome.WRONG_ROTATION)
    ]

    def hits(results: ExperimentResults) -> Bools:
        return np.isin(results.outcomes, np.unique(shown))

    if not evidence.experimenter or evidence.zone == Trait.LARGE_ANGLE:
        return otherwise
    if evidence.rays:
        return evidence.rays.share(hits)
    counted = (
        exposure.counted_share(evidence.experimenter, hits) if evidence.zone in BROAD else None
    )
    return counted or exposure.share_around(
        evidence.experimenter, hits, sample_by_error(evidence.most_severe, _SEEDS).inputs
    )


def _some_of_the_worst(failures: Failures, count: int) -> Failures:
    """A few from the worse half."""
    return sample_by_error(failures, 2 * count)[np.arange(min(count, len(failures)))]


def _summary(evidence: Evidence) -> str:
    what, noun = SUMMARIES[evidence.outcome], evidence.operation.gives.stands_for
    return what.replace("a rotation", with_article(noun)).replace("rotation", noun)


def _worst_row(run: FunctionRun, failures: Failures) -> int:
    """Of the gravest outcome, the largest error or flaw; if most have no size, the simplest."""
    rows = np.flatnonzero(failures.outcomes == failures.outcomes.max())
    sizes = failures.errors[rows]
    if np.isnan(sizes).all() and (form := run.signature.target):
        with np.errstate(all="ignore"):
            sizes = form.representation.validity.flaws(form, failures.outputs[rows], run.limits)
    if (sizeless := ~np.isfinite(sizes)).mean() >= 0.5:
        return int(rows[sizeless][shrinking.simplest_row(failures[rows[sizeless]])])
    return int(rows[np.where(sizeless, 0.0, sizes).argmax()])
