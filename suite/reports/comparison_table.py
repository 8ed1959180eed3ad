"""The table of subjects by operations, and the words that every format fills it with."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ..base.wording import brief, counted, some
from ..model.operations import OPERATIONS
from ..model.results import Convention, FunctionReport, Verdict
from . import phrases
from .comparison import ComparedSubject, Comparison, worst_verdict

CAPTION = "Shared operations, with the worst error in radians or else the reason"
UNSHARED = "In one subject only"

_CHOICES = ("twist_order", "frame", "mean")


@dataclass(frozen=True)
class Cell:
    """Functions and sequences of one subject, taken together at their worst."""

    functions: tuple[FunctionReport, ...]

    @property
    def verdict(self) -> Verdict:
        return worst_verdict([function.verdict for function in self.functions])

    @property
    def worst_error(self) -> float | None:
        errors = (f.worst_error for f in self.functions if f.worst_error is not None)
        return max(errors, default=None)

    @property
    def outcome(self) -> str:
        """The worst error, unless something other than its size decided the verdict."""
        findings = [finding for function in self.functions for finding in function.findings]
        size = "" if self.worst_error is None else brief(self.worst_error)
        standing = [finding for finding in findings if finding.accepted is None]
        if not standing and self.verdict == "fail":
            return "differs from the baseline"
        gravest = [f for f in standing if f.severity == "error"] or standing or findings
        kinds = [finding.kind for finding in gravest]
        by_size = not kinds or {"wrong_rotation", "precision_loss"}.intersection(kinds)
        outcome = size if by_size else kinds[0].replace("_", " ")
        return f"{outcome}, accepted" if findings and not standing else outcome

    @property
    def convention(self) -> list[str]:
        """A few words; where the functions differ, each choice is named."""
        known = [function.convention for function in self.functions if function.convention]
        formulas = _distinct(convention.euler for convention in known)
        widths = sorted({function.float_width for function in self.functions})
        words = [
            " / ".join(_distinct(convention.quat_order for convention in known)),
            counted(len(formulas), "Euler formula") if len(formulas) > 1 else "".join(formulas),
            " / ".join(_distinct(convention.unit for convention in known)),
            *(" / ".join(_distinct(x.choices.get(key) for x in known)) for key in _CHOICES),
            self._sense(known),
            "no convention" if len(known) < len(self.functions) else "",
            " / ".join(widths) if widths != ["float64"] else "",
        ]
        return [word for word in words if word]

    def _sense(self, known: Sequence[Convention]) -> str:
        senses = {convention.inverted for convention in known}
        word = OPERATIONS[self.functions[0].operation].wording.inverted_word
        return "" if True not in senses else f"some {word}" if False in senses else word

    def by_name(self) -> dict[str, "Cell"]:
        return cells(self.functions, lambda function: function.name)


def _distinct(words: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, words)))


def cells(
    functions: Iterable[FunctionReport], key: Callable[[FunctionReport], str]
) -> dict[str, Cell]:
    groups: dict[str, list[FunctionReport]] = {}
    for function in functions:
        groups.setdefault(key(function), []).append(function)
    return {name: Cell(tuple(members)) for name, members in groups.items()}


@dataclass(frozen=True)
class Row:
    """A cell for each subject, by label, that has the operation."""

    name: str
    operation: str
    cells: dict[str, Cell]


def rows(comparison: Comparison) -> list[Row]:
    """Return a row for each operation; for a subject that is alone, one for each function."""
    alone = len(comparison.entries) == 1
    found: dict[str, Row] = {}
    for label, report in comparison.reports.items():
        titles = phrases.titles(report) if alone else {}
        groups = cells(report.functions, lambda f: f.name if alone else f.operation)
        for key, cell in groups.items():
            row = Row(titles.get(key, key), cell.functions[0].operation, {})
            found.setdefault(key, row).cells[label] = cell
    return sorted(found.values(), key=lambda row: list(OPERATIONS).index(row.operation))


def shared_rows(comparison: Comparison) -> list[Row]:
    """Return the rows that several subjects have; or all, if only one subject has run."""
    return [row for row in rows(comparison) if len(row.cells) >= min(2, len(comparison.reports))]


def unshared(comparison: Comparison) -> list[tuple[str, str]]:
    """Return each subject with the functions of the operations that it alone has."""
    shared = {row.name for row in shared_rows(comparison)}
    names: dict[str, dict[str, None]] = {}
    for row in (row for row in rows(comparison) if row.name not in shared):
        for label, cell in row.cells.items():
            names.setdefault(label, {}).update(dict.fromkeys(x.own_name for x in cell.functions))
    return [(label, some(list(own))) for label, own in names.items()]


def status(entry: ComparedSubject) -> str:
    return entry.report.verdict if entry.report else "not run"


def summary(entry: ComparedSubject) -> str:
    """What was found, or why the subject could not be run."""
    if not entry.report:
        return str(entry.error)
    return phrases.found(entry.report)


def headline(comparison: Comparison) -> str:
    counts = Counter(map(status, comparison.entries))
    words = {"fail": "failed", "warn": "passed with warnings", "pass": "passed"}
    words |= {"undecided": "without a verdict", "not run": "could not be run"}
    parts = ", ".join(f"{counts[key]} {word}" for key, word in words.items() if counts[key])
    return f"{counted(len(comparison.entries), 'subject')}: {parts}"
