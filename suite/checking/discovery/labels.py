"""The usual spellings of Euler sequences and of axes, and which of them a function understands."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..plans.calls import Label
from ..plans.expressions import Constant, Expression
from ..plans.members import Member
from .fitting import Fit

_LETTERS = "xyz"
SEQUENCES = [a + b + c for a, b, c in itertools.product(_LETTERS, repeat=3) if a != b != c]
_COMMONEST = ("zyx", "xyz", "zxz", "zyz")  # whatever supports a spelling supports one of these
# A docstring that counts the sequences, or gives one with a repeated axis.
_ALL_SEQUENCES = re.compile(r"(?i)\b(12|24|twelve) [\w ]*(sequence|convention)|\b[sr]?(zxz|zyz)\b")


def _indices(axes: str, first: int = 0) -> list[int]:
    return [_LETTERS.index(axis) + first for axis in axes]


def _digits(axes: str) -> str:
    return "".join(map(str, _indices(axes, 1)))


def _label(value: str | int | tuple[int, ...], axes: str, family: str) -> Label:
    return Label(Constant(value), str(value), axes, family)


_TEXTS: dict[str, Callable[[str], str]] = {
    "lower case": str.lower,
    "upper case": str.upper,
    "static": "s{}".format,
    "rotating": "r{}".format,
    "digits": _digits,
}
TEXT_LABELS = tuple(
    _label(spell(axes), axes, family) for family, spell in _TEXTS.items() for axes in SEQUENCES
)
NUMBER_LABELS = tuple(_label(int(_digits(axes)), axes, "number") for axes in SEQUENCES)
_AXIS_SPELLINGS: dict[str, Sequence[str | int]] = {
    "index from 0": range(3),
    "index from 1": range(1, 4),
    "lower case axis": _LETTERS,
    "upper case axis": _LETTERS.upper(),
}
AXIS_LABELS = tuple(
    _label(value, axis, family)
    for family, values in _AXIS_SPELLINGS.items()
    for value, axis in zip(values, _LETTERS, strict=True)
)


def index_labels(*, with_frame_flag: bool) -> tuple[Label, ...]:
    """Return sequences as three axes that count from 0 or 1, perhaps with a flag after them."""
    flags = [(False,), (True,)] if with_frame_flag else [()]
    return tuple(
        _label((*_indices(axes, first), *flag), axes, f"{first} {flag}")
        for first, flag, axes in itertools.product((0, 1), flags, SEQUENCES)
    )


def usual_labels() -> tuple[Label, ...]:
    """Return all those that need no constant of the library."""
    by_index = (x for flag in (False, True) for x in index_labels(with_frame_flag=flag))
    return (*TEXT_LABELS, *NUMBER_LABELS, *by_index, *AXIS_LABELS)


def constant_labels(constants: Mapping[str, Expression]) -> list[Label]:
    """Return those of a library's constants that are named as EulerOrder.ZYX or GLM_EULER_ZYX."""
    labels = (Label(value, name, name[-3:].lower(), name[:-3]) for name, value in constants.items())
    return [label for label in labels if label.axes in SEQUENCES]


def probing_labels(labels: Sequence[Label]) -> list[Label | None]:
    """Return one label of each family, for the commonest sequence if it has that; or only None."""
    ranked = sorted(labels, key=lambda label: label.axes in (_COMMONEST[0], "y"))
    return [*{label.family: label for label in ranked}.values()] or [None]


def fit_labels(labels: Sequence[Label], fit: Callable[[Label], Fit], member: Member) -> Fit:
    """Return the best fit of any label, with all the labels that deserve to be checked."""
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
    kept, unknown = _sift(fits, member)
    chosen = tuple(kept or best.labels)
    detections = {label: fits[label].detection for label in chosen}
    forms = {label: str(found.euler) for label, found in detections.items() if found}
    alike = [x for label, x in fits.items() if label.family == chosen[0].family and not x.fault]
    heeds = not all(x.agrees_with(alike[0]) for x in alike)
    return replace(
        best, labels=chosen, label_forms=forms, unknown_labels=unknown, heeds_labels=heeds
    )


