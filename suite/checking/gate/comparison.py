"""What a run can tell of a baseline, given that it may have left functions out."""

from collections.abc import Collection, Sequence

from ...base.wording import some
from ...model.results import FOR_USUAL_INPUTS, GateFailure, Report, is_selected
from ..findings import FunctionRun
from .baseline import HALTING, SCHEMA, AcceptedFinding, Baseline, family_of, split_label
from .observed import NO_CONVENTION, UNSTATED_FACTS, Observed

# It is the minority that gets this finding, and the minority depends on who takes part.
RELATIVE = "inconsistent_convention"


class BaselineComparison:
    """A baseline beside the report of a check, which may have left functions out."""

    def __init__(
        self, baseline: Baseline, report: Report, runs: Sequence[FunctionRun], only: Sequence[str]
    ) -> None:
        self.baseline, self.report, self.only = baseline, report, only
        self.examined = {
            f.label: Observed(f, run) for f, run in zip(report.functions, runs, strict=True)
        }
        self.offered = {*self.examined, *report.left_out}
        # An older file is held to less, since the probes and findings have changed since.
        self.is_old = baseline.schema < SCHEMA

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
        return not (any(f.kind in (*HALTING, "not_run") for f in findings) or self.change(label))

    def change(self, label: str) -> tuple[str, str] | None:
        """Return the convention as it was and as it is, if they differ."""
        name = self.examined[label].function.name
        was, now = self.baseline.conventions.get(label), self.examined[label].convention
        if was is None or (self.is_old and was == NO_CONVENTION):
            return None
        texts = [was, now]
        if self.is_old and any(e.id.endswith(":uniform") for e in self.baseline.of(name)):
            # It took a width that it did not know for a fault on ordinary inputs.
            texts = [text.partition(" in ")[0] for text in texts]
        same = len({"".join(text.lower().split()) for text in texts}) == 1
        return None if same else (was or NO_CONVENTION, now)

    def changed_facts(self, label: str) -> list[tuple[str, str, str]]:
        """Return each changed fact: its topic, what it was, and what it is.

        A topic that only one side has is no change. A baseline may have a range or a sign that was
        read from the usual inputs alone, so it is enough that it holds of those.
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
        ]


def absences(
    baseline: Baseline, offered: Collection[str], only: Sequence[str]
) -> list[GateFailure]:
    """Return the failures for what the baseline names and the subject does not have."""
    gone: dict[str, list[str]] = {}
    for label in baseline.conventions:
        if _is_gone(label, offered, only):
            gone.setdefault(split_label(label)[0], []).append(label)
    names = {split_label(label)[0] for label in offered}
    failures = [_vanished(name, labels, name in names) for name, labels in gone.items()]
    for entry in baseline.entries:
        labels = baseline.labels(*entry.functions)
        if all(x not in baseline.conventions and _is_gone(x, offered, only) for x in labels):
            failures.append(stale(baseline, entry, f"the subject has no {some(labels)}"))
    return failures


def stale(baseline: Baseline, entry: AcceptedFinding, why: str = "no longer found") -> GateFailure:
    labels = tuple(baseline.labels(*entry.functions))
    fix = "delete the entry, or run with --write-baseline"
    return GateFailure("stale_entry", labels, entry.id, f"{entry.id}: {why}", fix)


def _vanished(name: str, labels: list[str], name_remains: bool) -> GateFailure:
    summary = f"{some(labels) if name_remains else name}: in the baseline, but not in the subject"
    fix = "restore it; or, if it was meant to go, run with --write-baseline"
    return GateFailure("vanished_function", tuple(labels), None, summary, fix)


def _is_gone(label: str, offered: Collection[str], only: Sequence[str]) -> bool:
    name, sequence = split_label(label)
    return label not in offered and is_selected(name, sequence, name.partition("__")[0], only)
