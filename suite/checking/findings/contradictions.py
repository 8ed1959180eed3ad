"""Findings for a function that contradicts its own words, or a partner."""

import re
from collections.abc import Collection, Iterator, Mapping, Set
from dataclasses import replace

from ....oracle import EulerFormula
from ...model.euler_names import FRAMES, usual_names
from ...model.forms import Form
from ...model.operations import Signature
from ...model.results import Finding, Line, Severity
from ..conventions.axes import OddAxis, find_odd_axes
from ..conventions.claim_rules import Source, Topic
from ..conventions.claims import Claim
from ..conventions.detected import DetectedFunction
from ..conventions.euler_summary import active_form
from ..conventions.partners import SENSE, Conflict, find_conflicts
from ..conventions.schemes import find_breaks
from ..subjects.docstrings import source_lines
from ..subjects.interface import Subject
from .examples import judged_example, write_reproducer
from .function_run import FunctionRun

Found = tuple[DetectedFunction, Finding]

_UNITS = {"deg": "degrees", "rad": "radians"}
_ABOUT_FORMULA = (Topic.SEQUENCE, Topic.TURNS, Topic.AXES)  # one mistake breaks several of these
_LINES_ABOVE = 120  # in which a comment may stand


def contradictions(
    runs: Mapping[DetectedFunction, FunctionRun],
    unusual: Collection[DetectedFunction],
    subject: Subject | None,
) -> Iterator[Found]:
    """Yield the findings of one unit. Of two partners, an `unusual` one gets the blame."""
    misnamed = set()
    for function, run in runs.items():
        for claim in _false_claims(function):
            finding = _of_claim(function, claim)
            if claim.source is not Source.DOCS:
                misnamed.add(function)
                finding = _with_example(finding, run, _as_claimed(function, claim), subject)
            yield function, finding
    for found in find_breaks(list(runs)):
        if (
            found.is_twin
            and found.function not in misnamed
            and "euler" not in found.function.settled
        ):
            misnamed.add(found.function)
            yield found.function, _of_twin(found.function, found.peer)

    for odd in find_odd_axes([function for function in runs if function not in misnamed]):
        yield (
            odd.function,
            _with_example(_of_odd_axis(odd), runs[odd.function], odd.wanted, subject),
        )
    yield from _of_partners(runs, unusual, misnamed, subject)


def _of_partners(
    runs: Mapping[DetectedFunction, FunctionRun],
    unusual: Collection[DetectedFunction],
    misnamed: Set[DetectedFunction],
    subject: Subject | None,
) -> Iterator[Found]:
    blamed = set()
    for conflict in find_conflicts(list(runs)):
        peer, function = sorted(conflict.functions, key=lambda x: _suspicion(x, conflict, unusual))
        if function not in blamed and misnamed.isdisjoint(conflict.functions):
            blamed.add(function)
            finding, wanted = _of_conflict(function, peer, conflict)
            yield function, _with_example(finding, runs[function], wanted, subject)


def _false_claims(function: DetectedFunction) -> list[Claim]:
    """Return one for each mistake, in a name rather than a docstring, unless it is declared."""
    declared = function.operation.declared_choices
    first: dict[Topic, Claim] = {}
    for claim in sorted(function.claims, key=lambda x: x.source is Source.DOCS):
        is_choice = claim.topic is Topic.FRAME or claim.kind not in function.kinds
        is_settled = claim.topic.value in declared if is_choice else claim.kind in function.settled
        if not (claim.holds or is_settled):
            first.setdefault(
                Topic.SEQUENCE if claim.topic in _ABOUT_FORMULA else claim.topic, claim
            )
    return list(first.values())


def _of_claim(function: DetectedFunction, claim: Claim) -> Finding:
    is_prose = claim.source is Source.DOCS
    kind = "contradicts_docs" if is_prose else "contradicts_name"
    said = f'"{claim.quote}"' if is_prose or claim.source is Source.DEFAULT else _stated(claim)
    form = next((x for x in function.detection.forms if x.kind == claim.kind), None)
    fix = "mend the code, or the words" + (f"; or declare {form}" if form else "")
    summary = f"{_actual(function, claim, form)}, but {claim.where} says {said}"
    if claim.source is Source.NUMBERS:
        summary = f"{_actual(function, claim, form)}, but its numbers are called {claim.quote}"
    finding = _finding(function, kind, claim.topic.value, summary, fix)
    return replace(finding, lines=_place(function, claim.quote)) if is_prose else finding


def _stated(claim: Claim) -> str:
    return (
        "-".join(claim.value)
        if len(claim.value) == 3 and claim.topic in _ABOUT_FORMULA
        else (_UNITS.get(claim.value, claim.value))
    )


def _actual(function: DetectedFunction, claim: Claim, form: Form | None) -> str:
    """Say what the results show on the topic of a claim."""
    choices = function.detection.choices
    if claim.topic is Topic.FRAME:
        return f"has the angular velocity in the {choices['frame']} frame"
    if claim.topic is Topic.AXIS:
        return f"turns about {choices['axis']}"
    if claim.topic is Topic.UNIT:
        return f"is in {_UNITS[form.unit or '' if form else choices['unit']]}"
    assert form
    if claim.topic is Topic.KIND:
        return f"has {form.representation.wording.several}"
    return f"uses {_spelled(active_form(function) if form.euler else form)}"


