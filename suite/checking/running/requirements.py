"""Facts that a user has asked for: one that does not hold is an error."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import UsageError, did_you_mean
from ...model.representations import KINDS
from ...model.results import Example, Finding
from ..findings import FunctionRun
from ..findings.examples import numbers, right_answer, write_reproducer
from ..plans.functions import FunctionInfo
from ..probes import Region
from ..subjects.interface import Subject
from .facts import try_unclean_inputs
from .in_place import InPlaceFailure

_FIXES = {
    "normalises": "take the input as the nearest rotation first",
    "refuses": "check the input, and raise an error or return NaN",
    "range": "bring the result into that range",
    "positive-w": "negate the result where w is negative",
    "in-place": "read all of the input before the first number of the result is written",
}
_CONCERNS = {
    "normalises": "takes a quaternion, an axis or a matrix",
    "refuses": "takes a rotation",
    "range": "returns angles",
    "positive-w": "returns a quaternion",
    "in-place": "was found by discovery to have an output argument like one of its inputs",
}
_ROWS = 16  # of each sort of unclean input; enough to reach every branch of the usual methods
_REFUSALS = ("refused", "gives NaN", "gives no result")


def known_words(words: Iterable[str]) -> frozenset[str]:
    found = {word.lower().replace("_", "-").replace("ize", "ise"): word for word in words}
    for word in found.keys() - _FIXES.keys():
        raise UsageError(
            f"unknown requirement {found[word][:60]!r}; "
            f"choose from {', '.join(_FIXES)}.{did_you_mean(word, _FIXES)}"
        )
    return frozenset(found)


def applies(word: str, function: FunctionInfo) -> bool:
    """Return whether a function could break the requirement."""
    if word == "in-place":
        return any(variant.purpose == "in_place" for variant in function.variants)
    operation = function.operation
    result = KINDS.get(operation.target_kind or "")
    if word == "normalises":
        return bool(operation.source_kind and operation.takes[0].scaled_noun)
    if word == "range":
        # A quaternion's other sign is the concern of `positive-w`.
        return bool(
            result
            and result.probes.noncanonical
            and result.probes.noncanonical.region != Region.NEGATED
        )
    if word == "positive-w":
        return bool(result and result.has_either_sign)
    return True  # any function can be given NaN


def require_use(words: Iterable[str], functions: Collection[FunctionInfo]) -> None:
    for word in sorted(known_words(words)):
        if not any(applies(word, function) for function in functions):
            raise UsageError(
                f"--require {word} would check nothing: no function here {_CONCERNS[word]}"
            )


def check_outputs(
    run: FunctionRun, words: Collection[str], inputs: Floats, outputs: Floats
) -> None:
    """Hold outputs to the required range and sign. They must be right as rotations."""
    if not (form := run.signature.target):
        return
    kind, broken = form.representation, {}
    if "range" in words:
        ranges = kind.ranges.describe(form)
        summary = f"returns {kind.wording.several} outside the canonical range: {ranges}"
        broken["range"] = kind.ranges.is_outside(form, outputs), summary.partition(";")[0]
    if "positive-w" in words and kind.has_either_sign:
        scalars = outputs[:, form.columns.index(kind.columns[0])]
        broken["positive-w"] = (
            scalars < -run.limits.right,
            f"returns {kind.wording.several} with w < 0",
        )
    for word, (rows, summary) in broken.items():
        if rows.any():
            row = int(rows.argmax())
            expected, unique = right_answer(run.signature, inputs[row])
            example = Example(input=numbers(inputs[row]), got=numbers(outputs[row]))
            _note(run, word, summary, replace(example, expected=expected, unique=unique))


def check_inputs(subject: Subject, run: FunctionRun, words: Collection[str], clean: Floats) -> None:
    """Hold the treatment of unclean input to the requirements. `clean` rows come out right."""
    if "refuses" not in words and "normalises" not in words:
        return
    # Silent harm makes the better example, so it comes first.
    for result in sorted(
        try_unclean_inputs(subject, run, clean[:_ROWS]), key=lambda a: a.output is None
    ):
        example = Example(input=numbers(result.row), got=numbers(result.output))
        if result.clean is None:
            if "refuses" in words and result.is_meaningless and result.behaviour not in _REFUSALS:
                _note(
                    run,
                    "refuses",
                    f"does not refuse meaningless input ({result.topic}: {result.behaviour})",
                    example,
                )
        elif "normalises" in words and run.signature.source and result.behaviour != "accepted":
            summary = f"does not normalise a {result.topic} ({result.variant}): {result.behaviour}"
            expected, _ = right_answer(run.signature, result.clean)
            program = write_reproducer(
                subject,
                run,
                "wrong_rotation",
                result.row[np.newaxis],
                run.signature,
                expected=expected,
            )
            _note(run, "normalises", summary, replace(example, expected=expected), program)


def check_in_place(
    subject: Subject, run: FunctionRun, words: Collection[str], failures: Sequence[InPlaceFailure]
) -> None:
    """Hold the function to being right when its output is also an input, if that is required."""
    if "in-place" not in words or not failures:
        return
    function, behaviour, row, output = failures[0]
    expected, unique = right_answer(run.signature, row)
    example = Example(input=numbers(row), got=numbers(output), expected=expected, unique=unique)
    varied, kind = replace(run, function=function), "crash" if output is None else "wrong_rotation"
    program = write_reproducer(subject, varied, kind, row[None], run.signature, expected=expected)
    _note(run, "in-place", f"does not work in place: {behaviour}", example, program)


def _note(
    run: FunctionRun, word: str, summary: str, example: Example, program: str | None = None
) -> None:
    """Keep the first finding for each requirement."""
    kind = "broken_requirement"
    finding = Finding(
        **vars(example),
        id=f"{run.function.name}:{kind}:{word}",
        kind=kind,
        severity="error",
        cause=f"{kind}:{word}:{summary}",
        summary=summary,
        fix=f"{_FIXES[word]}; or do not require '{word}'",
        reproducer=program,
    )
    if all(old.id != finding.id for old in run.broken_requirements):
        run.broken_requirements.append(finding)
