"""What the name, the type and the default of a parameter say of its purpose, in any language."""

import re
from collections.abc import Collection, Sequence

from ...model.operations import Operation
from ...model.quantities import Stack
from ...model.representations import KINDS
from ...model.representations.rigid import PoseRepresentation
from ..plans.members import Member, Parameter
from ..subjects.naming import read_name

_LABEL_NAME = re.compile(r"(?i).*(axes|sequence|order(ing)?|convention)|(.*_)?(seq|ord)")
_AXIS_NAME = re.compile(r"(?i)(.*_)?(axis|basis)(_?(name|index|idx|id|label))?|ax|about")
_LABEL_DEFAULT = re.compile(r"(?i)[sr]?[xyz123]{3}")
_FRAME_FLAG = re.compile(r"(?i).*([ie][nx]trinsic|static|fixed).*")
_CHECKING_FLAG = re.compile(r"(?i)(strict_?)?(check|validate|verify)\w*")
_CAREFUL_FLAG = re.compile(r"(?i).*(short|norm|safe|check|clamp|robust).*")
_OUTPUT_NAME = re.compile(r"out(put|_?[a-zA-Z]+)?|de?st|res(ult)?")
_OFFSET_NAME = re.compile(r"(?i)\w+offset\d?")
_SCALAR_PART = re.compile(r"(q_?)?w")
_OUTSIDE_WORLD = re.compile(r"(?i).*(path|file|filename|dir_?name|directory|folder|url|host|cmd)s?")
# Names that fit any argument: a symbol, a Greek letter, or a word for its place in the call.
_NEUTRAL_NAME = re.compile(
    r"(?i)_*([^\W\d_]{0,2}_?\d*|[a-z]2[a-z]|alpha|beta|gamma|theta|phi|psi|sigma|omega|tau|rho"
    r"|other|[lr]hs|left|right|first|second|val(ue)?s?|data|arr(ay)?|in(put)?|src|source|self|this"
    r"|start|end|from|to|target|eye|dir(ection)?|forward|amount|fraction|ratio|factor"
    r"|roll|pitch|yaw|heading|bank|rads?)_?\d?"
    r"(_?(arr(ay)?|list))?"
)
_ARRAY_OPTIONS = ("dtype", "device")
_SPELLED_OUT = ("matrix", "quaternion", "quat", "euler")
_LARGEST_TOLERANCE = 1e-3


def is_flag(parameter: Parameter) -> bool:
    return isinstance(parameter.default, bool) or parameter.takes == "flag"


def is_checking_flag(name: str) -> bool:
    """Return whether a flag makes a function refuse input that is not quite valid."""
    return bool(_CHECKING_FLAG.fullmatch(name))


def is_careful_flag(name: str) -> bool:
    """Return whether a flag asks for more care, so that a caller would turn it on."""
    return bool(_CAREFUL_FLAG.fullmatch(name))


def is_label_name(name: str) -> bool:
    """Return whether a parameter is named as one for an Euler sequence."""
    return bool(_LABEL_NAME.fullmatch(name))


def is_axis_name(name: str) -> bool:
    """Return whether a parameter may take one coordinate axis, as a letter or an index."""
    return bool(_AXIS_NAME.fullmatch(name))


def is_output_name(name: str) -> bool:
    return bool(_OUTPUT_NAME.fullmatch(name))


def is_scalar_part(name: str) -> bool:
    """Return whether a parameter or field is named as a quaternion's scalar part."""
    return bool(_SCALAR_PART.fullmatch(name))


def is_offset(parameter: Parameter) -> bool:
    """Return whether it is a required index into the array before it."""
    return parameter.is_required and bool(_OFFSET_NAME.fullmatch(parameter.name))


def names_outside_world(parameter: Parameter) -> bool:
    """Return whether it takes a path, an address or a command."""
    return not is_flag(parameter) and bool(_OUTSIDE_WORLD.fullmatch(parameter.name))


def takes_numbers(parameter: Parameter) -> bool:
    """Return whether an operation's numbers may go there."""
    is_other = is_flag(parameter) or is_offset(parameter) or _is_setting(parameter.default)
    is_other |= parameter.name in _ARRAY_OPTIONS
    is_other |= parameter.is_keyword and not parameter.is_required
    return not (parameter.takes == "function" or is_other)


