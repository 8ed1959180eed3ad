"""Picks the operations from the functions that a subject lists in its handshake."""

import difflib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from ....adapters.workers.messages import AdapterParameter, FunctionEntry, Hello
from ...base.errors import NothingToCheckError, SubjectError, UsageError, did_you_mean
from ...model.operations import OPERATIONS, Operation, is_reserved, overloads
from ...model.results import Reason
from ..plans.functions import FunctionInfo, Mode
from ..plans.members import Member, parameter_from, span_from
from ..plans.own_words import LIST, OwnWords, Side
from .declarations import arrays_of, calls_of, check_keys, declare
from .docstrings import doc_from
from .interface import SubjectInfo
from .link import Link, excerpt
from .naming import operations_named

# How alike a name must be to an operation's to pass for a slip.
_MISSPELLING_LIKENESS = 0.85
_NAMES_SHOWN = 6


def identify(link: Link) -> SubjectInfo:
    """Return what the handshake says of the subject, but for its functions."""
    hello = link.start()
    name = excerpt(hello["name"]) if hello.get("name") else link.target.name
    version = excerpt(hello["version"]) if hello.get("version") else None
    words = hello.get("require") or []
    require = tuple(map(excerpt, words if isinstance(words, list) else [words]))
    return SubjectInfo(name, version, notes=link.target.notes, require=require)


def read_adapter(link: Link) -> SubjectInfo:
    """Return the subject with those of its functions that have the names of operations."""
    hello, info = link.start(), identify(link)
    entries = _entries(hello, info.name)
    check_keys(hello.get("conventions"), entries, f"{info.name}: CONVENTIONS")
    _check_batch(hello.get("batch"), entries, info.name)
    functions, notes = [], []
    for name, entry in entries.items():
        operation = _overload(entry, overloads(name.partition("__")[0]))
        if not operation:
            notes += [] if entry.get("imported") else _misspelling(name, entries)
        elif not (why := misfit(entry, operation)):
            functions.append(describe_function(hello, entry, operation, info.name))
        elif entry.get("imported"):
            notes.append(f"{name} is only imported, and is not checked: it {why}")
        elif is_reserved(operation):
            raise UsageError(f"{info.name}: {name} {why}")
        else:
            notes.append(f"{name} is not checked: it {why}")
    if not functions:
        raise nothing_to_check(link, notes)
    listed = hello["unchecked"].items() if isinstance(hello.get("unchecked"), dict) else ()
    unchecked = tuple(Reason.DECLARED.of(excerpt(name), excerpt(why)) for name, why in listed)
    info = replace(info, functions=tuple(functions), unchecked=unchecked)
    return replace(info, notes=(*info.notes, *notes))


def read_single(link: Link, wanted: Operation | None) -> SubjectInfo:
    """Return a subject that is one function."""
    hello, info = link.start(), identify(link)
    entry = hello["functions"][0]
    check_keys(hello.get("conventions"), None, f"{info.name}: CONVENTIONS")
    if not (operation := wanted or next(iter(operations_named(entry["name"])), None)):
        raise UsageError(f"say with --as OPERATION what {entry['name']} does")
    return replace(info, functions=(describe_function(hello, entry, operation, info.name),))


def describe_function(
    hello: Hello, entry: FunctionEntry, operation: Operation, subject: str
) -> FunctionInfo:
    name, batch = entry["name"], hello.get("batch")
    labels = tuple(entry.get("sequences") or ()) if operation.takes_label else ()
    offered = hello["modes"] if isinstance(hello.get("modes"), list) else []
    function = FunctionInfo(
        name,
        operation,
        sequences=tuple(dict.fromkeys(labels)) or (None,),
        batch=name in batch if isinstance(batch, list) else batch in (True, name),
        modes=tuple(mode for mode in get_args(Mode) if mode in ("plain", "whole", *offered)),
        sequence_place=_sequence_place(entry),
        sequence_literals=entry.get("literals") or {},
        arrays=arrays_of(hello, name, subject),
        calls=calls_of(hello, name),
        span=span_from(entry.get("span")),
    )
    function = replace(function, words=_own_words(function, entry))
    return declare(function, hello, entry, subject)


def _own_words(function: FunctionInfo, entry: FunctionEntry) -> OwnWords:
    """Return the words of an adapter's function. One with CALLS may rearrange its numbers."""
    names = [parameter["name"] for parameter in data_parameters(entry) or ()]
    parameters = tuple(parameter_from(x) for x in entry.get("details", ()))
    doc = doc_from(entry.get("doc", ""), function.span)
    member = Member(function.name, parameters=parameters, doc=doc, span=function.span)
    sides = []
    for quantity in function.operation.parameters:
        sides.append(Side(LIST, tuple(names[: len(quantity.shapes)])))
        names = names[len(quantity.shapes) :]
    return OwnWords(member, () if function.calls else (*sides, Side(LIST)), is_adapter=True)


