"""Detects a function's convention and float width, or notes why it cannot."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form, all_forms
from ...model.operations import Operation
from ...model.widths import FLOAT64, parse_width
from ..conventions import declared
from ..conventions.detection import Detection, constant_numbers, detect, source_forms
from ..conventions.precision import read_width
from ..findings import FunctionRun, Incident
from ..findings.defects import SUMMARIES
from ..judging import Limits, ProbeOutcome, judge
from ..judging.exact_judge import find_flaw
from ..judging.refusals import call_within_range
from ..judging.tally import tally
from ..plans.functions import Fault, FunctionInfo, Reply
from ..probes import Probes, Region
from ..probes.generic import detection_inputs
from ..subjects.interface import Subject
from .calling import NOT_RUN, has_died, note_side_effects
from .hidden_width import hidden_width
from .settings import Settings

DETECTION_PROBES = 64
_ROWS_ALONE = 24
_FEW_RIGHT_SHARE = 0.25  # with fewer right results, the outputs may not show the true width


def start_run(
    subject: Subject, function: FunctionInfo, sequence: str | None, settings: Settings
) -> FunctionRun:
    """Return a new run, with the function's convention and width or the reason why it has none."""
    claims = declarations(function, sequence, settings.expect)
    run = FunctionRun(function, sequence, Limits(tolerance=settings.tolerance), declared=claims)
    assumed = function.words.assumed if function.words else frozenset()
    run.settled = frozenset(claims.keys() - assumed | settings.expect.keys())
    run.is_width_guessed = not (settings.float_width or function.float_width)
    attempts = []
    for source in _sources(run):
        inputs, reply = _call_for_detection(subject, run, source)
        attempts.append((inputs, reply))
        width = settings.float_width or function.float_width
        outcomes = settle_convention(
            run, inputs, reply.outputs, width, source.degrees if source else None
        )
        if outcomes:
            if source and source.representation.syntax.is_valid_in_one_order and not run.halted:
                _try_other_orders(subject, run, source)
            few_are_right = outcomes.count(ProbeOutcome.RIGHT) < _FEW_RIGHT_SHARE * len(inputs)
            if few_are_right and not (width or run.halted):
                _look_for_hidden_width(subject, run, inputs, reply.outputs)
            if has_died(reply):  # the restarts may be used up, so these probes have to tell
                probes = Probes.of(inputs, Region.UNIFORM)
                run.tally = tally(run.signature, probes, reply.outputs, run.limits, reply.faults)
            return run
        if run.halted:
            break
    likeliest = min(attempts, key=lambda attempt: constant_numbers(attempt[1].outputs))
    if not (function.batch and not run.halted and _fits_row_by_row(subject, run, *likeliest)):
        note_detection_failure(run, *likeliest)
    return run


def _sources(run: FunctionRun) -> list[Form | None]:
    """Return the forms in which to try inputs; those in a declared layout first."""

    def is_other_layout(form: Form | None) -> bool:
        return bool(form and form.order != run.declared.get(form.kind, form).order)

    return sorted(source_forms(run.function.operation), key=is_other_layout)


def _call_for_detection(
    subject: Subject, run: FunctionRun, source: Form | None
) -> tuple[Floats, Reply]:
    """Call the function on ordinary inputs; on small positive angles, where it refuses others."""
    function = run.function
    inputs = detection_inputs(function.operation, source, DETECTION_PROBES, FLOAT64)
    call = partial(subject.call, function, run.sequence)
    inputs, reply = call_within_range(function.operation, source, inputs, call)
    note_side_effects(run, inputs, reply)
    return inputs, reply


def _try_other_orders(subject: Subject, run: FunctionRun, source: Form) -> None:
    """Mark the order as unknown if other orders fit too, as they do for a matrix product."""
    operation, forms = run.function.operation, _sources(run)
    for other in forms[forms.index(source) + 1 :]:
        inputs = detection_inputs(operation, other, _ROWS_ALONE, FLOAT64)
        outputs = subject.call(run.function, run.sequence, inputs, valid=False).outputs
        if run.detection and detect(operation, inputs[: len(outputs)], outputs):
            run.detection = replace(run.detection, order_known=False)


def _look_for_hidden_width(
    subject: Subject, run: FunctionRun, inputs: Floats, outputs: Floats
) -> None:
    """Narrow the run's width, if the function computes more coarsely than its outputs show."""
    if width := hidden_width(subject, run, inputs[np.isfinite(outputs).all(axis=1)]):
        run.limits = replace(run.limits, width=width)


def _fits_row_by_row(subject: Subject, run: FunctionRun, inputs: Floats, together: Reply) -> bool:
    """Return whether single rows fit a convention, though their batch did not.

    The batch is then at fault, which is noted, and the function gets no further probes.
    """
    alone = subject.call(run.function, run.sequence, inputs[:_ROWS_ALONE], valid=False).outputs
    inputs, outputs = inputs[: len(alone)], together.outputs[: len(alone)]
    if np.allclose(alone, outputs, equal_nan=True):
        return False
    if not (outcomes := settle_convention(run, inputs, alone, None, None)):
        return False
    row = int(np.argmin(outcomes))
    rows = np.roll(inputs, -row, axis=0)
    for size in (2, len(rows)):
        output = subject.call(run.function, run.sequence, rows[:size], "whole").outputs[:1]
        if not np.allclose(output, alone[row]):
            break
    run.note(Incident.of_interacting_rows(rows[:size], output[0]))
    run.tally.probes, run.halted = len(alone), True
    return True


