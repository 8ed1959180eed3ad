"""Reads and writes the YAML of a baseline; `schemas/baseline.json` describes and checks it."""

import math
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...base.errors import UsageError
from ...base.wording import brief
from ...model.results import label_of
from ...storage.schemas import load_schema
from ...storage.yaml_files import load_yaml
from ...storage.yaml_writing import dump
from ..judging.error_map import LARGEST, OUTERMOST, SINGULAR
from .baseline import (
    NO_REASON,
    SCHEMA,
    AcceptedFinding,
    Baseline,
    Witness,
    family_of,
    split_label,
    zone_of,
)
from .bounds import GROWTH
from .notation import KINDS, add_line
from .observed import RESULTS

HEADER = "# What `rotcheck check --baseline` accepts. Give each finding a reason.\n"
OUTDATED = "# `--write-baseline` keeps your reasons and limits, but not comments.\n"


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise UsageError(f"{path}: there is no such baseline; make it with --write-baseline {path}")
    document = load_yaml(path, load_schema("baseline"), SCHEMA)
    data, entries = document.data, dict[str, AcceptedFinding]()
    for index, record in enumerate(data.get("findings") or ()):
        if record["id"] in entries:
            raise document.error(["findings", index], f"{record['id']} is listed twice")
        entries[record["id"]] = _entry(record)
    baseline = Baseline(tuple(entries.values()), data["conventions"], schema=int(data["schema"]))
    for table, section in ((baseline.facts, "facts"), (baseline.places, "places")):
        for name, blocks in (data.get(section) or {}).items():
            for block in blocks:
                own = {key: value for key, value in block.items() if key != "sequences"}
                table.update(dict.fromkeys(_labels(baseline, name, block), own))
    if baseline.schema == 1:
        for record in data.get("findings") or ():
            _add_blanket(baseline, record)
    return baseline


def _labels(baseline: Baseline, name: str, record: dict[str, Any]) -> list[str]:
    """Return the labels of the sequences that the record names, or else of all."""
    return [label_of(name, s) for s in record.get("sequences", ())] or baseline.labels(name)


def _entry(record: dict[str, Any]) -> AcceptedFinding:
    return AcceptedFinding(
        id=record["id"],
        functions=tuple(record.get("functions") or [record["id"].partition(":")[0]]),
        finding=record.get("finding", ""),
        reason=record.get("reason", "").strip() or NO_REASON,
        severity=record.get("severity", "error"),
        size=_number(record.get("size", "")),
        witnesses=tuple(
            Witness(given.get("sequence"), tuple(map(_number, given["input"])))
            for given in record.get("witnesses", ())
        ),
    )


def _number(text: str, otherwise: float = 0.0) -> float:
    """Read a number, which may also be written as Fortran does: 1.0D-3."""
    return otherwise if text in ("", "null", "~") else float(text.lower().replace("d", "e"))


def _add_blanket(baseline: Baseline, record: dict[str, Any]) -> None:
    """Accept a finding in the whole zone that its id names, as schema 1 did."""
    family, where = family_of(record["id"]), zone_of(record["id"])
    if not where:
        return
    if where in SINGULAR:
        reach = min(_number(record.get("reach", "")) or 1, 1)
        where += f", 0 to 1e{min(round(math.log10(reach)) + 1, OUTERMOST)}"
    # A ceiling has its margin in it. Where a fault had no size, milder ones nearby went with it.
    worst = _number(record.get("ceiling", ""), LARGEST) / GROWTH
    size = brief(min(max(worst, 1 / LARGEST), LARGEST))
    if family in KINDS:
        size += f"; {family}"
    for label in _labels(baseline, record["id"].partition(":")[0], record):
        add_line(baseline.places.setdefault(label, {}).setdefault(RESULTS, {}), where, size)


def baseline_text(baseline: Baseline) -> str:
    entries = "\n".join(dump([_record(entry)]) for entry in baseline.entries)
    findings = f"findings:\n{entries}" if entries else "findings: []\n"
    places, facts = _by_name(baseline.places), _by_name(baseline.facts)
    rest = {"places": places}, {"conventions": baseline.conventions}, {"facts": facts}
    return "\n".join([f"schema: {SCHEMA}\n", findings, *map(dump, rest)])


def _record(entry: AcceptedFinding) -> dict[str, Any]:
    record = asdict(entry)
    if entry.functions == (entry.id.partition(":")[0],):
        del record["functions"]
    record["witnesses"] = [_stated(witness._asdict()) for witness in entry.witnesses]
    return _stated(record)


def _stated(record: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in record.items() if value}


def _by_name(by_label: Mapping[str, dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    """Group by function, with one block for all of its sequences that have the same content."""
    blocks: dict[str, dict[str, dict[str, Any]]] = {}
    for label, own in by_label.items():
        name, sequence = split_label(label)
        block = blocks.setdefault(name, {}).setdefault(repr(own), {"sequences": ()} | own)
        block["sequences"] += (sequence,) if sequence else ()
    return {name: list(map(_stated, alike.values())) for name, alike in blocks.items()}
