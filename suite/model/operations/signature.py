"""An operation with its conventions fixed."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....oracle import Answer, EulerFormula, OracleError
from ....oracle.notation import Number
from ....oracle.precision import DEFAULT_DIGITS
from ...base.arrays import Bools, Floats
from ...base.errors import UsageError
from ..forms import Form
from ..limits import Limits
from ..quantities import Plain
from ..representations import POSES
from ..representations.words import pick
from ..widths import Width
from .base import Operation
from .conversion import Conversion
from .rigid import PoseConversion

# Angles up to two turns in all need no allowance: their rounding is far below the lower line.
_ORDINARY_ANGLE = 4 * math.pi
# A length, a change of unit and a halving may each round a large angle before its sine is taken.
_ANGLE_ROUNDINGS = 4


@dataclass(frozen=True)
class Signature:
    """The form of the rotations that go in, and of the one that comes out.

    A reversed product is a product of passive forms.
    """

    operation: Operation
    source: Form | None
    target: Form | None
    variant: tuple[str, ...] = ()  # one of the operation's `variants`

    @classmethod
    def conversion(cls, source: Form, target: Form) -> "Signature":
        """Any pair of forms, Euler to Euler included."""
        given, wanted = source.representation.stands_for, target.representation.stands_for
        if given != wanted:
            raise UsageError(
                f"{source} is a {given} and {target} is a {wanted}: they do not convert"
            )
        family = PoseConversion if source.kind in POSES else Conversion
        return cls(family(source.kind, target.kind), source, target)

    @classmethod
    def on(cls, operation: Operation, form: Form, variant: tuple[str, ...] = ()) -> "Signature":
        """An operation other than a conversion, with `form` on both sides."""
        source, target = operation.source_kind, operation.target_kind
        return cls(operation, form if source else None, form if target else None, variant)

    @property
    def choices(self) -> dict[str, str]:
        """The word that holds for each of the operation's choices."""
        return {
            topic: next((word for word in words if word in self.variant), words[0])
            for topic, words in self.operation.choices.items()
        }

    def choosing(self, text: str) -> "Signature":
        """With each word of `text`, such as "world" or "deg,half", for the choice that has it."""
        own, given = self.operation.choices, re.findall(r"[^\s,]+", text.lower())
        chosen = dict(self.choices)
        for topic, words in own.items():
            chosen[topic] = pick(given, words) or chosen[topic]
        for word in given:
            known = ", ".join(other for words in own.values() for other in words)
            offer = f"its conventions are {known}" if known else "its forms say everything"
            raise UsageError(f"{self.operation.name} has no convention {word!r:.40}; {offer}")
        return replace(self, variant=tuple(x for key, x in chosen.items() if x != own[key][0]))

    def plainest(self) -> "Signature":
        """The same conversion, with an inversion moved to a form that has its own word for it."""
        source, target = self.source, self.target
        if not (source and target and self.operation.is_conversion):
            return self
        for named, other in ((source, target), (target, source)):
            is_inverse = other.passive or (other.euler and max(other.euler.signs) < 0)
            if named.representation.names_inverse and is_inverse:
                return replace(self, source=source.inverted(), target=target.inverted())
        return self

    @property
    def problem(self) -> "Signature":
        """What the exact result depends on: conversions from one form differ only in spelling."""
        is_spelling = self.source and self.operation.is_conversion
        return Signature.conversion(self.source_form, self.source_form) if is_spelling else self

    @property
    def source_form(self) -> Form:
        """`source`, for an operation that takes a rotation."""
        assert self.source
        return self.source

    @property
    def result_form(self) -> Form:
        """`target`, for an operation whose result is a rotation."""
        assert self.target
        return self.target

    @property
    def euler(self) -> EulerFormula | None:
        """The Euler formula whose gimbal lock matters: the result's, or else the input's."""
        forms = [form.folded() for form in (self.target, self.source) if form and form.euler]
        return forms[0].euler if forms else None

    def exact_arguments(self, row: Sequence[Number]) -> list[Any]:
        """A flat row of inputs as the oracle's arguments."""
        operation, source = self.operation, self.source
        if source and operation.is_conversion:
            return [source.read(row)]
        if len(row) != operation.input_size:
            raise OracleError(
                f"{operation.name} takes {operation.input_size} numbers "
                f"({', '.join(operation.arguments)}), not {len(row)}"
            )
        arguments: list[Any] = [
            source.read(row[part]) if source and not isinstance(quantity, Plain) else row[part]
            for quantity, part in zip(operation.takes, operation.slices, strict=True)
        ]
        if source and operation.reads_numbers:
            arguments.append(source.in_canonical_order(row[operation.slices[0]]))
        return arguments

    def exact_rotation(self, row: Sequence[Number]) -> Any:
        """The exact result, for an operation whose result is a `Rotation` or a `Pose`."""
        return self.operation.exact(self, self.exact_arguments(row), DEFAULT_DIGITS)

    def exact_answer(self, row: Sequence[Number], digits: int = DEFAULT_DIGITS) -> Answer:
        """The exact result as numbers."""
        if self.target:
            return self.target.write(self.exact_rotation(row), digits)
        answer: Answer = self.operation.exact(self, self.exact_arguments(row), digits)
        return answer

    def is_fair(self, inputs: Floats, width: Width) -> Bools:
        """The rows that a function may be blamed for."""
        operation = self.operation
        fair = [operation.is_fair(self.source, *part, width) for part in operation.parts(inputs)]
        return np.asarray(np.logical_and.reduce(fair) & operation.is_posed(inputs))

    def allowance(self, inputs: Floats, limits: Limits) -> Floats | float:
        """The error that rounding large input angles must be expected to cause."""
        if not self.source or not self.source.unit:
            return 0.0
        representation, excess = self.source.representation, np.zeros(len(inputs))
        for quantity, rows in self.operation.parts(inputs):
            if quantity is representation:
                total = sum(np.abs(rows[:, n]) for n in representation.angle_columns)
                radians = total * (math.pi / 180 if self.source.degrees else 1)
                excess += np.maximum(radians - _ORDINARY_ANGLE, 0.0)
        return excess * (_ANGLE_ROUNDINGS * limits.width.epsilon)
