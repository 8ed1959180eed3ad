"""Calls and adapters in Python."""

import keyword
import math
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import cast

from ....model.quantities import Quantity
from ...reproducers.python import import_source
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

_PACKAGES = {None: "np", "torch": "torch", "jax": "jnp"}
_IMPORTS = {
    "types": "import types",
    "np": "import numpy as np",
    "torch": "import torch",
    "jnp": "import jax.numpy as jnp",
}
_HELPERS = {
    "homogeneous": """
def homogeneous(m, translation=0):
    bordered = np.zeros((*m.shape[:-2], 4, 4), m.dtype)
    bordered[..., :3, :3], bordered[..., :3, 3], bordered[..., 3, 3] = m, translation, 1
    return bordered
""",
    "lengthened": """
def lengthened(axis_and_angle):
    *axis, angle = np.hstack(axis_and_angle)
    return np.multiply(axis, angle)
""",
    "skewed": """
def skewed(v):
    return np.array([[0, -v[2], v[1]], [v[2], 0, -v[0]], [-v[1], v[0], 0]])
""",
    "hatted": """
def hatted(x):
    a, b, c, *linear = x
    return np.vstack([np.c_[[[0, -c, b], [c, 0, -a], [-b, a, 0]], linear], np.zeros(4)])
""",
    "unhatted": """
def unhatted(m):
    return np.asarray(m)[..., [2, 0, 1, 0, 1, 2], [1, 2, 0, 3, 3, 3]]
""",
    "unskewed": """
def unskewed(m):
    return np.asarray(m)[..., [2, 0, 1], [1, 2, 0]]
""",
}
_OPERATORS = {"__mul__": "*", "__matmul__": "@", "__invert__": "~"}
_ONLY_TENSOR = re.compile(r"'?((torch\.)?Tensor|jax\.Array)'?")  # as an annotation
_CALLED_OR_OPENED = re.compile(r"(?<![\w.])\w+[(.]")
_INDENT = "    "


