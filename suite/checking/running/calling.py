"""Calls a function on probes, and records what happens in its run."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.wording import ORDINALS
from ...model.results import NEGATIVE_ANGLES_TOPIC, OUT_OF_RANGE_TOPIC, SIDE_EFFECT
from ..findings import FunctionRun, Incident
from ..judging.refusals import respell_refused
from ..judging.tally import Tally
from ..plans.functions import FunctionInfo, Mode, Reply
from ..probes import Probes, Region
from ..subjects.interface import Subject
from .output_checks import check_length_sign_and_range

NOT_RUN = Incident(
    "not_run", "error", "was not run with this sequence, having crashed or hung too often"
)


def run_probes(subject: Subject, run: FunctionRun, probes: Probes) -> tuple[Probes, Floats]:
    """Judge the function on `probes`. Return those that it was run on, and its outputs."""
    probes, reply = call(subject, run, probes)
    record(run, probes, reply)
    return probes[: len(reply.outputs)], reply.outputs


def record(run: FunctionRun, probes: Probes, reply: Reply) -> None:
    tally_reply(run, probes, reply)
    check_length_sign_and_range(run, probes, reply.outputs)


def tally_reply(run: FunctionRun, probes: Probes, reply: Reply) -> Tally:
    """Add the rows to the run's tally, but for those that are not to be judged."""
    outputs, faults = reply.outputs, reply.faults
    kept = np.flatnonzero(~_stopped_rows(run, probes, reply)) if faults else None
    if kept is not None and len(kept) < len(outputs):
        faults = {n: faults[row] for n, row in enumerate(kept.tolist()) if row in faults}
        probes, outputs = probes.only(kept), outputs[kept]
    return run.tally.add_rows(run.signature, probes, outputs, run.limits, faults)


def _stopped_rows(run: FunctionRun, probes: Probes, reply: Reply) -> Bools:
    """Return the rows in which we stopped the function, and note that."""
    rows = np.zeros(len(reply.outputs), bool)
    for row, fault in reply.faults.items():
        if fault.kind == "stopped":
            rows[row] = True
            summary = "reaches outside its process for some inputs, which were not judged"
            message, inputs = f"it {fault.message}, and was stopped", probes.inputs[[row]]
            run.note(Incident(SIDE_EFFECT, "warning", summary, inputs, message=message, share=0.0))
    return rows


def call(subject: Subject, run: FunctionRun, probes: Probes) -> tuple[Probes, Reply]:
    """Make a plain call, and return the probes as the function accepts them, with its reply."""

    def call_on(rows: Floats) -> Reply:
        return subject.call(run.function, run.sequence, rows)

    signature, given = run.signature, probes.inputs
    inputs, reply = respell_refused(signature, run.limits.width, given, call_on(given), call_on)
    if inputs is not given:
        is_refused = (inputs != given).any(axis=1)
        is_beyond = signature.operation.domain.is_noncanonical(signature, given)
        if (is_refused & is_beyond).any():
            run.facts[OUT_OF_RANGE_TOPIC] = "refused"
        # Only ordinary rows tell, since rounding carries others past the end of any range.
        if (is_refused & ~is_beyond & (probes.regions == Region.UNIFORM)).any():
            run.facts[NEGATIVE_ANGLES_TOPIC] = "refused"
        probes = Probes(inputs, probes.regions, probes.noisy, probes.case_ids)
    note_side_effects(run, inputs, reply)
    return probes, reply


def note_side_effects(run: FunctionRun, inputs: Floats, reply: Reply) -> None:
    """Note what a plain call on valid inputs did besides giving its results."""
    run.halted |= len(reply.outputs) < len(inputs) or has_died(reply)
    note_mutation(run, inputs, reply, "plain")
    if reply.printed:
        row, text = reply.printed
        summary = "prints to standard output"
        run.note(Incident("prints", "warning", summary, inputs[[row]], message=text, share=None))
    if reply.batch_fault:
        summary = "fails on a batch whose rows each pass alone"
        run.note(Incident("batch_mismatch", "error", summary, message=reply.batch_fault.message))
    if reply.warned:
        run.facts.setdefault("warns", reply.warned)


def note_mutation(
    run: FunctionRun, inputs: Floats, reply: Reply, mode: Mode, function: FunctionInfo | None = None
) -> None:
    """Note a changed argument, if the reply tells of one. `function` is the variant that ran."""
    if not reply.mutated:
        return
    row, argument = reply.mutated
    which = f"{ORDINALS[argument]} " if len(run.function.operation.parameters) > 1 else ""
    summary = f"changes its {which}argument"
    if mode == "zero_dim":
        summary += ", if that is an array without axes"
    incident = Incident("mutation", "warning", summary, inputs[[row]], mode=mode, share=None)
    run.note(replace(incident, function=function))


def has_died(reply: Reply) -> bool:
    return any(fault.kind in ("crash", "timeout") for fault in reply.faults.values())
