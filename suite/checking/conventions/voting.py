"""The vote by which a subject's functions settle what is usual among them."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import TypeVar

Value = TypeVar("Value", bound=Hashable)


def majority(votes: Iterable[Value]) -> Value | None:
    """Return the commonest value; in a tie, that which came first; None if there is no vote."""
    counts = Counter(votes)
    return counts.most_common(1)[0][0] if counts else None


def majority_of_functions(votes: Iterable[tuple[str, Value]]) -> Value | None:
    """Count each function's name once for a value, however many of its sequences have that."""
    return majority(value for _, value in dict.fromkeys(votes))
