"""One subject with its probes: the work that a job does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Floats
from ...storage.cases import builtin_cases
from ..findings import Trial
from ..judging import judge
from ..judging.rules import Outcome
from ..judging.tally import Tally
from ..probes import Probes, ProbeSupply, Region, batch_sizes
from ..subjects.model import FunctionInfo, Subject
from . import facts
from .calling import run_probes
from .handling import check_handling
from .opening import open_trial
from .settings import Settings

_GENERIC_ROWS = 32


@dataclass(frozen=True)
class Bench:
    subject: Subject
    settings: Settings
    supply: ProbeSupply


def probe_supply(settings: Settings) -> ProbeSupply:
    return ProbeSupply(settings.seed, [*builtin_cases(), *settings.cases])


@dataclass(frozen=True)
class Examination:
    """Detection, cases, the first batch and behaviour, for some sequences of one function."""

    function: FunctionInfo
    sequences: tuple[str | None, ...]

    def __call__(self, bench: Bench) -> list[Trial]:
        bench.subject.renew_restarts()
        trials: list[Trial] = []
        for sequence in self.sequences:
            trial = open_trial(bench.subject, self.function, sequence, bench.settings)
            if trial.detection:
                _examine(bench, trial, behaviour=not any(done.detection for done in trials))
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
            run_probes(bench.subject, trial, probes)
        return trials


def blank(trial: Trial) -> Trial:
    """The same function and convention, with nothing observed."""
    return replace(trial, tally=Tally(), incidents=[], facts={})


def _examine(bench: Bench, trial: Trial, behaviour: bool) -> None:
    count = batch_sizes(bench.settings.samples)[0]
    probes = bench.supply.first_batch(trial.layout, count)
    outputs = run_probes(bench.subject, trial, probes)
    facts.note_output_facts(trial, probes, outputs)
    _replay(bench, trial)
    if behaviour and not trial.halted:
        generic = _generic_and_right(trial, probes, outputs)
        unseeded = np.r_[: len(probes.case_ids), len(probes) - count // 2 : len(probes)]
        check_handling(bench.subject, trial, probes.inputs[unseeded], generic)
        facts.note_input_facts(bench.subject, trial, generic)


def _replay(bench: Bench, trial: Trial) -> None:
    stored = bench.settings.replays.get((trial.function.name, trial.sequence), ())
    size = trial.function.operation.input_size
    rows = np.array([row for row in stored if len(row) == size]).reshape(-1, size)
    rows = rows[trial.signature.operation.is_fair(rows, trial.limits.width)]
    if len(rows):
        run_probes(bench.subject, trial, Probes.of(rows, Region.CASE, ("",) * len(rows)))


def _generic_and_right(trial: Trial, probes: Probes, outputs: Floats) -> Floats:
    """From the end of the batch, which is the same for every seed."""
    rows = np.flatnonzero(probes.regions == Region.UNIFORM)[-_GENERIC_ROWS:]
    verdicts = judge(trial.signature, probes[rows], outputs[rows], trial.limits)
    return probes.inputs[rows[verdicts.outcomes <= Outcome.PRECISION_LOSS]]
