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
    Hits,
    InterruptedExperimentError,
    sample_by_error,
)
from .extent import Extent
from .function_run import ROWS_INTERACT, FunctionRun, Incident
from .likely_causes import LikelyCause, likely_cause
from .lines import suspect_lines
from .sequences import split_by_cause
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
_MOST_COMPUTED = 2 / 3  # rounding to one side of a threshold fails half of them at most
_TRACED, _SEEDS = 4, 8  # failing inputs


def defects(runs: Sequence[FunctionRun], subject: Subject | None) -> Iterator[tuple[int, Finding]]:
    """Yield the findings of one function, each with the index of its run."""
    found = clusters(runs)
    # A fault in the main formula also shows in special places, where it looks like anything.
    main = [c for c in found if c.zone in BROAD and c.outcome >= ProbeOutcome.WRONG_ROTATION]
    for cluster in found:
        is_secondary = bool(main) and cluster.zone not in BROAD
        for part in split_by_cause(cluster, runs, subject):
            yield from _ClusterInvestigation(part, runs, subject, is_secondary).findings()


class _ClusterInvestigation:
    """Turns one cluster into findings.

    Experiments are made only on the sequence that fares worst, which is called the lead.
    """

    def __init__(
        self,
        cluster: Cluster,
        runs: Sequence[FunctionRun],
        subject: Subject | None,
        is_secondary: bool,
    ) -> None:
        self._cluster, self._runs, self._subject = cluster, runs, subject
        self._lead = int(cluster.owners[_worst_row(runs[cluster.owners[0]], cluster.failures)])
        self._extent = Extent(cluster, runs[self._lead], self._lead)
        self._shares: dict[ProbeOutcome, float] = {}
        self._computed_shares: dict[ProbeOutcome, float] = {}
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
        run, failures = self._runs[owner], self._cluster.failures[self._cluster.owners == owner]
        experimenter = None if self._cluster.is_as_written else Experimenter.of(self._subject, run)
        is_sparse = self._cluster.zone == Trait.ROUND_ANGLE or self._extent.special_words
        if experimenter and owner == self._lead and is_sparse:
            with contextlib.suppress(InterruptedExperimentError):
                failures = shrinking.widened(experimenter, failures)
                sizes = np.nan_to_num(failures.errors)
                run.tally.worst_error = max(run.tally.worst_error or 0.0, float(sizes.max()))
        return Evidence(self._extent, run, failures, experimenter)

    def _least_call(self, evidence: Evidence) -> Floats:
        """Return the worst input, alone or with rows that make it fail; none if it passes now."""
        run, failures = evidence.run, evidence.most_severe
        worst = _worst_row(run, failures)
        row: Floats = failures.inputs[worst]
        if not self._subject or evidence.outcome >= ProbeOutcome.CRASH:
            return row[None]
        call = shrinking.least_failing_call(self._subject, run, row)
        if len(call) > 1 and evidence.outcome >= ProbeOutcome.WRONG_ROTATION:
            run.note(Incident.of_interacting_rows(call, failures.outputs[worst]))
        return call

    def _template(self, evidence: Evidence, call: Floats) -> Finding:
        """Return the parts of the finding that all of the function's sequences share."""
        cluster, extent, outcome = self._cluster, self._extent, evidence.outcome
        # A loss that grows into an error is still the same finding.
        family = "inaccurate" if outcome <= ProbeOutcome.WRONG_ROTATION else outcome.label
        name, place = evidence.run.function.name, extent.place.name
        tallies = [self._runs[n].tally for n in np.unique(cluster.owners)]
        cause, lines = self._cause_and_lines(evidence, call)
        unknown_cause = name if cluster.zone in BROAD else "unexplained"
        return Finding(
            id=f"{name}:{family}:{place}",
            kind=outcome.label,
            severity="error",
            cause=f"{outcome.label}:{place}:{cause.key if cause else unknown_cause}",
            summary=extent.phrase,
            region=extent.region.label,
            where=extent.describe(sum(tally.probes + tally.cases for tally in tallies)),
            likely=cause.words if cause else None,
            lines=lines,
        )

    def _cause_and_lines(
        self, evidence: Evidence, call: Floats
    ) -> tuple[LikelyCause | None, tuple[Line, ...]]:
        """Return the likely cause and the suspect source lines, as far as experiments show them."""
        if len(call) > 1:
            return LikelyCause("batch", ROWS_INTERACT), ()
        if not len(call):
            return LikelyCause("history", _NOT_ALONE), ()
        if self._is_secondary or self._cluster.is_as_written:
            return None, ()
        cause = None
        with contextlib.suppress(InterruptedExperimentError):
            cause = likely_cause(evidence)
            if evidence.experimenter:
                others = _some_of_the_worst(evidence.most_severe, _TRACED - 1)
                failing = np.vstack([call, others.inputs])
                return cause, suspect_lines(evidence.experimenter, failing, evidence.outcome)
        return cause, ()

    def _finding(self, template: Finding, evidence: Evidence, call: Floats | None) -> Finding:
        """Fill in the template for one sequence. Only the lead has a `call`."""
        run, most_severe, subject = evidence.run, evidence.most_severe, self._subject
        worst = confirmed_example(run, most_severe, _worst_row(run, most_severe))
        is_exact = self._exact_inputs(evidence)
        simple = most_severe[is_exact] if is_exact.any() else most_severe
        fails_alone = call is not None and len(call) == 1
        if subject and evidence.experimenter and fails_alone and not is_exact.any():
            simple = shrinking.shrink(subject, run, most_severe, evidence.zone)
        call = np.array([worst.input]) if call is None or not len(call) else call
        mode: Mode = "whole" if len(call) > 1 else "plain"
        share, kind = self._share(evidence), evidence.outcome.label
        exposed = exposure.exposure_of(share, bool(is_exact.any()))
        hits = self._extent.briefly(most_severe, exposed)
        if exposed == "sliver" and self._hits_computed_inputs(evidence):
            exposed, hits = "exact", f"at {self._extent.place.words}, as computed"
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
            hits=hits,
        )

    def _exact_inputs(self, evidence: Evidence) -> Bools:
        most_severe = evidence.most_severe
        if self._cluster.is_as_written:
            return np.ones(len(most_severe), bool)
        if self._extent.special_words:
            return np.equal(special_gaps(evidence.operation, most_severe.inputs), 0)
        return exposure.exact_inputs(evidence.run, most_severe, self._extent.singular_landmarks)

    def _hits_computed_inputs(self, evidence: Evidence) -> bool:
        """Return whether most inputs at the singularity fail once they carry the usual rounding.

        People then meet the fault whenever they compute such an input, though not by typing one.
        """
        if evidence.outcome not in self._computed_shares:
            share = 0.0
            if self._extent.is_singular and self._extent.reaches_rounding(evidence.most_severe):
                with contextlib.suppress(InterruptedExperimentError):
                    share = (
                        evidence.rays.share_when_computed(_hits(evidence)) if evidence.rays else 0
                    )
            self._computed_shares[evidence.outcome] = share
        return self._computed_shares[evidence.outcome] >= _MOST_COMPUTED

    def _share(self, evidence: Evidence) -> float:
        """Return the share of all inputs that fail so, measured once for each outcome."""
        if evidence.outcome not in self._shares:
            share = 0.0
            if evidence.zone in BROAD:  # only then are the probes a fair sample
                tally = evidence.run.tally
                share = evidence.most_severe.weights.sum() / (tally.probes + tally.cases)
            with contextlib.suppress(InterruptedExperimentError):
                share = _measured_share(evidence, share)
            self._shares[evidence.outcome] = share
        return float(f"{self._shares[evidence.outcome]:.2g}")


