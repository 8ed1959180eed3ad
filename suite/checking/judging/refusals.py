"""Keeps the inputs of a function within the range of angles that it accepts.

A function may refuse angles outside a range of its own, such as [0, 2 pi]. That is no fault as long
as the range covers all rotations, so a refused rotation is tried in its other spellings.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...base.arrays import Bools, Floats, Ints
from ...model import codecs, spelling
from ...model.forms import Form
from ...model.operations import Operation, Signature
from ...model.representations.parts.probes import AngleProbes
from ...model.representations.parts.ranges import ROUNDING
from ...model.widths import FLOAT64, Width
from ..plans.functions import Reply
from ..probes import Region

_NUMBERS = re.compile(r"[\[(]?[-+]?\d[-+\d.e, ]*[\])]?")
_INWARD_ULPS = 4  # more than rounding adds to an angle, or to the length of a rotation vector


def refused_rows(form: Form | None, reply: Reply) -> Ints:
    """Return the rows that were refused on purpose, if `form` has ranges that could be meant."""
    zone = form.representation.probes.noncanonical if form else None
    if not zone or zone.region != Region.LARGE_ANGLE:
        return np.zeros(0, int)
    return np.array(sorted(row for row, fault in reply.faults.items() if fault.is_refusal), int)


def call_within_range(
    operation: Operation, form: Form | None, inputs: Floats, call: Callable[[Floats], Reply]
) -> tuple[Floats, Reply]:
    """Return the inputs and the reply, with other rotations in place of refused ones.

    Those have angles from 0 to a quarter turn, which every usual range holds.
    """
    reply = call(inputs)
    refused = refused_rows(form, reply)
    if not (form and len(refused)):
        return inputs, reply
    milder, angles = inputs.copy(), np.ix_(refused, np.array(_angle_columns(operation, form), int))
    milder[angles] = np.abs(inputs[angles]) % (form.half_turn / 2)
    second = call(milder)
    return (inputs, reply) if len(refused_rows(form, second)) else (milder, second)


def respell_refused(
    signature: Signature,
    width: Width,
    inputs: Floats,
    reply: Reply,
    call: Callable[[Floats], Reply],
) -> tuple[Floats, Reply]:
    """Return the inputs and the reply, with refused rows in a spelling that `call` accepts.

    A message is taken for a check of the range only if every rotation that gets it is accepted in
    some spelling. Otherwise its rows stay as they are, and are failures.
    """
    refused = refused_rows(signature.source, reply)
    if not len(refused):
        return inputs, reply
    rows, answers = _first_accepted(signature, width, inputs[refused], call)
    by_message: dict[str, list[int]] = defaultdict(list)
    for n, row in enumerate(refused.tolist()):
        by_message[_NUMBERS.sub("", reply.faults[row].message)].append(n)
    excused = [n for alike in by_message.values() if set(alike) <= answers.keys() for n in alike]
    if not excused:
        return inputs, reply
    inputs = inputs.copy()
    reply = replace(reply, outputs=reply.outputs.copy(), faults=dict(reply.faults))
    for n in excused:
        row, (answer, place) = int(refused[n]), answers[n]
        inputs[row], reply.outputs[row] = rows[n], answer.outputs[place]
        del reply.faults[row]
        if place in answer.faults:
            reply.faults[row] = answer.faults[place]
        if reply.printed and reply.printed[0] == row:  # it only said why it refused
            reply.printed = None
    return inputs, reply


def _first_accepted(
    signature: Signature, width: Width, refused: Floats, call: Callable[[Floats], Reply]
) -> tuple[Floats, dict[int, tuple[Reply, int]]]:
    """Return each row in the first spelling that is accepted; and by row, its reply and place."""
    accepted, tried = refused.copy(), [refused]
    answers: dict[int, tuple[Reply, int]] = {}
    is_left = np.ones(len(refused), bool)
    for spelled in _spellings(signature, width, refused):
        is_new = np.all([(spelled != old).any(axis=1) for old in tried], axis=0)
        rows = np.flatnonzero(is_left & is_new & np.isfinite(spelled).all(axis=1))
        if not len(rows):
            continue
        tried.append(spelled)
        reply = call(spelled[rows])
        for place, row in enumerate(rows[: len(reply.outputs)].tolist()):
            if place not in reply.faults or not reply.faults[place].is_refusal:
                accepted[row], answers[row], is_left[row] = spelled[row], (reply, place), False
        if not is_left.any():
            break
    return accepted, answers


def _spellings(signature: Signature, width: Width, rows: Floats) -> Iterator[Floats]:
    """Yield the same rotations with each angle in each of the ranges that functions use."""
    operation, form = signature.operation, signature.source_form
    canonical = rows.copy()
    for quantity, part in operation.parts(canonical):
        if quantity is form.representation:
            part[:] = spelling.spell(form, codecs.decode(form, part)[0])
    is_beyond = operation.domain.is_noncanonical(signature, rows)
    starts = np.where(is_beyond[:, None], canonical, rows), canonical
    columns = []  # for each angle of the form, its columns in all arguments
    if isinstance(form.representation.probes, AngleProbes):  # so each may gain a whole turn
        size = len(form.representation.angle_columns)
        columns = list(np.reshape(_angle_columns(operation, form), (-1, size)).astype(int).T)
    ranges = _up_to_half_turn, _from_zero, _below_half_turn
    for start in starts:
        for wraps in itertools.product(ranges, repeat=len(columns)):
            spelled = start.copy()
            for alike, wrap in zip(columns, wraps, strict=True):
                spelled[:, alike] = wrap(spelled[:, alike], form.half_turn)
            spelled = spelling.narrow(spelled, width)
            yield spelled
            yield _moved_inward(signature, width, spelled)


def _up_to_half_turn(angles: Floats, half_turn: float) -> Floats:
    return np.where(angles <= -half_turn, angles + 2 * half_turn, angles)


def _below_half_turn(angles: Floats, half_turn: float) -> Floats:
    return np.where(angles >= half_turn, angles - 2 * half_turn, angles)


def _from_zero(angles: Floats, half_turn: float) -> Floats:
    wrapped = np.where(angles < 0, angles + 2 * half_turn, angles)
    return np.where(wrapped > 2 * half_turn * (1 - ROUNDING), 0.0, wrapped)


def _moved_inward(signature: Signature, width: Width, rows: Floats) -> Floats:
    """Shrink the rows that rounding may have carried just past the end of their range.

    An exact quarter turn in float64 stays, since a range that leaves it out lacks rotations.
    """
    quarters = rows / (signature.source_form.half_turn / 2)
    stays = (quarters == np.rint(quarters)) & (width == FLOAT64)
    stays |= ~_is_at_end(signature, width, rows)[:, None]
    return spelling.narrow(np.where(stays, rows, rows * (1 - _INWARD_ULPS * width.epsilon)), width)


def _is_at_end(signature: Signature, width: Width, rows: Floats) -> Bools:
    """Return the rows that are out of range once they grow by a little more than rounding."""
    margin = 4 * max(ROUNDING, 2 * _INWARD_ULPS * width.epsilon)
    return signature.operation.domain.is_noncanonical(signature, rows * (1 + margin))


def _angle_columns(operation: Operation, form: Form) -> list[int]:
    """Return the columns of an input row that hold the angles of its rotations."""
    return [
        part.start + column
        for quantity, part in zip(operation.takes, operation.slices, strict=True)
        if quantity is form.representation
        for column in form.representation.angle_columns
    ]
