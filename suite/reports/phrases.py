"""The sentences that every readable format is made of. They are plain text, to be escaped."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from textwrap import shorten

from ..base.wording import brief, counted, some
from ..model.results import (
    IN_FILE,
    Cause,
    Example,
    Finding,
    FunctionReport,
    GateFailure,
    Line,
    Numbers,
    Provenance,
    Report,
    Unchecked,
    own_name,
)
from ..model.widths import FLOAT64
from . import triage
from .paths import source_path
from .triage import SUBJECTLESS

_VERDICTS = {
    "pass": "PASS",
    "warn": "PASS with warnings",
    "undecided": "NO VERDICT",
    "fail": "FAIL",
}
_MOST_LINES = 3  # runs of source lines
_NEGLIGIBLE_SHARE = 1e-12
_MOST_NAMES = 4
_DIRECTION_DIGITS = 8
_FACT_LENGTH, _NAMES_LENGTH, _UNCHECKED_LENGTH = 88, 98, 106  # what fits on a line of a terminal


def subject_name(report: Report) -> str:
    return f"{report.subject} {report.version}" if report.version else report.subject


def titles(report: Report) -> dict[str, str]:
    """Return the library's own name for each function, with as much as tells namesakes apart."""
    functions = {function.name: function for function in report.functions}
    counts = Counter(function.own_name for function in functions.values())
    pairs = Counter((function.own_name, function.operation) for function in functions.values())

    def title(function: FunctionReport) -> str:
        own = function.own_name
        is_told = pairs[own, function.operation] == 1
        return (
            own
            if counts[own] == 1
            else f"{own} ({function.operation if is_told else function.name})"
        )

    return {name: title(function) for name, function in functions.items()}


def headline(report: Report) -> str:
    """With the worst finding in words, unless it is a baseline that decides."""
    causes = [] if report.gate else report.causes
    words = found(report)
    if causes:
        words = triage.harm(causes[0].function, causes[0].finding)
    elif report.doubts and not report.gate:
        words = f"no findings, but {doubt(report.doubts)}"
    if causes and causes[0].finding.severity != "error":
        words = f"no errors; at worst, {words}"
    if report.unfinished:
        words = (
            f"{words}; and {report.unfinished}" if report.verdict == "fail" else report.unfinished
        )
    return f"{_VERDICTS[report.verdict]}: {subject_name(report)}: {words}{_coverage(report)}"


def _coverage(report: Report) -> str:
    """Say how many functions were checked, unless that is all of them."""
    checked = len({(x.calls or x.name, x.name.partition(IN_FILE)[2]) for x in report.functions})
    called = {path for function in report.functions for path in function.calls}
    left_out = {label.partition("[")[0] for label in report.left_out}
    others = len({entry.name.partition("[")[0] for entry in report.unchecked} - called)
    others += len(left_out - {function.name for function in report.functions})
    return f" ({checked:,} of {checked + others:,} functions checked)" if others else ""


def doubt(doubts: Sequence[Unchecked]) -> str:
    names = [own_name("", [entry.name]) for entry in doubts]
    return f"{len(names)} functions are doubtful" if names[1:] else f"{names[0]} is doubtful"


def found(report: Report) -> str:
    if not report.gate:
        severities = Counter(cause.finding.severity for cause in report.causes)
        parts = [counted(severities[s], s) for s in ("error", "warning") if severities[s]]
        return ", ".join(parts) or "no findings"
    kinds = Counter(map(gate_kind, report.gate.failures))
    text = ", ".join(counted(count, kind) for kind, count in kinds.items()) or "as in the baseline"
    count = len(report.accepted)
    return text + (f"; {counted(count, 'finding')} accepted" if count else "")


def gate_kind(failure: GateFailure) -> str:
    return failure.kind.replace("_", " ")


def gate_title(failure: GateFailure) -> str:
    return f"{gate_kind(failure)}: {failure.summary}"


