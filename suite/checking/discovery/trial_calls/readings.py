"""Lists the expressions that may give a result, from what a trial call left behind."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....model.quantities import Quantity
from ....model.representations import Representation
from ...plans.calls import OUT, RESULT, SELF, ArrayStyle
from ...plans.expressions import (
    Attribute,
    Conversion,
    Convert,
    Expression,
    Index,
    Parts,
    substituted,
    uses,
    walk,
)
from ..fitting import ROWS
from .dialect import Containers
from .packings import Carrier, Leaf, Shape, field_names

_MOST_READINGS = 4
_MATRICES_OF_PARTS: dict[tuple[Shape | None, ...], Conversion] = {
    ((4, 4), (3, 3), (3,)): Conversion.POSE,
    ((3, 3), (3,), (3,), (3,)): Conversion.ROWS,
}
_MATRICES_OF_VECTORS: dict[tuple[Shape, Shape], Conversion] = {
    ((3, 3), (3,)): Conversion.UNSKEW,
    ((4, 4), (6,)): Conversion.UNHAT,
}
_BORDER = (3, 7, 11, 12, 13, 14)  # of a flat 4 by 4 matrix, without its corner
_ZERO = 1e-6  # it may have been computed in float32


@dataclass(frozen=True)
class Reader:
    containers: Containers
    style: ArrayStyle
    carriers: Sequence[Carrier] = ()

    def readings(self, leaves: Sequence[Leaf], quantity: Quantity) -> list[Expression]:
        """Return the likeliest first. A method's object is read only if nothing else came back."""
        if any(uses(RESULT, leaf.at) or uses(OUT, leaf.at) for leaf in leaves):
            leaves = [leaf for leaf in leaves if not uses(SELF, leaf.at)]
        carried = self._carried(leaves)
        found = [_read(leaf, x) for leaf, x in carried if x.quantity.shapes == quantity.shapes]
        arrays = [
            replace(leaf, at=_read(leaf, carrier), shape=carrier.quantity.shapes[0])
            for leaf, carrier in carried
            if len(carrier.quantity.shapes) == 1
        ]
        closed = {leaf.at for leaf, _ in carried}
        arrays += filter(None, (self._squeezed(x) for x in leaves if x.at not in closed))
        shortest = sorted(arrays, key=lambda leaf: _length(leaf.at))
        found += (self._several if len(quantity.shapes) > 1 else self._one)(shortest, quantity)
        if quantity.size > 1:
            places = {(leaf.parent, leaf.key): n for n, leaf in enumerate(leaves)}
            found += self._from_fields(
                sorted(arrays, key=lambda x: places[x.parent, x.key]), quantity
            )
        return list(dict.fromkeys(found))[:_MOST_READINGS]

    def foreseen(
        self, leaves: Sequence[Leaf], quantity: Quantity, at: Expression
    ) -> list[Expression]:
        """Return where a result would be, for a call that raised or gave NaN. `at` is its place."""
        if leaves:
            finite = [replace(x, numbers=tuple(np.nan_to_num(x.numbers))) for x in leaves]
            return self.readings(finite, quantity)[:1] or [at]
        holders = [carrier for carrier in self.carriers if quantity.name in carrier.kinds]
        return [*(substituted(carrier.read, {RESULT: at}) for carrier in holders[:1]), at]

    def is_whole(self, reading: Expression, leaves: Sequence[Leaf]) -> bool:
        """Return whether a reading takes all the numbers out of one object, and chooses none."""
        if isinstance(reading, Convert) and reading.how is Conversion.JOIN:
            numbers = {leaf.at for leaf in leaves if leaf.parent == RESULT and leaf.shape == ()}
            return {*reading.operands} == numbers
        places = ({RESULT: place} for place in (RESULT, OUT, SELF))
        return any(reading == substituted(x.read, at) for at in places for x in self.carriers)

    def carriers_in(self, reading: Expression, leaves: Sequence[Leaf]) -> list[Carrier]:
        """Return the carriers through whose accessors a reading gets its numbers."""
        nodes = set(walk(reading))
        return [x for leaf, x in self._carried(leaves) if _read(leaf, x) in nodes]

    def _carried(self, leaves: Sequence[Leaf]) -> list[tuple[Leaf, Carrier]]:
        """Return the leaves that are instances of a carrier, with each of their nearest class."""
        types, pairs = {carrier.cls.type for carrier in self.carriers}, []
        for leaf in leaves:
            nearest = next((name for name in leaf.types if name in types), "")
            pairs += [(leaf, carrier) for carrier in self.carriers if carrier.cls.type == nearest]
        return pairs

    def _squeezed(self, leaf: Leaf) -> Leaf | None:
        """Return the leaf with the shape of one row, less axes of length 1; None if it has none."""
        if leaf.shape is None or not all(map(math.isfinite, leaf.numbers)):
            return None
        if self.style.is_batch and leaf.shape[:1] != (ROWS,):
            return None
        return replace(leaf, shape=tuple(n for n in leaf.shape[self.style.is_batch :] if n != 1))

    def _one(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[Expression]:
        """Yield readings of a result that is one array or number."""
        (shape,) = quantity.shapes
        yield from (leaf.at for leaf in arrays if leaf.shape == shape)
        for leaf in arrays:
            if leaf.shape and leaf.shape != shape:
                yield from filter(None, [self._reshaped(leaf, leaf.shape, shape)])

    def _reshaped(self, leaf: Leaf, found: Shape, wanted: Shape) -> Expression | None:
        """Read a vector from a matrix that is skew, or a matrix that is flat or has a border."""
        if how := _MATRICES_OF_VECTORS.get((found, wanted)):
            matrix = np.resize(leaf.numbers or 1.0, found)[:3, :3]
            is_skew = np.allclose(matrix, -matrix.T, atol=_ZERO)
            return self._converted(how, leaf.at) if is_skew else None
        if (found, wanted) == ((3, 4), (4, 4)):
            parts = (Conversion.ROTATION_BLOCK, Conversion.TRANSLATION_COLUMN)
            return self._converted(Conversion.POSE, *(Convert(x, (leaf.at,)) for x in parts))
        if wanted == (3, 3) and found in ((4, 4), (16,)):
            border = [x for n, x in enumerate(leaf.numbers) if n in _BORDER]
            may_hold = np.allclose(border, 0, atol=_ZERO)
        else:
            may_hold = len(wanted) == 2 and found in ((math.prod(wanted),), (4 * wanted[0],))
        return self.containers.as_matrix(leaf.at, found, wanted, self.style) if may_hold else None

    def _from_fields(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[Expression]:
        """Yield numbers that have names; or else all that one object has, in its own order."""
        orders = [*field_names(quantity)]
        if isinstance(quantity, Representation):
            orders += [order.columns for order in quantity.syntax.orders.values()]
        size = quantity.size
        pieces = [[(), (size - 1,)], [(size - 1,), ()]]
        pieces += [[(n,) for n in sizes] for sizes in quantity.pieces]
        parents = dict.fromkeys(leaf.parent for leaf in arrays if leaf.parent)
        for parent in sorted(parents, key=_length):
            fields = {leaf.key: leaf for leaf in arrays if leaf.parent == parent}
            shapes = [leaf.shape for leaf in fields.values()]
            numbers = {str(key).lower(): leaf for key, leaf in fields.items() if not leaf.shape}
            whole = [x for x in (*orders, tuple(numbers)) if len(x) == size]
            if keys := [order for order in whole if set(order) <= set(numbers)]:
                yield from (_joined([numbers[key] for key in order]) for order in keys)
            elif shapes in pieces:
                yield _joined(list(fields.values()))
            elif how := _MATRICES_OF_PARTS.get((*quantity.shapes, *shapes)):
                parts = [leaf.at for leaf in fields.values()]
                yield from filter(None, [self._converted(how, *parts)])

    def _several(self, arrays: list[Leaf], quantity: Quantity) -> Iterator[Expression]:
        """Yield the parts in one array, with the last of them last or first; and then apart."""
        for leaf in arrays:
            if leaf.shape == quantity.array_shape:
                yield from filter(None, [leaf.at, self._converted(Conversion.FIRST_LAST, leaf.at)])
        choices = [[leaf for leaf in arrays if leaf.shape == shape] for shape in quantity.shapes]
        for parts in itertools.product(*choices):
            whole, apart = parts[0].parent, Parts(tuple(leaf.at for leaf in parts))
            items = [leaf for leaf in arrays if leaf.parent == whole]
            if whole and [x.at for x in items] == [Index(whole, n) for n in range(len(parts))]:
                yield whole if items == list(parts) else apart
            elif not any(x.parent == y.at for x, y in itertools.permutations(parts, 2)):
                yield apart

    def _converted(self, how: Conversion, *operands: Expression) -> Expression | None:
        return Convert(how, operands) if self.containers.offers(how, self.style) else None


def _read(leaf: Leaf, carrier: Carrier) -> Expression:
    return substituted(carrier.read, {RESULT: leaf.at})


def _joined(leaves: Sequence[Leaf]) -> Expression:
    are_single = tuple(not leaf.shape for leaf in leaves)
    return Convert(Conversion.JOIN, tuple(leaf.at for leaf in leaves), (are_single,))


def _length(value: Expression) -> int:
    """Return about how many characters an expression takes: what users read is what is short."""
    length = 0
    for node in walk(value):
        if isinstance(node, Attribute):
            length += 1 + len(node.name)
        elif isinstance(node, Convert):
            length += 6 if node.how is Conversion.ITEMS else 12
        else:
            length += 2
    return length
