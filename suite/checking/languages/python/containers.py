"""The ways in which Python code usually holds numbers."""

import math
from collections.abc import Sequence

from ....model.quantities import Quantity
from ....model.representations import Representation
from ...conventions.voting import majority
from ...discovery.trial_calls.packings import Packing, Shape, cuts, field_names
from ...plans.adapters import Adapter
from ...plans.calls import ArrayStyle
from ...plans.expressions import (
    Conversion,
    Convert,
    Expression,
    Index,
    Node,
    Parts,
    Spread,
    converted,
    walk,
)
from ...plans.members import Member

_ONLY_FOR_NUMPY = (Conversion.FIRST_LAST, Conversion.UNSKEW, Conversion.UNHAT)
_ONLY_FOR_NUMPY_ROWS = (
    Conversion.ROWS,
    Conversion.LENGTHEN,
    Conversion.SQUARE,
    Conversion.TRANSPOSE,
)
_PLAIN = ArrayStyle()


class PythonContainers:
    views: Sequence[str] = (
        *("data", "elements", "components", "coeffs", "array", "ndarray", "A", "values", "value"),
        *("q", "vec", "to_array", "numpy", "tolist", "to_list"),
        *("w", "x", "y", "z", "roll", "pitch", "yaw", "axis", "angle"),
        *("W", "X", "Y", "Z"),
    )

    def __init__(self) -> None:
        self._is_by_column = False  # the order in which a flat rotation matrix is stored

    def styles(self, member: Member, *, batch: bool, is_named: bool) -> list[ArrayStyle]:
        styles = [ArrayStyle(kind, is_batch=batch) for kind in member.arrays]
        if styles and any(parameter.takes == "tensor" for parameter in member.parameters):
            return styles
        if is_named or not styles:
            styles.append(ArrayStyle(is_batch=batch))
        if is_named and not batch:
            styles.append(ArrayStyle(as_lists=True))
        return styles

    def packings(
        self, quantity: Quantity, parts: Sequence[Expression], style: ArrayStyle
    ) -> list[Packing]:
        if len(parts) > 1:
            return _of_axis_and_angle(quantity, parts, style)
        (shape,), (x,) = quantity.shapes, parts
        if not shape:  # some functions want a list of fractions
            as_array = [] if style.is_batch else [Packing((converted(Conversion.ONE_ELEMENT, x),))]
            return [Packing((x,), is_direct=True), *as_array]
        packings = _of_bare_numbers(x, shape, style, self._transposes(shape, style))
        if style.as_lists:
            for names in field_names(quantity):
                numbers = _whole(x, style)
                packings.append(Packing((converted(Conversion.OBJECT, numbers, names),)))
                mapping = converted(Conversion.MAPPING, numbers, names)
                packings.append(Packing((mapping,), is_mapping=True))
        return packings + [Packing(values) for values in _rearranged(quantity, x, style)]

    def blanks(self, quantity: Quantity, style: ArrayStyle) -> list[Expression]:
        if style.arrays or style.is_batch:
            return []
        shapes = [(quantity.size,), quantity.array_shape]
        if quantity.array_shape == (3, 3):
            shapes.append((4, 4))
        return [Convert(Conversion.UNSET, (), (shape,)) for shape in dict.fromkeys(shapes) if shape]

    def as_matrix(
        self, value: Expression, found: Shape, wanted: Shape, style: ArrayStyle
    ) -> Expression | None:
        if found in ((9,), (16,)) and self._transposes(wanted, style):
            square = converted(Conversion.SQUARE, value, math.isqrt(found[0]))
            return converted(Conversion.TRANSPOSE, square)
        if (found, wanted) == ((16,), (3, 3)) and self.offers(Conversion.SQUARE, style):
            return converted(Conversion.SQUARE, value, 4)
        return value if found in ((4, 4), (math.prod(wanted),)) else None

    def offers(self, how: Conversion, style: ArrayStyle) -> bool:
        if how in _ONLY_FOR_NUMPY_ROWS:
            return not (style.arrays or style.is_batch)
        return not (how in _ONLY_FOR_NUMPY and style.arrays)

    def learn_storage(self, adapter: Adapter) -> bool:
        """Take flat matrices by column, if most of them then agree with most of the others."""
        senses: dict[bool, list[bool]] = {False: [], True: []}
        for function in adapter.functions:
            sides = (*function.operation.takes, function.operation.gives)
            if function.is_inverted is not None and any(x.shapes == ((3, 3),) for x in sides):
                is_flat = any(map(_is_flattened, walk(*function.plan.nodes)))
                senses[is_flat].append(function.is_inverted)
        self._is_by_column = {majority(own) for own in senses.values()} == {False, True}
        return self._is_by_column

    def _transposes(self, shape: Shape, style: ArrayStyle) -> bool:
        return self._is_by_column and shape == (3, 3) and self.offers(Conversion.TRANSPOSE, style)


