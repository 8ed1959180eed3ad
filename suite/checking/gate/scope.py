"""What a run can tell of a baseline's entries, given that it may have left functions out."""

from collections.abc import Collection, Sequence

from ...base.wording import some
from ...model.results import GateFailure, Report, is_selected
from .matching import HALTING
from .model import NO_CONVENTION, Baseline, Entry, convention_of, split_label

# It is the minority that gets this finding, and the minority depends on who takes part.
RELATIVE = "inconsistent_convention"
_OUTCOMES = {"inaccurate": ("precision_loss", "wrong_rotation")}


class Scope:
    def __init__(self, baseline: Baseline, report: Report, only: Sequence[str]) -> None:
        self.baseline, self.report, self.only = baseline, report, only
        self.examined = {function.label: function for function in report.functions}
        self.offered = {*self.examined, *report.left_out}

    def is_gone(self, label: str) -> bool:
        return _is_gone(label, self.offered, self.only)

    def covers(self, entry: Entry) -> bool:
        """Whether the run would have shown the entry's finding, wherever it is accepted."""
        if entry.family == RELATIVE and self.report.left_out:
            return False
        labels = self.baseline.labels(entry)
        return all(label in self.examined or self.is_gone(label) for label in labels)

    def is_settled(self, label: str) -> bool:
        """Whether the function ran to the end, and took its witnesses to mean what they meant."""
        function = self.examined[label]
        halted = any(finding.kind in (*HALTING, "not_run") for finding in function.findings)
        return not halted and not self.change(label)

    def change(self, label: str) -> tuple[str, str] | None:
        """The convention as it was and as it is, if they differ."""
        was, now = self.baseline.conventions.get(label), convention_of(self.examined[label])
        same = was is None or "".join(was.lower().split()) == "".join(now.lower().split())
        return None if same else (was or NO_CONVENTION, now)

    def is_witnessed(self, entry: Entry) -> bool:
        """Whether a stored input still fails in the entry's way, under whichever id."""
        outcomes = _OUTCOMES.get(entry.family, (entry.family,))
        failed = self.report.failed_replays
        return any(failed.get((entry.functions[0], *w)) in outcomes for w in entry.witnesses)


def absences(
    baseline: Baseline, offered: Collection[str], only: Sequence[str]
) -> list[GateFailure]:
    """The failures that need no run: what the baseline names and the subject does not have."""
    gone: dict[str, list[str]] = {}
    for label in baseline.conventions:
        if _is_gone(label, offered, only):
            gone.setdefault(split_label(label)[0], []).append(label)
    names = {split_label(label)[0] for label in offered}
    failures = [_vanished(name, labels, name in names) for name, labels in gone.items()]
    for entry in baseline.entries:
        labels = baseline.labels(entry)
        if all(x not in baseline.conventions and _is_gone(x, offered, only) for x in labels):
            failures.append(stale(entry, labels, f"the subject has no {some(labels)}"))
    return failures


def stale(entry: Entry, labels: Sequence[str], why: str) -> GateFailure:
    fix = "delete the entry, or run with --write-baseline"
    return GateFailure("stale_entry", tuple(labels), entry.id, f"{entry.id}: {why}", fix)


def _vanished(name: str, labels: list[str], name_remains: bool) -> GateFailure:
    summary = f"{some(labels) if name_remains else name}: in the baseline, but not in the subject"
    fix = "restore it; or, if it was meant to go, run with --write-baseline"
    return GateFailure("vanished_function", tuple(labels), None, summary, fix)


def _is_gone(label: str, offered: Collection[str], only: Sequence[str]) -> bool:
    name, sequence = split_label(label)
    return label not in offered and is_selected(name, sequence, name.partition("__")[0], only)
