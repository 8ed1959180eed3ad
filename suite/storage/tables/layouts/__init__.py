"""Text files that are not one plain table. Each reader gives None for a text that is not its own.

`part` is what the user chose with FILE#PART. Whatever a reader leaves out, it says in a note.
"""

from collections.abc import Callable

from ..table import Table
from . import aem, colmap, g2o, labelled, messages, octave, opensim

READERS: tuple[Callable[[str, str, str | None], Table | None], ...] = (
    aem.read,
    opensim.read,
    octave.read,
    g2o.read,
    colmap.read,
    labelled.read,
    messages.read,
)
