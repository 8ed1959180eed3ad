"""The conventions of an operation that its forms do not state, such as a frame."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

Choices: TypeAlias = Mapping[str, str]  # the word that holds for each topic: {"frame": "body"}


@dataclass(frozen=True)
class Choice:
    """The words among which functions choose, on one topic."""

    words: tuple[str, ...]  # the default first; no other topic of the operation has any of them
    is_declarable: bool = False  # whether a subject may state it in its CONVENTIONS
    # Parts of a function's name that leave no doubt of it, such as {"left": "world"}.
    name_hints: Mapping[str, str] = field(default_factory=dict)
    # A word that asks less of a function, and a pattern for a docstring that asks no more. It also
    # holds for a function whose name promises nothing.
    lenient: tuple[str, str] | None = None


# For an operation whose inverse no passive form gives. Reports state it as `inverted`.
SENSE_TOPIC, INVERTED = "sense", "inverted"
SENSE = Choice(("direct", INVERTED), is_declarable=True)


def combinations(choices: Mapping[str, Choice]) -> list[Choices]:
    """List every way to make the choices, the defaults first."""
    every = itertools.product(*(choice.words for choice in choices.values()))
    return [dict(zip(choices, words, strict=True)) for words in every]


def stated_by_name(choices: Mapping[str, Choice], name: str) -> dict[str, str]:
    """Return the choices that a function's own name leaves no doubt of."""
    stated = {}
    for topic, choice in choices.items():
        words = {word for hint, word in choice.name_hints.items() if hint in name.lower()}
        if len(words) == 1:
            stated[topic] = words.pop()
    return stated


def excused(choices: Mapping[str, Choice], doc: str, *, is_named: bool) -> dict[str, str]:
    """Return the lenient words that hold for a function with this docstring."""
    lenient = {topic: choice.lenient for topic, choice in choices.items() if choice.lenient}
    return {x: word for x, (word, said) in lenient.items() if not is_named or re.search(said, doc)}
