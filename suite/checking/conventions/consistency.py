"""Finds functions of one subject that disagree with each other."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...model.forms import CANONICAL_QUAT, Form, all_forms
from ...model.operations import OPERATIONS, Operation
from ...model.representations import KINDS
from ...model.results import own_name
from .declared import FORMULA_TOPIC
from .detection import Detection
from .voting import majority_of_functions

Value = TypeVar("Value", bound=Hashable)


@dataclass(frozen=True, eq=False)
class DetectedFunction:
    """One function and sequence whose convention is known."""

    name: str
    sequence: str | None
    detection: Detection
    declared: Mapping[str, Form]
    calls: tuple[str, ...] = ()

    def __str__(self) -> str:
        return own_name(self.name, self.calls)

    @property
    def operation(self) -> Operation:
        return self.detection.signature.operation

    @property
    def kinds(self) -> list[str]:
        return [form.kind for form in self.detection.forms]


@dataclass(frozen=True)
class Disagreement:
    function: DetectedFunction
    topic: str
    summary: str


def find_disagreements(functions: Sequence[DetectedFunction]) -> list[Disagreement]:
    """Those that differ from the majority in something that they have not declared."""
    passive = passive_kinds(functions)
    found = [*_spellings(functions), *_senses(functions, passive)]
    return found + list(_formulas(functions, passive))


def find_likely_slips(functions: Sequence[DetectedFunction]) -> Iterator[Disagreement]:
    """Inverse results that no library means, though nothing else in the subject disagrees."""
    reported = {
        disagreement.function for disagreement in _senses(functions, passive_kinds(functions))
    }
    for function in functions:
        operation, forms = function.operation, function.detection.forms
        is_declared = any(kind in function.declared for kind in function.kinds)
        if not function.detection.inverted or is_declared or function in reported:
            continue
        if operation.is_conversion and not any(map(_has_passive_reading, forms)):
            yield Disagreement(function, "inverted", operation.wording.inverted_summary)
        elif operation.turns_vectors and not operation.source_kind and not _is_passive(functions):
            words = f"{operation.wording.inverted_summary}, though no other function is passive"
            yield Disagreement(function, "inverted", words)


def _has_passive_reading(form: Form) -> bool:
    """Say whether any library means the inverse rotation by this representation."""
    return form.representation.is_often_passive or form.representation.has_either_sign


def _is_passive(functions: Sequence[DetectedFunction]) -> bool:
    """Whether a function that takes a rotation reads it as a turn of the frame."""
    return any(
        function.detection.inverted or (form.euler and form.euler.signs == (-1, -1, -1))
        for function in functions
        for form in function.detection.forms
        if function.operation.source_kind
    )


def passive_kinds(functions: Sequence[DetectedFunction]) -> frozenset[str]:
    """The representations that are best taken as passive, the quaternion being active."""
    kinds = [k for k in KINDS if k != CANONICAL_QUAT.kind and not all_forms(k)[0].euler]
    used = [kind for kind in kinds if any(kind in function.kinds for function in functions)]
    choices = [frozenset(c) for n in range(len(used) + 1) for c in itertools.combinations(used, n)]

    def disagreements(passive: frozenset[str]) -> int:
        odd = [*_senses(functions, passive, every=True), *_formulas(functions, passive, every=True)]
        return len({disagreement.function.name for disagreement in odd})

    best = choices[0]
    return best if not disagreements(best) else min(choices, key=disagreements)


def euler_form(function: DetectedFunction, passive: frozenset[str]) -> Form:
    """The member's Euler convention once a passive other side is allowed for."""
    form = function.detection.euler
    assert form
    return form.inverted() if passive.intersection(function.kinds) else form


def _minority(
    functions: Sequence[DetectedFunction], value: Callable[[DetectedFunction], Value]
) -> Iterator[tuple[DetectedFunction, DetectedFunction]]:
    """Each member outside the majority, with one inside it. A function has one vote."""
    usual = majority_of_functions((function.name, value(function)) for function in functions)
    peer = next((function for function in functions if value(function) == usual), None)
    if peer:
        yield from ((function, peer) for function in functions if value(function) != usual)


def _spellings(functions: Sequence[DetectedFunction]) -> Iterator[Disagreement]:
    """Orders and units, among those that declare none. Euler angles' are part of the formula."""
    for kind in KINDS:
        silent = [m for m in functions if kind in m.kinds and kind not in m.declared]
        forms = {m: m.detection.forms[m.kinds.index(kind)] for m in silent}
        orders = {m: form.columns for m, form in forms.items() if m.detection.order_known}
        for function, peer in _minority(list(orders), orders.get):
            has, usual = (forms[m].order or forms[m] for m in (function, peer))
            yield Disagreement(function, f"{kind}_order", f"uses {has}, but {peer} uses {usual}")
        units = {m: f.unit for m, f in forms.items() if m.detection.unit_known and not f.euler}
        for function, peer in _minority(list(units), units.get):
            summary = f"has {kind} in {units[function]}, but {peer} has it in {units[peer]}"
            yield Disagreement(function, f"{kind}_unit", summary)


def _senses(
    functions: Sequence[DetectedFunction], passive: frozenset[str], *, every: bool = False
) -> Iterator[Disagreement]:
    """With `every`, declared members are listed too."""
    plain = [m for m in functions if not m.detection.euler and m.detection.inverted is not None]
    conversions = [m for m in plain if m.operation.is_conversion]
    odd = [
        m for m in conversions if m.detection.inverted != (sum(k in passive for k in m.kinds) == 1)
    ]
    for operation in OPERATIONS.values():
        if not operation.is_oriented:
            continue
        alike = [m for m in plain if m.operation == operation]
        alike.sort(key=lambda function: bool(function.detection.inverted))
        odd += [function for function, _ in _minority(alike, lambda m: m.detection.inverted)]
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
    """Whether it converts to or from an active matrix, and agrees with that."""
    return kind not in passive and any(
        form.representation.is_often_passive and form.kind not in (kind, *passive)
        for function in conversions
        if kind in function.kinds
        for form in function.detection.forms
    )


def _formulas(
    functions: Sequence[DetectedFunction], passive: frozenset[str], *, every: bool = False
) -> Iterator[Disagreement]:
    """A label must mean one thing. Without labels, a different __suffix may mean another."""
    groups: dict[tuple[str | None, str], list[DetectedFunction]] = defaultdict(list)
    for function in functions:
        if function.detection.euler:
            suffix = "" if function.sequence else function.name.partition("__")[2]
            groups[function.sequence, suffix].append(function)
    pairs = [
        p for group in groups.values() for p in _minority(group, lambda m: euler_form(m, passive))
    ]
    # Even under another suffix, a formula and its exact inverse are one convention gone wrong.
    unlabelled = [m for (label, _), group in groups.items() if label is None for m in group]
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
