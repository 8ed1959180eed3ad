"""The first task for a function: detection, cases, the first batch and behaviour."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...base.arrays import Floats
from ...model.representations.parts.ranges import ROUNDING
from ..findings import Trial
from ..judging import Outcome, judge
from ..plans.functions import FunctionInfo, Reply
from ..probes import FIRST_BATCH, Probes, Region, batch_sizes
from . import facts, requirements
from .bench import Bench
from .calling import NOT_RUN, call, record, run_probes
from .firmness import firm_cases
from .gradients import check_gradients
from .handling import Right, check_handling
from .opening import open_trial

_GENERIC_ROWS = 64
_FACT_STRIDE = 4  # facts are read from every fourth of the probes that no seed changes
_USUAL_ERRORS = 4  # times the median
_FACT_ROWS = 4  # of each sort of unclean input, which is sent row by row
_ORACLE_PROBES = 600  # about a second of mpmath, for an operation that has no bulk version

_Answered: TypeAlias = tuple[Probes, Floats]  # with their outputs


@dataclass(frozen=True)
class Examination:
    """Of some sequences of one function."""

    function: FunctionInfo
    sequences: tuple[str | None, ...]

    def __call__(self, bench: Bench) -> list[Trial]:
        subject = bench.subject
        subject.renew_restarts()
        trials = [open_trial(subject, self.function, x, bench.settings) for x in self.sequences]
        subject.renew_restarts()  # a sequence that died on ordinary inputs spoils it for no other
        opened = [trial for trial in trials if trial.detection and not trial.tally.has_died]
        for trial in opened:
            _examine(bench, trial, is_first=trial is opened[0])
        return trials


def _first_count(trial: Trial, samples: int) -> int:
    count = batch_sizes(samples)[0]
    return count if trial.function.operation.has_bulk else min(count, _ORACLE_PROBES)


def _first_probes(bench: Bench, trial: Trial) -> Probes:
    return bench.supply.first_batch(trial.layout, _first_count(trial, bench.settings.samples))


def _examine(bench: Bench, trial: Trial, is_first: bool) -> None:
    """Judge the first batch, and note facts. Behaviour is tried for the first sequence only."""
    subject, settings, probes = bench.subject, bench.settings, _first_probes(bench, trial)
    reply = call(subject, trial, probes.inputs)
    if not len(reply.outputs):
        trial.note(NOT_RUN)
        return
    trial.tally.is_surveyed = settings.is_gated
    standing = _standing(bench, trial, probes, reply.outputs)
    if is_first or settings.is_gated or bench.required:
        _try_other_inputs(bench, trial, probes, _generic_and_right(trial, *standing), is_first)
    if trial.function.arrays and "gradient" in trial.function.modes and not trial.halted:
        check_gradients(subject, bench.supply, trial)
    _review(bench, trial, probes, reply, standing)
    if settings.is_gated:
        _replay(bench, trial)
    if settings.shakes_cases and trial.tally.failures and not trial.halted:
        trial.tally.firm_cases = firm_cases(subject, trial, probes)


def _try_other_inputs(
    bench: Bench, trial: Trial, probes: Probes, generic: Right, is_first: bool
) -> None:
    """Other arrays, and numbers that are not clean."""
    subject, clean = bench.subject, generic.inputs
    if is_first and not trial.halted:
        half = _first_count(trial, bench.settings.samples) // 2
        unseeded = np.r_[: len(probes.case_ids), len(probes) - half : len(probes)]
        check_handling(subject, trial, probes.inputs[unseeded], generic)
    if len(clean) and not trial.halted:
        if is_first or bench.settings.is_gated:
            facts.note_input_facts(trial, facts.attempts(subject, trial, clean[:_FACT_ROWS]))
        requirements.hold_inputs(subject, trial, bench.required, clean)


def _review(bench: Bench, trial: Trial, probes: Probes, reply: Reply, standing: _Answered) -> None:
    record(trial, probes, reply)
    standing = _only_right(trial, *standing)
    facts.note_output_facts(trial, *standing)
    if required := bench.required:
        every = _only_right(trial, probes[: len(reply.outputs)], reply.outputs)
        for rows, got in (standing, every):
            requirements.hold_outputs(trial, required, rows.inputs, got)


def _standing(bench: Bench, trial: Trial, probes: Probes, outputs: Floats) -> _Answered:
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


def _only_right(trial: Trial, probes: Probes, outputs: Floats) -> _Answered:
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


def _generic_and_right(trial: Trial, probes: Probes, outputs: Floats) -> Right:
    rows = np.flatnonzero(probes.regions == Region.UNIFORM)[:_GENERIC_ROWS]
    verdicts = judge(trial.signature, probes[rows], outputs[rows], trial.limits)
    rows = rows[verdicts.outcomes <= Outcome.PRECISION_LOSS]
    return Right(probes.inputs[rows], outputs[rows])
