"""Findings for the regions in which a function fails."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.wording import with_article
from ...model.results import Finding, Line
from ..judging import Outcome
from ..judging.geometry import Trait, special_gaps
from ..judging.tally import Failures
from ..plans.functions import Mode
from ..subjects.interface import Subject
from . import exposure, shrinking
from .evidence import Evidence
from .examples import confirmed_example, size_of, write_reproducer
from .lab import InterruptedExperimentError, Lab, Results, spread
from .likely import Guess, likely_cause
from .lines import telling_lines
from .places import Extent
from .trial import IN_COMPANY, Incident, Trial
from .zones import BROAD, Cluster, clusters

SUMMARIES = {
    Outcome.PRECISION_LOSS: "loses precision",
    Outcome.WRONG_ROTATION: "returns a different rotation",
    Outcome.NOT_A_ROTATION: "returns something that is not a rotation",
    Outcome.EXCEPTION: "raises an exception",
    Outcome.CRASH: "crashes",
    Outcome.TIMEOUT: "hangs",
}
_NOT_ALONE = "it depends on earlier calls or on chance: this input is right alone"
_TRACED, _SEEDS = 4, 8  # failing inputs


def defects(trials: Sequence[Trial], subject: Subject | None) -> Iterator[tuple[int, Finding]]:
    """The findings of one function, each with the index of its trial."""
    found = clusters(trials)
    # A fault in the main formula also shows in special places, where it looks like anything.
    main = [c for c in found if c.zone in BROAD and c.outcome >= Outcome.WRONG_ROTATION]
    for cluster in found:
        is_secondary = bool(main) and cluster.zone not in BROAD
        yield from _Inquiry(cluster, trials, subject, is_secondary).findings()


class _Inquiry:
    """Into one cluster. Experiments are made on the sequence that fares worst, the lead."""

    def __init__(
        self, cluster: Cluster, trials: Sequence[Trial], subject: Subject | None, is_secondary: bool
    ) -> None:
        self._cluster, self._trials, self._subject = cluster, trials, subject
        self._lead = int(cluster.owners[_worst_row(trials[cluster.owners[0]], cluster.failures)])
        self._extent = Extent(cluster, trials[self._lead], self._lead)
        self._shares: dict[Outcome, float] = {}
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
        trial, failures = self._trials[owner], self._cluster.failures[self._cluster.owners == owner]
        lab = None if self._cluster.is_as_written else Lab.of(self._subject, trial)
        is_sparse = self._cluster.zone == Trait.ROUND_ANGLE or self._extent.special_words
        if lab and owner == self._lead and is_sparse:
            with contextlib.suppress(InterruptedExperimentError):
                failures = shrinking.widened(lab, failures)
                sizes = np.nan_to_num(failures.errors)
                trial.tally.worst_error = max(trial.tally.worst_error or 0.0, float(sizes.max()))
        return Evidence(self._extent, trial, failures, lab)

    def _least_call(self, e: Evidence) -> Floats:
        """The worst input alone, or with the rows that make it fail; empty if it passes now."""
        row: Floats = e.grave.inputs[_worst_row(e.trial, e.grave)]
        if not self._subject or e.outcome >= Outcome.CRASH:
            return row[None]
        call = shrinking.least_failing_call(self._subject, e.trial, row)
        if len(call) > 1 and e.outcome >= Outcome.WRONG_ROTATION:
            e.trial.note(Incident.in_company(call, e.grave.outputs[_worst_row(e.trial, e.grave)]))
        return call

    def _template(self, e: Evidence, call: Floats) -> Finding:
        """What all of the function's sequences share."""
        cluster, extent = self._cluster, self._extent
        # A loss that grows into an error is still the same finding.
        family = "inaccurate" if e.outcome <= Outcome.WRONG_ROTATION else e.outcome.label
        name, place = e.trial.function.name, extent.place.name
        tallies = [self._trials[n].tally for n in np.unique(cluster.owners)]
        guess, lines = None, tuple[Line, ...]()
        if len(call) != 1:
            guess = Guess("batch", IN_COMPANY) if len(call) else Guess("history", _NOT_ALONE)
        elif not (self._is_secondary or cluster.is_as_written):
            with contextlib.suppress(InterruptedExperimentError):
                guess = likely_cause(e)
                failing = np.vstack([call, _telling(e.grave, _TRACED - 1).inputs])
                lines = telling_lines(e.lab, failing, e.outcome) if e.lab else ()
        alike = name if cluster.zone in BROAD else "unexplained"
        return Finding(
            id=f"{name}:{family}:{place}",
            kind=e.outcome.label,
            severity="error",
            cause=f"{e.outcome.label}:{place}:{guess.key if guess else alike}",
            summary=extent.phrase,
            region=extent.region.label,
            where=extent.describe(sum(tally.probes + tally.cases for tally in tallies)),
            likely=guess.words if guess else None,
            lines=lines,
        )

    def _finding(self, template: Finding, e: Evidence, call: Floats | None) -> Finding:
        """`call` is given for the lead."""
        trial, grave, subject = e.trial, e.grave, self._subject
        worst = confirmed_example(trial, grave, _worst_row(trial, grave))
        typed = self._typed(e)
        simple = grave[typed] if typed.any() else grave
        if subject and e.lab and call is not None and len(call) == 1 and not typed.any():
            simple = shrinking.shrink(subject, trial, grave, e.zone)
        call = np.array([worst.input]) if call is None or not len(call) else call
        mode: Mode = "whole" if len(call) > 1 else "plain"
        share, kind = self._share(e), e.outcome.label
        reach = exposure.exposure_of(share, bool(typed.any()))
        return replace(
            template,
            **vars(worst),
            kind=kind,
            severity="warning" if e.outcome == Outcome.PRECISION_LOSS else "error",
            summary=f"{_summary(e)} {template.summary}",
            count=int(e.all.weights.sum()),
            simplest=confirmed_example(trial, simple, shrinking.simplest_row(simple)),
            cases=tuple(filter(None, grave.case_ids)),
            reproducer=write_reproducer(
                subject, trial, kind, call, trial.signature, mode=mode, expected=worst.expected
            ),
            exposure=reach,
            share=share,
            size=size_of(trial, worst),
            hits=self._extent.briefly(grave, reach),
        )

    def _typed(self, e: Evidence) -> Bools:
        grave = e.grave
        if self._cluster.is_as_written:
            return np.ones(len(grave), bool)
        if self._extent.special_words:
            return np.equal(special_gaps(e.operation, grave.inputs), 0)
        return exposure.typed(e.trial, grave, [self._extent.landmark] * self._extent.is_singular)

    def _share(self, e: Evidence) -> float:
        """It is measured once for each outcome."""
        if e.outcome not in self._shares:
            # Without experiments, the probes are a fair sample only for a fault that is broad.
            tried = e.trial.tally.probes + e.trial.tally.cases
            self._shares[e.outcome] = e.grave.weights.sum() / tried * (e.zone in BROAD)
            with contextlib.suppress(InterruptedExperimentError):
                self._shares[e.outcome] = _measured_share(e, self._shares[e.outcome])
        return float(f"{self._shares[e.outcome]:.2g}")


