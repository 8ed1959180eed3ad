"""Seeded inputs for every operation, named by region and laid out in a given convention."""

from collections.abc import Sequence

from ...model.sampling.regions import Region
from ...model.sampling.stream import Stream
from ...storage.cases import Case
from .from_cases import CaseProbes
from .probe_table import Layout, Probes
from .recipes import hard_probes

__all__ = ["Layout", "ProbeSupply", "Probes", "Region", "batch_sizes"]

# Half of the first batch is the same for every seed, so that what a default run finds is too.
FIRST_BATCH = 6000
LATER_BATCH = 65536
_KEPT_BATCHES = 128  # first batches; a subject with all 24 sequences needs about 80


def batch_sizes(samples: int) -> list[int]:
    """Cut `samples` probes into batches, in the same way for any number of jobs."""
    first = min(samples, FIRST_BATCH)
    whole, rest = divmod(samples - first, LATER_BATCH)
    return [first, *[LATER_BATCH] * whole, *([rest] if rest else [])]


class ProbeSupply:
    """Makes each batch once for all functions that have the same layout."""

    def __init__(self, seed: int, cases: Sequence[Case]) -> None:
        self._seed = seed
        self._cases = CaseProbes(cases)
        self._first: dict[tuple[Layout, int], Probes] = {}

    def first_batch(self, layout: Layout, count: int) -> Probes:
        """Return the cases, and `count` probes after them."""
        if (layout, count) not in self._first:
            if len(self._first) >= _KEPT_BATCHES:
                self._first.clear()
            parts = [self._cases(layout), self.batch(layout, 0, count - count // 2)]
            if count // 2:
                parts.append(hard_probes(Stream("standing"), count // 2, layout))
            self._first[layout, count] = Probes.joined([part for part in parts if part])
        return self._first[layout, count]

    def unseeded(self, layout: Layout, count: int) -> Probes:
        """Return the cases, and `count` probes that no seed changes."""
        parts = [self._cases(layout), hard_probes(Stream("standing"), count, layout)]
        return Probes.joined([part for part in parts if part])

    def batch(self, layout: Layout, index: int, count: int) -> Probes:
        return hard_probes(Stream("probes", self._seed, index), count, layout)
