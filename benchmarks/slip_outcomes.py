"""Reads what became of a slip from rotcheck's reports before and after it."""

from enum import Enum

# A slip that shows on one of 21 random rotations hits far more than this share of them. So a
# finding that is as broad is new, even if the function had a narrow one of the same kind.
BROAD_SHARE = 0.01
NOTHING_TO_CHECK = 2  # rotcheck's exit code

CONVENTION_KINDS = (
    "contradicts_docs",
    "convention_mismatch",
    "inconsistent_convention",
    "likely_slip",
    "mixed_signs",
)


class Outcome(Enum):
    """From the best to the worst."""

    ERROR = "error"
    CONVENTION_FINDING = "convention finding"
    OTHER_CONVENTION = "other convention"  # the report names it, and finds nothing against it
    DOUBTFUL = "doubtful"
    LISTED = "listed"
    SILENT = "silent"
    NO_REPORT = "no report"  # rotcheck could not run the copy, or broke down


REPORTED = (Outcome.ERROR, Outcome.CONVENTION_FINDING)


def outcome_of(names, before, after):
    """Returns the best outcome that one of these functions of `before` has, and its reason."""
    outcomes = [_outcome(name, before, after) for name in sorted(names)]
    return min(outcomes, key=lambda pair: list(Outcome).index(pair[0]))


def gained_errors(name, before, after):
    """Returns the ids of the errors that a function has only in the later report."""
    old, new = _entries(name, before, after)
    return sorted(_error_ids(new) - _error_ids(old))


def _error_ids(entries):
    return {finding["id"] for finding in _findings(entries) if finding["severity"] == "error"}


def _findings(entries):
    return [finding for entry in entries for finding in entry["findings"]]


def _entries(name, before, after):
    """Returns a function's entries in both reports; in the later it may be another operation."""
    old = [entry for entry in before["functions"] if entry["name"] == name]
    known = {entry["name"] for entry in before["functions"]}
    new = [
        entry
        for entry in after["functions"]
        if entry["name"] == name
        or (entry["name"] not in known and set(entry["calls"]) & set(old[0]["calls"]))
    ]
    return old, new


def _outcome(name, before, after):
    old, new = _entries(name, before, after)
    known = {_description(finding) for finding in _findings(_variants(old[0], before))}
    findings = _findings(new + _variants(old[0], after))
    gained = [finding for finding in findings if _description(finding) not in known]
    for finding in gained:
        if finding["severity"] == "error":
            return Outcome.ERROR, finding["summary"]
    for finding in gained:
        if finding["kind"] in CONVENTION_KINDS:
            return Outcome.CONVENTION_FINDING, finding["summary"]
    if "message" in after:
        return _outcome_without_report(old[0]["calls"], after)
    listed = _listings(old[0]["calls"], before, after)
    if listed:
        doubtful = [entry for entry in listed if entry.get("doubtful")]
        if doubtful:
            return Outcome.DOUBTFUL, doubtful[0]["reason"]
        return Outcome.LISTED, listed[0]["reason"]
    return _outcome_without_finding(old, new, gained)


def _variants(entry, report):
    """Returns the entries for the same function and operation, such as one for batches."""
    return [
        other
        for other in report["functions"]
        if (other["calls"], other["operation"]) == (entry["calls"], entry["operation"])
    ]


def _description(finding):
    return finding["kind"], finding["severity"], (finding.get("share") or 0) >= BROAD_SHARE


def _listings(calls, before, after):
    """Returns the new entries of `unchecked` for these functions or their Euler sequences."""
    return [
        entry
        for entry in after.get("unchecked", [])
        if entry not in before.get("unchecked", []) and entry["name"].partition("[")[0] in calls
    ]


def _outcome_without_report(calls, after):
    lines = after["message"].strip().splitlines() or ["no message"]
    if after["exit_code"] != NOTHING_TO_CHECK:
        return Outcome.NO_REPORT, f"exit code {after['exit_code']}: {lines[-1]}"
    is_named = any(call.rpartition(".")[2] in after["message"] for call in calls)
    return Outcome.LISTED if is_named else Outcome.SILENT, lines[0]


def _outcome_without_finding(old, new, warnings):
    if not new:
        return Outcome.SILENT, f"{old[0]['name']} is neither checked nor listed any more"
    readings = {entry["sequence"]: _reading(entry) for entry in old}
    lost = readings.keys() - {entry["sequence"] for entry in new}
    if lost:
        return Outcome.SILENT, f"{len(lost)} of its {len(old)} sequences are no longer checked"
    for entry in new:
        was, now = readings.get(entry["sequence"], {}), _reading(entry)
        changes = [f"{key} {was.get(key)} -> {now[key]}" for key in now if was.get(key) != now[key]]
        if changes:
            return Outcome.OTHER_CONVENTION, "; ".join(changes)
    if warnings:
        return Outcome.SILENT, f"only a warning: {warnings[0]['summary']}"
    return Outcome.SILENT, "it is checked, with no new finding"


def _reading(entry):
    return {"operation": entry["operation"], **(entry["convention"] or {})}
