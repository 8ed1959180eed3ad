"""What a caller relies on in a call, as the plain data that a baseline keeps."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

# A word; values by name; or a list whose first word says what it is: (call, slerp, q1, q2, t).
Term: TypeAlias = str | dict[str, "Term"] | tuple["Term", ...]


@dataclass(frozen=True)
class RecordedCall:
    paths: tuple[str, ...]  # the own paths of the members that do the work
    operation: str
    term: Term
    style: tuple[str, ...] = ()  # words for how the numbers are held, such as "batch"
    labels: tuple[str, ...] = field(default=(), compare=False)  # the names of its sequences
    # The form of its angles if it is given no label, although it takes one.
    default: str | None = field(default=None, compare=False)
    is_plain: bool = field(default=False, compare=False)  # its arguments are an adapter's

    @property
    def steps(self) -> tuple[Term, ...]:
        match self.term:
            case ("steps", first, *others):
                return first, *others
        return (self.term,)

    def __str__(self) -> str:
        return _shown(self.term) + (f" [{', '.join(self.style)}]" if self.style else "")


# By the name of each function in a baseline. One that is called as an adapter's is has None.
RecordedCalls: TypeAlias = Mapping[str, RecordedCall | None]


class ChangedCallError(Exception):
    """A recorded call cannot be made any more. The text says why."""


def _shown(term: Term) -> str:
    match term:
        case str():
            return term
        case dict():
            return ", ".join(f"{name}={_shown(value)}" for name, value in term.items())
        case ("steps", *steps):
            return "; ".join(map(_shown, steps))
        case ("let", name, value):
            return f"{name} = {_shown(value)}"
        case ("text", str(text)):
            return repr(text)
        case ("field", name, owner):
            return f"{_shown(owner)}.{name}"
        case ("item", key, owner):
            return f"{_shown(owner)}[{_shown(key)}]"
        case ("method", name, owner, *arguments):
            return f"{_shown(owner)}.{_shown((name, *arguments))}"
        case ("call" | "new", name, *arguments) | (name, *arguments):
            return f"{name}({', '.join(map(_shown, arguments))})"
    return ""
