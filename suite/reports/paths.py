"""Paths as a CI service wants them."""

import os
import re
from pathlib import Path


def relative_path(file: str) -> str:
    """From the root of the checkout if GitHub names one, or else from the current folder."""
    path = Path(file).resolve()
    for root in (os.environ.get("GITHUB_WORKSPACE"), os.getcwd()):
        if root and path.is_relative_to(folder := Path(root).resolve()):
            return path.relative_to(folder).as_posix()
    return path.as_posix()


def source_path(file: str) -> str:
    """From the top of its package, if it is installed."""
    installed = re.split(r"[\\/](?:site|dist)-packages[\\/]", file)
    return installed[-1] if installed[1:] else relative_path(file)
