"""What a job works with: one subject and its probes."""

from ...storage.cases import builtin_cases
from ..probes import ProbeSupply
from ..subjects.interface import Subject
from . import requirements
from .settings import Settings


class RunContext:
    """The subject, settings and probes with which one process runs tasks."""

    def __init__(self, subject: Subject, settings: Settings) -> None:
        self.subject, self.settings = subject, settings
        self.supply = ProbeSupply(settings.seed, [*builtin_cases(), *settings.cases])
        self.required = requirements.known_words([*settings.require, *subject.info.require])
