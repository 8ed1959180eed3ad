"""Calls and adapters in JavaScript."""

import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import cast

from ....model.quantities import Quantity
from ...reproducers.scene import javascript_json
from ...subjects.model import Origin
from ..model import Adapter, Found, Parameter
from .model import (
    OUT,
    RESULT,
    SELF,
    SEQUENCE,
    Entry,
    Leaf,
    Packing,
    Script,
    Shape,
    Steps,
    Style,
    field_names,
)
from .settings import Settings, heading, listed

_BY_COLUMN = """
// Flat matrices are stored by column, `size` numbers to each.
function place(row, column, size) {
  return size * column + row;
}
"""
_BY_ROW = """
// Flat matrices are stored by row, `size` numbers to each.
function place(row, column, size) {
  return size * row + column;
}
"""
_HELPERS = {
    "stored": """
function stored(m, size) {
  const flat = Array.from({ length: size * size }, (_, n) => (n % (size + 1) ? 0 : 1));
  m.forEach((numbers, row) => numbers.forEach((x, column) => (flat[place(row, column, size)] = x)));
  return flat;
}
""",
    "rows": """
function rows(flat, size) {
  return [0, 1, 2].map((row) => [0, 1, 2].map((column) => flat[place(row, column, size)]));
}
""",
    "homogeneous": """
function homogeneous(m) {
  return [...m.map((row) => [...row, 0]), [0, 0, 0, 1]];
}
""",
    "unskewed": """
function unskewed(m) {
  return [m[2][1], m[0][2], m[1][0]];
}
""",
    "lengthened": """
function lengthened(axisAndAngle) {
  const [x, y, z, angle] = [...axisAndAngle].flatMap((part) => (part.length ? [...part] : part));
  return [x * angle, y * angle, z * angle];
}
""",
    "firstLast": """
function firstLast([first, ...rest]) {
  return [...rest, first];
}
""",
}
_FLAT = re.compile(r"(?<![\w.])(stored|rows)\(")
_KEYWORDS = "class|default|delete|export|function|import|in|new|package|static|this|var|void"
_INDENT = "  "


class JavaScript:
    true, false = "true", "false"
    growing: str | None = "[]"
    views: Sequence[str] = (
        *("elements", "data", "values", "array", "m", "toArray", "asArray", "toVector"),
        *("x", "y", "z", "w", "roll", "pitch", "yaw", "axis", "angle"),
    )
    reserved: Sequence[str] = (
        *(OUT, RESULT, SELF, SEQUENCE, "axis", "angles?", "first", "second", "place", "draft"),
        *("assert", "check", "flat", "inputs", "expected", *_HELPERS, _KEYWORDS),
    )

    def styles(self, member: Entry, *, batch: bool, is_named: bool) -> list[Style]:
        return [] if batch else [Style()]

    def packings(self, quantity: Quantity, parts: Sequence[str], style: Style) -> list[Packing]:
        if parts[1:]:
            return self._of_parts(quantity, parts)
        (shape,), (x,) = quantity.shapes, parts
        if not shape:
            return [Packing((x,), True)]
        if not shape[1:]:
            named = [Packing((_fields(names, x),)) for names in field_names(quantity)]
            named += [Packing((f"{x}.slice(0, {n})", f"{x}.slice({n})")) for n in quantity.cuts]
            return [Packing((x,), True), Packing(self._numbers(x, shape[0]), True), *named]
        if shape != (3, 3):
            return [Packing((x,), True), Packing((f"{x}.flat()",))]
        flat = [(f"stored({x}, {size})", size * size) for size in (3, 4)]
        return [
            Packing((x,), True),
            *(Packing((text,)) for text, _ in flat),
            Packing((f"homogeneous({x})",)),
            *(Packing(self._numbers(*pair)) for pair in flat),
        ]

    def _of_parts(self, quantity: Quantity, parts: Sequence[str]) -> list[Packing]:
        array, number = parts
        spread, named = (
            self._numbers(array, quantity.size - 1),
            _fields(quantity.columns[:-1], array),
        )
        direct = [(array, number), (number, array), (*spread, number), (number, *spread)]
        direct += [(f"[...{array}, {number}]",), (f"[{number}, ...{array}]",)]
        others = [Packing((named, number)), Packing((number, named))]
        return [Packing(texts, True) for texts in direct] + others

    def _numbers(self, array: str, size: int) -> tuple[str, ...]:
        return (self.spread(array), *[""] * (size - 1))

    def blanks(self, quantity: Quantity, style: Style) -> list[str]:
        return ["[]", "{}"] + ["[[], [], []]"] * bool(quantity.array_shape[1:])

    def cleared(self, blank: str) -> str:
        return blank

    def copied(self, variable: str, style: Style) -> str:
        return f"structuredClone({variable})"

    def writable(self, variable: str) -> str:
        return self.copied(variable, Style())

    def spread(self, text: str) -> str:
        return f"...{text}"

    def literal(self, value: object) -> str:
        return javascript_json(json.dumps(value))

    def call(
        self, member: Entry, receiver: str | None, given: Mapping[Parameter, str], more: list[str]
    ) -> str:
        if member.role == "property":
            return f"{receiver}.{member.name}"
        texts = [given.get(parameter, "undefined") for parameter in member.parameters] + more
        while texts and texts[-1] == "undefined":
            texts.pop()
        function = f"{receiver}.{member.name}" if receiver else member.access
        return (
            "new " * (member.role == "constructor")
            + f"{function}({', '.join(filter(None, texts))})"
        )

    def reshaped(self, leaf: Leaf, found: Shape, wanted: Shape, style: Style) -> str | None:
        if found == wanted:
            return f"firstLast({leaf.at})"
        if not wanted[1:]:
            return f"unskewed({leaf.at})" if wanted == (3,) else None
        if wanted == (3, 3) and not found[1:]:
            return f"rows({leaf.at}, {3 if found == (9,) else 4})"
        return leaf.at if found in ((4, 4), (math.prod(wanted),)) else None

    def gathered(self, texts: Sequence[str], shapes: Sequence[Shape], style: Style) -> str:
        return self.parts(texts)

    def bordered(self, matrix: str, column: str, style: Style) -> str | None:
        return f"[...{matrix}.map((row, n) => [...row, {column}[n]]), [0, 0, 0, 1]]"

    def scaled(self, array: str, factor: float, style: Style) -> str:
        return f"Array.from({array}, (x) => x * {factor})"

    def sliced(self, array: str, start: int, stop: int, style: Style) -> str:
        return f"Array.from({array}).slice({start}, {stop})"

    def padded(self, array: str, place: int, number: int, style: Style) -> str:
        return f"[...{array}, {number}]" if place else f"[{number}, ...{array}]"

    def lengthened(self, axis_and_angle: str, style: Style) -> str | None:
        return f"lengthened({axis_and_angle})"

    def mapped(self, matrix: str, vector: str, style: Style) -> str | None:
        """The order in which a matrix is stored is settled only after the search."""
        return None

    def parts(self, texts: Sequence[str]) -> str:
        return f"[{', '.join(texts)}]"

    def record(self, variables: Sequence[str]) -> str:
        return f"{{ {', '.join(variables)} }}"

    def body(self, steps: Steps, result: str) -> str:
        lines = [f"const {name} = {text}" if name else text for name, text in steps]
        return "".join(f"{_INDENT}{line};\n" for line in (*lines, f"return {result}"))

    def draft(self, script: Script, label: str | None) -> str:
        parameters = [name for name in script.parameters if name != SEQUENCE]
        function = f"function draft({', '.join(parameters)}) {{\n{script.source}}}"
        return "\n".join(
            [*_helpers(function, _BY_COLUMN), f"const {SEQUENCE} = {label or 0};", function]
        )

    def adapter(
        self, adapter: Adapter, origin: Origin, submodules: Sequence[str], file: Path | None
    ) -> str:
        settings = Settings(adapter)
        functions = [_function(found, settings) for found in adapter.functions]
        labels = f"export const EULER_SEQUENCES = {listed(settings.labels, _INDENT)};"
        blocks = [
            f"// {heading(origin.module or origin.alias)}",
            _library_import(origin, file) if file else "",
            labels * bool(settings.labels),
            *_helpers("".join(functions), _storage(adapter.functions)),
            *functions,
            *(f"export const {name} = {_value(x)};" for name, x in settings.tables().items()),
        ]
        return "\n\n".join(block.strip("\n") for block in blocks if block) + "\n"


