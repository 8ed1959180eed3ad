"""Writes YAML for people to review, and keeps their comments when it is written again."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import yaml

from .yaml_files import LOADER

_Keys = tuple[str | int, ...]  # that lead to an entry; a list's item goes by its id, if it has one


LINE_WIDTH = 100


class OneLine(dict[str, Any]):
    """A mapping that is written on one line."""


class _Dumper(yaml.SafeDumper):
    """Tuples go on one line, and text of several lines in a block."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_row(self, data: tuple[Any, ...]) -> yaml.Node:
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=True)

    def represent_line(self, data: OneLine) -> yaml.Node:
        return self.represent_mapping("tag:yaml.org,2002:map", data, flow_style=True)

    def represent_text(self, data: str) -> yaml.Node:
        plain = data.replace("\n", "").isprintable()
        style = '"' if not plain else "|" if "\n" in data else None
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)


_Dumper.add_representer(tuple, _Dumper.represent_row)
_Dumper.add_representer(OneLine, _Dumper.represent_line)
_Dumper.add_representer(str, _Dumper.represent_text)


def dump(data: object, width: int = sys.maxsize) -> str:
    return yaml.dump(data, None, _Dumper, sort_keys=False, allow_unicode=True, width=width)


def with_comments(new: str, old: str) -> str:
    """`new`, with each comment of `old` at the same entry, or else above what held that entry.

    Round-trip libraries tie a comment to the entry before it, so it strays as lists change.
    """
    old = re.sub("[\x85\u2028\u2029]", " ", old)  # which YAML would count as line ends
    entries, lines = dict(_entries(new)), new.split("\n")
    starts = {line: keys for keys, line in reversed(list(_entries(old)))}
    above: dict[int, list[str]] = defaultdict(list)
    for line, is_alone, comment in _comments(old):
        later, earlier = (n for n in starts if n > line), (n for n in starts if n <= line)
        keys = starts.get(min(later, default=-1) if is_alone else max(earlier, default=-1), ())
        held = next((keys[:n] for n in range(len(keys), 0, -1) if keys[:n] in entries), None)
        target = entries[held] if held else len(lines) - 1
        if line in starts and held == keys and not is_alone:
            lines[target] += f"  {comment}"
        else:
            above[target].append(comment)
    for target, comments in above.items():
        indent = lines[target][: -len(lines[target].lstrip())]
        lines[target] = "".join(f"{indent}{comment}\n" for comment in comments) + lines[target]
    return "\n".join(lines)


def _entries(text: str) -> Iterator[tuple[_Keys, int]]:
    """Each with its line, outer ones first."""

    def walk(node: Any, keys: _Keys) -> Iterator[tuple[_Keys, int]]:
        if id(node) in seen or isinstance(node, yaml.ScalarNode):
            return
        seen.add(id(node))  # an alias is the same node again
        for index, item in enumerate(node.value):
            if isinstance(item, tuple):
                start, value, key = *item, item[0].value
            else:
                pairs = item.value if isinstance(item, yaml.MappingNode) else ()
                start = value = item
                key = next((v.value for k, v in pairs if k.value == "id"), index)
            yield (*keys, key), start.start_mark.line
            yield from walk(value, (*keys, key))

    seen: set[int] = set()
    for root in yaml.compose_all(text, LOADER):
        yield from walk(root, ())


def _comments(text: str) -> Iterator[tuple[int, bool, str]]:
    """Each with its line, and whether it is alone there."""
    lines = text.split("\n")
    free = [0] * (len(lines) + 1)  # the column from which a line holds no scalar
    for token in yaml.scan(text, LOADER):
        if isinstance(token, yaml.ScalarToken):
            start, end = token.start_mark, token.end_mark
            assert start and end
            first = start.line + (token.style in ("|", ">"))  # a block's header may have a comment
            free[first : end.line] = [sys.maxsize] * (end.line - first)
            free[end.line] = end.column
    for number, line in enumerate(lines):
        if (column := line.find("#", free[number])) >= 0:
            yield number, not line[:column].strip(), line[column:].rstrip()
