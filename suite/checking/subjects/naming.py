"""Reads operations from a function's name, such as mat2quat or quaternionFromEuler."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache, cached_property

from ...base.errors import UsageError, did_you_mean
from ...model.operations import OPERATIONS, Operation
from ...model.representations import KINDS, POSES
from .words import Word, words_of


@dataclass(frozen=True)
class Name:
    """The words of a name, without those that say nothing."""

    words: tuple[Word, ...]

    def has(self, sense: str) -> bool:
        return any(sense in word.senses for word in self.words)

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        return _kinds(self.words)

    @cached_property
    def unknown(self) -> int:
        return sum(not (word.is_known or "axis" in word.senses) for word in self.words)

    @cached_property
    def has_action(self) -> bool:
        return bool(self.verbs) or any(word.hints for word in self.words)

    @cached_property
    def is_directed(self) -> bool:
        return self.has("to") or self.has("from")

    @cached_property
    def is_understood(self) -> bool:
        after_two = [self.words[n + 1 : n + 2] for n, x in enumerate(self.words) if x.text == "2"]
        # As in rot2, mat2_inverse and vec2_transform; but quat2yaw says what comes out.
        is_planar = any(all(x.verbs and not x.kinds for x in words) for words in after_two)
        is_planar &= not (self.is_telling and all(after_two))
        is_planar |= bool(self.verbs) and any(x.text in ("vec2", "vector2") for x in self.words)
        return not (self.unknown or is_planar)

    @cached_property
    def is_telling(self) -> bool:
        """Whether it has a word for a representation that can mean nothing else."""
        return any(word.kinds and "vague" not in word.senses for word in self.words)

    @cached_property
    def verbs(self) -> tuple[str, ...]:
        """A representation's name, as in q_rot, is a verb only for want of others."""
        plain = [word for word in self.words if word.verbs and not word.kinds]
        is_free = not self.is_directed and (len(self.words) > 1 or bool(POSES.keys() & self.kinds))
        return tuple(verb for word in plain or self.words * is_free for verb in word.verbs)

    @cached_property
    def has_other_purpose(self) -> bool:
        """Such as a series, a test, or a turn about two axes."""
        is_said = any("purpose" in word.senses and not word.is_known for word in self.words)
        return is_said or sum("axis" in word.senses for word in self.words) > 1

    def operations(self) -> list[Operation]:
        """Those that its known words can stand for, the likeliest first."""
        if self.has_other_purpose or self.has("axis"):
            return []
        kinds = _kinds([word for word in self.words if not word.verbs])
        found = [
            operation
            for verb in self.verbs
            for operation in OPERATIONS.values()
            if operation.verb == verb and (not kinds or operation.kind in kinds)
        ]
        is_verb_only = any(word.verbs and not word.kinds for word in self.words)
        return found if is_verb_only else found + self._conversions()

    def _conversions(self) -> list[Operation]:
        joints = [n for n, word in enumerate(self.words) if word.senses & {"to", "from"}]
        if not joints:  # as in quaternion_matrix, or rotation_matrix
            first, rest = _kinds(self.words[:1]), _kinds(self.words[1:])
            pairs = [(first, rest), (rest, first)] if rest else [(rest, first), (first, rest)]
            found = [operation for pair in pairs for operation in _between(*pair)]
            return [operation for operation in found if operation.kind != operation.result]
        joint = joints[-1]
        left, right = _kinds(self.words[:joint]), _kinds(self.words[joint + 1 :])
        return (
            _between(right, left) if "from" in self.words[joint].senses else _between(left, right)
        )


@cache
def read_name(name: str, prefixes: frozenset[str] = frozenset()) -> Name:
    """Return the words of a name that say something.

    `prefixes` are first words that only mark the library, as in mju_quat2Mat. In acc2q, such a word
    is one side of a conversion.
    """
    words = words_of(name)
    words = words[1:] if words[1:] and words[0].text in prefixes and words[1].text != "2" else words
    if len(words) == 1 and "method" in words[0].senses:
        words = words_of("dcm_to_quat")
    if len(words) > 2:  # a unit that is a whole side, as in deg2quat, is nothing that we know
        words = (_side(*words[:2]), *words[1:-1], _side(*words[:-3:-1]))
    last = [word for word in words[-1:] if word.hints]  # as in qunit, but not unit_quat
    return Name(tuple(x for x in words if x.kinds or not x.is_filler or x in last))


def _side(end: Word, neighbour: Word) -> Word:
    return Word(end.text) if "unit" in end.senses and neighbour.senses & {"to", "from"} else end


def find_operation(name: str | None) -> Operation | None:
    """Return the operation that the user named with --as."""
    if name is None:
        return None
    key = name.strip().lower().replace("-", "_")
    if key not in OPERATIONS:
        others = [
            x.name.replace(x.kind, "X", 1) for x in OPERATIONS.values() if not x.is_conversion
        ]
        raise UsageError(
            f"--as {name}: no such operation.{did_you_mean(key, OPERATIONS)} The operations are "
            f"X_to_Y, for X and Y in {', '.join(KINDS)}; and, where they make sense, "
            f"{', '.join(dict.fromkeys(others))}."
        )
    return OPERATIONS[key]


def operations_named(name: str) -> list[Operation]:
    """The operations for a name that says all of one: both sides of a conversion, or a verb."""
    read = read_name(name.strip("_").partition("__")[0])
    sides = sum(bool(word.kinds) for word in read.words)
    is_directed = sides > 1 and read.is_directed
    found = [x for x in read.operations() if x.is_conversion == is_directed]
    # For want of a representation's name, a verb means what it does for the first that has it.
    return found if is_directed or read.is_telling else found[:1] * read.is_understood


def _kinds(words: Collection[Word]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(kind for word in words for kind in word.kinds))


def _between(sources: Collection[str], targets: Collection[str]) -> list[Operation]:
    """A side that is not named may be any; but one must be."""
    return [
        operation
        for operation in OPERATIONS.values()
        if operation.is_conversion
        and (sources or targets)
        and (not sources or operation.kind in sources)
        and (not targets or operation.result in targets)
    ]
