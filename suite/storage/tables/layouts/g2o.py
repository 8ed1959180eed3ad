"""g2o's pose graphs: a tag, some ids, x y z qx qy qz qw, and for an edge its information matrix.

The layout of each record is that of its `read` method in g2o's types/slam3d and types/sba.
"""

import re
from collections import Counter

from ....base.errors import UsageError
from ....base.wording import counted, some
from ..rows import Rows
from ..table import Table
from .lines import content, opening, require_cells

# The records that hold a pose, and how many ids of vertices and parameters come before it.
_IDS = {
    "VERTEX_SE3:QUAT": 1,
    "VERTEX_SE3:EXPMAP": 1,
    "VERTEX_CAM": 1,
    "PARAMS_SE3OFFSET": 1,
    "EDGE_SE3:QUAT": 2,
    "EDGE_SE3:EXPMAP": 2,
    "EDGE_SE3_PRIOR": 2,
    "EDGE_SE3_OFFSET": 4,
}
_POSE = ("x", "y", "z", "qx", "qy", "qz", "qw")
_RECORD = re.compile(r"((VERTEX|EDGE|PARAMS)_[A-Z0-9_:]+|FIX)\s+-?\d+(\s|$)")
_LINES_LOOKED_AT = 5


def read(text: str, name: str, part: str | None) -> Table | None:
    first = opening(text, _LINES_LOOKED_AT)
    if not first or not all(map(_RECORD.match, first)):
        return None
    tags = Counter(line.split(None, 1)[0] for _, line in content(text))
    taken = [tag for tag in tags if tag in _IDS and tag.startswith((part or "").upper())]
    if not taken:
        raise UsageError(
            f"{name}: no {part + ' ' if part else ''}record of this g2o graph holds a 3D pose; "
            f"it has {some(list(tags), 6)}"
        )
    ids = min(_IDS[tag] for tag in taken)
    rows = Rows(name)
    for n, line in content(text):
        tag, *cells = line.split(None, max(_IDS.values()) + len(_POSE) + 1)
        if tag in taken:
            count = _IDS[tag]
            require_cells(name, n, cells[count : count + len(_POSE)], len(_POSE), "a pose")
            last = " ".join(cells[ids - 1 : count])  # so that the columns of all records line up
            rows.add(n, [tag, *cells[: ids - 1], last, *cells[count : count + len(_POSE)]])
    names = ["record", *["id"] * ids, *_POSE]
    return rows.table(names).noting(*_notes(tags, taken)).as_part(part)


def _notes(tags: Counter[str], taken: list[str]) -> list[str]:
    listed = {tag: counted(count, f"{tag} record") for tag, count in tags.items()}
    notes = [f"read as a g2o graph: {', '.join(listed[tag] for tag in taken)}"]
    if len(taken) > 1:
        notes[0] += "; FILE#VERTEX or FILE#EDGE takes one sort"
    if rest := [listed[tag] for tag in tags if tag not in taken]:
        notes.append(f"left out: {some(rest, 6)}")
    return notes
