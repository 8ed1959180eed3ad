"""What is said of a translation, in the script's comments and in JSON alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .dialect import Dialect, Outlier
from .routes import Plan, Route
from .verification import Check, Evidence

Side: TypeAlias = Literal["source", "target"]
SIDES: tuple[Side, Side] = ("source", "target")


@dataclass(frozen=True)
class Account:
    plan: Plan
    evidence: Mapping[Route, Evidence]

    @property
    def verified(self) -> bool:
        return bool(self.evidence) and all(found.verified for found in self.evidence.values())

    def dialect(self, side: Side) -> Dialect:
        return self.plan.source if side == "source" else self.plan.target

    def checks(self, route: Route, side: Side) -> list[Check]:
        found = self.evidence[route]
        return found.source if side == "source" else found.target

    def holders(self, route: Route, side: Side) -> list[str]:
        """The functions that were run on this route, and failed neither here nor on another."""
        uses = [check.use for check in self.checks(route, side) if self.evidence[route].verified]
        failed = {check.use for check in self._failures(side)}
        spoilt = {use.name for use in uses if use in failed}
        return list(dict.fromkeys(use.name for use in uses if use.name not in spoilt))

    def _failures(self, side: Side) -> list[Check]:
        return [c for route in self.plan.routes for c in self.checks(route, side) if c.problem]

    def exceptions(self, side: Side) -> list[Outlier]:
        """The functions with other conventions, and those that failed when the code was run."""
        failures = [
            Outlier(check.use.name, check.use.run.sequence, check.problem or "")
            for check in self._failures(side)
        ]
        found: dict[tuple[str, str | None], Outlier] = {}
        for outlier in self.dialect(side).outliers + failures:
            found.setdefault((outlier.function, outlier.sequence), outlier)
        return list(found.values())

    def assumption(self) -> str:
        """Inverting every representation of one subject would leave all its conversions alike."""
        first, second = _senses(self.plan.source), _senses(self.plan.target)
        taken = f"in both, {first}" if first == second else f"in A, {first}; in B, {second}"
        return (
            "No call can show whether a subject's numbers mean a turn or its inverse. Assumed: "
            f"{taken}. If just one of them means the opposite to you, invert each rotation as well."
        )


def _senses(dialect: Dialect) -> str:
    forms = [spelling.form for spelling in dialect.spellings if not spelling.form.euler]
    if not any(form.passive for form in forms):
        return "everything is active (vectors turn, and matrices act on columns)"
    return ", ".join(f"{form.kind} is {'passive' if form.passive else 'active'}" for form in forms)
