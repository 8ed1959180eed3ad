"""Works out types from the syntax tree of preprocessed C. Names are looked up only on demand."""

import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from tree_sitter import Node

from .declarations import OTHER, Prototype, Type

_REAL = re.compile(r"float|(long )?double|_Float(32|64)|(float|double)_t")
_INTEGER = re.compile(r"((un)?signed|short|long|int|char| )+|_Bool|bool|u?int\d+_t|s?size_t")
_NAMES = ("identifier", "type_identifier", "field_identifier", "primitive_type")
_TAGGED = ("struct_specifier", "union_specifier", "enum_specifier")
_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "|": operator.or_,
    "<<": lambda number, places: number << min(places, 64),
}


def text(node: Node | None) -> str:
    return " ".join(node.text.decode(errors="replace").split()) if node and node.text else ""


def layers(declarator: Node | None) -> list[Node]:
    """Return the parts of a declarator from the outside in. The last is the name, if any."""
    found = []
    while declarator:
        inner = declarator.child_by_field_name("declarator")
        if "parenthesized" in declarator.type:
            inner = next(iter(declarator.named_children), None)
        elif declarator.type != "init_declarator":
            found.append(declarator)
        declarator = inner
    return found


def name_of(declarator: Node | None) -> str:
    return next((text(x) for x in layers(declarator) if x.type in _NAMES), "")


def declarators(declaration: Node) -> list[Node]:
    return declaration.children_by_field_name("declarator")


def is_function(declarator: Node) -> bool:
    return [x.type for x in layers(declarator)][-2:-1] == ["function_declarator"]


class Types:
    """The typedefs, structs, unions and enums of a translation unit."""

    def __init__(self) -> None:
        self.typedefs: dict[str, tuple[Node, Node]] = {}
        self.enumerators: dict[str, Node] = {}
        self._tags: dict[str, Node] = {}
        self._known: dict[str, Type] = {}
        self._values: dict[str, int] = {}

    def note(self, declaration: Node) -> None:
        """Learn the types that a declaration of file scope defines."""
        specifier = declaration if declaration.type in _TAGGED else None
        specifier = specifier or declaration.child_by_field_name("type")
        if specifier and (body := specifier.child_by_field_name("body")):
            self._tags[text(specifier.child_by_field_name("name"))] = specifier
            for child in body.named_children:
                if child.type == "enumerator":
                    self.enumerators[text(child.child_by_field_name("name"))] = body
                else:
                    self.note(child)
        if declaration.type == "type_definition":
            for declarator in declarators(declaration):
                self.typedefs.setdefault(name_of(declarator), (declaration, declarator))

    def of(self, declaration: Node, declarator: Node | None) -> Type:
        """Return the type of what is declared; for a function, that of its result."""
        qualifiers = [text(x) for x in declaration.children if x.type == "type_qualifier"]
        type_ = self._specified(declaration.child_by_field_name("type"))
        type_ = replace(type_, is_const=True) if "const" in qualifiers else type_
        for layer in layers(declarator):
            if "pointer" in layer.type:
                type_ = Type("pointer", item=type_)
            elif "array" in layer.type:
                length = self._value(layer.child_by_field_name("size")) or 0
                type_ = Type("array", item=type_, length=length, is_const=type_.is_const)
            elif "function" in layer.type and layers(layer)[2:]:
                return OTHER  # a pointer to one
        return type_

    def prototype(self, declaration: Node, declarator: Node) -> Prototype:
        listed = layers(declarator)[-2].child_by_field_name("parameters")
        parameters = []
        for node in listed.named_children if listed else ():
            inner = node.child_by_field_name("declarator")
            if text(node) != "void":
                is_plain = node.type == "parameter_declaration" and not (
                    inner and is_function(inner)
                )
                parameters.append((name_of(inner), self.of(node, inner) if is_plain else OTHER))
        return Prototype(self.of(declaration, declarator), tuple(parameters))

    def _specified(self, specifier: Node | None) -> Type:
        if specifier is None or specifier.type not in _TAGGED:
            return self._named(text(specifier))
        tag = text(specifier.child_by_field_name("name"))
        if not tag:
            return self._defined(specifier)
        key = f"{specifier.type.partition('_')[0]} {tag}"
        return self._once(key, lambda: self._defined(self._tags.get(tag, specifier)))

    def _named(self, name: str) -> Type:
        if name in self.typedefs and not name.startswith("_Float"):
            return self._once(name, lambda: self.of(*self.typedefs[name]))
        if _REAL.fullmatch(name):
            return Type("real", name, builtin=name)
        return Type("integer" if _INTEGER.fullmatch(name) else "other", name, builtin=name)

    def _once(self, spelling: str, resolve: Callable[[], Type]) -> Type:
        """Return a named type, which is resolved only the first time."""
        if spelling not in self._known:
            self._known[spelling] = OTHER  # as it sees itself, through a pointer
            self._known[spelling] = replace(resolve(), spelling=spelling)
        return self._known[spelling]

    def _defined(self, specifier: Node) -> Type:
        body = specifier.child_by_field_name("body")
        if body is None or body.has_error:
            return OTHER
        if specifier.type == "enum_specifier":
            return Type("integer", constants=self._constants(body))
        is_union = specifier.type.startswith("union")
        return Type("union" if is_union else "struct", fields=tuple(self._fields(body)))

    def _fields(self, body: Node) -> Iterator[tuple[str, Type]]:
        anonymous: list[Node | None] = [None]
        for field in body.named_children:
            for declarator in declarators(field) or anonymous:
                inner = layers(declarator)
                is_pointer = any("pointer" in layer.type for layer in inner)
                yield name_of(declarator), OTHER if is_pointer else self.of(field, declarator)

    def _constants(self, body: Node) -> tuple[tuple[str, int], ...]:
        constants, value = [], -1
        for node in body.named_children:
            name = text(node.child_by_field_name("name"))
            self._values.setdefault(name, value + 1)  # so that a cycle ends
            given = self._value(node.child_by_field_name("value"))
            value = self._values[name] = value + 1 if given is None else given
            constants.append((name, value))
        return tuple(constants)

    def _value(self, node: Node | None) -> int | None:
        """Return the value of a constant expression, if it is a plain one."""
        if node is None:
            return None
        if node.type == "number_literal":
            match = re.fullmatch(r"(?i)(-?(?:0x[0-9a-f]+|[1-9]\d*|0))[ul]*", text(node))
            return int(match[1], 0) if match else None
        if node.type == "identifier" and (name := text(node)) in self.enumerators:
            if name not in self._values:
                self._constants(self.enumerators[name])
            return self._values.get(name)
        if node.type in ("parenthesized_expression", "cast_expression"):
            return self._value(node.named_children[-1])
        operation = _OPERATORS.get(text(node.child_by_field_name("operator")))
        left, right = (self._value(node.child_by_field_name(x)) for x in ("left", "right"))
        if left is None or right is None or not operation:
            return None
        try:
            return operation(left, right)
        except (ArithmeticError, ValueError):
            return None
