"""A check under a baseline, and a check that writes one."""

import time
from dataclasses import replace
from pathlib import Path

from ...base import defaults
from ...base.errors import NoVerdictError, UsageError
from ...base.paths import portable_name
from ...base.wording import counted
from ...model.results import Report
from ...storage.files import decode_text, read_bytes
from ...storage.writing import FileKind, locked, require_replaceable, write_text
from ...storage.yaml_files import MAX_BYTES
from ...storage.yaml_writing import with_comments
from ..findings import FunctionRun
from ..gate.baseline import NO_REASON, Baseline
from ..gate.baseline_file import HEADER, OUTDATED, baseline_text, read_baseline
from ..gate.comparison import BaselineComparison
from ..gate.observed import Observed
from ..gate.recording import (
    dropped_functions,
    dropped_reasons,
    is_for_another_subject,
    record,
    says_the_same,
)
from ..gate.verdict import accept_all, apply_baseline
from ..subjects.interface import SubjectInfo
from .run import RunOptions
from .settings import Settings
from .trees import examine, is_tree
from .units import settled

# Writing looks harder than checking, so that another seed seldom finds more. The larger factor is
# for a function near or over the lower line, unless its many sequences multiply the probes anyway.
_DEPTH, _SUSPECT_DEPTH, _FEW_SEQUENCES = 2, 10, 3
_SUSPECT_FACTOR = 0.1
_DEEP_SEED = 2**31 - 1
_BASELINE = FileKind("a baseline", lambda path: True)  # reading it has shown that, with the line


def check_against(path: Path, target: object, settings: Settings, options: RunOptions) -> Report:
    baseline = read_baseline(path)
    settings = replace(settings, replays=baseline.replays, recorded=baseline.recorded)
    found = _examine_whole(target, settings, options)
    comparison = BaselineComparison(baseline, *found, options.only)
    return apply_baseline(comparison, portable_name(path), strict=options.strict)


def check_and_write(
    path: Path,
    source: Path | None,
    target: object,
    settings: Settings,
    options: RunOptions,
    *,
    force: bool,
) -> Report:
    """Check the subject, and accept what is found in the baseline at `path`.

    Reasons and comments come from that file, or if it is new, from `source`.
    """
    started = time.perf_counter()
    old, _ = _earlier_baseline(path, source, force=force)
    require_replaceable(path, _BASELINE, force=force)
    if not is_tree(target):
        target = settled(target, options.operation, old.recorded)  # it is run several times
    settings = replace(
        settings, replays=old.replays, recorded=old.recorded, finds_stable_cases=True
    )
    found = _examine_whole(target, settings, options)
    report = found[0]
    deeper = _look_deeper(report, target, settings, options)
    with locked(path):
        old, source = _earlier_baseline(path, source, force=force)  # another run may have written
        comparison = BaselineComparison(old, *found, options.only)
        new = record(comparison, deeper)
        dropped = dropped_reasons(old, new)
        if dropped and source == path and is_for_another_subject(comparison) and not force:
            raise UsageError(
                f"{path} seems to be for another subject than {report.subject}, and would lose "
                f"{counted(len(dropped), 'reason')}; name another file, or replace it with --force"
            )
        notes = [_store(path, source, old, new)]
    notes += [f"dropped {entry.id}, whose reason was: {entry.reason}" for entry in dropped]
    notes += dropped_functions(comparison, new)
    gated = accept_all(BaselineComparison(new, *found, options.only), portable_name(path))
    return replace(gated, notes=(*gated.notes, *notes), seconds=time.perf_counter() - started)


def _examine_whole(
    target: object, settings: Settings, options: RunOptions
) -> tuple[Report, list[FunctionRun], SubjectInfo]:
    """Check the subject; refuse a part of it, whose other functions would seem to have vanished."""
    report, runs, info = examine(target, settings, options)
    if report.unfinished:
        raise NoVerdictError(f"{report.subject}: {report.unfinished}. A baseline needs them all")
    return report, runs, info


def _earlier_baseline(
    path: Path, source: Path | None, *, force: bool
) -> tuple[Baseline, Path | None]:
    """Return the baseline whose reasons are kept, and its file if it has one."""
    for file in (path, source):
        if file and file.is_file() and file.stat().st_size:
            try:
                return read_baseline(file), file
            except UsageError as error:
                if file != path:
                    raise
                if not force:
                    advice = "Nothing was written: mend that file, or replace it with --force"
                    raise UsageError(f"{error}\n{advice}") from None
    return Baseline(), None


def _store(path: Path, source: Path | None, old: Baseline, new: Baseline) -> str:
    """Write the baseline, and return a note. A file that would say the same is left alone."""
    if source == path and says_the_same(old, new):
        note = f"{portable_name(path)} is up to date"
    else:
        write_text(path, _text(new, source))
        note = f"wrote {portable_name(path)}: {counted(len(new.entries), 'finding')}"
    if lacking := sum(entry.reason == NO_REASON for entry in new.entries):
        note += f"; {lacking} without a reason"
    return note


def _text(baseline: Baseline, source: Path | None) -> str:
    """Return the file's text, with the comments and line ends of `source`, for a small diff."""
    if not source:
        return HEADER + baseline_text(baseline)
    data = read_bytes(source, MAX_BYTES)
    before = decode_text(data, str(source)).replace(OUTDATED, "")
    text = with_comments(baseline_text(baseline), before)
    return text.replace("\n", "\r\n") if b"\r\n" in data else text


def _look_deeper(
    report: Report, target: object, settings: Settings, options: RunOptions
) -> list[Observed]:
    by_name: dict[str, list[str]] = {}
    suspects = set()
    for function in report.functions:
        if function.convention:
            by_name.setdefault(function.name, []).append(function.label)
        near_line = (function.worst_error or 0) > _SUSPECT_FACTOR * function.limits[0]
        if near_line or any(finding.region for finding in function.findings):
            suspects.add(function.name)
    by_depth: dict[int, list[str]] = {}
    for name, labels in by_name.items():
        depth = _SUSPECT_DEPTH if name in suspects and len(labels) <= _FEW_SEQUENCES else _DEPTH
        by_depth.setdefault(min(depth * settings.samples, defaults.MAX_SAMPLES), []).extend(labels)
    observed: list[Observed] = []
    for samples, labels in by_depth.items():
        deep = replace(settings, seed=_DEEP_SEED, samples=samples)
        found, runs, _ = examine(target, deep, replace(options, only=(), labels=labels, search=0.0))
        observed += map(Observed, found.functions, runs)
    return observed
