"""Finds functions of one subject that disagree with each other."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...model.forms import Form
from ...model.representations import REPRESENTATIONS
from .detection import Detection

Value = TypeVar("Value", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Member:
    """One function and sequence whose convention is known."""

    name: str
    sequence: str | None
    detection: Detection
    declared: Mapping[str, Form]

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
    found = [*_orders(members), *_units(members), *_senses(members, passive)]
    return found + list(_formulas(members, passive))


def passive_kinds(members: Sequence[Member]) -> frozenset[str]:
    """The representations that are best taken as passive, the quaternion being active."""
    kinds = [kind for kind in REPRESENTATIONS if kind not in ("quat", "euler")]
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
    votes = Counter(vote for _, vote in dict.fromkeys((m.name, value(m)) for m in members))
    if len(votes) > 1:
        usual = votes.most_common(1)[0][0]
        peer = next(member for member in members if value(member) == usual)
        yield from ((member, peer) for member in members if value(member) != usual)


def _orders(members: Sequence[Member]) -> Iterator[Dissent]:
    known = [member for member in members if member.detection.quat_order]
    for member, peer in _minority(known, lambda m: m.detection.quat_order):
        if "quat" not in member.declared:
            has, usual = member.detection.quat_order, peer.detection.quat_order
            yield Dissent(member, "quat_order", f"uses {has}, but {peer.name} uses {usual}")


def _units(members: Sequence[Member]) -> Iterator[Dissent]:
    for kind in ("axis_angle", "rotvec"):

        def unit(member: Member, kind: str = kind) -> str | None:
            return member.detection.forms[member.kinds.index(kind)].unit

        known = [m for m in members if kind in m.kinds and m.detection.unit_known]
        for member, peer in _minority(known, unit):
            if kind not in member.declared:
                summary = f"has {kind} in {unit(member)}, but {peer.name} has it in {unit(peer)}"
                yield Dissent(member, f"{kind}_unit", summary)


def _senses(
    members: Sequence[Member], passive: frozenset[str], *, every: bool = False
) -> Iterator[Dissent]:
    """With `every`, declared members are listed too."""
    plain = [m for m in members if not m.detection.euler and m.detection.inverted is not None]
    conversions = [m for m in plain if m.detection.signature.operation.is_conversion]
    odd = [
        m for m in conversions if m.detection.inverted != (sum(k in passive for k in m.kinds) == 1)
    ]
    for name in ("quat_multiply", "quat_rotate", "quat_between"):
        alike = [m for m in plain if m.detection.signature.operation.name == name]
        alike.sort(key=lambda member: bool(member.detection.inverted))
        odd += [member for member, _ in _minority(alike, lambda m: m.detection.inverted)]
        # Turning a vector against the subject's own active matrix is no convention.
        if name != "quat_multiply" and "matrix" not in passive and _links_matrix(conversions):
            odd += [member for member in alike if member.detection.inverted and member not in odd]
    for member in odd:
        if every or not all(kind in member.declared for kind in member.kinds):
            product = member.detection.signature.operation.name == "quat_multiply"
            what = "multiplies in the opposite order" if product else "gives the inverse rotation"
            yield Dissent(member, "inverted", f"{what}, compared with the other functions")


def _links_matrix(conversions: Sequence[Member]) -> bool:
    return any(set(member.kinds) == {"quat", "matrix"} for member in conversions)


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
        if every or "euler" not in member.declared:
            has, usual = euler_form(member, passive), euler_form(peer, passive)
            yield Dissent(member, "euler_formula", f"uses {has}, but {peer.name} uses {usual}")
