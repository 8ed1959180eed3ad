"""The inputs of a golden file, in an order that does not depend on how many are taken."""

import hashlib
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ...bulk import BLOCK_ROWS
from ...checking.probes import Layout, Region
from ...checking.probes.from_cases import CaseProbes
from ...checking.probes.generic import uniform_inputs
from ...checking.probes.recipes import hard_probes
from ...model.limits import Limits
from ...model.sampling.stream import Stream
from ...model.truth import evaluate
from ...storage.cases import builtin_cases
from .contents import Recipe

_HARD_PROBES = 2000  # a dozen in each octave of distance from gimbal lock
# The opening deals out cases, hard probes and generic ones in this proportion, so that a short file
# has every region too, and enough generic rows to tell the convention of its results by.
_CASE_SHARE, _HARD_SHARE, _GENERIC_SHARE = 4, 3, 1
_OPENING_GENERIC_ROWS = 64
_RANDOM_ROWS = 8192  # are drawn at a time; this fixes which numbers they get


@dataclass(frozen=True, eq=False)
class Inputs:
    ids: list[str]
    regions: list[str]
    rows: Floats

    def __getitem__(self, part: slice) -> "Inputs":
        return Inputs(self.ids[part], self.regions[part], self.rows[part])


def input_blocks(recipe: Recipe, block_rows: int = BLOCK_ROWS) -> Iterator[Inputs]:
    """`recipe.count` inputs: the cases and the hard regions, then uniform ones."""
    firsts = itertools.count(_OPENING_GENERIC_ROWS, _RANDOM_ROWS)
    later = (_uniform(recipe, first, _RANDOM_ROWS) for first in firsts)
    left = recipe.count
    for drawn in itertools.chain([_opening(recipe)], later):
        wanted = drawn[:left]
        for start in range(0, len(wanted.ids), block_rows):
            yield wanted[start : start + block_rows]
        if not (left := left - len(wanted.ids)):
            return


def seed_mark(seed: int) -> str:
    """The part of an id between its region and its number."""
    return f"/s{seed}/"


def _numbered(recipe: Recipe, region: Region, rows: Floats, first: int = 0) -> Inputs:
    stem = region.label + seed_mark(recipe.seed)
    ids = [f"{stem}{n}" for n in range(first, first + len(rows))]
    return Inputs(ids, [region.label] * len(rows), rows)


def _uniform(recipe: Recipe, first: int, count: int) -> Inputs:
    stream, signature = Stream("golden", "uniform", recipe.seed, first), recipe.signature
    rows = uniform_inputs(stream, count, signature, recipe.width)
    return _numbered(recipe, Region.UNIFORM, rows, first)


def _cases(layout: Layout) -> Inputs:
    """Ordered by a hash of the id, which mixes the library's files."""
    probes = CaseProbes(builtin_cases())(layout)
    assert probes
    names = probes.case_ids
    order = sorted(range(len(names)), key=lambda n: hashlib.sha256(names[n].encode()).digest())
    label = Region.CASE.label
    return Inputs(
        [f"{label}/{names[n]}" for n in order], [label] * len(order), probes.inputs[order]
    )


def _hard(recipe: Recipe, layout: Layout) -> list[Inputs]:
    """Region by region, each input once."""
    probes = hard_probes(Stream("golden", "hard", recipe.seed), _HARD_PROBES, layout)
    firsts = {row.tobytes(): n for n, row in reversed(list(enumerate(probes.inputs)))}
    probes = probes[np.array(sorted(firsts.values()))]
    regions = [Region(n) for n in sorted(set(probes.regions.tolist()) - {Region.UNIFORM})]
    return [_numbered(recipe, r, probes.inputs[probes.regions == r]) for r in regions]


def _asked(recipe: Recipe, inputs: Inputs) -> Inputs:
    """Without the rows of which nothing is asked: they may have no answer at all."""
    signature, limits = recipe.signature, Limits(recipe.width)
    truth = evaluate(signature, inputs.rows)
    asked = signature.operation.domain.is_asked(signature, truth, limits)
    ids, regions = (list(itertools.compress(x, asked)) for x in (inputs.ids, inputs.regions))
    return Inputs(ids, regions, inputs.rows[asked])


def _opening(recipe: Recipe) -> Inputs:
    layout = Layout.of(recipe.signature, recipe.width)
    asked = (_asked(recipe, drawn) for drawn in _hard(recipe, layout))
    hard = [group for group in asked if group.ids]
    hard_rows = sum(len(group.ids) for group in hard)
    groups = [_asked(recipe, _cases(layout)), *hard, _uniform(recipe, 0, _OPENING_GENERIC_ROWS)]
    shares = [_CASE_SHARE, *(_HARD_SHARE * len(g.ids) / hard_rows for g in hard), _GENERIC_SHARE]
    turns = [np.arange(len(g.ids)) / share for g, share in zip(groups, shares, strict=True)]
    order = np.argsort(np.concatenate(turns), kind="stable").tolist()
    ids = [name for group in groups for name in group.ids]
    regions = [region for group in groups for region in group.regions]
    rows = np.concatenate([group.rows for group in groups])
    return Inputs([ids[n] for n in order], [regions[n] for n in order], rows[order])