def reason(finding: Finding) -> str:
    """Why a baseline accepts it, on one line."""
    return " ".join((finding.accepted or "").split())


def accepted(report: Report) -> list[tuple[str, str]]:
    """For each accepted cause, what it is and why it is accepted."""
    rows = []
    for cause in report.accepted:
        others = len(cause.function_names) - 1
        also = f" (and {counted(others, 'other function')})" if others else ""
        reasons = dict.fromkeys(reason(finding) for _, finding in cause.members)
        rows.append((sentence(cause.function, cause.finding) + also, "; ".join(reasons)))
    return rows


def sentence(function: FunctionReport, finding: Finding) -> str:
    whole = finding.kind in SUBJECTLESS
    return finding.summary if whole else f"{function.own_name} {finding.summary}"


def scope(report: Report) -> str:
    names = {function.name for function in report.functions}
    calls = sum(function.probes + function.cases for function in report.functions)
    parts = [counted(len(names), "function")]
    if len(report.functions) > len(names):
        parts[0] += f" ({len(report.functions)} with their sequences)"
    doubtful = sum(entry.doubtful for entry in report.unchecked)
    if doubtful:
        parts.append(f"{doubtful:,} more doubtful")
    if len(report.unchecked) > doubtful:
        parts.append(f"{len(report.unchecked) - doubtful:,} more not checked")
    parts.append(counted(calls, "input"))
    for width in sorted({function.float_width for function in report.functions} - {FLOAT64.name}):
        narrow = {function.name for function in report.functions if function.float_width == width}
        part = width if narrow == names else f"{width} in {len(narrow)} of them"
        guessed = [x for x in report.functions if x.float_width == width and x.is_width_guessed]
        if guessed:
            part += f" (guessed, so errors up to {brief(guessed[0].limits[0])} pass)"
        parts.append(part)
    counts = f"{found(report)} in " if report.causes and not report.gate else ""
    return counts + ", ".join([*parts, f"seed {report.seed}"])


def made_with(provenance: Provenance) -> list[tuple[str, str]]:
    options = ", ".join(f"{name} = {json.dumps(x)}" for name, x in provenance.options.items())
    lines = [
        ("rotcheck", provenance.rotcheck),
        ("run by", provenance.runtime),
        ("options", options),
    ]
    return [(label, text) for label, text in lines if text]


def sources(provenance: Provenance) -> list[tuple[str, str]]:
    """Return each file's path and SHA-256."""
    return sorted((source_path(file), digest) for file, digest in provenance.sources.items())


def title(cause: Cause, report: Report, called: str | None = None) -> str:
    """What is wrong, and in which function: by the library's own name, unless `called`."""
    finding, name = cause.finding, cause.function.name
    if finding.kind in SUBJECTLESS:
        return finding.summary
    failing = sum(function.name == name for function, _ in cause.members)
    tried = sum(function.name == name for function in report.functions)
    share = f" ({failing} of {tried} sequences)" if tried > 1 and finding.region else ""
    return f"{called or cause.function.own_name} {finding.summary}{share}"


def details(cause: Cause, *, in_full: bool = True) -> list[tuple[str, str]]:
    """Labelled lines: where, how bad, the evidence, the likely cause."""
    function, finding, names = cause.function, cause.finding, cause.own_names
    if finding.kind in SUBJECTLESS:
        told = [("in", some(names)), ("at", _definitions(cause)), ("fix", finding.fix)]
        return [(label, text) for label, text in told if text]
    is_renamed = function.name != function.own_name
    lines: list[tuple[str, str | None]] = [("at", _definitions(cause))]
    lines += [("as", function.name if is_renamed and in_full else None)]
    lines += [("also in", _some_short(names[1:], _NAMES_LENGTH)), ("where", finding.where)]
    is_told = finding.region and finding.share > _NEGLIGIBLE_SHARE
    lines += [("hits", triage.share_words(finding.share) if is_told else None)]
    lines += [("worst", size(function, finding)), *evidence(function, finding)]
    lines += [("nearest", _nearest(finding))]
    simplest = finding.simplest
    if in_full and simplest and simplest.input != finding.input:
        outcome = size(function, simplest, in_sequence=False) or simplest.message
        lines.append(("simplest", f"{spelled(simplest.input)}: {outcome}"))
    lines += [("cases", some(finding.cases, 2) if in_full else None), ("likely", finding.likely)]
    lines += [*(("lines", run) for run in _runs(finding.lines)), ("fix", finding.fix)]
    return [(label, text) for label, text in lines if text]


