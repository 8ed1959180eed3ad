"""Reproducers for compiled subjects: a Python script that compiles a small program, and runs it."""

import math
from dataclasses import dataclass

from ...codegen.layout import paragraphs
from ...plans.reproductions import Reproduction
from ..command.reproducers import add_talk
from ..python.scripts import Script, text_literal
from ..python.supervising import add_check, add_run, checks_on, command_words
from .calls import CCalls, function
from .heading import Heading

_BUILD = """
folder = tempfile.TemporaryDirectory()
program = os.path.join(folder.name, "program")
build = [{build}]
subprocess.run([*build, "-o", program], {source}check=True)
"""
_BUILD_MODULES = ("os", "subprocess", "tempfile")
_MAIN = r"""
int main(void) {{
  const double in[] = {{{inputs}}};
  double out[{size}];
  for (int row = 0; row < {count}; row++) {{
    for (int n = 0; n < {size}; n++) out[n] = 0.0 / 0.0;
    call_{name}(in + row * {width}, out, 0);
    __builtin_printf("result:");
    for (int n = 0; n < {size}; n++) __builtin_printf(" %.17g", out[n]);
    __builtin_printf("\n");
  }}
  return 0;
}}
"""
_RUN = """
output = run([program])
assert output.count("result:") == {count}, "it crashed or did not return: " + output[-1000:]
outputs = [[float(x) for x in row.split()] for row in re.findall("result:(.*)", output)]
"""
_PRINTS = 'assert not re.sub("result:.*", "", output).strip(), "it printed: " + output[:1000]'


@dataclass(frozen=True)
class BuiltAdapterPrinter:
    """For an adapter of the user's, which is built whole."""

    build: tuple[str, ...]  # the command, but for its output

    def reproducer(self, reproduction: Reproduction) -> str:
        script = Script()
        script.need(*_BUILD_MODULES)
        building = _BUILD.format(build=command_words(script, self.build), source="")
        add_talk(script, reproduction, "program", before=building)
        return script.text(reproduction.title)


@dataclass(frozen=True)
class PlanPrinter:
    """For a call that discovery found, which is built alone."""

    build: tuple[str, ...]  # reads the program from its standard input
    heading: Heading

    def reproducer(self, reproduction: Reproduction) -> str:
        script, folder = Script(), f"-iquote{self.heading.file.parent}"
        words = self.build if folder in self.build else (*self.build, folder)
        building = _BUILD.format(
            build=command_words(script, words), source="input=PROGRAM.encode(), "
        )
        is_print = reproduction.claim.kind == "prints"
        checks = _PRINTS if is_print else checks_on(reproduction, "outputs", "outputs[0]")
        script.add(f"PROGRAM = {_block(self._program(reproduction))}")
        add_run(script, reproduction, "folder.name")
        add_check(script, reproduction)
        running = _RUN.format(count=len(reproduction.inputs))
        script.add(building + running + checks, *_BUILD_MODULES, "re")
        return script.text(reproduction.title)

    def _program(self, reproduction: Reproduction) -> str:
        written, operation = reproduction.written, reproduction.function.operation
        assert written
        calls = CCalls(refuse="__builtin_printf")
        if written.labels:
            calls.passing(written.labels[reproduction.sequence_index])
        main = _MAIN.format(
            inputs=", ".join(map(_number, reproduction.inputs.ravel().tolist())),
            size=operation.gives.size,
            width=operation.input_size,
            count=len(reproduction.inputs),
            name=written.name,
        )
        call = function(f"call_{written.name}", calls.lines(written.plan.steps))
        return paragraphs(self.heading.text(lambda file: file.name), call, main)


def _number(x: float) -> str:
    return repr(x) if math.isfinite(x) else f"{0.0 if math.isnan(x) else math.copysign(1, x)} / 0.0"


def _block(text: str) -> str:
    """Return the text as a raw literal, unless a file's name would end that."""
    return f"r'''\n{text}'''" if "'''" not in text and text.isascii() else text_literal(text)
