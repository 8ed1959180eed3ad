"""What a baseline needs to know of the failures, beyond the findings."""

from collections.abc import Sequence

from ...model.results import Numbers, Replays, label_of
from ..findings import Trial
from ..judging import Outcome
from ..judging.geometry import Trait
from ..probes import Region


def failed_replays(
    trials: Sequence[Trial], replays: Replays
) -> dict[tuple[str, str | None, Numbers], str]:
    failed = {}
    for trial in trials:
        key, failures = (trial.function.name, trial.sequence), trial.tally.failures
        if failures and key in replays:
            cases = failures[failures.regions == Region.CASE]
            for row, outcome in zip(map(tuple, cases.inputs.tolist()), cases.outcomes, strict=True):
                if row in replays[key]:
                    failed[*key, row] = Outcome(outcome).label
    return failed


def failed_zones(trials: Sequence[Trial]) -> dict[tuple[str, str], set[frozenset[str]]]:
    zones: dict[tuple[str, str], set[frozenset[str]]] = {}
    for trial in trials:
        if failures := trial.tally.failures:
            label = label_of(trial.function.name, trial.sequence)
            pairs = zip(failures.outcomes.tolist(), failures.traits.tolist(), strict=True)
            for outcome, traits in set(pairs):
                names = frozenset(str(trait.name).lower() for trait in Trait(traits))
                zones.setdefault((label, Outcome(outcome).label), set()).add(names)
    return zones
