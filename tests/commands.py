"""Runs the command line as a user would."""

import json
import re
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


def run_reproducer(program, cwd, env=None):
    """Run one in any language, as its own text says to."""
    if program.startswith("// ") and " -o reproduce " in program:
        command = program.splitlines()[2].removeprefix("//")
        (cwd / re.search(r"reproduce\.c(pp)?", command)[0]).write_text(program)
        argv = ["sh", "-c", command]
    else:
        is_python = program.startswith('"')
        argv = [
            *([sys.executable, "-Bc"] if is_python else ["node", "--input-type=module", "-e"]),
            program,
        ]
    return subprocess.run(argv, capture_output=True, text=True, check=False, cwd=cwd, env=env)


def has_failed_its_check(run):
    return run.returncode == 1 and ("AssertionError" in run.stderr or "FAILED: " in run.stdout)
