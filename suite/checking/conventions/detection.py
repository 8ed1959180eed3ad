"""Finds the convention that most of a function's outputs agree with."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.forms import Form, all_forms
from ...model.operations import Operation, Signature
from ...model.readings import CONJUGATE, read_every_way
from ...model.truth import evaluate
from ...model.widths import FLOAT32, FLOAT64, Width
from ..judging import Limits
from ..judging.bulk_judge import measure

# An angle within which an output fits, and the share of outputs that must. A wrong convention
# comes within 0.003 rad once in 10^9 tries, so a few such fits are proof, whatever the other
# branches do. Approximate code gets a wider angle, but needs a majority.
_STANDARDS = ((0.003, 0.08), (0.1, 0.5))
_FEWEST_VOTES = 3
# Lenient about length and orthogonality: a flaw is for the judge to report.
_LENIENT = Limits(tolerance=1.0)
_FEWEST_DISTINCT_VALUES = 8


@dataclass(frozen=True)
class Detection:
    """The convention to judge under; the flags say which parts the evidence really fixes."""

    signature: Signature
    order_known: bool = True
    inversion_known: bool = True
    unit_known: bool = True

    @property
    def forms(self) -> list[Form]:
        return [form for form in (self.signature.source, self.signature.target) if form]

    @property
    def quat_order(self) -> str | None:
        orders = [form.quat_order for form in self.forms if form.quat_order]
        return orders[0] if orders and self.order_known else None

    @property
    def inverted(self) -> bool | None:
        return any(form.passive for form in self.forms) if self.inversion_known else None

    @property
    def euler(self) -> Form | None:
        return next((form for form in self.forms if form.euler), None)

    @property
    def unit(self) -> str | None:
        """Of the Euler angles if there are any, or else of the first side that has a unit."""
        forms = [self.euler] if self.euler else self.forms
        return next((form.unit for form in forms if form.unit and self.unit_known), None)


def source_forms(operation: Operation) -> Sequence[Form | None]:
    """The forms in which to try inputs. Only the unit changes which numbers are generic."""
    if not operation.source_kind:
        return [None]
    forms = all_forms(operation.source_kind)
    in_degrees = [] if operation.keeps_angle else [form for form in forms if form.degrees]
    return [forms[0], *in_degrees[:1]]


def detect(
    operation: Operation, inputs: Floats, outputs: Floats, degrees: bool | None = None
) -> list[Detection]:
    """The conventions that fit, the best first. `degrees` fixes the unit of the inputs."""
    if len(outputs) < _FEWEST_VOTES:
        return []
    degrees = None if operation.keeps_angle else degrees
    search = _conversion_votes if operation.is_conversion else _operation_votes
    for angle, share in _STANDARDS:
        needed = max(_FEWEST_VOTES, math.ceil(share * len(outputs)))
        fits = [
            (votes, signature)
            for votes, signature in search(operation, inputs, outputs, angle, needed)
            if degrees is None or not signature.source or signature.source.degrees == degrees
        ]
        if fits:
            fits.sort(key=lambda fit: -int(fit[0].sum()))
            return [_with_doubts(votes, signature, fits) for votes, signature in fits]
    return []


def read_width(outputs: Floats) -> Width:
    """float32 if some output that varies always fits 24 bits, and needs most of them."""
    for column in outputs[np.isfinite(outputs).all(axis=1)].T:
        mantissas = np.frexp(np.unique(column))[0]
        varies = len(mantissas) >= min(_FEWEST_DISTINCT_VALUES, len(outputs))
        if varies and not (mantissas * 2**24 % 1).any() and (mantissas * 2**20 % 1).any():
            return FLOAT32
    return FLOAT64


_Fit = tuple[Bools, Signature]  # the rows that fit, and what they fit


def _with_doubts(votes: Bools, signature: Signature, fits: list[_Fit]) -> Detection:
    """Conventions that fit the very same rows cannot be told apart."""
    twins = [Detection(other) for rows, other in fits if np.array_equal(rows, votes)]
    return Detection(
        signature,
        order_known=len({twin.quat_order for twin in twins}) == 1,
        inversion_known=len({twin.inverted for twin in twins}) == 1,
        unit_known=len({twin.unit for twin in twins}) == 1,
    )


def _conversion_votes(
    operation: Operation, inputs: Floats, outputs: Floats, angle: float, needed: int
) -> Iterator[_Fit]:
    kinds = operation.arguments[0], operation.result
    sources, targets = read_every_way(kinds[0], inputs), read_every_way(kinds[1], outputs)
    # Euler formulas already include their inverses; otherwise the result carries the inversion.
    for passive in (False,) if operation.has_angles else (False, True):
        cosines = np.einsum("sin,tin->stn", sources, targets * CONJUGATE if passive else targets)
        votes = np.abs(cosines) > math.cos(angle / 2)
        for s, t in np.argwhere(votes.sum(axis=2) >= needed):
            target = replace(all_forms(kinds[1])[t], passive=passive)
            yield votes[s, t], Signature(operation, all_forms(kinds[0])[s], target)


def _operation_votes(
    operation: Operation, inputs: Floats, outputs: Floats, angle: float, needed: int
) -> Iterator[_Fit]:
    outputs = operation.gives.at_unit_length(outputs)
    for passive in (False, True):
        for form in all_forms(operation.kind):
            signature = Signature.on(operation, replace(form, passive=passive))
            found = measure(signature, inputs, evaluate(signature, inputs), outputs, _LENIENT)
            votes = (found.errors < angle) & ~found.flawed & ~found.doubtful
            if votes.sum() >= needed:
                yield votes, signature