def declarations(
    function: FunctionInfo, sequence: str | None, expected: Mapping[str, Form]
) -> dict[str, Form]:
    """Return the declared forms. `expected` overrides a label's, and that the function's."""
    claims = dict(function.declared)
    if sequence and sequence in function.declared_sequences:
        form = function.declared_sequences[sequence]
        claims[form.kind] = form
    elif len(function.sequences) > 1:  # one formula cannot be meant for every label
        claims = {kind: form for kind, form in claims.items() if not form.euler}
    return claims | dict(expected)


def settle_convention(
    run: FunctionRun, inputs: Floats, outputs: Floats, width: str | None, degrees: bool | None
) -> list[int]:
    """Fix the convention that these generic rows show, and return their outcomes under it.

    There are none if they show no convention.
    """
    inputs = inputs[: len(outputs)]
    fits = detect(run.function.operation, inputs, outputs, degrees)
    run.detection = _choose(fits, run.declared) if fits else None
    shown = read_width(outputs, run.signature.target if fits else None)
    run.limits = replace(run.limits, width=parse_width(width) if width else shown)
    if not fits:
        return []
    probes = Probes.of(inputs, Region.UNIFORM)
    outcomes = judge(run.signature, probes, outputs, run.limits).outcomes
    best = int(np.argmin(outcomes))
    if outcomes[best] <= ProbeOutcome.NOT_A_ROTATION:
        run.fitting_example = inputs[best], outputs[best]
    return list(outcomes.tolist())


def _choose(fits: list[Detection], claims: Mapping[str, Form]) -> Detection:
    """Choose among conventions that fit different branches: the declared one, or else the best."""
    fits = [fit.in_orders(claims) if fit.open_choices else fit for fit in fits]
    return next((fit for fit in fits if not declared.compare(fit, claims)[0]), fits[0])


def note_detection_failure(run: FunctionRun, inputs: Floats, reply: Reply) -> None:
    """Note why no convention was found: mostly faults, or outputs that fit none."""
    run.tally.probes = len(reply.outputs)
    if not len(reply.outputs):
        run.note(NOT_RUN)
        return
    faults = _flaws(run, reply.outputs) | reply.faults
    faults = {row: fault for row, fault in faults.items() if fault.kind != "stopped"}
    if len(faults) > len(reply.outputs) / 2 or has_died(reply):
        incident = _prevailing_fault(faults, inputs, reply)
        run.note(incident)
        if incident.output is None or not np.isfinite(incident.output).all():
            return
    answered = set(range(len(reply.outputs))) - set(reply.faults)
    # Code that is not written for batches may treat their first row in a way of its own.
    row = max(answered) if run.function.batch else min(answered)
    message = f"this input was one row of a batch of {len(inputs)}" if run.function.batch else None
    run.misfit = inputs[: len(reply.outputs)], reply.outputs
    run.note(
        Incident(
            "no_convention",
            "error",
            "fits no convention",
            inputs[[row]],
            reply.outputs[row],
            message=message,
            likely=_why_no_convention(run.function.operation, inputs[row], reply.outputs[row]),
        )
    )


def _prevailing_fault(faults: Mapping[int, Fault], inputs: Floats, reply: Reply) -> Incident:
    kinds = Counter(fault.kind for fault in faults.values())
    kind = next((k for k in ("timeout", "crash") if k in kinds), kinds.most_common(1)[0][0])
    row = min(row for row, fault in faults.items() if fault.kind == kind)
    summary = f"{SUMMARIES[ProbeOutcome.of_fault(kind)]} for ordinary inputs"
    output = None if row in reply.faults else reply.outputs[row]
    share, message = kinds[kind] / len(reply.outputs), faults[row].message
    return Incident(kind, "error", summary, inputs[[row]], output, message=message, share=share)


def _why_no_convention(operation: Operation, row: Floats, output: Floats) -> str:
    slip = f"a slip in the main formula, or the function is not meant as {operation.name}"
    return operation.diagnosis.why_no_convention(operation, row, output) or slip


def _flaws(run: FunctionRun, outputs: Floats) -> dict[int, Fault]:
    """Return the outputs that are no rotation, under the arrangement that has the fewest."""
    kind = run.function.operation.target_kind
    forms = {form.order: form for form in reversed(all_forms(kind))} if kind else {}

    def found(form: Form | None) -> dict[int, Fault]:
        flaws = (find_flaw(form, output.tolist(), run.limits) for output in outputs)
        return {row: Fault("not_a_rotation", flaw) for row, flaw in enumerate(flaws) if flaw}

    return min(map(found, forms.values()), key=len) if forms else found(None)
