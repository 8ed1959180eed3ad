"""Writes C: the host on which calls are tried, and the adapter for those that were accepted."""

import math
import os
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..labels import TEXT_LABELS
from ..model import Adapter, Found, Label
from .compiler import APART, HEADER
from .frames import Frame, Variable
from .model import Type
from .placing import Call

_WIDTH = 100
_BODY = "static void {name}(const double *in, double *out, const char *sequence) {{\n{text}\n}}\n"
_ADAPTER = "/* A rotcheck adapter, written by discovery. Edit it as you like. */"


def literal(text: str) -> str:
    """Every byte but the harmless ones is written in octal; a ? could start a trigraph."""
    plain = (32 <= byte < 127 and chr(byte) not in '"\\?' for byte in os.fsencode(text))
    pairs = zip(os.fsencode(text), plain, strict=True)
    return '"' + "".join(chr(byte) if ok else f"\\{byte:03o}" for byte, ok in pairs) + '"'


def label_name(label: Label) -> str:
    return label.source.strip('"')


def trial_name(function: str) -> str:
    return f"rotcheck_try_{function}"


def trial_host(heading: str, frames: Sequence[Frame]) -> str:
    """Each function takes its whole frame and gives it back, so that one build serves all ways."""
    marks = [f'#line 1 "{trial_name(x.function)}"\n' for x in frames]  # to tell whose an error is
    bodies = [_function(trial_name(x.function), _indented(_trial(x))) for x in frames]
    bodies = [*map(str.__add__, marks, bodies), '#line 1 "main"']
    adding = [_adding(x.function, trial_name(x.function), x.labels) for x in frames]
    return _file(heading, bodies, [*adding, "return rotcheck_serve(0, 0);"], is_apart=True)


def _trial(frame: Frame) -> Iterator[str]:
    """Variables of file scope get their values back, so that no trial sees another's."""
    shared = [n for variable in frame.having("global") for n in variable.places]
    stored = frame.having("value", "pointer")
    yield from (_declaration(x, len(x.cells)) for x in stored)
    yield from (f"const double rotcheck_{n} = {_cell(frame, n)};" for n in shared)
    yield from (f"if (!(in[{n}] > 1e308)) {_cell(frame, n)} = in[{n}];" for n in shared)
    yield from (f"{_cell(frame, n)} = in[{n}];" for x in stored for n in x.places)
    settings = {x.start: f"(int)in[{x.start}]" for x in frame.having("setting")}
    yield from _invocation(frame, frame.labels, settings, is_kept=True)
    read = [x for x in frame.variables if x.is_writable]
    yield from (f"out[{n}] = {_cell(frame, n)};" for x in read for n in x.places)
    yield from (f"{_cell(frame, n)} = rotcheck_{n};" for n in shared)


def body(calls: Sequence[Call], labels: Sequence[Label]) -> str:
    """Several calls each give the next part of the result."""
    blocks, done = [], 0
    for call in calls:
        blocks.append(_indented(_statements(call, labels, done)))
        done += len(call.result.places)
    return _indented(f"{{\n{x}\n}}" for x in blocks) if blocks[1:] else blocks[0]


def _statements(call: Call, labels: Sequence[Label], first_output: int) -> Iterator[str]:
    frame, used = call.frame, call.given.cells | call.result.cells | call.written
    extents = {x: max(used.intersection(x.places)) - x.start + 1 for x in frame.having("pointer")}
    values = {place: f"in[{n}]" for n, place in enumerate(call.given.places)}
    values |= {place: f"{value:g}" for place, value in call.given.padding if value}
    blanks = [n for n in call.result.places if frame.has_status and n not in values]
    values |= dict.fromkeys(blanks, "unwritten")
    passed = {x.place: x.source for x in call.settings}
    passed |= {x.start: values.pop(x.start) for x in frame.having("value") if _is_number(x, values)}
    stored = [x for x in frame.having("value", "pointer") if x.start not in passed]
    yield "const float unwritten = 0x1p-100f;" * bool(blanks)
    yield from (_declaration(x, extents.get(x, 1)) for x in stored)
    yield _filled(f"{_cell(frame, place)} = {value};" for place, value in sorted(values.items()))
    is_kept = any(call.result.cells & {*x.places} for x in frame.having("returned", "pointed"))
    yield from _invocation(frame, labels, passed, is_kept=is_kept)
    if blanks:
        yield from _refusal([_cell(frame, place) for place in blanks])
    outputs = enumerate(call.result.places, first_output)
    yield _filled(f"out[{n}] = {_cell(frame, place)};" for n, place in outputs)


