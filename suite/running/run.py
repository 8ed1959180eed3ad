"""The course of a check, from opening the subject to the report."""

import time
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..conventions import declared
from ..errors import UsageError, did_you_mean
from ..findings import Trial, assemble
from ..judging import Outcome
from ..judging.geometry import Trait
from ..probes import Layout, Region, batch_sizes
from ..results import Numbers, Report, label_of
from ..subjects import open_subject
from ..subjects.model import FunctionInfo, SubjectInfo, SubjectSpec
from .bench import Bench, Examination, Extension, blank
from .jobs import Crew, available_cores
from .locations import located
from .memory import keep_freed_memory
from .opening import declarations
from .settings import Replays, Settings

Progress = Callable[[int, int], None]  # probes done, and probes in all

# A further job costs about as much to start as these many probes take.
_PROBES_PER_JOB = 150_000
_MAX_AUTOMATIC_JOBS = 8


@dataclass(frozen=True)
class Plan:
    """What shapes a run without changing what any one function is asked."""

    only: Sequence[str] = ()
    strict: bool = False
    jobs: int | None = None  # None: as many as pay off
    search: float = 0.0
    operation: str | None = None  # of a single function in this process
    progress: Progress = lambda done, total: None
    labels: Collection[str] | None = None  # narrows `only` to exactly these


def run_check(target: SubjectSpec | object, settings: Settings, plan: Plan) -> Report:
    started = time.perf_counter()
    keep_freed_memory()
    with closing(open_subject(target, plan.operation)) as subject:
        examinations = select(subject.info, plan.only, plan.labels)
        _require_use(settings, subject.info.functions)
        bench = Bench(subject, settings)
        trials = _run_trials(bench, target, examinations, plan)
        if plan.search:
            from .search import search

            search(bench, trials, plan.search)
        _spare_other_sequences(trials, settings)
        report = assemble(
            subject.info,
            trials,
            subject,
            seed=settings.seed,
            samples=settings.samples,
            strict=plan.strict,
        )
    examined = {function.label for function in report.functions}
    return replace(
        report,
        functions=located(report.functions, subject.info),
        seconds=time.perf_counter() - started,
        left_out=tuple(x for x in labels_of(select(subject.info, ())) if x not in examined),
        failed_replays=_failed_replays(trials, settings.replays),
        failed_zones=_failed_zones(trials),
    )


def labels_of(examinations: Iterable[Examination]) -> list[str]:
    return [label_of(e.function.name, sequence) for e in examinations for sequence in e.sequences]


def _failed_replays(
    trials: Sequence[Trial], replays: Replays
) -> dict[tuple[str, str | None, Numbers], str]:
    failed = {}
    for trial in trials:
        key, failures = (trial.function.name, trial.sequence), trial.tally.failures
        if failures and key in replays:
            cases = failures[failures.regions == Region.CASE]
            for row, outcome in zip(map(tuple, cases.inputs.tolist()), cases.outcomes, strict=True):
                if row in replays[key]:
                    failed[*key, row] = Outcome(outcome).label
    return failed


def _failed_zones(trials: Sequence[Trial]) -> dict[tuple[str, str], set[frozenset[str]]]:
    zones: dict[tuple[str, str], set[frozenset[str]]] = {}
    for trial in trials:
        if failures := trial.tally.failures:
            label = label_of(trial.function.name, trial.sequence)
            pairs = zip(failures.outcomes.tolist(), failures.traits.tolist(), strict=True)
            for outcome, traits in set(pairs):
                names = frozenset(str(trait.name).lower() for trait in Trait(traits))
                zones.setdefault((label, Outcome(outcome).label), set()).add(names)
    return zones


def is_selected(name: str, sequence: str | None, operation: str, only: Sequence[str]) -> bool:
    """A glob may match the name, the operation, or `name[sequence]`, whose brackets are plain."""
    labels = [name, operation] + ([] if sequence is None else [f"{name}[{sequence}]"])
    globs = [variant for glob in only for variant in (glob, glob.replace("[", "[[]"))]
    return not only or any(fnmatchcase(label, glob) for label in labels for glob in globs)


