"""The parts of a Python script that runs another program and checks its results."""

import os

from ....base.paths import split_option
from ...codegen.checks import check_arguments, check_source
from ...plans.reproductions import Reproduction
from ...subjects.wire import FLOOD_BYTES
from .formulas import PYTHON_SYNTAX
from .scripts import Script, numbers_literal, text_literal

_RUN = '''
def run(argv, text=""):
    """What a program writes until it ends, hangs or floods its output."""
    pipe = subprocess.PIPE
    child = subprocess.Popen(argv, stdin=pipe, stdout=pipe, start_new_session=True{options})

    def kill():
        with contextlib.suppress(OSError):
            getattr(os, "killpg", os.kill)(child.pid, 9)

    timer = threading.Timer({patience}, kill)
    timer.start()
    try:
        with child.stdin:
            child.stdin.write(text.encode())
        return child.stdout.read({flood}).decode(errors="replace")
    finally:
        timer.cancel()
        kill()
'''


def add_run(script: Script, reproduction: Reproduction) -> None:
    """Define `run(argv, text)`."""
    is_crash = reproduction.claim.kind == "crash"  # it may be standard error that is flooded
    options = ", stderr=subprocess.STDOUT" if is_crash else ""
    text = _RUN.format(options=options, patience=reproduction.patience, flood=FLOOD_BYTES)
    script.add(text, "contextlib", "os", "subprocess", "threading")


def add_check(script: Script, reproduction: Reproduction) -> None:
    """Define `check`, if the result matters."""
    script.add(check_source(PYTHON_SYNTAX, reproduction), "math")


def checks_on(reproduction: Reproduction, rows: str, single: str) -> str:
    """Return the calls of `check` on each of `rows`, or on `single` if there is only one."""
    arguments, count = check_arguments(reproduction), len(reproduction.inputs)
    if not reproduction.claim.checks_result:
        return ""
    if count == 1:
        lines = [f"{name} = {numbers_literal(values[0])}" for name, values in arguments.items()]
        return "\n".join([*lines, f"check({', '.join([single, *arguments])})"])
    lines = [f"rows = {rows}", f'assert len(rows) == {count}, f"{{len(rows)}} rows: {{rows}}"']
    if not arguments:
        return "\n".join([*lines, "for got in rows:", "    check(got)"])
    lines += [f"{name}_rows = {numbers_literal(values)}" for name, values in arguments.items()]
    names = ", ".join(["got", *arguments])
    tables = ", ".join(["rows", *(f"{name}_rows" for name in arguments)])
    return "\n".join([*lines, f"for {names} in zip({tables}):", f"    check({names})"])


def command_words(script: Script, words: tuple[str, ...]) -> str:
    """Return the items of a command line, with its absolute paths made portable."""
    items = []
    for word in words:
        option, path = split_option(word)
        if not os.path.isabs(path):
            items.append(text_literal(word))
        elif option:
            items.append(f"{text_literal(option)} + {script.path(path)}")
        else:  # a bare name would be looked up on the PATH
            script.need("os")
            items.append(f"os.path.abspath({script.path(path)})")
    return ", ".join(items)
