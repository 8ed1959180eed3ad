"""Finds functions of one subject that disagree with each other."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...model.forms import CANONICAL_QUAT, Form, all_forms
from ...model.representations import KINDS
from ..subjects.words import words_of
from .declared import FORMULA_TOPIC
from .detected import DetectedFunction
from .schemes import find_breaks
from .voting import majority_of_functions

Value = TypeVar("Value", bound=Hashable)

_COSINES = re.compile(r"dcms?|c|ctm|directioncosines?(matrix)?")


@dataclass(frozen=True)
class Disagreement:
    """One way in which a function's convention differs from that of the others."""

    function: DetectedFunction
    topic: str
    summary: str


def find_disagreements(functions: Sequence[DetectedFunction]) -> list[Disagreement]:
    """Return the ways in which functions differ from the majority without declaring it."""
    found = list(_spellings(functions))
    for voters in _by_word_for_matrices(functions):
        passive = passive_kinds(voters)
        found += [*_senses(voters, passive), *_formulas(voters, passive)]
    found += _schemes(functions)
    return list({(x.function, x.topic): x for x in reversed(found)}.values())[::-1]


def _by_word_for_matrices(
    functions: Sequence[DetectedFunction],
) -> list[Sequence[DetectedFunction]]:
    """Let direction cosines vote apart, since they may be passive beside active matrices."""
    cosines = [x for x in functions if any(map(_COSINES.fullmatch, _texts_of(x.title)))]
    others = [x for x in functions if "matrix" in x.kinds and x not in cosines]
    if not (cosines and others):
        return [functions]
    return [[x for x in functions if x not in apart] for apart in (cosines, others)]


def _texts_of(name: str) -> list[str]:
    return [word.text for word in words_of(name)]


def _schemes(functions: Sequence[DetectedFunction]) -> Iterator[Disagreement]:
    for found in find_breaks(functions):
        function, peer = found.function, found.peer
        if "euler" not in function.settled:
            others = "its other labels are" if function.sequence else f"{peer} and its like are"
            summary = f"uses {function.detection.euler}, but {others} {found.scheme.reading}"
            yield Disagreement(function, FORMULA_TOPIC, summary)


def find_likely_slips(functions: Sequence[DetectedFunction]) -> Iterator[Disagreement]:
    """Yield inverse results that no library means, even if no other function disagrees."""
    reported = {
        disagreement.function for disagreement in _senses(functions, passive_kinds(functions))
    }
    for function in functions:
        operation, forms = function.operation, function.detection.forms
        is_declared = any(kind in function.declared for kind in function.kinds)
        if not function.detection.inverted or is_declared or function in reported:
            continue
        if operation.is_conversion and not any(
            form.representation.has_passive_reading for form in forms
        ):
            yield Disagreement(function, "inverted", operation.wording.inverted_summary)
        elif operation.turns_vectors and not operation.source_kind and not _is_passive(functions):
            words = f"{operation.wording.inverted_summary}, though no other function is passive"
            yield Disagreement(function, "inverted", words)


def _is_passive(functions: Sequence[DetectedFunction]) -> bool:
    """Return whether any function that takes a rotation reads it as a turn of the frame."""
    return any(
        function.detection.inverted or (form.euler and form.euler.signs == (-1, -1, -1))
        for function in functions
        for form in function.detection.forms
        if function.operation.source_kind
    )


def passive_kinds(functions: Sequence[DetectedFunction]) -> frozenset[str]:
    """Return the representations that are best taken as passive, the quaternion being active."""
    kinds = [k for k in KINDS if k != CANONICAL_QUAT.kind and not all_forms(k)[0].euler]
    used = [kind for kind in kinds if any(kind in function.kinds for function in functions)]
    choices = [frozenset(c) for n in range(len(used) + 1) for c in itertools.combinations(used, n)]

    def disagreements(passive: frozenset[str]) -> int:
        odd = [*_senses(functions, passive, every=True), *_formulas(functions, passive, every=True)]
        return len({disagreement.function.name for disagreement in odd})

    best = choices[0]
    return best if not disagreements(best) else min(choices, key=disagreements)


def euler_form(function: DetectedFunction, passive: frozenset[str]) -> Form:
    """Return the function's Euler convention, inverted if its other side is passive."""
    form = function.detection.euler
    assert form
    return form.inverted() if passive.intersection(function.kinds) else form


