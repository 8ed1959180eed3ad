"""Results in double-double arithmetic, each with a bound on its error."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Bools, Floats
from ...bulk import ERROR_BOUND
from ...bulk import quaternions as quat
from ...bulk.double_double import dot, rounded
from ...bulk.quaternions import Columns
from ...model import codecs
from ...model.operations import Signature
from ...model.truth import Truth, evaluate
from ...model.widths import FLOAT64, Width
from .conditioning import spread

# Relative to the operands: a hundred double-double roundings, more than any formula here has.
ARITHMETIC_ERROR = 1e-29
_ARCTANGENT_ERROR = 1e-25  # radians: ten times what `trig.atan2` promises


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
    truth, target = evaluate(signature, inputs), signature.target
    with np.errstate(all="ignore"):
        angle = np.where(truth.covered, _angle_error(signature, truth), np.inf)
        if target:
            values = codecs.encode(target, truth.result)
            angle += _ARCTANGENT_ERROR if target.unit else 0.0
            # A quaternion's sign is in doubt only if w is, and then so is the rounding of w.
            bounds = spread(target, rounded(values), angle)
        else:
            values = truth.result
            bounds = np.tile(angle * quat.plain_length(quat.leading(truth.arguments[1])), (3, 1)).T
    return Enclosure(values, bounds, np.ones(len(inputs), bool))


def _angle_error(signature: Signature, truth: Truth) -> Floats | float:
    """How far the bulk result may be from the exact rotation, in radians."""
    name = signature.operation.name
    if name == "quat_between":
        u, v = map(quat.normalise, truth.arguments)
        from_opposite = quat.plain_length(quat.difference(u, [-part for part in v]))
        return 4 * ARITHMETIC_ERROR / from_opposite
    if name == "quat_slerp":
        a, b, (t,) = truth.arguments
        arc_is_known = np.abs(dot(quat.normalise(a), quat.normalise(b)).hi) > ARITHMETIC_ERROR
        return np.where(arc_is_known, ERROR_BOUND * (1 + np.abs(t.hi)), np.inf)
    return ARITHMETIC_ERROR if signature.operation.source_kind in ("quat", "mrp") else ERROR_BOUND
