"""Prints call plans as C."""

import os
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from ...codegen.calls import CallWriter
from ...codegen.layout import WIDTH, filled
from ...plans.calls import SEQUENCE, Label
from ...plans.expressions import (
    Assign,
    Block,
    Call,
    Constant,
    Conversion,
    Convert,
    Evaluate,
    Expression,
    Let,
    RefuseIfAll,
    Statement,
)

_FUNCTION = "static void {name}(const double *in, double *out, const char *sequence) {{\n{body}\n}}"
_LINE_WIDTH = WIDTH - 4


class CCalls(CallWriter):
    def __init__(self, refuse: str = "rotcheck_refuse") -> None:
        """`refuse` is the function that is told why a call gave no result."""
        super().__init__()
        self._refuse = refuse
        self._sequence = ""

    def choosing_among(self, labels: Sequence[Label]) -> list[str]:
        """From now on pass the label that the host asks for; return the lines that this needs."""
        if all(is_text(label.value) for label in labels):
            self._sequence = "(char *)sequence"
            return []
        self._sequence = "labels[rotcheck_choice()]"
        values = (f"{self.text(label.value)}," for label in labels)
        return filled(["const int labels[] = {", *values, "};"], _LINE_WIDTH)

    def passing(self, label: Label) -> None:
        """From now on pass this label."""
        text = self.text(label.value)
        self._sequence = f"(char *){text}" if is_text(label.value) else text

    def lines(self, steps: Iterable[Statement]) -> Iterator[str]:
        for step in steps:
            match step:
                case Let(name, value, (before, after)):
                    yield f"{before}{name}{after} = {self.text(value) if value else '{0}'};"
                case Evaluate(value):
                    yield f"{self.text(value)};"
                case Assign(targets, values):
                    pairs = zip(map(self.text, targets), map(self.text, values), strict=True)
                    yield from filled((f"{left} = {right};" for left, right in pairs), _LINE_WIDTH)
                case RefuseIfAll():
                    yield from self._refusal(step)
                case Block(inner):
                    yield f"{{\n{indented(self.lines(inner))}\n}}"

    def text(self, node: Expression) -> str:
        return self._sequence if node == SEQUENCE else super().text(node)

    def constant(self, value: object) -> str:
        return text_literal(value) if isinstance(value, str) else repr(value)

    def compound(self, node: Expression) -> str:
        if isinstance(node, Call):
            values = (passed.value for passed in node.arguments if passed.value)
            return f"{self.text(node.function)}({self.listed(values)})"
        assert isinstance(node, Convert) and node.how is Conversion.ADDRESS
        return f"&{self.text(node.operands[0])}"

    def _refusal(self, step: RefuseIfAll) -> Iterator[str]:
        first, *others = (f"{self.text(x)} == {self.text(step.marker)}" for x in step.values)
        condition = "\n".join(filled([first, *(f"&& {test}" for test in others)], _LINE_WIDTH - 8))
        yield f"if ({condition}) {{"
        if step.reason:
            yield f"  {self._refuse}({text_literal(step.reason)});"
        yield "  return;\n}"


def function(name: str, lines: Iterable[str]) -> str:
    """Return a function as an adapter has them."""
    return _FUNCTION.format(name=name, body=indented(lines))


def indented(lines: Iterable[str]) -> str:
    return textwrap.indent("\n".join(lines), "  ")


def is_text(value: Expression) -> bool:
    return isinstance(value, Constant) and isinstance(value.value, str)


def text_literal(text: str) -> str:
    """Return a string literal, in octal but for the harmless bytes; a ? could start a trigraph."""
    characters = []
    for byte in os.fsencode(text):
        is_harmless = 32 <= byte < 127 and chr(byte) not in '"\\?'
        characters.append(chr(byte) if is_harmless else f"\\{byte:03o}")
    return f'"{"".join(characters)}"'
