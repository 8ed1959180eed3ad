"""Results in double-double arithmetic, each with a bound on its error."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import trig
from ...bulk.double_double import rounded
from ...bulk.quaternions import Columns
from ...model import codecs
from ...model.operations import Signature
from ...model.truth import evaluate
from ...model.widths import FLOAT64, Width
from .conditioning import spread


@dataclass(frozen=True, eq=False)
class Enclosure:
    """Each exact value is within `bounds` (rows x numbers) of its entry in `values`."""

    values: Columns
    bounds: Floats
    unique: Bools

    def rounded(self, width: Width) -> tuple[Floats, Bools]:
        """The nearest floats, and the rows in which both ends of every interval round alike."""
        hi, lo = rounded(self.values), np.stack([value.low for value in self.values], axis=1)
        with np.errstate(all="ignore"):
            # The ends are pushed out by more than the rounding of the sums that form them.
            if width == FLOAT64:
                reach = self.bounds + (np.abs(lo) + self.bounds) * 2.0**-50
                below, above = hi + (lo - reach), hi + (lo + reach)
            else:
                reach = self.bounds + (np.abs(hi) + self.bounds) * 2.0**-50
                below, above = ((hi + r).astype(np.float32).astype(float) for r in (-reach, reach))
        return above + 0.0, (below == above).all(axis=1)


def enclose(signature: Signature, inputs: Floats) -> Enclosure:
    """Bounds are absolute, so zeros, tiny values and singular rows stay in doubt."""
    truth, operation = evaluate(signature, inputs), signature.operation
    with np.errstate(all="ignore"):
        angle = np.where(truth.covered, operation.bulk_bound(truth.arguments, truth.result), np.inf)
        target = signature.target
        values = codecs.encode(target, truth.result) if target else truth.result
        angle += trig.ARCTANGENT_ERROR if target and target.unit else 0.0
        # A quaternion's sign is in doubt only if w is, and then so is the rounding of w.
        bounds = spread(target, rounded(values), angle) * operation.measure.scale(signature, inputs)
    bounds[:, operation.measure.constant_entries(signature)] = 0
    return Enclosure(values, bounds, np.ones(len(inputs), bool))
