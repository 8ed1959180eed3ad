"""Lists the expressions that may give a result, from what a trial call left behind."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....model.quantities import Quantity
from ..fitting import ROWS
from .model import OUT, RESULT, SELF, Carrier, Leaf, Shape, Style, field_names
from .syntax import Syntax
from .variables import substitute, uses

_MOST_READINGS = 4
_BORDERED = (4, 4), (3, 3), (3,)  # a whole, and the two parts in which it may come back


@dataclass(frozen=True)
class Reader:
    syntax: Syntax
    style: Style
    carriers: Sequence[Carrier] = ()

    def readings(self, leaves: Sequence[Leaf], quantity: Quantity) -> list[str]:
        """The likeliest first. The object of a method is read only if nothing else came back."""
        if any(uses(leaf.at, RESULT) or uses(leaf.at, OUT) for leaf in leaves):
            leaves = [leaf for leaf in leaves if not uses(leaf.at, SELF)]
        carried = [(leaf, x) for leaf in leaves if (x := self._carrier(leaf))]
        found = [_read(leaf, x) for leaf, x in carried if x.quantity.shapes == quantity.shapes]
        arrays = [self._opened(*pair) for pair in carried if not pair[1].quantity.shapes[1:]]
        closed = {leaf.at for leaf, _ in carried}
        arrays += filter(None, (self._squeezed(x) for x in leaves if x.at not in closed))
        arrays.sort(key=lambda leaf: len(leaf.at))
        found += (self._several if quantity.shapes[1:] else self._one)(arrays, quantity)
        return list(dict.fromkeys(found))[:_MOST_READINGS]

    def _carrier(self, leaf: Leaf) -> Carrier | None:
        return next((x for type_ in leaf.types for x in self.carriers if x.cls.type == type_), None)

    def _opened(self, leaf: Leaf, carrier: Carrier) -> Leaf:
        return replace(leaf, at=_read(leaf, carrier), shape=carrier.quantity.shapes[0])

    def _squeezed(self, leaf: Leaf) -> Leaf | None:
        """With the shape of one row, without axes of length 1; None if it has no such numbers."""
        if leaf.shape is None or not all(map(math.isfinite, leaf.numbers)):
            return None
        if self.style.is_batch and leaf.shape[:1] != (ROWS,):
            return None
        return replace(leaf, shape=tuple(n for n in leaf.shape[self.style.is_batch :] if n != 1))

    def _one(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[str]:
        (shape,) = quantity.shapes
        yield from (leaf.at for leaf in arrays if leaf.shape == shape)
        for leaf in arrays:
            if leaf.shape and leaf.shape != shape and _may_hold(leaf, shape):
                yield from filter(None, [self.syntax.reshaped(leaf, leaf.shape, shape, self.style)])
        if shape:
            yield from self._from_fields(arrays, quantity)

    def _from_fields(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[str]:
        """Numbers with names; or else all that one object has, in its own order."""
        orders = [*field_names(quantity), *getattr(quantity, "orders", {}).values()]
        size = quantity.size
        halves = [{(), (size - 1,)}, *({(cut,), (size - cut,)} for cut in quantity.cuts)]
        for parent in dict.fromkeys(leaf.parent for leaf in arrays if leaf.parent):
            fields = {leaf.key: leaf for leaf in arrays if leaf.parent == parent}
            numbers = {key: leaf.at for key, leaf in fields.items() if not leaf.shape}
            own = [x for x in (*orders, tuple(numbers)) if len(x) == quantity.size]
            if keys := [order for order in own if set(order) <= set(numbers)]:
                for order in keys:
                    texts = [numbers[key] for key in order]
                    yield self.syntax.gathered(texts, [()] * len(texts), self.style)
            elif len(fields) == 2 and {x.shape for x in fields.values()} in halves:
                texts = [leaf.at for leaf in fields.values()]
                shapes = [leaf.shape or () for leaf in fields.values()]
                yield self.syntax.gathered(texts, shapes, self.style)
            elif (*quantity.shapes, *(x.shape for x in fields.values())) == _BORDERED:
                matrix, column = (leaf.at for leaf in fields.values())
                yield from filter(None, [self.syntax.bordered(matrix, column, self.style)])

    def _several(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[str]:
        """The parts apart from each other, or packed into one array with the last first or last."""
        for leaf in arrays:
            if leaf.shape == quantity.array_shape:
                yield leaf.at
                yield from filter(
                    None, [self.syntax.reshaped(leaf, leaf.shape, leaf.shape, self.style)]
                )
        choices = [[leaf for leaf in arrays if leaf.shape == shape] for shape in quantity.shapes]
        for parts in itertools.product(*choices):
            whole = parts[0].parent
            items = [leaf for leaf in arrays if leaf.parent == whole]
            if whole and [x.at for x in items] == [f"{whole}[{n}]" for n in range(len(parts))]:
                yield whole if items == list(parts) else self.syntax.parts([x.at for x in parts])
            elif not any(x.parent == y.at for x, y in itertools.permutations(parts, 2)):
                yield self.syntax.parts([leaf.at for leaf in parts])
        yield from self._from_fields(arrays, quantity)


def _read(leaf: Leaf, carrier: Carrier) -> str:
    return substitute(carrier.read, {RESULT: leaf.at})


def _may_hold(leaf: Leaf, shape: Shape) -> bool:
    """A matrix holds a vector only if it is skew, and a smaller matrix only inside a border."""
    if leaf.shape and (leaf.shape, shape) in (((3, 3), (3,)), ((4, 4), (6,))):
        matrix = np.resize(leaf.numbers or 1.0, leaf.shape)[:3, :3]
        return bool(np.allclose(matrix, -matrix.T, atol=1e-6))
    if shape == (3, 3) and leaf.shape in ((4, 4), (16,)):
        border = [x for n, x in enumerate(leaf.numbers) if n in (3, 7, 11, 12, 13, 14)]
        return bool(np.allclose(border, 0, atol=1e-6))
    return len(shape) == 2 and leaf.shape in ((math.prod(shape),), (4 * shape[0],))
