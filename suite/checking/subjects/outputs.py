"""Reads the reply to a call, and refuses one that does not fit the request."""

import math
from typing import Any, cast, get_args

import numpy as np

from ....adapters.workers import messages
from ...base.arrays import Floats
from ...model.results import Line
from ..plans.functions import Fault, Reply
from .link import Response, excerpt
from .wire import protocol_error


def read_reply(response: Response, count: int, size: int) -> Reply:
    """Return the reply, in which `mutated` still holds a column of the inputs, not an argument."""
    message: messages.CallReply = response.message
    try:
        if response.payload is not None:
            outputs = np.frombuffer(response.payload, "<f8").reshape(count, size).astype(float)
            reply = Reply(outputs)
        else:
            reply = _read_rows(message, count, size)
        for error in message.get("errors") or ():
            reply.faults[range(count)[int(error["row"])]] = _fault(error)
        if mutated := message.get("mutated"):
            reply.mutated = (range(count)[int(mutated[0])], int(mutated[1]))
            reply.largest_change = float(message.get("largest_change", math.inf))
        if message.get("batch_error"):
            reply.batch_fault = _fault(message["batch_error"])
        lines = message.get("lines") or ()
        reply.lines = [Line(str(file), int(number), excerpt(text)) for file, number, text in lines]
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        raise protocol_error(f"{message}, which is not a reply to {count} row(s)") from None
    if reply.faults:
        reply.outputs[list(reply.faults)] = np.nan
    reply.warned = excerpt(message["warned"]) if message.get("warned") else None
    reply.printed = (0, response.printed) if response.printed else None
    return reply


def failed(count: int, size: int, fault: Fault) -> Reply:
    return Reply(np.full((count, size), np.nan), dict.fromkeys(range(count), fault))


def _fault(error: messages.FaultMessage) -> Fault:
    kind: Any = error.get("kind")
    return Fault(
        kind if kind in get_args(messages.FaultKind) else "exception", excerpt(error["error"])
    )


def _read_rows(message: messages.CallReply, count: int, size: int) -> Reply:
    if "outputs" not in message:
        return failed(count, size, _fault({"error": message["error"]}))
    rows = message["outputs"]
    if not isinstance(rows, list) or len(rows) != count:
        raise ValueError
    if (outputs := _plain_rows(rows, size)) is not None:
        return Reply(outputs)
    reply = Reply(np.empty((count, size)))
    for index, row in enumerate(rows):
        if isinstance(row, dict) and "error" in row:
            reply.faults[index] = _fault(cast(messages.FaultMessage, row))
        elif (numbers := _numbers(row)) and len(numbers) == size:
            reply.outputs[index] = numbers
        else:
            text = f"returned {excerpt(row)} where {size} numbers are expected"
            reply.faults[index] = Fault("not_a_rotation", text)
    return reply


def _plain_rows(rows: list[Any], size: int) -> Floats | None:
    """Read the common case quickly: nothing but rows of the right number of JSON numbers."""
    try:
        outputs = np.array(rows)
    except ValueError:
        return None
    return outputs if outputs.dtype == float and outputs.shape[1:] == (size,) else None


def _numbers(row: object) -> list[float] | None:
    if not isinstance(row, list):
        return None
    items = [item for part in row for item in (part if isinstance(part, list) else [part])]
    try:
        return list(map(_number, items))
    except (OverflowError, ValueError):
        return None


def _number(item: object) -> float:
    if isinstance(item, float):
        return item
    if not isinstance(item, str):
        raise ValueError
    text = item.lower()
    if text.lstrip("+-").startswith("nan("):
        return math.nan
    return float.fromhex(text) if "x" in text else float(text)
