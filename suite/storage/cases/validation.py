"""Holds a case's expected value against the oracle."""

import math
from collections.abc import Sequence
from fractions import Fraction

from .... import oracle
from ....oracle import Answer
from ....oracle.notation import exact, to_fraction
from ....oracle.precision import DEFAULT_DIGITS
from ....oracle.rounding import round_to_text
from ...base.errors import UsageError, did_you_mean
from ...model.forms import Form
from ...model.operations import Signature
from ...model.operations.parts.measures import exact_angle
from ...model.representations import REPRESENTATIONS
from .case import EXACT, Case
from .reading import CaseRecord

SHOWN_DIGITS = 17
# Numbers further than this many tolerances from the oracle's may be another spelling of the same
# rotation. Nearer ones are the same spelling, and must meet the tolerance number by number.
OTHER_SPELLING = 10
_IDENTITY = oracle.from_quat([1, 0, 0, 0])


def validate(case: Case, entry: CaseRecord) -> None:
    """Raises `UsageError`, with the line at fault, unless the case is right."""
    with entry.blaming("precision"):
        tolerance = _tolerance(case.precision)
    with entry.blaming("formula"):
        _check_formula(case.formula)
    with entry.blaming("expected"):
        digits = _digits_needed(case.expected, tolerance)
    with entry.blaming("input"):
        if case.signature and any(math.isinf(float(exact(number))) for number in case.input):
            raise UsageError("a number is too large for a float64, so no subject could take it")
        answer = exact_answer(case, digits)
    for key, numbers in (("expected", case.expected), ("printed", case.printed)):
        if numbers and len(numbers) != len(answer.values):
            raise entry.error(key, f"{key} takes {len(answer.values)} numbers, not {len(numbers)}")
    with entry.blaming("printed"):
        _fractions(case.printed)
    if not is_right(case, case.expected, answer):
        shown = SHOWN_DIGITS + (digits - DEFAULT_DIGITS)
        right = ", ".join(round_to_text(value, shown) for value in answer.values)
        how = f"within {case.precision}" if tolerance else "exactly (is a precision meant?)"
        raise entry.error("expected", f"expected is not right {how}; the oracle gives [{right}]")


def exact_answer(case: Case, digits: int = DEFAULT_DIGITS) -> Answer:
    """The oracle's result for the case's input."""
    if case.signature:
        return case.signature.exact_answer(case.input, digits)
    from ....oracle.papers import FORMULAS

    return FORMULAS[str(case.formula)](*case.arguments, digits=digits)


def is_right(case: Case, numbers: Sequence[str], answer: Answer) -> bool:
    """Whether `numbers` are `answer`, or another right result, within the case's precision."""
    tolerance, values = _tolerance(case.precision), _fractions(numbers)
    right = list(map(to_fraction, answer.values))
    if _close(values, right, tolerance):
        return True
    signature = case.signature
    if not (signature and signature.target and _accepts_other_spellings(signature.target)):
        return False
    form = signature.target
    for sign in (1, -1) if form.representation.has_either_sign else (1,):
        spelling = [sign * value for value in right]
        if answer.unique and _close(values, spelling, OTHER_SPELLING * tolerance):
            return _close(values, spelling, tolerance)
    return _has_unit_length(form, values, tolerance) and _same_rotation(
        signature, case.input, form, numbers, tolerance
    )


def _accepts_other_spellings(form: Form) -> bool:
    """Say whether a case may expect other numbers than the canonical ones.

    It may for a rotation whose numbers have a choice of sign, or singularities.
    """
    representation = form.representation
    has_several = representation.has_either_sign or not representation.is_smooth
    return has_several and form.kind in REPRESENTATIONS


def _radians_per_error(form: Form) -> int:
    """Bound the turn when each number moves by 1, rounded up to a whole number."""
    return math.ceil(form.representation.sensitivity.radians_per_step * math.sqrt(form.size))


def _same_rotation(
    signature: Signature,
    row: Sequence[str],
    form: Form,
    numbers: Sequence[str],
    tolerance: Fraction,
) -> bool:
    rotation = form.read(numbers)
    radians = tolerance * Fraction(math.pi / 180) if form.degrees else tolerance
    # An axis has no unit, so the angle beside it is held to its own tolerance.
    if 0 < len(form.representation.angle_columns) < form.size:
        sizes = [exact_angle(r, _IDENTITY) for r in (rotation, signature.exact_rotation(row))]
        if not _close(sizes[:1], sizes[1:], radians):
            return False
        radians = tolerance
    miss = signature.operation.ambiguity.angle_to_nearest(signature, row, rotation)
    return miss <= radians * _radians_per_error(form)


def _tolerance(precision: str) -> Fraction:
    if precision.lower() == EXACT:
        return Fraction(0)
    rule = f"it must be a positive number or {EXACT}"
    try:
        value = exact(precision).approximation()
    except oracle.OracleError as error:
        raise UsageError(f"{rule}; {error}") from None
    if value <= 0:
        raise UsageError(f"{rule}, not {precision}")
    return value


def _digits_needed(expected: Sequence[str], tolerance: Fraction) -> int:
    """Enough significant digits that the oracle's own rounding is far inside the tolerance."""
    largest = max(map(abs, _fractions(expected)), default=0)
    spread = int(largest / tolerance).bit_length() * math.log10(2) if tolerance else 0
    return DEFAULT_DIGITS + max(0, math.ceil(spread) - SHOWN_DIGITS)


def _check_formula(name: str | None) -> None:
    if name is not None:
        from ....oracle.papers import FORMULAS

        if name not in FORMULAS:
            raise UsageError(f"no paper has {name!r}.{did_you_mean(name, FORMULAS)}")


def _fractions(numbers: Sequence[str]) -> list[Fraction]:
    return [exact(number).approximation() for number in numbers]


def _close(values: Sequence[Fraction], right: Sequence[Fraction], tolerance: Fraction) -> bool:
    """With no tolerance, equal in every digit that the oracle gives."""
    return all(
        abs(value - other) <= (tolerance or abs(other) / 10**DEFAULT_DIGITS)
        for value, other in zip(values, right, strict=True)
    )


def _has_unit_length(form: Form, values: list[Fraction], tolerance: Fraction) -> bool:
    """Reading a quaternion or an axis normalises it, which would hide a wrong length."""
    direction = values[unit] if (unit := form.representation.unit_columns) else [Fraction(1)]
    square = sum((value**2 for value in direction), Fraction(0))
    return square > 0 and _close([square], [Fraction(1)], 4 * tolerance * (1 + tolerance))