def _is_flattened(node: Node) -> bool:
    return isinstance(node, Convert) and node.how in (Conversion.FLAT, Conversion.SQUARE)


def _whole(array: Expression, style: ArrayStyle) -> Expression:
    return converted(Conversion.LIST, array) if style.as_lists else array


def _separate(array: Expression, size: int, style: ArrayStyle) -> Spread | None:
    """Return one argument for each number. Code for those takes NumPy's batches only by chance."""
    if style.is_batch and not style.arrays:
        return None
    return Spread(converted(Conversion.NUMBERS, array), size)


def _of_bare_numbers(
    x: Expression, shape: Shape, style: ArrayStyle, is_by_column: bool
) -> list[Packing]:
    """Return the array as it is, flat, and number by number; a matrix also with a border."""
    size = math.prod(shape)
    stored = converted(Conversion.TRANSPOSE, x) if is_by_column else x
    flat = converted(Conversion.FLAT, stored, size) if len(shape) > 1 else x
    direct = dict.fromkeys([_whole(x, style), _whole(flat, style), _separate(flat, size, style)])
    packings = [Packing((value,), is_direct=True) for value in direct if value]
    if shape == (3, 3) and not style.arrays:
        bordered = converted(Conversion.HOMOGENEOUS, x)
        packings.insert(1, Packing((_whole(bordered, style),), is_bordered=True))
        if not style.is_batch:
            flat = converted(Conversion.FLAT, converted(Conversion.HOMOGENEOUS, stored), 16)
            packings.append(Packing((_whole(flat, style),)))
    return packings


def _rearranged(
    quantity: Quantity, x: Expression, style: ArrayStyle
) -> list[tuple[Expression, ...]]:
    """Return the array in two parts, or as a matrix."""
    (shape,) = quantity.shapes

    def part(how: Conversion, *options: int) -> Expression:
        return _whole(converted(how, x, *options), style)

    ways: list[tuple[Expression, ...]] = []
    if shape == (4, 4):
        ways.append((part(Conversion.ROTATION_BLOCK), part(Conversion.TRANSLATION_COLUMN)))
        ways.append((part(Conversion.TOP_ROWS),))
    if shape == (3, 3):  # as the 3 by 4 part of a pose
        ways.append((part(Conversion.APPEND, 0),))
    if len(shape) == 2 and style == _PLAIN:
        ways.append((part(Conversion.FRAMES_LAST),))
    ways += (tuple(_whole(piece, style) for piece in pieces) for pieces in cuts(quantity, x))
    if isinstance(quantity, Representation) and quantity.passes_angle and style == _PLAIN:
        ways.append((part(Conversion.SKEW),))
    if shape == (6,) and style == _PLAIN:
        ways.append((part(Conversion.HAT),))
    if shape == (4,) and not style.is_batch:
        ways.append((Index(x, 0), part(Conversion.SLICE, 1, 4)))
    if len(shape) == 1 and style == _PLAIN:
        ways.append((part(Conversion.COLUMN),))
    return ways


def _of_axis_and_angle(
    quantity: Quantity, parts: Sequence[Expression], style: ArrayStyle
) -> list[Packing]:
    axis, angle = parts
    ways: list[tuple[Expression, ...]] = [
        (_whole(axis, style), angle),
        (angle, _whole(axis, style)),
    ]
    for operands, are_single in (((axis, angle), (False, True)), ((angle, axis), (True, False))):
        ways.append((_whole(Convert(Conversion.JOIN, operands, (are_single,)), style),))
    if numbers := _separate(axis, quantity.size - 1, style):
        ways += [(numbers, angle), (angle, numbers)]
    pair = Packing((Parts((_whole(axis, style), angle)),))
    return [*(Packing(values, is_direct=True) for values in ways), pair]
