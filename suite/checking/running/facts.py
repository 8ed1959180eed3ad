"""What a function does that is neither right nor wrong, unless someone requires it.

The inputs are the same for every seed, so that a baseline can hold a function to its facts.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats
from ...model.distortions import distortions
from ...model.results import FOR_USUAL_INPUTS, WRONG_RESULTS
from ..findings import FunctionRun
from ..plans.functions import Reply
from ..probes import Probes, Region
from ..subjects.interface import Subject
from .array_handling import failing, refusal
from .calling import note_mutation

# From the most harmful down. Where the rows of one sort fare differently, the first is told.
BEHAVIOURS = (
    *(WRONG_RESULTS, "accepted silently", "crashes", "hangs"),
    *("gives NaN", "gives no result", "refused", "accepted"),
)
_SILENT, _ACCEPTED = BEHAVIOURS[1], BEHAVIOURS[-1]
_RIGHT_AT_LOCK = 0.75  # with fewer, a function is right there by chance, and has no policy
_SLIGHT, _SLIGHT_LINES = 1e-3, 5  # as of numbers typed to three digits, yet enough to be an error


class UncleanInputResult(NamedTuple):
    """What became of one sort of unclean input, with the row that fared worst."""

    topic: str
    variant: str
    behaviour: str
    row: Floats
    output: Floats | None
    clean: Floats | None  # the input that it stands for, if any
    is_meaningless: bool = False  # to every library, as a sheared matrix is not


def note_output_facts(run: FunctionRun, probes: Probes, outputs: Floats, tried: Probes) -> None:
    """Note the ranges, sign policy and lock policy that the right outputs of those `tried` keep to.

    Where inputs in the usual ranges alone would give another answer, that is a second fact.
    """
    signature, form = run.signature, run.signature.target
    if not form or not len(probes):
        return
    is_locked, all_locked = ((x.regions == Region.GIMBAL_LOCK) & ~x.noisy for x in (probes, tried))
    is_locked &= is_locked.sum() >= _RIGHT_AT_LOCK * all_locked.sum()
    is_locked &= signature.operation.is_conversion  # elsewhere it is the input that is locked
    is_usual = probes.regions != Region.LARGE_ANGLE
    cases = np.flatnonzero(probes.regions == Region.CASE)
    is_usual[cases] = ~signature.operation.domain.is_noncanonical(signature, probes.inputs[cases])

    def facts_of(rows: Floats) -> dict[str, str]:
        with np.errstate(over="ignore"):
            return form.representation.ranges.facts(form, rows, outputs[is_locked])

    run.facts |= facts_of(outputs)
    if is_usual.any() and not is_usual.all():
        for topic, fact in facts_of(outputs[is_usual]).items():
            if fact != run.facts.get(topic):
                run.facts[topic + FOR_USUAL_INPUTS] = fact


def note_input_facts(run: FunctionRun, tried: Iterable[UncleanInputResult]) -> None:
    topics: dict[str, dict[str, list[str]]] = {}
    for result in tried:
        topics.setdefault(result.topic, {}).setdefault(result.behaviour, []).append(result.variant)
    for topic, behaviours in topics.items():
        parts = [
            f"{behaviour} if {', '.join(behaviours[behaviour])}"
            for behaviour in BEHAVIOURS
            if behaviour in behaviours
        ]
        run.facts[topic] = "; ".join(parts) if len(parts) > 1 else next(iter(behaviours))


def try_unclean_inputs(
    subject: Subject, run: FunctionRun, clean: Floats
) -> Iterator[UncleanInputResult]:
    """Spoil rows that the function gets right, and yield what it does with each sort.

    The arguments that are like the first are spoiled in turn.
    """
    operation = run.function.operation
    first = operation.takes[0]
    parts = [part for q, part in zip(operation.takes, operation.slices, strict=True) if q is first]
    turns = np.arange(len(clean)) % len(parts)
    values = np.array([row[parts[turn]] for row, turn in zip(clean, turns, strict=True)])

    def try_spoiled(
        topic: str, variant: str, spoiled: Floats, *, has_meaning: bool
    ) -> UncleanInputResult:
        rows = clean[: len(spoiled)].copy()
        for row, turn, numbers in zip(rows, turns, spoiled, strict=False):
            row[parts[turn]] = numbers
        reply = subject.call(run.function, run.sequence, rows, valid=False)
        if has_meaning:
            note_mutation(run, rows, reply, "plain")
        behaviours = _behaviours(run, reply, clean if has_meaning else None)
        n = min(range(len(rows)), key=lambda n: BEHAVIOURS.index(behaviours[n]))
        output = None if n in reply.faults else reply.outputs[n]
        return UncleanInputResult(
            topic, variant, behaviours[n], rows[n], output, clean[n] if has_meaning else None
        )

    slight = max(_SLIGHT, min(_SLIGHT_LINES * run.limits.wrong, 0.1))
    # An operation whose ordinary input is unclean is judged on such input anyway.
    if first.scaled_noun and first.departure(values).max() < slight / 10:
        for variant, spoiled in distortions(first, values, slight).items():
            yield try_spoiled(first.scaled_noun, variant, spoiled, has_meaning=True)
    for topic, factor in filter(None, [first.meaningless, ("NaN input", math.nan)]):
        # A factor of zero or NaN leaves nothing to tell one row from another.
        spoiled = values[: len(clean) if abs(factor) > 0 else len(parts)] * factor
        yield try_spoiled(topic, "", spoiled, has_meaning=False)._replace(is_meaningless=True)
    for topic, changed in first.beyond(values).items():
        yield try_spoiled(topic, "", changed, has_meaning=False)


def _behaviours(run: FunctionRun, reply: Reply, clean: Floats | None) -> list[str]:
    operation, behaviours = run.function.operation, np.full(len(reply.outputs), _SILENT, object)
    if clean is not None:
        keeps_length = operation.gives is operation.takes[0]  # as a product rightly may
        outputs = operation.gives.at_unit_length(reply.outputs) if keeps_length else reply.outputs
        behaviours[:] = np.where(
            failing(run, clean, Reply(outputs), run.limits), WRONG_RESULTS, _ACCEPTED
        )
    behaviours[~np.isfinite(reply.outputs).all(axis=1)] = "gives NaN"
    for row, fault in reply.faults.items():
        behaviours[row] = refusal(Reply(reply.outputs, {row: fault}))
    return list(behaviours)
