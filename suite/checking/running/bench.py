"""One subject with its probes: the work that a job does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ...model.representations.words import ROUNDING
from ...storage.cases import builtin_cases
from ..findings import Trial, investigate
from ..judging import judge
from ..judging.rules import Outcome
from ..judging.tally import Tally
from ..probes import FIRST_BATCH, Probes, ProbeSupply, Region, batch_sizes
from ..subjects.model import FunctionInfo, Subject
from . import facts, requirements
from .calling import run_probes
from .firmness import firm_cases
from .gradients import check_gradients
from .handling import check_handling
from .opening import open_trial
from .settings import Settings

_GENERIC_ROWS = 32
_FACT_STRIDE = 4  # facts are read from every fourth of the probes that no seed changes
_USUAL_ERRORS = 4  # times the median
_FACT_ROWS = 4  # of each sort of unclean input, which is sent row by row
_ORACLE_PROBES = 600  # about a second of mpmath, for an operation that has no bulk version


@dataclass(frozen=True)
class Bench:
    subject: Subject
    settings: Settings
    supply: ProbeSupply

    @property
    def required(self) -> frozenset[str]:
        return requirements.known_words([*self.settings.require, *self.subject.info.require])


def probe_supply(settings: Settings) -> ProbeSupply:
    return ProbeSupply(settings.seed, [*builtin_cases(), *settings.cases])


@dataclass(frozen=True)
class Examination:
    """Detection, cases, the first batch and behaviour, for some sequences of one function."""

    function: FunctionInfo
    sequences: tuple[str | None, ...]

    def __call__(self, bench: Bench) -> list[Trial]:
        required = bench.required
        bench.subject.renew_restarts()
        trials: list[Trial] = []
        for sequence in self.sequences:
            trial = open_trial(bench.subject, self.function, sequence, bench.settings)
            if trial.detection:
                _examine(
                    bench, trial, required, behaviour=not any(done.detection for done in trials)
                )
            trials.append(trial)
        return trials


@dataclass(frozen=True)
class Extension:
    """One later batch, for trials that have the same layout."""

    trials: Sequence[Trial]
    batch: int
    count: int

    def __call__(self, bench: Bench) -> list[Trial]:
        probes = bench.supply.batch(self.trials[0].layout, self.batch, self.count)
        trials = [blank(trial) for trial in self.trials]
        for trial in trials:
            bench.subject.renew_restarts()
            trial.tally.is_surveyed = bench.settings.is_gated
            run_probes(bench.subject, trial, probes)
        return trials


@dataclass(frozen=True)
class Investigation:
    """The experiments that turn the failures of one function into findings."""

    trials: list[Trial]

    def __call__(self, bench: Bench) -> list[Trial]:
        bench.subject.renew_restarts()
        investigate(self.trials, bench.subject)
        return self.trials


def _first_count(trial: Trial, samples: int) -> int:
    count = batch_sizes(samples)[0]
    return count if trial.function.operation.has_bulk else min(count, _ORACLE_PROBES)


def blank(trial: Trial) -> Trial:
    """The same function and convention, with nothing observed."""
    return replace(
        trial, tally=Tally(), incidents=[], facts={}, breaches=[], gradients=[], narrowed=None
    )


def _examine(bench: Bench, trial: Trial, required: frozenset[str], behaviour: bool) -> None:
    subject = bench.subject
    count = _first_count(trial, bench.settings.samples)
    probes = bench.supply.first_batch(trial.layout, count)
    trial.tally.is_surveyed = bench.settings.is_gated
    outputs = run_probes(subject, trial, probes)
    _replay(bench, trial)
    if bench.settings.shakes_cases and trial.tally.failures and not trial.halted:
        trial.tally.firm_cases = firm_cases(subject, trial, probes)
    if behaviour and not trial.halted:
        generic = _generic_and_right(trial, probes, outputs)
        unseeded = np.r_[: len(probes.case_ids), len(probes) - count // 2 : len(probes)]
        check_handling(subject, trial, probes.inputs[unseeded], generic)
    standing, results = _only_right(trial, *_standing(bench, trial, probes, outputs))
    facts.note_output_facts(trial, standing, results)
    if required:
        for rows, got in ((standing, results), _only_right(trial, probes[: len(outputs)], outputs)):
            requirements.hold_outputs(trial, required, rows.inputs, got)
    clean = standing.inputs[standing.regions == Region.UNIFORM]
    if len(clean) and not trial.halted:
        if behaviour or bench.settings.is_gated:
            facts.note_input_facts(trial, facts.attempts(subject, trial, clean[:_FACT_ROWS]))
        requirements.hold_inputs(subject, trial, required, clean)
    if trial.function.arrays and "gradient" in subject.info.modes and not trial.halted:
        check_gradients(subject, bench.supply, trial)


def _standing(bench: Bench, trial: Trial, probes: Probes, outputs: Floats) -> tuple[Probes, Floats]:
    """Probes that no seed changes, and where it matters, no number of samples either."""
    half = _first_count(trial, bench.settings.samples) // 2
    whole = _first_count(trial, FIRST_BATCH)
    if half == whole // 2 or not (bench.settings.is_gated or bench.required):
        rows = np.arange(len(probes) - half, len(outputs))
        rows = rows[::_FACT_STRIDE] if half == whole // 2 else rows
        return probes[rows], outputs[rows]
    full = bench.supply.first_batch(trial.layout, whole)[-(whole // 2) :: _FACT_STRIDE]
    outputs = run_probes(bench.subject, trial, full)
    return full[: len(outputs)], outputs


def _only_right(trial: Trial, probes: Probes, outputs: Floats) -> tuple[Probes, Floats]:
    """How a wrong result is spelled changes with the last bits. So does whether an imprecise one
    passes the end of its range, so those that are worse than usual are left out too."""
    tally, right = trial.tally, np.asarray(np.isfinite(outputs).all(axis=1))
    has_errors = tally.failures and tally.failures.outcomes.max() > Outcome.PRECISION_LOSS
    if len(probes) and (has_errors or (tally.worst_error or 0) > ROUNDING):
        verdicts = judge(trial.signature, probes, outputs, trial.limits)
        right &= verdicts.outcomes <= Outcome.PRECISION_LOSS
        usual = np.median(verdicts.errors[right]) if right.any() else 0
        right &= verdicts.errors <= max(ROUNDING, _USUAL_ERRORS * usual)
    return probes[right], outputs[right]


def _replay(bench: Bench, trial: Trial) -> None:
    stored = bench.settings.replays.get((trial.function.name, trial.sequence), ())
    size = trial.function.operation.input_size
    rows = np.array([row for row in stored if len(row) == size])
    if len(rows) and len(rows := rows[trial.signature.is_fair(rows, trial.limits.width)]):
        run_probes(bench.subject, trial, Probes.of(rows, Region.CASE, ("",) * len(rows)))


def _generic_and_right(trial: Trial, probes: Probes, outputs: Floats) -> Floats:
    """From the end of the batch, which is the same for every seed."""
    rows = np.flatnonzero(probes.regions == Region.UNIFORM)[-_GENERIC_ROWS:]
    verdicts = judge(trial.signature, probes[rows], outputs[rows], trial.limits)
    return probes.inputs[rows[verdicts.outcomes <= Outcome.PRECISION_LOSS]]
