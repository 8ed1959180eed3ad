"""Findings about conventions and behaviour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.operations import Signature
from ...model.results import Example, Finding
from ..conventions import consistency, declared
from ..conventions.consistency import DetectedFunction
from ..judging.exact_judge import judge_exactly
from ..probes import Probes, Region
from ..subjects.interface import Subject
from . import exposure
from .examples import numbers, right_answer, size_of, write_reproducer
from .experiments import Experimenter, ExperimentResults, InterruptedExperimentError
from .function_run import FunctionRun, Incident

_SINGLE_CALLS = 20
_WITHOUT_PROGRAM = ("no_convention", "likely_slip")  # there is no result that a program could fail


def incident_finding(
    run: FunctionRun, incident: Incident, subject: Subject | None, presumed: Signature | None
) -> Finding:
    """`presumed` is the convention of its siblings, for a function that fits none."""
    share = (
        _share(Experimenter.of(subject, run), incident)
        if incident.share is None
        else incident.share
    )
    finding = Finding(
        id=f"{run.function.name}:{incident.sort}",
        kind=incident.kind,
        severity=incident.severity,
        cause=f"{incident.sort}:{incident.summary}",
        summary=incident.summary,
        likely=incident.likely,
        fix=incident.fix,
        message=incident.message,
        exposure=exposure.exposure_of(
            share, incident.hits_exact_inputs or _has_exact_example(run, incident)
        ),
        share=float(f"{share:.2g}"),
    )
    if incident.inputs is None:
        return finding
    signature = run.signature if run.detection else None
    row = incident.inputs[incident.row]
    example = _example(run, signature or presumed, row, incident.output)
    example = replace(example, message=incident.message or example.message)
    size = size_of(run, example) if signature and incident.kind != "likely_slip" else None
    finding = replace(finding, **vars(example), size=incident.size or size)
    if presumed and not signature:
        forms = " to ".join(dict.fromkeys(str(f) for f in (presumed.source, presumed.target) if f))
        finding = replace(finding, where=f"held against {forms}, as declared or used beside it")
    if incident.kind in _WITHOUT_PROGRAM:
        return finding
    inputs, mode = incident.inputs, incident.mode
    program = write_reproducer(subject, run, incident.kind, inputs, signature, mode=mode)
    return replace(finding, reproducer=program)


def _has_exact_example(run: FunctionRun, incident: Incident) -> bool:
    if incident.inputs is None or not run.detection:
        return False
    row = Probes.of(incident.inputs[[incident.row]], Region.CASE)
    return exposure.has_exact_input(run, row)


def _share(experimenter: Experimenter | None, incident: Incident) -> float:
    """Of the inputs that show a wrong length, a changed argument or a print."""
    if not experimenter:
        return 1.0
    form, limits = experimenter.run.signature.target, experimenter.run.limits

    def hits(results: ExperimentResults) -> Bools:
        assert form
        line = limits.wrong if incident.severity == "error" else limits.right
        with np.errstate(all="ignore"):
            return form.representation.validity.length_errors(form, results.outputs, limits) > line

    try:
        if incident.size and incident.inputs is not None:
            counted = exposure.counted_share(experimenter, hits)
            return counted or exposure.share_around(experimenter, hits, incident.inputs)
        replies = [
            experimenter.call(row[None], incident.mode)
            for row in experimenter.uniform(_SINGLE_CALLS, "each")
        ]
    except InterruptedExperimentError:
        return 1.0
    shown = [reply.mutated if incident.kind == "mutation" else reply.printed for reply in replies]
    return sum(map(bool, shown)) / len(shown)


def mismatch_findings(run: FunctionRun, subject: Subject | None) -> Iterator[Finding]:
    if not (run.detection and run.fitting_example):
        return
    mismatches, wanted = declared.compare(run.detection, run.declared)
    if not mismatches:
        return
    row, output = run.fitting_example
    example = _example(run, wanted, row, output)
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
    for disagreement in consistency.find_disagreements(functions):
        kind = "inconsistent_convention"
        yield (
            disagreement.function,
            Finding(
                id=f"{disagreement.function.name}:{kind}:{disagreement.topic}",
                kind=kind,
                severity="warning",
                cause=f"{kind}:{disagreement.topic}",
                summary=disagreement.summary,
                fix="make the functions agree, or declare this one's convention",
            ),
        )
    for slip in consistency.find_likely_slips(functions):
        meant = replace(slip.function.detection.forms[-1], passive=True)
        yield (
            slip.function,
            Finding(
                id=f"{slip.function.name}:likely_slip:{slip.topic}",
                kind="likely_slip",
                severity="warning",
                cause=f"likely_slip:{slip.summary}",
                summary=f"{slip.summary}: more often a slip than a choice",
                fix=f"{meant.representation.wording.inversion_fix}; or declare {meant}",
            ),
        )
    for function in functions:
        form = function.detection.euler
        if (
            form
            and form.euler
            and abs(sum(form.euler.signs)) < 3
            and form.kind not in function.declared
        ):
            yield (
                function,
                Finding(
                    id=f"{function.name}:mixed_signs",
                    kind="mixed_signs",
                    severity="warning",
                    cause="mixed_signs",
                    summary=f"uses {form.euler}, with mixed signs: more often a slip than a choice",
                    fix=f"correct the sign, or declare {form}",
                ),
            )


def _example(
    run: FunctionRun, signature: Signature | None, row: Floats, output: Floats | None
) -> Example:
    example = Example(input=numbers(row), got=numbers(output))
    if not signature:
        return example
    expected, unique = right_answer(signature, row)
    example = replace(example, expected=expected, unique=unique)
    if output is None or not expected:
        return example
    verdict = judge_exactly(signature, row, output, run.limits)
    error = None if math.isnan(verdict.error) else verdict.error
    return replace(example, error=error, message=verdict.flaw)
