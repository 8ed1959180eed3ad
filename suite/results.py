"""The public result types, under the module name by which they were released."""

from .model.results import (
    Cause,
    Convention,
    Example,
    Finding,
    FunctionReport,
    Gate,
    GateFailure,
    Report,
)

__all__ = [
    "Cause",
    "Convention",
    "Example",
    "Finding",
    "FunctionReport",
    "Gate",
    "GateFailure",
    "Report",
]
