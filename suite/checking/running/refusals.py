"""Tells a deliberate refusal of angles outside the usual range from a failure."""

import re
from collections import defaultdict

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.forms import Form
from ...model.representations.parts.ranges import ROUNDING
from ...model.widths import FLOAT64
from ..findings import FunctionRun
from ..plans.functions import Reply
from ..probes import Probes, Region

# What a language or a library raises by itself, and no check of an argument would.
_ACCIDENT = re.compile(
    r"(Arithmetic|Attribute|FloatingPoint|Index|Key|Name|Overflow|Recursion|Reference|Type"
    r"|UnboundLocal|ZeroDivision)Error|math (domain|range) error|call stack|expected a .*, got"
)
_NUMBERS = re.compile(r"[\[(]?[-+]?\d[-+\d.e, ]*[\])]?")


def refused(run: FunctionRun, probes: Probes, reply: Reply) -> Bools:
    """Return the rows whose exception no input inside the usual range ever gets."""
    rows = np.zeros(len(reply.outputs), bool)
    form = run.signature.source
    place = form.representation.probes.noncanonical if form else None
    if not form or not place or place.region != Region.LARGE_ANGLE:
        return rows
    complaints: dict[str, list[int]] = defaultdict(list)
    for row, fault in reply.faults.items():
        if fault.kind == "exception" and not _ACCIDENT.search(fault.message):
            complaints[_NUMBERS.sub("", fault.message)].append(row)
    for alike in complaints.values():
        inputs = probes.inputs[alike]
        # Noise or a narrow float carries an angle at the end of its range just past it.
        is_rough = probes.noisy[alike] | (run.limits.width != FLOAT64)
        beyond = run.function.operation.domain.is_noncanonical(run.signature, inputs)
        if beyond.any() and (beyond | _at_end(run, form, inputs)).all():
            rows[alike] = beyond | is_rough | _is_past_end(form, inputs)
    return rows


def _at_end(run: FunctionRun, form: Form, inputs: Floats) -> Bools:
    """Return the rows that are out of range once they move by a little more than rounding."""
    margin = 4 * max(ROUNDING, 8 * run.limits.width.epsilon)
    moved = inputs * (1 + margin), inputs - margin * form.half_turn
    domain = run.function.operation.domain
    return np.logical_or(*(domain.is_noncanonical(run.signature, rows) for rows in moved))


def _is_past_end(form: Form, inputs: Floats) -> Bools:
    """Return which rows at the end of a range are not exactly a number of quarter turns."""
    quarters = inputs / (form.half_turn / 2)
    gaps = np.abs(quarters - np.rint(quarters))
    return np.asarray(((gaps > 0) & (gaps < 4 * ROUNDING)).any(axis=1) | (gaps > 0).all(axis=1))
