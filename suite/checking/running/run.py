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
from ..subjects.stand_ins import first_need, in_need
from . import expectations, requirements
from .context import RunContext
from .examination import Examination
from .jobs import WorkerPool, available_cores
from .locations import located
from .provenance import provenance_of
from .selection import labels_of, require_matches, select
from .settings import Settings
from .tasks import Investigation, LaterBatch, fresh_copy
from .units import open_subject

Progress = Callable[[int, int], None]  # probes done and in all; of a tree, units

# A further job costs about as much to start as these many probes take.
_PROBES_PER_JOB = 150_000
MAX_AUTOMATIC_JOBS = 8


def no_progress(done: int, total: int) -> None:
    """Show nothing."""


@dataclass(frozen=True)
class RunOptions:
    """What shapes a run without changing what any one function is asked."""

    only: Sequence[str] = ()
    strict: bool = False
    jobs: int | None = None  # None: as many as pay off
    search: float = 0.0
    operation: str | None = None  # of a single function in this process
    progress: Progress = no_progress
    labels: Collection[str] | None = None  # narrows `only` to exactly these
    has_project_demands: bool = False  # `expect` and `require` are the project's, not this run's


Examined = tuple[Report, list[FunctionRun], SubjectInfo]  # a report, and all that it was made from


def examine_subject(target: object, settings: Settings, options: RunOptions) -> Examined:
    """Check anything but a whole tree."""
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
        if not (isinstance(target, SubjectSpec) and target.tree):
            require_use(settings, subject.info, options)
        examinations = select(subject.info, options.only, options.labels)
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
        runs, subject.info = _without_those_in_need(runs, subject.info)
        report = _report(subject, runs, settings, options)
    return replace(report, seconds=time.perf_counter() - started), runs, subject.info


def _without_those_in_need(
    runs: list[FunctionRun], info: SubjectInfo
) -> tuple[list[FunctionRun], SubjectInfo]:
    """List as doubtful the functions that have used a stand-in, if only for a rare input."""
    lacking = {}
    for run in runs:
        if need := first_need(
            [x.message for x in run.defects] + [x.message for x in run.incidents]
        ):
            lacking[run.function.name] = in_need((*run.function.calls, run.function.name)[0], need)
    functions = tuple(x for x in info.functions if x.name not in lacking)
    info = replace(info, functions=functions, unchecked=(*lacking.values(), *info.unchecked))
    return [run for run in runs if run.function.name not in lacking], info


def require_use(settings: Settings, info: SubjectInfo, options: RunOptions) -> None:
    """Refuse a glob, an expected form or a requirement that no function could meet or break."""
    require_matches(info, options.only)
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
    return min(options.jobs or min(available_cores(), MAX_AUTOMATIC_JOBS, worthwhile), tasks)


def _report(
    subject: HostedSubject, runs: list[FunctionRun], settings: Settings, options: RunOptions
) -> Report:
    info, seed, samples = subject.info, settings.seed, settings.samples
    report = assemble(info, runs, subject, seed=seed, samples=samples, strict=options.strict)
    if not options.only:
        report = report.with_doubts(strict=options.strict)
    spec = subject.links[0].target.spec if subject.links else SubjectSpec()
    examined = {function.label for function in report.functions}
    return replace(
        report,
        functions=located(report.functions, subject),
        left_out=tuple(label for label in labels_of(select(info, ())) if label not in examined),
        provenance=provenance_of(subject, chosen_options(spec, settings, options)),
    )


def chosen_options(spec: SubjectSpec, settings: Settings, options: RunOptions) -> dict[str, object]:
    """Return the set options that can change a report, by the names of their flags."""
    chosen = {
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
    return {name: value for name, value in chosen.items() if value not in (None, [])}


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
