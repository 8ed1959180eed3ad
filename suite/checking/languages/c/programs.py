"""Prints whole programs: the host on which calls are tried, and the adapter for those accepted."""

from collections.abc import Iterator, Sequence

from ...codegen.adapters import declared_conventions
from ...codegen.layout import paragraphs
from ...plans.adapters import Adapter, AdapterFunction
from ...plans.calls import Label
from ...plans.expressions import Expression, Verbatim
from .calls import CCalls, function, indented, text_literal
from .compiler import APART, HEADER
from .frames import Frame
from .steps import cell_at, declaration_of, invocation

_ADAPTER = "/* A rotcheck adapter, written by discovery. Edit it as you like. */"


def trial_name(name: str) -> str:
    return f"rotcheck_try_{name}"


def trial_host(heading: str, frames: Sequence[Frame]) -> str:
    """Return a program in which each function takes its whole frame and gives it back.

    So one build serves all plans.
    """
    functions, steps = [], []
    for frame in frames:
        name = trial_name(frame.function)
        mark = f'#line 1 "{name}"\n'  # to tell whose an error is
        functions.append(mark + function(name, _trial(frame)))
        steps.append(_adding(frame.function, name, frame.labels))
    steps.append("return rotcheck_serve(0, 0);")
    return _file(heading, [*functions, '#line 1 "main"'], steps, is_apart=True)


def adapter_program(adapter: Adapter, heading: str, name: str, *, is_apart: bool) -> str:
    """Return an adapter. If it `is_apart`, the body of our header is compiled by itself."""
    functions: list[str] = []
    steps: list[str] = []
    for own in adapter.functions:
        calls = CCalls()
        lines = [*calls.choosing_among(own.labels), *calls.lines(own.plan.steps)]
        functions.append(function(f"call_{own.name}", lines))
        steps += _registration(own)
    steps += [_step("unchecked", entry.name, entry.reason) for entry in adapter.unchecked]
    steps.append(f"return rotcheck_serve({text_literal(name)}, 0);")
    return paragraphs(_ADAPTER, _file(heading, functions, steps, is_apart=is_apart))


def _trial(frame: Frame) -> Iterator[str]:
    """Yield its lines. Variables of file scope get their values back, so that no trial sees
    another's."""
    calls = CCalls()
    cells = {place: calls.text(cell_at(frame, place)) for place in range(frame.size)}
    shared = [place for variable in frame.having("global") for place in variable.places]
    stored = frame.having("value", "pointer")
    yield from calls.choosing_among(frame.labels)
    yield from calls.lines(declaration_of(variable, len(variable.cells)) for variable in stored)
    yield from (f"const double rotcheck_{n} = {cells[n]};" for n in shared)
    yield from (f"if (!(in[{n}] > 1e308)) {cells[n]} = in[{n}];" for n in shared)
    yield from (f"{cells[n]} = in[{n}];" for variable in stored for n in variable.places)
    settings: dict[int, Expression] = {
        variable.start: Verbatim(f"(int)in[{variable.start}]")
        for variable in frame.having("setting")
    }
    yield from calls.lines(invocation(frame, settings, is_kept=True))
    yield from (f"out[{n}] = {cells[n]};" for n in frame.writable_places)
    yield from (f"{cells[n]} = rotcheck_{n};" for n in shared)


def _registration(own: AdapterFunction) -> Iterator[str]:
    yield _adding(own.name, f"call_{own.name}", own.labels)
    yield from (_step("calls", own.name, called) for called in own.calls)
    for key, words in declared_conventions(own).items():
        yield _step("declare", own.name, key, str(words))


def _step(verb: str, *texts: str) -> str:
    return f"rotcheck_{verb}({', '.join(map(text_literal, texts))});"


def _adding(name: str, caller: str, labels: Sequence[Label]) -> str:
    sequences = text_literal(" ".join(label.name for label in labels)) if labels else "0"
    return f"rotcheck_add({text_literal(name)}, {caller}, {sequences});"


def _file(heading: str, functions: Sequence[str], steps: Sequence[str], *, is_apart: bool) -> str:
    include = f'#include "{HEADER.name}"'
    ours = f"#define {APART}\n{include}" if is_apart else include
    return paragraphs(heading, ours, *functions, f"int main(void) {{\n{indented(steps)}\n}}")
