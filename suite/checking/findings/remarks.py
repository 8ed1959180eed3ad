"""Findings about conventions and behaviour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...base.arrays import Floats
from ...model.operations import Signature
from ...model.results import Example, Finding
from ..conventions import consistency, declared
from ..conventions.consistency import Member
from ..judging.exact_judge import judge_exactly
from ..subjects.model import Subject
from .examples import numbers, right_answer, write_reproducer
from .trial import Incident, Trial


def incident_finding(trial: Trial, incident: Incident, subject: Subject | None) -> Finding:
    topic = incident.kind + ("" if incident.mode in ("plain", "whole") else f":{incident.mode}")
    finding = Finding(
        id=f"{trial.function.name}:{topic}",
        kind=incident.kind,
        severity=incident.severity,
        cause=f"{topic}:{incident.summary}",
        summary=incident.summary,
        likely=incident.likely,
        message=incident.message,
    )
    if incident.inputs is None:
        return finding
    signature = trial.signature if trial.detection else None
    example = _example(trial, signature, incident.inputs[incident.row], incident.output)
    finding = replace(
        finding, **vars(replace(example, message=incident.message or example.message))
    )
    if incident.kind == "no_convention":  # there is no right answer to hold a result against
        return finding
    inputs, mode = incident.inputs, incident.mode
    program = write_reproducer(subject, trial, incident.kind, inputs, signature, mode=mode)
    return replace(finding, reproducer=program)


def mismatch_findings(trial: Trial, subject: Subject | None) -> Iterator[Finding]:
    if not (trial.detection and trial.specimen):
        return
    mismatches, wanted = declared.compare(trial.detection, trial.declared)
    if not mismatches:
        return
    row, output = trial.specimen
    example = _example(trial, wanted, row, output)
    kind = "convention_mismatch"
    program = write_reproducer(subject, trial, kind, row[None], wanted, expected=example.expected)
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


def convention_warnings(members: Sequence[Member]) -> Iterator[tuple[Member, Finding]]:
    for dissent in consistency.dissents(members):
        kind = "inconsistent_convention"
        yield (
            dissent.member,
            Finding(
                id=f"{dissent.member.name}:{kind}:{dissent.topic}",
                kind=kind,
                severity="warning",
                cause=f"{kind}:{dissent.topic}",
                summary=dissent.summary,
                fix="make the functions agree, or declare this one's convention",
            ),
        )
    for member in members:
        form = member.detection.euler
        if (
            form
            and form.euler
            and abs(sum(form.euler.signs)) < 3
            and form.kind not in member.declared
        ):
            yield (
                member,
                Finding(
                    id=f"{member.name}:mixed_signs",
                    kind="mixed_signs",
                    severity="warning",
                    cause="mixed_signs",
                    summary=f"uses {form.euler}, with mixed signs: more often a slip than a choice",
                    fix=f"correct the sign, or declare {form}",
                ),
            )


def _example(
    trial: Trial, signature: Signature | None, row: Floats, output: Floats | None
) -> Example:
    example = Example(input=numbers(row), got=numbers(output))
    if not signature:
        return example
    expected, unique = right_answer(signature, row)
    example = replace(example, expected=expected, unique=unique)
    if output is None:
        return example
    verdict = judge_exactly(signature, row, output, trial.limits)
    error = None if math.isnan(verdict.error) else verdict.error
    return replace(example, error=error, message=verdict.flaw)
