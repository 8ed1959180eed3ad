"""Presents the functions of a C program as the members of a library."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from ....model.results import Reason
from ...discovery.screening import Screen, is_rotation_class
from ...plans.calls import GivenUpError
from ...plans.expressions import Reference
from ...plans.members import Member, Parameter, Survey
from ...subjects.docstrings import comment_above
from .declarations import Symbol, Type
from .frames import Frame, UnfitError, cells_of, frame_of
from .program import Program
from .unit import TranslationUnit


def survey_of(program: Program) -> Survey:
    """Describe the functions; those of the system's headers only if there are no others."""
    unit = program.unit
    own = unit.files - unit.system_files
    survey = _survey(program, own)
    if survey.unchecked or survey.members:
        return survey
    survey = _survey(program, unit.files)
    return replace(survey, members=[x for x in survey.members if not x.name.startswith("_")])


def _survey(program: Program, files: set[str]) -> Survey:
    unit = program.unit
    # What a header's source keeps to itself is no part of the header.
    hidden = {str(program.heading.file)} - {str(program.file)}
    shown = files - hidden
    functions = [x for x in unit.symbols.values() if x.is_function and shown.intersection(x.files)]
    members = [_member(x, unit) for x in functions]
    macros = [name for name, x in unit.macros.items() if x.takes_arguments and x.file in shown]
    unread = [name for name, file in unit.unread.items() if file in shown]
    reasons = dict.fromkeys(unread, Reason.NOT_READ) | dict.fromkeys(macros, Reason.MACRO)
    others = [Member(name) for name in reasons if name not in unit.symbols and name[0] != "_"]
    looks = filter(Screen(Survey([*members, *others])).speaks, others)
    return Survey(members, [reasons[x.name].of(x.name) for x in looks])


def _member(symbol: Symbol, unit: TranslationUnit) -> Member:
    listed = unit.prototype(symbol.name).parameters
    parameters = tuple(Parameter(name, annotation=type_.title) for name, type_ in listed)
    member = Member(
        symbol.name,
        parameters=parameters,
        doc=_comments(symbol.name, unit),
        span=unit.span(symbol.name),
        reference=Reference((symbol.name,)),
        file_name=Path(symbol.files[0]).stem,
        is_storage_unknown=True,
    )
    first = parameters[0].annotation if parameters else ""
    # As in normalize(Quaternion *q), the type of the first parameter stands for a class.
    if first and is_rotation_class(first) and not Screen(Survey(())).speaks(member):
        return replace(member, owner=first)
    return member


def _comments(name: str, unit: TranslationUnit) -> str:
    """Return the comments above a function's declarations and its definition."""
    comments = (comment_above(*place) for place in unit.declared_at(name))
    return "\n\n".join(dict.fromkeys(filter(None, comments)))


def frames_of(
    program: Program, names: Iterable[str]
) -> tuple[list[Frame], dict[str, GivenUpError]]:
    """Return the frames of these functions; and for each that is not to be called, why."""
    unit, frames, reasons = program.unit, [], {}
    constants = [
        *unit.types.enumerators,
        *(x for x, y in unit.macros.items() if not y.takes_arguments),
    ]
    taken = {*unit.symbols, *unit.types.typedefs, *unit.macros, *constants}
    for name in names:
        if effects := program.effects(name):
            reasons[name] = GivenUpError(", ".join(effects), Reason.HAS_EFFECTS)
            continue
        try:
            frame = frame_of(name, unit.prototype(name), _shared(program, name), taken, constants)
        except UnfitError as error:
            reasons[name] = GivenUpError(str(error), Reason.UNCALLABLE)
            continue
        if frame.writable_places:
            frames.append(frame)
        else:
            reasons[name] = GivenUpError("", Reason.NO_OUTPUT)
    return frames, reasons


@lru_cache(maxsize=1)  # a function's candidates come together
def bare_frame(program: Program, name: str) -> Frame | None:
    """Return the frame of a function's parameters alone, or None if no call can be written."""
    try:
        return frame_of(name, program.unit.prototype(name), (), (), ())
    except UnfitError:
        return None


def _shared(program: Program, name: str) -> list[tuple[str, Type]]:
    """The variables of file scope through which it may take or give numbers."""
    unit, reach = program.unit, program.reach(name)
    used = [x for x in unit.symbols.values() if x.name in reach and not x.is_function]
    typed = [(x.name, unit.type_of(x.name)) for x in used]
    return [
        (own, x)
        for own, x in typed
        if not x.is_const and any(cells_of(x)) and program.is_shared(own, name)
    ]
