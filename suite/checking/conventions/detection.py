"""Finds the convention that most of a function's outputs agree with."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.choices import INVERTED, SENSE_TOPIC, Choices, combinations
from ...model.forms import Form, all_forms
from ...model.operations import Operation, Signature
from ...model.readings import CONJUGATE, cosines, read_every_way
from ...model.representations import REPRESENTATIONS
from ...model.truth import evaluate
from ..judging import Limits
from ..judging.bulk_judge import measure

# An angle within which an output fits, and the share of outputs that must. A wrong convention
# comes within 0.003 rad once in 10^9 tries, so a few such fits are proof, whatever the other
# branches do. Approximate code gets a wider angle, but needs a majority.
_STANDARDS = ((0.003, 0.08), (0.1, 0.5))
_FEWEST_VOTES = 3
# Lenient about length and orthogonality: a flaw is for the judge to report.
_LENIENT = Limits(tolerance=1.0)


@dataclass(frozen=True)
class Detection:
    """The convention to judge under; the flags say which parts the evidence really fixes."""

    signature: Signature
    order_known: bool = True
    inversion_known: bool = True
    unit_known: bool = True
    formula_known: bool = True  # a product of Euler angles is the same with the axes renamed
    open_choices: frozenset[str] = frozenset()
    twins: tuple[Signature, ...] = field(default=(), compare=False)  # all that fit the same rows

    def in_orders(self, forms: Mapping[str, Form]) -> "Detection":
        """Return it under a twin that has the orders of these forms, if any has.

        That may settle more: a turn about x in one order is one about z in the other.
        """
        twins = [twin for twin in map(Detection, self.twins) if twin._has_orders(forms)]
        if self.order_known or not twins:
            return self
        twins.sort(key=lambda twin: twin.signature.euler != self.signature.euler)
        return replace(_what_is_known(twins), order_known=False)

    def _has_orders(self, forms: Mapping[str, Form]) -> bool:
        return all(form.order == forms.get(form.kind, form).order for form in self.forms)

    def plainest(self) -> "Detection":
        """Return the same convention as people would write it.

        A form that has its own word for its inverse leaves no inversion to report.
        """
        if not any(form.representation.syntax.own_sense_words for form in self.forms):
            return self
        return replace(self, signature=self.signature.plainest(), inversion_known=False)

    @property
    def choices(self) -> dict[str, str]:
        """The further choices that the evidence fixes: the forms' orders, and the operation's."""
        known: dict[str, str] = {}
        if self.order_known:
            for form in reversed(self.forms):  # where the two differ, the input's order counts
                known.update(form.order_choices)
        for topic, word in self.signature.choices.items():
            if topic not in self.open_choices:
                known[topic] = word
        return known

    @property
    def forms(self) -> list[Form]:
        return [form for form in (self.signature.source, self.signature.target) if form]

    @property
    def quat_order(self) -> str | None:
        return self.choices.get("quat_order")

    @property
    def inverted(self) -> bool | None:
        if not self.inversion_known:
            return None
        is_chosen = self.signature.choices.get(SENSE_TOPIC) == INVERTED
        return is_chosen or any(form.passive for form in self.forms)

    @property
    def euler(self) -> Form | None:
        return next((form for form in self.forms if form.euler), None)

    @property
    def unit(self) -> str | None:
        """The unit of the Euler angles if there are any, or else of the first side that has one."""
        forms = [self.euler] if self.euler else self.forms
        return next((form.unit for form in forms if form.unit and self.unit_known), None)


def source_forms(operation: Operation) -> Sequence[Form | None]:
    """Return the forms in which to try inputs.

    The unit changes which numbers are generic, and the arrangement may change which are valid.
    """
    if not operation.source_kind:
        return [None]
    forms = all_forms(operation.source_kind)
    if operation.representation.syntax.is_valid_in_one_order:
        return forms
    in_degrees = [] if operation.keeps_angle else [form for form in forms if form.degrees]
    return [forms[0], *in_degrees[:1]]


def constant_numbers(outputs: Floats) -> int:
    """Count the numbers that never change, as a translation does that is read from the border."""
    return int((outputs == outputs[:1]).all(axis=0).sum())


def detect(
    operation: Operation, inputs: Floats, outputs: Floats, degrees: bool | None = None
) -> list[Detection]:
    """Return the conventions that fit, the best first. `degrees` fixes the inputs' unit."""
    if len(outputs) < _FEWEST_VOTES:
        return []
    degrees = None if operation.keeps_angle else degrees
    is_table = operation.is_conversion and operation.kind in REPRESENTATIONS
    search = _conversion_votes if is_table else _operation_votes
    for angle, share in _STANDARDS:
        needed = max(_FEWEST_VOTES, math.ceil(share * len(outputs)))
        fits = [
            (votes, signature)
            for votes, signature in search(operation, inputs, outputs, angle, needed)
            if degrees is None or not signature.source or signature.source.degrees == degrees
        ]
        if fits:
            fits.sort(key=lambda fit: (-int(fit[0].sum()), Detection(fit[1]).inverted))
            return _with_doubts(fits)
    return []


