"""Forms: how numbers spell a rotation, such as `quat:xyzw` or `euler:zyx,intrinsic,deg`."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache

from ...oracle import Answer, EulerFormula, OracleError, Rotation
from ...oracle.euler_formula import all_formulas
from ...oracle.notation import Number
from ...oracle.precision import DEFAULT_DIGITS
from ..base.errors import UsageError, did_you_mean
from .form_syntax import BareForm, Value
from .representations import KINDS, Representation


@dataclass(frozen=True)
class Form(BareForm):
    """A representation with every choice made."""

    @property
    def representation(self) -> Representation:
        return KINDS[self.kind]

    @property
    def size(self) -> int:
        return self.representation.size

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the numbers, in this form's order."""
        return self.representation.syntax.columns_of(self)

    @property
    def layout(self) -> tuple[int, ...]:
        """The canonical position of each of this form's numbers."""
        return self.representation.syntax.layout(self)

    @property
    def order_choices(self) -> Mapping[str, str]:
        """The form's order as a report's convention states it, such as {"quat_order": "xyzw"}."""
        return self.representation.syntax.orders[self.order].choices if self.order else {}

    @property
    def unit(self) -> str | None:
        """The unit of the angles, "rad" or "deg"; None for a form without angles."""
        if not self.representation.angle_columns:
            return None
        return "deg" if self.degrees else "rad"

    @property
    def states_sense(self) -> bool:
        """Whether someone who declares this form has thought of which way it turns."""
        return self.passive or self.representation.is_often_passive

    def inverted(self) -> "Form":
        """Return the form in which the same numbers mean the inverse.

        An Euler formula absorbs the inversion.
        """
        if self.euler and not self.passive:
            return replace(self, euler=self.euler.inverse())
        return replace(self, passive=not self.passive)

    def folded(self) -> "Form":
        """Return the same form, with `passive` written into the Euler formula if there is one."""
        return replace(self, passive=False).inverted() if self.passive else self

    def in_canonical_order(self, values: Sequence[Value]) -> list[Value]:
        """Reorder values that are listed as this form lists them."""
        return self.representation.syntax.in_canonical_order(self, values)

    def read(self, values: Sequence[Number]) -> Rotation:
        """Return the exact rotation, or pose, that `values` spell."""
        if len(values) != self.size:
            raise OracleError(
                f"{self} takes {self.size} numbers ({', '.join(self.columns)}), not {len(values)}"
            )
        codec = self.representation.codec
        return self._inverse_if_passive(codec.read(self.in_canonical_order(values), self))

    def write(self, rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
        """Return the canonical spelling of `rotation` in this form."""
        answer = self.representation.codec.write(self._inverse_if_passive(rotation), self, digits)
        return Answer(tuple(answer.values[n] for n in self.layout), answer.unique)

    def _inverse_if_passive(self, rotation: Rotation) -> Rotation:
        return self.representation.codec.exact_inverse(rotation) if self.passive else rotation

    def describe(self) -> str:
        """Describe the form in plain words."""
        describe = self.representation.wording.describe
        parts = [describe(self) if describe else self.representation.noun]
        if self.unit:
            parts.append("degrees" if self.degrees else "radians")
        parts.append("passive (the inverse rotation)" if self.passive else "active")
        return "; ".join(parts)

    def __str__(self) -> str:
        return self.representation.syntax.text(self)


CANONICAL_QUAT = Form("quat", "wxyz")


def parse_form(text: str, kinds: Collection[str] = KINDS) -> Form:
    """Read a form, or raise `UsageError` with the choices if it is incomplete or unknown."""
    kind, *words = re.findall("[^:,]+", "".join(text.lower().split())) or [""]
    kind = kind.replace("-", "_")
    if kind not in kinds:
        raise UsageError(
            f"unknown form {text!r}: it must begin with one of {', '.join(kinds)}."
            + did_you_mean(kind, kinds)
        )
    try:
        return Form(**vars(KINDS[kind].syntax.parse(words)))
    except (OracleError, UsageError) as error:
        raise UsageError(f"form {text!r}: {error}") from None


@cache
def all_forms(kind: str) -> tuple[Form, ...]:
    """List every active form of a representation, the commonest first."""
    syntax = KINDS[kind].syntax
    orders: list[str | None] = list(syntax.orders)
    if not syntax.missing_order:
        orders.insert(0, None)
    formulas: Sequence[EulerFormula | None] = all_formulas() if syntax.has_formula else [None]
    units = (False, True) if syntax.angle_columns else (False,)
    return tuple(
        Form(kind, order, formula, degrees)
        for degrees in units
        for order in orders
        for formula in formulas
    )


def some_forms(kind: str) -> str:
    """Name one or two forms of a representation, for a message that asks for one."""
    return " or ".join(map(str, all_forms(kind)[:2]))
