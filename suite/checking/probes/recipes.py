"""Hard inputs for any operation."""

import numpy as np

from ...model.sampling import spelling
from ...model.sampling.sampler import Sampler
from ...model.sampling.stream import Stream
from .model import Layout, Probes


def hard_probes(stream: Stream, count: int, layout: Layout) -> Probes:
    """`count` valid inputs from all regions, in the layout's own convention and width."""
    with np.errstate(under="ignore"):
        drawn = layout.operation.probes(Sampler(stream, count, layout.source, layout.terrain))
        rows = spelling.narrow(drawn.rows, layout.terrain.width)
    probes, largest = Probes(rows, drawn.regions, drawn.noisy), layout.terrain.width.largest
    if np.abs(rows).max(initial=0.0) < largest:
        return probes
    # A narrow width cannot hold the largest numbers, so the probe before stands in for such a one.
    held = np.abs(rows).max(axis=1) < largest
    return probes[np.maximum.accumulate(np.where(held, np.arange(count), held.argmax()))]
