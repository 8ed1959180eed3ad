"""Says which operations to try on a member, from its name, parameters and docstring."""

import re
from collections.abc import Iterable, Sequence

from ...model.operations import OPERATIONS, Operation
from ...model.operations.normalise import Normalise
from ...model.quantities import VectorQuantity
from ...model.representations import REPRESENTATIONS
from ..plans.calls import Candidate
from ..plans.members import Member
from ..subjects.naming import Name, read_name
from .screening import Screen

_ORDER = re.compile(r"(?i)wxyz|xyzw")


def candidates_for(member: Member, screen: Screen, *, is_chosen: bool = False) -> list[Candidate]:
    """Return the likeliest first. If the user chose it, words that we lack do not matter."""
    name = screen.name(member)
    if name.has_other_purpose:
        return []
    held = _held_by(screen.owner_names(member))
    stated = (*name.kinds, *held)
    hinted = (
        *stated,
        *screen.worked_on(member),
        *_kinds_in(x for p in member.parameters for x in (p.name, p.annotation)),
    )
    meant = [operation for operation in name.operations() if _may_be(member, name, operation, held)]
    meant.sort(key=lambda operation: operation.kind not in hinted)
    # A verb alone does not say on which representation it works.
    kinds = stated or [x.kind for x in meant[:1] if not (member.owner or x.is_conversion)]
    is_plain = (name.is_understood or is_chosen) and _says_one_thing(name) and not member.operator
    named = [x for x in meant if is_plain and (x.is_conversion or x.kind in kinds)]
    sure = [
        x
        for x in named
        if not x.names.has_namesakes and {x.kind, x.target_kind or x.kind} <= {*kinds, *hinted}
    ]
    others = [*_other_actions(member, name, hinted), *_other_conversions(member, name, hinted)]
    return [Candidate((member,), x, x in named, x in sure) for x in dict.fromkeys(meant + others)]


def candidates_for_parts(members: Sequence[Member], screen: Screen) -> list[Candidate]:
    """Return those for members that each give one part of a result, such as `axis` and `angle`."""
    groups: dict[object, dict[str, Member]] = {}
    for member in members:
        words = screen.name(member).words
        if len(parts := [word.text for word in words if "part" in word.senses]) == 1:
            rest = tuple(word.text for word in words if word.text not in parts)
            group = groups.setdefault((member.module, rest), {})
            group.setdefault(parts[0], member)
    return [
        Candidate(tuple(group[part] for part in operation.gives.part_names), operation, False)
        for group in groups.values()
        for operation in OPERATIONS.values()
        if operation.is_conversion and not operation.keeps_angle
        if len(group) > 1 and set(group) == set(operation.gives.part_names)
    ]


def _held_by(classes: Sequence[Name]) -> list[str]:
    """Return the kinds that a class holds: for a mere rotation, those that are kept normalised."""
    if any(name.has("rotation") for name in classes):
        return list(Normalise.kinds)
    return [kind for name in classes for kind in name.kinds]


def _says_one_thing(name: Name) -> bool:
    """Return whether a name has one meaning.

    Not so rotate_inverse, angle_between_vectors, quat_log, quat_to_vector or a mere `matrix`.
    """
    if name.verbs:
        nouns = {word.kinds for word in name.words if word.kinds and not word.verbs}
        return len(set(name.verbs)) == 1 and len(nouns) < 2 and not name.has("part")
    has_hint = any(word.hints and not (word.kinds or word.senses) for word in name.words)
    is_reordering = not name.words[2:] and any(_ORDER.search(word.text) for word in name.words)
    is_more = has_hint or is_reordering or name.has("lie") or name.has("vector")
    return (name.is_telling or name.is_directed) and not is_more


def _may_be(member: Member, name: Name, operation: Operation, held: Sequence[str]) -> bool:
    if member.role == "constructor":
        return operation.is_conversion and operation.result in name.kinds
    if operation.is_conversion and operation.kind == operation.result:
        # A copy would fit, so both sides must be named; and what reorders has two conventions.
        return bool(name.words[2:] or operation.kind in held) and not _ORDER.search(member.name)
    has_vectors = any(isinstance(quantity, VectorQuantity) for quantity in operation.takes)
    is_for_vectors = any("vec" in word.text and not word.kinds for word in name.words)
    return operation.is_conversion or has_vectors or not is_for_vectors


def _other_actions(member: Member, name: Name, hinted: Sequence[str]) -> list[Operation]:
    """Return the operations that its words hint at; any, if a word may be a verb of its own."""
    verbs = {*name.verbs, *(verb for word in name.words for verb in word.hints)}
    is_open = name.is_telling and not (verbs or name.is_understood or name.is_directed)
    kinds = hinted or [next(iter(REPRESENTATIONS))]
    hinting = name.kinds if verbs else ()  # Euler angles need this much, since their search is slow
    offered = {operation.verb for operation in OPERATIONS.values() if operation.kind in kinds}
    return [
        operation
        for operation in OPERATIONS.values()
        if not operation.is_conversion and member.role != "constructor"
        if (is_open and not operation.names.has_namesakes) or operation.verb in verbs
        if operation.verb in name.verbs or operation.kind in hinting or not operation.has_angles
        if operation.kind in kinds or operation.verb in verbs - offered
        if _may_be(member, name, operation, ())
    ]


def _other_conversions(member: Member, name: Name, hinted: Sequence[str]) -> list[Operation]:
    if not (name.kinds or any(map(name.has, ("rotation", "lie", "part")))):
        # As in rotate(out, angle, axis), the parameters may say what is converted.
        given = {parameter.name for parameter in member.parameters}
        parted = (x for x in OPERATIONS.values() if x.is_conversion and x.takes[0].shapes[1:])
        return [x for x in parted if given >= {*x.takes[0].part_names} and x.kind != x.result]
    kinds = (*hinted, *_kinds_in(member.summary.split()))
    return [
        operation
        for operation in OPERATIONS.values()
        if operation.is_conversion and operation.kind != operation.result
        if operation.kind in kinds
        or operation.result in kinds
        or (not kinds and operation.kind in REPRESENTATIONS)
    ]


def _kinds_in(texts: Iterable[str]) -> list[str]:
    return [kind for text in texts for kind in read_name(text).kinds]
