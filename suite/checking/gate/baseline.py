"""What a baseline holds."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.results import Numbers, Replays, Severity
from ..judging.error_map import ANYWHERE, ZONES
from .notation import Lines

SCHEMA = 2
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

    sequence: str | None
    input: Numbers


@dataclass(frozen=True, kw_only=True)
class AcceptedFinding:
    """One accepted finding."""

    id: str
    functions: tuple[str, ...]  # several only for a convention mismatch, whose id names none
    finding: str = ""  # in words, for the reader
    reason: str = NO_REASON
    severity: Severity = "error"
    size: float = 0.0  # of one that lies in no place
    witnesses: tuple[Witness, ...] = ()


@dataclass(frozen=True)
class Baseline:
    entries: tuple[AcceptedFinding, ...] = ()
    conventions: dict[str, str] = field(default_factory=dict)  # by label
    facts: dict[str, dict[str, str]] = field(default_factory=dict)  # by label and topic
    places: dict[str, dict[str, Lines]] = field(default_factory=dict)  # by label and view
    schema: int = SCHEMA

    @property
    def replays(self) -> Replays:
        rows: dict[tuple[str, str | None], tuple[Numbers, ...]] = {}
        for entry in self.entries:
            for sequence, numbers in entry.witnesses:
                key = entry.functions[0], sequence
                rows[key] = (*rows.get(key, ()), numbers)
        return rows

    def of(self, name: str) -> list[AcceptedFinding]:
        return [entry for entry in self.entries if name in entry.functions]

    def labels(self, *names: str) -> list[str]:
        """Return the labels of the functions with these names: one for each sequence."""
        return [x for x in self.conventions if split_label(x)[0] in names] or [*names]

    def lines(self, label: str, view: str) -> Lines:
        return self.places.get(label, {}).get(view, {})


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
