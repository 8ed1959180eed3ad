"""Judges outputs under a fixed convention: in bulk, with mpmath as the authority."""

from ...model.limits import Limits
from .judge import Verdicts, confirm, judge
from .rules import Outcome

__all__ = ["Limits", "Outcome", "Verdicts", "confirm", "judge"]
