"""Forms: how numbers spell a rotation, such as `quat:xyzw` or `euler:zyx,intrinsic,deg`."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TypeVar

from ...oracle import Answer, EulerFormula, OracleError, Rotation
from ...oracle.notation import Number
from ...oracle.precision import DEFAULT_DIGITS
from ..base.errors import UsageError, did_you_mean
from .representations import KINDS, Representation

Value = TypeVar("Value")


@dataclass(frozen=True)
class Form:
    """A representation with every choice made. `passive`: the numbers describe the inverse."""

    kind: str
    order: str | None = None  # a key of the representation's `orders`
    euler: EulerFormula | None = None
    degrees: bool = False
    passive: bool = False

    @property
    def representation(self) -> Representation:
        return KINDS[self.kind]

    @property
    def size(self) -> int:
        return self.representation.size

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the numbers, in this form's order."""
        representation = self.representation
        return representation.orders[self.order] if self.order else representation.columns

    @property
    def quat_order(self) -> str | None:
        return self.representation.named_orders(self).get("quat_order")

    @cached_property
    def layout(self) -> tuple[int, ...]:
        """For each of this form's numbers, its place in the canonical order."""
        return tuple(map(self.representation.columns.index, self.columns))

    @property
    def unit(self) -> str | None:
        if not self.representation.angle_columns:
            return None
        return "deg" if self.degrees else "rad"

    @property
    def states_sense(self) -> bool:
        """Whether someone who declares it has thought of which way it turns."""
        return self.passive or self.representation.is_often_passive

    def inverted(self) -> "Form":
        """The form in which the same numbers mean the inverse. An Euler formula absorbs it."""
        if self.euler and not self.passive:
            return replace(self, euler=self.euler.inverse())
        return replace(self, passive=not self.passive)

    def folded(self) -> "Form":
        """The same meaning, with `passive` written into the Euler formula if there is one."""
        return replace(self, passive=False).inverted() if self.passive else self

    def read(self, values: Sequence[Number]) -> Rotation:
        """The exact rotation that `values` spell."""
        if len(values) != self.size:
            raise OracleError(
                f"{self} takes {self.size} numbers ({', '.join(self.columns)}), not {len(values)}"
            )
        return self._as_active(self.representation.read(self.in_canonical_order(values), self))

    def in_canonical_order(self, values: Sequence[Value]) -> list[Value]:
        return [values[self.layout.index(n)] for n in range(self.size)]

    def _as_active(self, rotation: Rotation) -> Rotation:
        return self.representation.exact_inverse(rotation) if self.passive else rotation

    def write(self, rotation: Rotation, digits: int = DEFAULT_DIGITS) -> Answer:
        """The canonical spelling of `rotation` in this form."""
        answer = self.representation.write(self._as_active(rotation), self, digits)
        return Answer(tuple(answer.values[n] for n in self.layout), answer.unique)

    def describe(self) -> str:
        """The form in plain words."""
        parts = [self.representation.describe(self)]
        if self.unit:
            parts.append("degrees" if self.degrees else "radians")
        parts.append("passive (the inverse rotation)" if self.passive else "active")
        return "; ".join(parts)

    def __str__(self) -> str:
        words = self.representation.words(self)
        return f"{self.kind}:{','.join(filter(None, words))}".rstrip(":")


CANONICAL_QUAT = Form("quat", "wxyz")


def parse_form(text: str, kinds: Collection[str] = KINDS) -> Form:
    """Reads a form; raises `UsageError` with the choices if it is incomplete or unknown."""
    kind, *words = re.findall("[^:,]+", "".join(text.lower().split())) or [""]
    kind = kind.replace("-", "_")
    if kind not in kinds:
        raise UsageError(
            f"unknown form {text!r}: it must begin with one of {', '.join(kinds)}."
            + did_you_mean(kind, kinds)
        )
    try:
        return _build(kind, words)
    except (OracleError, UsageError) as error:
        raise UsageError(f"form {text!r}: {error}") from None


@cache
def all_forms(kind: str) -> tuple[Form, ...]:
    """Every spelling of a representation, inversion aside; the commonest first."""
    representation = KINDS[kind]
    orders, formulas = representation.arrangements(), representation.formulas()
    units = (False, True) if representation.angle_columns else (False,)
    return tuple(Form(kind, o, f, unit) for unit in units for o in orders for f in formulas)


def some_forms(kind: str) -> str:
    """For a message that asks for one."""
    return " or ".join(map(str, all_forms(kind)[:2]))


def _build(kind: str, words: list[str]) -> Form:
    form = Form(kind, **KINDS[kind].choose(words))
    if words:
        known = "passive, active" + (", deg, rad" if form.unit else "")
        raise UsageError(f"{kind} does not take {words[0]!r}; the optional words are {known}")
    return form
