"""What a run can tell of a baseline, given that it may have left functions out."""

from collections.abc import Collection, Iterator, Sequence

from ...base.wording import some
from ...model.results import (
    FOR_USUAL_INPUTS,
    WRONG_RESULTS,
    GateFailure,
    Report,
    is_selected,
    label_of,
    own_path,
)
from ..findings import FunctionRun
from ..subjects.interface import SubjectInfo
from .baseline import HALTING, SCHEMA, AcceptedFinding, Baseline, family_of, split_label
from .observed import NO_CONVENTION, UNSTATED_FACTS, Observed

# It is the minority that gets this finding, and the minority depends on who takes part.
RELATIVE = "inconsistent_convention"
CHANGE_BACK = "change it back; or, if its callers have been told, run with --write-baseline"
_UNJUDGED = (*HALTING, "not_run")


class BaselineComparison:
    """A baseline beside the report of a check, which may have left functions out."""

    def __init__(
        self,
        baseline: Baseline,
        report: Report,
        runs: Sequence[FunctionRun],
        info: SubjectInfo,
        only: Sequence[str],
    ) -> None:
        self.baseline, self.report, self.info, self.only = baseline, report, info, only
        self.examined = {
            f.label: Observed(f, run) for f, run in zip(report.functions, runs, strict=True)
        }
        self.offered = {*self.examined, *report.left_out}

    def is_gone(self, label: str) -> bool:
        return _is_gone(label, self.offered, self.only)

    def covers(self, entry: AcceptedFinding) -> bool:
        """Return whether the run would have shown the entry's finding, wherever it is accepted."""
        if family_of(entry.id) == RELATIVE and self.report.left_out:
            return False
        labels = self.baseline.labels(*entry.functions)
        return all(label in self.examined or self.is_gone(label) for label in labels)

    def is_settled(self, label: str) -> bool:
        """Return whether the function ran to the end, in the convention of its witnesses."""
        findings = self.examined[label].function.findings
        return not (any(f.kind in _UNJUDGED for f in findings) or self.change(label))

    def was_unjudged(self, label: str) -> bool:
        """Return whether a fault that is now mended kept the baseline from seeing any others."""
        function, baseline = self.examined[label].function, self.baseline
        if baseline.conventions.get(label) == NO_CONVENTION:
            return bool(function.convention)
        has_halted = any(family_of(x.id) in _UNJUDGED for x in baseline.of(function.name))
        labels = baseline.labels(function.name) if has_halted else ()
        return has_halted and all(x in self.examined and self.is_settled(x) for x in labels)

    def change(self, label: str) -> tuple[str, str] | None:
        """Return the convention as it was and as it is, if it had one and they differ."""
        name = self.examined[label].function.name
        was, now = self.baseline.conventions.get(label), self.examined[label].convention
        if was is None or was == NO_CONVENTION:
            return None
        texts = [was, now]
        if self.baseline.is_coarse and any(
            e.id.endswith(":uniform") for e in self.baseline.of(name)
        ):
            # It took a width that it did not know for a fault on ordinary inputs.
            texts = [text.partition(" in ")[0] for text in texts]
        same = len({"".join(text.lower().split()) for text in texts}) == 1
        return None if same else (was or NO_CONVENTION, now)

    def changed_facts(self, label: str) -> list[tuple[str, str, str]]:
        """Return each changed fact: its topic, what it was, and what it is.

        A topic that only one side has is no change, and nobody relies on wrong results. A baseline
        may have a range or a sign that was read from the usual inputs alone, so it is enough that
        it holds of those.
        """
        stated = self.baseline.facts.get(label)
        if not stated or self.change(label):
            return []
        now = UNSTATED_FACTS | self.examined[label].facts
        for topic in list(now):
            now.setdefault(topic + FOR_USUAL_INPUTS, now[topic])
        return [
            (topic, fact, now[topic])
            for topic, fact in (UNSTATED_FACTS | stated).items()
            if topic in now and fact not in (now[topic], now.get(topic + FOR_USUAL_INPUTS))
            if fact != WRONG_RESULTS
        ]


def subject_failures(
    baseline: Baseline, info: SubjectInfo, only: Sequence[str]
) -> list[GateFailure]:
    """Return the failures that show as soon as the subject is opened."""
    offered = {label_of(x.name, sequence) for x in info.functions for sequence in x.sequences}
    changed = {**dict(_changed_calls(baseline, info)), **info.changed_calls}
    failures = []
    for name in baseline.names:
        labels = [x for x in baseline.labels(name) if _is_chosen(x, only)]
        gone = [label for label in labels if label not in offered]
        if labels and name in changed:
            summary = f"{_title(baseline, name)}: {changed[name]}"
            failures.append(GateFailure("changed_call", tuple(labels), None, summary, CHANGE_BACK))
        elif gone:
            what = some(gone) if gone != baseline.labels(name) else _title(baseline, name)
            failures.append(_vanished(what, gone))
    for entry in baseline.entries:
        labels = baseline.labels(*entry.functions)
        if all(x not in baseline.conventions and _is_gone(x, offered, only) for x in labels):
            failures.append(stale(baseline, entry, f"the subject has no {some(labels)}"))
    return (
        failures if only or baseline.schema < SCHEMA else [*failures, *_new_doubts(baseline, info)]
    )


def doubtful_paths(info: SubjectInfo) -> set[str]:
    return {own_path(entry.name) for entry in info.unchecked if entry.doubtful}


def stale(baseline: Baseline, entry: AcceptedFinding, why: str = "no longer found") -> GateFailure:
    labels = tuple(baseline.labels(*entry.functions))
    fix = "delete the entry, or run with --write-baseline"
    return GateFailure("stale_entry", labels, entry.id, f"{entry.id}: {why}", fix)


def _changed_calls(baseline: Baseline, info: SubjectInfo) -> Iterator[tuple[str, str]]:
    """Yield the changes to calls that still give results, each with its function's name."""
    for function in info.functions if baseline.schema == SCHEMA else ():
        name, now = function.name, function.call
        if not now or name not in baseline.names:
            continue
        was = baseline.calls.get(name)
        if not (was or now.is_plain):
            yield name, f"it took the arguments of {now.operation}, and now works only as {now}"
        elif was and was.default not in (None, now.default):
            instead = f"has {now.default}" if now.default else "does not work"
            yield name, f"without a sequence it had {was.default}, and now {instead}"


def _new_doubts(baseline: Baseline, info: SubjectInfo) -> Iterator[GateFailure]:
    known = {*baseline.doubtful, *(x for call in baseline.calls.values() for x in call.paths)}
    for entry in info.unchecked:
        if entry.doubtful and (path := own_path(entry.name)) not in known:
            fix = "mend it, or add its call to an adapter; or accept it with --write-baseline"
            yield GateFailure("new_doubt", (path,), None, f"{path}: {entry.reason}", fix)


def _title(baseline: Baseline, name: str) -> str:
    return " + ".join(baseline.calls[name].paths) if name in baseline.calls else name


def _vanished(what: str, labels: list[str]) -> GateFailure:
    summary = f"{what}: in the baseline, but not among the functions that can be checked"
    fix = "restore it; or, if it was meant to go, run with --write-baseline"
    return GateFailure("vanished_function", tuple(labels), None, summary, fix)


def _is_chosen(label: str, only: Sequence[str]) -> bool:
    name, sequence = split_label(label)
    return is_selected(name, sequence, name.partition("__")[0], only)


def _is_gone(label: str, offered: Collection[str], only: Sequence[str]) -> bool:
    return label not in offered and _is_chosen(label, only)
