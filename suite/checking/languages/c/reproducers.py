"""Reproducers for compiled subjects: one C or C++ file, whose first lines say how to build it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ....base.paths import portable_command
from ....base.wording import printable
from ...codegen.checks import check_arguments, check_source
from ...codegen.layout import paragraphs
from ...plans.reproductions import Reproduction
from .calls import CCalls, function, indented, text_literal
from .compiler import APART, CPP_SUFFIXES
from .formulas import C_SYNTAX, definitions_for
from .heading import Heading

# What the body of our header includes, and an adapter may take for granted.
_USUAL_HEADERS = ("math.h", "stdarg.h", "stdio.h", "stdlib.h", "string.h")
_IN_PLACE_OF_HEADER = r"""
static rotcheck_body *call;
void rotcheck_add(const char *name, rotcheck_body *body, const char *sequences) {{
  if (!__builtin_strcmp(name, {name})) call = body;
}}
void rotcheck_refuse(const char *why) {{ JUDGE_FAIL("it refused: %s\n", why); }}
int rotcheck_choice(void) {{ return {choice}; }}
void rotcheck_declare(const char *function, const char *key, const char *value) {{}}
void rotcheck_require(const char *word) {{}}
void rotcheck_calls(const char *function, const char *called) {{}}
void rotcheck_unchecked(const char *name, const char *reason) {{}}
"""
_EARLY_END = r"""
static int judge_is_done;
static void judge_at_exit(void) {
  if (!judge_is_done) __builtin_printf("FAILED: it did not finish\n"), fflush(0), _Exit(1);
}
"""
# By kind of finding: the header that it needs, and the steps before and after the calls.
_WATCHING = {
    "timeout": ("unistd.h", "alarm({patience});", ""),
    "crash": ("stdlib.h", "atexit(judge_at_exit);", "judge_is_done = 1;"),
    "prints": (
        "stdio.h",
        'if (freopen("reproduce.out", "w", stdout)) remove("reproduce.out");',
        'if (fseek(stdout, 0, SEEK_END) || ftell(stdout)) return fputs("printed\\n", stderr), 1;',
    ),
}


@dataclass(frozen=True)
class AdapterPrinter:
    """For an adapter of the user's. The program takes the place of the server in our header."""

    build: tuple[str, ...]  # the command, but for its output
    file: Path
    is_apart: bool  # it includes no more than the declarations of that header

    def reproducer(self, reproduction: Reproduction) -> str:
        sequence = reproduction.sequence
        headers = (
            (*_USUAL_HEADERS, "exception") if self.file.suffix in CPP_SUFFIXES else _USUAL_HEADERS
        )
        heading = Heading(self.file, (APART,), () if self.is_apart else headers)
        name, choice = text_literal(reproduction.function.name), reproduction.sequence_index
        steps = _steps(reproduction, "call", text_literal(sequence) if sequence else "0")
        return _program(
            reproduction,
            self.build,
            heading.text(lambda file: file.name, keeps_main=True),
            _IN_PLACE_OF_HEADER.format(name=name, choice=choice),
            f"int rotcheck_serve(const char *name, const char *version) {{\n{indented(steps)}\n}}",
        )


@dataclass(frozen=True)
class PlanPrinter:
    """For a call that discovery found."""

    build: tuple[str, ...]
    heading: Heading

    def reproducer(self, reproduction: Reproduction) -> str:
        written, calls = reproduction.written, CCalls(refuse="__builtin_puts")
        assert written
        if written.labels:
            calls.passing(written.labels[reproduction.sequence_index])
        name = f"call_{written.name}"
        return _program(
            reproduction,
            self.build,
            self.heading.text(lambda file: file.name),
            function(name, calls.lines(written.plan.steps)),
            f"int main(void) {{\n{indented(_steps(reproduction, name, '0'))}\n}}",
        )


def _program(reproduction: Reproduction, build: Sequence[str], *parts: str) -> str:
    """Put the check first, where no macro of the subject's reaches it."""
    kind, check = reproduction.claim.kind, check_source(C_SYNTAX, reproduction)
    command = f"{portable_command(build)} -o reproduce && ./reproduce"
    notes = [reproduction.title, "Build and run it in the folder of the check:", f"  {command}"]
    headers = [_WATCHING[kind][0]] if kind in _WATCHING else []
    if kind == "crash":
        headers.append("stdio.h")
    return paragraphs(
        "\n".join(f"// {printable(note)}" for note in notes),
        *definitions_for(check),
        check,
        parts[0],
        "\n".join(f"#include <{header}>" for header in headers),
        _EARLY_END if kind == "crash" else "",
        *parts[1:],
    )


def _steps(reproduction: Reproduction, call: str, sequence: str) -> Iterator[str]:
    """Yield the statements that make each call, and check what it does."""
    claim, size = reproduction.claim, reproduction.function.operation.gives.size
    _, before, after = _WATCHING.get(claim.kind, ("", "", ""))
    arguments = check_arguments(reproduction)
    yield from filter(None, [before.format(patience=math.ceil(float(reproduction.patience)))])
    for n, row in enumerate(reproduction.inputs.tolist()):
        given, got = (f"{name}{n + 1}" if n else name for name in ("given", "got"))
        yield f"judge_list {given} = {_listed(row)}, {got} = {{{size}, {{0}}}};"
        yield f"for (int n = 0; n < {size}; n++) {got}.at[n] = 0.0 / 0.0;"
        yield f"{call}({given}.at, {got}.at, {sequence});"
        if claim.kind == "mutation":
            is_changed = " || ".join(f"{given}.at[{m}] != {_number(x)}" for m, x in enumerate(row))
            yield f'if ({is_changed}) JUDGE_FAIL("an argument was changed\\n");'
        elif claim.checks_result:
            values = (rows[n] for rows in arguments.values())
            texts = [_listed(x) if isinstance(x, list) else _number(x) for x in values]
            yield f"judge_check({', '.join([got, *texts])});"
    yield from filter(None, [after, "return 0;"])


def _listed(numbers: Iterable[float]) -> str:
    return f"JUDGE_LIST({', '.join(map(_number, numbers))})"


def _number(x: float) -> str:
    return repr(x) if math.isfinite(x) else f"{0.0 if math.isnan(x) else math.copysign(1, x)} / 0.0"