class Python:
    true, false = "True", "False"
    growing: str | None = None
    views: Sequence[str] = (
        *("data", "elements", "components", "coeffs", "array", "ndarray", "A", "values", "value"),
        *("q", "vec", "to_array", "numpy", "tolist", "to_list"),
        *("w", "x", "y", "z", "roll", "pitch", "yaw", "axis", "angle"),
    )
    reserved: Sequence[str] = (
        *(OUT, RESULT, SELF, SEQUENCE, "axis", "angles?", "first", "second", "list", "draft"),
        *("np", "jnp", "types", Origin.alias, *_HELPERS, *keyword.kwlist),
    )

    def styles(self, member: Entry, *, batch: bool, is_named: bool) -> list[Style]:
        styles = [Style(kind, is_batch=batch) for kind in member.arrays]
        if styles and any(_ONLY_TENSOR.fullmatch(x.annotation) for x in member.parameters):
            return styles
        styles += [Style(is_batch=batch)] * (is_named or not styles)
        return styles + [Style(as_lists=True)] * (is_named and not batch)

    def packings(self, quantity: Quantity, parts: Sequence[str], style: Style) -> list[Packing]:
        if parts[1:]:
            return self._of_parts(quantity, parts, style)
        (shape,), (x,) = quantity.shapes, parts
        if not shape:  # some want a list of fractions
            several = f"{x}[None]" if style.arrays else f"np.array([{x}])"
            return [Packing((x,), True), *[Packing((several,))] * (not style.is_batch)]
        size, end = math.prod(shape), ".tolist()" * style.as_lists
        rows = f"*{x}.shape[:-{len(shape)}], " * style.is_batch
        flat = f"{x}.reshape({rows}{size})" if shape[1:] else x
        direct = [(x + end,), (flat + end,), self._numbers(flat, size, style)]
        packings = [Packing(texts, True) for texts in dict.fromkeys(direct) if texts]
        if shape == (3, 3) and not style.arrays:
            packings.insert(1, Packing((f"homogeneous({x}){end}",)))
            packings += [Packing((f"homogeneous({x}).ravel(){end}",))] * (not style.is_batch)
        for names in field_names(quantity) if style.as_lists else ():
            fields = f"dict(zip({names!r}, {x}{end}))"
            packings += [
                Packing((f"types.SimpleNamespace(**{fields})",)),
                Packing((fields,), is_mapping=True),
            ]
        if shape == (4, 4):
            packings.append(Packing((f"{x}[..., :3, :3]{end}", f"{x}[..., :3, 3]{end}")))
        packings += [
            Packing((f"{x}[..., :{n}]{end}", f"{x}[..., {n}:]{end}")) for n in quantity.cuts
        ]
        if getattr(quantity, "passes_angle", False) and style == Style():
            packings.append(Packing((f"skewed({x})",)))
        if shape == (6,) and style == Style():
            packings.append(Packing((f"hatted({x})",)))
        if shape == (4,) and not style.is_batch:
            packings.append(Packing((f"{x}[0]", f"{x}[1:]{end}")))
        if not shape[1:] and style == Style():
            packings.append(Packing((f"{x}[:, None]",)))
        return packings

    def _of_parts(self, quantity: Quantity, parts: Sequence[str], style: Style) -> list[Packing]:
        (array, number), end = parts, ".tolist()" * style.as_lists
        options: list[tuple[str, ...]] = [(array + end, number), (number, array + end)]
        for step in (1, -1):
            options.append((self.gathered(parts[::step], quantity.shapes[::step], style) + end,))
        if spread := self._numbers(array, quantity.size - 1, style):
            options += [(*spread, number), (number, *spread)]
        return [Packing(texts, True) for texts in options]

    def _numbers(self, array: str, size: int, style: Style) -> tuple[str, ...]:
        """Not for a batch of NumPy's: code for single numbers may take arrays only by chance."""
        if style.is_batch and not style.arrays:
            return ()
        columns = {"torch": f"{array}.unbind(-1)", "jax": f"jnp.moveaxis({array}, -1, 0)"}
        return (
            self.spread(columns.get(str(style.arrays), f"{array}.tolist()")),
            *[""] * (size - 1),
        )

    def blanks(self, quantity: Quantity, style: Style) -> list[str]:
        if style.arrays or style.is_batch:
            return []
        shapes = [
            (quantity.size,),
            quantity.array_shape,
            *[(4, 4)] * (quantity.array_shape == (3, 3)),
        ]
        return [f"np.full({x if x[1:] else x[0]}, np.nan)" for x in dict.fromkeys(shapes) if x]

    def cleared(self, blank: str) -> str:
        return re.sub(r"np\.full\((.*), np\.nan\)", r"np.zeros(\1)", blank)

    def copied(self, variable: str, style: Style) -> str:
        return f"{variable}.clone()" if style.arrays == "torch" else f"{variable}.copy()"

    def writable(self, variable: str) -> str:
        return f"1.0 * {variable}"

    def spread(self, text: str) -> str:
        return f"*{text}"

    def literal(self, value: object) -> str:
        return ascii(value)

    def call(
        self, member: Entry, receiver: str | None, given: Mapping[Parameter, str], more: list[str]
    ) -> str:
        if member.role == "property":
            return f"{receiver}.{member.name}"
        positional, keywords, has_gap = [], [], False
        for parameter in member.parameters:
            has_gap |= parameter.keyword or parameter not in given
            is_switch = given.get(parameter) in (self.true, self.false) and parameter.default
            if (text := given.get(parameter)) and (has_gap := has_gap or bool(is_switch)):
                keywords.append(f"{parameter.name}={text}")
            elif text:
                positional.append(text)
        texts = [*positional, *filter(None, more), *keywords]
        if symbol := _OPERATORS.get(member.name):
            is_infix = len(texts) == 1 and not texts[0].startswith("*") and symbol != "~"
            if is_infix or (symbol == "~" and not texts):
                return f"({receiver} {symbol} {texts[0]})" if texts else f"(~{receiver})"
        function = f"{receiver}.{member.name}" if receiver else member.access
        return f"{function}({', '.join(texts)})"

    def reshaped(self, leaf: Leaf, found: Shape, wanted: Shape, style: Style) -> str | None:
        if found == wanted:
            return None if style.arrays else f"np.roll({leaf.at}, -1, -1)"
        if not wanted[1:]:
            helper = "unskewed" if wanted == (3,) else "unhatted"
            return None if style.arrays else f"{helper}({leaf.at})"
        if found == (16,) and wanted == (3, 3) and not (style.arrays or style.is_batch):
            return f"np.reshape({leaf.at}, (4, 4))"
        return leaf.at if found in ((4, 4), (math.prod(wanted),)) else None

    def gathered(self, texts: Sequence[str], shapes: Sequence[Shape], style: Style) -> str:
        items, package = f"[{', '.join(texts)}]", _PACKAGES[style.arrays]
        if not style.is_batch:
            return f"{package}.hstack({items})" if any(shapes) or style.arrays else items
        if not any(shapes):
            return f"{package}.stack({items}, -1)"
        columns = (text + "[..., None]" * (not x) for text, x in zip(texts, shapes, strict=True))
        return f"{package}.concatenate([{', '.join(columns)}], -1)"

    def bordered(self, matrix: str, column: str, style: Style) -> str | None:
        return None if style.arrays else f"homogeneous(np.asarray({matrix}), {column})"

    def scaled(self, array: str, factor: float, style: Style) -> str:
        return f"({array} * {factor})" if style.arrays else f"np.multiply({array}, {factor})"

    def sliced(self, array: str, start: int, stop: int, style: Style) -> str:
        return f"{_as_array(array, style)}[..., {start}:{stop}]"

    def padded(self, array: str, place: int, number: int, style: Style) -> str:
        package = _PACKAGES[style.arrays]
        parts = [array, f"{package}.full_like({array}[..., :1], {number})"][:: 1 if place else -1]
        return f"{package}.concatenate([{', '.join(parts)}], -1)"

    def lengthened(self, axis_and_angle: str, style: Style) -> str | None:
        return None if style.arrays or style.is_batch else f"lengthened({axis_and_angle})"

    def mapped(self, matrix: str, vector: str, style: Style) -> str | None:
        return f"({_as_array(matrix, style)} @ {vector}[..., None])[..., 0]"

    def parts(self, texts: Sequence[str]) -> str:
        return f"({', '.join(texts)})"

    def record(self, variables: Sequence[str]) -> str:
        return f"dict({', '.join(f'{name}={name}' for name in variables)})"

    def body(self, steps: Steps, result: str) -> str:
        lines = [f"{name} = {text}" if name else text for name, text in steps]
        return "".join(f"    {line}\n" for line in (*lines, f"return {result}"))

    def draft(self, script: Script, label: str | None) -> str:
        parameters = [name for name in script.parameters if name != SEQUENCE]
        function = f"def draft({', '.join(parameters)}):\n{script.source}"
        imports, helpers = _needs(function)
        return "\n".join([*imports, *helpers, f"{SEQUENCE} = {label}", function])

    def adapter(
        self, adapter: Adapter, origin: Origin, submodules: Sequence[str], file: Path | None
    ) -> str:
        settings = Settings(adapter)
        functions = [_function(found, settings) for found in adapter.functions]
        imports, helpers = _needs("".join(functions))
        head = [_library_import(origin, file)] if file else []
        head += [
            f"import {module}" for module in _used(submodules, origin.alias, "".join(functions))
        ]
        version = f'VERSION = getattr({origin.alias}, "__version__", None)'
        labels = [f"EULER_SEQUENCES = {listed(settings.labels, _INDENT)}"] * bool(settings.labels)
        opening = [
            f'"""{heading(origin.alias)}"""',
            "\n".join(imports),
            "\n".join(head),
            "\n".join([version] * bool(file) + labels),
        ]
        closing = [f"{name} = {_value(value)}" for name, value in settings.tables().items()]
        blocks = ["\n\n".join(filter(None, opening)), *helpers, *functions, "\n".join(closing)]
        return "\n\n\n".join(block.strip("\n") for block in blocks) + "\n"


