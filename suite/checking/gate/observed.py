"""What a run showed of one function and sequence, in the terms of a baseline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.results import BAD_GRADIENT, Finding, FunctionReport, Numbers
from ..findings import Trial
from ..judging import Outcome
from ..judging.geometry import locate
from ..judging.places import MEASURED, Survey
from ..judging.tally import Failures
from ..probes import Probes, Region
from .bounds import Bound
from .notation import KINDS

NO_CONVENTION = "none"
# A function is given up after its first few of these, so their place is a matter of chance.
HALTING = ("crash", "timeout")
_UNSTEADY_FACTS = ("warns",)  # it quotes whichever warning came first
UNSTATED_FACTS = {"angles outside the usual range": "accepted"}  # what silence means


@dataclass(frozen=True)
class Observed:
    function: FunctionReport
    trial: Trial

    @property
    def convention(self) -> str:
        """The forms in and out, less whatever the evidence leaves open."""
        convention, detection = self.function.convention, self.trial.detection
        if not convention or not detection:
            return NO_CONVENTION
        evidence = {"passive": convention.inverted, "deg": convention.unit}
        for form in () if detection.order_known else detection.forms:
            evidence[str(form.order)] = None

        def known(form: str) -> str:
            kind, _, words = form.partition(":")
            kept = [word for word in words.split(",") if evidence.get(word, True) is not None]
            return f"{kind}:{','.join(kept)}".rstrip(":")

        operation = self.trial.function.operation
        source = known(convention.input_form or operation.arguments[0])
        target = ", ".join(
            [known(convention.output_form or operation.result), *detection.choices.values()]
        )
        # Narrower floats would otherwise pass unseen, since they are judged more leniently.
        return f"{source} -> {target} in {self.function.float_width}".removesuffix(" in float64")

    @property
    def facts(self) -> dict[str, str]:
        return {k: v for k, v in self.function.facts.items() if k not in _UNSTEADY_FACTS}

    @cached_property
    def placed(self) -> dict[Finding, Survey]:
        """The findings that lie in places, each with its worst input."""
        unplaced = (*HALTING, BAD_GRADIENT)  # the survey is of results
        return {
            finding: self.located([finding.input], KINDS.get(finding.kind, MEASURED), finding.error)
            for finding in self.function.findings
            if finding.region and finding.kind not in unplaced and self.trial.tally.survey
        }

    def located(
        self, inputs: list[Numbers], kind: int = MEASURED, error: float | None = 0
    ) -> Survey:
        where = locate(self.trial.signature, Probes.of(np.array(inputs), Region.CASE))
        outcomes, errors = np.full(len(inputs), kind), np.full(len(inputs), error, float)
        return Survey.of(where, outcomes, errors, self.trial.limits.width)

    def surveyed(self, failures: Failures) -> Survey:
        where, width = (failures.distances, failures.traits), self.trial.limits.width
        return Survey.of(where, failures.outcomes, failures.errors, width)

    def wrong_cases(self) -> dict[str, Survey]:
        if not (failures := self.trial.tally.failures):
            return {}
        grave = (failures.outcomes >= Outcome.WRONG_ROTATION) & (failures.outcomes < Outcome.CRASH)
        rows = np.flatnonzero(grave & failures.case_ids.astype(bool))
        survey = self.surveyed(failures[rows])
        return {case: survey[np.array([n])] for n, case in enumerate(failures.case_ids[rows])}


def blame(bound: Bound, findings: dict[Finding, Survey]) -> Finding:
    """The finding to name for a bound. It decides wording only."""

    def fit(finding: Finding) -> tuple[bool, ...]:
        worst = findings[finding]
        return (
            worst.kinds[0] == bound.kind,
            finding.id.endswith(f":{bound.place.zone}"),
            any(place.zone == bound.place.zone for place in worst.places(0)),
            bound.worst <= 10 * worst.errors[0],
        )

    return max(findings, key=fit)
