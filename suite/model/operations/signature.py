"""An operation with its conventions fixed."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ....oracle import EulerFormula, OracleError
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats
from ...base.errors import UsageError
from ..bare_signature import BareSignature
from ..choices import SENSE, SENSE_TOPIC, Choices
from ..form_syntax import take_word
from ..forms import Form
from ..limits import Limits
from ..widths import Width
from .base import Operation
from .conversion import Conversion
from .parts.domain import large_angle_allowance
from .rigid import PoseConversion
from .scaled import ScaledConversion

_CONVERSIONS = {"rotation": Conversion, "pose": PoseConversion, "scaled pose": ScaledConversion}


@dataclass(frozen=True)
class Signature(BareSignature):
    """An operation, the forms that go in and come out, and the word for each further choice."""

    operation: Operation

    @classmethod
    def conversion(cls, source: Form, target: Form) -> "Signature":
        """Return the conversion between any pair of forms, Euler to Euler included."""
        given, wanted = source.representation.stands_for, target.representation.stands_for
        if given != wanted:
            raise UsageError(
                f"{source} is a {given} and {target} is a {wanted}: they do not convert"
            )
        return cls(_CONVERSIONS[given](source.kind, target.kind), source, target)

    @classmethod
    def on(cls, operation: Operation, form: Form, choices: Choices | None = None) -> "Signature":
        """Return an operation other than a conversion, with `form` on each side that needs one."""
        source = form if operation.source_kind else None
        target = form if operation.target_kind else None
        return cls(operation, source, target, choices or {})

    @property
    def choice_text(self) -> str:
        """The choices that are not the default, as `choosing` reads them: "deg,half"."""
        defaults = {topic: choice.words[0] for topic, choice in self.operation.choices.items()}
        return ",".join(word for topic, word in self.choices.items() if word != defaults[topic])

    def choosing(self, text: str) -> "Signature":
        """Return a copy in which each word of `text`, such as "deg,half", holds for its topic."""
        words = re.findall(r"[^\s,]+", text.lower())
        chosen = {
            topic: take_word(words, choice.words) or self.choices[topic]
            for topic, choice in self.operation.choices.items()
        }
        if words:
            known = [word for choice in self.operation.choices.values() for word in choice.words]
            hint = (
                f"its conventions are {', '.join(known)}" if known else "its forms say everything"
            )
            raise UsageError(f"{self.operation.name} has no convention {words[0]!r:.40}; {hint}")
        return replace(self, choices=chosen)

    def changing(self, kind: str, **changes: Any) -> "Signature":
        """Return a copy with these fields changed in its forms of one kind."""
        source, target = (
            replace(form, **changes) if form and form.kind == kind else form
            for form in (self.source, self.target)
        )
        return replace(self, source=source, target=target)

    def inverse(self) -> "Signature":
        """Return the signature of the other sense. In a conversion, the result carries that."""
        if self.operation.has_own_sense:
            return self.choosing(next(x for x in SENSE.words if x != self.choices[SENSE_TOPIC]))
        source = (
            self.source if self.operation.is_conversion else self.source and self.source.inverted()
        )
        return replace(self, source=source, target=self.target and self.target.inverted())

    def plainest(self) -> "Signature":
        """Move the inversion of a conversion to a form that has its own word for it, if any has."""
        source, target = self.source, self.target
        if not (source and target and self.operation.is_conversion):
            return self
        for named, other in ((source, target), (target, source)):
            is_inverse = other.passive or (other.euler and max(other.euler.signs) < 0)
            if named.representation.syntax.own_sense_words and is_inverse:
                return replace(self, source=source.inverted(), target=target.inverted())
        return self

    @property
    def problem(self) -> "Signature":
        """The signature with which this one shares its exact results.

        Conversions from one form differ only in how they spell the result.
        """
        if self.source and self.operation.is_conversion:
            return Signature.conversion(self.source, self.source)
        return self

    @property
    def euler(self) -> EulerFormula | None:
        """The Euler formula whose gimbal lock matters: the result's, or else the input's."""
        forms = [form.folded() for form in (self.target, self.source) if form and form.euler]
        return forms[0].euler if forms else self.operation.lock_formula(self.choices)

    def exact_arguments(self, row: Sequence[Number]) -> list[Any]:
        """Read a flat row of inputs, or raise `OracleError` if it has the wrong length."""
        operation = self.operation
        if self.source and operation.is_conversion:
            return [self.source.read(row)]
        if len(row) != operation.input_size:
            names = ", ".join(quantity.name for quantity in operation.takes)
            raise OracleError(
                f"{operation.name} takes {operation.input_size} numbers ({names}), not {len(row)}"
            )
        return super().exact_arguments(row)

    def is_fair(self, inputs: Floats, width: Width) -> Bools:
        """Mark the rows that a function may be blamed for."""
        domain = self.operation.domain
        fair = domain.is_posed(inputs)
        for quantity, rows in self.operation.parts(inputs):
            fair = fair & domain.is_fair(self.source, quantity, rows, width)
        return fair

    def allowance(self, inputs: Floats, limits: Limits) -> Floats | float:
        """Return the error that rounding must be expected to cause, as in large input angles."""
        own = self.operation.domain.allowance(self, inputs, limits)
        if not self.source or not self.source.unit:
            return own
        representation = self.source.representation
        for quantity, rows in self.operation.parts(inputs):
            if quantity is representation:
                total = np.abs(rows[:, list(representation.angle_columns)]).sum(axis=1)
                radians = total * (math.pi / 180 if self.source.degrees else 1)
                own = own + large_angle_allowance(radians, limits)
        return own
