"""The geometry of the log-log plots of error against distance. `templates/plots.html` draws it."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..base.wording import brief
from ..checking.judging.tally import PROFILE_DECADES
from ..model.operations import OPERATIONS
from ..model.representations.euler import EULER
from ..model.results import FunctionReport, Profiles
from .comparison_table import Row

_LANDMARKS = {
    "gimbal_lock": "gimbal lock",
    "half_turn": "the half turn",
    "identity": "the identity",
}
# Outlines about the current point. Six shapes and five dashes give 30 looks without any colour.
_SHAPES = (
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",  # it shows around the square where two releases agree
    "m-2.4-2.4h4.8v4.8h-4.8z",
    "m0-4 4 7h-8z",
    "m0-4 4 4-4 4-4-4z",
    "m-3-3 6 6m0-6-6 6",
    "m0 4 4-7h-8z",
)
_DASHES = ("none", "7 3", "2 3", "8 3 2 3", "12 4")
_FLOOR, _CEILING = -17, 0.5  # powers of ten: below float64's rounding, and pi
_LABEL_HEIGHT = 26  # two lines of text
_Scale: TypeAlias = tuple[bool, str, tuple[float, float]]  # whether of results; width; limits


class Frame:
    """In SVG units. Outputs that are no rotation lie in a band above the errors."""

    width, height = 380, 268
    left, right, top, bottom = 58, 326, 34, 224
    band_top, band = 6, 16


def _x(exponent: float) -> float:
    share = (exponent - PROFILE_DECADES.start) / len(PROFILE_DECADES)
    return round(Frame.left + share * (Frame.right - Frame.left), 1)


def _y(error: float) -> float:
    if math.isinf(error):
        return Frame.band
    exponent = min(math.log10(max(error, 10.0**_FLOOR)), _CEILING)
    share = (exponent - _FLOOR) / (_CEILING - _FLOOR)
    return round(Frame.bottom + share * (Frame.top - Frame.bottom), 1)


X_TICKS = (
    (_x(PROFILE_DECADES.start + 0.5), f"<1e{PROFILE_DECADES.start + 1}"),
    *((_x(exponent), brief(10.0**exponent)) for exponent in (-12, -8, -4, 0)),
)
Y_TICKS = (
    (_y(0), f"\N{LESS-THAN OR EQUAL TO}1e{_FLOOR}"),
    *((_y(10.0**exponent), brief(10.0**exponent)) for exponent in (-12, -8, -4, 0)),
)


@dataclass(frozen=True)
class Look:
    """How one subject is drawn, in every plot."""

    index: int

    @property
    def colour(self) -> str:
        """A class in `plots.css`."""
        return f"s{self.index % len(_SHAPES)}"

    @property
    def shape(self) -> str:
        return _SHAPES[self.index % len(_SHAPES)]

    @property
    def dashes(self) -> str:
        return _DASHES[self.index % len(_DASHES)]


@dataclass(frozen=True)
class Series:
    label: str
    look: Look
    errors: Mapping[int, float]  # the worst in each decade of distance, in order

    @property
    def worst(self) -> float:
        return max(self.errors.values())

    @property
    def summary(self) -> str:
        if math.isinf(self.worst):
            return "invalid results"
        return f"up to {brief(self.worst)}" if self.worst else "exact"

    @property
    def line(self) -> str:
        """It breaks at a decade that has no probes, or an output that is no rotation."""
        finite = {decade for decade, error in self.errors.items() if math.isfinite(error)}
        return "".join(("L" if d - 1 in finite else "M") + self._point(d) for d in sorted(finite))

    @property
    def marks(self) -> str:
        return "".join(f"M{self._point(decade)}{self.look.shape}" for decade in self.errors)

    def _point(self, decade: int) -> str:
        return f"{_x(decade + 0.5):g} {_y(self.errors[decade]):g}"


@dataclass(frozen=True)
class Tolerance:
    name: str  # of what lies above it
    value: str
    y: float
    label_y: float


@dataclass(frozen=True)
class Plot:
    """Subjects that are held to the same limits, near one landmark."""

    row: Row
    landmark: str
    float_width: str
    limits: tuple[float, float]
    series: tuple[Series, ...]
    is_gradient: bool = False  # which has only one line

    @property
    def place(self) -> str:
        operation = OPERATIONS[self.row.operation]
        own = operation.landmarks.zone_names(operation.representation).get(self.landmark)
        return own.words if own else _LANDMARKS[self.landmark]

    @property
    def title(self) -> str:
        width = f", {self.float_width}" * (self.float_width != "float64")
        return "gradient " * self.is_gradient + f"near {self.place}{width}"

    @property
    def error_axis(self) -> str:
        if self.is_gradient:
            return "relative error of the gradient"
        return (
            "error (rad)"
            if OPERATIONS[self.row.operation].measure.unit == "rad"
            else "relative error"
        )

    @property
    def tolerances(self) -> tuple[Tolerance, ...]:
        """The lower line and the upper; their labels move apart if the lines are close."""
        low, high = map(_y, self.limits)
        if self.is_gradient:
            return (Tolerance("error", brief(self.limits[1]), high, high),)
        spread = max(0, _LABEL_HEIGHT - (low - high)) / 2
        return (
            Tolerance("warning", brief(self.limits[0]), low, round(low + spread, 1)),
            Tolerance("error", brief(self.limits[1]), high, round(high - spread, 1)),
        )

    def above(self, limit: float) -> int:
        return sum(series.worst > limit for series in self.series)


def plots(row: Row, labels: Sequence[str]) -> list[Plot]:
    """`labels` are all the subjects, whose order decides their looks."""
    scales = {s for cell in row.cells.values() for f in cell.functions for s in _profiles(f)}
    found = []
    for scale, landmark in itertools.product(sorted(scales, reverse=True), _LANDMARKS):
        if series := tuple(_series(row, labels, scale, landmark)):
            found.append(Plot(row, landmark, *scale[1:], series, is_gradient=not scale[0]))
    return found


def _profiles(function: FunctionReport) -> dict[_Scale, Profiles]:
    found = {(False, g.float_width, (g.limit, g.limit)): g.profiles for g in function.gradients}
    return {(True, function.float_width, function.limits): function.profiles, **found}


def _series(row: Row, labels: Sequence[str], scale: _Scale, landmark: str) -> Iterator[Series]:
    for label, cell in row.cells.items():
        profiles = (_profiles(f).get(scale, {}).get(landmark, ()) for f in cell.functions)
        # Sorted, the worst error of each decade comes last and stays.
        if errors := dict(sorted(itertools.chain(*profiles))):
            yield Series(label, Look(labels.index(label)), errors)


def highlights(candidates: Sequence[Plot]) -> list[Plot]:
    """For each landmark, the plot that shows most."""

    def interest(plot: Plot) -> tuple[float, ...]:
        # Euler angles can be at gimbal lock near the other landmarks too, and show it again there.
        echo = plot.landmark != "gimbal_lock" and OPERATIONS[plot.row.operation].gives is EULER
        warned, failed = map(plot.above, plot.limits)
        worst = max(series.worst for series in plot.series) / plot.limits[0]
        return bool(warned), not echo, failed, warned, len(plot.series), worst

    groups = ([plot for plot in candidates if plot.landmark == name] for name in _LANDMARKS)
    return [max(group, key=interest) for group in groups if group]
