"""The one reader of users' YAML files. Every scalar stays text, and every error names its line.

An ordinary loader reads 1e-9 as text, 0.1 as a rounded float and 010 as eight, so the data is built
from the parser's events instead. That also lets the limits act before anything has grown.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import yaml

from ..base.errors import UsageError
from .files import MEBIBYTE, read_text

MAX_BYTES = 32 * MEBIBYTE
MAX_DEPTH = 32
MAX_ALIASED_CHARACTERS = 1_000_000  # what all the aliases of a file may stand for, together
SCHEMA_VERSION = 1

Key: TypeAlias = str | int
_Lines: TypeAlias = dict[int, Any]  # id of a list or mapping -> the line of each of its entries

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_PLAIN_TAGS = {None, "!"} | {
    f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "seq", "map")
}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
_SYNTAX_HINTS = {
    "mapping values are not allowed": "put quotes around text that contains ': '",
    "cannot start any token": "indent with spaces, not tabs; quote text that starts with a symbol",
    "tab character": "indent with spaces, not tabs",
}


@dataclass(frozen=True)
class Document:
    """A file's content as dicts, lists and strings, with the line of each entry."""

    path: Path
    data: Any
    _lines: _Lines

    def line(self, *keys: Key) -> int:
        """The line of `data[keys[0]][keys[1]]...`, or of the last of those that exists."""
        line, value = 1, self.data
        for key in keys:
            try:
                line, value = self._lines[id(value)][key], value[key]
            except (LookupError, TypeError):
                break
        return line

    def error(self, keys: Sequence[Key], message: str) -> UsageError:
        """An error to raise, as "file:line: message"."""
        return UsageError(f"{self.path}:{self.line(*keys)}: {message}")


def load_yaml(path: Path, schema: dict[str, Any] | None, newest: int = SCHEMA_VERSION) -> Document:
    """Reads one YAML document and, given a JSON Schema, validates it. Raises `UsageError`."""
    return parse_yaml(read_text(path, MAX_BYTES), path, schema, newest)


def parse_yaml(
    text: str, path: Path, schema: dict[str, Any] | None = None, newest: int = SCHEMA_VERSION
) -> Document:
    """Parse the text of the file at `path`, as `load_yaml` does."""
    if bad := _UNPRINTABLE.search(text):
        line = text.count("\n", 0, bad.start()) + 1
        raise UsageError(f"{path}:{line}: YAML does not allow the character U+{ord(bad[0]):04X}")
    try:
        document = _Builder(path, yaml.parse(text, LOADER)).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(path, text, error) from None
    _check_version(document, newest)
    if schema is not None:
        from .schema_errors import first_violation

        if violation := first_violation(document.data, schema, document.line):
            raise document.error(*violation)
    return document


def _check_version(document: Document, newest: int) -> None:
    version = str(document.data.get("schema")) if isinstance(document.data, dict) else ""
    if re.fullmatch("[0-9]{1,9}", version) and int(version) > newest:
        raise document.error(
            ["schema"],
            f"this file has schema {version}, newer than the {newest} that this rotcheck "
            "reads; upgrade rotcheck",
        )


def _syntax_error(path: Path, text: str, error: yaml.MarkedYAMLError) -> UsageError:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    message = f"{path}:{line}: not valid YAML: {error.problem}"
    if error.context and error.context_mark and error.context_mark.line + 1 != line:
        message += f" ({error.context} that begins on line {error.context_mark.line + 1})"
    hints = [hint for symptom, hint in _SYNTAX_HINTS.items() if symptom in str(error.problem)]
    if (at := text.find("\N{NO-BREAK SPACE}")) >= 0:
        line = text.count("\n", 0, at) + 1
        hints.insert(0, f"line {line} has a no-break space, which YAML does not take for a space")
    return UsageError("; ".join([message, *hints]))


class _Builder:
    """Turns the parser's events into data."""

    def __init__(self, path: Path, events: Iterator[Any]) -> None:
        self.path, self.events = path, events
        self.lines: _Lines = {}
        self.anchors: dict[str, Any] = {}
        self.aliased_characters = 0

    def document(self) -> Document:
        roots: list[Any] = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                root = self._value(event, 1)
                if root == "":  # a stray --- line
                    continue
                if roots:
                    raise self._error(event, "a second YAML document; a file may hold only one")
                roots.append(root)
        if not roots:
            raise UsageError(f"{self.path}:1: the file is empty")
        return Document(self.path, roots[0], self.lines)

    def _error(self, event: Any, message: str) -> UsageError:
        return UsageError(f"{self.path}:{event.start_mark.line + 1}: {message}")

    def _value(self, event: Any, depth: int) -> Any:
        self._check_depth(event, depth)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._error(event, f"*{event.anchor} refers to no finished anchor above it")
            self._count_aliased(event, self.anchors[event.anchor], depth)
            return self.anchors[event.anchor]
        if event.tag not in _PLAIN_TAGS:
            raise self._error(event, f"the tag {event.tag} has no meaning here")
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._list(depth)
        else:
            value = self._mapping(depth)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def _list(self, depth: int) -> list[Any]:
        values, lines = [], []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            lines.append(event.start_mark.line + 1)
            values.append(self._value(event, depth + 1))
        self.lines[id(values)] = lines
        return values

    def _mapping(self, depth: int) -> dict[str, Any]:
        values: dict[str, Any] = {}
        lines: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            key = self._value(event, depth + 1)
            if not isinstance(key, str):
                raise self._error(event, "a key must be text, not a list or mapping")
            if key in lines:
                raise self._error(event, f"{key!r} is given twice, first on line {lines[key]}")
            lines[key] = event.start_mark.line + 1
            values[key] = self._value(next(self.events), depth + 1)
        if "<<" in values:
            self._merge(values, lines)
        self.lines[id(values)] = lines
        return values

    def _merge(self, values: dict[str, Any], lines: dict[str, int]) -> None:
        """`<<: *other` fills in the keys that a mapping does not give itself."""
        merged, line = values.pop("<<"), lines.pop("<<")
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise UsageError(f"{self.path}:{line}: << takes a mapping or a list of mappings")
            for key, value in other.items():
                values.setdefault(key, value)
                lines.setdefault(key, self.lines[id(other)][key])

    def _count_aliased(self, alias: Any, value: Any, depth: int) -> None:
        self._check_depth(alias, depth)
        self.aliased_characters += 4 + (len(value) if isinstance(value, str) else 0)
        if self.aliased_characters > MAX_ALIASED_CHARACTERS:
            raise self._error(
                alias, f"aliases repeat more than the limit of {MAX_ALIASED_CHARACTERS} characters"
            )
        if not isinstance(value, str):
            for part in [*value, *value.values()] if isinstance(value, dict) else value:
                self._count_aliased(alias, part, depth + 1)

    def _check_depth(self, event: Any, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self._error(event, f"nested more than the limit of {MAX_DEPTH} levels")
