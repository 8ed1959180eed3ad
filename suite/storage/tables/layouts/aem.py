"""CCSDS attitude ephemeris messages (504.0-B), versions 1 and 2, as keywords or as XML.

Each segment has metadata, then rows of an epoch, the attitude, and perhaps rates, which are not
read. Version 1 says whether the scalar QC is FIRST or LAST; in version 2 it is last.
"""

import itertools
import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from ....base.errors import UsageError
from ....base.wording import counted, some
from ..cells import quoted
from ..packing import PackedColumn
from ..rows import Rows
from ..table import Table, check_size, check_width, from_cells
from .lines import HEAD_CHARACTERS, content, require_cells

_QUATERNION = ("Q1", "Q2", "Q3", "QC")
# By the first word of ATTITUDE_TYPE: the attitude's columns, and how many numbers each type has.
_TYPES = {
    "QUATERNION": (_QUATERNION, {"": 4, "DERIVATIVE": 8, "RATE": 7, "ANGVEL": 7}),
    "EULER_ANGLE": (
        tuple(f"ANGLE_{n} [deg]" for n in "123"),
        {"": 3, "DERIVATIVE": 6, "RATE": 6, "ANGVEL": 6},
    ),
    "SPIN": (
        ("SPIN_ALPHA [deg]", "SPIN_DELTA [deg]", "SPIN_ANGLE [deg]"),
        {"": 4, "NUTATION": 7, "NUTATION_MOM": 7},
    ),
}
_STATED = ("REF_FRAME_A", "REF_FRAME_B", "ATTITUDE_DIR", "EULER_ROT_SEQ", "TIME_SYSTEM")
_KEYWORDS = re.compile(r"^ *(CCSDS_AEM_VERS\b|ATTITUDE_TYPE *=|QUATERNION_TYPE *=)", re.MULTILINE)
_XML = re.compile(r"\s*<.*?<(\w+:)?aem\b|\s*<(\w+:)?aem\b", re.DOTALL)
_MARKERS = ("META_STOP", "DATA_START", "DATA_STOP", "COMMENT")
_XML_PIECE = 1 << 16  # characters that are parsed at once
_XML_ANGLES = re.compile(r"rotation[123]|ANGLE_[123]|SPIN_(ALPHA|DELTA|ANGLE)")


@dataclass
class _Segment:
    number: int
    rows: Rows  # the epoch, and the attitude in the order of `columns`
    metadata: dict[str, str] = field(default_factory=dict)

    @property
    def attitude_type(self) -> tuple[str, str]:
        text = self.metadata.get("ATTITUDE_TYPE", "QUATERNION")
        family, _, extra = text.replace(" ", "_").partition("/")
        return family, extra

    def columns(self, name: str) -> tuple[str, ...]:
        family, order = self.attitude_type[0], self.metadata.get("QUATERNION_TYPE", "LAST")
        if family not in _TYPES or order not in ("FIRST", "LAST"):
            raise UsageError(
                f"{name}: segment {self.number}: ATTITUDE_TYPE must be one of {', '.join(_TYPES)}, "
                "and QUATERNION_TYPE FIRST or LAST"
            )
        columns = _TYPES[family][0]
        return ("QC", *columns[:3]) if (columns, order) == (_QUATERNION, "FIRST") else columns

    def column(self, key: str) -> PackedColumn:
        return self.rows.columns()[("EPOCH", *self.columns(self.rows.name)).index(key)]

    @property
    def statement(self) -> str:
        return ", ".join(f"{key} = {self.metadata[key]}" for key in _STATED if key in self.metadata)


def read(text: str, name: str, part: str | None) -> Table | None:
    head = text[:HEAD_CHARACTERS]
    if is_xml := bool(_XML.match(head)):
        segments = list(_from_xml(text, name))
    elif _KEYWORDS.search(head) and "META_START" in head:
        segments = _from_keywords(text, name)
    else:
        return None
    segments = [segment for segment in segments if segment.rows]
    check_size(name, len(segments), 1)
    taken = _choose(segments, name, part)
    names = ("EPOCH", *taken[0].columns(name))
    columns = [
        PackedColumn(itertools.chain(*(segment.column(key) for segment in taken))) for key in names
    ]
    lines = array("q", itertools.chain(*(segment.rows.lines for segment in taken)))
    table = from_cells(name, columns, names, lines, has_lines=not is_xml)
    return table.noting(*_notes(segments, taken)).as_part(part)


