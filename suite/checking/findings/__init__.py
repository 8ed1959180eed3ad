"""Turns judged probes into findings: one to a cause, each with its evidence."""

from .assembly import assemble, by_function, investigate
from .function_run import FunctionRun, Incident

__all__ = ["FunctionRun", "Incident", "assemble", "by_function", "investigate"]