def fit_axis_labels(labels: Sequence[Label], fit: Callable[[Label], Fit]) -> Fit:
    """Return the best fit in the spelling under which most axes are right, with its labels.

    If two are right the third is checked, however wrong, unless the function refuses it.
    """
    best: tuple[list[Label], dict[Label, Fit]] | None = None
    for _, family in itertools.groupby(labels, lambda label: label.family):
        fits = {label: fit(label) for label in family}
        found = {x: own.detection.choices for x, own in fits.items() if own.detection}
        right = [label for label, choices in found.items() if choices.get("axis") == label.axes]
        if not best or len(right) > len(best[0]):
            best = right, fits
        if len(right) > 1:
            break
    assert best
    right, fits = best
    answered = [x for x, own in fits.items() if not any(fault.is_refusal for fault in own.faults)]
    first = max((fits[label] for label in right or fits), key=lambda one: one.rank)
    return replace(first, labels=tuple(answered) if right[1:] else first.labels, heeds_labels=True)


def _is_as_labelled(label: Label, fit: Fit) -> bool:
    """Return whether the results turn about the label's axes, in either order."""
    form = fit.detection.euler if fit.detection else None
    if not (form and form.euler):
        return False
    axes = list(form.euler.axes)
    return not label.axes or _indices(label.axes) in (axes, axes[::-1])


def _sift(fits: dict[Label, Fit], member: Member) -> tuple[list[Label], dict[Label, str]]:
    """Return the labels to check, and what the function gives for those that it seems not to know.

    Spellings with the same results count once. A label with wrong results is checked too, if the
    function shows that it means to know it.
    """
    right = [label for label, fit in fits.items() if _is_as_labelled(label, fit)]
    knows_all = bool(_ALL_SEQUENCES.search(member.doc))
    kept: list[Label] = []
    unknown = {}
    # A spelling that it does not know may be right by chance, for the sequence that is its default.
    counts = Counter(label.family for label in right)
    for label, fit in sorted(fits.items(), key=lambda item: -counts[item[0].family]):
        twin = next((x for x in (*kept, *right) if x != label and fit.agrees_with(fits[x])), None)
        is_quoted = label.name in member.strings and counts[label.family] > 1 and not fit.fault
        if label in right:
            if twin not in kept or (is_quoted and twin and twin.family == label.family):
                kept.append(label)
        elif is_quoted and fit.detection:
            kept.append(label)
        elif not _is_promised(label, right, fits, knows_all=knows_all):
            if counts[label.family] > 1 and not (twin or fit.fault):
                unknown[label] = "another rotation, or none"
        elif twin:
            unknown[label] = f"the same as {twin.name}"
        elif not (fit.fault or np.ptp(fit.outputs, axis=0).any()):
            unknown[label] = "a constant"
        else:
            kept.append(label)
    return kept, unknown


def _is_promised(
    label: Label, right: list[Label], fits: dict[Label, Fit], *, knows_all: bool
) -> bool:
    """Return whether a label that is not right is still one that the function should know.

    Many know only the sequences of three different axes, and may give anything for the others.
    """
    family = [x for x in fits if x.family == label.family]
    kin = [x for x in family if len({*x.axes}) == len({*label.axes})]
    right_kin = sum(x in right for x in kin)
    if fits[label].fault:
        refused = [x for x in family if any(fault.is_refusal for fault in fits[x].faults)]
        is_odd = right_kin == len(kin) - 1 > 1 or (right_kin > 0 and bool(refused))
        return is_odd and label not in refused
    right_count = sum(x in right for x in family)  # one may be right by chance, as the default
    is_choosy = right_count > 0 and any(fits[x].fault for x in family)
    return is_choosy or (knows_all and right_count > 1) or 2 * right_kin > len(kin)
