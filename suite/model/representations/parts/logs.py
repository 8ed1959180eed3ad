"""How `identify` looks for a representation in the columns of a log."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class LogHints:
    # By the width of a run of columns, the ways in which the numbers lie there. Without any, the
    # representation is looked for only when it is asked for.
    layouts: Mapping[int, tuple[tuple[int, ...], ...]] = field(default_factory=dict)
    # What is wrong with a row whose `departure` is {gap}, or whose `unit_columns` have {length}.
    # None if any numbers will do.
    departure_words: str | None = None