def _definitions(cause: Cause) -> str:
    lines = dict.fromkeys(function.definition for function, _ in cause.members)
    places = [f"{source_path(line.file)}:{line.line}" for line in lines if line]
    return _some_short(places, _NAMES_LENGTH)


def _nearest(finding: Finding) -> str | None:
    """Name the convention that comes nearest, and the numbers that are off under it."""
    if not finding.nearest:
        return None
    nearest = finding.nearest
    forms = " -> ".join(filter(None, [nearest.input_form, nearest.output_form]))
    forms = ", ".join(filter(None, [forms, *nearest.choices.values()]))
    if len(finding.entries) >= len(finding.got):
        return f"{forms}, under which no entry is right"
    entries = some([str(entry) for entry in finding.entries], len(finding.entries))
    which = f"entries {entries} are" if finding.entries[1:] else f"entry {entries} is"
    return f"{forms}, under which only {which} off, counting from 0"


def _some_short(names: Sequence[str], length: int) -> str:
    """As many of the first few names as fit."""
    texts = [some(names, most) for most in range(_MOST_NAMES, 0, -1)]
    return next((text for text in texts if len(text) <= length), texts[-1])


def _runs(lines: Sequence[Line]) -> list[str]:
    """Lines that follow each other are told as one, with the text of the first."""
    runs: list[list[Line]] = []
    for line in lines:
        if runs and runs[-1][0].file == line.file and abs(line.line - runs[-1][-1].line) <= 2:
            runs[-1].append(line)
        else:
            runs.append([line])
    told = []
    for run in runs[:_MOST_LINES]:
        first, last = min(run, key=lambda line: line.line), max(line.line for line in run)
        span = f"{first.line}-{last}" if last > first.line else last
        told.append(f"{source_path(first.file)}:{span}  {first.text}".rstrip())
    return told


def size(function: FunctionReport, example: Example, *, in_sequence: bool = True) -> str | None:
    if example.error is None or example.error <= function.limits[0]:
        return None
    sequence = f", sequence {function.sequence}" if function.sequence and in_sequence else ""
    return triage.amount(function, example.error) + sequence


def evidence(function: FunctionReport, finding: Finding) -> Iterator[tuple[str, str | None]]:
    if not finding.input:
        yield "message", finding.message
        return
    form = function.convention and function.convention.input_form
    sequence = (
        f", sequence {function.sequence}"
        if function.sequence and not size(function, finding)
        else ""
    )
    yield "input", f"{form or ''} {spelled(finding.input)}{sequence}".strip()
    if finding.direction:
        yield "along", f"{spelled(finding.direction, _DIRECTION_DIGITS)}; the derivatives follow"
    if not finding.got:
        yield "message", finding.message
        if finding.severity == "warning":
            return
    else:
        digits = _digits_to_tell_apart(finding)
        flaw = f": {finding.message}" if finding.message and finding.message != "NaN" else ""
        yield "got", spelled(finding.got, digits) + flaw
    if finding.expected:
        others = "" if finding.unique else ", or other numbers for the same rotation"
        yield "expected", spelled(finding.expected, _digits_to_tell_apart(finding)) + others


def _digits_to_tell_apart(example: Example) -> int | None:
    return 8 if example.error is None or example.error > 1e-6 else None


