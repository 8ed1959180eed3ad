"""Inputs far from every special region."""

from functools import lru_cache

from ...base.arrays import Floats
from ...model import spelling
from ...model.forms import Form
from ...model.operations import Operation, Signature
from ...model.sampling.stream import Stream
from ...model.widths import Width


def uniform_inputs(stream: Stream, count: int, signature: Signature, width: Width) -> Floats:
    """Draw uniform rotations, uniform unit vectors, and fractions between 0 and 1."""
    probes = signature.operation.probes
    rows = probes.uniform(stream, signature.operation, signature.source, count)
    return spelling.narrow(probes.as_chosen(rows, signature.choices), width)


@lru_cache(maxsize=64)
def detection_inputs(operation: Operation, source: Form | None, count: int, width: Width) -> Floats:
    """Return the inputs on which conventions are detected. They never depend on the seed.

    They are valid under every convention of the source's kind and unit.
    """
    rows = operation.probes.for_detection(Stream("detection"), operation, source, count)
    rows = spelling.narrow(rows, width)
    rows.flags.writeable = False  # they are shared
    return rows
