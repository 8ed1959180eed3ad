"""Measures for which inputs a function changes its argument, prints, or refuses an array."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...model.distortions import distortions
from ...model.spelling import with_signs
from ..plans.functions import Reply
from .experiments import Experimenter
from .function_run import Incident

# Single calls. The first few tell "all" and "none" from "some", and the rest give a share to 0.05.
_FIRST_CALLS, _MOST_CALLS = 20, 400
_SCALED_CALLS = 4


def measure_print(experimenter: Experimenter, incident: Incident) -> Incident:
    """Return the incident with the share of inputs for which the function prints."""
    return replace(incident, share=_share(experimenter, incident, lambda x: bool(x.printed)))


def measure_refusal(experimenter: Experimenter, incident: Incident) -> Incident:
    """Return the incident with the share of inputs for which the function gives no result."""
    return replace(incident, share=_share(experimenter, incident, lambda x: bool(x.faults)))


def measure_mutation(experimenter: Experimenter, incident: Incident) -> Incident:
    """Return the incident with the inputs that it hits.

    Code that normalises its argument in place changes a unit vector only when rounding has it so.
    It hits those who pass any other length, whatever the rotation.
    """
    rounding = experimenter.run.limits.right

    def changes_much(reply: Reply) -> bool:
        return bool(reply.mutated) and reply.largest_change > rounding

    if share := _share(experimenter, incident, changes_much):
        return replace(incident, share=share)
    operation = experimenter.run.function.operation
    for quantity, part in zip(operation.takes, operation.slices, strict=True):
        if not quantity.scaled_noun:
            continue
        rows = experimenter.uniform(_SCALED_CALLS, "scaled").copy()
        rows[:, part] = distortions(quantity, rows[:, part], slight=0.0)["long"]
        if all(map(changes_much, _replies(experimenter, incident, rows))):
            summary = f"{incident.summary} for any {quantity.scaled_noun}"
            return replace(incident, summary=summary, inputs=rows[:1], share=1.0)
    return replace(incident, share=_share(experimenter, incident, lambda x: bool(x.mutated)))


def _share(experimenter: Experimenter, incident: Incident, shows: Callable[[Reply], bool]) -> float:
    """Return the share of uniformly random inputs whose reply `shows` the incident."""
    rows = _with_both_signs(experimenter, experimenter.uniform(_MOST_CALLS, "each"))
    shown = list(map(shows, _replies(experimenter, incident, rows[:_FIRST_CALLS])))
    if any(shown) and not all(shown):
        shown += map(shows, _replies(experimenter, incident, rows[_FIRST_CALLS:]))
    return float(np.mean(shown))


def _with_both_signs(experimenter: Experimenter, rows: Floats) -> Floats:
    """Make every other row its neighbour with -q for q, so that either sign is exactly half."""
    signature = experimenter.run.signature
    form, first = signature.source, signature.operation.slices[0]
    if (
        form
        and form.representation.has_either_sign
        and form.representation is signature.operation.takes[0]
    ):
        rows[1::2] = rows[::2]
        rows[1::2, first] = with_signs(form, rows[::2, first], -np.ones(len(rows) // 2))
    return rows


def _replies(experimenter: Experimenter, incident: Incident, rows: Floats) -> list[Reply]:
    return [experimenter.call(row[None], incident.mode) for row in rows]
