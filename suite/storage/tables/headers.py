"""What the names in a header say: which component a column is, and in which unit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

_UNIT = re.compile(r"\s*[\[(].*[\])]\s*$")
_INDEXED = re.compile(r"(\[\d+\]|\(\d(, ?\d)?\))$")
# Other letters for w, x, y, z. Plain 0, 1, 2, 3 may be an array's indices, and so says nothing.
_ALPHABETS = ("wxyz", "c123", "w123", "wijk", "rijk", "0xyz")
_SCALAR = re.compile(r"(?<![a-z])(real|scalar)(?![a-z])")
_WORD_END = re.compile(r"[a-z\d](?![a-z\d])")
_TWO_INDICES = re.compile(r"(\D*|.*[^\d\[(,])[\[(]?(\d)(?:\]\[|[_,] ?)?(\d)[\])]?")
_ANGLE_UNITS = {
    "deg": re.compile(r"(?<![a-z])deg(rees?)?(?![a-z/])|[a-z]deg$|°(?!/)"),
    "rad": re.compile(r"(?<![a-z])rad(ians?)?(?![a-z/])"),
}

Names = Mapping[int, str]  # by column


def bare_name(name: str) -> str:
    """A header in lower case, without a comment mark or a unit in brackets."""
    bare = name.lower().lstrip("#% ")
    return bare if _INDEXED.search(bare) else _UNIT.sub("", bare)


def angle_unit(name: str) -> str | None:
    return next((unit for unit, words in _ANGLE_UNITS.items() if words.search(name.lower())), None)


def component_groups(names: Names, wanted: Sequence[str]) -> list[tuple[int, ...]]:
    """The sets of columns whose names spell out `wanted`, each in that order.

    Names that differ only in a letter (q_x, quatY, pose.z.est) stand for one-letter components, and
    those that differ in two indices (r12, M[0][1]) for entries such as m01. Any other component,
    such as an angle beside its axis, must be a word of the name.
    """
    bare = {column: bare_name(name) for column, name in names.items()}
    if all(_TWO_INDICES.fullmatch(part) for part in wanted):
        return list(_entries(bare, wanted))
    letters = [part for part in wanted if len(part) == 1]
    groups = []
    for found in _lettered(bare, letters) if letters else [{}]:
        for part in set(wanted) - set(letters):
            word = re.compile(rf"(.*[^a-z\d])?{re.escape(part)}([^a-z\d].*)?")
            hits = [n for n in bare if word.fullmatch(bare[n]) and n not in found.values()]
            beside = [n for n in hits if not letters or {n - 1, n + 1} & set(found.values())]
            if len(beside) == 1:
                found[part] = beside[0]
        if len(found) == len(wanted):
            groups.append(tuple(found[part] for part in wanted))
    return list(dict.fromkeys(groups))


def _lettered(bare: Names, letters: Sequence[str]) -> Iterator[dict[str, int]]:
    stems: dict[tuple[str, str], list[dict[str, int]]] = defaultdict(lambda: [{}])
    for column, name in bare.items():
        name = _SCALAR.sub("w", name)
        for end in _WORD_END.finditer(name):
            groups = stems[name[: end.start()], name[end.end() :]]
            if end[0] in groups[-1]:  # the same names once more
                groups.append({})
            groups[-1][end[0]] = column
    alphabets = _ALPHABETS if set(letters) == set(_ALPHABETS[0]) else _ALPHABETS[:1]
    for group in (group for groups in stems.values() for group in groups):
        for alphabet in alphabets:
            spelled = [x.translate(str.maketrans(_ALPHABETS[0], alphabet)) for x in letters]
            if set(spelled) <= set(group):
                yield {x: group[y] for x, y in zip(letters, spelled, strict=True)}


def _entries(bare: Names, wanted: Sequence[str]) -> Iterator[tuple[int, ...]]:
    stems: dict[str, dict[tuple[int, int], int]] = defaultdict(dict)
    for column, name in bare.items():
        if match := _TWO_INDICES.fullmatch(name):
            stems[match[1]].setdefault((int(match[2]), int(match[3])), column)
    for entries in stems.values():
        base = min(min(entries))  # counted from 0 or from 1
        places = [(int(part[-2]) + base, int(part[-1]) + base) for part in wanted]
        if base < 2 and all(place in entries for place in places):
            yield tuple(entries[place] for place in places)
