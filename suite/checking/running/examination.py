"""The first task for a function: detection, cases, the first batch and behaviour."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from ...base.arrays import Floats
from ...model.representations.parts.ranges import ROUNDING
from ...model.widths import FLOAT32
from ..findings import FunctionRun
from ..judging import ProbeOutcome, judge
from ..plans.functions import FunctionInfo, Reply
from ..probes import FIRST_BATCH, Probes, Region, batch_sizes
from . import facts, requirements
from .array_handling import CorrectRows, check_array_handling
from .bias import check_bias
from .calling import NOT_RUN, call, record, run_probes
from .context import RunContext
from .detecting import start_run
from .float32_only import first_clash, mixes_widths, note_refusal_of_float64
from .gradients import check_gradients
from .in_place import try_in_place
from .shared_results import check_shared_result
from .stable_cases import stable_cases

_GENERIC_ROWS = 64
_FACT_STRIDE = 4  # facts are read from every fourth of the probes that no seed changes
_FEWEST_RIGHT = 0.5  # of those; fewer show where a function is right, and not what it keeps to
_USUAL_ERRORS = 4  # times the median
_FACT_ROWS = 4  # of each sort of unclean input, which is sent row by row
_ORACLE_PROBES = 600  # about a second of mpmath, for an operation that has no bulk version

_Answered: TypeAlias = tuple[Probes, Floats]  # with their outputs


@dataclass(frozen=True)
class Examination:
    """The first task for some sequences of one function."""

    function: FunctionInfo
    sequences: tuple[str | None, ...]

    def __call__(self, context: RunContext) -> list[FunctionRun]:
        runs = self._examine_as(self.function, context)
        if not mixes_widths(runs):
            return runs
        narrow = self._examine_as(replace(self.function, float_width=FLOAT32.name), context)
        if any(map(first_clash, narrow)):  # so the width of its arguments is not the cause
            return runs
        for wide_run, narrow_run in zip(runs, narrow, strict=True):
            note_refusal_of_float64(wide_run, narrow_run)
        return narrow

    def _examine_as(self, function: FunctionInfo, context: RunContext) -> list[FunctionRun]:
        subject = context.subject
        subject.renew_restarts()
        runs = [start_run(subject, function, x, context.settings) for x in self.sequences]
        subject.renew_restarts()  # a sequence that died on ordinary inputs spoils it for no other
        detected = [run for run in runs if run.detection and not run.tally.has_died]
        for run in detected:
            _examine(context, run, is_first=run is detected[0])
        return runs


def _first_count(run: FunctionRun, samples: int) -> int:
    count = batch_sizes(samples)[0]
    return count if run.function.operation.has_bulk else min(count, _ORACLE_PROBES)


def _first_probes(context: RunContext, run: FunctionRun) -> Probes:
    return context.supply.first_batch(run.layout, _first_count(run, context.settings.samples))


def _examine(context: RunContext, run: FunctionRun, is_first: bool) -> None:
    """Judge the first batch, and note facts. Behaviour is tried for the first sequence only."""
    subject, settings, probes = context.subject, context.settings, _first_probes(context, run)
    probes, reply = call(subject, run, probes)
    if not len(reply.outputs):
        run.note(NOT_RUN)
        return
    run.tally.keeps_error_map = settings.is_gated
    unseeded = _unseeded_rows(context, run, probes, reply.outputs)
    if is_first or settings.is_gated or context.required:
        _try_other_inputs(context, run, probes, _generic_and_right(run, *unseeded), is_first)
        if run.function.variants and not run.halted:
            failures = try_in_place(subject, run, unseeded[0].inputs)
            requirements.check_in_place(subject, run, context.required, failures)
    check_bias(run, *unseeded)
    if run.function.arrays and "gradient" in run.function.modes and not run.halted:
        check_gradients(subject, context.supply, run)
    _judge_first_batch(context, run, probes, reply, unseeded)
    if settings.is_gated:
        _replay(context, run)
    if settings.finds_stable_cases and run.tally.failures and not run.halted:
        run.tally.stable_cases = stable_cases(subject, run, probes)


def _try_other_inputs(
    context: RunContext, run: FunctionRun, probes: Probes, generic: CorrectRows, is_first: bool
) -> None:
    """Try other sorts of array, and numbers that are not clean."""
    subject, clean = context.subject, generic.inputs
    if is_first and not run.halted:
        half = _first_count(run, context.settings.samples) // 2
        unseeded = np.r_[: len(probes.case_ids), len(probes) - half : len(probes)]
        check_array_handling(subject, run, probes.inputs[unseeded], generic)
        check_shared_result(subject, run, generic)
    if len(clean) and not run.halted:
        if is_first or context.settings.is_gated:
            facts.note_input_facts(run, facts.try_unclean_inputs(subject, run, clean[:_FACT_ROWS]))
        requirements.check_inputs(subject, run, context.required, clean)


def _judge_first_batch(
    context: RunContext, run: FunctionRun, probes: Probes, reply: Reply, unseeded: _Answered
) -> None:
    """Judge the batch. Facts and requirements then come from its cases and the unseeded rows."""
    record(run, probes, reply)
    cases = slice(min(len(probes.case_ids), len(reply.outputs)))
    tried = Probes.joined([probes[cases], unseeded[0]])
    rows, outputs = _only_right(run, tried, np.vstack([reply.outputs[cases], unseeded[1]]))
    if len(rows) >= _FEWEST_RIGHT * len(unseeded[0]):
        facts.note_output_facts(run, rows, outputs, tried)
    requirements.check_outputs(run, context.required, rows.inputs, outputs)


def _unseeded_rows(
    context: RunContext, run: FunctionRun, probes: Probes, outputs: Floats
) -> _Answered:
    """Return the probes that no seed changes, with their outputs.

    For a baseline or a requirement, the number of samples does not change them either.
    """
    half = _first_count(run, context.settings.samples) // 2
    whole = _first_count(run, FIRST_BATCH)
    if half == whole // 2 or not (context.settings.is_gated or context.required):
        rows = np.arange(len(probes) - half, len(outputs))
        rows = rows[::_FACT_STRIDE] if half == whole // 2 else rows
        return probes[rows], outputs[rows]
    full = context.supply.first_batch(run.layout, whole)[-(whole // 2) :: _FACT_STRIDE]
    return run_probes(context.subject, run, full)


def _only_right(run: FunctionRun, probes: Probes, outputs: Floats) -> _Answered:
    """Keep the rows whose results are right, and no less precise than usual.

    The last bits decide how a wrong result is spelled, and whether an imprecise one passes the end
    of its range.
    """
    tally, right = run.tally, np.asarray(np.isfinite(outputs).all(axis=1))
    has_errors = tally.failures and tally.failures.outcomes.max() > ProbeOutcome.PRECISION_LOSS
    if len(probes) and (has_errors or (tally.worst_error or 0) > ROUNDING):
        verdicts = judge(run.signature, probes, outputs, run.limits)
        right &= verdicts.outcomes <= ProbeOutcome.PRECISION_LOSS
        usual = np.median(verdicts.errors[right]) if right.any() else 0
        right &= verdicts.errors <= max(ROUNDING, _USUAL_ERRORS * usual)
    return probes[right], outputs[right]


def _replay(context: RunContext, run: FunctionRun) -> None:
    stored = context.settings.replays.get((run.function.name, run.sequence), ())
    size = run.function.operation.input_size
    rows = np.array([row for row in stored if len(row) == size])
    if len(rows):
        rows = rows[run.signature.is_fair(rows, run.limits.width)]
    if len(rows):
        run_probes(context.subject, run, Probes.of(rows, Region.CASE, ("",) * len(rows)))


def _generic_and_right(run: FunctionRun, probes: Probes, outputs: Floats) -> CorrectRows:
    rows = np.flatnonzero(probes.regions == Region.UNIFORM)[:_GENERIC_ROWS]
    verdicts = judge(run.signature, probes[rows], outputs[rows], run.limits)
    rows = rows[verdicts.outcomes <= ProbeOutcome.PRECISION_LOSS]
    return CorrectRows(probes.inputs[rows], outputs[rows])
