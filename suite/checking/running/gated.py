"""A check under a baseline, and a check that writes one."""

import time
from dataclasses import replace
from pathlib import Path

from ...base import defaults
from ...base.errors import UsageError
from ...base.wording import counted
from ...model.results import Report
from ...storage.files import decode_text, read_bytes
from ...storage.writing import require_place, write_text
from ...storage.yaml_files import MAX_BYTES
from ...storage.yaml_writing import with_comments
from ..discovery.opening import settled
from ..gate.baseline_file import HEADER, OUTDATED, baseline_text, read_baseline
from ..gate.model import NO_REASON, Baseline
from ..gate.observed import Observed
from ..gate.recording import record
from ..gate.scope import Scope
from ..gate.verdict import apply_baseline
from .run import Plan, examine
from .settings import Settings

# Writing looks harder than checking, so that another seed seldom finds more. The larger factor is
# for a function near or over the lower line, unless its many sequences multiply the probes anyway.
_DEPTH, _SUSPECT_DEPTH, _FEW_SEQUENCES = 2, 10, 3
_SUSPECT_FACTOR = 0.1
_DEEP_SEED = 2**31 - 1


def check_against(path: Path, target: object, settings: Settings, plan: Plan) -> Report:
    baseline = read_baseline(path)
    settings = replace(settings, replays=baseline.replays, is_gated=True)
    return apply_baseline(Scope(baseline, *examine(target, settings, plan), plan.only), str(path))


def check_and_write(
    path: Path, source: Path | None, target: object, settings: Settings, plan: Plan
) -> Report:
    """Reasons and comments come from the file at `path`, or else from `source`."""
    started = time.perf_counter()
    require_place(path)
    source = next((p for p in (path, source) if p and p.is_file() and p.stat().st_size), None)
    try:
        old = read_baseline(source) if source else Baseline()
    except UsageError as error:
        raise UsageError(f"{error}\nNothing was written: mend that file, or delete it") from None
    target = settled(target, plan.operation)  # it is run several times
    settings = replace(settings, replays=old.replays, is_gated=True, shakes_cases=True)
    report, trials = examine(target, settings, plan)
    deeper = _look_deeper(report, target, settings, plan)
    new = record(Scope(old, report, trials, plan.only), deeper)
    # A file that says the same is left alone, with its order and encoding.
    ordered = tuple(sorted(old.entries, key=lambda entry: entry.id))
    if source == path and replace(old, entries=ordered) == new:
        note = f"{path} is up to date"
    else:
        write_text(path, _text(new, source))
        note = f"wrote {path}: {counted(len(new.entries), 'finding')}"
    if lacking := sum(entry.reason == NO_REASON for entry in new.entries):
        note += f"; {lacking} without a reason"
    gated = apply_baseline(Scope(new, report, trials, plan.only), str(path), is_fresh=True)
    return replace(gated, notes=(*gated.notes, note), seconds=time.perf_counter() - started)


def _text(baseline: Baseline, source: Path | None) -> str:
    """With the comments and line ends of `source`, so that a diff shows only what changed."""
    if not source:
        return HEADER + baseline_text(baseline)
    data = read_bytes(source, MAX_BYTES)
    before = decode_text(data, str(source)).replace(OUTDATED, "")
    text = with_comments(baseline_text(baseline), before)
    return text.replace("\n", "\r\n") if b"\r\n" in data else text


def _look_deeper(report: Report, target: object, settings: Settings, plan: Plan) -> list[Observed]:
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
        found, trials = examine(target, deep, replace(plan, only=(), labels=labels, search=0.0))
        observed += map(Observed, found.functions, trials)
    return observed
