"""Picks the operations from the functions that a subject lists in its handshake."""

import difflib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from ...base.errors import SubjectError, UsageError, did_you_mean
from ...model.operations import OPERATIONS, Operation, is_reserved
from ...model.results import Unchecked
from .declarations import arrays_of, calls_of, check_keys, declare
from .link import Message, excerpt
from .model import FunctionInfo, Mode, SubjectInfo
from .naming import operations_named

# How alike a name must be to an operation's to pass for a slip.
_MISSPELLING_LIKENESS = 0.85
_NAMES_SHOWN = 6


def read_handshake(hello: Message, info: SubjectInfo) -> SubjectInfo:
    entries = _entries(hello, info.name)
    check_keys(hello.get("conventions"), entries, f"{info.name}: CONVENTIONS")
    _check_batch(hello.get("batch"), entries, info.name)
    functions, notes = [], []
    for name, entry in entries.items():
        operation = OPERATIONS.get(name.partition("__")[0])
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
        raise SubjectError(nothing_to_check(hello, info, notes))
    if info.origin.is_single and len(functions) == 1:  # it was written for one, and stands for it
        own = str(info.origin.attribute or info.name).rpartition(".")[2]
        functions = [replace(functions[0], name=own, wrapper=functions[0].name)]
    listed = hello["unchecked"].items() if isinstance(hello.get("unchecked"), dict) else ()
    unchecked = tuple(Unchecked(excerpt(name), excerpt(reason)) for name, reason in listed)
    info = replace(info, unchecked=unchecked)
    return _with_functions(info, hello, functions, notes)


def read_single(hello: Message, info: SubjectInfo, wanted: Operation | None) -> SubjectInfo:
    entry = hello["functions"][0]
    check_keys(hello.get("conventions"), None, f"{info.name}: CONVENTIONS")
    if not (operation := wanted or next(iter(operations_named(entry["name"])), None)):
        raise UsageError(f"say with --as OPERATION what {entry['name']} does")
    return _with_functions(info, hello, [describe_function(hello, entry, operation, info.name)], [])


def _with_functions(
    info: SubjectInfo, hello: Message, functions: list[FunctionInfo], notes: list[str]
) -> SubjectInfo:
    offered = hello["modes"] if isinstance(hello.get("modes"), list) else []
    modes = tuple(mode for mode in get_args(Mode) if mode in ("plain", "whole", *offered))
    words = hello.get("require") or []
    info = replace(info, require=tuple(map(excerpt, words if isinstance(words, list) else [words])))
    return replace(info, functions=tuple(functions), modes=modes, notes=(*info.notes, *notes))


def describe_function(
    hello: Message, entry: Message, operation: Operation, subject: str
) -> FunctionInfo:
    name, batch = entry["name"], hello.get("batch")
    labels = tuple(entry.get("sequences") or ()) if operation.has_angles else ()
    function = FunctionInfo(
        name,
        operation,
        sequences=tuple(dict.fromkeys(labels)) or (None,),
        batch=name in batch if isinstance(batch, list) else batch in (True, name),
        sequence_place=_sequence_place(entry),
        sequence_literals=entry.get("literals") or {},
        arrays=arrays_of(hello, name, subject),
        calls=calls_of(hello, name),
    )
    return declare(function, hello, entry, subject)


def data_parameters(entry: Message) -> list[Message] | None:
    """The parameters that can take numbers by position; None if they are not known."""
    if entry.get("parameters") is None:
        return None
    return [p for p in entry["parameters"] if p["name"] != "sequence" and not p["keyword"]]


def takes(entry: Message, count: int) -> bool:
    """Whether the function can be called with this many arguments, and a sequence if need be."""
    if (parameters := data_parameters(entry)) is None:
        return True
    return sum(parameter["required"] for parameter in parameters) <= count <= len(parameters)


