"""Finds functions that must agree with each other, and do not."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model.forms import Form
from ..plans.own_words import OwnWords, Side
from ..subjects.words import Word, words_of
from .claim_rules import Topic
from .detected import DetectedFunction

SENSE = "inverted"  # the topic of a difference between a rotation and its inverse
_MEANINGFUL_FILLERS = ("active", "passive")
_QUALIFIER = re.compile(r"\d|[xyz]{3}")  # which makes another word of euler, quat or mat
_SHORTEST_ENDING = 3  # so that mat is like rotmat, but m is not like dcm
_CLAIMS_ON = {
    "order": (Topic.ORDER,),
    "unit": (Topic.UNIT,),
    "formula": (Topic.SEQUENCE, Topic.TURNS, Topic.AXES),
    SENSE: (),
}


@dataclass(frozen=True)
class Conflict:
    """Two functions whose conventions differ on one topic, where their words do not."""

    functions: tuple[DetectedFunction, DetectedFunction]
    kind: str  # of the forms that differ
    topic: str  # a key of `_CLAIMS_ON`

    @property
    def is_round_trip(self) -> bool:
        return _are_converses(*self.functions)

    def form(self, function: DetectedFunction) -> Form:
        return function.detection.forms[function.kinds.index(self.kind)]

    def stated(self, function: DetectedFunction, *, holds: bool) -> set[str]:
        """Return the function's true or false claims on the topic."""
        claims = (x for x in function.claims if x.topic in _CLAIMS_ON[self.topic])
        return {x.value for x in claims if x.kind == self.kind and x.holds == holds}


def find_conflicts(functions: Sequence[DetectedFunction]) -> Iterator[Conflict]:
    """Yield the first difference of each two partners, unless they say so or it is declared."""
    groups: dict[object, list[DetectedFunction]] = {}
    for function in functions:
        if (words := function.words) and not words.is_adapter and words.sides:
            key = words.member.module, function.sequence, _qualifiers(function)
            groups.setdefault(key, []).append(function)
    for group in groups.values():
        for a, b in itertools.combinations(group, 2):
            conflicts = _differences(a, b) if _are_partners(a, b) else _of_two_views(a, b)
            yield from itertools.islice(filter(_is_unexplained, conflicts), 1)


def _are_partners(a: DetectedFunction, b: DetectedFunction) -> bool:
    """Return whether they are two ways through one function, or have the same nouns.

    So quat2dcm is no partner of rotmat2quat: a library may mean two things by those.
    """
    ours, theirs = _words(a), _words(b)
    is_same_operation = a.operation == b.operation
    if is_same_operation and ours.member.path == theirs.member.path:
        return a.title == b.title
    are_alike = ours.keeps_defaults and theirs.keeps_defaults and _have_like_nouns(a, b)
    return are_alike and (_are_converses(a, b) or (is_same_operation and _are_views(a, b)))


def _are_converses(a: DetectedFunction, b: DetectedFunction) -> bool:
    are_conversions = a.operation.is_conversion and b.operation.is_conversion
    return are_conversions and a.kinds == b.kinds[::-1] != b.kinds


def _are_views(a: DetectedFunction, b: DetectedFunction) -> bool:
    """Return whether both convert the object that they belong to."""

    def is_view(function: DetectedFunction) -> bool:
        words = _words(function)
        return (
            function.operation.is_conversion
            and words.member.role in ("method", "property")
            and words.sides[0].container == words.member.owner
        )

    return is_view(a) and is_view(b) and a.kinds[0] == b.kinds[0]


def _of_two_views(a: DetectedFunction, b: DetectedFunction) -> Iterator[Conflict]:
    """Yield a conflict if one is the other's inverse, in forms that nobody takes as passive."""
    targets = [x.detection.forms[-1] for x in (a, b)]
    is_plain = not any(x.euler or x.representation.has_passive_reading for x in targets)
    if is_plain and _are_views(a, b) and {x.detection.inverted for x in (a, b)} == {True, False}:
        yield Conflict((a, b), a.kinds[0], SENSE)


def _differences(a: DetectedFunction, b: DetectedFunction) -> Iterator[Conflict]:
    for kind in dict.fromkeys(a.kinds):
        ours, theirs = (x.detection.forms[x.kinds.index(kind)] for x in (a, b))
        is_passed_on = _can_pass_on(_side(a, kind), _side(b, kind))
        are_orders_known = a.detection.order_known and b.detection.order_known
        if ours.order != theirs.order and is_passed_on and are_orders_known:
            yield Conflict((a, b), kind, "order")
        if ours.degrees != theirs.degrees and a.detection.unit_known and b.detection.unit_known:
            yield Conflict((a, b), kind, "unit")
        if ours.euler and theirs.euler and ours.euler != theirs.euler:
            turns = {(x.axes, x.signs) for x in (ours.euler, theirs.euler)}
            if is_passed_on or len(turns) > 1:
                yield Conflict((a, b), kind, "formula")
    if {a.detection.inverted, b.detection.inverted} == {True, False}:
        yield Conflict((a, b), a.kinds[-1], SENSE)


def _can_pass_on(a: Side, b: Side) -> bool:
    """Return whether numbers go from one to the other as they are, and not by their names."""
    return a.container is not None and (a.container, a.names) == (b.container, b.names)


def _is_unexplained(conflict: Conflict) -> bool:
    """Return whether no declaration settles it, and their words do not tell of it.

    Silence means radians, so one that says "degrees" has told of it.
    """
    a, b = conflict.functions
    kinds = a.kinds if conflict.topic == SENSE else [conflict.kind]
    if any(x.settled.intersection(kinds) for x in (a, b)):
        return False
    ours, theirs = (conflict.stated(x, holds=True) for x in (a, b))
    return not ((ours and theirs and ours != theirs) or "deg" in ours | theirs)


def _words(function: DetectedFunction) -> OwnWords:
    assert function.words
    return function.words


def _side(function: DetectedFunction, kind: str) -> Side:
    return _words(function).sides[0 if function.operation.source_kind == kind else -1]


def _qualifiers(function: DetectedFunction) -> frozenset[str]:
    """Return the words of a name that are neither nouns nor mere joints."""
    words = (x for x in words_of(function.title) if not x.kinds)
    idle = {"to", "from", "filler"}
    return frozenset(x.text for x in words if x.text in _MEANINGFUL_FILLERS or not x.senses & idle)


def _have_like_nouns(a: DetectedFunction, b: DetectedFunction) -> bool:
    ours, theirs = ([x for x in words_of(own.title) if x.kinds] for own in (a, b))
    return len(ours) == len(theirs) and all(any(_is_like(x, y) for y in theirs) for x in ours)


def _is_like(a: Word, b: Word) -> bool:
    short, long = sorted((a.text, b.text), key=len)
    is_ending = len(short) >= _SHORTEST_ENDING and long.endswith(short)
    is_part = long.startswith(short) or is_ending
    is_qualified = _QUALIFIER.search(long.replace(short, "", 1))
    return is_part and not is_qualified and not set(a.kinds).isdisjoint(b.kinds)