def data_parameters(entry: FunctionEntry) -> list[AdapterParameter] | None:
    """Return the parameters that can take numbers by position; None if they are not known."""
    if (parameters := entry.get("parameters")) is None:
        return None
    return [p for p in parameters if p["name"] != "sequence" and not p["keyword"]]


def misfit(entry: FunctionEntry, operation: Operation) -> str | None:
    """Return why a function cannot be called as an adapter's, if it cannot."""
    listed, data = entry.get("parameters") or (), data_parameters(entry)
    if any(p["name"] == "sequence" and p["required"] for p in listed) and not entry["sequences"]:
        return "takes a sequence, so EULER_SEQUENCES must list the labels to call it with"
    if data is None or sum(p["required"] for p in data) <= len(operation.shapes) <= len(data):
        return None
    names = ", ".join(parameter["name"] for parameter in listed)
    wanted = ", ".join(name for quantity in operation.parameters for name in quantity.part_names)
    problem = f"takes ({names}), but must take ({wanted})"
    if operation.has_angles:
        problem += ", and a parameter named sequence if it needs one"
    return problem


def _overload(entry: FunctionEntry, operations: Sequence[Operation]) -> Operation | None:
    """Return the first operation that the function's parameters suit; or else the first of all."""
    return min(operations, key=lambda operation: bool(misfit(entry, operation)), default=None)


def nothing_to_check(link: Link, reasons: Sequence[str]) -> NothingToCheckError:
    hello, name = link.start(), identify(link).name
    entries = _entries(hello, name)
    slips = [note for own in entries for note in _misspelling(own, entries)]
    lines = [f"{name} has no function that rotcheck can check.", *slips[:_NAMES_SHOWN], *reasons]
    advice = "In an adapter, name functions after operations, such as quat_to_matrix"
    if "single" in hello:
        joint = "." if hello["origin"].get("attribute") else ":"
        advice += (
            ", and export them; `rotcheck init` writes an example. "
            f"To check one function as it is, say {name}{joint}FUNCTION --as OPERATION"
        )
    return NothingToCheckError("\n".join([*dict.fromkeys(lines), advice]))


def _sequence_place(entry: FunctionEntry) -> int | None:
    for place, parameter in enumerate(entry.get("parameters") or ()):
        if parameter["name"] == "sequence":
            return None if parameter["keyword"] else place
        if not parameter["required"]:
            break
    return None


def _entries(hello: Hello, subject: str) -> dict[str, FunctionEntry]:
    listed: Any = hello.get("functions")
    entries: dict[str, FunctionEntry] = {}
    for item in listed if isinstance(listed, list) else [None]:
        entry: Any = {"name": item} if isinstance(item, str) else item
        if not _is_well_formed(entry):
            raise SubjectError(
                f'{subject}: "functions" in the handshake must list names, or objects such as '
                f'{{"name": "quat_to_euler", "sequences": ["zyx"]}}, not {excerpt(item or listed)}'
            )
        if "single" not in hello:  # only our own workers say more
            entry = {key: entry.get(key) for key in ("name", "sequences", "conventions")}
        entries[entry["name"]] = entry
    return entries


def _is_well_formed(entry: object) -> bool:
    if not isinstance(entry, dict) or not isinstance(entry.get("name"), str):
        return False
    labels = entry.get("sequences") or []
    return isinstance(labels, list | dict) and all(isinstance(label, str) for label in labels)


def _check_batch(batch: object, entries: dict[str, FunctionEntry], subject: str) -> None:
    if batch is None or isinstance(batch, bool):
        return
    for name in map(str, batch if isinstance(batch, list) else [batch]):
        if name not in entries:
            raise UsageError(
                f"{subject}: BATCH must be true or name functions, and there is no function "
                f"{excerpt(name)}.{did_you_mean(name, entries)}"
            )


def _misspelling(name: str, entries: dict[str, FunctionEntry]) -> list[str]:
    """Return a note if the name seems meant for an operation's."""
    stem = name.partition("__")[0]
    meant = [operation.name for operation in operations_named(stem) if operation.is_conversion]
    meant = meant or difflib.get_close_matches(stem.lower(), OPERATIONS, 1, _MISSPELLING_LIKENESS)
    if not meant or any(other.partition("__")[0] in meant for other in entries):
        if meant and stem.startswith(meant[0] + "_"):
            return [f"{name} is not checked: a suffix follows two underscores"]
        return []  # most likely a helper of the function that has the right name
    return [f"{excerpt(name)} is not checked: it is no operation's name. Did you mean {meant[0]}?"]
