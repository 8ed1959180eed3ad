"""Turns judged probes into findings: one to a cause, each with its evidence."""

from .assembly import assemble, by_function, investigate
from .trial import Incident, Trial

__all__ = ["Incident", "Trial", "assemble", "by_function", "investigate"]
