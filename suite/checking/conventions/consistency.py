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
class Member:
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
class Dissent:
    member: Member
    topic: str
    summary: str


def dissents(members: Sequence[Member]) -> list[Dissent]:
    """Those that differ from the majority in something that they have not declared."""
    passive = passive_kinds(members)
    found = [*_spellings(members), *_senses(members, passive)]
    return found + list(_formulas(members, passive))


def slips(members: Sequence[Member]) -> Iterator[Dissent]:
    """Inverse results that no library means, though nothing else in the subject disagrees."""
    reported = {dissent.member for dissent in _senses(members, passive_kinds(members))}
    for member in members:
        operation, forms = member.operation, member.detection.forms
        is_declared = any(kind in member.declared for kind in member.kinds)
        if not member.detection.inverted or is_declared or member in reported:
            continue
        if operation.is_conversion and not any(map(_has_passive_reading, forms)):
            yield Dissent(member, "inverted", operation.wording.inverted_summary)
        elif operation.turns_vectors and not operation.source_kind and not _is_passive(members):
            words = f"{operation.wording.inverted_summary}, though no other function is passive"
            yield Dissent(member, "inverted", words)


def _has_passive_reading(form: Form) -> bool:
    """Say whether any library means the inverse rotation by this representation."""
    return form.representation.is_often_passive or form.representation.has_either_sign


def _is_passive(members: Sequence[Member]) -> bool:
    """Whether a function that takes a rotation reads it as a turn of the frame."""
    return any(
        member.detection.inverted or (form.euler and form.euler.signs == (-1, -1, -1))
        for member in members
        for form in member.detection.forms
        if member.operation.source_kind
    )


def passive_kinds(members: Sequence[Member]) -> frozenset[str]:
    """The representations that are best taken as passive, the quaternion being active."""
    kinds = [k for k in KINDS if k != CANONICAL_QUAT.kind and not all_forms(k)[0].euler]
    used = [kind for kind in kinds if any(kind in member.kinds for member in members)]
    choices = [frozenset(c) for n in range(len(used) + 1) for c in itertools.combinations(used, n)]

    def disagreements(passive: frozenset[str]) -> int:
        odd = [*_senses(members, passive, every=True), *_formulas(members, passive, every=True)]
        return len({dissent.member.name for dissent in odd})

    best = choices[0]
    return best if not disagreements(best) else min(choices, key=disagreements)


def euler_form(member: Member, passive: frozenset[str]) -> Form:
    """The member's Euler convention once a passive other side is allowed for."""
    form = member.detection.euler
    assert form
    return form.inverted() if passive.intersection(member.kinds) else form


def _minority(
    members: Sequence[Member], value: Callable[[Member], Value]
) -> Iterator[tuple[Member, Member]]:
    """Each member outside the majority, with one inside it. A function has one vote."""
    usual = majority_of_functions((member.name, value(member)) for member in members)
    peer = next((member for member in members if value(member) == usual), None)
    if peer:
        yield from ((member, peer) for member in members if value(member) != usual)


def _spellings(members: Sequence[Member]) -> Iterator[Dissent]:
    """Orders and units, among those that declare none. Euler angles' are part of the formula."""
    for kind in KINDS:
        silent = [m for m in members if kind in m.kinds and kind not in m.declared]
        forms = {m: m.detection.forms[m.kinds.index(kind)] for m in silent}
        orders = {m: form.columns for m, form in forms.items() if m.detection.order_known}
        for member, peer in _minority(list(orders), orders.get):
            has, usual = (forms[m].order or forms[m] for m in (member, peer))
            yield Dissent(member, f"{kind}_order", f"uses {has}, but {peer} uses {usual}")
        units = {m: f.unit for m, f in forms.items() if m.detection.unit_known and not f.euler}
        for member, peer in _minority(list(units), units.get):
            summary = f"has {kind} in {units[member]}, but {peer} has it in {units[peer]}"
            yield Dissent(member, f"{kind}_unit", summary)


def _senses(
    members: Sequence[Member], passive: frozenset[str], *, every: bool = False
) -> Iterator[Dissent]:
    """With `every`, declared members are listed too."""
    plain = [m for m in members if not m.detection.euler and m.detection.inverted is not None]
    conversions = [m for m in plain if m.operation.is_conversion]
    odd = [
        m for m in conversions if m.detection.inverted != (sum(k in passive for k in m.kinds) == 1)
    ]
    for operation in OPERATIONS.values():
        if not operation.is_oriented:
            continue
        alike = [m for m in plain if m.operation == operation]
        alike.sort(key=lambda member: bool(member.detection.inverted))
        odd += [member for member, _ in _minority(alike, lambda m: m.detection.inverted)]
        # Turning a vector against the subject's own active matrix is no convention.
        if operation.turns_vectors and _is_active(operation.kind, conversions, passive):
            odd += [member for member in alike if member.detection.inverted and member not in odd]
    for member in odd:
        if every or not all(kind in member.declared for kind in member.kinds):
            what = member.operation.wording.inverted_summary
            yield Dissent(member, "inverted", f"{what}, compared with the other functions")


def _is_active(kind: str, conversions: Sequence[Member], passive: frozenset[str]) -> bool:
    """Whether it converts to or from an active matrix, and agrees with that."""
    return kind not in passive and any(
        form.representation.is_often_passive and form.kind not in (kind, *passive)
        for member in conversions
        if kind in member.kinds
        for form in member.detection.forms
    )


def _formulas(
    members: Sequence[Member], passive: frozenset[str], *, every: bool = False
) -> Iterator[Dissent]:
    """A label must mean one thing. Without labels, a different __suffix may mean another."""
    groups: dict[tuple[str | None, str], list[Member]] = defaultdict(list)
    for member in members:
        if member.detection.euler:
            suffix = "" if member.sequence else member.name.partition("__")[2]
            groups[member.sequence, suffix].append(member)
    pairs = [
        p for group in groups.values() for p in _minority(group, lambda m: euler_form(m, passive))
    ]
    # Even under another suffix, a formula and its exact inverse are one convention gone wrong.
    unlabelled = [m for (label, _), group in groups.items() if label is None for m in group]
    for member, peer in itertools.product(unlabelled, repeat=2):
        form = euler_form(member, passive)
        assert form.euler
        inverse = replace(form, euler=form.euler.inverse()) == euler_form(peer, passive)
        if inverse and sum(form.euler.signs) < 0 and not any(member in pair for pair in pairs):
            pairs.append((member, peer))
    for member, peer in pairs:
        has, usual = euler_form(member, passive), euler_form(peer, passive)
        if every or has.kind not in member.declared:
            yield Dissent(member, FORMULA_TOPIC, f"uses {has}, but {peer} uses {usual}")
