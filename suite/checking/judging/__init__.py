"""Judges outputs under a fixed convention: in bulk, with mpmath as the authority."""

from .judge import Verdicts, confirm, judge
from .rules import Limits, Outcome

__all__ = ["Limits", "Outcome", "Verdicts", "confirm", "judge"]
