"""What can be amiss with results that are the right rotations: their length, sign and range."""

import numpy as np

from ...base.arrays import Floats
from ...base.wording import brief
from ...model.forms import Form
from ...model.readings import read
from ...model.truth import evaluate
from ..findings import FunctionRun, Incident
from ..findings.exposure import has_exact_input
from ..findings.zones import STRAY_FACTOR, STRAY_SHARE
from ..judging import ProbeOutcome, judge
from ..probes import Probes, Region

_ORDINARY_ROWS, _FEWEST_ROWS = 256, 8
_DOMINANT = 10  # a length is the fault only if it is this much further off than the rotation
# In half turns. Two turns is the widest range in use, and a range has no hole in it.
_WIDEST_RANGE, _WIDEST_HOLE = 4.01, 1.9


def check_length_sign_and_range(run: FunctionRun, probes: Probes, outputs: Floats) -> None:
    if not (form := run.signature.target):
        return
    _note_length(run, form, probes, outputs)
    rows = np.flatnonzero(probes.regions[: len(outputs)] == Region.UNIFORM)[-_ORDINARY_ROWS:]
    rows = rows[np.isfinite(outputs[rows]).all(axis=1)]
    operation = run.function.operation
    if len(rows) >= _FEWEST_ROWS and operation.fixes_sign and form.representation.has_either_sign:
        _note_sign(run, form, probes.inputs[rows], outputs[rows])
    if len(rows) >= _FEWEST_ROWS and operation.is_conversion:
        _note_range(run, form, probes.inputs[rows], outputs[rows])


def _note_length(run: FunctionRun, form: Form, probes: Probes, outputs: Floats) -> None:
    limits, kind = run.limits, form.representation
    with np.errstate(all="ignore"):
        sizes = kind.validity.length_errors(form, outputs, limits)
    if not (rows := np.flatnonzero(sizes > limits.right)).size:
        return
    signature, inputs = run.signature, probes.inputs[rows]
    is_excused = sizes[rows] <= limits.right + signature.operation.domain.allowance(
        signature, inputs, limits
    )
    rows = rows[signature.is_fair(inputs, limits.width) & ~is_excused]
    verdicts = judge(run.signature, probes[rows], outputs[rows], limits)
    is_own = (verdicts.outcomes <= ProbeOutcome.PRECISION_LOSS) & (
        _DOMINANT * verdicts.errors < sizes[rows]
    )
    is_own &= verdicts.asked
    # Otherwise the length is one more sign of a fault that has its own finding.
    if 2 * is_own.sum() <= len(rows) or (verdicts.outcomes == ProbeOutcome.NOT_A_ROTATION).any():
        return
    rows = rows[is_own]
    worst = rows[sizes[rows].argmax()]
    if sizes[worst] < STRAY_FACTOR * limits.right and len(rows) < STRAY_SHARE * len(outputs):
        return
    departure = brief(float(kind.departure(outputs[[worst]][:, np.argsort(form.layout)])[0]))
    assert kind.wording.wrong_length
    part, what = kind.wording.wrong_length
    incident = Incident(
        "wrong_length",
        "error" if sizes[worst] > limits.wrong else "warning",
        f"returns {part} that is not {what}",
        probes.inputs[[worst]],
        outputs[worst],
        message=f"the right {kind.stands_for}, but {departure} from being {what}",
        share=None,
        hits_exact_inputs=has_exact_input(run, probes[rows]),
        size=float(sizes[worst]),
    )
    run.note(incident)


def _note_sign(run: FunctionRun, form: Form, inputs: Floats, outputs: Floats) -> None:
    """Note a result that always has the other sign. To choose a sign would be a policy."""
    right = np.array([part.hi for part in evaluate(run.signature, inputs).result])
    if ((right * read(form, outputs)).sum(axis=0) < -0.5).all():
        summary = "always returns the negative of the true result: more often a slip than a choice"
        fix = "negate it: the rotation is the same, but sums, rates and interpolation are not"
        run.note(
            Incident(
                "likely_slip", "warning", summary, inputs[:1], outputs[0], fix=fix, topic="sign"
            )
        )


def _note_range(run: FunctionRun, form: Form, inputs: Floats, outputs: Floats) -> None:
    for n in form.representation.angle_columns:
        turns = outputs[:, n] / form.half_turn
        has_hole = np.diff(np.sort(turns)).max() > _WIDEST_HOLE and np.abs(turns).max() > 2
        if not (has_hole or np.ptp(turns) > _WIDEST_RANGE):
            continue
        row = int(np.abs(turns).argmax())
        incident = Incident(
            "likely_slip",
            "warning",
            f"returns {form.columns[n]} over a range that no convention uses",
            inputs[[row]],
            outputs[row],
            message=f"it runs from {brief(turns.min() / 2)} to {brief(turns.max() / 2)} turns",
            fix="check the direction in which the angle is wrapped",
            topic="range",
            share=max(round(float((np.abs(turns) > 2).mean()), 2), 1 / len(turns)),
        )
        run.note(incident)
