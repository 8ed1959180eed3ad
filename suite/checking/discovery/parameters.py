"""What the name, the type and the default of a parameter say of its purpose, in any language."""

import re
from collections.abc import Sequence

from ..plans.members import Parameter

_LABEL_NAME = re.compile(r"(?i).*(axes|sequence|order(ing)?|convention)|(.*_)?(seq|ord)")
_LABEL_DEFAULT = re.compile(r"(?i)[sr]?[xyz123]{3}")
_FRAME_FLAG = re.compile(r"(?i).*([ie][nx]trinsic|static|fixed).*")
_CHECKING_FLAG = re.compile(r"(?i)(strict_?)?(check|validate|verify)\w*")
_CAREFUL_FLAG = re.compile(r"(?i).*(short|norm|safe|check|clamp|robust).*")
_OUTPUT_NAME = re.compile(r"out(put|_?[a-zA-Z]+)?|de?st|res(ult)?")
_OFFSET_NAME = re.compile(r"(?i)\w+offset\d?")
_SCALAR_PART = re.compile(r"(q_?)?w")
_OUTSIDE_WORLD = re.compile(r"(?i).*(path|file|filename|dir_?name|directory|folder|url|host|cmd)s?")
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
    return not (parameter.is_keyword or is_other)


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


def _is_setting(default: bool | float | str | None) -> bool:
    """Return whether a default is that of a mode, a count or a tolerance."""
    if default is None or isinstance(default, str):
        return default is not None
    return 0 < default <= _LARGEST_TOLERANCE or (default >= 2 and default % 1 == 0)


def _are_axis_indices(names: list[str]) -> bool:
    return names == ["i", "j", "k"] or all(re.search("axis|basis", name) for name in names)
