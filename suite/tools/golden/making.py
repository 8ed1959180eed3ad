"""Makes vectors: in bulk wherever the rounding is certain, and with the oracle elsewhere."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk import BLOCK_ROWS
from ...model.operations import Signature
from ...model.truth import evaluate
from ...model.widths import Width
from .advice import advise
from .contents import Recipe, Vectors
from .enclosures import enclose
from .exact import expected_exactly
from .inputs import input_blocks
from .rational import enclose_rational, is_rational

_ORACLE_BLOCK_ROWS = 256  # where every row goes to the oracle, so that progress shows


@dataclass(frozen=True, eq=False)
class Answers:
    expected: Floats
    unique: Bools
    digits: Sequence[Sequence[str]]


def make_vectors(recipe: Recipe) -> Iterator[Vectors]:
    """Block by block."""
    for inputs in input_blocks(recipe, block_rows(recipe)):
        found = answers(recipe, inputs.rows)
        compare, tolerances = advise(recipe.signature, inputs.rows, found.expected, recipe.width)
        yield Vectors(
            inputs.ids,
            inputs.regions,
            inputs.rows,
            found.expected,
            found.unique,
            compare,
            tolerances,
            found.digits,
        )


def block_rows(recipe: Recipe) -> int:
    return _ORACLE_BLOCK_ROWS if recipe.digits else BLOCK_ROWS


def answers(recipe: Recipe, inputs: Floats) -> Answers:
    """The correctly rounded results."""
    expected, unique, doubtful = round_in_bulk(recipe.signature, inputs, recipe.width)
    digits: list[Sequence[str]] = [()] * len(inputs)
    for row in range(len(inputs)) if recipe.digits else doubtful:
        expected[row], unique[row], digits[row] = expected_exactly(
            recipe.signature, inputs[row].tolist(), recipe.width, recipe.digits
        )
    return Answers(expected, unique, digits)


def round_in_bulk(signature: Signature, inputs: Floats, width: Width) -> tuple[Floats, Bools, Ints]:
    """The results, whether each is unique, and the rows for which neither is certain."""
    enclosure = enclose(signature, inputs)
    (expected, settled), unique = enclosure.rounded(width), enclosure.unique
    rows = np.flatnonzero(~settled)
    if rows.size and is_rational(signature):
        rows = rows[evaluate(signature, inputs[rows]).covered]
        if rows.size:
            closer = enclose_rational(signature, inputs[rows])
            (expected[rows], settled[rows]), unique[rows] = closer.rounded(width), closer.unique
    return expected, unique, np.flatnonzero(~settled)
