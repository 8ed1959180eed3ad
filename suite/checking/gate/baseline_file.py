"""Reads and writes the YAML of a baseline; `schemas/baseline.json` describes it."""

import math
import sys
from dataclasses import fields
from pathlib import Path
from typing import Any

import yaml

from ...base.errors import UsageError
from ...storage.schemas import load_schema
from ...storage.yaml_files import SCHEMA_VERSION, Document, Key, load_yaml
from .model import NO_REASON, Baseline, Entry, Witness

_HEADER = """\
# What `rotcheck check --baseline` accepts. Give each finding a reason.
# `--write-baseline` keeps your reasons and limits, but not comments.
"""


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise UsageError(f"{path}: there is no such baseline; make it with --write-baseline {path}")
    document = load_yaml(path, load_schema("baseline"))
    entries: dict[str, Entry] = {}
    for index, record in enumerate(document.data.get("findings") or ()):
        if record["id"] in entries:
            raise document.error(["findings", index], f"{record['id']} is listed twice")
        entries[record["id"]] = _entry(document, ["findings", index], record)
    return Baseline(tuple(entries.values()), document.data.get("conventions") or {})


def _entry(document: Document, keys: list[Key], record: dict[str, Any]) -> Entry:
    def limit(name: str) -> float | None:
        if record.get(name, "") in ("", "null", "~"):
            return None
        if (value := _number(document, [*keys, name], record[name])) < 0:
            raise document.error([*keys, name], f"{name!r} cannot be negative")
        return value

    def witness(index: int, given: dict[str, Any]) -> Witness:
        place = [*keys, "witnesses", index]
        numbers = tuple(_number(document, place, text) for text in given["input"])
        return Witness(given.get("sequence"), numbers)

    return Entry(
        id=record["id"],
        functions=tuple(record.get("functions") or _implied_functions(record["id"])),
        finding=record.get("finding", ""),
        reason=record.get("reason", "").strip() or NO_REASON,
        severity=record.get("severity", "error"),
        ceiling=limit("ceiling"),
        reach=limit("reach"),
        sequences=tuple(record.get("sequences", ())),
        only_warnings_in=tuple(record.get("only_warnings_in", ())),
        sporadic=record.get("sporadic", "").lower() == "true",
        witnesses=tuple(witness(*pair) for pair in enumerate(record.get("witnesses", ()))),
    )


def _implied_functions(finding_id: str) -> tuple[str, ...]:
    return (finding_id.partition(":")[0],)


def _number(document: Document, keys: list[Key], text: str) -> float:
    try:
        value = float(text.lower().replace("d", "e"))  # Fortran writes 1.0D-3
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        hint = "; write it with a decimal point, not a comma" if "," in text else ""
        raise document.error(keys, f"{text[:40]!r} is not a finite number{hint}")
    return value


class _Dumper(yaml.SafeDumper):
    """Tuples go on one line, and text of several lines in a block."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_row(self, data: tuple[Any, ...]) -> yaml.Node:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=True)

    def represent_text(self, data: str) -> yaml.Node:
        plain = data.replace("\n", "").isprintable()
        style = '"' if not plain else "|" if "\n" in data else None
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(tuple, _Dumper.represent_row)
_Dumper.add_representer(str, _Dumper.represent_text)


def baseline_text(baseline: Baseline) -> str:
    def dump(data: object) -> str:
        return yaml.dump(
            data, None, _Dumper, sort_keys=False, allow_unicode=True, width=sys.maxsize
        )

    entries = "\n".join(dump([_record(entry)]) for entry in baseline.entries)
    findings = f"findings:\n{entries}" if entries else "findings: []\n"
    conventions = dump({"conventions": dict(baseline.conventions)})
    return f"{_HEADER}schema: {SCHEMA_VERSION}\n\n{findings}\n{conventions}"


def _record(entry: Entry) -> dict[str, Any]:
    record = {field.name: getattr(entry, field.name) for field in fields(entry)}
    if entry.functions == _implied_functions(entry.id):
        del record["functions"]
    record["witnesses"] = [
        {key: value for key, value in witness._asdict().items() if value is not None}
        for witness in entry.witnesses
    ]
    return {key: value for key, value in record.items() if value or isinstance(value, float)}
