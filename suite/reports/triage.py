"""A finding in one line: which function, how far off, and for whom."""

import math
from typing import NamedTuple

from ..base.wording import brief
from ..model.operations import OPERATIONS
from ..model.results import Cause, Finding, FunctionReport, Report, own_name

DETAILED = 3  # causes whose details are shown unasked
SUBJECTLESS = ("convention_mismatch",)  # kinds whose summary is a whole sentence
_EXPOSURES = {"exact": "round inputs", "sliver": "a thin band of inputs"}  # in need of a key
_SHORT_EXAMPLE = 32  # characters
_FRACTIONS = {"all": (0.98, 1.0), "half of all": (0.45, 0.55)}
_WORDS = {"exception": "raises", "crash": "crashes", "timeout": "hangs"}


class Row(NamedTuple):
    severity: str
    exposure: str
    function: str
    size: str
    hits: str


HEADS = Row._fields


def rows(report: Report) -> list[Row]:
    """Return a row for each cause, and after them one for all the doubtful functions."""
    found = list(map(_row, report.causes))
    if not report.doubts:
        return found
    first, *others = report.doubts
    name = own_name("", [first.name]) + (f" +{len(others)}" if others else "")
    return [*found, Row("warning", "doubtful", name, "", "could not be judged, and may be wrong")]


def key(report: Report) -> str:
    """What the rows' shorthand means; empty if they have none."""
    used = {cause.finding.exposure for cause in report.causes}
    parts = [f"{word} = hits {whom}" for word, whom in _EXPOSURES.items() if word in used]
    if any(cause.own_names[1:] for cause in report.causes):
        parts.append("+N = N more functions fail alike")
    return f"({'; '.join(parts)})" if parts else ""


def _row(cause: Cause) -> Row:
    function, finding, others = cause.function, cause.finding, len(cause.own_names) - 1
    name = function.own_name + f" +{others}" * bool(others)
    hits = _whom(finding) if finding.hits else finding.summary + _how_often(finding)
    return Row(finding.severity, finding.exposure, name, _size(function, finding), hits)


def harm(function: FunctionReport, finding: Finding) -> str:
    """As a sentence."""
    if finding.kind in SUBJECTLESS:
        return finding.summary
    if not finding.hits:
        return f"{function.own_name} {finding.summary}{_how_often(finding)}"
    if finding.direction:
        what = _gradient_fault(finding)
    elif finding.error is not None:
        what = f"is up to {amount(function, finding.error, is_short=True)} off"
    elif finding.kind in _WORDS:
        what = _WORDS[finding.kind] + " an exception" * (finding.kind == "exception")
    else:
        what = "gives an invalid result" + " (NaN)" * (finding.message == "NaN")
    return f"{function.own_name} {what} {_whom(finding)}"


def amount(function: FunctionReport, error: float, *, is_short: bool = False) -> str:
    unit, digits = OPERATIONS[function.operation].measure.unit, 2 if is_short and error < 1 else 3
    degrees = f" ({brief(math.degrees(error), digits)}\N{DEGREE SIGN})" if unit == "rad" else ""
    return f"{brief(error, digits)} {unit}{degrees}"


def share_words(share: float) -> str:
    for words, (low, high) in _FRACTIONS.items():
        if low <= share <= high:
            return f"{words} rotations"
    if share >= 0.01:
        return f"{share:.0%} of all rotations"
    odds = float(f"{1 / share:.1g}")
    return f"1 in {odds:,.0f} rotations" if odds < 1e7 else f"1 in {brief(odds, 1)} rotations"


def _gradient_fault(finding: Finding) -> str:
    return "has a wrong gradient" if finding.size else "has no finite gradient"


def _size(function: FunctionReport, finding: Finding) -> str:
    if finding.direction:
        return (
            "wrong gradient" if finding.size else "NaN gradient" if finding.got else "no gradient"
        )
    if finding.size is not None and finding.size > function.limits[0]:
        if finding.size == finding.error:
            return amount(function, finding.size, is_short=True)
        return f"length {brief(finding.size)} off"
    if finding.kind == "not_a_rotation":
        return "NaN" if finding.message == "NaN" else "invalid"
    return _WORDS.get(finding.kind, "")


def _whom(finding: Finding) -> str:
    if finding.exposure == "everyday":
        is_general = finding.region == "uniform" and finding.summary.endswith("ordinary inputs")
        share = share_words(finding.share)
        return f"for {share}" if is_general else f"{finding.hits}: {share}"
    example = finding.simplest.input if finding.simplest else ()
    numbers = ", ".join(repr(x + 0.0).removesuffix(".0") for x in example)
    is_shown = finding.exposure == "exact" and 0 < len(numbers) <= _SHORT_EXAMPLE
    return f"{finding.hits}, such as ({numbers})" if is_shown else str(finding.hits)


def _how_often(finding: Finding) -> str:
    is_partial = finding.exposure == "everyday" and finding.share < _FRACTIONS["all"][0]
    return f", for {share_words(finding.share)}" if is_partial else ""
