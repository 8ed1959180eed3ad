"""Builds small libraries for discovery to search, and looks up what a report says of them."""

import contextlib
import inspect
import textwrap

from rotcheck.suite import check
from zoo import plain

# Sound formulas, as the neighbouring module `sound`. A library that imports it does not offer them.
SOUND = inspect.getsource(plain)
IMPORTS = "import math\nimport numpy as np\nimport sound\n"


def write_library(folder, name, source):
    """Write the file; one in Python gets `math`, `np` and `sound`."""
    is_python = name.endswith(".py")
    if is_python:
        (folder / "sound.py").write_text(SOUND)
    (folder / name).write_text(IMPORTS * is_python + textwrap.dedent(source))


def check_library(folder, name, source, **options):
    write_library(folder, name, source)
    with contextlib.chdir(folder):
        return check(name, **{"samples": 20, "jobs": 1, **options})


def checked(report):
    """Map the last part of each checked function's path to its reports, one for each sequence."""
    functions = {}
    for function in report.functions:
        path = function.calls[0] if function.calls else function.name
        functions.setdefault(path.rpartition(".")[2], []).append(function)
    return functions


def unchecked(report):
    return {entry.name.rpartition(".")[2]: entry for entry in report.unchecked}


def errors(functions):
    return [x for function in functions for x in function.findings if x.severity == "error"]


def blamed(report):
    """Return the names of the functions that have an error."""
    return {name for name, functions in checked(report).items() if errors(functions)}


def line_of(file, text):
    (number,) = (n for n, line in enumerate(file.read_text().splitlines(), 1) if text in line)
    return number
