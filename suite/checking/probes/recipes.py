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
        return Probes(spelling.narrow(drawn.rows, layout.terrain.width), drawn.regions, drawn.noisy)
