"""The typed result of a check. Reports render it and decide nothing."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from fnmatch import fnmatchcase
from typing import Literal, TypeAlias, get_args

from ..base.errors import EXIT_CONFORMS, EXIT_DOES_NOT_CONFORM, EXIT_NO_VERDICT

Verdict: TypeAlias = Literal["pass", "warn", "undecided", "fail"]  # from the best down
Severity: TypeAlias = Literal["warning", "error"]
Exposure: TypeAlias = Literal["everyday", "exact", "sliver"]  # from the most met to the least
Numbers: TypeAlias = tuple[float, ...]
# Inputs to try besides the probes, by function name and sequence, in the function's convention.
Replays: TypeAlias = Mapping[tuple[str, str | None], tuple[Numbers, ...]]
# By landmark: (decade, worst error) for distances from 10^decade to ten times that.
Profiles: TypeAlias = Mapping[str, tuple[tuple[int, float], ...]]
GateKind: TypeAlias = Literal[
    "new_finding",
    "grown_error",
    "changed_call",
    "changed_convention",
    "changed_fact",
    "vanished_function",
    "new_doubt",
    "stale_entry",
    "missing_reason",
]

BAD_GRADIENT = "bad_gradient"  # the one kind of finding that is about derivatives

IN_FILE = "@"  # in a tree, stands between a function's name and the path of its file
SIDE_EFFECT = "side_effect"  # the one kind that has no reproducer, which would have that effect

# Topics of facts that are stated only when a function refuses such angles.
OUT_OF_RANGE_TOPIC, NEGATIVE_ANGLES_TOPIC = "angles outside the usual range", "negative angles"
WRONG_RESULTS = "gives wrong results"  # a fact about inputs that are not quite valid
# Ends the topic of a fact that holds only for inputs in the canonical ranges.
FOR_USUAL_INPUTS = ", for usual inputs"

# The further choices that every convention has a field for, which is None if they do not apply.
_ALWAYS_REPORTED = ("angle", "frame", "mean", "twist_order")
_EXPOSURES = get_args(Exposure)
GROSS_ERROR = 1.0  # radians: a failure that shows, such as NaN, ranks below the worst silent ones
_ALIKE = 30  # sizes within this factor


@dataclass(frozen=True)
class Convention:
    """The convention that a function was found to have.

    A field is None where it does not apply or cannot be known. Each further choice can be read as
    an attribute too, as in the JSON: `convention.frame`.
    """

    quat_order: str | None
    inverted: bool | None
    euler: str | None
    unit: str | None
    input_form: str | None  # the forms under which the function was judged
    output_form: str | None
    # The further choices that are known, by topic, such as {"frame": "body"}.
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)

    def flattened(self) -> dict[str, str | bool | None]:
        """Return the fields and the further choices in one mapping, as the JSON has them."""
        fixed = {name: value for name, value in vars(self).items() if name != "choices"}
        return fixed | dict.fromkeys(_ALWAYS_REPORTED) | dict(self.choices)

    def __getattr__(self, topic: str) -> str | None:
        choices: Mapping[str, str] = vars(self).get("choices", {})  # absent while it is unpickled
        if topic in choices or topic in _ALWAYS_REPORTED:
            return choices.get(topic)
        raise AttributeError(f"a convention has no field {topic!r}")


@dataclass(frozen=True, kw_only=True)
class Example:
    """One call, as flat lists in the function's own convention."""

    input: Numbers = ()
    got: Numbers = ()  # empty if nothing came back
    expected: Numbers = ()
    error: float | None = None  # None unless the output is a rotation
    unique: bool = True  # false if numbers other than `expected` would be right too
    message: str | None = None  # what was raised or printed, or why the output is no rotation
    direction: Numbers = ()  # if given, `got` and `expected` are derivatives along it


@dataclass(frozen=True)
class Line:
    """One line of the subject's source."""

    file: str
    line: int
    text: str = field(default="", compare=False)


@dataclass(frozen=True, kw_only=True)
class Finding(Example):
    """One cause of failure in one function and sequence, with its worst example."""

    id: str  # stable across seeds, and shared by the function's sequences
    kind: str
    severity: Severity
    cause: str  # equal wherever the same thing seems to be wrong, in any function
    summary: str  # continues the function's name: "returns a different rotation near ..."
    region: str | None = None
    where: str | None = None
    likely: str | None = None
    fix: str | None = None
    count: int = 1  # of failing probes
    simplest: Example | None = None
    cases: tuple[str, ...] = ()
    reproducer: str | None = None
    accepted: str | None = None  # the reason, if a baseline accepts it
    exposure: Exposure = "everyday"
    share: float = 1.0  # of uniformly random rotations; all, if the rotation plays no part
    lines: tuple[Line, ...] = ()  # that failing inputs run, and their passing neighbours do not
    hits: str | None = None  # the inputs that fail, in a few words
    size: float | None = None  # the error, or how far the result is from being a rotation
    nearest: Convention | None = None  # to results that fit none
    entries: tuple[int, ...] = ()  # the numbers of the output that are off under that

    @property
    def rank(self) -> tuple[bool, int, float, float]:
        """The most harmful first: errors, then by exposure, then by size and share together."""
        size = GROSS_ERROR if self.size is None else min(self.size, math.pi)
        harm = size * (self.share if self.exposure == "everyday" else 1)
        return self.severity != "error", _EXPOSURES.index(self.exposure), -harm, -self.share

    def is_like(self, other: "Finding") -> bool:
        """Return whether one line of a report can stand for both findings."""
        if (self.cause, self.severity, self.exposure) != (
            other.cause,
            other.severity,
            other.exposure,
        ):
            return False
        if self.size is None or other.size is None:
            return self.size is other.size
        return max(self.size, other.size) <= _ALIKE * min(self.size, other.size)


