"""Lays out all the numbers that a function can see or set as one flat row of cells."""

import itertools
import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ....model.operations import OPERATIONS
from ...discovery.labels import AXIS_LABELS, NUMBER_LABELS, TEXT_LABELS, constant_labels
from ...discovery.parameters import is_axis_name, is_label_name
from ...plans.calls import Label
from ...plans.expressions import Reference, Verbatim
from .declarations import Prototype, Type

# The room behind a pointer to numbers, and the longest array that is looked into.
ROOM = max(math.prod(n + 1 for n in x) for op in OPERATIONS.values() for x in op.gives.shapes)
_MOST_CELLS = 256  # of one variable
_OURS = {"in", "out", "sequence", "labels", "unwritten"}
_SPELLS_SEQUENCE = re.compile(r"(?i).*([xyz]{3}|[123]{3}).*")
_ANGLE_NAME = re.compile(r"(?i)roll|pitch|yaw|heading|bank|phi|theta|psi")

Role = Literal["value", "pointer", "setting", "label", "global", "returned", "pointed"]


@dataclass(frozen=True)
class Cell:
    steps: tuple[str | int, ...]  # the fields and indices that lead to it from its variable
    is_narrow: bool  # a float

    @property
    def path(self) -> str:
        """What follows the variable's name, such as ".v[2]"."""
        return "".join(f".{step}" if isinstance(step, str) else f"[{step}]" for step in self.steps)


@dataclass(frozen=True, eq=False)
class FrameVariable:
    """A parameter, a variable of file scope, or the result ("pointed" if it is a pointer).

    A "setting" is an integer, such as a flag or a count.
    """

    name: str
    role: Role
    type: Type  # for a pointer, of what it points to
    is_open: bool = False  # there may be several, one after the other
    cells: tuple[Cell, ...] = ()
    start: int = 0  # of its cells in the row

    @property
    def title(self) -> str:
        """As its function knows it."""
        return self.name.rstrip("_")

    @property
    def places(self) -> range:
        return range(self.start, self.start + len(self.cells))

    @property
    def is_parameter(self) -> bool:
        return self.role in ("value", "pointer")

    @property
    def is_writable(self) -> bool:
        is_shared = self.role in ("pointer", "global") and not self.type.is_const
        return is_shared or self.role in ("returned", "pointed")

    @property
    def stride(self) -> int:
        """The cells in one item."""
        return len(list(cells_of(self.type)))


@dataclass(frozen=True)
class Frame:
    function: str
    variables: tuple[FrameVariable, ...]
    labels: tuple[Label, ...] = ()
    has_status: bool = False  # it returns an integer

    @property
    def size(self) -> int:
        return sum(len(variable.cells) for variable in self.variables)

    @property
    def writable_places(self) -> list[int]:
        return [place for x in self.variables if x.is_writable for place in x.places]

    def having(self, *roles: Role) -> list[FrameVariable]:
        return [variable for variable in self.variables if variable.role in roles]

    def locate(self, place: int) -> tuple[FrameVariable, Cell]:
        variable = next(x for x in self.variables if place in x.places)
        return variable, variable.cells[place - variable.start]

    def names(self, places: Sequence[int]) -> tuple[str, ...]:
        """What tells them apart, such as w, x, y and z; none if some are items of arrays."""
        texts = [variable.name + cell.path for variable, cell in map(self.locate, places)]
        words = [text.removesuffix("[0]").rpartition(".")[2].strip("_").lower() for text in texts]
        if any("[" in word for word in words):
            return ()
        for _ in range(2):  # without a common start, and then without a common end
            alike = itertools.takewhile(lambda x: len(set(x)) == 1, zip(*words, strict=False))
            start = "".join(letters[0] for letters in alike)
            words = [word.removeprefix(start)[::-1] for word in words]
        return tuple(words) if len(set(words)) == len(words) else ()


class UnfitError(Exception):
    """Why no call can be written."""


def frame_of(
    function: str,
    prototype: Prototype,
    shared: Sequence[tuple[str, Type]],
    taken: Collection[str],
    constants: Collection[str],
) -> Frame:
    """`shared` are the variables of file scope that it uses; `taken`, all names of that scope."""
    variables, used = [], {*_OURS}
    labels: tuple[Label, ...] = ()

    def free(name: str) -> str:
        while name in taken or name in used:
            name += "_"
        used.add(name)
        return name

    for n, (name, type_) in enumerate(prototype.parameters):
        if not labels and (labels := _labels(name, type_, constants)):
            variables.append(FrameVariable(name, "label", type_))
        else:
            variables.append(_parameter(free(name or f"p{n + 1}"), type_))
    variables += [
        FrameVariable(name, "global", type_) for name, type_ in shared if name not in _OURS
    ]
    result = prototype.result
    if result.kind == "pointer" and result.item and _is_nameable(result.item):
        variables.append(
            FrameVariable(free("result"), "pointed", result.item, _is_bare(result.item))
        )
    elif _is_nameable(result):
        variables.append(FrameVariable(free("result"), "returned", result))
    return Frame(function, tuple(_laid_out(variables)), labels, result.kind == "integer")


