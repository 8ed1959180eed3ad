"""What most checks will need, to be worked out while the subject is still loading."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...model.forms import all_forms
from ...model.operations import OPERATIONS, Signature
from ...model.readings import read_every_way
from ...model.representations import POSES, REPRESENTATIONS
from ...model.sampling.rotations import PLAIN_LOCKS, Terrain
from ...model.widths import FLOAT64
from ..probes import Layout, ProbeSupply
from .backlog import Chore

_USUAL_KINDS = 3  # between them they have each sort of second spelling, and so every draw


def warm_ups(supply: Callable[[], ProbeSupply], count: int) -> Iterator[Chore]:
    """The likeliest first. A subject with other forms still shares their cases and draws."""

    def make(layout: Layout) -> None:
        supply().first_batch(layout, count)

    kinds = [kind for kind, held in REPRESENTATIONS.items() if not held.formulas()[0]]
    for lock in (None, *PLAIN_LOCKS):
        for kind in kinds[:_USUAL_KINDS]:
            form = all_forms(kind)[0]
            layout = Layout.of(Signature.conversion(form, form), FLOAT64)
            yield partial(make, replace(layout, terrain=Terrain(FLOAT64, lock)))
    for kind, held in REPRESENTATIONS.items():  # for the tables that detection needs
        yield partial(read_every_way, kind, np.array(held.samples))
    for kind in (next(iter(POSES)), kinds[0]):
        first = next(x for x in OPERATIONS.values() if x.kind == kind and not x.is_conversion)
        yield partial(make, Layout.of(Signature.on(first, all_forms(kind)[0]), FLOAT64))
