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
from ..forms import Form
from ..quantities import Quantity
from ..renumbering import relaid
from ..sampling import spelling
from ..sampling.sampler import Drawn, Sampler
from ..sampling.stream import Stream
from .measures import GivesRotation
from .signature import Signature

_SQUARE_SHARE = _INVERSE_SHARE = 0.1  # of the probes multiply a rotation by itself, or its inverse


class Multiply(GivesRotation):
    verb = "multiply"
    called = r"mul|mult|multiply|multiplication|(hamilton)?prod(uct)?|compose|concat(enate)?|qmul"
    letters = "ab"
    is_oriented = True
    inverted_word, inverted_summary = "reversed", "multiplies in the opposite order"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return (self.representation,) * 2

    def describe(self) -> tuple[str, str]:
        given = f"{self.representation.several} a and b"
        return given, "their product: the rotation b followed by a"

    def inversion_mismatch(self, passive: bool) -> tuple[str, str, str]:
        has, wants = ("Hamilton's", "reversed") if passive else ("reversed (JPL)", "Hamilton's")
        summary = f"the product is {has}, but the declared form makes it {wants}"
        return "product_order", summary, "swap the two arguments"

    def exact(self, signature: Signature, arguments: Sequence[Any], digits: int) -> Rotation:
        return oracle.multiply(*arguments)

    def bulk(self, signature: Signature, arguments: Sequence[Columns]) -> Columns:
        return quat.multiply(*arguments)

    def probes(self, sampler: Sampler) -> Drawn:
        """A hard rotation times another, itself, or its inverse."""
        form, stream = sampler.form, sampler.stream
        first, other = sampler.rotations(), sampler.rotations()
        order = stream.shuffle(sampler.count)
        pick = stream.uniform(sampler.count)[:, None]
        second = np.select(
            [pick < _SQUARE_SHARE, pick < _SQUARE_SHARE + _INVERSE_SHARE],
            [first.rows, _inverses(form, first.rows)],
            other.rows[order],
        )
        noisy = first.noisy | other.noisy[order]
        return Drawn(np.hstack([first.rows, second]), first.regions, noisy)

    def around(
        self, stream: Stream, spell: Callable[[Columns], Floats], hard: Columns, other: Columns
    ) -> list[Floats]:
        return [spell(hard), spell(other)]


def _inverses(form: Form, rows: Floats) -> Floats:
    """Exactly, where moving and negating the numbers will do."""
    if (moved := relaid(rows, form.inverted(), form)) is not None:
        return moved
    return spelling.spell(form, quat.conjugate(codecs.decode(form, rows)[0]))
