"""Reads the shapes that a function's docstring and types give its arguments and its result."""

import re
from collections.abc import Iterable

from ..plans.calls import Candidate
from ..plans.members import Member, Parameter
from ..subjects.docstrings import description_of

Shape = tuple[int, ...]

_ANY_COUNT = r"(?:\.\.\.|\*\w*|[NnBb]|(?:batch|num)\w*)"
_TIMES = r"(?:\s*[,x\N{MULTIPLICATION SIGN}]\s*|[- ]by[- ])"
_LENGTH = r"(?<![\w.,]){0}[- ](?:element|vector|tuple|array)|length[- ]{0}\b"
_NUMBER = re.compile(
    r"(?i)(?<![\w\[])(float|double|scalar|number|real)(?![\w\[])"
)  # no array's type


def promises_batches(candidate: Candidate) -> bool:
    """Return whether its docstring or types give each argument a shape such as (..., 4) or Nx3x3.

    Nothing is read into an operation that takes a lone number, which may be one for all rows.
    """
    member, shapes = candidate.member, candidate.operation.shapes
    if member.role != "function" or () in shapes:
        return False
    arguments = re.split(r"(?i)\b(?:returns?|outputs?)\b\W*\n|\. Returns", member.doc)[0]
    text = " ".join([arguments, *(parameter.annotation for parameter in member.parameters)])

    def count(shape: Shape) -> int:
        sizes = "".join(f"{_TIMES}{size}" for size in shape)
        return len(re.findall(rf"(?<![\w.]){_ANY_COUNT}{sizes}(?!{_TIMES}\w|\d)", text))

    return all(count(shape) >= shapes.count(shape) for shape in shapes)


def documents_arguments(member: Member, given: Iterable[tuple[Parameter, Shape]]) -> bool:
    """Return whether each parameter is said to have the very shape that it is given."""
    texts = description_of(member.doc, [x.name for x in member.parameters]).parameters
    return all(_states(f"{x.annotation} {texts.get(x.name, '')}", shape) for x, shape in given)


def documents_result(member: Member, shape: Shape) -> bool:
    return _states(description_of(member.doc, [x.name for x in member.parameters]).result, shape)


def _states(text: str, shape: Shape) -> bool:
    """Return whether a text gives this shape, as in (4,), (..., 4), 3x3 or "4 element"."""
    if not shape:
        return bool(_NUMBER.search(text))
    sizes = _TIMES.join(map(str, shape))
    bracketed = rf"[(\[]\s*(?:(?:\.\.\.|\*),\s*)?{sizes}\s*,?\s*[)\]]"
    bare = rf"(?<![\w,(\[-])(?<!, ){sizes}(?!{_TIMES}\w|\d)" if shape[1:] else _LENGTH.format(sizes)
    return bool(re.search(f"{bracketed}|{bare}", text))
