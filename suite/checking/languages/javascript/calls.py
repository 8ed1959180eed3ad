"""Prints call plans as JavaScript."""

import json
from collections.abc import Sequence

from ...codegen.calls import CallWriter, alias_for
from ...plans.calls import CallPlan
from ...plans.expressions import (
    Call,
    Construct,
    Conversion,
    Convert,
    Evaluate,
    Expression,
    Let,
    Parts,
    Passed,
    Record,
    Spread,
)

INDENT = "  "
_PLACE = """
// A flat matrix is stored by "row" or by "column", `size` numbers to each.
function place(row, column, size, order) {
  return order === "row" ? size * row + column : size * column + row;
}
"""
_HELPERS = {
    Conversion.STORED: """
function stored(m, size, order) {
  const flat = Array.from({ length: size * size }, (_, n) => (n % (size + 1) ? 0 : 1));
  m.forEach((numbers, i) => numbers.forEach((x, j) => (flat[place(i, j, size, order)] = x)));
  return flat;
}
""",
    Conversion.UNSTORED: """
function rows(flat, size, order) {
  return [0, 1, 2].map((i) => [0, 1, 2].map((j) => flat[place(i, j, size, order)]));
}
""",
    Conversion.HOMOGENEOUS: """
function homogeneous(m) {
  return [...m.map((row) => [...row, 0]), [0, 0, 0, 1]];
}
""",
    Conversion.UNSKEW: """
function unskewed(m) {
  return [m[2][1], m[0][2], m[1][0]];
}
""",
    Conversion.LENGTHEN: """
function lengthened(axisAndAngle) {
  const [x, y, z, angle] = [...axisAndAngle].flatMap((part) => (part.length ? [...part] : part));
  return [x * angle, y * angle, z * angle];
}
""",
    Conversion.FIRST_LAST: """
function firstLast([first, ...rest]) {
  return [...rest, first];
}
""",
}
_CONVERSIONS = {
    Conversion.ARRAY: "Array.from({x})",
    Conversion.COPY: "structuredClone({x})",
    Conversion.WRITABLE: "structuredClone({x})",
    Conversion.ZEROS: "Array(...{a}).fill(0)",
    Conversion.EMPTY_LIST: "[]",
    Conversion.EMPTY_ROWS: "[[], [], []]",
    Conversion.EMPTY_OBJECT: "{{}}",
    Conversion.SLICE: "Array.from({x}).slice({a}, {b})",
    Conversion.PREPEND: "[{a}, ...{x}]",
    Conversion.APPEND: "[...{x}, {a}]",
    Conversion.FIRST_LAST: "firstLast({x})",
    Conversion.FLAT: "{x}.flat()",
    Conversion.STORED: "stored({x}, {a}, {b})",
    Conversion.UNSTORED: "rows({x}, {a}, {b})",
    Conversion.HOMOGENEOUS: "homogeneous({x})",
    Conversion.POSE: "[...{x}.map((row, n) => [...row, {y}[n]]), [0, 0, 0, 1]]",
    Conversion.UNSKEW: "unskewed({x})",
    Conversion.SCALE: "Array.from({x}, (x) => x * {a})",
    Conversion.LENGTHEN: "lengthened({x})",
}
_RESERVED = (
    *("place", "stored", "rows", "homogeneous", "unskewed", "lengthened", "firstLast"),
    *("assert", "check", "flat", "inputs", "expected"),
    "class|default|delete|export|function|import|in|new|package|static|this|var|void",
)


class JavaScriptCalls(CallWriter):
    def __init__(self, alias: str = "") -> None:
        super().__init__(alias)
        self._used: set[Conversion] = set()

    def function(self, name: str, parameters: Sequence[str], plan: CallPlan) -> str:
        assert plan.result
        lines = []
        for step in plan.steps:
            assert isinstance(step, Let | Evaluate) and step.value
            value = self.text(step.value)
            lines.append(f"const {step.name} = {value}" if isinstance(step, Let) else value)
        body = "".join(f"{INDENT}{x};\n" for x in (*lines, f"return {self.text(plan.result)}"))
        return f"function {name}({', '.join(parameters)}) {{\n{body}}}"

    def helpers(self) -> list[str]:
        """Return the definitions that what has been printed so far needs."""
        helpers = [text for how, text in _HELPERS.items() if how in self._used]
        is_flat = not self._used.isdisjoint((Conversion.STORED, Conversion.UNSTORED))
        return [_PLACE, *helpers] if is_flat else helpers

    def constant(self, value: object) -> str:
        return raw_safe(json.dumps(value))

    def compound(self, node: Expression) -> str:
        match node:
            case Call(function, arguments):
                return f"{self.text(function)}({self._arguments(arguments)})"
            case Construct(cls, arguments):
                return f"new {self.text(cls)}({self._arguments(arguments)})"
            case Spread(value):
                return f"...{self.text(value)}"
            case Parts(items):
                return f"[{self.listed(items)}]"
            case Record(names, values):
                return _object(names, list(map(self.text, values)))
        assert isinstance(node, Convert)
        return self._converted(node)

    def _arguments(self, arguments: Sequence[Passed]) -> str:
        values = [passed.value for passed in arguments]
        while values and values[-1] is None:
            values.pop()
        return ", ".join(self.text(value) if value else "undefined" for value in values)

    def _converted(self, node: Convert) -> str:
        operands = list(map(self.text, node.operands))
        if node.how is Conversion.JOIN:
            pairs = zip(operands, node.options[0], strict=True)
            return f"[{', '.join(x if is_single else f'...{x}' for x, is_single in pairs)}]"
        if node.how is Conversion.OBJECT:
            names = node.options[0]
            return _object(names, [f"{operands[0]}[{n}]" for n in range(len(names))])
        self._used.add(node.how)
        fields = dict(zip("xy", operands, strict=False))
        fields.update(zip("ab", map(self.constant, node.options), strict=False))
        return _CONVERSIONS[node.how].format_map(fields)


def library_alias(top: str) -> str:
    """Return the name under which a written adapter has the library."""
    return alias_for(top, _RESERVED)


def raw_safe(source: str) -> str:
    """Return JSON that may stand inside a raw template literal."""
    return source.replace("`", "\\u0060").replace("$", "\\u0024")


def _object(names: Sequence[str], values: Sequence[str]) -> str:
    return f"{{ {', '.join(f'{name}: {x}' for name, x in zip(names, values, strict=True))} }}"
