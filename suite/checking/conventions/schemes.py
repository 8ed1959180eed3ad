"""The rule by which a library's names or labels stand for Euler formulas, and what breaks it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ....oracle.euler_formula import AXIS_NAMES
from ...model.euler_names import usual_names
from ...model.forms import Form
from .detected import DetectedFunction

Key = TypeVar("Key")

_SEQUENCE = re.compile(r"(?i)[xyz]{3}|\d(?:\W*\d){2}")
_FEWEST_FOR_A_SCHEME = 3


class Scheme(NamedTuple):
    reading: str  # a formula's usual name less its axes: "intrinsic with the angles reversed"
    degrees: bool


@dataclass(frozen=True)
class Break:
    """A function, or one sequence of it, that does not keep to the scheme of its family."""

    function: DetectedFunction
    scheme: Scheme
    peer: DetectedFunction  # that does
    is_twin: bool  # it gives just what the peer does, which is for another sequence


def by_scheme(uses: Mapping[Key, tuple[str, Form]]) -> dict[Scheme | None, list[Key]]:
    """Group labels with their forms by the commonest scheme that each fits, if it fits any."""
    fitting = {key: _schemes(label, form) for key, (label, form) in uses.items()}
    popularity = Counter(scheme for schemes in fitting.values() for scheme in schemes)
    groups: dict[Scheme | None, list[Key]] = defaultdict(list)
    for key, schemes in fitting.items():
        groups[max(schemes, key=popularity.__getitem__, default=None)].append(key)
    return dict(sorted(groups.items(), key=lambda item: -len(item[1])))


def find_breaks(functions: Sequence[DetectedFunction]) -> Iterator[Break]:
    """Yield the few that depart from a family, such as euler123_to_quat and its namesakes."""
    families: dict[object, dict[DetectedFunction, tuple[str, Form]]] = defaultdict(dict)
    for function in functions:
        label, form = function.sequence or function.named_axes, function.detection.euler
        if label and form and _SEQUENCE.search(label):
            # A scheme that lists the angles as x, y, z cannot hold for z-x-z.
            families[_family(function), form.formula.repeats_axis][function] = label, form
    for family in families.values():
        scheme, usual = next(iter(by_scheme(family).items()))
        others = [function for function in family if function not in usual]
        if scheme and len(usual) >= max(_FEWEST_FOR_A_SCHEME, 2 * len(others) + 1):
            for function in others:
                twins = [x for x in usual if family[x][1] == family[function][1]]
                yield Break(function, scheme, [*twins, *usual][0], bool(twins))


def _family(function: DetectedFunction) -> tuple[str, str]:
    """Return a function's name and its label, with the sequence blanked out of either."""

    def blank(match: re.Match[str]) -> str:
        return "X" if match[0].isupper() else "x"

    if function.sequence:
        return function.name, _SEQUENCE.sub(blank, function.sequence)
    return function.operation.name, _SEQUENCE.sub(blank, function.title)


def _schemes(label: str, form: Form) -> list[Scheme]:
    """Return a scheme for each of the formula's usual names whose axes the label spells."""
    found = []
    for name in usual_names(form.formula):
        match = re.search(" ([xyz])-([xyz])-([xyz])", name)
        assert match
        axes = [AXIS_NAMES.index(letter) for letter in match.groups()]
        spellings = ["".join(symbols[n] for n in axes) for symbols in (AXIS_NAMES, "123", "012")]
        if any(spelling in re.sub(r"\W", "", label.lower()) for spelling in spellings):
            found.append(Scheme(name.replace(match[0], ""), form.degrees))
    return found