def label_parameters(parameters: Sequence[Parameter]) -> tuple[Parameter, ...]:
    """Return those that take an Euler sequence: one label, or three axes and perhaps a flag."""
    for n, parameter in enumerate(parameters):
        is_named = is_label_name(parameter.name) and not is_flag(parameter)
        default = parameter.default
        if is_named or (isinstance(default, str) and _LABEL_DEFAULT.fullmatch(default)):
            return (parameter,)
        axes, after = parameters[n : n + 3], parameters[n + 3 : n + 4]
        if len(axes) == 3 and _are_axis_indices([axis.name for axis in axes]):
            return (*axes, *(flag for flag in after if _FRAME_FLAG.fullmatch(flag.name)))
    return ()


def labels_for(member: Member, operation: Operation) -> tuple[Parameter, ...]:
    """Return the parameters that would take the operation's label, if it has one."""
    if operation.has_angles:
        return label_parameters(member.parameters)
    axes = [x for x in member.parameters if is_axis_name(x.name) and not is_flag(x)]
    return tuple(axes[:1]) if operation.takes_label else ()


def has_telling_parameter(member: Member, operation: Operation) -> bool:
    """Return whether a parameter has a name that speaks for the operation, as `up` does."""
    pattern = operation.names.parameter
    return bool(pattern) and any(re.fullmatch(str(pattern), x.name) for x in member.parameters)


def could_hold(member: Member, operation: Operation) -> bool:
    """Return whether it has about as many parameters as the operation's arguments could fill."""
    labels = labels_for(member, operation)
    slots = [x for x in member.parameters if takes_numbers(x) and x not in labels]
    has_object = member.role in ("method", "property")
    is_enough = member.takes_more or len(slots) + has_object >= len(operation.parameters)
    most = operation.input_size + operation.gives.size + operation.takes_label
    return is_enough and sum(x.is_required for x in slots) <= most


def names_other_kind(member: Member, operation: Operation) -> bool:
    """Return whether a parameter is called just what the operation neither takes nor gives."""
    sides = [
        x.member if isinstance(x, Stack) else x for x in (*operation.parameters, operation.gives)
    ]
    # A pose holds a rotation, and is a matrix.
    if any(isinstance(side, PoseRepresentation) for side in sides):
        return False
    required = (x.name for x in member.parameters if x.is_required)
    named = (read_name(name).kinds for name in required if name in _SPELLED_OUT)
    return any(all(KINDS[kind] not in sides for kind in kinds) for kinds in named)


def are_plain(member: Member, operation: Operation, usual_names: Collection[str]) -> bool:
    """Return whether no parameter speaks of what the operation lacks, such as `shear`."""
    sides = (*operation.takes, operation.gives)
    kinds = {side.name for side in sides}
    words = {word for side in sides for word in (side.noun, *side.part_names, *side.columns)}

    def is_plain(text: str) -> bool:
        name = read_name(text)
        is_ours = name.has("rotation") or name.has("vector") or not kinds.isdisjoint(name.kinds)
        is_neutral = _NEUTRAL_NAME.fullmatch("_".join(word.text for word in name.words))  # as aUnit
        return is_ours or bool(is_neutral) or any(word.text in words for word in name.words)

    filled = filled_by(member, operation)
    names = [parameter.name for parameter in filled]
    stems = [name[:-1] for name in names if name[1:]]
    are_unlike = len({*operation.takes}) == len(operation.takes) == len(names) > 1
    if are_unlike and len(set(stems)) < len(stems):  # as qa and qb are no quaternion and vector
        return False
    return all(
        x in usual_names or _NEUTRAL_NAME.fullmatch(x) or is_output_name(x) or is_plain(x)
        for x in names
        if not re.fullmatch(operation.names.parameter or "", x)
    )


def filled_by(member: Member, operation: Operation) -> list[Parameter]:
    """Return the parameters for numbers that have no default; if none, the first few."""
    labels = (*label_parameters(member.parameters), *labels_for(member, operation))
    slots = [x for x in member.parameters if takes_numbers(x) and x not in labels]
    count = len(operation.parameters) - (member.role in ("method", "property"))
    return [x for x in slots if not x.has_default] or slots[:count]


def _is_setting(default: bool | float | str | None) -> bool:
    """Return whether a default is that of a mode, a count or a tolerance."""
    if default is None or isinstance(default, str):
        return default is not None
    return 0 < default <= _LARGEST_TOLERANCE or (default >= 2 and default % 1 == 0)


def _are_axis_indices(names: list[str]) -> bool:
    return names == ["i", "j", "k"] or all(re.search("axis|basis", name) for name in names)
