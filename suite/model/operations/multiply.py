"""X_multiply(a, b): the rotation b followed by a."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .... import oracle
from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from .. import codecs, spelling
from ..bare_signature import BareSignature
from ..mathematics import Conventions, Mathematics
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from ..representations.parts.probes import Speller
from ..sampler import ProbeRows, Sampler
from ..sampling.stream import Stream
from ..truth import Truth
from .base import Operation
from .parts.diagnosis import Diagnosis
from .parts.landmarks import Landmarks
from .parts.probes import OperationProbes
from .parts.wording import OperationWording

_SQUARE_SHARE = _INVERSE_SHARE = 0.1  # of the probes multiply a rotation by itself, or its inverse
# Where the form has singularities of its own, the product is made hard, or the same turn is made
# about another axis, which a branch for two small turns gets wrong.
_HARD_RESULT_SHARE, _ALIKE_SHARE = 0.4, 0.2


class _Probes(OperationProbes):
    def hard(self, sampler: Sampler) -> ProbeRows:
        """Multiply a hard rotation by another, itself or its inverse; or aim at a hard product."""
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
        if not form.representation.is_smooth:
            a, b = (codecs.decode(form, rows)[0] for rows in (first.rows, second))
            aimed = pick[:, 0] > 1 - _HARD_RESULT_SHARE
            alike = ~aimed & (pick[:, 0] > 1 - _HARD_RESULT_SHARE - _ALIKE_SHARE)
            second[aimed] = spelling.spell(form, quat.take(quat.relative(a, b), aimed))
            second[alike] = spelling.spell(form, quat.take([a[0], a[2], a[3], a[1]], alike))
            first.regions[aimed] = other.regions[order][aimed]
        return ProbeRows(np.hstack([first.rows, second]), first.regions, noisy)

    def around(self, stream: Stream, spell: Speller, hard: Columns, other: Columns) -> list[Floats]:
        return [spell(hard), spell(other)]


class _Landmarks(Landmarks):
    def critical_rotations(self, operation: Mathematics, truth: Truth) -> list[Columns]:
        if operation.representation.is_smooth:
            return super().critical_rotations(operation, truth)
        return [truth.result, *truth.arguments]


class _Diagnosis(Diagnosis):
    def inversion_mismatch(self, operation: Mathematics, passive: bool) -> tuple[str, str, str]:
        usual, other = "a b", "b a"
        if operation.fixes_sign and operation.representation.has_either_sign:
            usual, other = "Hamilton's", "reversed" if passive else "reversed (JPL)"
        has, wants = (usual, other) if passive else (other, usual)
        summary = f"the product is {has}, but the declared form makes it {wants}"
        return "product_order", summary, "swap the two arguments"


def _summary(signature: BareSignature) -> str | None:
    form = signature.result_form
    if form.passive and not form.representation.syntax.own_sense_words:
        return "reversed: a is applied first"
    return None


class Multiply(Operation):
    verb = "multiply"
    is_oriented = True
    fixes_sign = True
    names = NamePatterns(
        r"mul|mult|multiply|multiplication|(hamilton)?prod(uct)?|compose|concat(enate)?",
        vague=r"(pre|post)multiply|times|cross|dot|then|append|combine|add",
    )
    wording = OperationWording(
        given="{several} a and b",
        result="their product: the rotation b followed by a",
        prefixes=("a", "b"),
        inverted_word="reversed",
        inverted_summary="multiplies in the opposite order",
        summary=_summary,
    )
    probes = _Probes()
    landmarks = _Landmarks()
    diagnosis = _Diagnosis()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, self.representation

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        return oracle.multiply(*arguments)

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        return quat.multiply(*arguments)
