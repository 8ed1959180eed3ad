"""Runs the command line as a user would."""

import json
import subprocess
import sys

COMMAND = [sys.executable, "-P", "-m", "rotcheck.suite"]


def rotcheck(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False, **options
    )


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)
