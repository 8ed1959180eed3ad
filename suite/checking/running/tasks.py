"""The tasks that follow an `Examination`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..findings import FunctionRun, investigate
from ..judging.tally import Tally
from .calling import run_probes
from .context import RunContext


@dataclass(frozen=True)
class LaterBatch:
    """One later batch, for runs that have the same layout."""

    runs: Sequence[FunctionRun]
    batch: int
    count: int

    def __call__(self, context: RunContext) -> list[FunctionRun]:
        probes = context.supply.batch(self.runs[0].layout, self.batch, self.count)
        runs = [fresh_copy(run) for run in self.runs]
        for run in runs:
            context.subject.renew_restarts()
            run.tally.keeps_error_map = context.settings.is_gated
            run_probes(context.subject, run, probes)
        return runs


@dataclass(frozen=True)
class Investigation:
    """The experiments that turn the failures of one function into findings."""

    runs: list[FunctionRun]

    def __call__(self, context: RunContext) -> list[FunctionRun]:
        context.subject.renew_restarts()
        investigate(self.runs, context.subject)
        return self.runs


def fresh_copy(run: FunctionRun) -> FunctionRun:
    """Return a run of the same function and convention, with nothing observed."""
    return replace(
        run,
        tally=Tally(),
        incidents=[],
        facts={},
        broken_requirements=[],
        gradients=[],
        narrowed=None,
    )
