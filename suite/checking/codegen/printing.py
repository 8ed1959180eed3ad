"""Prints traced functions in any language. The order of the arithmetic is kept as it is."""

import textwrap
from collections.abc import Sequence
from typing import assert_never

from ..plans.formula_syntax import FormulaSyntax, Precedence
from .nodes import (
    Comment,
    Element,
    Expression,
    Function,
    HelperCall,
    Identifier,
    Let,
    Norm,
    Number,
    Primitive,
    Require,
    Return,
    Show,
    Slice,
    Statement,
    Unpack,
)

# A longer list gets lines of its own. With what stands before it, a line then has about 100.
_LIST_WIDTH = 80
_LABEL_WIDTH = len("expected")  # so that the numbers that a program shows line up


def print_functions(syntax: FormulaSyntax, functions: Sequence[Function]) -> str:
    """Return the source of the functions, without a final line end."""
    texts = []
    for function in functions:
        body = "\n".join(_statement(syntax, statement) for statement in function.body)
        indented = textwrap.indent(body, syntax.indent)
        name = syntax.prefix + function.name
        texts.append(syntax.function(name, function.parameters, indented, function.result))
    return ("\n" * (syntax.function_gap + 1)).join(texts)


def print_expression(syntax: FormulaSyntax, expression: Expression) -> str:
    """Return the source of one expression."""
    return _operand(syntax, expression, Precedence.SELECT)


def _statement(syntax: FormulaSyntax, statement: Statement) -> str:
    match statement:
        case Let(variable, value):
            return syntax.let(variable, print_expression(syntax, value))
        case Unpack(names, array):
            return syntax.unpack(names, print_expression(syntax, array))
        case Comment(text):
            return syntax.comment(text)
        case Require(condition, message, shown):
            value_text = None if shown is None else print_expression(syntax, shown)
            return syntax.require(print_expression(syntax, condition), message, value_text)
        case Show(label, array):
            return syntax.show(label.ljust(_LABEL_WIDTH), print_expression(syntax, array))
        case Return(values):
            return syntax.give([print_expression(syntax, value) for value in values])
        case _:
            assert_never(statement)


def _operand(syntax: FormulaSyntax, expression: Expression, needed: int) -> str:
    """Print an expression, in parentheses if it holds together less tightly than is needed."""
    text, precedence = _expression(syntax, expression)
    return text if precedence >= needed else f"({text})"


def _expression(syntax: FormulaSyntax, expression: Expression) -> tuple[str, Precedence]:
    match expression:
        case Number(value):
            text = syntax.number(value)
            return text, Precedence.PREFIX if text.startswith("-") else Precedence.ENCLOSED
        case Identifier(text):
            return text, Precedence.ENCLOSED
        case HelperCall(function, arguments):
            texts = [print_expression(syntax, argument) for argument in arguments]
            return f"{syntax.prefix}{function}({_listed(syntax, texts)})", Precedence.ENCLOSED
        case Element(array, position):
            text = syntax.entry(_operand(syntax, array, Precedence.POSTFIX), position)
            return text, Precedence.POSTFIX
        case Slice():
            return _primitive(syntax, _slice_as_primitive(syntax, expression))
        case Norm():
            return _primitive(syntax, _norm_as_primitive(syntax, expression))
        case Primitive():
            return _primitive(syntax, expression)
        case _:
            assert_never(expression)


def _slice_as_primitive(syntax: FormulaSyntax, part: Slice) -> Primitive:
    if "slice" in syntax.templates:
        return Primitive("slice", (part.array, Number(part.start), Number(part.stop)))
    positions = range(part.start, part.stop)
    return Primitive("array", tuple(Element(part.array, n, part.array_size) for n in positions))


def _norm_as_primitive(syntax: FormulaSyntax, norm: Norm) -> Primitive:
    is_listed = isinstance(norm.array, Primitive) and norm.array.key == "array"
    if is_listed or "norm" not in syntax.templates:
        return Primitive("hypot", norm.entries)
    return Primitive("norm", (norm.array,))


def _primitive(syntax: FormulaSyntax, primitive: Primitive) -> tuple[str, Precedence]:
    template = syntax.templates[primitive.key]
    texts = []
    for n, operand in enumerate(primitive.operands):
        if template.precedence == Precedence.ENCLOSED:
            texts.append(print_expression(syntax, operand))
        elif n == 0 and len(primitive.operands) > 1:
            texts.append(_operand(syntax, operand, template.precedence))
        else:  # floats are not associative, so a + (b + c) keeps its parentheses
            texts.append(_operand(syntax, operand, template.precedence + 1))
    if "{all}" in template.pattern:
        return template.pattern.format(all=_listed(syntax, texts)), template.precedence
    return template.pattern.format(*texts), template.precedence


def _listed(syntax: FormulaSyntax, items: Sequence[str]) -> str:
    """Join the items that stand between two brackets, on lines of their own if they are long."""
    joined = ", ".join(items)
    if len(joined) <= _LIST_WIDTH:
        return joined
    lines = [items[0]]
    for item in items[1:]:
        if len(f"{lines[-1]}, {item}") <= _LIST_WIDTH:
            lines[-1] += f", {item}"
        else:
            lines.append(item)
    return "\n" + textwrap.indent(",\n".join(lines), syntax.indent) + "\n"