@dataclass(frozen=True)
class GradientReport:
    """How a function's gradients fared in one width. Errors are relative."""

    float_width: str
    probes: int  # of which a gradient was asked
    limit: float  # above it is an error
    profiles: Profiles


@dataclass(frozen=True)
class FunctionReport:
    """One function with one of its Euler sequences."""

    name: str
    operation: str
    sequence: str | None
    probes: int
    cases: int
    convention: Convention | None
    float_width: str
    limits: tuple[float, float]  # above the first is a precision loss, above the second an error
    verdict: Verdict
    worst_error: float | None
    findings: tuple[Finding, ...]
    facts: Mapping[str, str] = field(default_factory=dict)
    profiles: Profiles = field(default_factory=dict)
    file: str | None = None  # where the function is, if that is in the user's own code
    line: int | None = None
    calls: tuple[str, ...] = ()  # the library's functions behind it, by their full names
    gradients: tuple[GradientReport, ...] = ()
    definition: Line | None = None  # where it is, even in an installed library
    is_width_guessed: bool = False  # it is narrower than float64, and only the results say so

    @property
    def label(self) -> str:
        return label_of(self.name, self.sequence)

    @property
    def own_name(self) -> str:
        return own_name(self.name, self.calls)


class Reason(Enum):
    """Why something was not checked. Each value is the sentence, with room for a detail."""

    NO_OPERATION = "its name suggests no operation of ours"
    CARRIES = "it only carries the numbers for other functions"
    MAY_HAVE_EFFECTS = "it was not called, since it may read, write or show something"
    HAS_EFFECTS = "it was not called, since it uses {}"
    NO_OUTPUT = "it was not called, since it has no way to give a result"
    OUT_OF_TIME = "time ran out before it was tried; raise --timeout"
    NOT_IMPORTED = "it could not be imported: {}"
    NOT_LOADED = "it could not be loaded: {}"
    NOTHING_PUBLIC = "it seems to define rotation code, but offers none of that"
    IN_NEED = "{}"  # what a stand-in says is needed
    NOT_READ = "its declaration could not be read"
    NOT_BUILT = "it could not be built: {}"
    MACRO = "it is a macro, which has no types; call it from a function"
    STATIC_HELPER = "it is a static helper, and is checked only through {}"
    UNCALLABLE = "it could not be called: {}"
    STOPPED = "it was called, and stopped: it tried to {}"
    GIVES_NOTHING = "it was called once, and neither returned nor filled anything"
    CRASHED = "it crashed or hung: {}"
    FITS_NO_OPERATION = "it was called, and its results fit no operation of ours"
    FITS_NO_CONVENTION = "it fits no convention: it was tried as {}"
    FITS_IN_PART = "it fits only in part: {}"
    SUSPECT = "it may be wrong: {}"
    IGNORES_W = "it never reads w: unless it takes only x, y and z, check it alone"
    UNKNOWN_SEQUENCE = "it seems not to know this sequence: it gives {}"
    DECLARED = "{0}"  # in the adapter's own words

    def of(self, name: str, detail: str = "") -> "Unchecked":
        return Unchecked(name, self.value.format(detail), self)


@dataclass(frozen=True)
class Unchecked:
    """Something of the subject's that looks like rotation code, and why it was not checked."""

    name: str
    reason: str
    kind: Reason = field(default=Reason.DECLARED, compare=False)
    doubtful: bool = False  # it promises an operation, and may be wrong


@dataclass(frozen=True)
class GateFailure:
    """One way in which a run differs from its baseline."""

    kind: GateKind
    labels: tuple[str, ...]  # of the functions and sequences that it concerns
    id: str | None  # of the finding or entry
    summary: str
    fix: str


@dataclass(frozen=True)
class Gate:
    baseline: str
    failures: tuple[GateFailure, ...]