def _hits(evidence: Evidence) -> Hits:
    """Return what marks the results of an experiment that fail as these failures do."""
    outcomes = evidence.all.outcomes
    counted = np.unique(outcomes[outcomes >= min(evidence.outcome, ProbeOutcome.WRONG_ROTATION)])
    return lambda results: np.isin(results.outcomes, counted)


def _measured_share(evidence: Evidence, otherwise: float) -> float:
    """Measure by experiments the share of all inputs that fail so, or return `otherwise`."""
    experimenter, hits = evidence.experimenter, _hits(evidence)
    if not experimenter or evidence.zone == Trait.LARGE_ANGLE:
        return otherwise
    if evidence.rays:
        return evidence.rays.share(hits)
    if evidence.zone in BROAD and (share := exposure.counted_share(experimenter, hits)):
        return share
    seeds = sample_by_error(evidence.most_severe, _SEEDS).inputs
    return exposure.share_around(experimenter, hits, seeds)


def _some_of_the_worst(failures: Failures, count: int) -> Failures:
    """Return `count` failures from the half with the larger errors."""
    return sample_by_error(failures, 2 * count)[np.arange(min(count, len(failures)))]


def _summary(evidence: Evidence) -> str:
    what, noun = SUMMARIES[evidence.outcome], evidence.operation.gives.stands_for
    return what.replace("rotation", noun).replace(f"a {noun}", with_article(noun))


def _worst_row(run: FunctionRun, failures: Failures) -> int:
    """Return the row with the largest error or flaw, of those with the most severe outcome.

    If most of them have no size, it is the simplest instead.
    """
    rows = np.flatnonzero(failures.outcomes == failures.outcomes.max())
    sizes = failures.errors[rows]
    if np.isnan(sizes).all() and (form := run.signature.target):
        with np.errstate(all="ignore"):
            sizes = form.representation.validity.flaws(form, failures.outputs[rows], run.limits)
    sizeless = ~np.isfinite(sizes)
    if sizeless.mean() >= 0.5:
        return int(rows[sizeless][shrinking.simplest_row(failures[rows[sizeless]])])
    return int(rows[np.where(sizeless, 0.0, sizes).argmax()])
