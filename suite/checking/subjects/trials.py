"""Calls functions once on a harmless input, to learn how they are called and whether they exist."""

import math
import os
import re
from dataclasses import replace

import numpy as np

from ...base.errors import SubjectError, UsageError
from ...model.operations import Operation
from .declarations import check_keys
from .handshake import data_parameters, describe_function, lacks_sequences, takes, with_functions
from .link import Message
from .model import Calling, Fault, FunctionInfo, Subject, SubjectInfo
from .naming import operations_named

_ABSENT = re.compile("has no attribute|unexpected keyword|is not a (function|constructor)")


def confirm_single(subject: Subject, hello: Message, wanted: Operation | None) -> SubjectInfo:
    """Settles the operation of one function, and the way to call it."""
    info, entry = subject.info, hello["functions"][0]
    name = entry["name"]
    check_keys(hello.get("conventions"), None, f"{info.name}: CONVENTIONS")
    operations = [wanted] if wanted else operations_named(name)
    if not operations:
        raise UsageError(
            f"cannot tell from its name what {name} does; say so with --as OPERATION, "
            "such as --as matrix_to_quat"
        )
    choices = [
        [
            replace(describe_function(hello, entry, operation, info.name), own_calling=calling)
            for calling in _callings(operation, entry)
        ]
        for operation in operations
    ]
    if not any(choices) or lacks_sequences(entry):
        names = ", ".join(parameter["name"] for parameter in entry["parameters"])
        raise UsageError(
            f"{name}({names}) cannot be called as {operations[0].name}; name another operation "
            "with --as, or wrap it in an adapter (`rotcheck init` writes one)"
        )
    function = _choose(subject, list(filter(None, choices)), is_certain=bool(wanted))
    return with_functions(info, hello, [function], _remarks(function, entry))


def drop_unavailable(subject: Subject, info: SubjectInfo) -> SubjectInfo:
    """Leaves out the functions of a built-in adapter that name something this release lacks."""
    in_adapter = f"({os.path.basename(str(info.origin.file))}:"
    absent = [
        function.name
        for function in info.functions
        if (fault := _try(subject, function))
        and in_adapter in fault.message
        and _ABSENT.search(fault.message)
    ]
    if not absent:
        return info
    functions = tuple(function for function in info.functions if function.name not in absent)
    if not functions:
        raise SubjectError(f"{info.name} {info.version} is too old for its adapter; upgrade it")
    note = f"left out, since this release lacks them: {', '.join(absent)}"
    return replace(info, functions=functions, notes=(*info.notes, note))


def _try(subject: Subject, function: FunctionInfo) -> Fault | None:
    takes = function.operation.takes
    row = [x for n, taken in enumerate(takes) for x in taken.samples[takes[:n].count(taken)]]
    subject.renew_restarts()
    return subject.call(function, function.sequences[0], np.array([row])).faults.get(0)


def _choose(subject: Subject, choices: list[list[FunctionInfo]], is_certain: bool) -> FunctionInfo:
    """`choices` holds, for each possible operation, the ways to call it, the likeliest first."""
    fitting, faults = [], []
    for ways in choices:
        for function in (*ways, *(replace(way, batch=True) for way in ways if not way.batch)):
            if not (fault := _try(subject, function)):
                fitting.append(function)
                break
            faults.append(fault)
            if fault.kind == "timeout":
                break
    first = choices[0][0]
    name, meant = first.name, first.operation.name
    if len(fitting) == 1:
        return fitting[0]
    is_ours = name.partition("__")[0] == meant
    if is_certain or is_ours:
        return fitting[0] if fitting else first  # if it fails, the check will say how
    if fitting:
        options = " or ".join(f"--as {function.operation.name}" for function in fitting)
        raise UsageError(f"{name} fits more than one operation; choose {options}")
    raise UsageError(
        f"{name} looks like {meant}, but a trial call failed: {faults[0].message}. If it is that, "
        f"say --as {meant}; if not, name the operation with --as, or write an adapter."
    )


def _callings(operation: Operation, entry: Message) -> list[Calling]:
    """The ways to hand over a row that fit the function's parameters, the likeliest first."""
    usual = Calling.usual(operation)
    shapes, columns = usual.shapes, usual.columns
    parameters = data_parameters(entry) or []
    first_name = parameters[0]["name"].lower() if parameters else ""
    pattern = operation.takes[-1].parameter_names
    is_last_first = bool(pattern and re.fullmatch(pattern, first_name))
    ways, spread = [usual], columns
    if shapes[0] != shapes[-1]:
        cut = len(columns) - math.prod(shapes[-1])
        turned = Calling((shapes[-1], *shapes[:-1]), columns[cut:] + columns[:cut])
        ways.insert(0 if is_last_first else 1, turned)
        spread = turned.columns if is_last_first else columns
    if operation.is_conversion:
        ways.append(Calling(((),) * len(columns), spread))
        if shapes != ((len(columns),),):
            ways.append(Calling(((len(columns),),), columns))
    return [way for way in ways if takes(entry, len(way.shapes))]


def _remarks(function: FunctionInfo, entry: Message) -> list[str]:
    """What was assumed, so that no guess is silent."""
    notes = []
    if function.calling.columns[0]:
        last = function.operation.takes[-1].part_names[-1]
        notes.append(f"{function.name} is called with the {last} first")
    if unused := (data_parameters(entry) or [])[len(function.calling.shapes) :]:
        names = ", ".join(parameter["name"] for parameter in unused)
        notes.append(f"{function.name} is called with its default for {names}")
    return notes
