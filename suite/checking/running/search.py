"""Hunts for worse cases with Hypothesis, which steers toward inputs with larger errors."""

import itertools
import math
import tempfile
import time
from collections.abc import Sequence

import hypothesis
import numpy as np
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir

from ...base.arrays import Floats
from ...bulk import quaternions as quat
from ...bulk.double_double import DD
from ...bulk.quaternions import Columns
from ...model import spelling
from ...model.sampling.stream import Stream
from ..findings import FunctionRun
from ..probes import Probes, Region, strategies
from .calling import call, tally_reply
from .context import RunContext

# An example costs milliseconds however many rows it has, so each is a cloud around one point.
_CLOUD = 256
_EXAMPLES_PER_ROUND = 60
_FLOOR = 1e-30  # for the logarithm of an error of zero


class _OutOfTime(BaseException):
    """The end of the search. Hypothesis would take an `Exception` for a failure to reproduce."""


def search(context: RunContext, runs: Sequence[FunctionRun], seconds: float) -> None:
    """Search the functions in turn, each with its worst sequences first, until the time is up."""
    deadline = time.monotonic() + seconds
    ranked = sorted(runs, key=lambda run: -(run.tally.worst_error or 0))
    by_function: dict[str, list[FunctionRun]] = {}
    for run in ranked:
        by_function.setdefault(run.function.name, []).append(run)
    order = [t for turn in itertools.zip_longest(*by_function.values()) for t in turn if t]
    with tempfile.TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)  # it would otherwise leave a folder in the user's
        try:
            rounds = itertools.count()
            while live := [run for run in order if run.detection and not run.halted]:
                for run in live:
                    _search_round(context, run, next(rounds), deadline)
        except _OutOfTime:
            pass
        finally:
            set_hypothesis_home_dir(None)


def _search_round(context: RunContext, run: FunctionRun, round_: int, deadline: float) -> None:
    points = strategies.quaternions(run.signature.euler)

    @hypothesis.seed(f"{context.settings.seed}/{round_}")
    @hypothesis.settings(
        max_examples=_EXAMPLES_PER_ROUND,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(points, points, st.integers(1, 60), st.integers(0, 2**32))
    def explore(centre: Columns, other: Columns, radius_exponent: int, key: int) -> None:
        if time.monotonic() > deadline:
            raise _OutOfTime
        if not run.halted:
            probes = _cloud(run, Stream("search", key), centre, other, radius_exponent)
            probes, reply = call(context.subject, run, probes)
            found = tally_reply(run, probes, reply)
            hypothesis.target(math.log10(max(found.worst_error or 0, _FLOOR)))

    explore()


def _cloud(
    run: FunctionRun, stream: Stream, centre: Columns, other: Columns, exponent: int
) -> Probes:
    """Return inputs whose hard rotation is within 2^-exponent of `centre`, the first at it."""
    source, width = run.signature.source, run.limits.width
    offsets = stream.sphere(_CLOUD) * stream.log_scale(_CLOUD, -exponent - 4, -exponent)
    noisy = stream.chance(_CLOUD, spelling.NOISY_SHARE)
    offsets[:, 0], noisy[0] = 0, False
    repeat = np.zeros(_CLOUD, int)
    hard = quat.multiply(quat.take(centre, repeat), [DD(np.ones(_CLOUD)), *map(DD, offsets)])
    start = quat.take(other, repeat)

    def spell(q: Columns) -> Floats:
        assert source
        rows = spelling.spell_roughly(stream, source, q, noisy, width)
        return spelling.with_signs(source, rows, stream.signs(_CLOUD))

    probes = run.function.operation.probes
    parts = probes.around(stream, spell, hard, start)
    regions = np.full(_CLOUD, Region.SEARCH, np.uint8)
    rows = spelling.narrow(probes.as_chosen(np.hstack(parts), run.signature.choices), width)
    return Probes(rows, regions, noisy)[run.signature.is_fair(rows, width)]
