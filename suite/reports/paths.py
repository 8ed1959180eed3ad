"""Paths of source files, as a reader or a CI service wants them."""

import os
import re
from pathlib import Path

from ..base.paths import portable_path


def relative_path(file: str) -> str:
    """Return the path from the root of the checkout if GitHub names one, or else from here."""
    path, workspace = Path(os.path.realpath(file)), os.environ.get("GITHUB_WORKSPACE")
    if workspace and path.is_relative_to(root := os.path.realpath(workspace)):
        return path.relative_to(root).as_posix()
    return portable_path(path)


def source_path(file: str) -> str:
    """Return the path from the top of the file's package if it is installed, or else from here."""
    installed = re.split(r"[\\/](?:site|dist)-packages[\\/]", file)
    return installed[-1] if installed[1:] else relative_path(file)
