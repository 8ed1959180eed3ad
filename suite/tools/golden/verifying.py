"""Judges results that were computed elsewhere, as `check` judges a subject."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...base.arrays import Bools, Floats
from ...base.errors import UsageError
from ...base.paths import portable_name
from ...base.wording import brief, counted, printable
from ...checking.findings import FunctionRun, assemble, by_function, investigate
from ...checking.judging import Limits, judge
from ...checking.judging.tally import tally
from ...checking.plans.functions import FunctionInfo
from ...checking.probes import Probes, Region
from ...checking.subjects.interface import SubjectInfo
from ...model.forms import Form
from ...model.operations import Signature
from ...model.results import Finding, Report
from ...model.widths import (
    FLOAT32,
    FLOAT64,
    FRACTION_BITS,
    WIDTHS,
    Width,
    fixed_point,
    stepped_degrees,
)
from ...storage.tables import read_table
from ...storage.tables.reshaping import BY_COLUMNS, parse_scale
from .aligning import Results, align
from .contents import Golden
from .formats import read_golden
from .header import output_names
from .printing import MAX_SLACK, common_slack, printing_errors
from .recognising import fits, is_same_kind, recognise

_REGIONS = {region.label: region for region in Region}
_FLOAT32_SLACK = FLOAT32.epsilon / 100  # with more, too few digits were printed to show the width


@dataclass(frozen=True)
class Options:
    expect: Mapping[str, Form] = field(default_factory=dict)  # in place of the golden file's forms
    tolerance: float | None = None
    float_width: str | None = None
    strict: bool = False
    columns: str | None = None
    scale: str | None = None


def verify(golden_path: Path, results_path: Path, options: Options) -> Report:
    """The expected values in the golden file are not used: the oracle judges every row anew."""
    started = time.perf_counter()
    golden = read_golden(golden_path)
    declared = _declared(golden.recipe.signature, options.expect)
    _require_fair(golden, golden_path)
    count = None if options.scale is None else parse_scale(options.scale)
    results = align(read_table(results_path), golden, declared, options.columns, count)
    notes = list(results.notes)
    if not golden.is_intact or len(golden.vectors) != golden.recipe.count:
        notes.append(
            f"{portable_name(golden_path)} was altered (`rotcheck golden --check` says where); "
            "the results were judged for its inputs as they stand"
        )
    limits = Limits(_width(golden, results, options.float_width), options.tolerance)
    if count and not options.float_width:
        limits = replace(limits, width=_fixed_width(declared, count))
    run = _start_run(declared, golden, results, limits)
    if run.detection:
        notes += _judge_all(run, golden, results, results_path)
    notes += _notes_on_order(run, declared, golden, results)
    if run.tally.failures and not options.float_width and _may_be_float32(run):
        notes.append("too few digits were printed to show the float width; see --float float32")
    info = SubjectInfo(str(results_path), None, (run.function,), notes=tuple(notes))
    for some in by_function([run]):
        investigate(some, None)
    report = assemble(
        info,
        [run],
        None,
        seed=golden.recipe.seed,
        samples=len(golden.vectors),
        strict=options.strict,
    )
    report = _with_mismatch(report, run, declared)
    if (held := len(set(golden.vectors.ids))) < golden.recipe.count:
        name = portable_name(golden_path)
        report = report.left_unfinished(
            f"{name} holds only {held:,} of its {golden.recipe.count:,} vectors; "
            "for fewer, write it anew with --count"
        )
    return replace(report, seconds=time.perf_counter() - started)


def _declared(signature: Signature, expect: Mapping[str, Form]) -> Signature:
    source, target = signature.source, signature.target
    for kind, form in expect.items():
        if kind not in [side.kind for side in (source, target) if side]:
            raise UsageError(f"--expect {form} would check nothing: these vectors have no {kind}")
    if source and not is_same_kind(signature):
        source = expect.get(source.kind, source)
    return replace(signature, source=source, target=target and expect.get(target.kind, target))


def _require_fair(golden: Golden, path: Path) -> None:
    signature, vectors = golden.recipe.signature, golden.vectors
    # Twice the width's epsilon, for inputs that were fair before they were rounded to it.
    lenient = replace(golden.recipe.width, epsilon=2 * golden.recipe.width.epsilon)
    for row in np.flatnonzero(~signature.is_fair(vectors.inputs, lenient))[:1]:
        raise UsageError(
            f"{path}: the input of vector {printable(vectors.ids[row])} is not a valid one for "
            f"{signature.operation.name}; was the file altered, or saved with fewer digits?"
        )


def _width(golden: Golden, results: Results, declared: str | None) -> Width:
    if golden.recipe.width == FLOAT32 and declared == FLOAT64.name:
        raise UsageError(
            "float32 vectors cannot hold results to float64: their inputs are too rough"
        )
    if declared:
        return WIDTHS[declared]
    return FLOAT32 if results.precision.float32 else golden.recipe.width


def _fixed_width(declared: Signature, count: float) -> Width:
    """Code that prints integers computes with them, and is held to lines that allow for it."""
    if declared.target and declared.target.degrees:
        return stepped_degrees(count)
    bits = math.floor(-math.log2(count))
    return fixed_point(min(max(bits, FRACTION_BITS[0]), FRACTION_BITS[-1]))


def _notes_on_order(
    run: FunctionRun, declared: Signature, golden: Golden, results: Results
) -> Iterator[str]:
    """Where the results are not as declared, whether that may be only the order of the columns."""
    probes, source, target = _probes(golden), declared.source, declared.target

    def fit(signature: Signature, order: Sequence[int] | slice = slice(None)) -> bool:
        return fits(signature, probes, results.outputs[:, order], run)

    if fit(declared):
        return
    found = run.signature.target if run.detection else None
    standing, moved = results.named_order, target and target.representation.codec.moved_by_inversion
    is_other_order = found and target and found.columns != target.columns
    if standing and (is_other_order or fit(declared, standing)):
        names = ", ".join(output_names(declared)[n] for n in standing)
        yield (
            f"the header and the numbers disagree: it names the columns {names}, "
            "but they fit in another order; mend whichever is wrong"
        )
    elif moved and fit(declared, moved):
        yield f"the results may not be inverted at all, but {BY_COLUMNS}"
    elif (
        source
        and source.representation.codec.moved_by_inversion
        and fit(replace(declared, source=source.inverted()))
    ):
        yield f"the inputs are listed row by row, but may have been taken as {BY_COLUMNS}"


def _probes(golden: Golden) -> Probes:
    regions = [_REGIONS.get(label, Region.SEARCH) for label in golden.vectors.regions]
    return Probes(golden.vectors.inputs, np.array(regions, np.uint8), np.zeros(len(regions), bool))


def _start_run(
    declared: Signature, golden: Golden, results: Results, limits: Limits
) -> FunctionRun:
    operation = declared.operation
    claims = {form.kind: form for form in (declared.source, declared.target) if form}
    slack, _ = common_slack(
        printing_errors(declared, golden.vectors.inputs, results.outputs, results.half_steps)
    )
    limits = replace(limits, slack=min(slack, MAX_SLACK))
    run = FunctionRun(FunctionInfo(operation.name, operation), None, limits, declared=claims)
    recognise(run, declared, _probes(golden), results.outputs)
    return run


def _judge_all(run: FunctionRun, golden: Golden, results: Results, path: Path) -> list[str]:
    """Fills in the tally under the convention that was found; returns notes on the allowance."""
    probes, words = _probes(golden), results.precision.words
    allowed = printing_errors(run.signature, probes.inputs, results.outputs, results.half_steps)
    slack, coarse = common_slack(allowed)
    if slack > MAX_SLACK and not words:  # all digits are there, so the numbers are absurdly large
        slack = 0.0
    elif slack > MAX_SLACK:
        raise UsageError(f"{path}: numbers printed to {words} are too rough to judge; print more")
    run.limits = replace(run.limits, slack=slack)
    excused = _excused(run, probes, results.outputs, allowed, coarse)
    # A tally wants the cases first.
    is_case = probes.regions == Region.CASE
    cases, others = np.flatnonzero(is_case & ~excused), np.flatnonzero(~is_case & ~excused)
    rows = np.concatenate([cases, others])
    judged = probes[rows]
    judged.case_ids = tuple(golden.vectors.ids[n].removeprefix("case/") for n in cases.tolist())
    run.tally = tally(run.signature, judged, results.outputs[rows], run.limits)
    run.tally.cases += int((excused & is_case).sum())
    run.tally.probes += int((excused & ~is_case).sum())
    if not words:
        return []
    unit = run.function.operation.measure.unit.replace("the", "a")
    note = f"results were printed to {words}, so {brief(slack)} {unit} was allowed for rounding"
    if excused.any():
        note += f"; more for {counted(int(excused.sum()), 'row')} whose digits say less"
    return [note]


def _excused(
    run: FunctionRun, probes: Probes, outputs: Floats, allowed: Floats, coarse: Bools
) -> Bools:
    """Coarsely printed rows that are right as far as their own digits go."""
    rows = np.flatnonzero(coarse & ((allowed <= MAX_SLACK) | (not run.signature.target)))
    excused = np.zeros(len(probes), bool)
    if rows.size:
        errors = judge(run.signature, probes[rows], outputs[rows], run.limits).errors
        excused[rows] = (errors > run.limits.right) & (errors <= run.limits.right + allowed[rows])
    return excused


def _may_be_float32(run: FunctionRun) -> bool:
    limits, worst = run.limits, run.tally.worst_error or 0.0
    hidden = limits.width == FLOAT64 and limits.slack > _FLOAT32_SLACK
    return hidden and worst < FLOAT32.wrong


def _undeclarable(found: Signature, declared: Signature) -> tuple[str, str] | None:
    """What differs and its fix, where no declaration of a form by its kind can say so."""
    if found.choices != declared.choices:
        has, wants = map(declared.operation.wording.summary, (found, declared))
        if has == wants:  # they differ in what a summary leaves out, such as an axis
            has, wants = (", ".join(x.choices.values()) for x in (found, declared))
        return f"the results are {has}, but should be {wants}", f"make them {wants}"
    if is_same_kind(declared) and found != declared:
        return (
            f"the results are {found.target}, but {declared.target} was declared",
            f"convert them to {declared.target}; or pass --expect '{found.target}'",
        )
    return None


def _with_mismatch(report: Report, run: FunctionRun, declared: Signature) -> Report:
    if not (run.detection and (words := _undeclarable(run.signature, declared))):
        return report
    kind, (summary, fix) = "convention_mismatch", words
    name = f"{kind}:result"
    finding = Finding(id=name, kind=kind, severity="error", cause=name, summary=summary, fix=fix)
    (function,) = report.functions
    function = replace(function, verdict="fail", findings=(finding, *function.findings))
    return replace(report, verdict="fail", functions=(function,))
