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

_SINGLE_CALLS = 20


def incident_finding(
    run: FunctionRun, incident: Incident, subject: Subject | None, presumed: Signature | None
) -> Finding:
    """Return the finding for an incident.

    `presumed` is the convention of the function's siblings, for a function that fits none.
    """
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


def _share(experimenter: Experimenter | None, incident: Incident) -> float:
    """Measure the share of inputs that show a wrong length, a changed argument or a print."""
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
