"""The choices that make a form out of a representation, and the words that state them."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from ...oracle import EulerFormula
from ..base.errors import UsageError
from .euler_names import FRAMES, formula_text, parse_formula

Value = TypeVar("Value")


@dataclass(frozen=True)
class BareForm:
    """The fields of a `Form`, without its link to the representation.

    The parts of a representation are given this much, so that they need not import the registry.
    """

    kind: str
    order: str | None = None  # a key of the syntax's `orders`; None is the canonical order
    euler: EulerFormula | None = None
    degrees: bool = False
    passive: bool = False  # whether the numbers describe the inverse rotation

    @property
    def formula(self) -> EulerFormula:
        """The Euler formula of a form that is known to have one."""
        assert self.euler
        return self.euler

    @property
    def half_turn(self) -> float:
        """The angle of half a turn, in this form's unit."""
        return 180.0 if self.degrees else math.pi


@dataclass(frozen=True)
class Order:
    """One way to list the numbers of a representation."""

    columns: tuple[str, ...]
    choices: Mapping[str, str] = field(default_factory=dict)  # what a report's convention says


@dataclass(frozen=True)
class FormSyntax:
    """The forms that one representation has. Every form may also be active or passive."""

    kind: str
    columns: tuple[str, ...]  # the names of the numbers, in the canonical order
    angle_columns: tuple[int, ...] = ()  # the numbers that may be in degrees
    has_formula: bool = False  # whether a form names an Euler formula
    orders: Mapping[str, Order] = field(default_factory=dict)  # by their words, the commonest first
    # The message for a form that names no order. Without one, it has the canonical order.
    missing_order: str | None = None
    canonical_order_word: str | None = None  # a word that may state that order all the same
    is_valid_in_one_order: bool = False  # so that the numbers themselves show their order
    own_sense_words: tuple[str, str] | None = None  # said in place of "active" and "passive"

    def parse(self, words: Sequence[str]) -> BareForm:
        """Read the words that follow the kind, or raise `UsageError` with the choices."""
        rest = list(words)
        passive = take_word(rest, ("active", "passive")) == "passive"
        degrees = bool(self.angle_columns) and take_word(rest, ("rad", "deg")) == "deg"
        order = take_word(rest, {*self.orders, self.canonical_order_word})
        if order == self.canonical_order_word:
            order = None
        if self.missing_order and not order:
            raise UsageError(self.missing_order)
        if self.own_sense_words:
            says_inverse = take_word(rest, self.own_sense_words) == self.own_sense_words[1]
            passive = passive != says_inverse
        formula = None
        if self.has_formula:
            frame = take_word(rest, FRAMES)
            formula = parse_formula(rest.pop(0) if rest else "", frame)
        if rest:
            known = "passive, active, deg, rad" if self.angle_columns else "passive, active"
            raise UsageError(
                f"{self.kind} does not take {rest[0]!r}; the optional words are {known}"
            )
        return BareForm(self.kind, order, formula, degrees, passive)

    def text(self, form: BareForm) -> str:
        """Write a form so that it can be parsed again, such as "euler:zyx,intrinsic,deg"."""
        words = []
        if form.euler:
            words.append(formula_text(form.euler))
        if self.own_sense_words:
            words.append(self.own_sense_words[form.passive])
        if form.order:
            words.append(form.order)
        if form.degrees:
            words.append("deg")
        if form.passive and not self.own_sense_words:
            words.append("passive")
        return f"{self.kind}:{','.join(words)}" if words else self.kind

    def columns_of(self, form: BareForm) -> tuple[str, ...]:
        """Return the names of the numbers, in the form's order."""
        return self.orders[form.order].columns if form.order else self.columns

    def layout(self, form: BareForm) -> tuple[int, ...]:
        """Return the canonical position of each of the form's numbers."""
        return self._layouts[form.order]

    def in_canonical_order(self, form: BareForm, values: Sequence[Value]) -> list[Value]:
        """Reorder values that are listed as the form lists them."""
        layout = self.layout(form)
        return [values[layout.index(n)] for n in range(len(layout))]

    @cached_property
    def _layouts(self) -> dict[str | None, tuple[int, ...]]:
        layouts: dict[str | None, tuple[int, ...]] = {None: tuple(range(len(self.columns)))}
        for word, order in self.orders.items():
            layouts[word] = tuple(map(self.columns.index, order.columns))
        return layouts


def take_word(words: list[str], choices: Collection[str | None]) -> str | None:
    """Remove from `words` the one of `choices` that is among them, and return it."""
    found = sorted({word for word in words if word in choices})
    if len(found) > 1:
        raise UsageError(f"it cannot be both {' and '.join(found)}")
    words[:] = [word for word in words if word not in choices]
    return found[0] if found else None
