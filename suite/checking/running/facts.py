"""Facts about a function that are reported but never judged."""

import math

import numpy as np

from ...base.arrays import Floats
from ...model.forms import Form
from ..findings import Trial
from ..probes import Probes, Region
from ..subjects.model import Subject
from .handling import fate, refusal

_RANGES = (  # in half turns, the narrowest first
    (0, 1, "[0, pi]", "[0, 180]"),
    (-0.5, 0.5, "[-pi/2, pi/2]", "[-90, 90]"),
    (-1, 0, "[-pi, 0]", "[-180, 0]"),
    (-1, 1, "[-pi, pi]", "[-180, 180]"),
    (0, 2, "[0, 2pi]", "[0, 360]"),
    (-2, 2, "[-2pi, 2pi]", "[-360, 360]"),
)
_ROUNDING = 1e-6  # covers float32
_MOSTLY = 0.9
_SCALE = 2.5
_SCALED = {"quat": "non-unit quaternion", "matrix": "scaled matrix", "axis_angle": "non-unit axis"}


def note_output_facts(trial: Trial, probes: Probes, outputs: Floats) -> None:
    """Ranges, sign policy and lock policy, from the outputs for inputs in the usual ranges."""
    target, regions = trial.signature.target, probes.regions[: len(outputs)]
    usable = (
        np.isfinite(outputs).all(axis=1)
        & (regions != Region.LARGE_ANGLE)
        & (regions != Region.CASE)
    )
    if not target or not usable.any():
        return
    if target.quat_order:
        trial.facts["quaternion sign"] = _sign_policy(outputs[usable], target)
    elif target.kind != "matrix":
        trial.facts[f"{target.kind} range"] = _ranges(outputs[usable], target)
    locked = usable & (regions == Region.GIMBAL_LOCK) & ~probes.noisy[: len(outputs)]
    if target.euler and locked.any():
        outer = sorted((target.euler.arguments[0], target.euler.arguments[2]))
        zeroed = [f"a{n}" for n in outer if (outputs[locked, n] == 0).mean() > _MOSTLY]
        trial.facts["at gimbal lock"] = f"zeroes {' and '.join(zeroed) or 'neither outer angle'}"


def _sign_policy(outputs: Floats, form: Form) -> str:
    if (outputs[:, form.columns.index("w")] >= -_ROUNDING).all():
        return "w >= 0"
    if (outputs.max(axis=1) >= -outputs.min(axis=1) - _ROUNDING).all():
        return "largest component positive"
    return "w may be negative"


def _ranges(outputs: Floats, form: Form) -> str:
    with np.errstate(over="ignore"):
        lengths = np.linalg.norm(outputs, axis=1)
    if form.kind == "mrp":
        return "length up to 1" if lengths.max() <= 1 + _ROUNDING else "length may pass 1"
    if form.kind == "rotvec":
        return f"length in {_range(lengths, form)}"
    columns = form.representation.angle_columns
    return " ".join(_range(outputs[:, n], form) for n in columns)


def _range(angles: Floats, form: Form) -> str:
    half_turn = 180 if form.degrees else math.pi
    low, high = angles.min() / half_turn, angles.max() / half_turn
    for start, end, *names in _RANGES:
        if start - _ROUNDING <= low and high <= end + _ROUNDING:
            return str(names[form.degrees])
    return f"[{angles.min():.3g}, {angles.max():.3g}]"


def note_input_facts(subject: Subject, trial: Trial, generic: Floats) -> None:
    """What becomes of scaled, reflected, zero and non-finite input."""
    if not len(generic):
        return
    operation, rows = trial.function.operation, generic[:3]
    kind, first = operation.arguments[0], operation.slices[0]

    def altered(factor: float) -> Floats:
        result = rows.copy()
        result[:, slice(0, 3) if kind == "axis_angle" else first] *= factor
        return result

    if topic := (_SCALED | {"vector": "non-unit vector"}).get(kind):
        reply = subject.call(trial.function, trial.sequence, altered(_SCALE), valid=False)
        if operation.target_kind == "quat":  # a result may rightly keep the input's length
            with np.errstate(all="ignore"):
                reply.outputs = reply.outputs / np.linalg.norm(reply.outputs, axis=1)[:, None]
        trial.facts[topic] = fate(trial, rows, reply, trial.limits, "accepted")
    meaningless = {"quat": ("zero quaternion", 0.0), "matrix": ("reflection", -1.0)}
    for topic, factor in filter(None, [meaningless.get(kind), ("NaN input", math.nan)]):
        reply = subject.call(trial.function, trial.sequence, altered(factor)[:1], valid=False)
        silent = "accepted silently" if np.isfinite(reply.outputs).all() else "gives NaN"
        trial.facts[topic] = refusal(reply) if reply.faults else silent
