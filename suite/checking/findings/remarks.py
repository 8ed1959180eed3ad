"""Findings about conventions and behaviour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.operations import Signature
from ...model.results import Example, Finding
from ..conventions import consistency, declared
from ..conventions.consistency import Member
from ..judging.exact_judge import judge_exactly
from ..probes import Probes, Region
from ..subjects.interface import Subject
from . import exposure
from .examples import numbers, right_answer, size_of, write_reproducer
from .lab import InterruptedExperimentError, Lab, Results
from .trial import Incident, Trial

_SINGLE_CALLS = 20
_WITHOUT_PROGRAM = ("no_convention", "likely_slip")  # there is no result that a program could fail


def incident_finding(
    trial: Trial, incident: Incident, subject: Subject | None, presumed: Signature | None
) -> Finding:
    """`presumed` is the convention of its siblings, for a function that fits none."""
    share = _share(Lab.of(subject, trial), incident) if incident.share is None else incident.share
    finding = Finding(
        id=f"{trial.function.name}:{incident.sort}",
        kind=incident.kind,
        severity=incident.severity,
        cause=f"{incident.sort}:{incident.summary}",
        summary=incident.summary,
        likely=incident.likely,
        fix=incident.fix,
        message=incident.message,
        exposure=exposure.exposure_of(share, incident.is_typed or _is_typed(trial, incident)),
        share=float(f"{share:.2g}"),
    )
    if incident.inputs is None:
        return finding
    signature = trial.signature if trial.detection else None
    row = incident.inputs[incident.row]
    example = _example(trial, signature or presumed, row, incident.output)
    example = replace(example, message=incident.message or example.message)
    size = size_of(trial, example) if signature and incident.kind != "likely_slip" else None
    finding = replace(finding, **vars(example), size=incident.size or size)
    if presumed and not signature:
        forms = " to ".join(dict.fromkeys(str(f) for f in (presumed.source, presumed.target) if f))
        finding = replace(finding, where=f"held against {forms}, as declared or used beside it")
    if incident.kind in _WITHOUT_PROGRAM:
        return finding
    inputs, mode = incident.inputs, incident.mode
    program = write_reproducer(subject, trial, incident.kind, inputs, signature, mode=mode)
    return replace(finding, reproducer=program)


def _is_typed(trial: Trial, incident: Incident) -> bool:
    if incident.inputs is None or not trial.detection:
        return False
    row = Probes.of(incident.inputs[[incident.row]], Region.CASE)
    return exposure.has_typed(trial, row)


def _share(lab: Lab | None, incident: Incident) -> float:
    """Of the inputs that show a wrong length, a changed argument or a print."""
    if not lab:
        return 1.0
    form, limits = lab.trial.signature.target, lab.trial.limits

    def hits(results: Results) -> Bools:
        assert form
        line = limits.wrong if incident.severity == "error" else limits.right
        with np.errstate(all="ignore"):
            return form.representation.validity.length_errors(form, results.outputs, limits) > line

    try:
        if incident.size and incident.inputs is not None:
            counted = exposure.counted_share(lab, hits)
            return counted or exposure.share_around(lab, hits, incident.inputs)
        replies = [lab.call(row[None], incident.mode) for row in lab.uniform(_SINGLE_CALLS, "each")]
    except InterruptedExperimentError:
        return 1.0
    shown = [reply.mutated if incident.kind == "mutation" else reply.printed for reply in replies]
    return sum(map(bool, shown)) / len(shown)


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
    for slip in consistency.slips(members):
        meant = replace(slip.member.detection.forms[-1], passive=True)
        yield (
            slip.member,
            Finding(
                id=f"{slip.member.name}:likely_slip:{slip.topic}",
                kind="likely_slip",
                severity="warning",
                cause=f"likely_slip:{slip.summary}",
                summary=f"{slip.summary}: more often a slip than a choice",
                fix=f"{meant.representation.wording.inversion_fix}; or declare {meant}",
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
    if output is None or not expected:
        return example
    verdict = judge_exactly(signature, row, output, trial.limits)
    error = None if math.isnan(verdict.error) else verdict.error
    return replace(example, error=error, message=verdict.flaw)
