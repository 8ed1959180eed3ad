"""Finds the convention that comes nearest to outputs which fit none, number by number."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...bulk import quaternions as quat
from ...bulk.double_double import columns
from ...model import codecs
from ...model.choices import combinations
from ...model.forms import Form, all_forms
from ...model.operations import Operation, Signature
from ...model.quantities import unit_length_errors
from ...model.readings import CONJUGATE, read_every_way
from ...model.representations import REPRESENTATIONS
from ...model.representations.rigid import PoseRepresentation
from ...model.truth import evaluate
from .detection import signatures_of

_ROWS = 24
_FIRST_ROWS, _SHORTLIST = 4, 48  # a few rows pick the conventions that are worth the rest
_TOLERANCE = 1e-4  # relative; a wrong number passes once in thousands of rows
_UNIT_TOLERANCE = 0.01  # since angles in another unit are often rounded to it
_SMALLEST_SIZE = 0.02  # with which float32 passes
# A number is right if it is for this share of rows. Chance gives none, and a right angle may be
# spelled in another way for half of them.
_RIGHT_SHARE = 0.4

# The answers under many conventions, with shape (conventions, rows, numbers); and a function that
# gives the convention with an index.
_Answers = tuple[Floats, Callable[[int], Signature]]


@dataclass(frozen=True)
class Nearest:
    """A convention, and how the outputs differ from its answers. Entries are flat indices."""

    signature: Signature
    right: tuple[int, ...]  # without those that are the same for every input
    off: tuple[int, ...]
    copied: tuple[int, ...]  # the outputs that are an input's number, or its negative
    shifted: tuple[int, ...]  # those that are a constant away from a number of the answer
    misplaced: tuple[int, ...]  # those that are a number of the answer, or its negative
    constant: tuple[int, ...]  # those that are the same for every input
    is_in_other_unit: bool  # all are angles, and one multiple of those under some convention

    @property
    def has_other_translation(self) -> bool:
        """Whether just the translation of a pose is off, and all of it."""
        target = self.signature.target
        if not (target and isinstance(pose := target.representation, PoseRepresentation)):
            return False
        return set(self.off) == set(pose.layout.translation_positions(target))

    @property
    def has_right_axis(self) -> bool:
        """Whether only the number is off that says how far it turns, such as w or the angle."""
        target = self.signature.target
        if not (target and target.representation.unit_columns):
            return False
        return [target.columns[entry] for entry in self.off] in (["w"], ["angle"])


def nearest_convention(
    operation: Operation, inputs: Floats, outputs: Floats, presumed: Signature | None = None
) -> Nearest | None:
    """Return the nearest convention, or None if too few outputs are finite, or all are the same.

    It is the `presumed` one, unless more numbers are right under another.
    """
    usable = np.flatnonzero(np.isfinite(outputs).any(axis=1))[:_ROWS]
    if len(usable) < _ROWS // 4 or (outputs[usable] == outputs[usable[0]]).all():
        return None
    inputs, outputs = inputs[usable], outputs[usable]
    answers, signature_at = _answers(operation, inputs.tobytes())
    is_in_other_unit = operation.gives.name == "euler" and _is_multiple(outputs, answers)
    first = _gaps(operation, answers[:, :_FIRST_ROWS], outputs[:_FIRST_ROWS])
    shortlist = np.sort(_ranking(first)[:_SHORTLIST])
    signatures = [signature_at(int(index)) for index in shortlist]
    answers = answers[shortlist]
    if presumed:
        signatures.insert(0, presumed)
        answers = np.concatenate([_answer(presumed, inputs)[None], answers])
    gaps = _gaps(operation, answers, outputs)
    best = _ranking(gaps)[0]
    if presumed and not (_right_shares(gaps[[best]]) >= _RIGHT_SHARE).any():
        best = 0
    answer, shares = answers[best], _right_shares(gaps[[best]])[0]
    is_right = shares >= _RIGHT_SHARE
    # If every number is right for some rows, those are off that are not right for all.
    is_off = shares < 1 if is_right.all() else ~is_right
    is_misplaced = _is_among(outputs, answer)
    return Nearest(
        signatures[best],
        right=_indices(~is_off & ~_is_constant(answer)),
        constant=_indices(_is_constant(outputs)),
        off=_indices(is_off),
        copied=_indices(_is_among(outputs, inputs)),
        shifted=_indices(_is_shifted(outputs, answer) & ~is_misplaced),
        misplaced=_indices(is_misplaced),
        is_in_other_unit=is_in_other_unit,
    )


def _ranking(gaps: Floats) -> Ints:
    """Order conventions by how many numbers are right; if none is, by how close they come."""
    shares = _right_shares(gaps)
    right_counts = np.where(shares >= _RIGHT_SHARE, shares, 0).sum(axis=1)
    distances = np.fmin(gaps, 1).mean(axis=(1, 2))
    return np.argsort(-right_counts if right_counts.any() else distances, kind="stable")


def _right_shares(gaps: Floats) -> Floats:
    """Return, for each convention and number, the share of rows in which it is right."""
    return np.asarray((gaps < _TOLERANCE).mean(axis=1))


@lru_cache(maxsize=32)  # all functions of an operation get the same inputs
def _answers(operation: Operation, numbers: bytes) -> _Answers:
    inputs = np.frombuffer(numbers).reshape(-1, operation.input_size)
    is_table = operation.is_conversion and operation.kind in REPRESENTATIONS
    return (_conversions if is_table else _each_signature)(operation, inputs)


def _conversions(operation: Operation, inputs: Floats) -> _Answers:
    """Answer under every pair of forms at once, since Euler angles have a thousand."""
    sources, targets = all_forms(operation.kind), all_forms(operation.result)
    given = read_every_way(operation.kind, inputs)
    senses = [given] if operation.has_angles else [given, given * CONJUGATE]
    rotations = np.concatenate(senses).swapaxes(0, 1).reshape(4, -1).T
    spelled = _spelled(targets, np.nan_to_num(rotations, nan=0.5))
    shape = len(targets), len(senses), len(sources)
    answers = spelled.reshape(*shape, len(inputs), -1).transpose(1, 2, 0, 3, 4)

    def signature_at(index: int) -> Signature:
        is_passive, source, target = np.unravel_index(index, answers.shape[:3])
        form = targets[target].inverted() if is_passive else targets[target]
        return Signature(operation, sources[source], form)

    return answers.reshape(-1, *answers.shape[3:]), signature_at


def _spelled(forms: tuple[Form, ...], rotations: Floats) -> Floats:
    """Write quaternions in each form. Euler forms about the same axes only move the angles."""
    q = columns(rotations)
    by_axes: dict[tuple[int, ...], Floats] = {}
    tables = []
    for form in forms:
        if not form.euler:
            tables.append(_encoded(form, q))
            continue
        formula = form.euler
        if formula.axes not in by_axes:
            by_axes[formula.axes] = _encoded(Form(form.kind, euler=type(formula)(formula.axes)), q)
        factors = by_axes[formula.axes] * formula.signs * (form.half_turn / np.pi)
        tables.append(factors[:, np.argsort(formula.arguments)])
    return np.array(tables)


def _each_signature(operation: Operation, inputs: Floats) -> _Answers:
    """Answer under one convention after another; of Euler forms, only under the usual ones."""
    every = (signatures_of(operation, words) for words in combinations(operation.choices))
    signatures = [x for x in itertools.chain(*every) if _is_usual(x)]
    return np.array([_answer(x, inputs) for x in signatures]), signatures.__getitem__


def _answer(signature: Signature, inputs: Floats) -> Floats:
    result, target = evaluate(signature, inputs).result, signature.target
    return _encoded(target, result) if target else np.array(quat.leading(result)).T


def _is_usual(signature: Signature) -> bool:
    form = signature.source or signature.target
    if not (form and form.euler):
        return True
    is_in_order = form.euler.arguments in ((0, 1, 2), (2, 1, 0))
    return is_in_order and min(form.euler.signs) > 0 and not form.degrees


def _encoded(form: Form, q: quat.Columns) -> Floats:
    return np.array(quat.leading(codecs.encode(form, q))).T


@np.errstate(all="ignore")
def _gaps(operation: Operation, answers: Floats, outputs: Floats) -> Floats:
    """Return how far each output is from each answer, in the spelling that suits its row best."""
    gaps = _relative_gaps(answers, outputs)
    target = operation.target_kind and all_forms(operation.target_kind)[0].representation
    if not target:
        return gaps
    for column in target.angle_columns if operation.has_angles else ():  # a whole turn is nothing
        for turn in (2 * np.pi, 360.0):
            turned = answers[..., column] + np.copysign(turn, -answers[..., column])
            gaps[..., column] = np.fmin(
                gaps[..., column], _relative_gaps(turned, outputs[:, column])
            )
    # The sign may be either; and normalising spreads one wrong number over all of them.
    is_normalised = unit_length_errors(outputs) < _TOLERANCE
    for pivot in range(outputs.shape[1]) if target.unit_columns == slice(target.size) else ():
        factors = (answers[..., pivot] / outputs[:, pivot])[..., None]
        scaled = _relative_gaps(answers, outputs * factors)
        count, before = (scaled < _TOLERANCE).sum(axis=2), (gaps < _TOLERANCE).sum(axis=2)
        is_only_a_sign = np.abs(np.abs(factors[..., 0]) - 1) < _TOLERANCE
        is_better = (count > before) & (is_only_a_sign | is_normalised & (count > 2))  # one is free
        gaps = np.where(is_better[..., None], scaled, gaps)
    return gaps


def _relative_gaps(answers: Floats, outputs: Floats) -> Floats:
    """Measure against the size of the answer, so that small numbers do not all match."""
    return np.asarray(np.abs(outputs - answers) / np.maximum(np.abs(answers), _SMALLEST_SIZE))


def _is_constant(table: Floats) -> Bools:
    return np.asarray(np.ptp(table, axis=0) < _TOLERANCE)


def _is_among(outputs: Floats, others: Floats) -> Bools:
    """Mark each column that is one of the other columns, but for signs."""
    gaps = _relative_gaps(np.abs(others)[:, None, :], np.abs(outputs)[:, :, None])
    return np.asarray(((gaps < _TOLERANCE).mean(axis=0) > 1 - _RIGHT_SHARE / 4).any(axis=1))


def _is_shifted(outputs: Floats, answer: Floats) -> Bools:
    """Mark each column that differs by a constant from a column of the answer, or its negative."""
    differences = outputs[:, :, None] - np.hstack([answer, -answer])[:, None, :]
    with np.errstate(invalid="ignore"):
        is_alike = np.abs(differences[:, None] - differences[None, :]) < _TOLERANCE * 10
    return np.asarray((is_alike.mean(axis=0) >= _RIGHT_SHARE).any(axis=(0, 2)))


@np.errstate(all="ignore")
def _is_multiple(outputs: Floats, answers: Floats) -> bool:
    """Return whether the outputs are one multiple of the answers under any one convention."""
    ratios = (outputs[:_FIRST_ROWS] / answers[:, :_FIRST_ROWS]).reshape(len(answers), -1)
    return bool((np.abs(ratios / ratios[:, :1] - 1) < _UNIT_TOLERANCE).all(axis=1).any())


def _indices(marks: Bools) -> tuple[int, ...]:
    return tuple(np.flatnonzero(marks).tolist())