_Fit = tuple[Bools, Signature]  # the rows that fit, and what they fit


def _with_doubts(fits: list[_Fit]) -> list[Detection]:
    """Turn fits into detections. Where two fit the same rows, their difference is unknown."""
    twins: dict[bytes, list[Detection]] = defaultdict(list)
    for votes, signature in fits:
        twins[votes.tobytes()].append(Detection(signature))
    doubts = {key: _what_is_known(group) for key, group in twins.items()}
    return [replace(doubts[votes.tobytes()], signature=signature) for votes, signature in fits]


def _what_is_known(twins: list[Detection]) -> Detection:
    def agree(value: Callable[[Detection], Hashable]) -> bool:
        return len(set(map(value, twins))) == 1

    signature = twins[0].signature
    formula_known = signature.operation.is_conversion or agree(lambda twin: twin.signature.euler)
    words = {item for twin in twins for item in twin.signature.choices.items()}
    return Detection(
        signature,
        order_known=agree(lambda twin: tuple(form.order for form in twin.forms)),
        inversion_known=formula_known and agree(lambda twin: twin.inverted),
        unit_known=agree(lambda twin: twin.unit),
        formula_known=formula_known,
        open_choices=frozenset(topic for topic, _ in words - signature.choices.items()),
        twins=tuple(twin.signature for twin in twins),
    )


def _conversion_votes(
    operation: Operation, inputs: Floats, outputs: Floats, angle: float, needed: int
) -> Iterator[_Fit]:
    sources, targets = all_forms(operation.kind), all_forms(operation.result)
    # Euler formulas already include their inverses; otherwise the result carries the inversion.
    for passive in (False,) if operation.has_angles else (False, True):
        if sources[0].euler:  # the side that has more forms goes first
            table = cosines(operation.kind, inputs, read_every_way(operation.result, outputs))
        else:
            given = read_every_way(operation.kind, inputs)
            given = given * CONJUGATE if passive else given
            table = cosines(operation.result, outputs, given).swapaxes(0, 1)
        votes = np.abs(table, out=table) > math.cos(angle / 2)
        for s, t in np.argwhere(votes.sum(axis=2) >= needed):
            target = replace(targets[t], passive=passive)
            yield votes[s, t], Signature(operation, sources[s], target)


def _operation_votes(
    operation: Operation, inputs: Floats, outputs: Floats, angle: float, needed: int
) -> Iterator[_Fit]:
    outputs = operation.gives.at_unit_length(outputs)
    forms = all_forms(operation.kind)
    for choices in combinations(operation.choices):
        if operation.has_angles:  # too many to try one by one; formulas include their inverses
            with np.errstate(all="ignore"):
                any_form = Signature.on(operation, forms[0], choices)
                table = operation.measure.errors_by_formula(any_form, inputs, outputs) < angle
            fitting = np.flatnonzero(table.sum(axis=1) >= needed)
            for n in sorted(fitting, key=_minus_counts(operation.kind).__getitem__):
                yield table[n], Signature.on(operation, forms[n], choices)
            continue
        for _, group in itertools.groupby(signatures_of(operation, choices), lambda x: x.source):
            alike = list(group)
            truth = evaluate(alike[0], inputs)
            for signature in alike if truth.covered.sum() >= needed else ():
                found = measure(signature, inputs, truth, outputs, _LENIENT)
                votes = (found.errors < angle) & ~found.flawed & ~found.doubtful
                if votes.sum() >= needed:
                    yield votes, signature


@cache
def _minus_counts(kind: str) -> list[int]:
    """Return the number of minus signs in each form, so that the plainest can come first."""
    return [str(form).count("-") for form in all_forms(kind)]


def signatures_of(operation: Operation, choices: Choices) -> list[Signature]:
    """List the conventions with these choices. In a conversion the result carries the inversion."""
    forms = all_forms(operation.result if operation.is_conversion else operation.kind)
    either_way = forms if operation.has_own_sense else (*forms, *(x.inverted() for x in forms))
    if not operation.is_conversion:
        return [Signature.on(operation, form, choices) for form in either_way]
    return [
        Signature(operation, *x) for x in itertools.product(all_forms(operation.kind), either_way)
    ]
