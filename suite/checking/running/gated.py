"""A check under a baseline, and a check that writes one."""

import time
from dataclasses import replace
from pathlib import Path

from ...base import defaults
from ...base.errors import UsageError
from ...base.wording import counted
from ...model.results import Report
from ...storage.files import require_place, write_text
from ..gate.baseline_file import baseline_text, read_baseline
from ..gate.model import NO_REASON, Baseline
from ..gate.recording import record
from ..gate.verdict import apply_baseline
from .run import Plan, run_check
from .settings import Settings

# Writing looks harder than checking, so that another seed seldom finds more. The larger factor is
# for a function near or over the lower line, unless its many sequences multiply the probes anyway.
_DEPTH, _SUSPECT_DEPTH, _FEW_SEQUENCES = 2, 10, 3
_SUSPECT_FACTOR = 0.1
_DEEP_SEED = 2**31 - 1


def check_against(path: Path, target: object, settings: Settings, plan: Plan) -> Report:
    baseline = read_baseline(path)
    report = run_check(target, replace(settings, replays=baseline.replays), plan)
    return apply_baseline(report, baseline, str(path), plan.only)


def check_and_write(
    path: Path, source: Path | None, target: object, settings: Settings, plan: Plan
) -> Report:
    """Reasons come from the file at `path`, or else from `source`."""
    started = time.perf_counter()
    require_place(path)
    before = _existing(path)
    old = before or (source and _existing(source)) or Baseline()
    settings = replace(settings, replays=old.replays)
    report = run_check(target, settings, plan)
    new = record(old, report, _look_deeper(report, target, settings, plan), plan.only)
    # A file that says the same is left alone, with its comments, order and encoding.
    if before and _contents(before) == _contents(new):
        note = f"{path} is up to date"
    else:
        write_text(path, baseline_text(new))
        note = f"wrote {path}: {_changes(old, new)}"
    if lacking := sum(entry.reason == NO_REASON for entry in new.entries):
        note += f"; {lacking} without a reason"
    # What only the deeper runs showed was not replayed in this one, and would look stale.
    lenient = replace(new, entries=tuple(replace(entry, sporadic=True) for entry in new.entries))
    gated = apply_baseline(report, lenient, str(path), plan.only)
    return replace(gated, notes=(*gated.notes, note), seconds=time.perf_counter() - started)


def _existing(path: Path) -> Baseline | None:
    if not path.is_file() or not path.stat().st_size:
        return None
    try:
        return read_baseline(path)
    except UsageError as error:
        raise UsageError(f"{error}\nNothing was written: mend that file, or delete it") from None


def _look_deeper(report: Report, target: object, settings: Settings, plan: Plan) -> list[Report]:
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
        by_depth.setdefault(depth, []).extend(labels)
    return [
        run_check(
            target,
            replace(
                settings,
                seed=_DEEP_SEED,
                samples=min(depth * settings.samples, defaults.MAX_SAMPLES),
            ),
            replace(plan, only=(), labels=labels, search=0.0),
        )
        for depth, labels in by_depth.items()
    ]


def _contents(baseline: Baseline) -> object:
    return set(baseline.entries), baseline.conventions


def _changes(old: Baseline, new: Baseline) -> str:
    was, now = ({entry.id: entry for entry in baseline.entries} for baseline in (old, new))
    counts = {
        "added": len(now.keys() - was),
        "changed": sum(was.get(key, entry) != entry for key, entry in now.items()),
        "removed": len(was.keys() - now),
    }
    changes = ", ".join(f"{count} {verb}" for verb, count in counts.items() if count)
    return counted(len(now), "finding") + (f" ({changes})" if was and changes else "")