def _as_claimed(function: DetectedFunction, claim: Claim) -> Signature | None:
    """Return the nearest signature under which a claim would be true."""
    signature = function.detection.signature
    if claim.topic is Topic.FRAME or claim.kind not in function.kinds:
        return signature.choosing(claim.value)
    if claim.topic is Topic.UNIT:
        return signature.changing(claim.kind, degrees=claim.value == "deg")
    if claim.topic is Topic.ORDER:
        return signature.changing("quat", order=claim.value) if claim.kind == "quat" else None
    if not signature.euler or claim.topic in (Topic.AXES, Topic.KIND):
        return None
    frame, _, letters = claim.value.rpartition(" ")
    is_reversed = signature.euler.arguments == (2, 1, 0)
    formula = FRAMES[frame or ("extrinsic" if is_reversed else "intrinsic")](letters)
    if signature.euler.arguments == signature.euler.axes and not formula.repeats_axis:
        formula = EulerFormula(formula.axes, formula.axes)  # the angles are listed as x, y, z
    return signature.changing(claim.kind, euler=replace(formula, signs=signature.euler.signs))


def _of_twin(function: DetectedFunction, peer: DetectedFunction) -> Finding:
    where = f"its label {function.sequence}" if function.sequence else "its name"
    summary = f"gives the same as {peer.sequence or peer}, but {where} says another sequence"
    fix = f"mend the code; or declare {function.detection.euler}"
    return _finding(function, "contradicts_name", Topic.SEQUENCE.value, summary, fix)


def _of_odd_axis(odd: OddAxis) -> Finding:
    function, peer = odd.function, odd.peer
    other = f"it does about {peer.detection.choices['axis']}" if peer.sequence else str(peer)
    summary = f"{odd.words} about {function.detection.choices['axis']} than {other}"
    fix = "make the turns about all axes alike, or declare this one's convention"
    finding = _finding(function, "contradicts_sibling", odd.topic, summary, fix)
    return replace(finding, lines=() if peer.sequence else _place(peer, ""))


def _suspicion(
    function: DetectedFunction, conflict: Conflict, unusual: Collection[DetectedFunction]
) -> tuple[bool, ...]:
    """Return a key by which the likelier culprit of two sorts last."""
    form = function.detection.euler
    is_inverse = function.detection.inverted or (form and min(form.formula.signs) < 0)
    return (
        bool(conflict.stated(function, holds=False)),
        function in unusual,
        not conflict.stated(function, holds=True),
        bool(function.words and function.words.member.option),
        bool(is_inverse) or conflict.form(function).degrees,
    )


def _of_conflict(
    function: DetectedFunction, peer: DetectedFunction, conflict: Conflict
) -> tuple[Finding, Signature]:
    """Return the finding, and the signature that would agree with the peer's."""
    signature = function.detection.signature
    ours, theirs = conflict.form(function), conflict.form(peer)
    if conflict.topic == SENSE:
        difference = "one has the inverse of the other's rotation"
        wanted = signature.inverse()
    else:
        difference = f"it uses {_spelled(ours)}, not {_spelled(theirs)}"
        wanted = signature.changing(
            ours.kind, order=theirs.order, euler=theirs.euler, degrees=theirs.degrees
        )
    relation = "does not undo" if conflict.is_round_trip else "disagrees with"
    summary = (
        f"{_way(function, peer)}{relation} {peer}{_way(peer, function, ' ', '')}: {difference}"
    )
    fix = "make the two agree, or declare this one's convention"
    finding = _finding(function, "contradicts_sibling", conflict.topic, summary, fix)
    return replace(finding, lines=_place(peer, "") if peer.calls != function.calls else ()), wanted


def _way(
    function: DetectedFunction, other: DetectedFunction, before: str = "", after: str = " "
) -> str:
    """Say what tells two ways through one function apart, if that is what they are."""
    if function.calls != other.calls or not function.words:
        return ""
    member = function.words.member
    if member.option:
        return f'{before}with {member.option.parameter.name}="{member.option.value}"{after}'
    has_other_option = other.words and other.words.member.option
    way = "by default" if has_other_option else "on a batch" if function.is_batch else "on one row"
    return f"{before}{way}{after}"


def _spelled(form: Form) -> str:
    if form.euler:
        name = next(iter(usual_names(form.euler)), str(form.euler))
        return f"{name}, in degrees" if form.degrees else name
    return f"the order {form.order}" if form.order else _UNITS[str(form.unit)]


def _finding(function: DetectedFunction, kind: str, topic: str, summary: str, fix: str) -> Finding:
    severity: Severity = "warning" if kind == "contradicts_docs" else "error"
    return Finding(
        id=f"{function.name}:{kind}:{topic}",
        kind=kind,
        severity=severity,
        cause=f"{kind}:{topic}" + ("" if function.sequence else f":{summary}"),
        summary=summary,
        fix=fix,
    )


def _with_example(
    finding: Finding, run: FunctionRun, wanted: Signature | None, subject: Subject | None
) -> Finding:
    if not (wanted and run.fitting_example):
        return finding
    row, output = run.fitting_example
    example = judged_example(run, wanted, row, output)
    kind, expected = "convention_mismatch", example.expected
    program = write_reproducer(subject, run, kind, row[None], wanted, expected=expected)
    return replace(finding, **vars(example), size=example.error, reproducer=program)


def _place(function: DetectedFunction, quote: str) -> tuple[Line, ...]:
    """Return the nearest line that has a quotation; or else the first line of the definition."""
    span = function.words and function.words.member.span
    if not span:
        return ()
    lines = source_lines(span.file)
    numbers = range(max(span.first - _LINES_ABOVE, 1), min(span.last, len(lines)) + 1)
    having = [n for n in numbers if quote and quote in re.sub(r"\s+", " ", lines[n - 1])]
    number = min(having, key=lambda n: (n < span.first, abs(n - span.first)), default=span.first)
    return (Line(span.file, number, lines[number - 1].strip() if number in numbers else ""),)
