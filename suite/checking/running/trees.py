"""Checks a subject that may be a source tree: each unit by itself, and then one report for all."""

import itertools
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import get_args

from ...base.errors import NothingToCheckError, SubjectError, UsageError
from ...base.paths import portable_name
from ...base.version import own_version
from ...model.results import Provenance, Reason, Report, Verdict
from ..conventions.among_units import conventions_among
from ..discovery.reasons import first_reasons
from ..plans.recorded import RecordedCalls
from ..plans.targets import SubjectSpec
from ..subjects.hosted import HostedSubject
from ..subjects.interface import SubjectInfo
from ..subjects.link import excerpt
from . import registry
from .context import RunContext
from .jobs import WorkerPool, available_cores
from .run import (
    MAX_AUTOMATIC_JOBS,
    Examined,
    RunOptions,
    chosen_options,
    examine_subject,
    no_progress,
    require_use,
)
from .settings import Settings
from .units import name_in_tree, open_subject


def examine(target: object, settings: Settings, options: RunOptions) -> Examined:
    """Check a subject, and return the report with all that it was made from."""
    started = time.perf_counter()
    if not isinstance(target, SubjectSpec) or (units := registry.units_of(target)) is None:
        return examine_subject(target, settings, options)
    found = dict(zip(map(name_in_tree, units), _each(units, settings, options), strict=True))
    info = _joined_info(target, [own for *_, own in found.values()], is_gated=settings.is_gated)
    require_use(settings, info, options)
    reports = {path: report for path, (report, *_) in found.items()}
    report = _joined_report(info, reports, settings, options)
    provenance = _provenance(reports.values(), chosen_options(target, settings, options))
    report = replace(report, provenance=provenance, seconds=time.perf_counter() - started)
    return report, [run for _, runs, _ in found.values() for run in runs], info


def survey(
    target: object, operation: str | None, only: Sequence[str], recorded: RecordedCalls | None
) -> SubjectInfo:
    """Return what a subject offers, without checking it. The arguments are `open_subject`'s."""

    def opened(one: object) -> SubjectInfo:
        with closing(open_subject(one, operation, only, recorded)) as subject:
            return subject.info

    if not isinstance(target, SubjectSpec) or (units := registry.units_of(target)) is None:
        return opened(target)
    infos = []
    for unit in units:
        try:
            infos.append(_never_silent(unit, opened(unit)))
        except (SubjectError, UsageError) as error:
            infos.append(_not_loaded(unit, error))
    return _joined_info(target, infos, is_gated=recorded is not None)


def is_tree(target: object) -> bool:
    return isinstance(target, SubjectSpec) and registry.units_of(target) is not None


@dataclass(frozen=True)
class _UnitCheck:
    unit: SubjectSpec
    options: RunOptions

    def __call__(self, context: RunContext) -> list[Examined]:
        settings = context.settings
        try:
            report, runs, info = examine_subject(self.unit, settings, self.options)
            return [(report, runs, _never_silent(self.unit, info))]
        except (SubjectError, UsageError) as error:
            info = _not_loaded(self.unit, error)
            return [
                (Report(info.name, None, "pass", settings.seed, settings.samples, ()), [], info)
            ]


def _each(
    units: Sequence[SubjectSpec], settings: Settings, options: RunOptions
) -> Iterator[Examined]:
    """Check the units, in as many jobs as there are cores. The report of each is a whole one."""
    jobs = options.jobs or min(available_cores(), MAX_AUTOMATIC_JOBS)
    own = replace(options, jobs=1 if units[1:] else options.jobs, progress=no_progress)
    nothing = HostedSubject([], SubjectInfo("", None))
    with closing(WorkerPool(settings)) as pool:
        pool.grow_to(min(jobs, len(units)))
        pool.host(nothing)
        options.progress(0, len(units))
        tasks = [_UnitCheck(unit, own) for unit in units]
        for done, found in enumerate(pool.run(RunContext(nothing, settings), tasks), 1):
            options.progress(done, len(units))
            yield from found


def _never_silent(unit: SubjectSpec, info: SubjectInfo) -> SubjectInfo:
    if info.functions or info.unchecked:
        return info
    return replace(info, unchecked=(Reason.NOTHING_PUBLIC.of(name_in_tree(unit)),))


def _not_loaded(unit: SubjectSpec, error: Exception) -> SubjectInfo:
    name = name_in_tree(unit)
    cause = error.cause if isinstance(error, SubjectError) else str(error)
    cause = cause.removeprefix(f"cannot load {unit.target}: ").replace(f"{unit.tree}/", "")
    entry = replace(Reason.NOT_LOADED.of(name, excerpt(cause)), doubtful=True)
    return SubjectInfo(name, None, unchecked=(entry,))


def _joined_info(spec: SubjectSpec, infos: Sequence[SubjectInfo], *, is_gated: bool) -> SubjectInfo:
    """Put the units together. If none has a function, that is an error, or else the gate's."""
    unchecked = sorted((x for own in infos for x in own.unchecked), key=lambda x: not x.doubtful)
    info = SubjectInfo(
        str(spec.target),
        None,
        functions=tuple(x for own in infos for x in own.functions),
        notes=tuple(x for own in infos for x in own.notes),
        unchecked=tuple(unchecked),
        called=tuple(x for own in infos for x in own.called),
        unfinished=next((f"{x.name}: {x.unfinished}" for x in infos if x.unfinished), None),
        changed_calls={name: what for own in infos for name, what in own.changed_calls.items()},
    )
    if info.functions or (is_gated and info.changed_calls):
        return info
    problem = f"{info.name} has no function that rotcheck can check."
    advice = "Tests, builds and what .gitignore lists are left out; name such a file to check it."
    raise NothingToCheckError("\n".join([problem, *first_reasons(unchecked), advice]))


def _joined_report(
    info: SubjectInfo, reports: Mapping[str, Report], settings: Settings, options: RunOptions
) -> Report:
    each = reports.values()
    report = Report(
        subject=portable_name(info.name),
        version=None,
        verdict=max((x.verdict for x in each), key=get_args(Verdict).index),
        seed=settings.seed,
        samples=settings.samples,
        functions=tuple(x for own in each for x in own.functions),
        conventions=tuple(conventions_among(reports)),
        notes=tuple(dict.fromkeys(x for own in each for x in own.notes)),
        left_out=tuple(x for own in each for x in own.left_out),
        unchecked=info.unchecked,
        called=info.called,
        unfinished=info.unfinished,
    )
    return report if options.only else report.with_doubts(strict=options.strict)


def _provenance(reports: Iterable[Report], options: Mapping[str, object]) -> Provenance:
    each = [report.provenance for report in reports if report.provenance]
    sources = dict(sorted(itertools.chain(*(own.sources.items() for own in each))))
    runtime = "; ".join(dict.fromkeys(own.runtime for own in each if own.runtime))
    return Provenance(own_version(), sources, runtime or None, options)
