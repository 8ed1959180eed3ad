"""Tells a deliberate refusal of angles outside the usual range from a failure."""

import re
from collections import defaultdict

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.representations.words import ROUNDING, half_turn
from ...model.widths import FLOAT64
from ..findings import Trial
from ..probes import Probes, Region
from ..subjects.model import Reply

# What a language or a library raises by itself, and no check of an argument would.
_ACCIDENT = re.compile(
    r"(Arithmetic|Attribute|FloatingPoint|Index|Key|Name|Overflow|Recursion|Reference|Type"
    r"|UnboundLocal|ZeroDivision)Error|math (domain|range) error|call stack|expected a .*, got"
)
_NUMBERS = re.compile(r"[\[(]?[-+]?\d[-+\d.e, ]*[\])]?")


def refused(trial: Trial, probes: Probes, reply: Reply) -> Bools:
    """The rows with a complaint that no input inside the range ever gets."""
    rows = np.zeros(len(reply.outputs), bool)
    form = trial.signature.source
    place = form.representation.beyond if form else None
    if not place or place.region != Region.LARGE_ANGLE:
        return rows
    complaints: dict[str, list[int]] = defaultdict(list)
    for row, fault in reply.faults.items():
        if fault.kind == "exception" and not _ACCIDENT.search(fault.message):
            complaints[_NUMBERS.sub("", fault.message)].append(row)
    for alike in complaints.values():
        inputs = probes.inputs[alike]
        # Noise or a narrow float carries an angle at the end of its range just past it.
        is_rough = probes.noisy[alike] | (trial.limits.width != FLOAT64)
        beyond = _is_beyond(trial, inputs, 0.0)
        at_end = _is_beyond(trial, inputs, 1.0) | _is_beyond(trial, inputs, -1.0)
        if beyond.any() and (beyond | at_end).all():
            rows[alike] = beyond | is_rough | _is_past_end(trial, inputs)
    return rows


def _is_beyond(trial: Trial, inputs: Floats, push: float) -> Bools:
    """With a `push`, after moving the angles outwards, or down, by more than rounding."""
    form, beyond = trial.signature.source, np.zeros(len(inputs), bool)
    margin = 2 * push * max(ROUNDING, 8 * trial.limits.width.epsilon)
    for quantity, part in trial.function.operation.parts(inputs):
        if form and quantity is form.representation:
            moved = part * (1 + 2 * margin) if push > 0 else part + margin * half_turn(form)
            beyond |= form.representation.is_beyond(form, moved)
    return beyond


def _is_past_end(trial: Trial, inputs: Floats) -> Bools:
    """Of rows at the end of a range, those that are not exactly a number of quarter turns."""
    assert trial.signature.source
    quarters = inputs / (half_turn(trial.signature.source) / 2)
    gaps = np.abs(quarters - np.rint(quarters))
    return np.asarray(((gaps > 0) & (gaps < 4 * ROUNDING)).any(axis=1) | (gaps > 0).all(axis=1))
