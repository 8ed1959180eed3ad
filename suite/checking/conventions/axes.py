"""Finds a turn about x, y or z that differs from its namesakes in more than its axis."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...model.choices import SENSE_TOPIC
from ...model.operations import Signature
from ..subjects.words import words_of
from .detected import DetectedFunction
from .voting import majority

# By topic: what must be alike, and the words for a function in which it is not.
_ALIKE: dict[str, tuple[Callable[[DetectedFunction], Hashable], str]] = {
    SENSE_TOPIC: (lambda x: x.detection.inverted, "turns the other way"),
    "frame": (lambda x: x.detection.choices.get("frame"), "turns in the other frame"),
    "unit": (lambda x: x.detection.choices.get("unit"), "has another unit"),
}


@dataclass(frozen=True)
class OddAxis:
    function: DetectedFunction
    peer: DetectedFunction  # that is like most
    topic: str

    @property
    def words(self) -> str:
        return _ALIKE[self.topic][1]

    @property
    def wanted(self) -> Signature:
        """The signature that would be like the peer's."""
        usual = self.peer.detection.signature
        axis = self.function.detection.signature.choices["axis"]
        return replace(usual, choices={**usual.choices, "axis": axis})


def find_odd_axes(functions: Sequence[DetectedFunction]) -> Iterator[OddAxis]:
    """Yield the first undeclared difference of each. Of two, the inverted one is odd."""
    families: dict[Hashable, list[DetectedFunction]] = defaultdict(list)
    for function in sorted(functions, key=lambda x: bool(x.detection.inverted)):
        if "axis" in function.detection.choices:
            families[_family(function)].append(function)
    for family in families.values():
        for function in family:
            odd = (_difference(function, family, topic) for topic in _ALIKE)
            first = next(filter(None, odd), None)
            if first and not _is_declared(function, first.topic):
                yield first


def _difference(
    function: DetectedFunction, family: Sequence[DetectedFunction], topic: str
) -> OddAxis | None:
    value, _ = _ALIKE[topic]
    usual, axis = majority(map(value, family)), function.detection.choices["axis"]
    peers = [x for x in family if value(x) == usual and x.detection.choices["axis"] != axis]
    is_odd = peers and None not in (usual, value(function)) and value(function) != usual
    return OddAxis(function, peers[0], topic) if is_odd else None


def _is_declared(function: DetectedFunction, topic: str) -> bool:
    is_settled = topic == SENSE_TOPIC and not function.settled.isdisjoint(function.kinds)
    return is_settled or topic in function.operation.declared_choices


def _family(function: DetectedFunction) -> Hashable:
    """Return its operation and its path, without the letter of an axis."""
    words = words_of(function.title)
    title = tuple(re.sub("[xyz]", "", x.text) if "axis" in x.senses else x.text for x in words)
    return function.operation, function.words and function.words.member.module, title
