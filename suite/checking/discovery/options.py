"""Functions in which a string chooses the result or the method, as in convert(m, to="quat")."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..plans.members import Member, Option, Parameter
from ..subjects.naming import read_name
from .parameters import is_axis_name, label_parameters

_CHOOSING = re.compile(r"(?i)(.*_)?(to|target|method|algorithm|mode|kind|type|format|repr\w*)_?")
_METHOD = re.compile(r"(?i)(.*_)?(method|algo(rithm)?|solver)")
_SOURCE = re.compile(r"(?i)(from|source|src|in(put)?)(_.*)?")
_CONVENTION = re.compile(r"(?i)deg(rees?)?|rad(ians?)?|[wxyz123]{3,4}|(in|ex)trinsic")
_MOST_OPTIONS = 12


def with_targets(members: Iterable[Member]) -> Iterator[Member]:
    """Yield the members; and for one whose option names a representation, one for each such."""
    for member in members:
        options = [x for x in _options(member) if not _METHOD.fullmatch(x.parameter.name)]
        options = [option for option in options if read_name(option.value).kinds]
        is_telling = any(read_name(option.value).is_telling for option in options)
        has_other_default = any(x.parameter.default for x in options) and not options[0].is_default
        if not is_telling or has_other_default or member.role == "constructor":
            yield member
            continue
        for option in options:
            joint = "from" if _SOURCE.fullmatch(option.parameter.name) else "to"
            stem = re.sub(rf"(?i)_?{joint}$", "", member.name)
            yield replace(_choosing(member, option), title=f"{stem}_{joint}_{option.value}")


def with_other_methods(member: Member) -> list[Member]:
    """Return the member with each string that may choose another way to the same result."""
    options = [] if member.option else _options(member)
    return [_choosing(member, option) for option in options if not option.is_default]


def is_called_method(member: Member) -> bool:
    """Return whether the name of its option says that this leaves the result as it is."""
    return bool(member.option and _METHOD.fullmatch(member.option.parameter.name))


def _options(member: Member) -> list[Option]:
    labels = label_parameters(member.parameters)
    choosing = [x for x in member.parameters if x not in labels and _chooses(x)]
    choosing.sort(
        key=lambda x: not (read_name(str(x.default)).kinds or _CHOOSING.fullmatch(x.name))
    )
    parameter = next(iter(choosing), None)
    if not parameter:
        return []
    default = [parameter.default] if isinstance(parameter.default, str) else []
    values = [x for x in dict.fromkeys([*default, *member.strings]) if not _CONVENTION.fullmatch(x)]
    return [Option(parameter, value) for value in values[:_MOST_OPTIONS]]


def _chooses(parameter: Parameter) -> bool:
    if is_axis_name(parameter.name):
        return False
    if isinstance(parameter.default, str):
        return not _CONVENTION.fullmatch(parameter.default)
    return parameter.default is None and bool(_CHOOSING.fullmatch(parameter.name))


def _choosing(member: Member, option: Option) -> Member:
    return replace(member, option=option, identity=f"{member.identity}:{option.value}")
