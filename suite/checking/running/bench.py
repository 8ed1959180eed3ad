"""What a job works with: one subject, its probes, and what is left to do for it."""

from ...storage.cases import builtin_cases
from ..probes import ProbeSupply
from ..subjects.model import Subject
from . import requirements
from .backlog import Backlog
from .settings import Settings


class Bench:
    def __init__(
        self, subject: Subject, settings: Settings, supply: ProbeSupply, backlog: Backlog
    ) -> None:
        self.subject, self.settings, self.supply, self.backlog = subject, settings, supply, backlog
        self.required = requirements.known_words([*settings.require, *subject.info.require])


def probe_supply(settings: Settings) -> ProbeSupply:
    return ProbeSupply(settings.seed, [*builtin_cases(), *settings.cases])
