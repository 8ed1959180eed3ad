"""Judges outputs under a fixed convention: in bulk, with mpmath as the authority."""

from ...model.limits import Limits
from .judge import Verdicts, confirm, judge
from .outcomes import ProbeOutcome

__all__ = ["Limits", "ProbeOutcome", "Verdicts", "confirm", "judge"]
