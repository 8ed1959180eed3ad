"""Calls a function on probes, and books what happens into its trial."""

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.results import SIDE_EFFECT
from ..findings import Incident, Trial
from ..judging.tally import Tally
from ..plans.functions import Mode, Reply
from ..probes import Probes
from ..subjects.interface import Subject
from .habits import note_habits
from .refusals import refused

NOT_RUN = Incident(
    "not_run", "error", "was not run with this sequence, having crashed or hung too often"
)
_ORDINALS = ("first", "second", "third", "fourth")


def run_probes(subject: Subject, trial: Trial, probes: Probes) -> Floats:
    """Judges the function on `probes`, and returns its outputs."""
    reply = call(subject, trial, probes.inputs)
    record(trial, probes, reply)
    return reply.outputs


def record(trial: Trial, probes: Probes, reply: Reply) -> None:
    book(trial, probes, reply)
    note_habits(trial, probes, reply.outputs)


def book(trial: Trial, probes: Probes, reply: Reply) -> Tally:
    """Adds the rows to the tally, but for those that are not to be judged."""
    outputs, faults = reply.outputs, reply.faults
    if faults and (left_out := _not_judged(trial, probes, reply)).any():
        kept = np.flatnonzero(~left_out)
        faults = {n: faults[row] for n, row in enumerate(kept.tolist()) if row in faults}
        probes, outputs = probes.only(kept), outputs[kept]
    return trial.tally.book(trial.signature, probes, outputs, trial.limits, faults)


def _not_judged(trial: Trial, probes: Probes, reply: Reply) -> Bools:
    """Return the rows that the function refused on purpose, or in which we stopped it."""
    rows = refused(trial, probes, reply)
    if rows.any():
        trial.facts["angles outside the usual range"] = "refused"
    for row, fault in reply.faults.items():
        if fault.kind == "stopped":
            rows[row] = True
            summary = "reaches outside its process for some inputs, which were not judged"
            message, inputs = f"it {fault.message}, and was stopped", probes.inputs[[row]]
            trial.note(
                Incident(SIDE_EFFECT, "warning", summary, inputs, message=message, share=0.0)
            )
    return rows


def call(subject: Subject, trial: Trial, inputs: Floats) -> Reply:
    """A plain call on valid inputs, with its side effects noted."""
    reply = subject.call(trial.function, trial.sequence, inputs)
    trial.halted |= len(reply.outputs) < len(inputs) or has_died(reply)
    note_mutation(trial, inputs, reply, "plain")
    if reply.printed:
        row, text = reply.printed
        summary = "prints to standard output"
        trial.note(Incident("prints", "warning", summary, inputs[[row]], message=text, share=None))
    if reply.batch_fault:
        summary = "fails on a batch whose rows each pass alone"
        trial.note(Incident("batch_mismatch", "error", summary, message=reply.batch_fault.message))
    if reply.warned:
        trial.facts.setdefault("warns", reply.warned)
    return reply


def note_mutation(trial: Trial, inputs: Floats, reply: Reply, mode: Mode) -> None:
    if reply.mutated:
        row, argument = reply.mutated
        which = f"{_ORDINALS[argument]} " if len(trial.function.operation.parameters) > 1 else ""
        summary = f"changes its {which}argument" + ", if that is an array without axes" * (
            mode != "plain"
        )
        trial.note(Incident("mutation", "warning", summary, inputs[[row]], mode=mode, share=None))


def has_died(reply: Reply) -> bool:
    return any(fault.kind in ("crash", "timeout") for fault in reply.faults.values())
