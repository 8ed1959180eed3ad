"""The tasks that follow an `Examination`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..findings import Trial, investigate
from ..judging.tally import Tally
from .bench import Bench
from .calling import run_probes


@dataclass(frozen=True)
class Extension:
    """One later batch, for trials that have the same layout."""

    trials: Sequence[Trial]
    batch: int
    count: int

    def __call__(self, bench: Bench) -> list[Trial]:
        probes = bench.supply.batch(self.trials[0].layout, self.batch, self.count)
        trials = [blank(trial) for trial in self.trials]
        for trial in trials:
            bench.subject.renew_restarts()
            trial.tally.is_surveyed = bench.settings.is_gated
            run_probes(bench.subject, trial, probes)
        return trials


@dataclass(frozen=True)
class Investigation:
    """The experiments that turn the failures of one function into findings."""

    trials: list[Trial]

    def __call__(self, bench: Bench) -> list[Trial]:
        bench.subject.renew_restarts()
        investigate(self.trials, bench.subject)
        return self.trials


def blank(trial: Trial) -> Trial:
    """The same function and convention, with nothing observed."""
    return replace(
        trial, tally=Tally(), incidents=[], facts={}, breaches=[], gradients=[], narrowed=None
    )
