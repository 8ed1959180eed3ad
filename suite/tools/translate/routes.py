"""Which spelling of the second subject each spelling of the first is carried to."""

from dataclasses import dataclass

from ...model.renumbering import Renumbering, renumber
from ...model.representations import KINDS
from .dialect import Dialect, Spelling


@dataclass(frozen=True, eq=False)
class Route:
    source: Spelling
    target: Spelling
    steps: Renumbering

    @property
    def kind(self) -> str:
        return self.source.form.kind

    def describe(self) -> str:
        return self.steps.describe(self.source.form.columns)


@dataclass(frozen=True)
class Plan:
    source: Dialect
    target: Dialect
    routes: list[Route]
    stranded: list[Spelling]  # of the source, with no counterpart


def plan_routes(source: Dialect, target: Dialect) -> Plan:
    routes, stranded = [], []
    for kind in KINDS:
        for start in source.of_kind(kind):
            choices = []
            for end in target.of_kind(kind):
                if steps := renumber(start.form, end.form):
                    choices.append(Route(start, end, steps))
            if choices:
                routes.append(min(choices, key=_awkwardness))
            else:
                stranded.append(start)
    return Plan(source, target, routes, stranded)


def _awkwardness(route: Route) -> tuple[object, ...]:
    """The fewest changes; then the same label, a label at all, and the most functions."""
    end = route.target
    return route.steps.effort, end.key != route.source.key, not end.is_label, -len(end.uses)
