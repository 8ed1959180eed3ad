"""X_multiply(a, b): the rotation b followed by a."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .... import oracle
from ....oracle import Rotation
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import codecs
from ..quantities import Quantity
from ..sampling import spelling
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .measures import GivesRotation
from .signature import Signature

_SQUARE_SHARE = _INVERSE_SHARE = 0.1  # of the probes multiply a rotation by itself, or its inverse
# Where the form has singularities of its own, the product is made hard, or the same turn is made
# about another axis, which a branch for two small turns gets wrong.
_HARD_RESULT_SHARE, _ALIKE_SHARE = 0.4, 0.2


class Multiply(GivesRotation):
    verb = "multiply"
    called = r"mul|mult|multiply|multiplication|(hamilton)?prod(uct)?|compose|concat(enate)?"
    vaguely_called = r"(pre|post)multiply|times|cross|dot|then|append|combine"
    letters = "ab"
    is_oriented = fixes_sign = True
    inverted_word, inverted_summary = "reversed", "multiplies in the opposite order"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * 2

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.several} a and b"
        return given, "their product: the rotation b followed by a"

    def summary(self, signature: Signature) -> str | None:
        is_reversed = signature.result_form.passive and not self.representation.names_inverse
        return "reversed: a is applied first" if is_reversed else None

    def inversion_mismatch(self, passive: bool) -> tuple[str, str, str]:
        usual, other = ("a b", "b a")
        if self.fixes_sign and self.representation.has_either_sign:
            usual, other = "Hamilton's", "reversed" + " (JPL)" * (not passive)
        has, wants = (usual, other) if passive else (other, usual)
        summary = f"the product is {has}, but the declared form makes it {wants}"
        return "product_order", summary, "swap the two arguments"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return oracle.multiply(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.multiply(*arguments)

    def probes(self, sampler: Sampler) -> Drawn:
        """A hard rotation times another, itself, or its inverse; or else a hard product."""
        form, stream = sampler.form, sampler.stream
        first, other = sampler.rotations(), sampler.rotations()
        order = stream.shuffle(sampler.count)
        pick = stream.uniform(sampler.count)[:, None]
        second = np.select(
            [pick < _SQUARE_SHARE, pick < _SQUARE_SHARE + _INVERSE_SHARE],
            [first.rows, spelling.inverses(form, first.rows)],
            other.rows[order],
        )
        noisy = first.noisy | other.noisy[order]
        if not self.representation.is_smooth:
            a, b = (codecs.decode(form, rows)[0] for rows in (first.rows, second))
            aimed = pick[:, 0] > 1 - _HARD_RESULT_SHARE
            alike = ~aimed & (pick[:, 0] > 1 - _HARD_RESULT_SHARE - _ALIKE_SHARE)
            for rows, q in ((aimed, quat.relative(a, b)), (alike, [a[0], a[2], a[3], a[1]])):
                second[rows] = spelling.spell(form, quat.take(q, rows))
            first.regions[aimed] = other.regions[order][aimed]
        return Drawn(np.hstack([first.rows, second]), first.regions, noisy)

    def foci(self, truth: Truth) -> list[Columns]:
        is_smooth = self.representation.is_smooth
        return truth.arguments[:1] if is_smooth else [truth.result, *truth.arguments]

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        return [spell(hard), spell(other)]
