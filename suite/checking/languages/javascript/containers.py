"""The ways in which JavaScript code usually holds numbers."""

import math
from collections.abc import Sequence

from ....model.quantities import Quantity
from ...conventions.voting import majority
from ...discovery.trial_calls.packings import Packing, Shape, cuts, field_names
from ...plans.adapters import Adapter
from ...plans.calls import ArrayStyle
from ...plans.expressions import (
    Conversion,
    Convert,
    Expression,
    Node,
    Spread,
    converted,
    walk,
)
from ...plans.members import Member

# The order in which a matrix is stored is settled only after the search, so none is multiplied.
_NOT_OFFERED = (Conversion.ROWS, Conversion.MAP, Conversion.TRANSPOSE, Conversion.UNHAT)


class JavaScriptContainers:
    views: Sequence[str] = (
        *("elements", "data", "values", "array", "m", "toArray", "asArray", "toVector"),
        *("x", "y", "z", "w", "roll", "pitch", "yaw", "axis", "angle"),
    )

    def __init__(self) -> None:
        self._order = "column"  # in which flat matrices are stored

    def styles(self, member: Member, *, batch: bool, is_named: bool) -> list[ArrayStyle]:
        return [] if batch else [ArrayStyle()]

    def packings(
        self, quantity: Quantity, parts: Sequence[Expression], style: ArrayStyle
    ) -> list[Packing]:
        if len(parts) > 1:
            return _of_axis_and_angle(quantity, parts)
        (shape,), (x,) = quantity.shapes, parts
        others: list[tuple[Expression, ...]] = []
        direct = [x, Spread(x, shape[0])] if len(shape) == 1 else [x]
        if len(shape) == 1:
            others += [(converted(Conversion.OBJECT, x, names),) for names in field_names(quantity)]
            others += cuts(quantity, x)
        elif shape == (3, 3):
            flat = {size: converted(Conversion.STORED, x, size, self._order) for size in (3, 4)}
            others += [(flat[3],), (flat[4],), (converted(Conversion.HOMOGENEOUS, x),)]
            others += [(Spread(matrix, size * size),) for size, matrix in flat.items()]
        elif shape:
            others.append((converted(Conversion.FLAT, x, quantity.size),))
        return [*(Packing((value,), is_direct=True) for value in direct), *map(Packing, others)]

    def blanks(self, quantity: Quantity, style: ArrayStyle) -> list[Expression]:
        blanks = [Conversion.EMPTY_LIST, Conversion.EMPTY_OBJECT]
        if len(quantity.array_shape) > 1:
            blanks.append(Conversion.EMPTY_ROWS)
        return [Convert(how) for how in blanks]

    def as_matrix(
        self, value: Expression, found: Shape, wanted: Shape, style: ArrayStyle
    ) -> Expression | None:
        if wanted == (3, 3) and len(found) == 1:
            return converted(Conversion.UNSTORED, value, 3 if found == (9,) else 4, self._order)
        return value if found in ((4, 4), (math.prod(wanted),)) else None

    def offers(self, how: Conversion, style: ArrayStyle) -> bool:
        return how not in _NOT_OFFERED

    def learn_storage(self, adapter: Adapter) -> bool:
        """Take the order under which most of the library's rotations are active.

        No behaviour tells the order of storage from the sense of a rotation.
        """
        flat = [x for x in adapter.functions if any(map(_is_stored, walk(*x.plan.nodes)))]
        senses = sorted(x.is_inverted for x in flat if x.is_inverted is not None)
        is_by_row = bool(majority(senses))  # a tie goes to the first, which is active
        self._order = "row" if is_by_row else "column"
        return is_by_row


def _of_axis_and_angle(quantity: Quantity, parts: Sequence[Expression]) -> list[Packing]:
    axis, angle = parts
    numbers = Spread(axis, quantity.size - 1)
    named = converted(Conversion.OBJECT, axis, quantity.columns[:-1])
    direct: list[tuple[Expression, ...]] = [(axis, angle), (angle, axis)]
    direct += [(numbers, angle), (angle, numbers)]
    for operands, are_single in (((axis, angle), (False, True)), ((angle, axis), (True, False))):
        direct.append((Convert(Conversion.JOIN, operands, (are_single,)),))
    others = [Packing((named, angle)), Packing((angle, named))]
    return [Packing(values, is_direct=True) for values in direct] + others


def _is_stored(node: Node) -> bool:
    return isinstance(node, Convert) and node.how in (Conversion.STORED, Conversion.UNSTORED)
