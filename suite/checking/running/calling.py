"""Calls a function on probes, and records what happens in its run."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.results import SIDE_EFFECT
from ..findings import FunctionRun, Incident
from ..judging.tally import Tally
from ..plans.functions import Mode, Reply
from ..probes import Probes
from ..subjects.interface import Subject
from .output_checks import check_length_sign_and_range
from .refusals import refused

NOT_RUN = Incident(
    "not_run", "error", "was not run with this sequence, having crashed or hung too often"
)
_ORDINALS = ("first", "second", "third", "fourth")


def run_probes(subject: Subject, run: FunctionRun, probes: Probes) -> Floats:
    """Judge the function on `probes`, and return its outputs."""
    reply = call(subject, run, probes.inputs)
    record(run, probes, reply)
    return reply.outputs


def record(run: FunctionRun, probes: Probes, reply: Reply) -> None:
    tally_reply(run, probes, reply)
    check_length_sign_and_range(run, probes, reply.outputs)


def tally_reply(run: FunctionRun, probes: Probes, reply: Reply) -> Tally:
    """Add the rows to the run's tally, but for those that are not to be judged."""
    outputs, faults = reply.outputs, reply.faults
    kept = np.flatnonzero(~_not_judged(run, probes, reply)) if faults else None
    if kept is not None and len(kept) < len(outputs):
        faults = {n: faults[row] for n, row in enumerate(kept.tolist()) if row in faults}
        probes, outputs = probes.only(kept), outputs[kept]
    return run.tally.add_rows(run.signature, probes, outputs, run.limits, faults)


def _not_judged(run: FunctionRun, probes: Probes, reply: Reply) -> Bools:
    """Return the rows that the function refused on purpose, or in which we stopped it."""
    rows = refused(run, probes, reply)
    if rows.any():
        run.facts["angles outside the usual range"] = "refused"
    for row, fault in reply.faults.items():
        if fault.kind == "stopped":
            rows[row] = True
            summary = "reaches outside its process for some inputs, which were not judged"
            message, inputs = f"it {fault.message}, and was stopped", probes.inputs[[row]]
            run.note(Incident(SIDE_EFFECT, "warning", summary, inputs, message=message, share=0.0))
    return rows


def call(subject: Subject, run: FunctionRun, inputs: Floats) -> Reply:
    """Make a plain call on valid inputs, and note its side effects."""
    reply = subject.call(run.function, run.sequence, inputs)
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
    return reply


def note_mutation(run: FunctionRun, inputs: Floats, reply: Reply, mode: Mode) -> None:
    if reply.mutated:
        row, argument = reply.mutated
        which = f"{_ORDINALS[argument]} " if len(run.function.operation.parameters) > 1 else ""
        summary = f"changes its {which}argument"
        if mode != "plain":
            summary += ", if that is an array without axes"
        run.note(Incident("mutation", "warning", summary, inputs[[row]], mode=mode, share=None))


def has_died(reply: Reply) -> bool:
    return any(fault.kind in ("crash", "timeout") for fault in reply.faults.values())
