"""The source lines that failing inputs run, and their passing neighbours do not."""

from collections import Counter

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.results import Line
from ..judging import ProbeOutcome
from .experiments import Experimenter

_STEPS = 10.0 ** np.arange(-15, 0.1, 0.5)
_DIRECTIONS = 2  # from each failing input
_MOST_LINES = 20


def suspect_lines(
    experimenter: Experimenter, failing: Floats, outcome: ProbeOutcome
) -> tuple[Line, ...]:
    """Return the lines that failing inputs run, and their passing neighbours do not.

    The first input, which is the worst, must run them, and so must half of all the inputs.
    """
    if "trace" not in experimenter.run.function.modes or not (
        suspects := lines_run(experimenter, failing[0])
    ):
        return ()
    passing = _passing_neighbours(experimenter, failing, outcome)
    for row in passing:
        also_when_passing = set(lines_run(experimenter, row))
        if not (suspects := [line for line in suspects if line not in also_when_passing]):
            return ()
    votes = Counter(line for row in failing[1:] for line in lines_run(experimenter, row))
    shared = [line for line in suspects if 2 * (1 + votes[line]) >= len(failing)]
    return tuple(shared[:_MOST_LINES]) if len(passing) else ()


def lines_run(experimenter: Experimenter, row: Floats) -> list[Line]:
    return experimenter.call(row[None], "trace").lines


def _passing_neighbours(
    experimenter: Experimenter, failing: Floats, outcome: ProbeOutcome
) -> Floats:
    """Walk straight out from each failing input, and return the first input that passes.

    It counts only if the next two pass as well.
    """
    steps = _STEPS[experimenter.run.limits.width.epsilon < _STEPS]
    ways = len(failing) * _DIRECTIONS
    starts = np.repeat(failing, _DIRECTIONS * len(steps), axis=0)
    towards = np.repeat(experimenter.uniform(ways, "lines"), len(steps), axis=0)
    rows = experimenter.narrowed(experimenter.moved(starts, towards, np.tile(steps, ways)))
    stable = _with_successors(_passes(experimenter, rows, outcome).reshape(ways, -1))
    chosen = stable.argmax(axis=1) + len(steps) * np.arange(ways)
    return _with_noise(experimenter, rows[chosen[stable.any(axis=1)]], outcome)


def _with_noise(experimenter: Experimenter, rows: Floats, outcome: ProbeOutcome) -> Floats:
    """Add copies a few ulp off, so that a line which only sees to such inputs is not blamed."""
    rough = experimenter.narrowed(rows[::2] * (1 + 2 * experimenter.run.limits.width.epsilon))
    return np.vstack([rows, rough[_passes(experimenter, rough, outcome)]]) if len(rows) else rows


def _passes(experimenter: Experimenter, rows: Floats, outcome: ProbeOutcome) -> Bools:
    results = experimenter.judge(rows)
    return results.fair & (results.outcomes < min(outcome, ProbeOutcome.WRONG_ROTATION))


def _with_successors(passes: Bools) -> Bools:
    padded = np.pad(passes, ((0, 0), (0, 2)), constant_values=True)
    return np.asarray(passes & padded[:, 1:-1] & padded[:, 2:])
