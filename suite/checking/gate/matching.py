"""Whether a baseline accepts one finding, allowing for what seeds and machines change."""

from dataclasses import dataclass

from ...base.wording import brief
from ...model.results import Finding, FunctionReport, GateKind, Report
from ..findings.places import ZONE_OF_PLACE
from ..findings.zones import STRAY_FACTOR, STRAY_SHARE
from ..judging.geometry import LANDMARKS
from .model import Baseline, Entry, Witness, family_of

# So few failures may as well be none on another seed: a share of the probes, or a mere handful.
_RARE_SHARE, _RARE_COUNT = 0.002, 3
# Losses up to this multiple of the lower line come and go with the last bits, however many.
_MARGINAL_FACTOR = 2
_SLIGHT_REASON = "barely over the lower line, where a loss comes and goes with the seed"
# A function is given up after its first few of these, so their place is a matter of chance.
HALTING = ("crash", "timeout")


@dataclass(frozen=True)
class Acceptance:
    reason: str
    entry: Entry | None = None


@dataclass(frozen=True)
class Objection:
    kind: GateKind
    words: str  # continue the finding's id


def match(
    baseline: Baseline, report: Report, function: FunctionReport, finding: Finding
) -> Acceptance | Objection:
    entries = [entry for entry in baseline.entries if function.name in entry.functions]
    own = next((entry for entry in entries if entry.id == finding.id), None)
    objection = Objection("new_finding", "is not in the baseline")
    if own:
        if not (excess := _outside(own, function, finding) or _excess(own, function, finding)):
            return Acceptance(own.reason, own)
        objection = excess
    elif finding.region:
        kin = [
            entry
            for entry in entries
            if entry.family == family_of(finding.id) and not _excess(entry, function, finding)
        ]
        strayed = next((entry for entry in kin if _strays_from(entry, function, finding)), None)
        if other := strayed or _covering(kin, report, function, finding):
            return Acceptance(other.reason, other)
    return Acceptance(_SLIGHT_REASON) if is_slight(function, finding) else objection


def is_rare(function: FunctionReport, count: int) -> bool:
    return count <= max(_RARE_COUNT, _RARE_SHARE * function.probes)


def is_slight(function: FunctionReport, finding: Finding) -> bool:
    if finding.kind != "precision_loss" or finding.error is None:
        return False
    few = finding.count <= max(_RARE_COUNT, STRAY_SHARE * function.probes)
    return finding.error <= function.limits[0] * (STRAY_FACTOR if few else _MARGINAL_FACTOR)


def reach(function: FunctionReport, finding: Finding) -> float | None:
    """The power of ten, in radians from its singularity, out to which an error was seen.

    None unless all of the function's errors lie at that singularity, since a profile mixes them.
    """
    errors = [other for other in function.findings if other.region and other.severity == "error"]
    landmarks = {_zone(other.id) for other in errors}
    if finding not in errors or len(landmarks) > 1:
        return None
    profile = function.profiles.get(landmarks.pop(), ())
    return max((10.0**d for d, error in profile if error > function.limits[1]), default=None)


def _zone(finding_id: str) -> str:
    place = finding_id.rpartition(":")[2]
    return ZONE_OF_PLACE.get(place, place)


def _covering(
    kin: list[Entry], report: Report, function: FunctionReport, finding: Finding
) -> Entry | None:
    """An entry for a finding whose failures all lie in accepted places as well.

    Zones overlap, and the one that gets the blame is a vote that a seed can tip. An entry with a
    reach accepts only the heart of its zone, so it covers nothing. Nothing covers an error at a
    singularity: gimbal lock is a round angle too, but a fault there is seldom the same fault.
    """
    if finding.severity == "error" and _zone(finding.id) in LANDMARKS:
        return None
    wide = [e for e in kin if e.reach is None and not _outside(e, function, finding)]
    accepted = {_zone(entry.id): entry for entry in wide}
    failed = report.failed_zones.get((function.label, finding.kind), ())
    shared = [zones & accepted.keys() for zones in failed if _zone(finding.id) in zones]
    if not shared or not all(shared):
        return None
    return accepted[max(accepted, key=lambda zone: sum(zone in zones for zones in shared))]


def _outside(entry: Entry, function: FunctionReport, finding: Finding) -> Objection | None:
    if not entry.sequences or function.sequence in entry.sequences:
        return None
    if finding.region and is_rare(function, finding.count):
        return None
    return Objection("new_finding", "is accepted only for other sequences")


def _excess(entry: Entry, function: FunctionReport, finding: Finding) -> Objection | None:
    mild = entry.severity == "warning" or function.sequence in entry.only_warnings_in
    if mild and finding.severity == "error":
        size = f" of {brief(finding.error, 3)}" if finding.error else ""
        return Objection("grown_error", f"was accepted as a warning, and is now an error{size}")
    if entry.ceiling is not None and finding.error and finding.error > entry.ceiling:
        words = f"has grown to {brief(finding.error, 3)}, over its ceiling of {entry.ceiling:g}"
        return Objection("grown_error", words)
    if entry.reach is not None and (distance := reach(function, finding) or 0) > entry.reach:
        words = f"has spread to {distance:g} rad from there, past its reach of {entry.reach:g}"
        return Objection("grown_error", words)
    return None


def _strays_from(entry: Entry, function: FunctionReport, finding: Finding) -> bool:
    """Whether this is the entry's finding, with too few failures to be placed reliably."""
    replayed = Witness(function.sequence, finding.input) in entry.witnesses
    # A named case runs under every seed, so its failure would be in the baseline if it were old.
    by_chance = finding.severity == "warning" and not finding.cases
    return finding.kind in HALTING or (is_rare(function, finding.count) and (replayed or by_chance))
