"""Facts about a function that are reported but never judged."""

import math

import numpy as np

from ...base.arrays import Floats
from ..findings import Trial
from ..probes import Probes, Region
from ..subjects.model import Subject
from .handling import fate, refusal

_SCALE = 2.5


def note_output_facts(trial: Trial, probes: Probes, outputs: Floats) -> None:
    """Ranges, sign policy and lock policy, from the outputs for inputs in the usual ranges."""
    target, regions = trial.signature.target, probes.regions[: len(outputs)]
    usable = (
        np.isfinite(outputs).all(axis=1)
        & (regions != Region.LARGE_ANGLE)
        & (regions != Region.CASE)
    )
    if target and usable.any():
        locked = usable & (regions == Region.GIMBAL_LOCK) & ~probes.noisy[: len(outputs)]
        with np.errstate(over="ignore"):
            trial.facts |= target.representation.facts(target, outputs[usable], outputs[locked])


def note_input_facts(subject: Subject, trial: Trial, generic: Floats) -> None:
    """What becomes of scaled, reflected, zero and non-finite input."""
    if not len(generic):
        return
    operation, rows = trial.function.operation, generic[:3]
    first = operation.takes[0]

    def altered(factor: float) -> Floats:
        result = rows.copy()
        result[:, first.unit_columns or operation.slices[0]] *= factor
        return result

    if topic := first.scaled:
        reply = subject.call(trial.function, trial.sequence, altered(_SCALE), valid=False)
        # A result may rightly keep the input's length.
        reply.outputs = operation.gives.at_unit_length(reply.outputs)
        trial.facts[topic] = fate(trial, rows, reply, trial.limits, "accepted")
    for topic, factor in filter(None, [first.meaningless, ("NaN input", math.nan)]):
        reply = subject.call(trial.function, trial.sequence, altered(factor)[:1], valid=False)
        silent = "accepted silently" if np.isfinite(reply.outputs).all() else "gives NaN"
        trial.facts[topic] = refusal(reply) if reply.faults else silent
