"""Calls a function on probes, and books what happens into its trial."""

from ...base.arrays import Floats
from ..findings import Incident, Trial
from ..probes import Probes
from ..subjects.model import Reply, Subject

_ORDINALS = ("first", "second", "third", "fourth")


def run_probes(subject: Subject, trial: Trial, probes: Probes) -> Floats:
    """Judges the function on `probes`, and returns its outputs."""
    reply = call(subject, trial, probes.inputs)
    trial.tally.book(trial.signature, probes, reply.outputs, trial.limits, reply.faults)
    return reply.outputs


def call(subject: Subject, trial: Trial, inputs: Floats) -> Reply:
    """A plain call on valid inputs, with its side effects noted."""
    reply = subject.call(trial.function, trial.sequence, inputs)
    trial.halted |= len(reply.outputs) < len(inputs) or has_died(reply)
    if reply.mutated:
        row, argument = reply.mutated
        which = f"{_ORDINALS[argument]} " if len(trial.function.operation.arguments) > 1 else ""
        trial.note(Incident("mutation", "warning", f"changes its {which}argument", inputs[[row]]))
    if reply.printed:
        row, text = reply.printed
        summary = "prints to standard output"
        trial.note(Incident("prints", "warning", summary, inputs[[row]], message=text))
    if reply.batch_fault:
        summary = "fails on a batch whose rows each pass alone"
        trial.note(Incident("batch_mismatch", "error", summary, message=reply.batch_fault.message))
    if reply.warned:
        trial.facts.setdefault("warns", reply.warned)
    return reply


def has_died(reply: Reply) -> bool:
    return any(fault.kind in ("crash", "timeout") for fault in reply.faults.values())
