"""Rewrites the data of a baseline of schema 1 or 2 as that of today's."""

import math
from typing import Any

from ...base.wording import brief
from ...model.results import label_of
from ..judging.error_map import LARGEST, OUTERMOST, SINGULAR
from .baseline import family_of, split_label, zone_of
from .bounds import GROWTH
from .notation import KINDS, Lines, add_line, read_number
from .observed import RESULTS

Data = dict[str, Any]


def migrated(data: Data) -> Data:
    """Return data with the same findings. It has no calls, and keeps its schema's number."""
    functions: Data = {}
    for label, convention in data["conventions"].items():
        name, sequence = split_label(label)
        function = functions.setdefault(name, {})
        if sequence is None:
            function["convention"] = convention
        else:
            function.setdefault("sequences", {}).setdefault(convention, []).append(sequence)
    places = _blocks(data.get("places")) + (_blankets(data) if int(data["schema"]) == 1 else [])
    return data | {"functions": functions, "places": places, "facts": _blocks(data.get("facts"))}


def _labels(name: str, record: Data) -> list[str]:
    return [label_of(name, sequence) for sequence in record.get("sequences", ())] or [name]


def _blocks(by_name: Data | None) -> list[Data]:
    return [
        {"functions": _labels(name, block)} | {k: v for k, v in block.items() if k != "sequences"}
        for name, blocks in (by_name or {}).items()
        for block in blocks
    ]


def _blankets(data: Data) -> list[Data]:
    """Accept each finding in the whole zone that its id names, as schema 1 did."""
    lines: dict[str, Lines] = {}
    for record in data.get("findings") or ():
        name, family, where = (
            record["id"].partition(":")[0],
            family_of(record["id"]),
            zone_of(record["id"]),
        )
        if not where:
            continue
        if where in SINGULAR:
            reach = min(read_number(record.get("reach", "")) or 1, 1)
            where += f", 0 to 1e{min(round(math.log10(reach)) + 1, OUTERMOST)}"
        # A ceiling has its margin in it. A fault with no size took milder ones nearby with it.
        worst = read_number(record.get("ceiling", ""), LARGEST) / GROWTH
        size = brief(min(max(worst, 1 / LARGEST), LARGEST)) + (
            f"; {family}" if family in KINDS else ""
        )
        every = [label for label in data["conventions"] if split_label(label)[0] == name]
        for label in _labels(name, record) if record.get("sequences") else every:
            add_line(lines.setdefault(label, {}), where, size)
    return [{"functions": [label], RESULTS: own} for label, own in lines.items()]
