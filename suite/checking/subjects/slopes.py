"""Asks a function of tensors for its Jacobians."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats
from ..plans.functions import Fault, FunctionInfo
from .interface import Subject


@dataclass(frozen=True)
class Slopes:
    """What came back for each row."""

    outputs: Floats
    jacobians: Floats  # of shape (rows, outputs, inputs)
    faults: Mapping[int, Fault]  # why a row has no Jacobian; its outputs are a plain call's


def differentiate(
    subject: Subject, function: FunctionInfo, sequence: str | None, inputs: Floats
) -> Slopes:
    """Return results and Jacobians. A crash uses up no restart, since results are still judged."""
    subject.renew_restarts()
    reply = subject.call(function, sequence, inputs, "gradient", valid=False)
    size = function.operation.gives.size
    outputs, jacobians = np.hsplit(reply.outputs, [size])
    if reply.faults:
        plain = subject.call(function, sequence, inputs).outputs
        rows = [row for row in reply.faults if row < len(plain)]
        outputs[rows] = plain[rows]
    return Slopes(outputs, jacobians.reshape(len(inputs), size, -1), reply.faults)
