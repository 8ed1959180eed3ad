"""What a baseline holds."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.representations.quat import ORDERS as QUAT_ORDERS
from ...model.results import FunctionReport, Numbers, Replays, Severity, label_of

NO_REASON = "not yet reviewed"
NO_CONVENTION = "none"


class Witness(NamedTuple):
    """An input that showed a finding, in the function's own convention."""

    sequence: str | None
    input: Numbers


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One accepted finding. A limit that is None or empty limits nothing."""

    id: str
    functions: tuple[str, ...]  # several only for a convention mismatch, whose id names none
    finding: str = ""  # in words, for the reader
    reason: str = NO_REASON
    severity: Severity = "error"
    ceiling: float | None = None
    reach: float | None = None  # how far from the singularity errors may lie
    sequences: tuple[str, ...] = ()
    only_warnings_in: tuple[str, ...] = ()
    sporadic: bool = False  # it may not show on another machine, so it is never stale
    witnesses: tuple[Witness, ...] = ()

    @property
    def family(self) -> str:
        return family_of(self.id)


@dataclass(frozen=True)
class Baseline:
    entries: tuple[Entry, ...] = ()
    conventions: Mapping[str, str] = field(default_factory=dict)  # by label

    @property
    def replays(self) -> Replays:
        rows: dict[tuple[str, str | None], list[Numbers]] = defaultdict(list)
        for entry in self.entries:
            for witness in entry.witnesses:
                rows[entry.functions[0], witness.sequence].append(witness.input)
        return {key: tuple(inputs) for key, inputs in rows.items()}

    def labels(self, entry: Entry) -> list[str]:
        """The functions and sequences that an entry is about."""
        if entry.sequences:
            return [label_of(name, s) for name in entry.functions for s in entry.sequences]
        return [
            label
            for name in entry.functions
            for label in [x for x in self.conventions if split_label(x)[0] == name] or [name]
        ]


def family_of(finding_id: str) -> str:
    """The middle of function:family:place."""
    return finding_id.partition(":")[2].partition(":")[0]


def split_label(label: str) -> tuple[str, str | None]:
    name, bracket, rest = label.partition("[")
    return name, rest.removesuffix("]") if bracket else None


def convention_of(function: FunctionReport) -> str:
    """The forms in and out, less whatever the evidence leaves open."""
    convention = function.convention
    if not convention:
        return NO_CONVENTION
    evidence = {"passive": convention.inverted, "deg": convention.unit}
    evidence |= dict.fromkeys(QUAT_ORDERS, convention.quat_order)

    def known(form: str | None) -> str:
        kind, _, words = (form or "vector").partition(":")
        kept = [word for word in words.split(",") if evidence.get(word, True) is not None]
        return f"{kind}:{','.join(kept)}".rstrip(":")

    text = f"{known(convention.input_form)} -> {known(convention.output_form)}"
    # Narrower floats would otherwise pass unseen, since they are judged more leniently.
    return text + (" in float32" if function.float_width == "float32" else "")
