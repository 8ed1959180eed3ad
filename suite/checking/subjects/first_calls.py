"""Calls functions once on a harmless input, to learn whether they exist and what they take."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....adapters.workers.messages import Hello
from ...base.arrays import Floats
from ...base.errors import SubjectError
from ...model.quantities import Quantity
from ...model.widths import FLOAT32
from ..plans.functions import FunctionInfo, Mode, Reply
from .interface import Subject, SubjectInfo

_ABSENT = re.compile("has no attribute|unexpected keyword|is not a (function|constructor)")


def without_unavailable(subject: Subject, adapter_file: str) -> SubjectInfo:
    """Leave out the functions of a built-in adapter that name something this release lacks."""
    info, in_adapter = subject.info, f"({os.path.basename(adapter_file)}:"
    absent = []
    for function in info.functions:
        fault = try_once(subject, function).faults.get(0)
        if fault and in_adapter in fault.message and _ABSENT.search(fault.message):
            absent.append(function.name)
    if not absent:
        return info
    functions = tuple(function for function in info.functions if function.name not in absent)
    if not functions:
        raise SubjectError(f"{info.name} {info.version} is too old for its adapter; upgrade it")
    note = f"left out, since this release lacks them: {', '.join(absent)}"
    return replace(info, functions=functions, notes=(*info.notes, note))


def with_own_arrays(subject: Subject, function: FunctionInfo, hello: Hello) -> FunctionInfo:
    """Give a function the tensors that it computes with, unless ARRAYS says which it takes.

    It computes with them if it can be differentiated through them.
    """
    entry = next(x for x in hello["functions"] if x["name"] == function.adapter_name)
    for kind in entry.get("arrays", ()) if hello.get("arrays") is None else ():
        narrow = replace(function, arrays=kind, float_width=FLOAT32.name)
        if not try_once(subject, narrow, "gradient", valid=False).faults:
            function = replace(function, arrays=kind)
            break
    if function.arrays in hello.get("narrow_arrays", ()):
        return replace(function, float_width=function.float_width or FLOAT32.name)
    return function


def try_once(
    subject: Subject, function: FunctionInfo, mode: Mode = "plain", *, valid: bool = True
) -> Reply:
    subject.renew_restarts()
    row = sample_row(function.operation.parameters)
    return subject.call(function, function.sequences[0], row, mode, valid=valid)


def sample_row(takes: Sequence[Quantity]) -> Floats:
    """Return one ordinary input, in which like arguments differ."""
    row = [x for n, taken in enumerate(takes) for x in taken.samples[takes[:n].count(taken)]]
    return np.array([row], float)
