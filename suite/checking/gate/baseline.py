"""What a baseline holds."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ...model.results import Numbers, Replays, Severity
from ..judging.error_map import ANYWHERE, ZONES
from ..plans.recorded import RecordedCall, RecordedCalls
from .notation import Lines

SCHEMA = 3
NO_REASON = "not yet reviewed"
# A function is given up after its first few of these, so their place is a matter of chance.
HALTING = ("crash", "timeout")
# What the places in ids stand for, where a zone has another name.
_ZONES = {
    **dict.fromkeys(("equal", "parallel"), "identity"),
    **dict.fromkeys(("far_apart", "opposite"), "half_turn"),
    **dict.fromkeys(("scaled", "unnormalised"), "large_angle"),
    "opposite_sign": "negated",
    "case": "round_numbers",
    "uniform": ANYWHERE,
}


class Witness(NamedTuple):
    """An input that showed a finding, in the function's own convention."""

    function: str
    sequence: str | None
    input: Numbers


@dataclass(frozen=True, kw_only=True)
class AcceptedFinding:
    """One accepted cause of findings, in one function or several."""

    id: str  # of the finding in the first of them
    functions: tuple[str, ...]
    finding: str = ""  # in words, for the reader
    reason: str = NO_REASON
    severity: Severity = "error"
    size: float = 0.0  # of one that lies in no place
    witnesses: tuple[Witness, ...] = ()

    @property
    def names_function(self) -> bool:
        """Whether its id begins with a function's name, as all but a convention mismatch's do."""
        return not self.id.startswith("convention_mismatch:")

    def part(self, name: str) -> "AcceptedFinding":
        """Return the entry for one of its functions alone."""
        own_id = f"{name}:{self.id.partition(':')[2]}" if self.names_function else self.id
        witnesses = tuple(x for x in self.witnesses if x.function == name)
        return replace(self, id=own_id, functions=(name,), witnesses=witnesses)


@dataclass(frozen=True)
class Baseline:
    entries: tuple[AcceptedFinding, ...] = ()
    conventions: dict[str, str] = field(default_factory=dict)  # by label
    facts: dict[str, dict[str, str]] = field(default_factory=dict)  # by label and topic
    places: dict[str, dict[str, Lines]] = field(default_factory=dict)  # by label and view
    calls: dict[str, RecordedCall] = field(default_factory=dict)  # by name, if discovery found it
    doubtful: tuple[str, ...] = ()  # own paths
    schema: int = SCHEMA  # of its file. An earlier one has neither calls nor doubtful functions.

    @property
    def is_coarse(self) -> bool:
        """Whether it accepts whole zones, and does not say where there are mere warnings."""
        return self.schema == 1

    @property
    def names(self) -> Collection[str]:
        return self._labels.keys()

    @property
    def recorded(self) -> RecordedCalls:
        return {name: self.calls.get(name) for name in self.names}

    @property
    def replays(self) -> Replays:
        rows: dict[tuple[str, str | None], tuple[Numbers, ...]] = {}
        for entry in self.entries:
            for name, sequence, numbers in entry.witnesses:
                rows[name, sequence] = (*rows.get((name, sequence), ()), numbers)
        return rows

    def of(self, name: str) -> list[AcceptedFinding]:
        """Return a function's own part of each entry that it is in."""
        return self._parts.get(name, [])

    def labels(self, *names: str) -> list[str]:
        """Return the labels of the functions with these names: one for each sequence."""
        return [label for name in names for label in self._labels.get(name, [name])]

    def lines(self, label: str, view: str) -> Lines:
        return self.places.get(label, {}).get(view, {})

    @cached_property
    def _labels(self) -> dict[str, list[str]]:
        labels: dict[str, list[str]] = {}
        for label in self.conventions:
            labels.setdefault(split_label(label)[0], []).append(label)
        return labels

    @cached_property
    def _parts(self) -> dict[str, list[AcceptedFinding]]:
        parts: dict[str, list[AcceptedFinding]] = {}
        for entry in self.entries:
            for name in entry.functions:
                parts.setdefault(name, []).append(entry.part(name))
        return parts


def family_of(finding_id: str) -> str:
    """Return the middle of an id of the form function:family:place."""
    return finding_id.partition(":")[2].partition(":")[0]


def zone_of(finding_id: str) -> str | None:
    """Return the zone that an id names, if its finding lies in places."""
    place = "".join(finding_id.split(":")[2:3]).removeprefix("near_")
    zone = _ZONES.get(place, place)
    return zone if zone in ZONES and family_of(finding_id) not in HALTING else None


def split_label(label: str) -> tuple[str, str | None]:
    name, bracket, rest = label.partition("[")
    return name, rest.removesuffix("]") if bracket else None