@dataclass(frozen=True)
class Cause:
    """The findings that share a cause, the worst first."""

    members: tuple[tuple[FunctionReport, Finding], ...]

    @property
    def function(self) -> FunctionReport:
        return self.members[0][0]

    @property
    def finding(self) -> Finding:
        return self.members[0][1]

    @property
    def function_names(self) -> list[str]:
        return list(dict.fromkeys(function.name for function, _ in self.members))

    @property
    def own_names(self) -> list[str]:
        return list(dict.fromkeys(function.own_name for function, _ in self.members))


@dataclass(frozen=True)
class Provenance:
    """What was checked, and with what. It has no date, so that equal runs give equal reports."""

    rotcheck: str  # its version
    sources: Mapping[str, str]  # the SHA-256 of each file
    runtime: str | None  # the interpreter, or the compiler with its flags
    options: Mapping[str, object]


@dataclass(frozen=True)
class Report:
    """All that a check found."""

    subject: str
    version: str | None
    verdict: Verdict
    seed: int
    samples: int
    functions: tuple[FunctionReport, ...]
    conventions: tuple[tuple[str, str], ...] = ()  # topics in plain words
    notes: tuple[str, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    gate: Gate | None = None
    left_out: tuple[str, ...] = ()  # the labels that the subject has, and that were not selected
    unchecked: tuple[Unchecked, ...] = ()
    called: tuple[str, ...] = ()  # the paths of all that discovery called
    unfinished: str | None = None  # what was left undone, so that there can be no pass
    doubts: tuple[Unchecked, ...] = ()  # the doubtful functions, if all functions were selected
    doubts_fail: bool = False
    provenance: Provenance | None = None

    @property
    def exit_code(self) -> int:
        codes = {"fail": EXIT_DOES_NOT_CONFORM, "undecided": EXIT_NO_VERDICT}
        return codes.get(self.verdict, EXIT_CONFORMS)

    def with_doubts(self, *, strict: bool) -> "Report":
        """Return the report in which the doubtful functions, if there are any, are one warning."""
        doubts = tuple(entry for entry in self.unchecked if entry.doubtful)
        if not doubts:
            return self
        least: Verdict = "fail" if strict else "warn"
        verdict = max(self.verdict, least, key=get_args(Verdict).index)
        return replace(self, verdict=verdict, doubts=doubts, doubts_fail=strict)

    def left_unfinished(self, what: str) -> "Report":
        """Return the report of a check that did only part of its work: an error still fails it."""
        verdict: Verdict = "fail" if self.verdict == "fail" else "undecided"
        return replace(self, verdict=verdict, unfinished=what)

    @property
    def causes(self) -> list[Cause]:
        """Findings that are alike in cause, size and exposure, the most harmful first."""
        return self._causes(accepted=False)

    @property
    def accepted(self) -> list[Cause]:
        """The causes that a baseline accepts, which `causes` leaves out."""
        return self._causes(accepted=True)

    def _causes(self, *, accepted: bool) -> list[Cause]:
        found = [
            (function, finding)
            for function in self.functions
            for finding in function.findings
            if (finding.accepted is not None) == accepted
        ]
        found.sort(key=lambda pair: pair[1].rank)
        # The sequences of a function stay together, and are merged with others by their worst.
        own: dict[tuple[str, str], list[tuple[FunctionReport, Finding]]] = {}
        for function, finding in found:
            own.setdefault((function.name, finding.cause), []).append((function, finding))
        groups: list[list[tuple[FunctionReport, Finding]]] = []
        for members in own.values():
            if group := next((g for g in groups if g[0][1].is_like(members[0][1])), None):
                group += members
            else:
                groups.append(members)
        return [Cause(tuple(members)) for members in groups]


def own_name(name: str, calls: Sequence[str]) -> str:
    """Return the name that the library's users know, such as "Rotation.from_matrix + as_euler"."""
    name, paths = name.partition(IN_FILE)[0], [call.split(".")[-2:] for call in calls]
    if paths and paths[0][-1] == name:
        return name
    later = [path[-1:] if path[:1] == paths[0][:1] else path for path in paths[1:]]
    return " + ".join(".".join(path) for path in paths[:1] + later) or name


def own_path(path: str) -> str:
    """Return a member's path within its library, which stays the same if a file is renamed."""
    return path.partition(".")[2] or path


def label_of(name: str, sequence: str | None) -> str:
    return name if sequence is None else f"{name}[{sequence}]"


def is_selected(name: str, sequence: str | None, operation: str, only: Sequence[str]) -> bool:
    """Return whether a glob matches the name, the operation, or `name[sequence]` as written."""
    names = (name, name.partition(IN_FILE)[0])
    labels = [*names, operation, *(label_of(each, sequence) for each in names)]
    globs = [variant for glob in only for variant in (glob, glob.replace("[", "[[]"))]
    return not only or any(fnmatchcase(label, glob) for label in labels for glob in globs)


def verdict_of(findings: Iterable[Finding], *, strict: bool = False) -> Verdict:
    severities = {finding.severity for finding in findings}
    if "error" in severities or (strict and severities):
        return "fail"
    return "warn" if severities else "pass"
