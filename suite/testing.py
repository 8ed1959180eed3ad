"""An assertion for users' own tests."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..oracle import OracleError
from .base.arrays import Floats
from .base.errors import UsageError
from .base.wording import brief
from .checking.judging import Limits, ProbeOutcome, judge
from .checking.judging.exact_judge import find_flaw
from .checking.probes import Probes, Region
from .model.forms import CANONICAL_QUAT, Form, all_forms, parse_form
from .model.operations import Signature
from .model.readings import CONJUGATE, read, read_every_way
from .model.representations import REPRESENTATIONS
from .model.widths import FLOAT64, FLOATS
from .reports.phrases import spelled

# Another convention is named only if it fits this much better than the stated one. Near the
# identity, or under a wide tolerance, many would fit by chance.
_BETTER = 1e-3
_MOST_NAMED = 3
_SCREENING_ROWS = 16


def assert_same_rotation(
    actual: ArrayLike,
    expected: ArrayLike,
    form: str,
    expected_form: str | None = None,
    *,
    tolerance: float | None = None,
) -> None:
    """Fails unless `actual` and `expected` are the same rotation, or the same ones row by row.

    `form` is how both are written, such as "quat:xyzw", unless `expected_form` differs.
    `tolerance` is an angle in radians: by default 1e-6, or that of the narrower array's floats,
    such as 1e-2 for float32.
    """
    __tracebackhide__ = True
    if tolerance is not None and not 0 <= tolerance < math.pi:
        raise UsageError("tolerance must be an angle from 0 to pi")
    signature = Signature.conversion(
        *(parse_form(x, REPRESENTATIONS) for x in (expected_form or form, form))
    )
    assert signature.source and signature.target
    got = _rows(actual, signature.target, "actual", AssertionError)
    wanted = _rows(expected, signature.source, "expected", UsageError)
    if len(wanted) not in (1, len(got)):
        raise AssertionError(f"actual has {len(got)} rotations, but expected has {len(wanted)}")
    _require_rotations(signature.source, wanted)
    wanted = np.broadcast_to(wanted, (len(got), wanted.shape[1])).copy()
    widths = [FLOATS.get(str(getattr(x, "dtype", "")), FLOAT64) for x in (actual, expected)]
    limits = Limits(max(widths, key=lambda width: width.epsilon), tolerance)
    verdicts = judge(signature, Probes.of(wanted, Region.UNIFORM), got, limits)
    if not (bad := verdicts.outcomes >= ProbeOutcome.WRONG_ROTATION).any():
        return
    row = int(np.argmax(np.where(bad, np.nan_to_num(verdicts.errors, nan=np.inf), -1)))
    angle = float(verdicts.errors[row])
    if math.isnan(angle):
        lines = [f"actual is not a rotation: {find_flaw(signature.target, got[row], limits)}"]
    else:
        size = f"{brief(angle, 3)} rad ({brief(math.degrees(angle), 3)} deg)"
        lines = [f"the rotations are {size} apart; the tolerance is {brief(limits.wrong, 3)} rad"]
    if len(got) > 1:
        lines.append(f"  {bad.sum()} of {len(got)} differ; the worst is at index {row}")
    lines.append(f"  actual    {signature.target} {spelled(tuple(got[row].tolist()))}")
    lines.append(f"  expected  {signature.source} {spelled(tuple(wanted[row].tolist()))}")
    if not math.isnan(angle):
        within = min(max(limits.wrong, limits.width.wrong), _BETTER * angle)
        lines += _advice(signature.target, got, signature.source, wanted, within)
    raise AssertionError("\n".join(lines))


def _rows(values: ArrayLike, form: Form, name: str, error: type[Exception]) -> Floats:
    """One flat row for each rotation. An axis and angle may also be the pair (axis, angle)."""
    __tracebackhide__ = True
    try:
        if len(form.representation.shapes) == 2 and isinstance(values, tuple) and len(values) == 2:
            axis, angle = map(np.asarray, values)
            if axis.shape == (*angle.shape, 3):
                values = np.concatenate([axis, angle[..., None]], axis=-1)
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        array = array.astype(np.float64)
    except (TypeError, ValueError) as cause:
        raise error(f"{name} is not an array of real numbers: {cause}") from None
    fits = array.shape[-1:] == (form.size,) or array.shape[-2:] == form.representation.array_shape
    if not fits or not array.size:
        raise error(f"{name} has shape {array.shape}, but {form} takes {form.size} numbers")
    return array.reshape(-1, form.size)


def _require_rotations(form: Form, rows: Floats) -> None:
    with np.errstate(all="ignore"):
        doubtful = np.isnan(read(form, rows)).any(axis=0)
    for row in rows[doubtful]:
        try:
            CANONICAL_QUAT.write(form.read(row.tolist()))
        except OracleError as error:
            raise UsageError(f"expected is not a rotation: {error}") from None


def _advice(form: Form, got: Floats, other: Form, wanted: Floats, within: float) -> list[str]:
    """The readings of one side, if there are any, under which every row would match."""
    sides = [("actual", form, got, other, wanted)]
    if other.kind != form.kind:
        sides.append(("expected", other, wanted, form, got))
    for name, stated, rows, reference, references in sides:
        with np.errstate(all="ignore"):
            fits = _fitting_forms(stated.kind, rows, read(reference, references), within)
        if len(fits) > _MOST_NAMED:
            return [
                f"  {len(fits)} other conventions of {name} would match; "
                "a rotation about a general axis would tell them apart"
            ]
        if fits:
            readings = ", or as ".join(f"{fit} ({fit.describe()})" for fit in fits)
            return [f"  they would match with {name} read as {readings}"]
    return []


def _fitting_forms(kind: str, rows: Floats, truth: Floats, within: float) -> list[Form]:
    def close(readings: Floats, quaternions: Floats) -> Floats:
        chords = [np.linalg.norm(readings + sign * quaternions, axis=-2) for sign in (1, -1)]
        return np.asarray((2 * np.minimum(*chords) <= within).all(axis=-1))

    readings = read_every_way(kind, rows[:_SCREENING_ROWS])
    forms = []
    for passive in (
        (False,) if all_forms(kind)[0].euler else (False, True)
    ):  # formulas include inverses
        screened = close(readings * CONJUGATE if passive else readings, truth[:, :_SCREENING_ROWS])
        forms += [replace(all_forms(kind)[n], passive=passive) for n in np.flatnonzero(screened)]
    return [form for form in forms if close(read(form, rows), truth)]