def select(
    info: SubjectInfo, only: Sequence[str], labels: Collection[str] | None = None
) -> list[Examination]:
    """What to examine. A glob that matches nothing is an error, lest a typo shrink a gate."""

    def matching(globs: Sequence[str], among: Collection[str] | None = None) -> list[Examination]:
        def wanted(f: FunctionInfo, sequence: str | None) -> bool:
            listed = among is None or label_of(f.name, sequence) in among
            return listed and is_selected(f.name, sequence, f.operation.name, globs)

        chosen = [(f, tuple(s for s in f.sequences if wanted(f, s))) for f in info.functions]
        return [Examination(function, sequences) for function, sequences in chosen if sequences]

    for glob in only:
        if not matching([glob]):
            names = [function.name for function in info.functions]
            hint = did_you_mean(glob, names) or f" It has {', '.join(names)}."
            raise UsageError(f"--only {glob} matches no function of {info.name}.{hint}")
    return matching(only, labels)


def _require_use(settings: Settings, functions: Iterable[FunctionInfo]) -> None:
    kinds = {kind for f in functions for kind in (*f.operation.arguments, f.operation.result)}
    for kind, form in settings.expect.items():
        if kind not in kinds:
            raise UsageError(f"--expect {form} would check nothing: no function here uses {kind}")


def _run_trials(
    bench: Bench, target: object, examinations: list[Examination], plan: Plan
) -> list[Trial]:
    sizes = batch_sizes(bench.settings.samples)
    total = sum(sizes) * sum(len(examination.sequences) for examination in examinations)
    jobs = plan.jobs or min(available_cores(), _MAX_AUTOMATIC_JOBS, 1 + total // _PROBES_PER_JOB)
    jobs = min(jobs, len(examinations) * len(sizes))
    spec = target if isinstance(target, SubjectSpec) else None
    trials: list[Trial] = []
    plan.progress(0, total)
    with closing(Crew(bench, spec, jobs - 1)) as crew:
        for examined in crew.run(examinations):
            trials += examined
            plan.progress(len(trials) * sizes[0], total)
        done = len(trials) * sizes[0]
        by_name = {(trial.function.name, trial.sequence): trial for trial in trials}
        for parts in crew.run(_extensions(trials, sizes)):
            for part in parts:
                _merge(by_name[part.function.name, part.sequence], part)
                done += part.tally.probes
            plan.progress(done, total)
    return trials


def _extensions(trials: Sequence[Trial], sizes: Sequence[int]) -> list[Extension]:
    groups: dict[Layout, list[Trial]] = {}
    for trial in trials:
        if trial.detection and not trial.halted:
            groups.setdefault(Layout.of(trial.signature, trial.limits.width), []).append(
                blank(trial)
            )
    later = list(enumerate(sizes))[1:]
    return [Extension(group, batch, count) for group in groups.values() for batch, count in later]


def _merge(trial: Trial, part: Trial) -> None:
    trial.tally.add(part.tally)
    trial.facts = part.facts | trial.facts
    for incident in part.incidents:
        trial.note(incident)


def _spare_other_sequences(trials: Sequence[Trial], settings: Settings) -> None:
    """An expected Euler form holds of a function as soon as one of its sequences has it."""
    if "euler" not in settings.expect:
        return
    rest = {kind: form for kind, form in settings.expect.items() if kind != "euler"}
    for name in dict.fromkeys(trial.function.name for trial in trials):
        peers = [t for t in trials if t.function.name == name and t.detection]
        nearest = min(peers, key=_euler_distance, default=None)
        for trial in peers:
            if trial is not nearest:
                trial.declared = declarations(trial.function, trial.sequence, rest)


def _euler_distance(trial: Trial) -> tuple[bool, bool]:
    assert trial.detection
    mismatches, wanted = declared.compare(trial.detection, trial.declared)
    has, wants = trial.signature.euler, wanted.euler
    other_axes = bool(has and wants and has.axes != wants.axes)
    return any(mismatch.topic == "euler_formula" for mismatch in mismatches), other_axes
