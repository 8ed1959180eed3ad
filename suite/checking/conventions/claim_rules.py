"""The words in which code states a convention. Each rule can be read alone.

A rule must leave no doubt, since a claim that the results do not bear out is a finding.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, Flag, auto
from functools import lru_cache

from ..subjects.words import words_of


class Topic(Enum):
    ORDER = "order"  # of a quaternion: wxyz or xyzw
    UNIT = "unit"  # deg or rad
    SEQUENCE = "sequence"  # three axes, such as zyx, in any of their usual meanings
    AXES = "axes"  # about which the first, second and third number turn
    AXIS = "axis"  # of a turn about just one
    TURNS = "turns"  # intrinsic or extrinsic, for the sequence that stands beside it
    FRAME = "frame"  # of an angular velocity: body or world
    KIND = "representation"


class Source(Flag):
    """Where words stand, and the text that the rules then see."""

    NAME = auto()  # of the function or its class, as lower-case words: "euler321 2 quat"
    PARAMETER = auto()  # the name of one that takes numbers, likewise: "yaw deg"
    NUMBERS = auto()  # the names of an argument's single numbers: "qw,qx,qy,qz"
    DEFAULT = auto()  # an optional parameter with its default: "degrees=false"
    LABEL = auto()  # of the Euler sequence with which it is called: "sxyz"
    DOCS = auto()  # its docstring or comment, as it is written


@dataclass(frozen=True)
class Rule:
    sources: Source
    topic: Topic
    pattern: str  # case is ignored
    value: str = r"\1"


@dataclass(frozen=True)
class Mention:
    topic: Topic
    value: str
    span: tuple[int, int]  # in the text that the rules saw
    quote: str


_WORDS = Source.NAME | Source.PARAMETER
_AXES = "([xyz]{3}|[123]{3})"
_SCALAR = r"\b(?:scalar|real|w)[ _-]?(?:part |component )?(?:is |comes )?"
_W, _X, _Y, _Z = (rf"(?:q_?|q\.)?{letter}" for letter in "wxyz")
_ANGLE = r"(?:r|rot|rotation|angle|ang|theta|alpha)?_?([xyz])_?(?:angle\w*|rot\w*|deg\w*|rad\w*)?"
# In prose, three letters are a sequence only beside such a word. They may be coordinates.
_EULER = r"(?:euler|cardan|bryan|(?:in|ex)trinsic|sequence|convention|rotation order)"
_SPELLED = r"""[("'`]*\b([xyz]-?[xyz]'?-?[xyz]|[123]-?[123]-?[123])\b[)"'`]*"""
_IN = r"\b(?:in|by|as|is|are|units?(?: of)?|angles?)[:,]?"  # and not a number, as in 90 degrees
_VELOCITY = r"(?:angular (?:velocit(?:y|ies)|rates?)|omega|rates?)"
_WORLD = "(?:world|global|inertial|spatial|space)"

RULES = (
    Rule(_WORDS, Topic.ORDER, r"(wxyz|xyzw)\b"),
    Rule(_WORDS | Source.DOCS, Topic.ORDER, rf"{_SCALAR}first\b", "wxyz"),
    Rule(_WORDS | Source.DOCS, Topic.ORDER, rf"{_SCALAR}last\b", "xyzw"),
    Rule(Source.DOCS, Topic.ORDER, r"\b(wxyz|xyzw)\b"),
    Rule(
        Source.DOCS | Source.NUMBERS, Topic.ORDER, rf"\b{_W}[, ]+{_X}[, ]+{_Y}[, ]+{_Z}\b", "wxyz"
    ),
    Rule(
        Source.DOCS | Source.NUMBERS, Topic.ORDER, rf"\b{_X}[, ]+{_Y}[, ]+{_Z}[, ]+{_W}\b", "xyzw"
    ),
    Rule(Source.DEFAULT, Topic.ORDER, r"=(wxyz|xyzw)$"),
    Rule(Source.DEFAULT, Topic.ORDER, rf"{_SCALAR}(first=true|last=false)", "wxyz"),
    Rule(Source.DEFAULT, Topic.ORDER, rf"{_SCALAR}(first=false|last=true)", "xyzw"),
    Rule(_WORDS, Topic.UNIT, r"\b(deg|rad)(rees?|ians?|s)?\b"),
    Rule(Source.DOCS, Topic.UNIT, rf"{_IN} (deg|rad)(rees?|ians?|s)?\b(?! of | ?/| per\b)"),
    Rule(Source.DOCS, Topic.UNIT, r"[(\[](deg|rad)(rees?|ians?|s)?[)\]]"),
    Rule(Source.DEFAULT, Topic.UNIT, r"units?=(deg|rad)"),
    Rule(Source.DEFAULT, Topic.UNIT, r"(\b|_)(deg(rees?)?=true|rad(ians?)?=false)", "deg"),
    Rule(Source.DEFAULT, Topic.UNIT, r"(\b|_)(deg(rees?)?=false|rad(ians?)?=true)", "rad"),
    Rule(
        Source.NAME,
        Topic.SEQUENCE,
        rf"\b(?:\w*(?:eul|euler|cardan|bryan|angles?)s?|r|e)?{_AXES}(?:angles)?\b",
    ),
    Rule(Source.PARAMETER, Topic.SEQUENCE, rf"\b(?:euler|angles)s? ?{_AXES}\b"),
    Rule(Source.LABEL, Topic.SEQUENCE, rf"(?<![a-z\d])[sr]?{_AXES}(?![a-z\d])"),
    Rule(Source.DEFAULT, Topic.SEQUENCE, rf"=[sr]?{_AXES}$"),
    Rule(Source.DOCS, Topic.SEQUENCE, rf"{_EULER}(?: angles?| rotations?)?:? {_SPELLED}"),
    Rule(Source.DOCS, Topic.SEQUENCE, rf"{_SPELLED} (?:rotation )?(?:{_EULER}|order\b)"),
    Rule(Source.NUMBERS, Topic.AXES, rf"^(?![xyz],){_ANGLE},{_ANGLE},{_ANGLE}$", r"\1\2\3"),
    Rule(Source.NAME, Topic.AXIS, r"\b(?:t?rot(?:ation|ate)?|r)?([xyz])(?:rot(?:ation)?)?\b"),
    Rule(Source.LABEL, Topic.AXIS, r"^([xyz123])$"),
    Rule(_WORDS | Source.LABEL | Source.DOCS, Topic.TURNS, r"(intrinsic|extrinsic)"),
    Rule(Source.LABEL, Topic.TURNS, r"^s[xyz]{3}$", "extrinsic"),
    Rule(Source.DOCS, Topic.TURNS, r"\b[xyz]-?[xyz]'-?[xyz](''|\")", "intrinsic"),
    Rule(Source.DOCS, Topic.TURNS, r"\b(moving|rotating|body-fixed) (axes|frame)", "intrinsic"),
    Rule(Source.DOCS, Topic.TURNS, r"(?<!-)\b(fixed|static|space-fixed) (axes|frame)", "extrinsic"),
    Rule(_WORDS, Topic.FRAME, r"\bbody", "body"),
    Rule(_WORDS, Topic.FRAME, rf"\b{_WORLD}\b", "world"),
    Rule(Source.DOCS, Topic.FRAME, r"\bin (the )?body([- ]fixed)? (frame|coord|axes)", "body"),
    Rule(Source.DOCS, Topic.FRAME, rf"\bbody([- ]frame)? {_VELOCITY}", "body"),
    Rule(Source.DOCS, Topic.FRAME, rf"\bin (the )?{_WORLD} (frame|coord|axes)", "world"),
    Rule(Source.DOCS, Topic.FRAME, rf"\b{_WORLD}[- ]frame {_VELOCITY}", "world"),
    Rule(Source.NAME, Topic.KIND, r"\b(mrp|modifiedrodrigues)", "mrp"),
    Rule(Source.NAME, Topic.KIND, r"\bgibbs", "gibbs"),
)

# A sentence with such words may speak of what the function does not do, or does only sometimes.
_HEDGE = re.compile(
    r"(?i:\b(not|unlike|instead|rather|whereas|while|but|if|unless|otherwise|whether|either"
    r"|internally|other|differ\w*|opposed|e\.g|optional\w*|previous\w*|deprecated)\b|n't)"
    r"|\b(?!This|It|We|Function|Method)[A-Z]\w+ (uses|expects|stores|has)\b"
)
_SENTENCE_END = re.compile(r"[.;!?](?=\s+[A-Z]|\s*$)|\n\n")


@lru_cache(maxsize=4096)  # a function's sequences all have the same words
def mentions(source: Source, text: str) -> tuple[Mention, ...]:
    """Return all that a text says of conventions."""
    if source in _WORDS:
        text = " ".join(word.text for word in words_of(text))
    return tuple(
        mention for rule in RULES if source in rule.sources for mention in _found(rule, text)
    )


def is_hedged(text: str, mention: Mention) -> bool:
    start, stop = mention.span
    before, after = _SENTENCE_END.split(text[:start])[-1], _SENTENCE_END.split(text[stop:])[0]
    return bool(_HEDGE.search(before + text[start:stop] + after))


def _found(rule: Rule, text: str) -> Iterator[Mention]:
    for match in re.finditer(rule.pattern, text, re.IGNORECASE):
        value = match.expand(rule.value).lower()
        if rule.topic in (Topic.SEQUENCE, Topic.AXES, Topic.AXIS):
            value = value.translate(str.maketrans("123", "xyz", "-'"))
            if re.search(r"(.)\1", value):  # no sequence turns twice about one axis
                continue
        yield Mention(rule.topic, value, match.span(), match[0])
