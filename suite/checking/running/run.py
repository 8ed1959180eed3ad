"""The course of a check, from opening the subject to the report."""

import time
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace

from ....adapters.workers.memory import keep_freed_memory
from ...model.results import Report
from ..findings import Trial, assemble, by_function
from ..plans.targets import SubjectSpec
from ..probes import Layout, batch_sizes
from ..subjects.hosted import HostedSubject
from ..subjects.interface import SubjectInfo
from . import expectations, requirements
from .bench import Bench
from .examination import Examination
from .jobs import Crew, available_cores
from .locations import located
from .selection import labels_of, select
from .settings import Settings
from .tasks import Extension, Investigation, blank
from .units import open_subject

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
    has_standing_demands: bool = False  # `expect` and `require` are the project's, not this run's


def run_check(target: SubjectSpec | object, settings: Settings, plan: Plan) -> Report:
    return examine(target, settings, plan)[0]


def examine(target: object, settings: Settings, plan: Plan) -> tuple[Report, list[Trial]]:
    """The report, and all that it was made from."""
    started = time.perf_counter()
    keep_freed_memory()
    with ExitStack() as stack:
        crew = stack.enter_context(closing(Crew(settings)))
        if isinstance(target, SubjectSpec):  # jobs start while it loads
            crew.grow_to(_jobs(plan, settings, functions=1, sequences=1))
        # A baseline must be able to tell what is left out from what has gone.
        only = () if settings.is_gated else plan.only
        subject = stack.enter_context(closing(open_subject(target, plan.operation, only)))
        subject.info = _at_width(subject.info, settings.float_width)
        examinations = select(subject.info, plan.only, plan.labels)
        _require_use(settings, subject.info, plan)
        bench = Bench(subject, settings)
        if copy := subject.copy():  # one that lives in this process has no copies
            crew.grow_to(_jobs(plan, settings, len(examinations), len(labels_of(examinations))))
            crew.host(copy)
        trials = _run_trials(bench, crew, examinations, plan.progress)
        if plan.search:
            from .search import search

            search(bench, trials, plan.search)
        expectations.spare_other_sequences(trials, settings)
        investigated = crew.run(bench, list(map(Investigation, by_function(trials))))
        trials = [trial for some in investigated for trial in some]
        crew.dismiss()
        report = _report(subject, trials, settings, plan)
    return replace(report, seconds=time.perf_counter() - started), trials


def _require_use(settings: Settings, info: SubjectInfo, plan: Plan) -> None:
    """Refuse an expected form or a requirement that no function could break."""
    selected = [x.function for x in select(info, () if plan.has_standing_demands else plan.only)]
    expectations.require_use(settings, selected)
    requirements.require_use(settings.require, [x.operation for x in selected])
    requirements.require_use(info.require, [x.operation for x in info.functions])


def _at_width(info: SubjectInfo, width: str | None) -> SubjectInfo:
    """Code for tensors computes in the width that it is given."""
    functions = (replace(x, float_width=width) if x.arrays and width else x for x in info.functions)
    return replace(info, functions=tuple(functions))


def _jobs(plan: Plan, settings: Settings, functions: int, sequences: int) -> int:
    worthwhile = 1 + settings.samples * sequences // _PROBES_PER_JOB
    tasks = functions + sequences * (len(batch_sizes(settings.samples)) - 1)
    return min(plan.jobs or min(available_cores(), _MAX_AUTOMATIC_JOBS, worthwhile), tasks)


def _report(subject: HostedSubject, trials: list[Trial], settings: Settings, plan: Plan) -> Report:
    info, seed, samples = subject.info, settings.seed, settings.samples
    report = assemble(info, trials, subject, seed=seed, samples=samples, strict=plan.strict)
    examined = {function.label for function in report.functions}
    return replace(
        report,
        functions=located(report.functions, subject),
        left_out=tuple(label for label in labels_of(select(info, ())) if label not in examined),
    )


def _run_trials(
    bench: Bench, crew: Crew, examinations: list[Examination], progress: Progress
) -> list[Trial]:
    sizes = batch_sizes(bench.settings.samples)
    total = sum(sizes) * len(labels_of(examinations))
    trials: list[Trial] = []
    progress(0, total)
    for examined in crew.run(bench, examinations):
        trials += examined
        progress(len(trials) * sizes[0], total)
    done = len(trials) * sizes[0]
    by_name = {(trial.function.name, trial.sequence): trial for trial in trials}
    for parts in crew.run(bench, _extensions(trials, sizes)):
        for part in parts:
            _merge(by_name[part.function.name, part.sequence], part)
            done += part.tally.probes
        progress(done, total)
    return trials


def _extensions(trials: Sequence[Trial], sizes: Sequence[int]) -> list[Extension]:
    groups: dict[Layout, list[Trial]] = {}
    for trial in trials:
        if trial.detection and not trial.halted and trial.function.operation.has_bulk:
            groups.setdefault(trial.layout, []).append(blank(trial))
    later = list(enumerate(sizes))[1:]
    return [Extension(group, batch, count) for group in groups.values() for batch, count in later]


def _merge(trial: Trial, part: Trial) -> None:
    trial.tally.add(part.tally)
    trial.facts = part.facts | trial.facts
    for incident in part.incidents:
        trial.note(incident)
