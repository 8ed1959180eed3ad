"""Results as a page that needs no other file: the text, both attitudes and the residual."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib import resources

import numpy as np

from ....oracle import EulerFormula
from ...base.arrays import Floats, Ints
from ...bulk import double_double as dd
from ...bulk import euler
from ...reports import html
from . import text, turns
from .inspection import Inspection
from .matches import Match
from .run import Identification
from .views import blocks

_WIDTH, _HEIGHT = 900, 130  # of a chart's inside
_BINS = 450  # of rows; each is drawn by its least and greatest, so that no spike is lost
_ANGLES = ("yaw", "pitch", "roll")
_WRAP = 180  # degrees: no line is drawn across a larger jump
_GAP = 10  # times the usual distance between two points
_TICKS = 4


@dataclass(frozen=True)
class Chart:
    title: str
    paths: list[str]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]


def of_identification(result: Identification) -> str:
    match, times = next(iter(result.matches), result.runner_up), result.alignment.times
    if not match:
        return _render(text.identification(result))
    rows = np.arange(result.alignment.count)
    *attitudes, residual = np.hstack([_series(match, block) for block in blocks(rows)])
    x = rows.astype(float) + 1 if times is None else times - np.nanmin(times)
    charts = [
        *(
            _chart(f"{name}, degrees", x, _centred(np.array(attitudes[n :: len(_ANGLES)])))
            for n, name in enumerate(_ANGLES)
        ),
        _chart("residual, degrees", x, [residual]),
    ]
    carried = "the best match" if result.matches else "the nearest convention, which does not fit"
    return _render(
        text.identification(result),
        charts,
        legend=[f"A, carried to B by {carried}", "B"],
        across="row" if times is None else "seconds from the first paired row",
    )


def of_inspection(result: Inspection | None) -> str:
    return _render(text.inspection(result))


def _render(report: text.Report, charts: Sequence[Chart] = (), **words: object) -> str:
    template = (resources.files(__package__) / "page.html").read_text("ascii")
    values = {"report": report, "charts": charts, "width": _WIDTH, "height": _HEIGHT, **words}
    return html.fill(template, report.headline, _STYLE, "", **values)


_STYLE = """
figure { max-width: none; } .plot { min-width: 40rem; } figure .scroll { margin-bottom: .4rem; }
.trace { fill: none; stroke: currentColor; stroke-width: 1.1; stroke-linecap: round; }
.trace.s0 { stroke-width: 3.5; opacity: .5; }
"""


def _series(match: Match, rows: Ints) -> Floats:
    """In degrees, for these rows: the three angles of A as B, those of B, and the residual."""
    a, b = match.sides(rows)
    residual = turns.size(turns.product(a, turns.inverse(b)))
    return np.vstack([_angles(a), _angles(b), np.degrees(residual)])


def _angles(q: Floats) -> Floats:
    """Intrinsic z, y, x in degrees; NaN where there is no rotation."""
    known = np.isfinite(q).all(axis=0)
    parts = dd.columns(np.where(known, q, turns.NO_TURN[:, None]).T)
    with np.errstate(all="ignore"):
        angles = dd.rounded(euler.from_quaternion(parts, EulerFormula.intrinsic("zyx"))).T
    return np.where(known, np.degrees(angles), np.nan)


def _centred(angles: Floats) -> list[Floats]:
    """Within half a turn of their mean, so that an attitude near 180 degrees is one line."""
    centre = np.degrees(np.angle(np.nansum(np.exp(1j * np.radians(angles)))))
    return list((angles - centre + 180) % 360 - 180 + centre)


def _chart(title: str, x: Floats, series: Sequence[Floats]) -> Chart:
    left, right = _ends(x)
    low, high = _ends(np.concatenate(series))

    def across(values: Floats) -> Floats:
        return (values - left) / (right - left) * _WIDTH

    def up(values: Floats) -> Floats:
        return (high - values) / (high - low) * _HEIGHT

    paths = ["".join(_strokes(across(x), up(y), _WRAP / (high - low) * _HEIGHT)) for y in series]
    xs, ys = _ticks(left, right, 2 * _TICKS), _ticks(low, high, _TICKS)
    x_ticks, y_ticks = (
        [(round(float(place), 1), f"{value + 0.0:g}") for place, value in zip(*pair, strict=True)]
        for pair in ((across(xs), xs), (up(ys), ys))
    )
    return Chart(title, paths, x_ticks, y_ticks)


def _ends(values: Floats) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    margin = 1.0 if high - low <= 1e-5 * max(abs(low), abs(high)) else 0.0
    return low - margin, high + margin


def _ticks(low: float, high: float, most: int) -> Floats:
    decade = 10.0 ** np.floor(np.log10((high - low) / most))
    step = next(decade * n for n in (1, 2, 5, 10, 20) if (high - low) / (decade * n) <= most)
    return np.asarray(np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step)


def _strokes(x: Floats, y: Floats, longest_jump: float) -> Iterator[str]:
    """An SVG path. It lifts the pen at gaps, and where an angle wraps."""
    rows = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
    if len(rows) > 2 * _BINS:
        bins = np.array_split(rows, _BINS)
        rows = np.unique([part[[y[part].argmin(), y[part].argmax()]] for part in bins])
    steps = np.abs(np.diff(x[rows]))
    widest = _GAP * np.median(steps) if len(steps) else 0.0
    lifts = np.append(True, (steps > widest) | (np.abs(np.diff(y[rows])) > longest_jump))
    for row, lifted in zip(rows, lifts, strict=False):
        yield f"M{x[row]:.1f} {y[row]:.1f}h0" if lifted else f"L{x[row]:.1f} {y[row]:.1f}"
