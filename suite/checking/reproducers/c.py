"""Reproducers for compiled subjects: a Python script that compiles a small program, and runs it."""

import math
import re

from .checks import check_source
from .command import command_program
from .python import assemble, checks_on, run_source
from .scene import Scene, paragraphs, python_text

_BUILD = """
folder = tempfile.TemporaryDirectory()
program = os.path.join(folder.name, "program")
build = [{build}]
subprocess.run([*build, "-o", program], {source}cwd={directory}, check=True)
"""
_MAIN = r"""
int main(void) {{
  const double in[] = {{{inputs}}};
  double out[{size}];
  for (int row = 0; row < {count}; row++) {{
    for (int n = 0; n < {size}; n++) out[n] = 0.0 / 0.0;
    call_{name}(in + row * {width}, out, {sequence});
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


def c_program(scene: Scene) -> str:
    """An adapter of the user's is built whole. Of one that discovery wrote, only the one call."""
    origin = scene.origin
    build = _BUILD.format(
        build=", ".join(map(python_text, origin.build)),
        source="input=PROGRAM.encode(), " * bool(origin.source),
        directory=python_text(str(origin.directory)),
    )
    if not origin.source:
        return command_program(scene, build, "program")
    checks = _PRINTS if scene.claim.kind == "prints" else checks_on(scene, "outputs", "outputs[0]")
    text = assemble(
        (),
        f"PROGRAM = {_block(_program(scene, origin.source))}",
        run_source(scene, "folder.name"),
        check_source(scene, "python"),
        build + _RUN.format(count=len(scene.inputs)) + checks,
    )
    return f"{python_text(scene.title)}\n\n{text}"


def _program(scene: Scene, adapter: str) -> str:
    function = scene.function
    heading = re.search(r"(?ms)^#.*?^#undef main\n(extern [^\n]*\n)*", adapter)
    body = re.search(rf"(?ms)^static void call_{function.adapter_name}\(.*?^}}\n", adapter)
    assert heading and body
    main = _MAIN.format(
        inputs=", ".join(map(_number, scene.inputs.ravel().tolist())),
        size=function.operation.output_size,
        width=function.operation.input_size,
        count=len(scene.inputs),
        name=function.adapter_name,
        sequence="0" if scene.sequence is None else f'"{scene.sequence}"',
    )
    choice = str(function.sequences.index(scene.sequence))
    call = body[0].replace("rotcheck_choice()", choice)
    return paragraphs(heading[0], call.replace("rotcheck_refuse(", "__builtin_printf("), main)


def _number(x: float) -> str:
    return repr(x) if math.isfinite(x) else f"{0.0 if math.isnan(x) else math.copysign(1, x)} / 0.0"


def _block(text: str) -> str:
    """As it is, unless a file's name would end the literal."""
    return f"r'''\n{text}'''" if "'''" not in text and text.isascii() else python_text(text)
