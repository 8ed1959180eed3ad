"""Says through which parameters and containers a draft passes an operation's numbers."""

from collections.abc import Sequence

from ...plans.calls import OUT, RESULT
from ...plans.expressions import Attribute, Conversion, Convert, Expression, Spread, walk
from ...plans.own_words import LIST, Side
from .drafts import Draft
from .packings import Argument, Carrier, Leaf, Packing


def argument_sides(draft: Draft, arguments: Sequence[Argument]) -> list[Side]:
    first = draft.out.width if draft.out and draft.out.is_first else 0
    free = [parameter.name for parameter in draft.given[first:]]
    placed: list[tuple[Packing, tuple[str, ...]]] = [(draft.receiver, ())] if draft.receiver else []
    for packing in draft.values:
        placed.append((packing, tuple(free[: packing.width])))
        free = free[packing.width :]

    def side(argument: Argument) -> Side:
        own = (pair for pair in placed if argument.parts[0] in walk(*pair[0].values))
        packing, parameters = next(own, (Packing(()), ()))
        if packing.is_carried:
            return Side(packing.container, parameters, packing.names)
        is_spread = any(isinstance(value, Spread) for value in packing.values)
        has_names = is_spread and len(parameters) == argument.quantity.size
        return Side(
            LIST if packing.is_direct else None, parameters, parameters if has_names else ()
        )

    return list(map(side, arguments))


def result_side(
    draft: Draft, reading: Expression, carriers: Sequence[Carrier], leaves: Sequence[Leaf]
) -> Side:
    outputs = draft.given[:1] if draft.out and draft.out.is_first else draft.given[-1:]
    parameters = tuple(parameter.name for parameter in outputs) if draft.out else ()
    if carriers:
        return Side(carriers[0].make.container, parameters, carriers[0].make.names)
    is_object = any(leaf.at == reading and leaf.types for leaf in leaves)
    return Side(LIST if reading in (RESULT, OUT) and not is_object else None, parameters)


def names_of_numbers(make: Draft, read: Expression, size: int) -> tuple[str, ...]:
    """Return what a class calls the numbers that it is made from and gives back, if anything."""
    fields = read.operands if isinstance(read, Convert) and read.how is Conversion.JOIN else ()
    read_as = [field.name for field in fields if isinstance(field, Attribute)]
    given_as = [parameter.name for parameter in make.given]
    return next((tuple(names) for names in (read_as, given_as) if len(names) == size), ())
