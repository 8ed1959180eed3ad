"""Confirms a stored file from its own inputs, so that it holds whichever release wrote it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ....oracle import OracleError
from ...base.wording import counted, printable
from ...model.spelling import narrow
from .contents import Checksum, Golden, Vector
from .inputs import seed_mark
from .making import answers, block_rows, make_vectors


@dataclass(frozen=True)
class Flaw:
    vector: str | None  # None if it concerns the whole file
    message: str

    def __str__(self) -> str:
        return printable(f"vector {self.vector}: {self.message}" if self.vector else self.message)


def find_flaws(
    golden: Golden, progress: Callable[[int, int], None] = lambda done, total: None
) -> list[Flaw]:
    """Empty if the count, the checksum and every expected value hold."""
    recipe, vectors = golden.recipe, golden.vectors
    flaws, step = [], block_rows(recipe)
    for start in range(0, len(vectors), step):
        progress(start, len(vectors))
        flaws += _wrong_values(golden, start, start + step)
    if len(vectors) != recipe.count:
        held = counted(len(vectors), "vector")
        flaws.append(Flaw(None, f"it holds {held}, but its count is {recipe.count:,}"))
    if not golden.is_intact:
        named = {flaw.vector for flaw in flaws}
        flaws += [flaw for flaw in _changes(golden) if flaw.vector not in named]
        flaws.append(Flaw(None, "the vectors do not have the checksum that the header states"))
    drawn = [n for n, region in enumerate(vectors.regions) if region == "uniform"]
    if drawn and not any(seed_mark(recipe.seed) in vectors.ids[n] for n in drawn):
        flaws.append(Flaw(None, f"the ids are not those of the stated seed, {recipe.seed}"))
    return flaws


def _wrong_values(golden: Golden, start: int, stop: int) -> list[Flaw]:
    recipe, vectors = golden.recipe, golden.vectors[start:stop]
    try:
        right = answers(recipe, vectors.inputs)
    except OracleError as error:
        if len(vectors) == 1:
            return [Flaw(vectors.ids[0], f"its input is not valid: {error}")]
        middle = start + len(vectors) // 2
        return _wrong_values(golden, start, middle) + _wrong_values(golden, middle, stop)
    with np.errstate(all="ignore"):
        too_wide = (narrow(vectors.inputs, recipe.width) != vectors.inputs).any(axis=1)
    flaws = [
        Flaw(vectors.ids[n], f"its input is not {recipe.width.name}")
        for n in np.flatnonzero(too_wide).tolist()
    ]
    for key, stored, wanted in (
        ("expected", vectors.expected, right.expected),
        ("unique", vectors.unique, right.unique),
        ("digits", np.array(vectors.digits), np.array(right.digits)),
    ):
        differs = np.reshape(stored != wanted, (len(vectors), -1)).any(axis=1)
        for n in np.flatnonzero(differs).tolist():
            message = f"{key} is {stored[n].tolist()}, but should be {wanted[n].tolist()}"
            flaws.append(Flaw(vectors.ids[n], message))
    return flaws


def _changes(golden: Golden) -> Iterator[Flaw]:
    """What else was altered, if this release still makes the vectors that the checksum is of."""
    recipe, stored = golden.recipe, golden.vectors
    if recipe.count > 2 * len(stored):  # too little is left to be worth comparing
        return
    blocks = list(make_vectors(recipe))
    if str(Checksum(*blocks)) != golden.sha256:
        return
    originals = {vector.id: vector for block in blocks for vector in block}
    misplaced = next((a for a, b in zip(stored.ids, originals, strict=False) if a != b), None)
    if misplaced and sorted(stored.ids) == sorted(originals):
        yield Flaw(misplaced, "it is out of order")
    for vector in stored:
        if not (original := originals.pop(vector.id, None)):
            yield Flaw(vector.id, "it was added or renamed")
            continue
        for key, found, wanted in zip(Vector._fields[:-1], vector, original, strict=False):
            if repr(found) != repr(wanted):  # which tells -0.0 from 0.0
                yield Flaw(vector.id, f"{key} is {found}, but was {wanted}")
    yield from (Flaw(name, "it is missing") for name in originals)
