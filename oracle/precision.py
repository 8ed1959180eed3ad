"""Raises the working precision until the digits asked for are right.

Every quantity on which a result depends is built from a unit quaternion, so its absolute error is
known. Those that can cancel pass through `Work.snap`. A pass in which one of them vanishes is
repeated at a finer resolution, until the resolution is finer than anything that inputs of that
length can produce; only then is the quantity taken to be exactly zero.
"""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

import mpmath

from .errors import OracleError

Real: TypeAlias = Any  # mpmath.mpf; mpmath ships no type information
Context: TypeAlias = Any  # mpmath.MPContext

DEFAULT_DIGITS = 50
MAX_DIGITS = 100_000
GUARD_BITS = 32  # absorbs the rounding of the few hundred operations in one pass
FIRST_RESOLUTION_BITS = 96  # enough for any input that is not at a singularity
# Results are of degree four in the inputs, so b-bit inputs give little below 2^-4b. The pass that
# confirms a zero looks half as far again.
CANCELLATION_DEGREE = 4
MAX_PASSES = 12

_local = threading.local()


@contextmanager
def working_precision(bits: int) -> Iterator[Context]:
    """This thread's private mpmath context at `bits`; the caller's `mpmath.mp` is never touched."""
    if not hasattr(_local, "context"):
        _local.context = mpmath.MPContext()
    with _local.context.workprec(bits):
        yield _local.context


def bits_for(digits: int) -> int:
    """The bits that carry `digits` decimal digits safely."""
    if not 1 <= digits <= MAX_DIGITS:
        raise OracleError(f"digits must be between 1 and {MAX_DIGITS}, not {digits}")
    return math.ceil(digits * math.log2(10)) + GUARD_BITS


def export(value: Real) -> Real:
    """The same number, unrounded, as an ordinary `mpmath.mpf`."""
    return mpmath.mp.make_mpf(value._mpf_)


@dataclass(frozen=True)
class Answer:
    """Numbers right to the digits asked for. `unique` is false where others would do as well."""

    values: tuple[Real, ...]
    unique: bool = True


@dataclass
class Work:
    """One pass of a computation: its context, and the size below which a quantity is zero."""

    mp: Context
    resolution_bits: int
    snapped: bool = False

    def snap(self, value: Real) -> Real:
        """`value`, or zero if this pass cannot tell it from zero."""
        if value and self.mp.mag(value) > -self.resolution_bits:
            return value
        self.snapped = True
        return self.mp.zero


Computation: TypeAlias = Callable[[Work], Answer]


def resolve(compute: Computation, input_bits: int, digits: int) -> Answer:
    """Runs `compute` at rising precision until two passes agree to `digits` in every value."""
    bits = bits_for(digits)
    conclusive = CANCELLATION_DEGREE * input_bits + FIRST_RESOLUTION_BITS
    resolution, previous = FIRST_RESOLUTION_BITS, None
    for _ in range(MAX_PASSES):
        with working_precision(2 * resolution + bits + input_bits) as mp:
            work = Work(mp, resolution)
            answer = _attempt(compute, work, final=resolution >= conclusive)
            if answer is None:
                resolution = min(conclusive, 12 * resolution)
                continue
            if previous is not None and _agree(mp, previous, answer, bits):
                return Answer(tuple(map(export, answer.values)), answer.unique)
        resolution, previous = resolution * 3 // 2, answer
    raise OracleError(f"the result did not settle to {digits} digits")


def estimate(compute: Computation, input_bits: int, places: int) -> Answer | None:
    """One pass, right to `places` decimal places; None if it rests on a doubtful zero."""
    bits = bits_for(places)
    with working_precision(bits + GUARD_BITS + input_bits) as mp:
        answer = _attempt(compute, Work(mp, bits), final=False)
        return answer and Answer(tuple(map(export, answer.values)), answer.unique)


def _attempt(compute: Computation, work: Work, final: bool) -> Answer | None:
    """The pass's answer, or None if it rests on a zero that a finer pass may refute."""
    try:
        answer = compute(work)
    except OracleError:
        if final or not work.snapped:
            raise
        return None
    return answer if final or not work.snapped else None


def _agree(mp: Context, first: Answer, second: Answer, bits: int) -> bool:
    pairs = zip(first.values, second.values, strict=True)
    return first.unique == second.unique and all(
        abs(a - b) <= mp.ldexp(abs(b), -bits) for a, b in pairs
    )
