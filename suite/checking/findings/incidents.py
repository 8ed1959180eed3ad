"""Findings for incidents: faults in how a function behaves, not in a region of its inputs."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Bools
from ...model.operations import Signature
from ...model.results import Finding
from ..conventions.detection import Detection
from ..conventions.nearest import nearest_convention
from ..probes import Probes, Region
from ..subjects.interface import Subject
from . import exposure
from .conventions import describe_convention
from .examples import judged_example, size_of, write_reproducer
from .experiments import Experimenter, ExperimentResults, InterruptedExperimentError
from .function_run import FunctionRun, Incident
from .side_effects import measure_mutation, measure_print, measure_refusal


def incident_finding(
    run: FunctionRun, incident: Incident, subject: Subject | None, presumed: Signature | None
) -> Finding:
    """Return the finding for an incident.

    `presumed` is the convention of the function's siblings, for a function that fits none.
    """
    run = run.showing(incident)
    if incident.share is None:
        incident = _measured(Experimenter.of(subject, run), incident)
    share = 1.0 if incident.share is None else incident.share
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
    nearest = (
        nearest_convention(run.function.operation, *run.misfit, presumed) if run.misfit else None
    )
    if nearest and nearest.right and nearest.signature != presumed:
        presumed, where = nearest.signature, None
    else:
        where = presumed and not signature and _held_against(presumed)
    example = judged_example(run, signature or presumed, row, incident.output)
    example = replace(example, message=incident.message or example.message)
    size = size_of(run, example) if signature and incident.kind != "likely_slip" else None
    finding = replace(finding, **vars(example), size=incident.size or size)
    finding = replace(finding, where=where or None)
    kind = incident.kind
    if kind == "no_convention" and nearest:
        convention = describe_convention(Detection(nearest.signature))
        finding = replace(finding, nearest=convention, entries=nearest.off)
        # Where no number is right, the convention is a guess that mended code need not follow.
        signature = nearest.signature if nearest.right else None
    if kind == "likely_slip" or (kind == "no_convention" and not signature):
        return finding  # there is no result that a program could fail
    program = write_reproducer(subject, run, kind, incident.inputs, signature, mode=incident.mode)
    return replace(finding, reproducer=program)


def _held_against(presumed: Signature) -> str:
    forms = dict.fromkeys(str(form) for form in (presumed.source, presumed.target) if form)
    return f"held against {' to '.join(forms)}, as declared or used beside it"


def _has_exact_example(run: FunctionRun, incident: Incident) -> bool:
    if incident.inputs is None or not run.detection:
        return False
    row = Probes.of(incident.inputs[[incident.row]], Region.CASE)
    return exposure.has_exact_input(run, row)


def _measured(experimenter: Experimenter | None, incident: Incident) -> Incident:
    """Return the incident with its share, if experiments can be made to measure that."""
    measures = {
        "mutation": measure_mutation,
        "prints": measure_print,
        "array_handling": measure_refusal,
        "wrong_length": _measure_length,
    }
    try:
        return measures[incident.kind](experimenter, incident) if experimenter else incident
    except InterruptedExperimentError:
        return incident


def _measure_length(experimenter: Experimenter, incident: Incident) -> Incident:
    form, limits = experimenter.run.signature.result_form, experimenter.run.limits
    line = limits.wrong if incident.severity == "error" else limits.right

    def hits(results: ExperimentResults) -> Bools:
        with np.errstate(all="ignore"):
            return form.representation.validity.length_errors(form, results.outputs, limits) > line

    assert incident.inputs is not None
    counted = exposure.counted_share(experimenter, hits)
    share = counted or exposure.share_around(experimenter, hits, incident.inputs)
    return replace(incident, share=share)
