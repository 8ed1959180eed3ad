"""The usual spellings of Euler sequences, and which of them a function understands."""

import itertools
import json
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from .fitting import Fit
from .model import Label

_LETTERS = "xyz"
SEQUENCES = [a + b + c for a, b, c in itertools.product(_LETTERS, repeat=3) if a != b != c]
_COMMONEST = ("zyx", "xyz", "zxz", "zyz")  # whatever supports a spelling supports one of these


def indices(axes: str, first: int = 0) -> list[int]:
    return [_LETTERS.index(axis) + first for axis in axes]


def _digits(axes: str) -> str:
    return "".join(map(str, indices(axes, 1)))


_TEXTS: dict[str, Callable[[str], str]] = {
    "lower case": str.lower,
    "upper case": str.upper,
    "static": "s{}".format,
    "rotating": "r{}".format,
    "digits": _digits,
}
# As string literals of Python, JavaScript and C; and as whole numbers such as 321.
TEXT_LABELS = tuple(
    Label(json.dumps(spell(axes)), axes, family)
    for family, spell in _TEXTS.items()
    for axes in SEQUENCES
)
NUMBER_LABELS = tuple(Label(_digits(axes), axes, "number") for axes in SEQUENCES)


def named_labels(sources: Iterable[str]) -> list[Label]:
    """From constants such as EulerOrder.ZYX or GLM_EULER_ZYX."""
    found = (Label(source, source[-3:].lower(), source[:-3]) for source in sources)
    return [label for label in found if label.axes in SEQUENCES]


def settle(labels: Sequence[Label], fit: Callable[[Label], Fit]) -> Fit:
    """The best fit of any label, with all the labels that deserve to be checked."""
    fits: dict[Label, Fit] = {}
    for _, group in itertools.groupby(labels, lambda label: label.family):
        family = list(group)
        tried = {
            label: fit(label) for label in family if label.axes in _COMMONEST or not label.axes
        }
        if any(_is_as_labelled(*pair) for pair in tried.items()):
            tried = {label: tried.get(label) or fit(label) for label in family}
        fits |= tried
    best = max(fits.values(), key=lambda one: one.rank)
    kept, doubtful = _sift(fits)
    chosen = tuple(kept or best.labels)
    formulas = tuple((x, str(found.euler)) for x in chosen if (found := fits[x].detection))
    return replace(best, labels=chosen, formulas=formulas, doubtful=tuple(doubtful))


def _is_as_labelled(label: Label, fit: Fit) -> bool:
    if not (fit.detection and (form := fit.detection.euler) and form.euler):
        return False
    return not label.axes or indices(label.axes) in (
        list(form.euler.axes),
        list(form.euler.axes)[::-1],
    )


def _sift(fits: dict[Label, Fit]) -> tuple[list[Label], list[tuple[Label, str]]]:
    """Spellings with the same results count once. A label that is wrong is checked too if most of
    its kind are right, unless the function may simply not know it."""
    right = [label for label, fit in fits.items() if _is_as_labelled(label, fit)]
    kept: list[Label] = []
    doubtful = []
    # A spelling that it does not know may be right by chance, for the sequence that is its default.
    counts = Counter(label.family for label in right)
    for label, fit in sorted(fits.items(), key=lambda item: -counts[item[0].family]):
        twin = next((x for x in (*kept, *right) if x != label and fit.agrees_with(fits[x])), None)
        if label in right:
            kept += [label] * (twin not in kept)
        elif not fit.fault and _is_expected(label, right, list(fits)):
            if twin or not np.ptp(fit.outputs, axis=0).any():
                same = f"the same as {twin.source}" if twin else "a constant"
                doubtful.append((label, f"it seems not to know this sequence: it gives {same}"))
            else:
                kept.append(label)
    return kept, doubtful


def _is_expected(label: Label, right: list[Label], tried: list[Label]) -> bool:
    """Whether most labels of its family are right, among those with as many different axes."""
    kin = [x for x in tried if x.family == label.family and len({*x.axes}) == len({*label.axes})]
    return 2 * sum(x in right for x in kin) > len(kin)