def _laid_out(variables: Sequence[FrameVariable]) -> Iterator[FrameVariable]:
    start = 0
    for variable in variables:
        cells = tuple(itertools.islice(_own_cells(variable), _MOST_CELLS))
        if cells or variable.role == "label":
            yield replace(variable, cells=cells, start=start)
            start += len(cells)


def _own_cells(variable: FrameVariable) -> Iterator[Cell]:
    if variable.role == "setting":
        return iter([Cell((), False)])
    if variable.is_open or variable.role == "pointed":
        count = math.ceil(ROOM / max(variable.stride, 1)) if variable.is_open else 1
        return (x for n in range(count) for x in cells_of(variable.type, (n,)))
    return cells_of(variable.type) if variable.role != "label" else iter(())


def cells_of(type_: Type, steps: tuple[str | int, ...] = ()) -> Iterator[Cell]:
    """Yield its numbers in the order of memory. A union is read through its fullest member."""
    if type_.kind == "real":
        yield Cell(steps, type_.builtin in ("float", "_Float32", "float_t"))
    elif type_.kind == "array" and type_.item and type_.length <= ROOM:
        for n in range(type_.length):
            yield from cells_of(type_.item, (*steps, n))
    elif type_.fields:
        views = [list(cells_of(x, (*steps, name) if name else steps)) for name, x in type_.fields]
        yield from max(views, key=len) if type_.kind == "union" else itertools.chain(*views)


def groups(named: Sequence[tuple[int, str]]) -> Iterator[tuple[int, ...]]:
    """Neighbouring cells that belong together by their paths: all that is in one field, or such
    fields as q0 to q3, or roll, pitch and yaw."""
    deepest = max((path.count(".") for _, path in named), default=0)
    for depth in range(1, deepest + 2):
        fields = [(n, ".".join(path.split(".")[:depth])) for n, path in named]
        for key in (_without_indices, _stem):
            for _, group in itertools.groupby(fields, lambda field: key(field[1])):  # noqa: B023
                yield tuple(place for place, _ in group)


def _without_indices(path: str) -> str:
    return re.sub(r"(\[\d+\])+$", "", path)


def _stem(path: str) -> str:
    parent, _, name = path.rpartition(".")
    return f"{parent}." + re.sub(r"(?i)(\d+|[wxyz])$", "", _ANGLE_NAME.sub("*", name))


def _parameter(name: str, type_: Type) -> FrameVariable:
    if type_.kind == "integer":
        return FrameVariable(name, "setting", type_)
    variable = FrameVariable(name, "value", type_)
    if type_.item and (type_.kind == "pointer" or not type_.length):
        item = replace(type_.item, is_const=type_.is_const) if type_.kind == "array" else type_.item
        variable = FrameVariable(
            name, "pointer", item, is_open=type_.kind == "array" or _is_bare(item)
        )
    elif type_.kind == "array":
        variable = FrameVariable(name, "pointer", type_)
    if not (variable.stride and _is_nameable(variable.type)):
        raise UnfitError(f"its parameter {name.rstrip('_')} is not made of floats or doubles")
    return variable


def _is_bare(type_: Type) -> bool:
    """Whether a pointer to it is as likely to point to several."""
    return type_.kind in ("real", "array")


def _is_nameable(type_: Type) -> bool:
    return bool(type_.spelling) or bool(type_.item and _is_nameable(type_.item))


def _labels(name: str, type_: Type, constants: Collection[str]) -> tuple[Label, ...]:
    """The sequences to try, if the parameter seems to take one."""
    if type_.item and type_.item.builtin == "char":
        return TEXT_LABELS
    own = {x: Reference((x,)) for x, _ in type_.constants if _SPELLS_SEQUENCE.fullmatch(x)}
    if own:
        unread = (Label(value, x, "", "declared") for x, value in own.items())
        return tuple(constant_labels(own) or unread)
    if type_.kind == "integer" and not type_.constants and is_label_name(name):
        return (*constant_labels({x: Reference((x,)) for x in constants}), *NUMBER_LABELS)
    return _axis_labels(type_) if type_.kind == "integer" and is_axis_name(name) else ()


def _axis_labels(type_: Type) -> tuple[Label, ...]:
    """Return the enumerators that end in x, y and z; or else the indices and the characters."""
    named = [x for x, _ in type_.constants if x[-1] in "xyzXYZ"]
    own = tuple(Label(Reference((x,)), x, x[-1].lower(), "declared") for x in named)
    return own or tuple(
        x if x.name.isdigit() else replace(x, value=Verbatim(f"'{x.name}'")) for x in AXIS_LABELS
    )