def spelled(values: Numbers, digits: int | None = None) -> str:
    """In full, so that the very same floats can be typed in, unless `digits` says otherwise."""
    texts = (f"{x:.{digits}g}" if digits else repr(x).removesuffix(".0") for x in values)
    return f"({', '.join(texts)})"


def doubtful(report: Report, *, in_full: bool = True) -> list[tuple[str, str]]:
    """Return each doubtful function with its reason; unless `in_full`, only the first few."""
    rows = [(entry.name, entry.reason) for entry in report.unchecked if entry.doubtful]
    if in_full:
        return rows
    rows = [(own_name("", [name]), shorten(why, 2 * _UNCHECKED_LENGTH)) for name, why in rows]
    rest = [name for name, _ in rows[_MOST_NAMES:]]
    return [*rows[:_MOST_NAMES], (some(rest), "see --verbose")] if rest else rows


def unchecked(report: Report, *, in_full: bool = True) -> list[tuple[str, str]]:
    """The names that were not checked for each reason; unless `in_full`, only the first few."""
    names: dict[str, list[str]] = defaultdict(list)
    for entry in report.unchecked:
        if not entry.doubtful:
            names[entry.reason].append(entry.name)
    if in_full:
        named = {path for function in report.functions for path in function.calls}
        named.update(entry.name for entry in report.unchecked)
        if others := [path for path in report.called if path not in named]:
            names["it was called in the search, to carry numbers or to learn what it does"] = others
        return [(", ".join(group), reason) for reason, group in names.items()]
    kinds: dict[str, list[str]] = defaultdict(list)  # a reason's details follow a colon
    for reason, group in names.items():
        kinds[reason.partition(": ")[0]] += [".".join(name.split(".")[-2:]) for name in group]
    return [
        (_some_short(group, _UNCHECKED_LENGTH - len(kind)), kind) for kind, group in kinds.items()
    ]


def facts(report: Report, *, in_full: bool = True) -> list[tuple[str, str]]:
    """Each topic's usual answer, then the others with the functions or sequences that give them.

    Unless `in_full`, others that would not fit on a line are only counted, and topics with
    one answer share a line, as ranges do.
    """
    topics: dict[str, dict[str, list[FunctionReport]]] = defaultdict(lambda: defaultdict(list))
    for function in report.functions:
        for topic, fact in function.facts.items():
            topics[topic][fact].append(function)
    lines = []
    for topic, answers in topics.items():
        usual, *others = sorted(answers, key=lambda fact: -len(answers[fact]))
        exceptions = [f"{fact} in {_who(answers[fact], answers[usual])}" for fact in others]
        text = "; ".join([usual, *exceptions])
        if not in_full and others and len(text) > _FACT_LENGTH:
            differing = {function.name for fact in others for function in answers[fact]}
            text = f"{usual}; not so in {counted(len(differing), 'function')}"
        lines.append((topic, text))
    lines.sort(key=lambda line: line[0].lower())
    return lines if in_full else _folded(lines)


def _folded(lines: list[tuple[str, str]]) -> list[tuple[str, str]]:
    topics: dict[str, list[str]] = defaultdict(list)
    ranges = []
    for topic, text in lines:
        kind, _, rest = topic.partition(" ")
        if rest == "range":
            ranges.append(f"{kind}: {text}")
        else:
            topics[text].append(topic)
    rows = [
        (text, ", ".join(group)) if group[1:] else (group[0], shorten(text, _FACT_LENGTH))
        for text, group in topics.items()
    ]
    return rows + [("ranges", ". ".join(ranges))] * bool(ranges)


def _who(functions: list[FunctionReport], usual: list[FunctionReport]) -> str:
    """Sequences, if it is they that differ; otherwise functions."""
    names = dict.fromkeys(function.name for function in functions)
    if all(function.sequence for function in functions) and names.keys() <= {f.name for f in usual}:
        return some(list(dict.fromkeys(str(function.sequence) for function in functions)), 2)
    return some(list(dict.fromkeys(function.own_name for function in functions)), 2)
