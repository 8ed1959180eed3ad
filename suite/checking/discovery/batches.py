"""Reads whether a function says that it takes batches."""

import re

from ..plans.calls import Candidate

_ANY_COUNT = r"(?:\.\.\.|\*\w*|[NnBb]|(?:batch|num)\w*)"
_TIMES = r"(?:\s*[,x\N{MULTIPLICATION SIGN}]\s*|[- ]by[- ])"


def promises_batches(candidate: Candidate) -> bool:
    """Return whether its docstring or types give each argument a shape such as (..., 4) or Nx3x3.

    Nothing is read into an operation that takes a lone number, which may be one for all rows.
    """
    member, shapes = candidate.member, candidate.operation.shapes
    if member.role != "function" or () in shapes:
        return False
    arguments = re.split(r"(?i)\b(?:returns?|outputs?)\b\W*\n|\. Returns", member.doc)[0]
    text = " ".join([arguments, *(parameter.annotation for parameter in member.parameters)])

    def count(shape: tuple[int, ...]) -> int:
        sizes = "".join(f"{_TIMES}{size}" for size in shape)
        return len(re.findall(rf"(?<![\w.]){_ANY_COUNT}{sizes}(?!{_TIMES}\w|\d)", text))

    return all(count(shape) >= shapes.count(shape) for shape in shapes)
