"""A function whose convention is known, as the comparisons among functions see it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ...model.forms import Form
from ...model.operations import Operation
from ...model.results import own_name
from ..plans.own_words import OwnWords
from .claim_rules import Source, Topic, mentions
from .claims import Claim, claims_of
from .detection import Detection


@dataclass(frozen=True, eq=False)
class DetectedFunction:
    """One function and sequence whose convention is known."""

    name: str
    sequence: str | None
    detection: Detection
    declared: Mapping[str, Form]
    calls: tuple[str, ...] = ()
    words: OwnWords | None = None
    labels: tuple[str | None, ...] = ()  # all the sequences that the function has
    is_batch: bool = False
    settled: frozenset[str] = frozenset()  # the kinds whose form the user has declared

    def __str__(self) -> str:
        return own_name(self.name, self.calls)

    @property
    def operation(self) -> Operation:
        return self.detection.signature.operation

    @property
    def kinds(self) -> list[str]:
        return [form.kind for form in self.detection.forms]

    @property
    def title(self) -> str:
        """Its name in its library, without its class or module."""
        return self.words.member.titles[0] if self.words else self.name

    @cached_property
    def named_axes(self) -> str | None:
        """The Euler sequence that its name spells, such as "zyx"; None if it takes a label."""
        stated = {x.value for x in mentions(Source.NAME, self.title) if x.topic is Topic.SEQUENCE}
        is_plain = len(stated) == 1 and self.detection.euler and not self.sequence
        return stated.pop() if is_plain else None

    @cached_property
    def claims(self) -> list[Claim]:
        """What its own words say of its convention, be that true or false."""
        return list(claims_of(self.words, self.detection, self.sequence, self.labels))
