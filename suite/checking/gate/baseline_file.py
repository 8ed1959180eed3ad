"""Reads and writes the YAML of a baseline; `schemas/baseline.json` describes it."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...base.errors import UsageError
from ...storage.schemas import load_schema
from ...storage.yaml_files import Document, Key, load_yaml
from ...storage.yaml_writing import dump
from ..judging.places import ANYWHERE, LARGEST, MEASURED, ZONES, Place
from .bounds import GROWTH, Bound
from .model import NO_REASON, SCHEMA, Baseline, Block, Entry, Witness, family_of, split_label
from .notation import KINDS, parse_bound, parse_number, parse_size, place_text, size_text
from .observed import HALTING

HEADER = "# What `rotcheck check --baseline` accepts. Give each finding a reason.\n"
OUTDATED = "# `--write-baseline` keeps your reasons and limits, but not comments.\n"
_ZONES_OF_SCHEMA_1 = {
    "uniform": ANYWHERE,
    "opposite_sign": "negated",
    **dict.fromkeys(("near_equal", "near_parallel"), "identity"),
    **dict.fromkeys(("far_apart", "near_opposite"), "half_turn"),
}


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise UsageError(f"{path}: there is no such baseline; make it with --write-baseline {path}")
    document = load_yaml(path, load_schema("baseline"), SCHEMA)
    data, entries = document.data, dict[str, Entry]()
    for index, record in enumerate(data.get("findings") or ()):
        if record["id"] in entries:
            raise document.error(["findings", index], f"{record['id']} is listed twice")
        entries[record["id"]] = _entry(document, ["findings", index], record)
    stated, conventions = data.get("facts") or {}, data["conventions"]
    facts = {x: stated.get(split_label(x)[0], {}) | stated.get(x, {}) for x in conventions}
    return Baseline(tuple(entries.values()), conventions, facts, int(data["schema"]))


def _entry(document: Document, keys: list[Key], record: dict[str, Any]) -> Entry:
    @contextmanager
    def at(*more: Key) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            raise document.error([*keys, *more], str(error)) from None

    witnesses, blocks, limits = [], [], {}
    for index, given in enumerate(record.get("witnesses", ())):
        with at("witnesses", index):
            witnesses += [Witness(given.get("sequence"), tuple(map(parse_number, given["input"])))]
    for index, given in enumerate(record.get("places", ())):
        bounds = []
        for where in (key for key in given if key not in Block._fields):
            with at("places", index, where):
                bounds += [parse_bound(where, size) for size in given[where].split(";")]
        sequences, right = (tuple(given.get(key, ())) for key in ("sequences", "right"))
        blocks.append(Block(sequences, tuple(bounds), right))
    for key in ("size", "ceiling", "reach"):
        with at(key):
            if record.get(key, "") not in ("", "null", "~"):
                limits[key] = parse_size(record[key])
    size = limits.pop("size", None)
    is_old = int(document.data["schema"]) < SCHEMA
    return Entry(
        id=record["id"],
        functions=tuple(record.get("functions") or [record["id"].partition(":")[0]]),
        finding=record.get("finding", ""),
        reason=record.get("reason", "").strip() or NO_REASON,
        severity=record.get("severity", "error"),
        places=tuple(blocks)
        if "places" in record
        else _blanket(record, **limits)
        if is_old
        else None,
        size=size,
        witnesses=tuple(witnesses),
    )


def _blanket(
    record: dict[str, Any], ceiling: float = math.inf, reach: float = 0.0
) -> tuple[Block, ...] | None:
    """Schema 1 accepted a finding in the whole zone that its id names."""
    family, zone = family_of(record["id"]), record["id"].rpartition(":")[2]
    zone = _ZONES_OF_SCHEMA_1.get(zone, zone)
    if zone not in ZONES or family in HALTING:
        return None
    place = Place(zone)._replace(high=min(round(math.log10(reach or 1)) + 1, -1))
    # A ceiling has its margin in it. Where a fault had no size, milder ones nearby went with it.
    bounds = [Bound(place, MEASURED, min(ceiling / GROWTH, LARGEST))]
    bounds += [Bound(place, KINDS[family], math.inf)] if family in KINDS else []
    return (Block(tuple(record.get("sequences", ())), tuple(bounds)),)


def baseline_text(baseline: Baseline) -> str:
    entries = "\n".join(dump([_record(entry)]) for entry in baseline.entries)
    findings = f"findings:\n{entries}" if entries else "findings: []\n"
    rest = (
        dump({"conventions": dict(baseline.conventions)}),
        dump({"facts": _facts(baseline.facts)}),
    )
    return "\n".join([f"schema: {SCHEMA}\n", findings, *rest])


def _record(entry: Entry) -> dict[str, Any]:
    record: dict[str, Any] = {"id": entry.id}
    if entry.functions != (entry.id.partition(":")[0],):
        record["functions"] = entry.functions
    record |= {"finding": entry.finding, "reason": entry.reason, "severity": entry.severity}
    if entry.size:
        record["size"] = entry.size
    if entry.places is not None:
        record["places"] = list(map(_block, entry.places))
    if entry.witnesses:
        pairs = (witness._asdict().items() for witness in entry.witnesses)
        record["witnesses"] = [{k: v for k, v in pair if v is not None} for pair in pairs]
    return record


def _block(block: Block) -> dict[str, Any]:
    sizes: dict[str, list[str]] = {}
    for bound in block.bounds:
        sizes.setdefault(place_text(bound.place), []).append(size_text(bound))
    lines = {place: "; ".join(texts) for place, texts in sizes.items()}
    return {
        k: v for k, v in {"sequences": block.sequences, **lines, "right": block.right}.items() if v
    }


def _facts(facts: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
    """Under a function's name what is usual for it, and under a label what differs from that."""
    stated: dict[str, dict[str, str]] = {}
    for label, own in sorted(facts.items()):
        name = split_label(label)[0]
        peers = [other for x, other in sorted(facts.items()) if split_label(x)[0] == name]
        for topic, fact in sorted(own.items()):
            answers = Counter(peer.get(topic) for peer in peers)
            is_usual = None not in answers and fact == answers.most_common(1)[0][0]
            stated.setdefault(name if is_usual else label, {})[topic] = fact
    return dict(sorted(stated.items()))
