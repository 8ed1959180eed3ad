"""A Hypothesis strategy for users' own tests."""

from collections.abc import Iterable

from hypothesis import strategies as st

from .base.arrays import Floats
from .base.errors import UsageError
from .checking.probes.strategies import REGIONS, spelled
from .model.forms import parse_form
from .model.representations import REPRESENTATIONS
from .model.widths import WIDTHS

__all__ = ["REGIONS", "rotations"]


def rotations(
    form: str = "quat:wxyz",
    *,
    regions: Iterable[str] | str | None = None,
    lock: str | None = None,
    float_width: str = "float64",
) -> st.SearchStrategy[Floats]:
    """Correctly rounded rotations in `form`, from the hard regions: arrays of shape (3, 3) for a
    matrix, and flat otherwise.

    `regions` picks some of `REGIONS`. Gimbal lock is that of `lock`, an Euler form, or else of
    `form` itself; with neither, those two regions are left out.
    """
    target = parse_form(form, REPRESENTATIONS)
    locked = (parse_form(lock) if lock else target).folded()
    if float_width not in WIDTHS:
        raise UsageError(f"float_width must be {' or '.join(WIDTHS)}")
    shape = target.representation.array_shape
    names = [regions] if isinstance(regions, str) else regions
    rows = spelled(target, locked.euler, names, WIDTHS[float_width])
    return rows.map(lambda row: row.reshape(shape).astype(float_width))
