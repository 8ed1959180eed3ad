"""What a job works with: one subject, and its probes."""

from dataclasses import dataclass

from ...storage.cases import builtin_cases
from ..probes import ProbeSupply
from ..subjects.model import Subject
from . import requirements
from .backlog import Backlog
from .settings import Settings


@dataclass(frozen=True)
class Bench:
    subject: Subject
    settings: Settings
    supply: ProbeSupply
    backlog: Backlog

    @property
    def required(self) -> frozenset[str]:
        return requirements.known_words([*self.settings.require, *self.subject.info.require])


def probe_supply(settings: Settings) -> ProbeSupply:
    return ProbeSupply(settings.seed, [*builtin_cases(), *settings.cases])
