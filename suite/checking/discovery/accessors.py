"""Finds members that each give one part of a result, such as an axis or one Euler angle."""

import itertools
from collections.abc import Sequence

from ...model.operations import OPERATIONS, Operation
from ...model.operations.euler_angle import EulerAngle
from ..plans.calls import Candidate, Promise
from ..plans.members import Member
from ..subjects.naming import read_name
from ..subjects.words import Word
from .candidates import held_by
from .screening import Screen

_EULER_PARTS = ("roll", "pitch", "yaw")
_SYNONYMS = {"bank": "roll", "heading": "yaw"}


def candidates_for_parts(members: Sequence[Member], screen: Screen) -> list[Candidate]:
    """Return one for each set of members whose names differ only in the part."""
    groups: dict[object, dict[str, Member]] = {}
    for member in members:
        words = _words(member, screen)
        if len(named := list(filter(None, map(_part, words)))) == 1:
            rest = tuple(word.text for word in words if not _part(word))
            groups.setdefault((member.module, rest), {}).setdefault(named[0], member)
    candidates = []
    for group, operation in itertools.product(groups.values(), filter(_parts, OPERATIONS.values())):
        if group.keys() >= set(parts := _parts(operation)):
            own = tuple(group[part] for part in parts)
            is_sure = _is_bare_part(own[0], operation, screen)
            candidates.append(
                Candidate(own, operation, Promise.SURE if is_sure else Promise.LIKELY)
            )
    return candidates


def _words(member: Member, screen: Screen) -> Sequence[Word]:
    """Return those of its name; for a mere letter, the angle that its docstring first names."""
    name = screen.name(member)
    if len(member.name) > 1 or not name.has("axis"):
        return name.words
    return [x for x in read_name(member.summary).words if EulerAngle.verb in x.verbs][:1]


def _part(word: Word) -> str | None:
    if EulerAngle.verb in word.verbs:
        name = word.text.removesuffix("angle")
        return _SYNONYMS.get(name, name)
    return word.text if "part" in word.senses else None


def _parts(operation: Operation) -> tuple[str, ...]:
    """Return the parts in which a conversion's result may come; or none."""
    if not operation.is_conversion or operation.keeps_angle:
        return ()
    if operation.result == "euler":
        return _EULER_PARTS if operation.kind in EulerAngle.kinds else ()
    return operation.gives.part_names if operation.gives.shapes[1:] else ()


def _is_bare_part(member: Member, operation: Operation, screen: Screen) -> bool:
    """Return whether it is named as `Quaternion.axis` or `quat_to_yaw` is, for this conversion."""
    words = _words(member, screen)
    rest = [word for word in words if not (_part(word) or word.senses & {"to", "from"})]
    kinds = [word.kinds for word in rest] or [tuple(held_by(screen.owner_names(member)))]
    return len(kinds) == 1 and operation.kind in kinds[0]
