"""Conformance checks for rotation code.

>>> from rotcheck.suite import check
>>> check("transforms3d.quaternions:quat2mat").verdict
'pass'
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import check
    from .base.errors import NoVerdictError, RotcheckError, SubjectError, UsageError
    from .model.results import Finding, FunctionReport, Report
    from .pytest_plugin.items import conformance_tests
    from .strategies import rotations
    from .testing import assert_same_rotation
    from .tools.identify.carrying import carry

__all__ = [
    "Finding",
    "FunctionReport",
    "NoVerdictError",
    "Report",
    "RotcheckError",
    "SubjectError",
    "UsageError",
    "assert_same_rotation",
    "carry",
    "check",
    "conformance_tests",
    "rotations",
]

# Imported on first use, so that the command line and pytest start without NumPy.
_HOMES = {
    "assert_same_rotation": "testing",
    "carry": "tools.identify.carrying",
    "check": "api",
    "conformance_tests": "pytest_plugin.items",
    "rotations": "strategies",
    **dict.fromkeys(
        ["NoVerdictError", "RotcheckError", "SubjectError", "UsageError"], "base.errors"
    ),
    **dict.fromkeys(["Finding", "FunctionReport", "Report"], "model.results"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
