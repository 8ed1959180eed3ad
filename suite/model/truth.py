"""The right result of an operation, for a whole table at once."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats, Ints
from ..bulk import quaternions as quat
from ..bulk.quaternions import Columns
from . import codecs
from .bare_signature import BareSignature
from .caching import cache_small_tables
from .choices import Choices


@dataclass(frozen=True)
class Truth:
    """The decoded arguments, and the result as a quaternion or numbers.

    Both hold only in the rows that are `covered`.
    """

    arguments: list[Columns]
    result: Columns
    covered: Bools
    choices: Choices  # of the signature, which may say what an argument means

    def __getitem__(self, rows: Ints | slice) -> "Truth":
        arguments = [quat.take(argument, rows) for argument in self.arguments]
        result = arguments[0] if self.result is self.arguments[0] else quat.take(self.result, rows)
        return Truth(arguments, result, self.covered[rows], self.choices)


def evaluate(signature: BareSignature, inputs: Floats) -> Truth:
    """Work out the result for each row of `inputs`. It may be shared, so do not change it."""
    return _evaluate(signature.problem, inputs)


@cache_small_tables
def _evaluate(signature: BareSignature, inputs: Floats) -> Truth:
    operation = signature.operation
    decoded = operation.decode_arguments(signature.source, inputs)
    arguments = [values for values, _ in decoded]
    covered = np.logical_and.reduce([covered for _, covered in decoded])
    with np.errstate(all="ignore"):
        result = operation.bulk(arguments, signature) or _by_oracle(signature, inputs, covered)
    return Truth(arguments, result, covered, signature.choices)


def _by_oracle(signature: BareSignature, inputs: Floats, covered: Bools) -> Columns:
    operation = signature.operation
    stand_in = [x for quantity in operation.takes for x in quantity.samples[0]]
    rows = np.where(covered[:, None], inputs, stand_in).tolist()
    if signature.target:
        return codecs.from_oracle(list(map(signature.exact_rotation, rows)))
    answers = [signature.exact_answer(row).values for row in rows]
    return codecs.from_reals(answers, operation.gives.size)
