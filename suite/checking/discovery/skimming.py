"""Tells from a file's text whether it defines rotation code. Nothing is run."""

import re
from functools import cache

from ..subjects.naming import read_name
from .language import Language
from .screening import mentions_turning, speaks

# Rotation code has one of these somewhere. They are only a quick sieve, for texts and long names.
_STEMS = (
    *(b"quat", b"rot", b"euler", b"dcm", b"rpy", b"yaw", b"so3", b"se3", b"slerp", b"rodrig"),
    *(b"axis", b"mrp", b"gibbs", b"versor", b"look", b"pose", b"twist"),
)
_SHORT_NAME = 8  # letters, as in q2R and addEP
_MOST_UNKNOWN = 2  # words; with more, a name is that of a message or a setting
# What turns an image, a log file or a list has none of these.
_IN_SPACE = re.compile(rb"(?i)quat|\b3, ?3\b|\[3\]\[3\]|mat(rix)?[34]|vec(tor)?3|\bcross\b")


def defines_rotation_code(text: bytes, language: Language) -> bool:
    lowered = text.lower()
    if not (language.definition and any(stem in lowered for stem in _STEMS)):
        return False
    levels = {
        _how_plainly(match[match.lastindex or 0]) for match in language.definition.finditer(text)
    }
    return _TELLING in levels or (_VAGUE in levels and bool(_IN_SPACE.search(text)))


_SILENT, _VAGUE, _TELLING = range(3)


@cache
def _how_plainly(title: bytes) -> int:
    """Return how plainly a name speaks of rotations."""
    if len(title) > _SHORT_NAME and not any(stem in title.lower() for stem in _STEMS):
        return _SILENT
    name = read_name(title.decode())
    if (
        name.unknown > _MOST_UNKNOWN
        or name.has("effect")
        or not (speaks(name) or mentions_turning(name))
    ):
        return _SILENT
    return _TELLING if name.is_telling else _VAGUE
