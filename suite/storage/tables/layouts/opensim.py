"""OpenSim's .sto and .mot, as its DelimFileAdapter reads them.

Lines of key=value end with `endheader`; then come the labels and the rows, parted by tabs. Commas
part the components of one element, and a SimTK quaternion has its scalar first.
"""

import re

from ....base.errors import UsageError
from ..rows import Rows
from ..table import Table, check_width
from .lines import HEAD_CHARACTERS, content, require_cells

_END = re.compile(r"^[ \t]*endheader[ \t,;]*$", re.MULTILINE | re.IGNORECASE)
_SETTING = re.compile(r"^[ \t]*(\w+)[ \t]*=[ \t]*(\w+)", re.MULTILINE)
_COMPONENTS = {"quaternion": "wxyz", "unitvec3": "123", "spatialvec": "123456"}
_VECTOR = re.compile(r"vec(\d{1,2})")


def read(text: str, name: str, _part: str | None) -> Table | None:
    if not (end := _END.search(text, 0, HEAD_CHARACTERS)):
        return None
    settings = {k.lower(): v.lower() for k, v in _SETTING.findall(text, 0, end.start())}
    parts = _components(settings.get("datatype", ""))
    if not parts:  # a plain table below its titles
        return None
    check_width(text, name)
    header_lines = text.count("\n", 0, end.end()) + 1
    lines = ((n, line) for n, line in content(text) if n > header_lines)
    _, labels = next(lines, (0, ""))
    if not labels:
        raise UsageError(f"{name}: there are no labels after endheader")
    time, *bodies = filter(None, labels.split("\t") if "\t" in labels else labels.split())
    names = [time, *(f"{body.strip()}.{part}" for body in bodies for part in parts)]
    rows = Rows(name)
    for n, line in lines:
        cells = re.findall(r'[^\s,"~\[\]]+', line)
        require_cells(name, n, cells, len(names), "a row under these labels")
        rows.add(n, cells)
    return rows.table(names)


def _components(data_type: str) -> list[str]:
    if vector := _VECTOR.fullmatch(data_type):
        return [str(n + 1) for n in range(int(vector[1]))]
    return list(_COMPONENTS.get(data_type, ""))
