"""The source lines that failing inputs run, and their passing neighbours do not."""

from collections import Counter

import numpy as np

from ...base.arrays import Bools, Floats
from ...model.results import Line
from ..judging import Outcome
from .lab import Lab

_STEPS = 10.0 ** np.arange(-15, 0.1, 0.5)
_DIRECTIONS = 2  # from each failing input
_MOST_LINES = 20


def telling_lines(lab: Lab, failing: Floats, outcome: Outcome) -> tuple[Line, ...]:
    """Those of the first failing input, the worst, that at least half of them all run."""
    if "trace" not in lab.trial.function.modes or not (suspects := _lines(lab, failing[0])):
        return ()
    passing = _beside(lab, failing, outcome)
    for row in passing:
        innocent = set(_lines(lab, row))
        if not (suspects := [line for line in suspects if line not in innocent]):
            return ()
    votes = Counter(line for row in failing[1:] for line in _lines(lab, row))
    shared = [line for line in suspects if 2 * (1 + votes[line]) >= len(failing)]
    return tuple(shared[:_MOST_LINES]) if len(passing) else ()


def _lines(lab: Lab, row: Floats) -> list[Line]:
    return lab.call(row[None], "trace").lines


def _beside(lab: Lab, failing: Floats, outcome: Outcome) -> Floats:
    """On straight ways out from each failing input, the first that passes, as do the next two."""
    steps = _STEPS[lab.trial.limits.width.epsilon < _STEPS]
    ways = len(failing) * _DIRECTIONS
    starts = np.repeat(failing, _DIRECTIONS * len(steps), axis=0)
    towards = np.repeat(lab.uniform(ways, "lines"), len(steps), axis=0)
    rows = lab.narrowed(lab.moved(starts, towards, np.tile(steps, ways)))
    firm = _with_successors(_passes(lab, rows, outcome).reshape(ways, -1))
    chosen = firm.argmax(axis=1) + len(steps) * np.arange(ways)
    return _with_noise(lab, rows[chosen[firm.any(axis=1)]], outcome)


def _with_noise(lab: Lab, rows: Floats, outcome: Outcome) -> Floats:
    """Failing inputs are often a few ulp off, and a line that only sees to that is innocent."""
    rough = lab.narrowed(rows[::2] * (1 + 2 * lab.trial.limits.width.epsilon))
    return np.vstack([rows, rough[_passes(lab, rough, outcome)]]) if len(rows) else rows


def _passes(lab: Lab, rows: Floats, outcome: Outcome) -> Bools:
    results = lab.run(rows)
    return results.fair & (results.outcomes < min(outcome, Outcome.WRONG_ROTATION))


def _with_successors(passes: Bools) -> Bools:
    padded = np.pad(passes, ((0, 0), (0, 2)), constant_values=True)
    return np.asarray(passes & padded[:, 1:-1] & padded[:, 2:])
