"""Turns a placed call into the terms that a baseline keeps, and back.

Parameters go by their position and fields by their names, as they do for a caller:
(call, rotate, value, pointer, {takes: (cells, arg1.w, ..., 3 of arg2), gives: (cells, 3 of arg2)}).
"""

import itertools
import re
from collections.abc import Iterator, Sequence

from ....model.operations import Operation
from ...plans.recorded import ChangedCallError, Term
from .frames import Frame, FrameVariable
from .placing import PlacedCall, Setting, Spot, setting_values

_PASSED = ("value", "pointer", "setting", "label")
_RUN = re.compile(r"(\d{1,3}) of (\w+)")  # the first numbers of an array


def term_of(call: PlacedCall) -> Term:
    frame, addresses = call.frame, _addresses(call.frame)
    fixed: dict[str, Term] = {addresses[n]: f"{x:g}" for n, x in call.given.padding if x}
    fixed |= {addresses[x.place]: x.source for x in call.settings}
    cells: dict[str, Term] = {
        "takes": ("cells", *_cell_terms(frame, call.given.places)),
        "gives": ("cells", *_cell_terms(frame, call.result.places)),
    }
    return "call", frame.function, *_roles(frame), cells, *([fixed] if fixed else [])


def placed_calls(
    terms: Sequence[Term], frames: Sequence[Frame], operation: Operation
) -> tuple[PlacedCall, ...]:
    """Return a call of each frame; raise `ChangedCallError` if one no longer fits its function."""
    calls = tuple(map(_placed_call, terms, frames))
    takes_all = all(len(call.given.places) == operation.input_size for call in calls)
    if not takes_all or sum(len(call.result.places) for call in calls) != operation.gives.size:
        raise ChangedCallError(f"its numbers are not those of {operation.name}")
    return calls


def _placed_call(term: Term, frame: Frame) -> PlacedCall:
    roles = tuple(x for x in term[2:] if isinstance(x, str)) if isinstance(term, tuple) else ()
    if roles != _roles(frame):
        raise ChangedCallError(f"its parameters are now ({', '.join(_roles(frame))})")
    named = {key: value for x in term if isinstance(x, dict) for key, value in x.items()}
    given, result = (tuple(_places(frame, named.pop(key, ()))) for key in ("takes", "gives"))
    fixed = {_place(frame, address): value for address, value in named.items()}
    settings = tuple(_setting(x, fixed.get(x.start)) for x in frame.having("setting"))
    holders = [x for x in frame.variables if x.is_parameter and set(given) & set(x.places)]
    padding = [(n, float(fixed.get(n) == "1")) for x in holders for n in x.places if n not in given]
    written = frozenset(frame.writable_places)
    return PlacedCall(frame, Spot(given, tuple(padding)), settings, False, Spot(result), written)


def _roles(frame: Frame) -> tuple[str, ...]:
    return tuple(variable.role for variable in frame.variables if variable.role in _PASSED)


def _titles(frame: Frame) -> dict[FrameVariable, str]:
    passed = [variable for variable in frame.variables if variable.role in _PASSED]
    titles = {x: x.name if x.role == "global" else "result" for x in frame.variables}
    return titles | {variable: f"arg{n}" for n, variable in enumerate(passed, 1)}


def _addresses(frame: Frame) -> list[str]:
    """Return one for each cell, such as arg2.m.0.1."""
    titles = _titles(frame).items()
    return [".".join([title, *map(str, cell.steps)]) for x, title in titles for cell in x.cells]


def _cell_terms(frame: Frame, places: Sequence[int]) -> Iterator[str]:
    addresses, titles = _addresses(frame), _titles(frame)
    for variable, group in itertools.groupby(places, lambda place: frame.locate(place)[0]):
        own = list(group)
        if own[1:] and own == list(variable.places[: len(own)]) and not variable.type.fields:
            yield f"{len(own)} of {titles[variable]}"
        else:
            yield from (addresses[place] for place in own)


def _places(frame: Frame, cells: Term) -> Iterator[int]:
    arrays = {title: x for x, title in _titles(frame).items() if not x.type.fields}
    for address in map(str, list(cells)[1:]):
        run = _RUN.fullmatch(address)
        if run and run[2] in arrays:
            yield from arrays[run[2]].places[: int(run[1])]
        else:
            yield _place(frame, address)


def _place(frame: Frame, address: str) -> int:
    if address not in (addresses := _addresses(frame)):
        raise ChangedCallError(f"it has no {address}")
    return addresses.index(address)


def _setting(variable: FrameVariable, source: Term | None) -> Setting:
    values = dict(setting_values(variable))
    if not isinstance(source, str) or source not in values:
        raise ChangedCallError(f"{variable.title} cannot be {source}")
    return Setting(variable.start, source, values[source])