def _from_keywords(text: str, name: str) -> list[_Segment]:
    check_width(text, name)
    segments = [_Segment(0, Rows(name))]  # the message's own header
    for n, line in content(text):
        key, equals, value = (word.strip().upper() for word in line.partition("="))
        if key == "META_START":
            segments.append(_Segment(len(segments), Rows(name)))
        elif key.startswith(_MARKERS):
            continue
        elif equals:
            segments[-1].metadata[key] = value
        elif len(segments) > 1 and line[0].isdigit():
            segments[-1].rows.add(n, _row(segments[-1], line.split(), name, n))
        else:
            raise UsageError(f"{name}:{n}: {quoted(line)} is neither a keyword nor an attitude")
    return segments


def _row(segment: _Segment, cells: list[str], name: str, line: int) -> list[str]:
    columns, (family, extra) = segment.columns(name), segment.attitude_type
    size = _TYPES[family][1].get(extra, max(len(cells) - 1, len(columns)))
    require_cells(name, line, cells, 1 + size, f"a row of type {family}/{extra}".rstrip("/"))
    return cells[: 1 + len(columns)]


def _from_xml(text: str, name: str) -> Iterator[_Segment]:
    if "<!DOCTYPE" in text:
        raise UsageError(f"{name}: an attitude message has no DOCTYPE; remove it")
    segment, row = _Segment(1, Rows(name)), 0
    for tag, element in _elements(text, name):
        if tag == "metadata":
            segment.metadata |= {key: value.upper() for key, value in _leaves(element)}
        elif tag == "attitudeState":
            row += 1
            segment.rows.add(row, _state(element, segment, name, row))
            element.clear()
        elif tag == "segment":
            yield segment
            segment = _Segment(segment.number + 1, Rows(name))


def _elements(text: str, name: str) -> Iterator[tuple[str, ElementTree.Element]]:
    """Yields each element as it ends, with its tag less the namespace."""
    declaration = re.match(r"\s*<\?xml.*?\?>", text)  # its encoding no longer holds
    parser: Any = ElementTree.XMLPullParser()
    try:
        for start in range(declaration.end() if declaration else 0, len(text), _XML_PIECE):
            parser.feed(text[start : start + _XML_PIECE])
            for _, element in parser.read_events():
                yield element.tag.rpartition("}")[2], element
        parser.close()
    except ElementTree.ParseError as error:
        raise UsageError(f"{name}: not valid XML: {error}") from None


def _state(element: ElementTree.Element, segment: _Segment, name: str, row: int) -> list[str]:
    names, leaves = ("EPOCH", *segment.columns(name)), _leaves(element)
    angles = [value for key, value in leaves if _XML_ANGLES.fullmatch(key)]
    cells = dict(zip(names[1:], angles, strict=False)) | dict(leaves)
    if missing := [key for key in names if key not in cells]:
        raise UsageError(f"{name}: row {row}: this attitudeState has no {missing[0]}")
    return [cells[key] for key in names]


def _leaves(element: ElementTree.Element) -> list[tuple[str, str]]:
    return [
        (e.tag.rpartition("}")[2], (e.text or "").strip()) for e in element.iter() if not len(e)
    ]


def _choose(segments: list[_Segment], name: str, part: str | None) -> list[_Segment]:
    """The segment that was asked for, or all of the sort that has most rows.

    Segments with other frames, directions or time systems mean something else by their numbers.
    """
    if part:
        if not (asked := [segment for segment in segments if str(segment.number) == part]):
            raise UsageError(f"{name}: no segment {part!r}; they are {_listed(segments)}")
        return asked
    sorts: dict[tuple[str, str], list[_Segment]] = {}
    for segment in segments:
        sorts.setdefault((segment.attitude_type[0], segment.statement), []).append(segment)
    return max(sorts.values(), key=lambda group: sum(len(segment.rows) for segment in group))


def _listed(segments: list[_Segment]) -> str:
    return some([str(segment.number) for segment in segments], 6)


def _notes(segments: list[_Segment], taken: list[_Segment]) -> Iterator[str]:
    first = taken[0]
    words = f"read as a CCSDS attitude message, {counted(len(taken), 'segment')}"
    yield f"{words}: {first.statement}" if first.statement else words
    numbers = {segment.number for segment in taken}
    if rest := [segment for segment in segments if segment.number not in numbers]:
        rows = counted(sum(len(segment.rows) for segment in rest), "row")
        yield (
            f"left out: {rows} in segments {_listed(rest)}, which have another type, frame, "
            "sequence or time system; FILE#N takes segment N alone"
        )
