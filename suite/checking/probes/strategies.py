"""Hypothesis strategies for the regions where rotation code breaks."""

from collections.abc import Iterable

import numpy as np
from hypothesis import strategies as st

from ....oracle import EulerFormula
from ...base.arrays import Floats
from ...base.errors import UsageError, did_you_mean
from ...bulk import euler
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from ...model import spelling
from ...model.forms import Form
from ...model.widths import FLOAT64, Width

REGIONS = (
    "uniform",
    "identity",
    "near_identity",
    "half_turn",
    "near_half_turn",
    "gimbal_lock",
    "near_gimbal_lock",
    "special_axis",
    "cube",
    "branch_boundary",
)

_SIZES = st.floats(0.01, 1)
_SIGNS = st.sampled_from([1.0, -1.0])
_COMPONENTS = st.one_of(st.sampled_from([0.0, 1.0, -1.0]), st.floats(-1, 1))
# From 0.5 rad down to 1e-17; Hypothesis can steer the exponent. Then a few down to 1e-300.
_DISTANCES = st.builds(
    lambda mantissa, exponent: float(np.ldexp(mantissa, -exponent)),
    st.floats(1, 2),
    st.integers(2, 57) | st.integers(2, 57) | st.integers(58, 997),
)


def spelled(
    form: Form,
    lock: EulerFormula | None,
    regions: Iterable[str] | None = None,
    width: Width = FLOAT64,
) -> st.SearchStrategy[Floats]:
    """Return a strategy for flat rows in `form`. A quaternion has either sign."""
    signs = _SIGNS if form.representation.has_either_sign else st.just(1.0)
    return st.builds(
        lambda q, sign: spelling.narrow(spelling.spell(form, q)[0] * sign, width),
        quaternions(lock, regions),
        signs,
    )


def quaternions(
    lock: EulerFormula | None, regions: Iterable[str] | None = None
) -> st.SearchStrategy[Columns]:
    """Return a strategy for exact quaternions of one row each."""
    axes, zero = _directions(3), st.just(0.0)
    table = {
        "uniform": _directions(4, st.floats(-1, 1)).map(_exact),
        "identity": st.just([1.0, 0, 0, 0]).map(_exact),
        "near_identity": st.builds(lambda v, d: _exact([1.0, *(v * d / 2)]), axes, _DISTANCES),
        "half_turn": axes.map(lambda v: _exact([0.0, *v])),
        "near_half_turn": st.builds(lambda v, d: _exact([d / 2, *v]), axes, _DISTANCES),
        "special_axis": st.builds(_flattened, _SIZES, axes, st.integers(0, 2), zero | _DISTANCES),
        "cube": st.tuples(*[st.sampled_from([0.0, 1.0, -1.0])] * 4)
        .filter(lambda q: sum(map(abs, q)) in (1, 2, 4))
        .map(_exact),
        "branch_boundary": st.builds(_tied, _directions(4), st.integers(0, 3), zero | _DISTANCES),
    }
    if lock:
        for name, gaps in (("gimbal_lock", zero), ("near_gimbal_lock", _DISTANCES)):
            circle = _directions(2)
            table[name] = st.builds(
                _beside_pole, st.just(lock), circle, circle, gaps, st.booleans()
            )
    chosen = list(table if regions is None else regions)
    for name in chosen:
        if name not in table:
            hint = " Give lock= an Euler form." if name in REGIONS else did_you_mean(name, REGIONS)
            raise UsageError(f"there is no region {name!r} here.{hint}")
    return st.one_of([table[name] for name in chosen])


def _directions(
    size: int, components: st.SearchStrategy[float] = _COMPONENTS
) -> st.SearchStrategy[Floats]:
    def unit(values: tuple[float, ...]) -> Floats:
        vector = np.array(values)
        length = float(np.linalg.norm(vector))
        return np.asarray(vector / length if length > 1e-3 else np.eye(size)[0])

    return st.tuples(*[components] * size).map(unit)


def _exact(values: Iterable[float]) -> Columns:
    return [DD(np.array([value], float)) for value in values]


def _flattened(w: float, axis: Floats, component: int, size: float) -> Columns:
    return _exact([w, *np.where(np.arange(3) == component, size, axis)])


def _tied(q: Floats, rival: int, gap: float) -> Columns:
    largest = int(np.abs(q).argmax())
    rival = rival if rival != largest else (rival + 1) % 4
    return _exact(np.where(np.arange(4) == rival, np.copysign(q[largest] * (1 - gap), q), q))


def _beside_pole(
    lock: EulerFormula, large: Floats, small: Floats, gap: float, second: bool
) -> Columns:
    a, b = _exact(large), _exact(small * gap / 2)
    plus, minus = (b, a) if second else (a, b)
    return euler.from_phasors((plus[0], plus[1]), (minus[0], minus[1]), lock)
