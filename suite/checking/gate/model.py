"""What a baseline holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.results import Numbers, Replays, Severity
from .bounds import Bound

SCHEMA = 2
NO_REASON = "not yet reviewed"


class Witness(NamedTuple):
    """An input that showed a finding, in the function's own convention."""

    sequence: str | None
    input: Numbers


class Block(NamedTuple):
    """Where a finding lies in some sequences; in all, if it names none."""

    sequences: tuple[str, ...]
    bounds: tuple[Bound, ...]
    right: tuple[str, ...] = ()  # the named cases that lie there and are right

    def applies(self, sequence: str | None) -> bool:
        return not self.sequences or sequence in self.sequences


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One accepted finding. One with `places` is accepted there; any other, by its id."""

    id: str
    functions: tuple[str, ...]  # several only for a convention mismatch, whose id names none
    finding: str = ""  # in words, for the reader
    reason: str = NO_REASON
    severity: Severity = "error"
    size: float | None = None  # of one that has no places
    places: tuple[Block, ...] | None = None
    witnesses: tuple[Witness, ...] = ()

    def bounds(self, sequence: str | None = None) -> list[Bound]:
        """Those of one sequence, or else of all."""
        blocks = (b for b in self.places or () if sequence is None or b.applies(sequence))
        return [part for block in blocks for bound in block.bounds for part in bound.parts()]


@dataclass(frozen=True)
class Baseline:
    entries: tuple[Entry, ...] = ()
    conventions: Mapping[str, str] = field(default_factory=dict)  # by label
    facts: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by label
    schema: int = SCHEMA

    @property
    def replays(self) -> Replays:
        rows: dict[tuple[str, str | None], tuple[Numbers, ...]] = {}
        for entry in self.entries:
            for sequence, numbers in entry.witnesses:
                key = entry.functions[0], sequence
                rows[key] = (*rows.get(key, ()), numbers)
        return rows

    def of(self, name: str) -> list[Entry]:
        return [entry for entry in self.entries if name in entry.functions]

    def labels(self, entry: Entry) -> list[str]:
        """The functions and sequences that an entry is about."""
        known = [x for x in self.conventions if split_label(x)[0] in entry.functions]
        return [x for x in known if entry.bounds(split_label(x)[1])] or known or [*entry.functions]


def family_of(finding_id: str) -> str:
    """The middle of function:family:place."""
    return finding_id.partition(":")[2].partition(":")[0]


def split_label(label: str) -> tuple[str, str | None]:
    name, bracket, rest = label.partition("[")
    return name, rest.removesuffix("]") if bracket else None
