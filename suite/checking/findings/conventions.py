"""Findings for conventions that differ from a declaration, or from those of other functions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...model.choices import SENSE_TOPIC
from ...model.results import Convention, Finding
from ..conventions import consistency, declared
from ..conventions.detected import DetectedFunction
from ..conventions.detection import Detection
from ..subjects.interface import Subject
from .examples import judged_example, write_reproducer
from .function_run import FunctionRun


def mismatch_findings(run: FunctionRun, subject: Subject | None) -> Iterator[Finding]:
    """Yield an error for each way in which a function differs from its declared convention."""
    if not (run.detection and run.fitting_example):
        return
    mismatches, wanted = declared.compare(run.detection, run.declared)
    if not mismatches:
        return
    row, output = run.fitting_example
    example = judged_example(run, wanted, row, output)
    kind = "convention_mismatch"
    program = write_reproducer(subject, run, kind, row[None], wanted, expected=example.expected)
    for mismatch in mismatches:
        yield Finding(
            **vars(example),
            id=f"{kind}:{mismatch.topic}",
            kind=kind,
            severity="error",
            cause=f"{kind}:{mismatch.topic}",
            summary=mismatch.summary,
            fix=mismatch.fix,
            reproducer=program,
        )


def convention_warnings(
    functions: Sequence[DetectedFunction],
) -> Iterator[tuple[DetectedFunction, Finding]]:
    """Yield a warning for each undeclared convention that is unusual, here or anywhere."""
    for disagreement in consistency.find_disagreements(functions):
        kind = "inconsistent_convention"
        finding = Finding(
            id=f"{disagreement.function.name}:{kind}:{disagreement.topic}",
            kind=kind,
            severity="warning",
            cause=f"{kind}:{disagreement.topic}",
            summary=disagreement.summary,
            fix="make the functions agree, or declare this one's convention",
        )
        yield disagreement.function, finding
    for slip in consistency.find_likely_slips(functions):
        meant = replace(slip.function.detection.forms[-1], passive=True)
        finding = Finding(
            id=f"{slip.function.name}:likely_slip:{slip.topic}",
            kind="likely_slip",
            severity="warning",
            cause=f"likely_slip:{slip.summary}",
            summary=f"{slip.summary}: more often a slip than a choice",
            fix=f"{meant.representation.wording.inversion_fix}; or declare {meant}",
        )
        yield slip.function, finding
    for function in functions:
        form = function.detection.euler
        if not form or not form.euler or form.kind in function.declared:
            continue
        if len(set(form.euler.signs)) > 1:
            finding = Finding(
                id=f"{function.name}:mixed_signs",
                kind="mixed_signs",
                severity="warning",
                cause="mixed_signs",
                summary=f"uses {form.euler}, with mixed signs: more often a slip than a choice",
                fix=f"correct the sign, or declare {form}",
            )
            yield function, finding


def describe_convention(detection: Detection) -> Convention:
    detection = detection.plainest()
    source, target = detection.signature.source, detection.signature.target
    choices = detection.choices
    choices.pop(SENSE_TOPIC, None)
    quat_order, unit = choices.pop("quat_order", None), choices.pop("unit", detection.unit)
    return Convention(
        quat_order=quat_order,
        inverted=detection.inverted,
        euler=str(detection.euler.euler) if detection.euler and detection.formula_known else None,
        unit=unit,
        input_form=str(source) if source else None,
        output_form=str(target) if target else None,
        choices=choices,
    )
