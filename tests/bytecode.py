"""Compiles rotcheck as an ordinary install does, which an editable one leaves to the first import.

Where PYTHONDONTWRITEBYTECODE is set, each child process would otherwise spend a second on it.
"""

import compileall
from importlib.util import find_spec


def compile_rotcheck():
    for package in ("oracle", "cases", "adapters", "suite"):
        (folder,) = find_spec(f"rotcheck.{package}").submodule_search_locations
        compileall.compile_dir(folder, quiet=2)
