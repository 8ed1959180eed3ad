"""Holds a function whose coarse width was guessed to the rounding of that width.

The lines of such a width leave room for sixteen steps, which a slip in a formula may stay below.
"""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...base.wording import brief
from ...bulk.double_double import rounded
from ...model import spelling
from ...model.truth import evaluate
from ...model.widths import FLOAT32
from ..findings import FunctionRun, Incident
from ..judging import judge
from ..probes import Probes, Region

# Times the error of correctly rounded results. Code that works in the width throughout, and cuts
# off each product, has up to about six times that.
_MOST_ROUNDINGS = 8
_EXACT = 0.01  # of a step: the right results fit the width as they are, as conjugates do
_FEWEST_ROWS = 8


def check_bias(run: FunctionRun, probes: Probes, outputs: Floats) -> None:
    """Note ordinary results that are far worse than their rounding, and yet below the lines."""
    signature, limits, width = run.signature, run.limits, run.limits.width
    is_coarse = width.is_fixed or width.epsilon > FLOAT32.epsilon
    is_held_by_user = not run.is_width_guessed or limits.tolerance is not None
    if not is_coarse or is_held_by_user:
        return
    rows = np.flatnonzero(probes.regions == Region.UNIFORM)
    probes, inputs, outputs = probes[rows], probes.inputs[rows], outputs[rows]
    if len(rows) < _FEWEST_ROWS:
        return
    exact = evaluate(signature, inputs)
    if not exact.covered.all():
        return
    form = signature.target
    right = spelling.narrow(
        spelling.spell(form, exact.result) if form else rounded(exact.result), width
    )
    rounding = float(np.median(judge(signature, probes, right, limits).errors))
    if rounding < _EXACT * width.epsilon:  # it may still compute them, and round once more
        rounding = width.epsilon
    errors = judge(signature, probes, outputs, limits).errors
    usual, line = float(np.median(errors)), _MOST_ROUNDINGS * rounding
    if usual <= line or errors.max() > limits.right:  # the latter is a finding anyway
        return
    row = int(errors.argmax())
    incident = Incident(
        "precision_loss",
        "warning",
        f"is about {brief(usual, 1)} {signature.operation.measure.unit} off, "
        f"{usual / rounding:.0f} times the rounding of {width.name}",
        inputs[[row]],
        outputs[row],
        likely="a bias or a coarse approximation, which rounding does not explain",
        fix=f"look for a slip; or declare the width {width.name}, whose thresholds allow this",
        topic="bias",
        limits=replace(limits, tolerance=line),
    )
    run.note(incident)
