"""Tells a fault that is a function's own from one that a wrong call of ours would cause."""

import re
from collections.abc import Collection

from ..plans.calls import Candidate, Promise
from ..plans.functions import Fault
from .parameters import filled_by
from .shapes import documents_result

_UNBOUND_NAMES = ("NameError", "UnboundLocalError", "ReferenceError")
_ABSENT = re.compile(
    r"(?i)ImportError|StandInError|ModuleNotFound|not ?(yet )?implemented|deprecat|removed"
)
# What code says when it wants an object of some class, and not the numbers that it was given.
_WANTS_OBJECT = re.compile(
    r"AttributeError: (?!'(bool|str|int|NoneType)')|KeyError: (?!-?\d+\.\d)"
    r"|not a function|Cannot (read|cast)|unsupported operand"
)
_ABOUT_SHAPE = re.compile(
    r"only integers|indices|shape|dimension|unpack|length|invalid index|out of bounds|subscriptable"
)
_WRONG_SIZE = re.compile(r"returned (shape|\d+ numbers)")


def is_absent(message: str) -> bool:
    """Return whether an exception says that the function is not there to be called."""
    return bool(_ABSENT.search(message))


def is_beyond_arguments(fault: Fault) -> bool:
    """Return whether no argument could cause it, be the call right or wrong."""
    if fault.kind == "exception":
        return fault.message.startswith(_UNBOUND_NAMES)
    return fault.kind in ("crash", "timeout") and not fault.is_refusal


def is_own_fault(
    candidate: Candidate, fault: Fault, *, is_documented: bool, usual_names: Collection[str]
) -> bool:
    """Return whether a fault on every input is the function's own.

    The surer the call, the more faults are. `is_documented` says that it passes the shapes that
    the docstring gives, and `usual_names` are the parameters of the library's sound functions.
    """
    member, operation, message = candidate.member, candidate.operation, fault.message
    if is_beyond_arguments(fault):
        return True
    filled = [parameter.name for parameter in filled_by(member, operation)]
    takes_nothing = not (filled or member.takes_more)
    if fault.kind != "exception":
        is_said = documents_result(member, operation.gives.array_shape)
        return (is_documented or takes_nothing) and is_said and bool(_WRONG_SIZE.match(message))
    if takes_nothing or is_absent(message):
        return not is_absent(message)

    is_about_shape = bool(_ABOUT_SHAPE.search(message))
    if fault.is_refusal or _WANTS_OBJECT.search(message):
        return is_documented and fault.is_refusal and is_about_shape
    has_precedent = bool(filled) and all(name in usual_names for name in filled)
    if is_about_shape:
        return is_documented or (has_precedent and candidate.promise >= Promise.SURE)
    return is_documented or has_precedent or candidate.promise >= Promise.SURE
