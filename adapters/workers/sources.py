"""Says what the subject's code is run by, and which files it is made of."""

from __future__ import annotations

import os
import platform
import sys

import numpy as np

from .messages import Hello

_INSTALLED = ("site-packages", "dist-packages")


def provenance(top: str) -> Hello:
    """List the loaded files of the package `top`, and those that no package or Python brings."""
    standard = os.path.dirname(os.__file__) + os.sep
    sources = []
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if isinstance(module, type(sys)) else None
        if not isinstance(file, str):
            continue
        is_users = not (file.startswith(standard) or any(word in file for word in _INSTALLED))
        if is_users or name.partition(".")[0] == top:
            sources.append(file)
    return {"runtime": runtime(), "sources": sources}


def runtime() -> str:
    return f"{platform.python_implementation()} {platform.python_version()}, NumPy {np.__version__}"
