"""How a consumer may compare a result with each expected value, and to what tolerance."""

import numpy as np

from ...base.arrays import Floats
from ...model.limits import Limits
from ...model.operations import Signature
from ...model.widths import Width
from .conditioning import spread
from .contents import COMPARISONS

_ROUND_NUMBERS = np.array([float(f"{m}e{e}") for e in range(-300, 308) for m in (1, 2, 5)])
_NAMES = np.array(list(COMPARISONS), dtype=object)
_CODES = {name: code for code, name in enumerate(COMPARISONS)}


def advise(
    signature: Signature, inputs: Floats, expected: Floats, width: Width
) -> tuple[list[str], Floats]:
    """A key of `COMPARISONS` and a tolerance for each row, which every right result meets."""
    limits = Limits(width)
    angle = np.full(len(inputs), limits.right) + signature.allowance(inputs, limits)
    operation, target = signature.operation, signature.target
    spreads = spread(target, expected, angle)
    tolerances = (spreads * operation.measure.scale(signature, inputs)).max(axis=1)
    usual = "up_to_sign" if target and target.representation.has_either_sign else "components"
    codes = np.full(len(inputs), _CODES[usual])
    # Beyond this a tolerance on the numbers would let a wrong rotation through.
    loosest = np.maximum(limits.wrong, angle) * (180 / np.pi if target and target.degrees else 1.0)
    special = {"rotation": spreads.max(axis=1) > loosest}
    if operation.ambiguity.comparison:
        special[operation.ambiguity.comparison] = operation.ambiguity.is_ambiguous(
            signature, inputs, limits
        )
    for name, rows in special.items():
        codes[rows], tolerances[rows] = _CODES[name], angle[rows]
    return _NAMES[codes].tolist(), round_up(tolerances)


def round_up(sizes: Floats) -> Floats:
    """To 1, 2 or 5 times a power of ten."""
    return _ROUND_NUMBERS[np.searchsorted(_ROUND_NUMBERS[:-1], sizes)]
