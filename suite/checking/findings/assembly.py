"""Puts the report together from the runs of all functions."""

import itertools
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cache

from ...base.paths import portable_name
from ...base.wording import some
from ...model.forms import Form
from ...model.results import (
    Finding,
    FunctionReport,
    GradientReport,
    Profiles,
    Report,
    verdict_of,
)
from ...model.widths import FLOAT64
from ..conventions import siblings
from ..conventions.detected import DetectedFunction
from ..conventions.summary import summarise
from ..judging.geometry import LANDMARKS
from ..judging.gradients import error_line
from ..judging.tally import PROFILE_DECADES, Tally
from ..subjects.interface import Subject, SubjectInfo
from .contradictions import Found, contradictions
from .conventions import convention_warnings, describe_convention, mismatch_findings
from .defects import defects
from .function_run import FunctionRun
from .gradients import gradient_findings
from .incidents import incident_finding
from .kinks import kink_findings
from .narrow import narrow_findings


def by_function(runs: Sequence[FunctionRun]) -> list[list[FunctionRun]]:
    """Group the runs by function. One that does not show its order gets that of its siblings."""
    agreed = _agreed_forms(runs)
    for run in runs:
        if run.detection and not run.detection.order_known:
            forms = {**agreed(run.function.unit, run.sequence), **run.declared}
            run.detection = run.detection.in_orders(forms)
    return [list(group) for _, group in itertools.groupby(runs, lambda x: x.function.name)]


def investigate(runs: Sequence[FunctionRun], subject: Subject | None) -> None:
    """Turn the failures in the runs of one function into their `defects`.

    Without a live `subject`, inputs are not shrunk and there are no reproducers.
    """
    gradients = gradient_findings(runs, subject) if subject else ()
    kinks = kink_findings(runs, subject) if subject else ()
    narrow = narrow_findings(runs, subject) if subject else ()
    for owner, finding in itertools.chain(defects(runs, subject), narrow, gradients, kinks):
        runs[owner].defects.append(finding)


def assemble(
    info: SubjectInfo,
    runs: Sequence[FunctionRun],
    subject: Subject | None,
    *,
    seed: int,
    samples: int,
    strict: bool,
) -> Report:
    """Return the report of runs that have been investigated."""
    agreed = _agreed_forms(runs)
    errors = {
        (run.function.name, x.region) for run in runs for x in run.defects if x.severity == "error"
    }
    findings = {id(run): [*_own_defects(run, errors), *run.broken_requirements] for run in runs}
    for run in runs:
        findings[id(run)] += mismatch_findings(run, subject)
        forms = {} if run.detection else {**agreed(run.function.unit, run.sequence), **run.declared}
        presumed = siblings.presumed(run.function.operation, forms)
        findings[id(run)] += [incident_finding(run, i, subject, presumed) for i in run.incidents]
    detected = _detected_functions(runs)
    for unit in dict.fromkeys(run.function.unit for run in runs):  # each votes by itself
        voters = {x: run for x, run in detected.items() if run.function.unit == unit}
        for function, finding in _convention_findings(voters, subject):
            findings[id(detected[function])].append(finding)

    report = Report(
        subject=portable_name(info.name),
        version=info.version,
        verdict=verdict_of(itertools.chain(*findings.values()), strict=strict),
        seed=seed,
        samples=samples,
        functions=tuple(_function_report(run, findings[id(run)], strict) for run in runs),
        conventions=tuple(summarise(list(detected))),
        notes=(*info.notes, *_open_sequences(runs)),
        unchecked=info.unchecked,
        called=info.called,
    )
    return report.left_unfinished(info.unfinished) if info.unfinished else report


def _convention_findings(
    voters: Mapping[DetectedFunction, FunctionRun], subject: Subject | None
) -> list[Found]:
    """Return the contradictions, and the warnings for other functions than those at fault."""
    warnings = list(convention_warnings(list(voters)))
    found = list(contradictions(voters, {function for function, _ in warnings}, subject))
    at_fault = {function for function, finding in found if finding.severity == "error"}
    return found + [pair for pair in warnings if pair[0] not in at_fault]


def _own_defects(run: FunctionRun, errors: Collection[tuple[str, str | None]]) -> list[Finding]:
    """Leave out the defects in regions where the constructor of its argument has an error.

    `errors` has the function's name and the region of every error.
    """
    return [x for x in run.defects if (run.function.maker, x.region) not in errors]


def _open_sequences(runs: Sequence[FunctionRun]) -> list[str]:
    """Return a note for the functions whose inputs are shown in a sequence that we chose."""
    is_open = (x for x in runs if x.detection and not (x.detection.formula_known or x.sequence))
    names = [(*x.function.calls, x.function.name)[0] for x in is_open if "euler" not in x.declared]
    reason = "a product is the same with the axes renamed, so the one shown is only an example"
    return [f"results cannot tell the Euler sequence of {some(names)}: {reason}"] if names else []


def _agreed_forms(runs: Sequence[FunctionRun]) -> Callable[[int, str | None], Mapping[str, Form]]:
    """Return a function that gives the forms on which a unit's functions agree, under a label."""

    @cache
    def agreed(unit: int, sequence: str | None) -> Mapping[str, Form]:
        detected = _detected_functions([run for run in runs if run.function.unit == unit])
        return siblings.agreed_forms(list(detected), sequence)

    return agreed


def _detected_functions(runs: Sequence[FunctionRun]) -> dict[DetectedFunction, FunctionRun]:
    return {x.detected(): x for x in runs if x.detection and x.detection.formula_known}


def _profiles(tally: Tally) -> Profiles:
    profiles = {
        landmark: tuple(
            (d, evidence)
            for d, evidence in zip(PROFILE_DECADES, errors, strict=True)
            if evidence >= 0
        )
        for landmark, errors in zip(LANDMARKS, tally.profile.tolist(), strict=True)
    }
    return {landmark: points for landmark, points in profiles.items() if points}


def _function_report(run: FunctionRun, findings: list[Finding], strict: bool) -> FunctionReport:
    gradients = tuple(
        GradientReport(
            g.limits.width.name, g.tally.probes, error_line(g.limits), _profiles(g.tally)
        )
        for g in run.gradients
    )
    return FunctionReport(
        name=run.function.name,
        operation=run.function.operation.name,
        sequence=run.sequence,
        probes=run.tally.probes,
        cases=run.tally.cases,
        convention=describe_convention(run.detection) if run.detection else None,
        float_width=run.limits.width.name,
        is_width_guessed=run.is_width_guessed and run.limits.width != FLOAT64,
        limits=(run.limits.right, run.limits.wrong),
        verdict=verdict_of(findings, strict=strict),
        worst_error=run.tally.worst_error,
        findings=tuple(sorted(findings, key=lambda finding: finding.rank)),
        facts=run.facts,
        profiles=_profiles(run.tally),
        gradients=gradients,
        calls=run.function.calls,
    )
