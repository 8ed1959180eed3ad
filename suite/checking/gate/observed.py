"""What a run showed of one function and sequence, in the terms of a baseline."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...model.results import NEGATIVE_ANGLES_TOPIC, OUT_OF_RANGE_TOPIC, Finding, FunctionReport
from ..findings import FunctionRun
from ..judging import Limits
from ..judging.error_map import ErrorMap
from ..judging.gradients import error_line
from .baseline import HALTING

NO_CONVENTION = "none"
RESULTS = "results"  # the name of the view that every function has
_UNSTEADY_FACTS = ("warns",)  # it quotes whichever warning came first
# What silence means.
UNSTATED_FACTS = {OUT_OF_RANGE_TOPIC: "accepted", NEGATIVE_ANGLES_TOPIC: "accepted"}


class ErrorView(NamedTuple):
    """The error map of one function and sequence: of its results, or gradients in one width."""

    function: FunctionReport
    name: str
    error_map: ErrorMap
    limits: Limits
    stable_cases: tuple[str, ...]


@dataclass(frozen=True)
class Observed:
    function: FunctionReport
    run: FunctionRun

    @property
    def convention(self) -> str:
        """The forms in and out, less whatever the evidence leaves open."""
        convention, detection = self.function.convention, self.run.detection
        if not convention or not detection:
            return NO_CONVENTION
        evidence = {"passive": convention.inverted, "deg": convention.unit}
        for form in () if detection.order_known else detection.forms:
            evidence[str(form.order)] = None

        def known(form: str) -> str:
            kind, _, words = form.partition(":")
            kept = [word for word in words.split(",") if evidence.get(word, True) is not None]
            return f"{kind}:{','.join(kept)}".rstrip(":")

        operation = self.run.function.operation
        source = known(convention.input_form or operation.takes[0].name)
        chosen = [word for topic, word in detection.choices.items() if topic in operation.choices]
        target = ", ".join([known(convention.output_form or operation.result), *chosen])
        # Narrower floats would otherwise pass unseen, since they are judged more leniently.
        return f"{source} -> {target} in {self.function.float_width}".removesuffix(" in float64")

    @property
    def facts(self) -> dict[str, str]:
        return {k: v for k, v in sorted(self.function.facts.items()) if k not in _UNSTEADY_FACTS}

    @property
    def views(self) -> Iterator[ErrorView]:
        function, tally = self.function, self.run.tally
        if tally.error_map:
            yield ErrorView(function, RESULTS, tally.error_map, self.run.limits, tally.stable_cases)
        for g in (g for g in self.run.gradients if g.tally.probes):
            limits = Limits(g.limits.width, 0, slack=error_line(g.limits))  # both lines are one
            yield ErrorView(function, f"{limits.width.name} gradients", g.error_map, limits, ())


def is_placed(finding: Finding) -> bool:
    return bool(finding.region) and finding.kind not in HALTING
