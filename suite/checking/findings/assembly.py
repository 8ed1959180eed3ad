"""Puts the report together from the trials."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from functools import cache

from ...base.paths import portable_name
from ...model.forms import Form
from ...model.results import (
    Convention,
    Finding,
    FunctionReport,
    GradientReport,
    Profiles,
    Report,
    verdict_of,
)
from ..conventions import siblings
from ..conventions.consistency import Member
from ..conventions.detection import Detection
from ..conventions.summary import summarise
from ..judging.geometry import LANDMARKS
from ..judging.gradients import error_line
from ..judging.tally import PROFILE_DECADES, Tally
from ..subjects.interface import Subject, SubjectInfo
from . import remarks
from .defects import defects
from .gradients import gradient_findings
from .narrow import narrow_findings
from .trial import Trial


def by_function(trials: Sequence[Trial]) -> list[list[Trial]]:
    """Ready to investigate: where a function does not show its order, its siblings supply one."""
    agreed = _agreed_forms(trials)
    for trial in trials:
        if trial.detection and not trial.detection.order_known:
            forms = {**agreed(trial.function.unit, trial.sequence), **trial.declared}
            trial.detection = siblings.in_usual_order(trial.detection, forms)
    return [list(group) for _, group in itertools.groupby(trials, lambda x: x.function.name)]


def investigate(trials: Sequence[Trial], subject: Subject | None) -> None:
    """Gives the trials of one function their `defects`.

    Without a live `subject`, inputs are not shrunk and there are no reproducers.
    """
    gradients = gradient_findings(trials, subject) if subject else ()
    narrow = narrow_findings(trials, subject) if subject else ()
    for owner, finding in itertools.chain(defects(trials, subject), narrow, gradients):
        trials[owner].defects.append(finding)


def assemble(
    info: SubjectInfo,
    trials: Sequence[Trial],
    subject: Subject | None,
    *,
    seed: int,
    samples: int,
    strict: bool,
) -> Report:
    """Of trials that have been investigated."""
    agreed = _agreed_forms(trials)
    findings = {id(trial): [*trial.defects, *trial.breaches] for trial in trials}
    for trial in trials:
        findings[id(trial)] += remarks.mismatch_findings(trial, subject)
        forms = (
            {}
            if trial.detection
            else {**agreed(trial.function.unit, trial.sequence), **trial.declared}
        )
        presumed = siblings.presumed(trial.function.operation, forms)
        findings[id(trial)] += [
            remarks.incident_finding(trial, i, subject, presumed) for i in trial.incidents
        ]
    members = _members(trials)
    for unit in dict.fromkeys(trial.function.unit for trial in trials):  # each votes by itself
        voters = [member for member, trial in members.items() if trial.function.unit == unit]
        for member, finding in remarks.convention_warnings(voters):
            findings[id(members[member])].append(finding)
    report = Report(
        subject=portable_name(info.name),
        version=info.version,
        verdict=verdict_of(itertools.chain(*findings.values()), strict=strict),
        seed=seed,
        samples=samples,
        functions=tuple(_function_report(trial, findings[id(trial)], strict) for trial in trials),
        conventions=tuple(summarise(list(members))),
        notes=info.notes,
        unchecked=info.unchecked,
        called=info.called,
    )
    return report.left_unfinished(info.unfinished) if info.unfinished else report


def _agreed_forms(trials: Sequence[Trial]) -> Callable[[int, str | None], Mapping[str, Form]]:
    """Return a function that gives the forms on which a unit's functions agree, under a label."""

    @cache
    def agreed(unit: int, sequence: str | None) -> Mapping[str, Form]:
        members = _members([trial for trial in trials if trial.function.unit == unit])
        return siblings.agreed_forms(list(members), sequence)

    return agreed


def _members(trials: Sequence[Trial]) -> dict[Member, Trial]:
    return {
        Member(x.function.name, x.sequence, x.detection, x.declared, x.function.calls): x
        for x in trials
        if x.detection and x.detection.formula_known
    }


def describe_convention(detection: Detection) -> Convention:
    detection = detection.plainest()
    source, target = detection.signature.source, detection.signature.target
    choices = detection.choices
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


def _profiles(tally: Tally) -> Profiles:
    profiles = {
        landmark: tuple((d, e) for d, e in zip(PROFILE_DECADES, errors, strict=True) if e >= 0)
        for landmark, errors in zip(LANDMARKS, tally.profile.tolist(), strict=True)
    }
    return {landmark: points for landmark, points in profiles.items() if points}


def _function_report(trial: Trial, findings: list[Finding], strict: bool) -> FunctionReport:
    gradients = tuple(
        GradientReport(
            g.limits.width.name, g.tally.probes, error_line(g.limits), _profiles(g.tally)
        )
        for g in trial.gradients
    )
    return FunctionReport(
        name=trial.function.name,
        operation=trial.function.operation.name,
        sequence=trial.sequence,
        probes=trial.tally.probes,
        cases=trial.tally.cases,
        convention=describe_convention(trial.detection) if trial.detection else None,
        float_width=trial.limits.width.name,
        limits=(trial.limits.right, trial.limits.wrong),
        verdict=verdict_of(findings, strict=strict),
        worst_error=trial.tally.worst_error,
        findings=tuple(sorted(findings, key=lambda finding: finding.rank)),
        facts=trial.facts,
        profiles=_profiles(trial.tally),
        gradients=gradients,
        calls=trial.function.calls,
    )
