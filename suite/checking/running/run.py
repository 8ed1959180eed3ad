"""The course of a check, from opening the subject to the report."""

import time
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace

from ....adapters.workers.memory import keep_freed_memory
from ...model.results import Report
from ..findings import FunctionRun, assemble, by_function
from ..plans.targets import SubjectSpec
from ..probes import Layout, batch_sizes
from ..subjects.hosted import HostedSubject
from ..subjects.interface import SubjectInfo
from . import expectations, requirements
from .context import RunContext
from .examination import Examination
from .jobs import WorkerPool, available_cores
from .locations import located
from .provenance import provenance_of
from .selection import labels_of, select
from .settings import Settings
from .tasks import Investigation, LaterBatch, fresh_copy
from .units import open_subject

Progress = Callable[[int, int], None]  # probes done, and probes in all

# A further job costs about as much to start as these many probes take.
_PROBES_PER_JOB = 150_000
_MAX_AUTOMATIC_JOBS = 8


@dataclass(frozen=True)
class RunOptions:
    """What shapes a run without changing what any one function is asked."""

    only: Sequence[str] = ()
    strict: bool = False
    jobs: int | None = None  # None: as many as pay off
    search: float = 0.0
    operation: str | None = None  # of a single function in this process
    progress: Progress = lambda done, total: None
    labels: Collection[str] | None = None  # narrows `only` to exactly these
    has_project_demands: bool = False  # `expect` and `require` are the project's, not this run's


def run_check(target: SubjectSpec | object, settings: Settings, options: RunOptions) -> Report:
    return examine(target, settings, options)[0]


def examine(
    target: object, settings: Settings, options: RunOptions
) -> tuple[Report, list[FunctionRun], SubjectInfo]:
    """Check a subject, and return the report with all that it was made from."""
    started = time.perf_counter()
    keep_freed_memory()
    with ExitStack() as stack:
        pool = stack.enter_context(closing(WorkerPool(settings)))
        if isinstance(target, SubjectSpec):  # jobs start while it loads
            pool.grow_to(_jobs(options, settings, functions=1, sequences=1))
        # A baseline must be able to tell what is left out from what has gone.
        only = () if settings.is_gated else options.only
        subject = open_subject(target, options.operation, only, settings.recorded)
        stack.callback(subject.close)
        subject.info = _at_width(subject.info, settings.float_width)
        examinations = select(subject.info, options.only, options.labels)
        _require_use(settings, subject.info, options)
        context = RunContext(subject, settings)
        if copy := subject.copy():  # one that lives in this process has no copies
            pool.grow_to(_jobs(options, settings, len(examinations), len(labels_of(examinations))))
            pool.host(copy)
        runs = _run_probes(context, pool, examinations, options.progress)
        if options.search:
            from .search import search

            search(context, runs, options.search)
        expectations.spare_other_sequences(runs, settings)
        investigated = pool.run(context, list(map(Investigation, by_function(runs))))
        runs = [run for some in investigated for run in some]
        pool.stop_jobs()
        report = _report(subject, runs, settings, options)
    return replace(report, seconds=time.perf_counter() - started), runs, subject.info


def _require_use(settings: Settings, info: SubjectInfo, options: RunOptions) -> None:
    """Refuse an expected form or a requirement that no function could break."""
    selected = [
        x.function for x in select(info, () if options.has_project_demands else options.only)
    ]
    expectations.require_use(settings, selected)
    requirements.require_use(settings.require, selected)
    requirements.require_use(info.require, info.functions)


def _at_width(info: SubjectInfo, width: str | None) -> SubjectInfo:
    """Give functions of tensors the width that the user chose, since they compute in any."""
    functions = (replace(x, float_width=width) if x.arrays and width else x for x in info.functions)
    return replace(info, functions=tuple(functions))


def _jobs(options: RunOptions, settings: Settings, functions: int, sequences: int) -> int:
    worthwhile = 1 + settings.samples * sequences // _PROBES_PER_JOB
    tasks = functions + sequences * (len(batch_sizes(settings.samples)) - 1)
    return min(options.jobs or min(available_cores(), _MAX_AUTOMATIC_JOBS, worthwhile), tasks)


def _report(
    subject: HostedSubject, runs: list[FunctionRun], settings: Settings, options: RunOptions
) -> Report:
    info, seed, samples = subject.info, settings.seed, settings.samples
    report = assemble(info, runs, subject, seed=seed, samples=samples, strict=options.strict)
    if not options.only:
        report = report.with_doubts(strict=options.strict)
    examined = {function.label for function in report.functions}
    return replace(
        report,
        functions=located(report.functions, subject),
        left_out=tuple(label for label in labels_of(select(info, ())) if label not in examined),
        provenance=provenance_of(subject, _chosen(subject, settings, options)),
    )


def _chosen(subject: HostedSubject, settings: Settings, options: RunOptions) -> dict[str, object]:
    """Return the options that can change a report, by the names of their flags."""
    spec = subject.links[0].target.spec if subject.links else SubjectSpec()
    return {
        "samples": settings.samples,
        "seed": settings.seed,
        "only": list(options.only),
        "strict": options.strict,
        "expect": list(map(str, settings.expect.values())),
        "require": list(settings.require),
        "tolerance": settings.tolerance,
        "float": settings.float_width,
        "cases": [case.id for case in settings.cases],
        "search": options.search or None,
        "as": spec.operation,
        "discover": spec.discover,
        "timeout": spec.timeout,
    }


def _run_probes(
    context: RunContext, pool: WorkerPool, examinations: list[Examination], progress: Progress
) -> list[FunctionRun]:
    sizes = batch_sizes(context.settings.samples)
    total = sum(sizes) * len(labels_of(examinations))
    runs: list[FunctionRun] = []
    progress(0, total)
    for examined in pool.run(context, examinations):
        runs += examined
        progress(len(runs) * sizes[0], total)
    done = len(runs) * sizes[0]
    by_name = {(run.function.name, run.sequence): run for run in runs}
    for parts in pool.run(context, _later_batches(runs, sizes)):
        for part in parts:
            _merge(by_name[part.function.name, part.sequence], part)
            done += part.tally.probes
        progress(done, total)
    return runs


def _later_batches(runs: Sequence[FunctionRun], sizes: Sequence[int]) -> list[LaterBatch]:
    groups: dict[Layout, list[FunctionRun]] = {}
    for run in runs:
        if run.detection and not run.halted and run.function.operation.has_bulk:
            groups.setdefault(run.layout, []).append(fresh_copy(run))
    later = list(enumerate(sizes))[1:]
    return [LaterBatch(group, batch, count) for group in groups.values() for batch, count in later]


def _merge(run: FunctionRun, part: FunctionRun) -> None:
    run.tally.add(part.tally)
    run.facts = part.facts | run.facts
    for incident in part.incidents:
        run.note(incident)
