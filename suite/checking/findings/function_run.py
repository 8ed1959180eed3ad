"""Everything that was observed of one function and sequence."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Signature
from ...model.results import Finding, Severity
from ..conventions.detected import DetectedFunction
from ..conventions.detection import Detection
from ..judging import Limits
from ..judging.gradients import GradientTally
from ..judging.tally import Tally
from ..plans.functions import FunctionInfo, Mode
from ..probes import Layout

ROWS_INTERACT = "the rows of a batch affect each other: this one is right alone"


@dataclass(frozen=True)
class Incident:
    """A fault that lies in how the function behaves, not in a region of its inputs."""

    kind: str
    severity: Severity
    summary: str
    inputs: Floats | None = None  # the rows of one call
    output: Floats | None = None  # for the row `row`
    row: int = 0
    message: str | None = None
    mode: Mode = "plain"
    likely: str | None = None
    fix: str | None = None
    topic: str | None = None  # ends its id, if neither its kind nor its mode says enough
    share: float | None = 1.0  # of uniformly random rotations; None if it has yet to be measured
    hits_exact_inputs: bool = False  # whether it hits inputs that people meet exactly
    size: float | None = None  # if that is not the error
    # What shows it, if the run's own do not:
    function: FunctionInfo | None = None
    limits: Limits | None = None

    @classmethod
    def of_interacting_rows(cls, rows: Floats, output: Floats) -> "Incident":
        """Return the incident of a first row that is right alone, and gives `output` in `rows`."""
        summary = "gives a row another result in a batch than alone"
        return cls(
            "batch_mismatch", "error", summary, rows, output, mode="whole", likely=ROWS_INTERACT
        )

    @property
    def sort(self) -> str:
        topic = self.topic or (None if self.mode in ("plain", "whole", "late") else self.mode)
        return f"{self.kind}:{topic}" if topic else self.kind


@dataclass
class FunctionRun:
    """Everything that was observed of one function, under one of its sequence labels."""

    function: FunctionInfo
    sequence: str | None
    limits: Limits
    detection: Detection | None = None
    declared: Mapping[str, Form] = field(default_factory=dict)
    settled: frozenset[str] = frozenset()  # the kinds of those that are the user's word
    fitting_example: tuple[Floats, Floats] | None = None  # an input and output that fit it
    misfit: tuple[Floats, Floats] | None = (
        None  # ordinary inputs and outputs, if no convention fits
    )
    tally: Tally = field(default_factory=Tally)
    incidents: list[Incident] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)
    defects: list[Finding] = field(default_factory=list)  # once it has been investigated
    broken_requirements: list[Finding] = field(default_factory=list)  # of requirements
    gradients: list[GradientTally] = field(default_factory=list)  # in its own width first
    narrowed: "FunctionRun | None" = None  # the same function on float32 tensors, if it then fails
    halted: bool = False  # it crashed or hung, so it gets no further probes
    is_width_guessed: bool = False  # from the results, since nobody declared one

    @property
    def signature(self) -> Signature:
        assert self.detection
        return self.detection.signature

    @property
    def layout(self) -> Layout:
        return Layout.of(self.signature, self.limits.width)

    def detected(self) -> DetectedFunction:
        assert self.detection
        function = self.function
        return DetectedFunction(
            function.name,
            self.sequence,
            self.detection,
            self.declared,
            function.calls,
            function.words,
            function.sequences,
            function.batch,
            self.settled,
        )

    def function_in(self, limits: Limits) -> FunctionInfo:
        """Return the function, set up to get tensors of the width in `limits`."""
        is_own = limits.width == self.limits.width
        return self.function if is_own else replace(self.function, float_width=limits.width.name)

    def showing(self, incident: Incident) -> "FunctionRun":
        """Return the run with the function and the limits under which an incident shows."""
        function, limits = incident.function or self.function, incident.limits or self.limits
        return replace(self, function=function, limits=limits)

    def note(self, incident: Incident) -> None:
        """Keep the first incident of each sort, unless a later one is more severe."""
        old = next((n for n, old in enumerate(self.incidents) if old.sort == incident.sort), None)
        if old is None:
            self.incidents.append(incident)
        elif (self.incidents[old].severity, incident.severity) == ("warning", "error"):
            self.incidents[old] = incident
