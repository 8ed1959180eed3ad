"""Hard inputs for any operation."""

import numpy as np

from ...model import spelling
from ...model.sampler import Sampler
from ...model.sampling.stream import Stream
from .probe_table import Layout, Probes


def hard_probes(stream: Stream, count: int, layout: Layout) -> Probes:
    """Draw `count` valid inputs from all regions, in the layout's own convention and width."""
    with np.errstate(under="ignore"):
        drawn = layout.operation.probes.hard(Sampler(stream, count, layout.source, layout.options))
        rows = layout.operation.probes.as_chosen(drawn.rows, layout.choices)
        rows = spelling.narrow(rows, layout.options.width)
    probes, largest = Probes(rows, drawn.regions, drawn.noisy), layout.options.width.largest
    if np.abs(rows).max(initial=0.0) < largest:
        return probes
    # A narrow width cannot hold the largest numbers, so the probe before stands in for such a one.
    held = np.abs(rows).max(axis=1) < largest
    return probes[np.maximum.accumulate(np.where(held, np.arange(count), held.argmax()))]