def _fields(names: Sequence[str], array: str) -> str:
    return f"{{ {', '.join(f'{name}: {array}[{n}]' for n, name in enumerate(names))} }}"


def _helpers(source: str, storage: str) -> list[str]:
    used = [
        text
        for name, text in _HELPERS.items()
        if re.search(rf"(?<![\w.]){name}\(|\.\.\.{name}\(", source)
    ]
    return [storage] * any("place(" in text for text in used) + used


def _storage(functions: Sequence[Found]) -> str:
    """No behaviour tells the order of storage from the sense of a rotation. So it is the order, one
    for the whole library, under which most of its rotations are active."""
    flat = [x for x in functions if _FLAT.search(x.way.source.replace("...", " "))]
    senses = [x.detection.inverted for x in flat if x.detection]
    return _BY_ROW if senses.count(True) > senses.count(False) else _BY_COLUMN


def _function(found: Found, settings: Settings) -> str:
    script = cast(Script, found.way)
    text = f"export function {found.name}({', '.join(script.parameters)}) {{\n{script.source}}}"
    if pairs := [f"[{x}, {json.dumps(form)}]" for x, form in settings.declared_labels(found)]:
        text += f"\n{found.name}.EULER_SEQUENCES = new Map({listed(pairs, _INDENT)});"
    elif labels := settings.own_labels(found):
        text += f"\n{found.name}.EULER_SEQUENCES = {listed(labels, _INDENT)};"
    return text


def _library_import(origin: Origin, file: Path) -> str:
    path = Path(os.path.relpath(str(origin.file), os.path.dirname(os.path.abspath(file))))
    specifier = origin.module or f"./{path.as_posix()}".replace("./../", "../", 1)
    what = origin.alias if origin.access == "default" else f"* as {origin.alias}"
    return f"import {what} from {json.dumps(specifier)};"


def _value(value: object) -> str:
    if not isinstance(value, dict):
        return json.dumps(value)
    lines = (f"{_INDENT}{json.dumps(key)}: {json.dumps(item)},\n" for key, item in value.items())
    return f"{{\n{''.join(lines)}}}"
