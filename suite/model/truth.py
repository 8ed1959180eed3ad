"""The result of each operation, for whole tables at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools, Floats
from ..bulk import quaternions as quat
from ..bulk import trig
from ..bulk.double_double import columns
from ..bulk.quaternions import Columns
from . import codecs
from .operations import Signature

# Vectors between these lengths can be squared and split safely.
_SHORTEST, _LONGEST = 1e-100, 1e100
_MAX_FRACTION = trig.MAX_ANGLE / 1e3  # of a slerp; the error grows in proportion to it

_RESULTS: dict[str, Callable[..., Columns]] = {
    "quat_multiply": quat.multiply,
    "quat_inverse": quat.conjugate,
    "quat_rotate": quat.rotate,
    "quat_slerp": lambda a, b, t: quat.slerp(a, b, t[0]),
    "quat_between": quat.between,
}


@dataclass(frozen=True)
class Truth:
    """Decoded arguments and the result, a quaternion or a vector; both hold where `covered`."""

    arguments: list[Columns]
    result: Columns
    covered: Bools


def evaluate(signature: Signature, inputs: Floats) -> Truth:
    """What `signature.operation` gives for each row of `inputs`."""
    operation = signature.operation
    decoded = [
        _argument(signature, kind, inputs[:, part])
        for kind, part in zip(operation.arguments, operation.slices, strict=True)
    ]
    arguments = [values for values, _ in decoded]
    with np.errstate(all="ignore"):
        result = arguments[0] if operation.is_conversion else _RESULTS[operation.name](*arguments)
    return Truth(arguments, result, np.logical_and.reduce([covered for _, covered in decoded]))


def _argument(signature: Signature, kind: str, rows: Floats) -> tuple[Columns, Bools]:
    if signature.source and kind == signature.source.kind:
        return codecs.decode(signature.source, rows)
    size = np.abs(rows).max(axis=1)
    covered = size <= _MAX_FRACTION if kind == "scalar" else (size > _SHORTEST) & (size < _LONGEST)
    return columns(np.where(covered[:, None], rows, 1.0)), covered
