"""Calls a function on rows of numbers and watches what it does. This is the hot path."""

from __future__ import annotations

import math
import os
import sys
import warnings
from typing import Any, Callable

import numpy as np

from .gradients import Differentiated
from .guard import StoppedError
from .messages import CallReply, FaultMessage, Request
from .results import NotARotationError, batch_bytes, row_bytes
from .shapes import SHAPES
from .tensors import converter, in_float64, unoptimised
from .tracing import traced

# A batch of 3 or 4 can be mistaken for one matrix or quaternion. Mode "whole" tests that; other
# modes must not trip over it by the chance of a batch's size.
_LARGEST_AMBIGUOUS_BATCH = 4
_RETRY_PIECES = 16
# JAX compiles for each size of batch, so small ones are cut and filled up to one size.
_EVEN_BATCH, _LARGEST_EVENED = 64, 1024
_MESSAGE_LENGTH = 300
_FLOAT64 = np.dtype(float)


class CallRunner:
    """Runs one call request, and notes faults, warnings and changed arguments.

    The arguments are views of a block that is compared with its copy afterwards.
    """

    def __init__(self, function: Callable[..., Any], request: Request) -> None:
        self._function = function
        self._mode = request["mode"]
        self._is_batch = request["batch"] and self._mode != "unbatched"
        self._is_apart = request.get("apart")  # each row is a call of its own, even in a batch
        self._arrays = request.get("arrays")
        self._is_narrow = request.get("narrow")
        self._wide_arrays = None if self._is_narrow or self._mode == "float32" else self._arrays
        self._convert = converter(self._arrays)
        self._shapes = [tuple(shape) for shape in request["takes"]]
        self._size = sum(map(math.prod, request["gives"]))
        self._is_pair = len(request["gives"]) == 2
        if self._mode == "gradient":
            self._function = Differentiated(function, request, self._size)
            self._size *= 1 + sum(map(math.prod, self._shapes))
            self._is_batch, self._is_pair = True, False
        self._blank = np.full(self._size, np.nan).tobytes()
        self._outputs: list[bytes] = []
        self._errors: list[FaultMessage] = []
        self._reply: CallReply = {"errors": self._errors}
        if self._mode == "trace":
            self._function = traced(function, self._reply)
        elif self._mode in SHAPES:
            self._function = SHAPES[self._mode](function, self._is_pair)

    def run(self, inputs: Any) -> tuple[CallReply, bytes]:
        hasty_arrays = self._arrays if self._may_hasten(len(inputs)) else None
        with in_float64(self._wide_arrays), unoptimised(hasty_arrays), warnings.catch_warnings():
            warnings.simplefilter("always")
            warnings.showwarning = self._note_warning
            if self._mode == "late":
                self._run_late(inputs)
            elif self._mode == "lists":
                self._run_on_lists(inputs)
            elif self._is_batch:
                step = 1 if self._is_apart else self._even_size(len(inputs)) or len(inputs)
                for row in range(0, len(inputs), step):
                    self._run_batch(inputs[row : row + step], row)
            else:
                self._run_rows(inputs)
        outputs = b"".join(self._outputs)
        if sys.byteorder == "big":
            outputs = np.frombuffer(outputs).astype("<f8").tobytes()
        return self._reply, outputs

    def once(self, inputs: Any) -> Any:
        """Return what the function gives for the first row, or for the whole batch."""
        blocks = self._blocks(inputs)
        with in_float64(self._wide_arrays):
            arguments = map(self._convert, blocks) if self._is_batch else next(self._rows(blocks))
            return self._function(*arguments)

    def _may_hasten(self, count: int) -> bool:
        """Return whether JAX may compile this call without optimising it.

        That holds where last bits decide nothing, and no plain call has these shapes. Such modes
        get ordinary inputs, and a gradient that fails among others is taken again alone.
        """
        if self._mode == "float32":
            return not self._is_narrow
        return self._mode in ("unbatched", *SHAPES) or (
            self._mode in ("whole", "gradient") and count > 1
        )

    def _even_size(self, count: int) -> int | None:
        is_evened = self._arrays == "jax" and self._mode == "plain" and 1 < count <= _LARGEST_EVENED
        return _EVEN_BATCH if is_evened else None

    def _rows(self, blocks: list[Any]) -> Any:
        """Yield each row's arguments. A lone number is a float, or a tensor without axes."""
        if not self._arrays and self._mode != "zero_dim":
            return zip(*(block if block.ndim > 1 else block.tolist() for block in blocks))
        rows = range(len(blocks[0]))
        return ([self._convert(block[row, ...]) for block in blocks] for row in rows)

    def _note_warning(self, message: Any, category: type, *_: Any, **__: Any) -> None:
        self._reply.setdefault("warned", f"{category.__name__}: {message}"[:_MESSAGE_LENGTH])
        warnings.simplefilter("ignore")

    def _run_rows(self, inputs: Any) -> None:
        blocks = self._blocks(inputs)
        copies = [block.tobytes() for block in blocks]
        function, size, is_pair = self._function, self._size, self._is_pair
        outputs, append, ndarray = self._outputs, self._outputs.append, np.ndarray
        for arguments in self._rows(blocks):
            try:
                result = function(*arguments)
                if type(result) is ndarray and result.dtype is _FLOAT64 and result.size == size:
                    append(result.tobytes())
                else:
                    append(row_bytes(result, size, is_pair))
            except (Exception, SystemExit) as error:
                self._fail(len(outputs), fault_of(error))
        self._note_mutation(blocks, copies, 0)

    def _run_late(self, inputs: Any) -> None:
        """Make a call for each row, and only then read their results."""
        try:
            results = [self.once(row[None]) for row in inputs]
            self._outputs += [row_bytes(result, self._size, self._is_pair) for result in results]
        except (Exception, SystemExit) as error:
            for row in range(len(inputs)):
                self._fail(row, fault_of(error))

    def _run_on_lists(self, inputs: Any) -> None:
        """Pass each row as lists. One that is changed and returned is the function's output."""
        for row, arrays in enumerate(zip(*self._blocks(inputs))):
            arguments, result = [array.tolist() for array in arrays], None
            try:
                result = self._function(*arguments)
                self._outputs.append(row_bytes(result, self._size, self._is_pair))
            except (Exception, SystemExit) as error:
                self._fail(row, fault_of(error))
            column = 0
            for array, argument in zip(arrays, arguments):
                if argument is not result and repr(argument) != repr(array.tolist()):
                    self._reply.setdefault("mutated", [row, column])
                    self._note_change(_gap(array, argument))
                column += array.size

    def _run_batch(self, inputs: Any, first: int) -> None:
        count = len(inputs)
        is_final = count == 1 or self._mode in ("whole", *SHAPES)
        fault = None
        if is_final or count > _LARGEST_AMBIGUOUS_BATCH:
            fault = self._try_batch(inputs, first)
            if not fault:
                return
            if is_final:
                for row in range(count):
                    self._fail(first + row, fault)
                return
        errors_before = len(self._errors)
        step = -(-count // _RETRY_PIECES)
        for start in range(0, count, step):
            self._run_batch(inputs[start : start + step], first + start)
        if fault and len(self._errors) == errors_before:
            self._reply.setdefault("batch_error", fault)

    def _try_batch(self, inputs: Any, first: int) -> FaultMessage | None:
        count = len(inputs)
        if count < (self._even_size(count) or 0):  # with its own rows, so that it meets no others
            inputs = np.resize(inputs, (_EVEN_BATCH, inputs.shape[1]))
        blocks = self._blocks(inputs)
        copies = [block.tobytes() for block in blocks]
        try:
            result = self._function(*(self._convert(block.view()) for block in blocks))
            outputs = batch_bytes(result, len(inputs), self._size, self._is_pair)
            self._outputs.append(outputs[: count * len(self._blank)])
        except (Exception, SystemExit) as error:
            return fault_of(error)
        finally:
            self._note_mutation(blocks, copies, first)
        return None

    def _fail(self, row: int, fault: FaultMessage) -> None:
        self._errors.append({"row": row, **fault})
        self._outputs.append(self._blank)

    def _blocks(self, inputs: Any) -> list[Any]:
        """Return one fresh array for each argument, with a leading axis."""
        blocks, start = [], 0
        for shape in self._shapes:
            stop = start + math.prod(shape)
            block = inputs[:, start:stop].reshape(-1, *shape).copy()
            block = block.astype(np.float32) if self._is_narrow else block
            is_array = shape or (self._arrays and self._mode == "float32")
            blocks.append(_in_mode(block, self._mode) if is_array else block)
            start = stop
        return blocks

    def _note_mutation(self, blocks: list[Any], copies: list[bytes], first: int) -> None:
        column = 0
        for block, before in zip(blocks, copies):
            if (after := block.tobytes()) != before:  # as bytes, NaN equals itself
                changed = np.frombuffer(after, "u1") != np.frombuffer(before, "u1")
                found = [first + int(changed.argmax()) * len(block) // len(before), column]
                self._reply["mutated"] = min(found, self._reply.get("mutated", found))
                gaps = np.abs(
                    np.frombuffer(after, block.dtype) - np.frombuffer(before, block.dtype)
                )
                self._note_change(float(gaps.max()))
            column += block.size // len(block)

    def _note_change(self, size: float) -> None:
        size = size if math.isfinite(size) else sys.float_info.max  # which JSON can hold
        self._reply["largest_change"] = max(size, self._reply.get("largest_change", 0.0))


def _gap(before: Any, after: Any) -> float:
    """Return the largest change in a list's numbers; infinity if it no longer holds as many."""
    try:
        return float(np.abs(np.reshape(after, before.shape) - before).max())
    except (TypeError, ValueError):
        return math.inf


def _in_mode(block: Any, mode: str) -> Any:
    if mode == "integer":  # an argument with fractions stays as it is: rounding would change it
        return block.astype(np.int64) if (block % 1 == 0).all() else block
    if mode == "float32":
        return block.astype(np.float32)
    if mode == "strided":
        return np.stack([block, np.full_like(block, np.nan)], axis=-1)[..., 0]
    block.flags.writeable = mode != "readonly"
    return block


def fault_of(error: BaseException) -> FaultMessage:
    if isinstance(error, StoppedError):
        return {"kind": "stopped", "error": f"tried to {error}"}
    if isinstance(error, NotARotationError):
        return {"kind": "not_a_rotation", "error": str(error)}
    if isinstance(error, SystemExit):
        return {"kind": "crash", "error": f"called sys.exit({error.code!r})"[:_MESSAGE_LENGTH]}
    try:
        text = " ".join(str(error)[:_MESSAGE_LENGTH].split())
    except Exception:
        text = ""
    trace: Any = error.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    path = trace.tb_frame.f_code.co_filename
    is_ours = os.path.dirname(path) == os.path.dirname(__file__)
    place = "" if is_ours else f" ({os.path.basename(path)}:{trace.tb_lineno})"
    return {"kind": "exception", "error": f"{type(error).__name__}: {text}".rstrip(": ") + place}
