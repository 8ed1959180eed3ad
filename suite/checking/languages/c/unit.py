"""Reads a translation unit, as the user's preprocessor wrote it, with tree-sitter."""

import bisect
import os
import re
from collections.abc import Iterator

import tree_sitter_c
from tree_sitter import Language, Node, Parser

from ...plans.members import Span
from .declarations import Macro, Prototype, Symbol, Type
from .types import Types, declarators, is_function, name_of, text

# For the preprocessor: words of compilers that say nothing of types, and that confuse a parser.
PLAIN_C = (
    *(f"-D{word}(...)=" for word in ("__attribute__", "__attribute", "__declspec", "_Alignas")),
    *(f"-D{word}=" for word in ("__extension__", "__restrict", "__restrict__", "restrict")),
    *(f"-D{word}=" for word in ("_Nullable", "_Nonnull", "_Noreturn", "_Thread_local", "__thread")),
    *(f"-D{word}=inline" for word in ("__inline", "__inline__")),
    "-D_Static_assert(...)=",
)
_DIRECTIVE = re.compile(rb"(?m)^#[^\n]*")
_MARKER = re.compile(rb'# (\d+) "(.*)"([ \d]*)\r?')
_DEFINE = re.compile(rb"#define (\w+)(\(?)")


class TranslationUnit:
    """The functions, variables and macros of one preprocessed C file."""

    def __init__(self, preprocessed: bytes) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.macros: dict[str, Macro] = {}
        self.system_files: set[str] = set()
        self.unread: dict[str, str] = {}  # where parsing failed: names before a (, with their files
        self.types = Types()
        self._starts: list[int] = [0]
        self._files: list[str] = [""]
        self._lines: list[int] = [1]  # the number that the line at each start has in its file
        self._places: dict[str, tuple[Node, Node]] = {}  # the fullest declaration of each symbol
        self._declarations: dict[str, list[Node]] = {}
        self._mentions: dict[str, frozenset[str]] = {}
        self._source = _DIRECTIVE.sub(self._directive, preprocessed)
        self._tree = Parser(Language(tree_sitter_c.language())).parse(self._source)
        self._read(self._tree.root_node)

    @property
    def files(self) -> set[str]:
        return set(self._files)

    def prototype(self, name: str) -> Prototype:
        return self.types.prototype(*self._places[name])

    def type_of(self, name: str) -> Type:
        return self.types.of(*self._places[name])

    def span(self, name: str) -> Span:
        """Return the lines of a symbol's definition, or else of its declaration."""
        declaration, declarator = self._places[name]
        first, last = map(self._line, (declarator.start_byte, declaration.end_byte - 1))
        return Span(self._file(declarator), first, last)

    def declared_at(self, name: str) -> list[tuple[str, int]]:
        """Return the file and the first line of each of a symbol's declarations."""
        return [(self._file(x), self._line(x.start_byte)) for x in self._declarations[name]]

    def mentions(self, name: str) -> frozenset[str]:
        """Return the names of file scope in a function's body, or in a variable's initialiser."""
        if name not in self._mentions:
            declaration, declarator = self._places[name]
            nodes = list(
                _descendants(declaration if self.symbols[name].is_function else declarator)
            )
            used = {text(x) for x in nodes if x.type == "identifier"}
            own = {name_of(x) for node in nodes if _is_local(node) for x in declarators(node)}
            self._mentions[name] = frozenset(used - own - {name} - self.types.enumerators.keys())
        return self._mentions[name]

    def _directive(self, match: re.Match[bytes]) -> bytes:
        """Note a line marker or a macro, and return blanks to stand in its place."""
        if marker := _MARKER.fullmatch(match[0]):
            file = os.path.abspath(os.fsdecode(re.sub(rb"\\(.)", rb"\1", marker[2])))
            self._starts.append(match.start())
            self._files.append(file)
            self._lines.append(int(marker[1]) - 1)
            if {b"1", b"3"} <= set(marker[3].split()):  # it is entered, as a system header
                self.system_files.add(file)
        elif define := _DEFINE.match(match[0]):
            self.macros[define[1].decode()] = Macro(self._files[-1], bool(define[2]))
        return b" " * len(match[0])

    def _file(self, node: Node) -> str:
        return self._files[bisect.bisect(self._starts, node.start_byte) - 1]

    def _line(self, offset: int) -> int:
        part = bisect.bisect(self._starts, offset) - 1
        return self._lines[part] + self._source.count(b"\n", self._starts[part], offset)

    def _read(self, parent: Node) -> None:
        for node in parent.named_children:
            if node.is_error:
                self._read(node)
                self.unread |= dict.fromkeys(re.findall(r"(\w+) ?\(", text(node)), self._file(node))
                continue
            self.types.note(node)
            if node.type in ("declaration", "function_definition"):
                for declarator in declarators(node):
                    self._note(node, declarator)

    def _note(self, declaration: Node, declarator: Node) -> None:
        name = name_of(declarator)
        symbol = self.symbols.setdefault(name, Symbol(name, is_function(declarator)))
        if symbol.is_function != is_function(declarator):
            return
        words = _storage(declaration)
        has_body = declaration.type == "function_definition"
        defines = has_body or not (symbol.is_function or "extern" in words)
        if defines or not symbol.is_defined:
            self._places[name] = declaration, declarator
        self._declarations.setdefault(name, []).append(declaration)
        symbol.files.append(self._file(declarator))
        symbol.is_defined |= defines
        symbol.is_static |= "static" in words
        symbol.is_inline_only &= words == {"inline"}


def _storage(declaration: Node) -> set[str]:
    return {text(x) for x in declaration.children if x.type == "storage_class_specifier"}


def _is_local(node: Node) -> bool:
    if node.type != "declaration":
        return node.type == "parameter_declaration"
    return "extern" not in _storage(node) and not any(map(is_function, declarators(node)))


def _descendants(root: Node) -> Iterator[Node]:
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        pending += node.named_children
