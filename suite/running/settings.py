"""What a run is asked to do."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..cases import Case
from ..forms import Form

# Inputs to try besides the probes, by function name and sequence, in the function's convention.
Replays = Mapping[tuple[str, str | None], tuple[tuple[float, ...], ...]]


@dataclass(frozen=True)
class Settings:
    samples: int
    seed: int = 0
    expect: Mapping[str, Form] = field(default_factory=dict)  # by representation
    tolerance: float | None = None
    float_width: str | None = None
    cases: tuple[Case, ...] = ()  # besides the built-in ones
    replays: Replays = field(default_factory=dict)