def lacks_sequences(entry: Message) -> bool:
    parameters = entry.get("parameters") or ()
    is_needed = any(p["name"] == "sequence" and p["required"] for p in parameters)
    return is_needed and not entry.get("sequences")


def _sequence_place(entry: Message) -> int | None:
    for place, parameter in enumerate(entry.get("parameters") or ()):
        if parameter["name"] == "sequence":
            return None if parameter["keyword"] else place
        if not parameter["required"]:
            break
    return None


def _entries(hello: Message, subject: str) -> dict[str, Message]:
    listed = hello.get("functions")
    entries = {}
    for item in listed if isinstance(listed, list) else [None]:
        entry: Any = {"name": item} if isinstance(item, str) else item
        if not _is_well_formed(entry):
            raise SubjectError(
                f'{subject}: "functions" in the handshake must list names, or objects such as '
                f'{{"name": "quat_to_euler", "sequences": ["zyx"]}}, not {excerpt(item or listed)}'
            )
        entries[entry["name"]] = entry
    if "single" not in hello:  # only our own workers describe signatures
        known = ("name", "sequences", "conventions")
        return {name: {key: entry.get(key) for key in known} for name, entry in entries.items()}
    return entries


def _is_well_formed(entry: object) -> bool:
    if not isinstance(entry, dict) or not isinstance(entry.get("name"), str):
        return False
    labels = entry.get("sequences") or []
    return isinstance(labels, list | dict) and all(isinstance(label, str) for label in labels)


def _check_batch(batch: object, entries: dict[str, Message], subject: str) -> None:
    if batch is None or isinstance(batch, bool):
        return
    for name in map(str, batch if isinstance(batch, list) else [batch]):
        if name not in entries:
            raise UsageError(
                f"{subject}: BATCH must be true or name functions, and there is no function "
                f"{excerpt(name)}.{did_you_mean(name, entries)}"
            )


def misfit(entry: Message, operation: Operation) -> str | None:
    """Why a function cannot be called as an adapter's."""
    if lacks_sequences(entry):
        return "takes a sequence, so EULER_SEQUENCES must list the labels to call it with"
    count = len(operation.shapes)
    if takes(entry, count):
        return None
    names = ", ".join(parameter["name"] for parameter in entry["parameters"])
    wanted = ", ".join(name for quantity in operation.parameters for name in quantity.part_names)
    sequence = ", and a parameter named sequence if it needs one" * operation.has_angles
    return f"takes ({names}), but must take ({wanted}){sequence}"


def _misspelling(name: str, entries: dict[str, Message]) -> list[str]:
    stem = name.partition("__")[0]
    meant = [operation.name for operation in operations_named(stem) if operation.is_conversion]
    meant = meant or difflib.get_close_matches(stem.lower(), OPERATIONS, 1, _MISSPELLING_LIKENESS)
    if not meant or any(other.partition("__")[0] in meant for other in entries):
        if meant and stem.startswith(meant[0] + "_"):
            return [f"{name} is not checked: a suffix follows two underscores"]
        return []  # most likely a helper of the function that has the right name
    return [f"{excerpt(name)} is not checked: it is no operation's name. Did you mean {meant[0]}?"]


def nothing_to_check(hello: Message, info: SubjectInfo, reasons: Sequence[str]) -> str:
    entries = _entries(hello, info.name)
    slips = [note for name in entries for note in _misspelling(name, entries)]
    lines = [
        f"{info.name} has no function that rotcheck can check.",
        *slips[:_NAMES_SHOWN],
        *reasons,
    ]
    advice = "In an adapter, name functions after operations, such as quat_to_matrix"
    if info.language != "command":
        export = ", and export them" * (info.language == "javascript")
        advice += f"{export}; `rotcheck init` writes an example. To check one function as it is, "
        advice += f"say {info.name}{'.' if info.origin.attribute else ':'}FUNCTION --as OPERATION"
    return "\n".join([*dict.fromkeys(lines), advice])
