"""What a run is asked to do."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...model.forms import Form
from ...model.results import Replays
from ...storage.cases import Case
from ..plans.recorded import RecordedCalls


@dataclass(frozen=True)
class Settings:
    samples: int
    seed: int = 0
    expect: Mapping[str, Form] = field(default_factory=dict)  # by representation
    tolerance: float | None = None
    float_width: str | None = None
    cases: tuple[Case, ...] = ()  # besides the built-in ones
    require: tuple[str, ...] = ()  # besides those that the subject states
    replays: Replays = field(default_factory=dict)
    recorded: RecordedCalls | None = None  # under a baseline, or to write one
    finds_stable_cases: bool = False  # to learn which are right whatever the rounding

    @property
    def is_gated(self) -> bool:
        return self.recorded is not None
