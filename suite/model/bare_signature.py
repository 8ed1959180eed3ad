"""The mathematics of an operation with its conventions fixed, which is enough for exact results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ...oracle import Answer
from ...oracle.notation import Number
from ...oracle.precision import DEFAULT_DIGITS
from .choices import Choices
from .forms import Form
from .mathematics import Mathematics
from .representations import Representation


@dataclass(frozen=True)
class BareSignature:
    """A `Signature` that knows only the mathematics of its operation.

    The other parts of an operation are given this much, so that they need not import `Operation`.
    """

    operation: Mathematics
    source: Form | None  # the form of the rotations that go in
    target: Form | None  # the form of the result; a reversed product is one of passive forms
    choices: Choices = field(default_factory=dict, hash=False)  # a topic left out gets its default

    def __post_init__(self) -> None:
        complete = {
            topic: self.choices.get(topic, choice.words[0])
            for topic, choice in self.operation.choices.items()
        }
        object.__setattr__(self, "choices", complete)

    @property
    def source_form(self) -> Form:
        """The `source` of an operation that is known to take a rotation."""
        assert self.source
        return self.source

    @property
    def result_form(self) -> Form:
        """The `target` of an operation that is known to give a rotation."""
        assert self.target
        return self.target

    @property
    def problem(self) -> "BareSignature":
        """The signature with which this one shares its exact results."""
        return self

    def exact_arguments(self, row: Sequence[Number]) -> list[Any]:
        """Read a flat row of inputs as the arguments of `Mathematics.exact`."""
        operation, source = self.operation, self.source
        arguments: list[Any] = []
        for quantity, part in zip(operation.takes, operation.slices, strict=True):
            if source and isinstance(quantity, Representation):
                arguments.append(source.read(row[part]))
            else:
                arguments.append(row[part])
        if source and operation.reads_numbers:
            arguments.append(source.in_canonical_order(row[operation.slices[0]]))
        return arguments

    def exact_rotation(self, row: Sequence[Number]) -> Any:
        """Return the exact result of an operation that gives a `Rotation` or a `Pose`."""
        return self.operation.exact(self.exact_arguments(row), self, DEFAULT_DIGITS)

    def exact_answer(self, row: Sequence[Number], digits: int = DEFAULT_DIGITS) -> Answer:
        """Return the exact result as numbers."""
        if self.target:
            return self.target.write(self.exact_rotation(row), digits)
        answer: Answer = self.operation.exact(self.exact_arguments(row), self, digits)
        return answer
