"""Cuts a name such as qvmul or setFromAxisAngle into words, and says what each may mean."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from ...model.operations import OPERATIONS
from ...model.representations import KINDS

_TURN_ABOUT_AXIS = r"(t?rot(ation|ate)?|r)[xyz]|[xyz]rot(ation)?"
# What the model does not name. Patterns are matched against words joined up in lower case.
_SENSES = {
    "to": r"to|2|as|into",
    "from": r"cast|from",
    "filler": r"convert|get|set|make|create|build|compute|calc(ulate)?|np|numpy|torch|jax"
    r"|my|unit|active|passive|arrays?|of|by|with|about|around|and|safe|robust"
    r"|batch(ed)?|3|[34]d|f?(32|64)|py|self|new|lie|group|shortest|geodesic|two|inplace",
    "unit": r"deg(rees?)?|rad(ians?)?",
    "axis": rf"[xyz]|{_TURN_ABOUT_AXIS}",
    "rotation": rf"{_TURN_ABOUT_AXIS}|rot(ation)?s?|rotors?|so3|attitudes?|(mis)?orientations?"
    r"|cayley|shoemake",
    # The authors of methods that take a matrix to a quaternion, after whom functions are named.
    "method": r"shepp?erd|hughes|chiaverini|sarabandi|(bar)?itzhack|markley|stanley|klumpp",
    "lie": r"exp(onential|m|6)?|log(arithm|m|6|map)?",
    "vector": r"[dfv]?(v|vec|vect|vector|point)s?[234]?[dfn]?|float[34]|double[34]",
    "purpose": r"velocity|series|taylor|errors|rand(om)?|is|assert|check"
    r"|symbolic|translat(e|ion)|scale|2d|dual|outer",
    "effect": r"del(ete)?|remove|unlink|erase|purge|wipe|destroy|clean(up)?|clear|drop|kill"
    r"|save|write|dump|store|export|load|read|open|send|post|publish|upload|download|fetch"
    r"|files?|dirs?|director(y|ies)|folders?|cache|backups?|logs|rotatelog|logrotate|keys?"
    r"|plot|scatter|draw|show|display|render|animate|visuali[sz]e|print|run|main|exec(ute)?|install|test",
}
_SAYING_LITTLE = frozenset({"purpose", "effect", "axis"})
_SHORTEST_INSIDE = 6  # shorter words that say little count only where they stand apart
_TOKEN = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d")
_TIMES = re.compile(r"(?<=[A-Z])x(?=[A-Z])")  # as in QxQ and MxV
_LONGEST_WORD, _LONGEST_NAME = 32, 200  # a longer name was made by a program, and is one word


@dataclass(frozen=True)
class Word:
    text: str
    kinds: tuple[str, ...] = ()  # the representations that it names
    verbs: tuple[str, ...] = ()  # the operations that it names
    hints: tuple[str, ...] = ()  # those that it may stand for, among other things
    senses: frozenset[str] = frozenset()  # keys of `_SENSES`, "part" and "vague"

    @property
    def is_filler(self) -> bool:
        return not self.senses.isdisjoint(("filler", "method", "unit"))

    @property
    def is_known(self) -> bool:
        return bool(self.kinds or self.verbs or self.hints or self.senses - _SAYING_LITTLE)


@cache
def words_of(name: str) -> tuple[Word, ...]:
    """The cut with the fewest unknown words, and then the fewest words.

    A word that is run together with others is recognised only if they all are: so "tomato" has no
    "mat" in it.
    """
    if len(name) > _LONGEST_NAME:
        return (Word(name),)
    tokens = [token.lower() for token in _TOKEN.findall(_TIMES.sub("_times_", name))]
    text = "".join(tokens)
    ends = dict(itertools.pairwise(itertools.accumulate(map(len, tokens), initial=0)))
    best: dict[int, tuple[int, int, tuple[Word, ...]]] = {0: (0, 0, ())}
    for start in range(len(text)):
        if start not in best:
            continue
        unknown, count, words = best[start]
        for stop, word in _words_at(text, start, ends, words[-1:]):
            is_unknown = not (word.is_known or word.senses)
            cut = (unknown + is_unknown, count + 1, (*words, word))
            if stop not in best or cut[:2] < best[stop][:2]:
                best[stop] = cut
    return best[len(text)][2]


def _ends_in_joint(word: Word) -> bool:
    """Return whether its end may instead lead to a result, as in angle_to_quat and quat2mat."""
    if word.verbs:
        return word.text.endswith("to")
    return bool(word.kinds and word.text.endswith("2") and _word(word.text[:-1]))


def _words_at(
    text: str, start: int, ends: dict[int, int], before: tuple[Word, ...]
) -> Iterator[tuple[int, Word]]:
    """Each with its end. `ends` are those of the tokens, by their starts."""
    is_inside = start not in ends
    last = min(end for end in ends.values() if end > start) if is_inside else len(text)
    stops = range(start + 1, min(last, start + _LONGEST_WORD) + 1)
    for stop in stops if _any_word().match(text, start) else ():
        if not (word := _word(text[start:stop])):
            continue
        if stop < len(text) and _ends_in_joint(word):
            continue
        says_little = not word.is_known or (is_inside and word.is_filler and not word.hints)
        is_apart = stop == ends.get(start) or len(word.text) >= _SHORTEST_INSIDE
        # "max" is no m and ax; but qq is a pair of quaternions.
        letters = [x.text for x in (*before, word) if x.kinds and len(x.text) <= 2]
        if (is_apart or not says_little) and not (is_inside and len(set(letters)) == 2):
            yield stop, word
    if not is_inside:
        yield ends[start], Word(text[start : ends[start]])


@cache
def _word(text: str) -> Word | None:
    if not _any_word().fullmatch(text):
        return None
    meanings = [(role, key) for role, key, pattern in _vocabulary() if re.fullmatch(pattern, text)]
    kinds, verbs, hints, senses = (
        tuple(key for own, key in meanings if own == role)
        for role in ("kind", "verb", "hint", "sense")
    )
    return Word(text, kinds, verbs, hints, frozenset(senses))


@cache
def _vocabulary() -> list[tuple[str, str, str]]:
    entries = [("sense", sense, pattern) for sense, pattern in _SENSES.items()]
    for kind, representation in KINDS.items():
        entries += [("kind", kind, representation.names.usual)]
        entries += [("sense", "vague", representation.names.vague)]
        if len(representation.shapes) > 1:
            entries += [("sense", "part", "|".join(representation.part_names))]
    for operation in {operation.verb: operation for operation in OPERATIONS.values()}.values():
        entries += [("verb", operation.verb, operation.names.usual)]
        entries += [("hint", operation.verb, operation.names.vague)]
    return [entry for entry in entries if entry[2]]


@cache
def _any_word() -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{pattern})" for _, _, pattern in _vocabulary()))
