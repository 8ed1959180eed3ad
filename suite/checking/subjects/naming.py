"""Reads an operation from a function's name, such as mat2quat or quaternionFromEuler."""

import re

from ...model.operations import OPERATIONS, Operation

# What people call each representation, once the words of a name are joined up. Some libraries
# say axis-angle for a rotation vector, so only the shapes can tell those apart.
_KINDS = {
    ("quat",): r"(unit)?(q|quat|quaternion)s?(wxyz|xyzw)?|uq|eulerparam(eter)?s",
    ("matrix",): r"(rot|rotation|r)?(m|mat|matrix|matrices|mtx)(3|33|3x3)?|r|rot|dcm|so3"
    r"|directioncosines?(matrix)?",
    ("euler",): r"(in|ex)?(trinsic)?(e|eul|euler|cardan|taitbryan)(angles?)?([xyz]{3}|[123]{3})?"
    r"(angles)?|rpy|ypr|hpr|angles|rollpitchyaw|yawpitchroll",
    ("axis_angle", "rotvec"): r"ax(is)?(and)?ang(le)?s?|ang(le)?(axis|vec)|aa",
    ("rotvec",): r"(rot|rotation|r)vec(tor)?s?|compactaxisangles?|exp(onential)?map|scaledaxis",
    ("mrp",): r"mrps?|modifiedrodrigues(param(eter)?s)?",
}
_QUAT = r"(?:unit)?(?:quaternions?|quats?|q)?"
_VERBS = {
    "quat_multiply": r"mul|mult|multiply|multiplication|(hamilton)?prod(uct)?|compose"
    r"|concat(enate)?|qmul",
    "quat_inverse": r"inv|inverse|invert|conj|conjugate",
    "quat_rotate": r"(rotate|apply|transform)(v|vec|vec3|vector|point)?s?(by|with)?"
    r"|(rot|prod|mul|mult)(v|vector)|vmul|(?<=q)rot",
    "quat_slerp": r"slerp",
    "quat_between": r"(rotation)?between(two)?(vectors)?|from(two|unit)vectors|shortestarc"
    r"|rotationto|fromto(rotation)?",
}
_FILLERS = {"convert", "get", "set", "make", "compute", "calc", "np", "numpy", "batch", "my"}
_UNITS = {"deg", "degrees", "rad", "radians"}


def operations_named(name: str) -> list[Operation]:
    """The operations that a name may stand for, the likeliest first."""
    stem = name.strip("_").partition("__")[0]
    if stem in OPERATIONS and "axis_angle" not in stem:
        return [OPERATIONS[stem]]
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
    return next((kinds for kinds, pattern in _KINDS.items() if re.fullmatch(pattern, text)), ())


def _conversions(text: str) -> list[str]:
    names = []
    for joint in re.finditer("to|2|from|as", text):
        left = _kinds(text[: joint.start()].removeprefix("from"))
        right = _kinds(text[joint.end() :])
        sources, targets = (right, left) if joint[0] == "from" else (left, right)
        names += [f"{source}_to_{target}" for source in sources for target in targets]
    return list(dict.fromkeys(names))


def _others(text: str) -> list[str]:
    return [name for name, verb in _VERBS.items() if re.fullmatch(f"{_QUAT}({verb}){_QUAT}", text)]
