"""Reads and writes the YAML of a baseline; `schemas/baseline.json` describes and checks it.

The file knows a function by its own path, and a `Baseline` by its name in a report.
"""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ...base.errors import UsageError
from ...base.version import own_version
from ...model.operations import OPERATIONS
from ...model.results import label_of
from ...storage.schemas import load_schema
from ...storage.yaml_files import Document, load_yaml
from ...storage.yaml_writing import LINE_WIDTH, OneLine, dump
from ..plans.recorded import RecordedCall, Term
from .baseline import NO_REASON, SCHEMA, AcceptedFinding, Baseline, Witness, split_label
from .migration import Data, migrated
from .notation import read_number

HEADER = "# What `rotcheck check --baseline` accepts. Give each finding a reason.\n"
OUTDATED = "# `--write-baseline` keeps your reasons and limits, but not comments.\n"
_AXES = "{}"  # stands in a convention for the axes that a sequence's label spells
_PARTNERS, _AS = " + ", " as "  # in a key: between paths, and before a name that tells two apart


def read_baseline(path: Path) -> Baseline:
    if not path.exists():
        raise UsageError(f"{path}: there is no such baseline; make it with --write-baseline {path}")
    document = load_yaml(path, load_schema("baseline"), SCHEMA)
    schema = int(document.data["schema"])
    data = document.data if schema == SCHEMA else migrated(document.data)
    names, calls, conventions = {}, {}, dict[str, str]()
    for key, record in data["functions"].items():
        name = names[key] = record.get("name", key)
        own = _conventions(record)
        conventions |= {label_of(name, sequence): text for sequence, text in own.items()}
        if "call" in record:
            calls[name] = _call(document, key, record, filter(None, own))
    entries: dict[str, AcceptedFinding] = {}
    for index, record in enumerate(data.get("findings") or ()):
        if record["id"] in entries:
            raise document.error(["findings", index], f"{record['id']} is listed twice")
        entries[record["id"]] = _entry(record, names)
    doubtful = tuple(data.get("doubtful") or ())
    baseline = Baseline(tuple(entries.values()), conventions, {}, {}, calls, doubtful, schema)
    for table, section in ((baseline.facts, "facts"), (baseline.places, "places")):
        for block in data.get(section) or ():
            content = {key: value for key, value in block.items() if key != "functions"}
            for key, sequence in map(split_label, block["functions"]):
                name = names.get(key, key)
                labels = [label_of(name, sequence)] if sequence else baseline.labels(name)
                table.update(dict.fromkeys(labels, content))
    return baseline


def _conventions(record: Data) -> dict[str | None, str]:
    """Return a function's, by sequence."""
    own: dict[str | None, str] = {None: record["convention"]} if "convention" in record else {}
    for text, sequences in record.get("sequences", {}).items():
        own |= {sequence: text.replace(_AXES, _axes_of(sequence)) for sequence in sequences}
    return own


def _axes_of(sequence: str) -> str:
    spelled = re.search(r"[xyz]{3}$", sequence.lower().translate(str.maketrans("123", "xyz")))
    return spelled[0] if spelled else _AXES


def _call(document: Document, key: str, record: Data, labels: Iterable[str]) -> RecordedCall:
    operation = record.get("operation") or record.get("name", key).partition("__")[0]
    if operation not in OPERATIONS:
        raise document.error(["functions", key], f"{operation!r:.60} is no operation")
    paths = tuple(key.partition(_AS)[0].split(_PARTNERS))
    style, default = tuple(record.get("style", ())), record.get("default")
    return RecordedCall(paths, operation, _term(record["call"]), style, tuple(labels), default)


def _term(data: Any) -> Term:
    if isinstance(data, dict):
        return {name: _term(value) for name, value in data.items()}
    return tuple(map(_term, data)) if isinstance(data, list) else str(data)


