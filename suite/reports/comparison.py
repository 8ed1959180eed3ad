"""Several subjects' reports, side by side."""

import importlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ..base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM, EXIT_NO_VERDICT, SubjectError

if TYPE_CHECKING:
    from ..model.results import Report, Verdict

_RENDERERS = {
    "text": ("comparison_text", "render"),
    "markdown": ("comparison_markdown", "render"),
    "json": ("comparison_json", "render"),
    "html": ("html", "render_comparison"),
}
FORMATS = tuple(_RENDERERS)
# From the best down.
_EXIT_CODES = (EXIT_CONFORMS, EXIT_NO_VERDICT, EXIT_DOES_NOT_CONFORM, SubjectError.exit_code)


@dataclass(frozen=True)
class ComparedSubject:
    """One subject, with its report or else the reason why it could not be run."""

    label: str
    report: "Report | None"
    error: str | None = None


@dataclass(frozen=True)
class Comparison:
    entries: tuple[ComparedSubject, ...]

    @property
    def reports(self) -> dict[str, "Report"]:
        """By label, of the subjects that ran."""
        return {entry.label: entry.report for entry in self.entries if entry.report}

    @property
    def exit_code(self) -> int:
        codes = (e.report.exit_code if e.report else SubjectError.exit_code for e in self.entries)
        return max(codes, default=EXIT_CONFORMS, key=_EXIT_CODES.index)

    @property
    def verdict(self) -> "Verdict":
        return worst_verdict([e.report.verdict if e.report else "fail" for e in self.entries])

    def renderers(self, *, verbose: bool = False) -> dict[str, Callable[[], str]]:
        """By format; a module is imported only when its renderer is called."""

        def render(name: str) -> str:
            module, function = _RENDERERS[name]
            renderer = getattr(importlib.import_module(f".{module}", __package__), function)
            return str(renderer(self, **({"verbose": verbose} if name == "text" else {})))

        return {name: partial(render, name) for name in FORMATS}


def worst_verdict(verdicts: Sequence["Verdict"]) -> "Verdict":
    return max(verdicts, key=("pass", "warn", "undecided", "fail").index)


def distinct_labels(names: Sequence[str], places: Sequence[str | None]) -> list[str]:
    """Equal names are told apart by where they ran, and failing that by their position."""
    labels = [
        f"{name} @ {place}" if place and names.count(name) > 1 else name
        for name, place in zip(names, places, strict=True)
    ]
    while len(counts := Counter(labels)) < len(labels):
        labels = [f"{x} #{n}" if counts[x] > 1 else x for n, x in enumerate(labels, 1)]
    return labels
