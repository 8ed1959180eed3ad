"""Everything that was observed of one function and sequence."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...base.arrays import Floats
from ...model.forms import Form
from ...model.operations import Signature
from ...model.results import Finding, Severity
from ..conventions.detection import Detection
from ..judging import Limits
from ..judging.tally import Tally
from ..probes import Layout
from ..subjects.model import FunctionInfo, Mode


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


@dataclass
class Trial:
    function: FunctionInfo
    sequence: str | None
    limits: Limits
    detection: Detection | None = None
    declared: Mapping[str, Form] = field(default_factory=dict)
    specimen: tuple[Floats, Floats] | None = None  # an input and its output that fit the convention
    tally: Tally = field(default_factory=Tally)
    incidents: list[Incident] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)
    breaches: list[Finding] = field(default_factory=list)  # of requirements
    halted: bool = False  # it crashed or hung, so it gets no further probes

    @property
    def signature(self) -> Signature:
        assert self.detection
        return self.detection.signature

    @property
    def layout(self) -> Layout:
        return Layout.of(self.signature, self.limits.width)

    def note(self, incident: Incident) -> None:
        """Keeps the first incident of each sort."""
        if all((old.kind, old.mode) != (incident.kind, incident.mode) for old in self.incidents):
            self.incidents.append(incident)