def _entry(record: Data, names: Mapping[str, str]) -> AcceptedFinding:
    functions = [names.get(key, key) for key in record.get("functions") or ()]
    first = functions[0] if functions else record["id"].partition(":")[0]

    def witness(given: Data) -> Witness:
        name = names.get(given.get("function", ""), first)
        return Witness(name, given.get("sequence"), tuple(map(read_number, given["input"])))

    return AcceptedFinding(
        id=record["id"],
        functions=tuple(functions or [first]),
        finding=record.get("finding", ""),
        reason=record.get("reason", "").strip() or NO_REASON,
        severity=record.get("severity", "error"),
        size=read_number(record.get("size", "")),
        witnesses=tuple(map(witness, record.get("witnesses", ()))),
    )


def baseline_text(baseline: Baseline) -> str:
    keys = _keys(baseline)
    entries = "\n".join(_entry_text(entry, keys) for entry in baseline.entries)
    functions = {key: _function(baseline, name, key) for name, key in keys.items()}
    sections = [
        dump({"schema": SCHEMA, "provenance": OneLine(rotcheck=own_version())}),
        f"findings:\n{entries}" if entries else "findings: []\n",
        dump({"doubtful": list(baseline.doubtful)}) if baseline.doubtful else "",
        dump({"functions": dict(sorted(functions.items()))}),
        dump({"places": _blocks(baseline, baseline.places, keys)}, LINE_WIDTH),
        dump({"facts": _blocks(baseline, baseline.facts, keys)}, LINE_WIDTH),
    ]
    return "\n".join(filter(None, sections))


def _keys(baseline: Baseline) -> dict[str, str]:
    """Return the key of each function: its own path, or for an adapter's function its name."""
    calls = baseline.calls
    paths = {x: _PARTNERS.join(calls[x].paths) if x in calls else x for x in baseline.names}
    counts = Counter(paths.values())
    return {x: path if counts[path] == 1 else f"{path}{_AS}{x}" for x, path in paths.items()}


def _entry_text(entry: AcceptedFinding, keys: Mapping[str, str]) -> str:
    """Only the list of functions is wrapped: numbers and reasons are easier to find on one line."""
    functions = tuple(keys.get(name, name) for name in entry.functions)
    is_in_id = functions == (entry.id.partition(":")[0],)
    witnesses = [
        OneLine(_stated(x._asdict() | {"function": functions[1:] and keys.get(x.function)}))
        for x in entry.witnesses
    ]
    words = {"id": entry.id, "finding": entry.finding, "reason": entry.reason}
    rest = {"severity": entry.severity, "size": entry.size, "witnesses": witnesses}
    listed = "" if is_in_id else dump({"functions": functions}, LINE_WIDTH)
    return dump([_stated(words)]) + textwrap.indent(listed + dump(_stated(rest)), "  ")


def _function(baseline: Baseline, name: str, key: str) -> Data:
    record: Data = {"name": name if name != key else None}
    if call := baseline.calls.get(name):
        operation = None if name.partition("__")[0] == call.operation else call.operation
        record |= {"operation": operation, "call": call.term, "style": call.style}
        record["default"] = call.default
    sequences: dict[str, tuple[str, ...]] = {}
    for label in baseline.labels(name):
        if sequence := split_label(label)[1]:
            text = baseline.conventions[label].replace(f":{_axes_of(sequence)},", f":{_AXES},")
            sequences[text] = (*sequences.get(text, ()), sequence)
    record = _stated(record | {"convention": baseline.conventions.get(name)})
    return record | {"sequences": sequences} if sequences else OneLine(record)


def _blocks(
    baseline: Baseline, by_label: Mapping[str, Data], keys: Mapping[str, str]
) -> list[Data]:
    """Return one block for all the functions and sequences that have the same content."""
    blocks: dict[str, Data] = {}
    for name, key in keys.items():
        labels = baseline.labels(name)
        is_uniform = all(by_label.get(label) == by_label.get(labels[0]) for label in labels)
        for label in filter(by_label.get, labels[:1] if is_uniform else labels):
            block = blocks.setdefault(repr(by_label[label]), {"functions": ()} | by_label[label])
            block["functions"] += (key if is_uniform else label_of(key, split_label(label)[1]),)
    return list(blocks.values())


def _stated(record: Data) -> Data:
    return {key: value for key, value in record.items() if value}
