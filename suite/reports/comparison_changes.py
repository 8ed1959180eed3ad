"""What differs between two releases of one library."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..base.wording import brief, some
from ..model.results import Cause, Finding, FunctionReport, Report
from . import phrases
from .comparison import Comparison
from .comparison_table import Cell

UNCHANGED = "No change in functions, conventions, findings or facts."
# The worst of some thousand samples moves by less than this when only the rounding has changed.
_NOTABLE_FACTOR = 10


@dataclass(frozen=True)
class Changes:
    """Each line is a kind of change and its description."""

    before: str
    after: str
    lines: tuple[tuple[str, str], ...]

    @property
    def heading(self) -> str:
        return f"From {self.before} to {self.after}"


def changes(comparison: Comparison) -> list[Changes]:
    """Each subject against the nearest earlier one that has its name, or the same functions."""
    reports = list(comparison.reports.items())
    found = []
    for n, (label, new) in enumerate(reports):
        earlier = reports[:n][::-1]
        kin = [pair for pair in earlier if pair[1].subject == new.subject]
        kin += [pair for pair in earlier if _functions(pair[1]).keys() == _functions(new).keys()]
        for before, old in kin[:1]:
            found.append(Changes(before, label, tuple(_lines(old, new))))
    return found


def _functions(report: Report) -> dict[str, FunctionReport]:
    return {function.label: function for function in report.functions}


def _lines(old: Report, new: Report) -> Iterator[tuple[str, str]]:
    before, after = _functions(old), _functions(new)
    pairs = [(before[label], after[label]) for label in before if label in after]
    yield from _finding_changes(old, new)
    yield from _differences("convention", [(a, "", _forms(a), _forms(b)) for a, b in pairs])
    facts = [
        (a, f"{topic}: ", a.facts[topic], b.facts[topic])
        for a, b in pairs
        for topic in a.facts
        if topic in b.facts
    ]
    yield from _differences("fact", facts)
    for kind, ours, theirs in (("added", after, before), ("removed", before, after)):
        if only_ours := [function for label, function in ours.items() if label not in theirs]:
            yield kind, _names(only_ours, shared={function.name for function in theirs.values()})


def _findings(report: Report) -> dict[tuple[str, str], Cause]:
    """By function and id, which are the same in every run."""
    groups: dict[tuple[str, str], list[tuple[FunctionReport, Finding]]] = {}
    for cause in report.causes:
        for function, finding in cause.members:
            groups.setdefault((function.name, finding.id), []).append((function, finding))
    return {key: Cause(tuple(members)) for key, members in groups.items()}


def _finding_changes(old: Report, new: Report) -> Iterator[tuple[str, str]]:
    before, after = _findings(old), _findings(new)
    shared = _functions(old).keys() & _functions(new).keys()
    for key, cause in after.items():
        if key not in before:
            yield "new", _told(cause, new)
            continue
        for worse, was in _shifts(before[key], cause, shared):
            sentence = phrases.sentence(cause.function, cause.finding)
            yield "worse" if worse else "better", f"{sentence}: {was}"
    for key, cause in before.items():
        # A finding that left with its function was not mended.
        if key not in after and _labels(cause) & shared:
            yield "gone", _told(cause, old)


def _told(cause: Cause, report: Report) -> str:
    """By the function's name here: a library's own may differ between its releases."""
    return f"{cause.finding.severity}: {phrases.title(cause, report, cause.function.name)}"


def _labels(cause: Cause) -> set[str]:
    return {function.label for function, _ in cause.members}


def _shifts(before: Cause, after: Cause, shared: set[str]) -> Iterator[tuple[bool, str]]:
    """How a finding that both releases have has changed, and whether that is for the worse."""
    old, new = before.finding, after.finding
    if old.severity != new.severity:
        yield new.severity == "error", f"{old.severity} before, {new.severity} now"
    if old.error and new.error:
        factor = max(old.error, new.error) / min(old.error, new.error)
        if factor >= _NOTABLE_FACTOR:
            yield new.error > old.error, f"up to {brief(old.error)} before, {brief(new.error)} now"
    had, has = _labels(before) & shared, _labels(after) & shared
    if has - had:
        yield True, f"now also in {some(sorted(has - had))}"
    if had - has:
        yield False, f"no longer in {some(sorted(had - has))}"


def _forms(function: FunctionReport) -> str:
    return ", ".join(Cell((function,)).convention) or "nothing to tell"


def _differences(
    kind: str, values: list[tuple[FunctionReport, str, str, str]]
) -> Iterator[tuple[str, str]]:
    """Takes (function, topic, old, new). Functions that changed alike share a line."""
    groups: dict[str, list[FunctionReport]] = {}
    for function, topic, old, new in values:
        if old != new:
            groups.setdefault(f'{topic}"{old}" before, "{new}" now', []).append(function)
    for text, functions in groups.items():
        yield kind, f"{_names(functions)}: {text}"


def _names(functions: list[FunctionReport], shared: set[str] | None = None) -> str:
    """Sequences are named only for the functions in `shared`, which the other release has too."""
    names = (f.label if shared and f.name in shared else f.name for f in functions)
    return some(list(dict.fromkeys(names)), 6)