def _measured_share(e: Evidence, otherwise: float) -> float:
    shown = e.all.outcomes[e.all.outcomes >= min(e.outcome, Outcome.WRONG_ROTATION)]

    def hits(results: Results) -> Bools:
        return np.isin(results.outcomes, np.unique(shown))

    if not e.lab or e.zone == Trait.LARGE_ANGLE:
        return otherwise
    if e.rays:
        return e.rays.share(hits)
    counted = exposure.counted_share(e.lab, hits) if e.zone in BROAD else None
    return counted or exposure.share_around(e.lab, hits, spread(e.grave, _SEEDS).inputs)


def _telling(failures: Failures, count: int) -> Failures:
    """A few from the worse half."""
    return spread(failures, 2 * count)[np.arange(min(count, len(failures)))]


def _summary(e: Evidence) -> str:
    what, noun = SUMMARIES[e.outcome], e.operation.gives.stands_for
    return what.replace("a rotation", with_article(noun)).replace("rotation", noun)


def _worst_row(trial: Trial, failures: Failures) -> int:
    """Of the gravest outcome, the largest error or flaw; if most have no size, the simplest."""
    rows = np.flatnonzero(failures.outcomes == failures.outcomes.max())
    sizes = failures.errors[rows]
    if np.isnan(sizes).all() and (form := trial.signature.target):
        with np.errstate(all="ignore"):
            sizes = form.representation.validity.flaws(form, failures.outputs[rows], trial.limits)
    if (sizeless := ~np.isfinite(sizes)).mean() >= 0.5:
        return int(rows[sizeless][shrinking.simplest_row(failures[rows[sizeless]])])
    return int(rows[np.where(sizeless, 0.0, sizes).argmax()])
