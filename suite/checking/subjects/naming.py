"""Reads an operation from a function's name, such as mat2quat or quaternionFromEuler."""

import re

from ...model.forms import CANONICAL_QUAT
from ...model.operations import OPERATIONS, Operation
from ...model.representations import REPRESENTATIONS

_FILLERS = {"convert", "get", "set", "make", "compute", "calc", "np", "numpy", "batch", "my"}
_UNITS = {"deg", "degrees", "rad", "radians"}


def operations_named(name: str) -> list[Operation]:
    """The operations that a name may stand for, the likeliest first."""
    stem = name.strip("_").partition("__")[0]
    if (own := OPERATIONS.get(stem)) and not _has_namesake(own):
        return [own]
    words = [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d", stem)]
    words = [word for word in words if word not in _FILLERS | _UNITS]
    # A trailing word may name a method, as in mat2quat_shepperd; but no representation is dropped.
    while words:
        if names := _conversions("".join(words)) or _others("".join(words)):
            return [OPERATIONS[name] for name in names if name in OPERATIONS]
        dropped = words.pop()
        if _kinds(dropped) or not re.search("to|2|from", "".join(words)):
            break
        if dropped in ("rate", "rates", "dot", "jacobian", "derivative", "velocity", "error"):
            break
    return []


def _kinds(text: str) -> tuple[str, ...]:
    return tuple(kind for kind, r in REPRESENTATIONS.items() if re.fullmatch(r.called, text))


def _has_namesake(operation: Operation) -> bool:
    """Whether people give the name of one of its representations to another too."""
    return any(
        len(_kinds(kind.replace("_", ""))) > 1 for kind in (operation.kind, operation.result)
    )


def _conversions(text: str) -> list[str]:
    names = []
    for joint in re.finditer("to|2|from|as", text):
        left = _kinds(text[: joint.start()].removeprefix("from"))
        right = _kinds(text[joint.end() :])
        sources, targets = (right, left) if joint[0] == "from" else (left, right)
        names += [f"{source}_to_{target}" for source in sources for target in targets]
    return list(dict.fromkeys(names))


def _others(text: str) -> list[str]:
    """A verb, with the representation before or after it; without one, a quaternion is meant."""
    names = []
    for name, operation in OPERATIONS.items():
        kind = f"(?:{operation.representation.called})" + "?" * (
            operation.kind == CANONICAL_QUAT.kind
        )
        verb = operation.called
        if verb and re.fullmatch(f"{kind}({verb})({kind})?|({verb}){kind}", text):
            names.append(name)
    return names