def _minority(
    functions: Sequence[DetectedFunction], value: Callable[[DetectedFunction], Value]
) -> Iterator[tuple[DetectedFunction, DetectedFunction]]:
    """Yield each function outside the majority, with one inside it. A function has one vote."""
    usual = majority_of_functions((function.name, value(function)) for function in functions)
    peer = next((function for function in functions if value(function) == usual), None)
    if peer:
        yield from ((function, peer) for function in functions if value(function) != usual)


def _spellings(functions: Sequence[DetectedFunction]) -> Iterator[Disagreement]:
    """Yield disagreements on order and unit, among the functions that declare neither.

    The order and unit of Euler angles are part of their formula.
    """
    for kind in KINDS:
        silent = [x for x in functions if kind in x.kinds and kind not in x.declared]
        forms = {x: x.detection.forms[x.kinds.index(kind)] for x in silent}
        orders = {x: form.columns for x, form in forms.items() if x.detection.order_known}
        for function, peer in _minority(list(orders), orders.get):
            has, usual = (forms[x].order or forms[x] for x in (function, peer))
            yield Disagreement(function, f"{kind}_order", f"uses {has}, but {peer} uses {usual}")
        units = {x: f.unit for x, f in forms.items() if x.detection.unit_known and not f.euler}
        for function, peer in _minority(list(units), units.get):
            summary = f"has {kind} in {units[function]}, but {peer} has it in {units[peer]}"
            yield Disagreement(function, f"{kind}_unit", summary)


def _senses(
    functions: Sequence[DetectedFunction], passive: frozenset[str], *, every: bool = False
) -> Iterator[Disagreement]:
    """Yield disagreements on active and passive; with `every`, even those that are declared."""
    plain = [x for x in functions if not x.detection.euler and x.detection.inverted is not None]
    conversions = [x for x in plain if x.operation.is_conversion]
    odd = [
        x for x in conversions if x.detection.inverted != (sum(k in passive for k in x.kinds) == 1)
    ]
    for operation in dict.fromkeys(x.operation for x in plain if x.operation.is_oriented):
        alike = [x for x in plain if x.operation == operation]
        alike.sort(key=lambda function: bool(function.detection.inverted))
        voters = [x for x in alike if every or operation.kind not in x.declared]
        odd += [function for function, _ in _minority(voters, lambda x: x.detection.inverted)]
        # Turning a vector against the subject's own active matrix is no convention.
        if operation.turns_vectors and _is_active(operation.kind, conversions, passive):
            odd += [
                function
                for function in alike
                if function.detection.inverted and function not in odd
            ]
    for function in odd:
        if every or not all(kind in function.declared for kind in function.kinds):
            what = function.operation.wording.inverted_summary
            yield Disagreement(function, "inverted", f"{what}, compared with the other functions")


def _is_active(kind: str, conversions: Sequence[DetectedFunction], passive: frozenset[str]) -> bool:
    """Return whether this representation converts to or from an active matrix, uninverted."""
    return kind not in passive and any(
        form.representation.is_often_passive and form.kind not in (kind, *passive)
        for function in conversions
        if kind in function.kinds
        for form in function.detection.forms
    )


def _formulas(
    functions: Sequence[DetectedFunction], passive: frozenset[str], *, every: bool = False
) -> Iterator[Disagreement]:
    """Yield disagreements on the Euler formula that a sequence label stands for.

    Functions without labels may differ if their names have different __suffixes.
    """
    groups: dict[tuple[str | None, str], list[DetectedFunction]] = defaultdict(list)
    for function in functions:
        if function.detection.euler:
            suffix = "" if function.sequence else function.name.partition("__")[2]
            groups[function.sequence, suffix].append(function)
    pairs = [
        p for group in groups.values() for p in _minority(group, lambda x: euler_form(x, passive))
    ]
    # Even under another suffix, a formula and its exact inverse are one convention gone wrong.
    unlabelled = [x for (label, _), group in groups.items() if label is None for x in group]
    for function, peer in itertools.product(unlabelled, repeat=2):
        form = euler_form(function, passive)
        assert form.euler
        inverse = replace(form, euler=form.euler.inverse()) == euler_form(peer, passive)
        if inverse and sum(form.euler.signs) < 0 and not any(function in pair for pair in pairs):
            pairs.append((function, peer))
    for function, peer in pairs:
        has, usual = euler_form(function, passive), euler_form(peer, passive)
        if every or has.kind not in function.declared:
            yield Disagreement(function, FORMULA_TOPIC, f"uses {has}, but {peer} uses {usual}")
