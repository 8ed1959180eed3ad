"""CCSDS attitude ephemeris messages (504.0-B), versions 1 and 2, as keywords or as XML.

Each segment has metadata, then rows of an epoch, the attitude, and perhaps rates, which are not
read. Version 1 says whether the scalar QC is FIRST or LAST; in version 2 it is last.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from ....base.errors import UsageError
from ....base.wording import counted, some
from ..cells import quoted
from ..model import Table, check_size, check_width, from_cells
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
_XML_ANGLES = re.compile(r"rotation[123]|ANGLE_[123]|SPIN_(ALPHA|DELTA|ANGLE)")


@dataclass
class _Segment:
    number: int
    metadata: dict[str, str] = field(default_factory=dict)
    rows: dict[int, dict[str, str]] = field(default_factory=dict)  # by line, then by column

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
    rows = {n: row for segment in taken for n, row in segment.rows.items()}
    columns = [[row[key] for row in rows.values()] for key in names]
    table = from_cells(name, columns, names, list(rows), has_lines=not is_xml)
    return table.noting(*_notes(segments, taken)).as_part(part)


def _from_keywords(text: str, name: str) -> list[_Segment]:
    check_width(text, name)
    segments = [_Segment(0)]  # the message's own header
    for n, line in content(text):
        key, equals, value = (word.strip().upper() for word in line.partition("="))
        if key == "META_START":
            segments.append(_Segment(len(segments)))
        elif key.startswith(_MARKERS):
            continue
        elif equals:
            segments[-1].metadata[key] = value
        elif len(segments) > 1 and line[0].isdigit():
            segments[-1].rows[n] = _row(segments[-1], line.split(), name, n)
        else:
            raise UsageError(f"{name}:{n}: {quoted(line)} is neither a keyword nor an attitude")
    return segments


def _row(segment: _Segment, cells: list[str], name: str, line: int) -> dict[str, str]:
    columns, (family, extra) = segment.columns(name), segment.attitude_type
    size = _TYPES[family][1].get(extra, max(len(cells) - 1, len(columns)))
    require_cells(name, line, cells, 1 + size, f"a row of type {family}/{extra}".rstrip("/"))
    return dict(zip(("EPOCH", *columns), cells, strict=False))


def _from_xml(text: str, name: str) -> Iterator[_Segment]:
    if "<!DOCTYPE" in text:
        raise UsageError(f"{name}: an attitude message has no DOCTYPE; remove it")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text))
    except ElementTree.ParseError as error:
        raise UsageError(f"{name}: not valid XML: {error}") from None
    row = 0
    for number, element in enumerate(root.iterfind(".//{*}segment"), 1):
        if not (states := element.findall(".//{*}attitudeState")):
            continue
        metadata = [leaf for part in element.iterfind("{*}metadata") for leaf in _leaves(part)]
        segment = _Segment(number, {key: value.upper() for key, value in metadata})
        names = ("EPOCH", *segment.columns(name))
        for state in states:
            row += 1
            leaves = _leaves(state)
            angles = [value for key, value in leaves if _XML_ANGLES.fullmatch(key)]
            segment.rows[row] = dict(zip(names[1:], angles, strict=False)) | dict(leaves)
            if missing := [key for key in names if key not in segment.rows[row]]:
                raise UsageError(f"{name}: row {row}: this attitudeState has no {missing[0]}")
        yield segment


def _leaves(element: ElementTree.Element) -> list[tuple[str, str]]:
    return [
        (e.tag.rpartition("}")[2], (e.text or "").strip()) for e in element.iter() if not len(e)
    ]


def _choose(segments: list[_Segment], name: str, part: str | None) -> list[_Segment]:
    """The segment that was asked for, or all that have the columns of most rows."""
    if part:
        if not (asked := [segment for segment in segments if str(segment.number) == part]):
            raise UsageError(f"{name}: no segment {part!r}; they are {_listed(segments)}")
        return asked
    families: dict[str, list[_Segment]] = {}
    for segment in segments:
        families.setdefault(segment.attitude_type[0], []).append(segment)
    return max(families.values(), key=lambda group: sum(len(segment.rows) for segment in group))


def _listed(segments: list[_Segment]) -> str:
    return some([str(segment.number) for segment in segments], 6)


def _notes(segments: list[_Segment], taken: list[_Segment]) -> Iterator[str]:
    first = taken[0]
    words = f"read as a CCSDS attitude message, {counted(len(taken), 'segment')}"
    yield f"{words}: {first.statement}" if first.statement else words
    alone = "FILE#N takes segment N alone"
    if unlike := [segment for segment in taken if segment.statement != first.statement]:
        yield f"other frames, sequences or time systems in segments {_listed(unlike)}; {alone}"
    numbers = {segment.number for segment in taken}
    if rest := [segment for segment in segments if segment.number not in numbers]:
        rows = counted(sum(len(segment.rows) for segment in rest), "row")
        yield f"left out: {rows} in segments {_listed(rest)}; {alone}"