def _refusal(cells: Sequence[str]) -> Iterator[str]:
    """A status alone is no refusal, since it may as well tell of gimbal lock."""
    first, *others = (f"{cell} == unwritten" for cell in cells)
    yield _filled([f"if ({first}", *(f"&& {test}" for test in others)]) + ") {"
    yield '  rotcheck_refuse("returned a status, and wrote no result");\n  return;\n}'


def _is_number(variable: Variable, values: Mapping[int, str]) -> bool:
    return variable.type.kind == "real" and variable.start in values


def _declaration(variable: Variable, cells: int) -> str:
    type_ = variable.type
    if variable.is_open:
        type_ = Type("array", item=type_, length=math.ceil(cells / variable.stride))
    return f"{type_.declare(variable.name)} = {{0}};"


def _cell(frame: Frame, place: int) -> str:
    variable, cell = frame.locate(place)
    return variable.name + cell.path


def _invocation(
    frame: Frame, labels: Sequence[Label], passed: Mapping[int, str], *, is_kept: bool
) -> Iterator[str]:
    """`passed` are expressions that stand for parameters, by their places."""
    is_text = all(label in TEXT_LABELS for label in labels)
    arguments = []
    for variable in frame.having("value", "pointer", "setting", "label"):
        if variable.role == "label":
            arguments.append("(char *)sequence" if is_text else "labels[rotcheck_choice()]")
        else:
            decays = variable.is_open or variable.type.kind == "array"
            address = "&" * (variable.role == "pointer" and not decays)
            arguments.append(passed.get(variable.start, address + variable.name))
    if not is_text:
        yield _filled(["const int labels[] = {", *(f"{x.source}," for x in labels), "};"])
    invocation = f"{frame.function}({', '.join(arguments)});"
    results = frame.having("returned", "pointed") * is_kept
    if not results:
        yield invocation
    elif (result := results[0]).role == "returned":
        yield f"{result.type.declare(result.name)} = {invocation}"
    else:
        pointer = Type("pointer", item=result.type)
        yield f"const {pointer.declare(result.name)} = {invocation}"
        yield f"if (!{result.name}) return;"


def adapter_text(
    adapter: Adapter,
    heading: str,
    name: str,
    bodies: Sequence[tuple[str, str | None]],
    *,
    is_apart: bool,
) -> str:
    """Each body comes with the width of its numbers, if the types tell it."""
    functions: list[str] = []
    steps: list[str] = []
    conventions = adapter.settings.get("CONVENTIONS", {})
    for found, (text, width) in zip(adapter.functions, bodies, strict=True):
        functions.append(_function(f"call_{found.name}", text))
        declared = conventions.get(found.name, {}) | ({"float": width} if width else {})
        steps += _entries(found, declared)
    steps += [_step("unchecked", entry.name, entry.reason) for entry in adapter.unchecked]
    steps.append(f"return rotcheck_serve({literal(name)}, 0);")
    return f"{_ADAPTER}\n\n{_file(heading, functions, steps, is_apart=is_apart)}"


def _entries(found: Found, declared: Mapping[str, str]) -> Iterator[str]:
    yield _adding(found.name, f"call_{found.name}", found.labels)
    yield from (_step("calls", found.name, called) for called in found.calls)
    yield from (_step("declare", found.name, *pair) for pair in declared.items())


def _step(verb: str, *texts: str) -> str:
    return f"rotcheck_{verb}({', '.join(map(literal, texts))});"


def _adding(name: str, function: str, labels: Sequence[Label]) -> str:
    sequences = literal(" ".join(map(label_name, labels))) if labels else "0"
    return f"rotcheck_add({literal(name)}, {function}, {sequences});"


def _function(name: str, text: str) -> str:
    return _BODY.format(name=name, text=text)


def _file(heading: str, functions: Sequence[str], steps: Sequence[str], *, is_apart: bool) -> str:
    main = f"int main(void) {{\n{_indented(steps)}\n}}\n"
    ours = f"#define {APART}\n" * is_apart + f'#include "{HEADER.name}"\n'
    return "\n".join([heading, ours, *functions, main])


def _indented(lines: Iterable[str]) -> str:
    return textwrap.indent("\n".join(filter(None, lines)), "  ")


def _filled(pieces: Iterable[str]) -> str:
    """As many on a line as fit."""
    text = " ".join(piece.replace(" ", "\0") for piece in pieces)
    return textwrap.fill(text, _WIDTH - 4, break_long_words=False).replace("\0", " ")
