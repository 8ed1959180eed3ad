"""Two forms of one representation that differ only in order, sign and unit."""

import math
from dataclasses import dataclass

from ..base.arrays import Floats
from .forms import Form


@dataclass(frozen=True)
class Renumbering:
    """A change of form in which number n of the result is number `order[n]` times `factors[n]`."""

    order: tuple[int, ...]
    signs: tuple[int, ...]
    angles: tuple[int, ...] = ()  # the numbers that change their unit
    to_degrees: bool = False
    transposes: bool = False

    @property
    def factors(self) -> tuple[float, ...]:
        scale = math.degrees(1) if self.to_degrees else math.radians(1)
        return tuple(s * (scale if n in self.angles else 1) for n, s in enumerate(self.signs))

    @property
    def moves(self) -> bool:
        return self.order != tuple(sorted(self.order))

    @property
    def effort(self) -> tuple[int, bool, bool, bool]:
        """A key that sorts the plainest renumbering first."""
        reverses = self.order == tuple(sorted(self.order, reverse=True))
        return self.signs.count(-1), self.moves, not reverses, bool(self.angles)

    def describe(self, names: tuple[str, ...]) -> str:
        """Describe the result in terms of the given numbers, which have these `names`."""
        if self.transposes:
            return "transposed"
        terms = [
            f"-{names[n]}" if sign < 0 else names[n]
            for n, sign in zip(self.order, self.signs, strict=True)
        ]
        text = f"({', '.join(terms)})" if self.moves or -1 in self.signs else "the same numbers"
        unit = "radians to degrees" if self.to_degrees else "degrees to radians"
        return f"{text}, {unit}" if self.angles else text


def renumber(source: Form, target: Form) -> Renumbering | None:
    """Find the renumbering between two forms, or None if the change takes more arithmetic."""
    if source.kind != target.kind:
        return None
    source, target = source.folded(), target.folded()
    order = [source.layout.index(n) for n in target.layout]
    signs, representation = [1] * target.size, target.representation
    if source.euler and target.euler:
        if source.euler.axes != target.euler.axes:
            return None
        for factor, n in enumerate(target.euler.arguments):
            order[n] = source.euler.arguments[factor]
            signs[n] = source.euler.signs[factor] * target.euler.signs[factor]
    elif source.passive != target.passive:
        if moved := representation.codec.moved_by_inversion:
            return Renumbering(moved, tuple(signs), transposes=True)
        if not (negated := representation.codec.negated_by_inversion):
            return None
        signs = [-1 if n in negated else 1 for n in target.layout]
    if source.degrees == target.degrees:
        transposes = len(representation.array_shape) == 2 and source.order != target.order
        return Renumbering(tuple(order), tuple(signs), transposes=transposes)
    return Renumbering(tuple(order), tuple(signs), representation.angle_columns, target.degrees)


def renumbered(rows: Floats, given: Form, wanted: Form) -> Floats | None:
    """Spell the same rotations in `wanted` by moving and scaling numbers, if that can be done."""
    if not (steps := renumber(given, wanted)):
        return None
    values = rows[:, steps.order] * steps.factors
    representation = wanted.representation
    if -1 in steps.signs and representation.unit_columns and representation.angle_columns:
        return -values  # negate the axis and not its angle, which then stays in range
    return values
