"""Runs a translation's text between the two subjects, and judges every step by the oracle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...base.arrays import Floats
from ...base.wording import brief
from ...bulk import quaternions as quat
from ...bulk.double_double import DD, columns
from ...checking.judging import Limits, ProbeOutcome, judge
from ...checking.plans.functions import Reply
from ...checking.probes import Probes, Region
from ...checking.probes.generic import uniform_inputs
from ...checking.subjects.interface import Subject
from ...model.forms import CANONICAL_QUAT, Form
from ...model.operations import Signature
from ...model.sampling.stream import Stream
from ...model.spelling import spell
from ...model.truth import evaluate
from ...model.widths import FLOAT64
from .dialect import Use
from .routes import Plan, Route

ROTATIONS = 32

Carry = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Check:
    """How one function fared on one route."""

    use: Use
    error: float  # the worst; NaN if there is a problem
    problem: str | None = None


@dataclass(frozen=True)
class Evidence:
    source: list[Check] = field(default_factory=list)
    target: list[Check] = field(default_factory=list)

    @property
    def verified(self) -> bool:
        return bool(passed(self.source) and passed(self.target))

    @property
    def error(self) -> float | None:
        errors = [check.error for check in passed(self.source + self.target)]
        return max(errors) if self.verified else None


def passed(checks: Sequence[Check]) -> list[Check]:
    return [check for check in checks if not check.problem]


class Verifier:
    """Remembers the subjects' answers, so that a second text costs little and meets the same."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._rotations = [DD(part) for part in Stream("translation").quaternions(ROTATIONS)]
        self._spelled: dict[Form, Floats] = {}
        self._replies: dict[tuple[Use, bytes], Reply] = {}
        self._checks: dict[tuple[object, ...], Check] = {}

    def run(self, text: str) -> dict[Route, Evidence]:
        namespace: dict[str, Any] = {}
        exec(compile(text, "<translation>", "exec"), namespace)
        return {route: self._follow(route, _carry(namespace, route)) for route in self._plan.routes}

    def _follow(self, route: Route, carry: Carry) -> Evidence:
        departures = [self._depart(route, use, carry) for use in route.source.uses]
        good = [(check.use.run.limits, rows) for check, rows in departures if not check.problem]
        if not good:
            return Evidence([check for check, _ in departures])
        # The rows come from each function in turn, but not from a narrower float than need be.
        limits = min((limits for limits, _ in good), key=lambda limits: limits.wrong)
        tables = [rows for own, rows in good if own == limits]
        carried = np.array([tables[n % len(tables)][n] for n in range(ROTATIONS)])
        arrivals = [self._arrive(route, use, carried, limits) for use in route.target.uses]
        return Evidence([check for check, _ in departures], arrivals)

    def _depart(self, route: Route, use: Use, carry: Carry) -> tuple[Check, Floats]:
        """Carries what the function returns or, if it only takes this kind, what it accepts."""
        ideal = self._inputs(use)
        reply = self._call(self._plan.source.subject, use, ideal)
        check = self._judge(use, use.signature, ideal, reply, use.run.limits)
        exact = self._spell(route.source.form)
        operation = use.signature.operation
        produces = operation.is_conversion and operation.result == route.kind
        carried = carry(reply.outputs if produces and not check.problem else exact)
        if not check.problem:
            across = Signature.conversion(route.source.form, route.target.form)
            check = self._judge(use, across, exact, Reply(carried), use.run.limits)
        return check, carried

    def _arrive(self, route: Route, use: Use, carried: Floats, limits: Limits) -> Check:
        """Feeds the function the carried rows or, if it only returns this kind, the rotations."""
        ideal = self._inputs(use)
        given = ideal.copy()
        if use.signature.operation.source_kind == route.kind:
            given[:, : carried.shape[1]] = carried
        reply = self._call(self._plan.target.subject, use, given)
        wider = max(limits, use.run.limits, key=lambda limits: limits.wrong)
        # A rate depends on the spelling, and the carried one need not be the canonical one.
        asked = given if use.signature.operation.reads_numbers else ideal
        return self._judge(use, use.signature, asked, reply, wider)

    def _inputs(self, use: Use) -> Floats:
        """Rows whose first argument, or else whose result, is each of the rotations."""
        operation, source = use.signature.operation, use.signature.source
        if source and operation.is_conversion:
            return self._spell(source)
        rows = uniform_inputs(Stream(operation.name), ROTATIONS, use.signature, FLOAT64)
        if source:
            rows[:, : source.size] = self._spell(source)
            truth = evaluate(use.signature, rows)
            apart = ~operation.domain.is_asked(use.signature, truth, Limits())
            for quantity, part in operation.parts(
                rows
            ):  # such as rotations too far apart to average
                if quantity is source.representation:
                    part[apart] = self._spell(source)[apart]
            return rows
        if not operation.turns_vectors:
            return rows
        start = np.cross(self._spell(CANONICAL_QUAT)[:, 1:], rows[:, :3])
        start /= np.linalg.norm(start, axis=1, keepdims=True)
        end = quat.leading(quat.rotate(self._rotations, columns(start)))
        return np.column_stack([start, *end])

    def _spell(self, form: Form) -> Floats:
        if form not in self._spelled:
            q = form.representation.probes.completed(
                Stream("translation"), self._rotations, FLOAT64
            )
            self._spelled[form] = spell(form, q)
        return self._spelled[form]

    def _call(self, subject: Subject, use: Use, inputs: Floats) -> Reply:
        key = use, inputs.tobytes()
        if key not in self._replies:
            subject.renew_restarts()
            self._replies[key] = subject.call(use.run.function, use.run.sequence, inputs)
        return self._replies[key]

    def _judge(
        self, use: Use, signature: Signature, inputs: Floats, reply: Reply, limits: Limits
    ) -> Check:
        key = use, signature, reply.outputs.tobytes(), limits
        if key not in self._checks:
            self._checks[key] = Check(use, *_assess(signature, inputs, reply, limits))
        return self._checks[key]


def _assess(
    signature: Signature, inputs: Floats, reply: Reply, limits: Limits
) -> tuple[float, str | None]:
    if reply.faults or len(reply.outputs) < len(inputs):
        causes = [fault.message for fault in reply.faults.values()]
        return np.nan, f"fails: {causes[0]}" if causes else "stopped answering"
    verdicts = judge(signature, Probes.of(inputs, Region.UNIFORM), reply.outputs, limits)
    worst = float(verdicts.errors.max())
    if verdicts.outcomes.max() > ProbeOutcome.WRONG_ROTATION:
        return np.nan, "returns numbers that are no rotation"
    if verdicts.outcomes.max() == ProbeOutcome.WRONG_ROTATION:
        return np.nan, f"is up to {brief(worst)} rad off"
    return worst, None


def _carry(namespace: dict[str, Any], route: Route) -> Carry:
    """The text's function for this route, called as a user would call it."""
    function = namespace[route.kind]

    def one(row: Floats) -> Floats:
        if route.source.form.euler:
            angles, key = function(row, route.source.key)
            return np.asarray(angles if key == route.target.key else row * np.nan)
        if len(route.source.form.representation.shapes) == 2:
            return np.hstack(function(row[:3], row[3]))
        return np.ravel(function(row.reshape(route.source.form.representation.shapes[0])))

    return lambda rows: np.array([one(row) for row in rows.copy()])