def _as_array(text: str, style: Style) -> str:
    return text if style.arrays else f"np.asarray({text})"


def _needs(source: str) -> tuple[list[str], list[str]]:
    """The imports and the helpers."""
    used = set(_CALLED_OR_OPENED.findall(source))
    helpers = [text for name, text in _HELPERS.items() if f"{name}(" in used]
    used.update(_CALLED_OR_OPENED.findall("".join(helpers)))
    return [line for name, line in _IMPORTS.items() if f"{name}." in used], helpers


def _function(found: Found, settings: Settings) -> str:
    script = cast(Script, found.way)
    text = f"def {found.name}({', '.join(script.parameters)}):\n{script.source}"
    if pairs := [f"{label}: {form!a}" for label, form in settings.declared_labels(found)]:
        text += f"\n\n{found.name}.EULER_SEQUENCES = {listed(pairs, _INDENT, '{}')}"
    elif labels := settings.own_labels(found):
        text += f"\n\n{found.name}.EULER_SEQUENCES = {listed(labels, _INDENT)}"
    return text


def _library_import(origin: Origin, file: Path) -> str:
    """A check finds what lies in the adapter's folder, or in the current one, by itself."""
    here = os.path.dirname(os.path.abspath(file))

    def relative(path: str) -> str:
        return f"os.path.join(os.path.dirname(__file__), {os.path.relpath(path, here)!a})"

    folders = tuple(folder for folder in origin.folders if folder not in (here, os.getcwd()))
    source = import_source(origin, folders, relative)
    standard = [name for name in ("importlib.util", "os", "sys") if f"{name}." in source]
    return "".join(f"import {name}\n" for name in standard) + "\n" * bool(standard) + source


def _used(submodules: Sequence[str], alias: str, source: str) -> list[str]:
    """Importing a module imports its parents too."""
    used = [name for name in submodules if f"{alias}.{name.partition('.')[2]}." in source]
    return [name for name in used if not any(other.startswith(f"{name}.") for other in used)]


def _value(value: object) -> str:
    if isinstance(value, dict):
        return "{\n" + "".join(f"    {key!a}: {item!a},\n" for key, item in value.items()) + "}"
    return listed(list(map(ascii, value)), _INDENT) if isinstance(value, list) else ascii(value)
