"""Walks a JSON text one value at a time. Decoded as a whole, it would take ten times its size."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

# Numbers stay text, so that their digits can be counted and long integers survive.
DECODER = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
_SPACE = re.compile(r"\s*")
_AFTER_VALUE = re.compile(r"\s*(?:(,)\s*|[\]}])")
_LIST_OF_NUMBERS = re.compile(r'\[[^\[\]{}"]*\w\s*\]')
_AFTER_KEY = re.compile(r"\s*:\s*")

Decode = Callable[[str, int], tuple[Any, int]]  # gives the value at a place, and where it ends


@dataclass(frozen=True, slots=True)
class Container:
    """A list or an object that was measured, and is decoded only on demand."""

    text: str
    start: int
    end: int
    length: int
    is_nested: bool  # whether it holds a list or an object

    @property
    def is_list(self) -> bool:
        return self.text[self.start] == "["

    def decoded(self) -> Any:
        return DECODER.raw_decode(self.text, self.start)[0]

    def items(self) -> Iterator[Any]:
        """Yields the values of a list, decoded."""
        return (value for _, value, _ in _members(self.text, self.start, DECODER.raw_decode))

    def members(self) -> Iterator[tuple[str, Any]]:
        """Yields the keys and values of an object; a list or an object comes as a `Container`."""
        return ((key, value) for key, value, _ in _members(self.text, self.start, scan))


def scan(text: str, start: int) -> tuple[Any, int]:
    """Returns the plain value or the `Container` that begins there, and where it ends."""
    if not text.startswith(("[", "{"), start):
        return DECODER.raw_decode(text, start)
    if flat := _LIST_OF_NUMBERS.match(text, start):  # its items are checked when they are read
        length = text.count(",", start, flat.end()) + 1
        return Container(text, start, flat.end(), length, is_nested=False), flat.end()
    end, length, is_nested = skip_space(text, start + 1) + 1, 0, False
    decode = DECODER.raw_decode if text[start] == "[" else scan  # a list's items are rows
    for _, value, end in _members(text, start, decode):  # noqa: B007
        length += 1
        is_nested = is_nested or isinstance(value, list | dict | Container)
    return Container(text, start, end, length, is_nested), end


def skip_space(text: str, start: int) -> int:
    space = _SPACE.match(text, start)
    assert space
    return space.end()


def _members(text: str, start: int, decode: Decode) -> Iterator[tuple[str, Any, int]]:
    """Yields each key (empty in a list), its value, and the end of the mark after that."""
    closing = "]" if text[start] == "[" else "}"
    place = skip_space(text, start + 1)
    has_more = not text.startswith(closing, place)
    while has_more:
        key = ""
        if closing == "}":
            key, place = _key(text, place)
        value, place = decode(text, place)
        mark = _AFTER_VALUE.match(text, place)
        if not (mark and (mark[1] or mark[0].endswith(closing))):
            raise json.JSONDecodeError("Expecting ',' delimiter", text, skip_space(text, place))
        place, has_more = mark.end(), bool(mark[1])
        if has_more and text.startswith(closing, place):  # a loop prints a comma after every row
            place, has_more = place + 1, False
        yield key, value, place


def _key(text: str, start: int) -> tuple[str, int]:
    if not text.startswith('"', start):
        raise json.JSONDecodeError("Expecting a name in double quotes", text, start)
    key, end = DECODER.raw_decode(text, start)
    if not (colon := _AFTER_KEY.match(text, end)):
        raise json.JSONDecodeError("Expecting ':' delimiter", text, end)
    return key, colon.end()
