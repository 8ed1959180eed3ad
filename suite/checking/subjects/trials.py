"""Calls functions once on a harmless input, to learn whether they exist."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.errors import SubjectError
from ...model.quantities import Quantity
from .model import FunctionInfo, Reply, Subject, SubjectInfo

_ABSENT = re.compile("has no attribute|unexpected keyword|is not a (function|constructor)")


def drop_unavailable(subject: Subject, info: SubjectInfo) -> SubjectInfo:
    """Leaves out the functions of a built-in adapter that name something this release lacks."""
    in_adapter = f"({os.path.basename(str(info.origin.file))}:"
    absent = [
        function.name
        for function in info.functions
        if (fault := try_once(subject, function).faults.get(0))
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


def try_once(subject: Subject, function: FunctionInfo, *, valid: bool = True) -> Reply:
    subject.renew_restarts()
    row = sample_row(function.operation.parameters)
    return subject.call(function, function.sequences[0], row, valid=valid)


def sample_row(takes: Sequence[Quantity]) -> Floats:
    row = [x for n, taken in enumerate(takes) for x in taken.samples[takes[:n].count(taken)]]
    return np.array([row], float)
