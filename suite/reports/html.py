"""One report, or several, as a page that needs no other file and no network."""

import base64
import hashlib
from dataclasses import dataclass
from functools import cache
from importlib import resources

import jinja2
from markupsafe import Markup

from ..base.wording import brief, counted, printable
from ..model.results import Cause, Report
from . import comparison_mismatches, phrases, plots, triage
from . import comparison_table as table
from .comparison import ComparedSubject, Comparison
from .comparison_changes import UNCHANGED, changes


@dataclass(frozen=True)
class Card:
    """A cause as the page shows it."""

    anchor: str
    cause: Cause
    title: str

    @property
    def status(self) -> str:
        finding = self.cause.finding
        return finding.severity if finding.accepted is None else "accepted"

    @property
    def lines(self) -> list[tuple[str, str]]:
        reasons = dict.fromkeys(phrases.reason(finding) for _, finding in self.cause.members)
        accepted = [("reason", reason) for reason in reasons if reason]
        return [*accepted, *phrases.details(self.cause), ("id", self.cause.finding.id)]

    @property
    def reproducers(self) -> list[tuple[str, str]]:
        """For each function, that of its worst finding."""
        found: dict[str, str] = {}
        for function, finding in self.cause.members:
            if finding.reproducer:
                found.setdefault(function.own_name, finding.reproducer)
        return list(found.items())


def render(report: Report) -> str:
    return render_comparison(Comparison((ComparedSubject(phrases.subject_name(report), report),)))


def render_comparison(comparison: Comparison) -> str:
    labels = [entry.label for entry in comparison.entries]
    rows = table.rows(comparison)
    figures = {row.name: plots.plots(row, labels) for row in rows}
    return fill(
        asset("page.html"),
        title=", ".join(labels),
        script=asset("page.js"),
        comparison=comparison,
        entries=comparison.entries,
        alone=len(labels) == 1,
        labels=labels,
        rows=rows,
        anchors={row.name: f"function-{n}" for n, row in enumerate(rows, 1)},
        figures=figures,
        highlights=plots.highlights([plot for group in figures.values() for plot in group]),
        cards={
            e.label: _cards(e.report, n) for n, e in enumerate(comparison.entries, 1) if e.report
        },
        changes=changes(comparison),
        mismatches=comparison_mismatches.lines(comparison),
        shared=table.shared_rows(comparison),
    )


def fill(template: str, title: str, style: str = "", script: str = "", **values: object) -> str:
    """A template that extends frame.html. `style` and `script` are our own, and go in unescaped."""
    style = asset("page.css") + asset("plots.css") + style
    page = environment().from_string(template)
    own = {"style": Markup(style), "script": Markup(script), "policy": _policy(style, script)}
    text = page.render(title=title, **own, **values)
    # In ASCII, the page is right whatever encoding a redirected standard output has.
    return text.encode("ascii", "xmlcharrefreplace").decode()


def _cards(report: Report, subject: int) -> list[Card]:
    return [
        Card(f"finding-{subject}-{n}", cause, phrases.title(cause, report))
        for n, cause in enumerate([*report.causes, *report.accepted], 1)
    ]


def _policy(style: str, script: str) -> str:
    """Nothing may be fetched or sent, and only our own style and script apply."""

    def digest(text: str) -> str:
        return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"

    return (
        f"default-src 'none'; style-src {digest(style)}; script-src {digest(script)}; "
        "img-src data:; base-uri 'none'; form-action 'none'"
    )


def asset(name: str) -> str:
    return (resources.files(__package__) / "templates" / name).read_text("ascii")


def _visible(value: object) -> object:
    """Control characters in a subject's text are spelled out; escaping comes after this."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(map(printable, value.split("\n")))
    return value


@cache
def environment() -> jinja2.Environment:
    found = jinja2.Environment(
        loader=jinja2.FunctionLoader(asset),
        autoescape=True,
        finalize=_visible,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    found.globals.update(
        phrases=phrases, plots=plots, triage=triage, table=table, unchanged=UNCHANGED
    )
    found.globals.update(brief=brief, counted=counted)
    return found
