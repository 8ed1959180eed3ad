"""Reproducers for Python subjects."""

import ast
import keyword
import re
from collections.abc import Callable, Sequence

from ...base.arrays import Floats
from ..subjects.model import Origin
from ..subjects.wire import FLOOD_BYTES
from .checks import check_source
from .excerpts import label_sources, python_excerpt, submodule_imports
from .gradients import gradient_steps
from .scene import Scene, paragraphs, python_numbers, python_text

_STANDARD_MODULES = (
    "contextlib",
    "faulthandler",
    "importlib.util",
    "json",
    "math",
    "os",
    "re",
    "subprocess",
    "sys",
    "tempfile",
    "threading",
    "types",
)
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
_SUPERVISION = """
output = run([sys.executable, "-u", "-c", PROGRAM])
print(output[-1000:])
assert {condition}
"""
_BY_PATH = """
spec = importlib.util.spec_from_file_location("adapter", {file})
{alias} = sys.modules["adapter"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module({alias})
"""
_OUT_OF_REACH = """
# The function was made while the check ran, so it cannot be imported by name.
function = None
assert function, "import or define the function above"
"""
# How the arguments become tensors, and how a result is made one that NumPy can read.
_TENSORS = {
    "torch": (
        "arguments = [torch.from_numpy(np.asarray(a{dtype})) for a in arguments]",
        "plain = lambda x: x.detach().cpu().double() if torch.is_tensor(x) else x\n"
        "result = list(map(plain, result)) if isinstance(result, (list, tuple)) else plain(result)",
    ),
    "jax": (
        'jax.config.update("jax_enable_x64", True)\n'
        "arguments = [jax.numpy.asarray(np.asarray(a{dtype})) for a in arguments]",
        "",
    ),
}
_UNBORDER = """\
if np.shape(result)[-2:] == (4, 4):  # homogeneous
    result = np.asarray(result)
    assert np.allclose([result[..., 3, :], result[..., :, 3]], [0, 0, 0, 1], 0, 1e-5), result
    result = result[..., :3, :3]"""
_MODES = {
    "zero_dim": "arguments = [np.array(a) if isinstance(a, float) else a for a in arguments]",
    "readonly": "for array in {arrays}:\n    array.flags.writeable = False",
    "strided": "arguments = [np.stack([a, a * np.nan], -1)[..., 0] if {test} else a "
    "for a in arguments]",
}


def python_program(scene: Scene) -> str:
    kind = scene.claim.kind
    imports, definitions, function = _reach(scene)
    check, steps = _steps(scene, function)
    imports += (f"import {scene.function.arrays}",) * bool(scene.function.arrays)
    program = assemble(imports, *definitions, check, steps)
    if kind in ("crash", "prints"):  # only a parent sees an exit with status 0, or C's printf
        condition = {
            "crash": 'output.rstrip().endswith("passed"), "it crashed"',
            "prints": 'output.split("calling")[-1].split() == ["passed"], "it printed, or failed"',
        }[kind]
        supervision = _SUPERVISION.format(condition=condition)
        program = assemble((), f"PROGRAM = r'''\n{program}'''", run_source(scene), supervision)
    return f"{python_text(scene.title)}\n\n{program}"


def assemble(imports: tuple[str, ...], *parts: str) -> str:
    """The parts, after `imports` and those of the standard library that they use."""
    body = paragraphs(*parts, gap=2)
    code = re.sub(r"""(?s)r'''.*'''|"(?:[^"\\\n]|\\.)*"|#[^\n]*""", "", body)
    used = set(re.findall(r"(?<![\w.])(importlib\.util|\w+)\.", code))
    standard = "\n".join(f"import {name}" for name in _STANDARD_MODULES if name in used)
    others = dict.fromkeys(("import numpy as np",) * ("np" in used) + imports)
    head = paragraphs(standard, "\n".join(others))
    return paragraphs(head, body, gap=2 if body.startswith("def ") else 1)


def run_source(scene: Scene, folder: str = "") -> str:
    """Defines `run(argv, text)`. Standard error is read too where it might be flooded.

    `folder` is an expression for where it runs, if not where the check did.
    """
    options = ", stderr=subprocess.STDOUT" * (scene.claim.kind == "crash")
    if scene.origin.command and scene.origin.directory:
        options += f", cwd={folder or python_text(scene.origin.directory)}"
    return _RUN.format(options=options, patience=scene.patience, flood=FLOOD_BYTES)


def checks_on(scene: Scene, rows: str, single: str) -> str:
    """Calls `check` on each of `rows`, or on `single` if there is only one."""
    references, count = scene.references, len(scene.inputs)
    if not scene.claim.checks_result:
        return ""
    if count == 1:
        expected = f"expected = {python_numbers(references[0])}\n" if references else ""
        return f"{expected}check({single}{', expected' * bool(references)})"
    lines = [f"rows = {rows}", f'assert len(rows) == {count}, f"{{len(rows)}} rows: {{rows}}"']
    if not references:
        return "\n".join([*lines, "for got in rows:", "    check(got)"])
    lines.append(f"answers = {python_numbers(references)}")
    return "\n".join(
        [*lines, "for got, expected in zip(rows, answers):", "    check(got, expected)"]
    )


def _reach(scene: Scene) -> tuple[tuple[str, ...], tuple[str, ...], str]:
    """The imports and definitions that bring in the function, and the expression for it."""
    origin, name = scene.origin, scene.function.name
    if origin.is_builtin:
        return (*python_excerpt(origin, name), name)
    if origin.source:
        return _written(scene)
    if not (origin.module or origin.file):
        return (), (_OUT_OF_REACH,), "function"
    if origin.is_single:
        return (), (import_source(origin),), _holder(origin)
    if origin.access == "item":
        return (), (import_source(origin),), f"{_holder(origin)}[{python_text(name)}]"
    return (), (import_source(origin),), _member(_holder(origin), name)


def _written(scene: Scene) -> tuple[tuple[str, ...], tuple[str, ...], str]:
    origin, name = scene.origin, scene.function.adapter_name
    imports, definitions = python_excerpt(origin, name)
    if origin.module or origin.file:
        head = [import_source(origin), *submodule_imports(origin, "".join(definitions))]
    else:
        head = [
            _OUT_OF_REACH,
            f"{origin.alias} = types.SimpleNamespace({origin.attribute}=function)",
        ]
    return imports, ("\n".join(head), *definitions), name


def import_source(
    origin: Origin, folders: Sequence[str] | None = None, spell: Callable[[str], str] = python_text
) -> str:
    """Statements that bind `origin.alias`: to the module, or for a written adapter, which has an
    alias of its own, to the top-level package. `spell` gives the expression for a path."""
    listed = ", ".join(map(spell, origin.folders if folders is None else folders))
    # After the libraries, if a file among these is named after one.
    lines = [f"sys.path{' +=' if origin.shadows else '[:0] ='} [{listed}]"] * bool(listed)
    module, alias, is_top = origin.module, origin.alias, origin.alias != Origin.alias
    if not module:
        lines.append(_BY_PATH.format(file=spell(str(origin.file)), alias=alias).strip())
    elif not all(map(_is_name, module.split("."))):
        rest = "" if is_top else ', fromlist=["*"]'
        lines.append(f"{alias} = __import__({python_text(module)}{rest})")
    elif is_top and alias == module.partition(".")[0]:
        lines.append(f"import {module}")
    elif is_top and "." in module:
        lines += [f"import {module}", f"import {module.partition('.')[0]} as {alias}"]
    else:
        lines.append(f"import {module} as {alias}")
    return "\n".join(lines)


def _holder(origin: Origin) -> str:
    expression = "adapter"
    for name in origin.attribute.split(".") if origin.attribute else ():
        expression = _member(expression, name)
    return expression + "()" * (origin.access == "instance")


def _member(owner: str, name: str) -> str:
    return f"{owner}.{name}" if _is_name(name) else f"getattr({owner}, {python_text(name)})"


def _is_name(text: str) -> bool:
    return text.isidentifier() and not keyword.iskeyword(text)


def _steps(scene: Scene, function: str) -> tuple[str, str]:
    """Definitions for the check, and the steps that call the function and make it."""
    claim, is_batch = scene.claim, scene.function.batch
    has_rows = is_batch or len(scene.inputs) > 1
    literals = [_argument(block, claim.mode, has_rows) for block in scene.arguments]
    call = (
        f"{function}({_call_arguments(scene, 'arguments' if is_batch or not has_rows else 'row')})"
    )
    if has_rows and not is_batch:
        call = f"[np.copy({call}) for row in zip(*arguments)]"
    test = f"np.ndim(a) > {int(has_rows)}"
    before, after = {
        "mutation": (
            "before = [np.array(a).tolist() for a in arguments]",
            "after = [np.array(a).tolist() for a in arguments]\n"
            'print("before", before)\nprint("after ", after)\n'
            'assert repr(after) == repr(before), "an argument was changed"',
        ),
        "timeout": (f"faulthandler.dump_traceback_later({scene.origin.timeout:g}, exit=True)", ""),
        "crash": ("", 'print("passed")'),
        "prints": ('print("calling")', 'print("passed")'),
    }.get(claim.kind, ("", ""))
    if claim.kind == "mutation":  # it may raise after the change
        call = f"with contextlib.suppress(Exception):\n    {call}"
    to_tensors, from_tensors = _TENSORS.get(scene.function.arrays or "", ("", ""))
    is_narrow = "float32" in (scene.function.float_width, claim.mode) and claim.mode != "integer"
    may_have_border = (
        scene.function.operation.gives.shapes == ((3, 3),) and not scene.origin.is_builtin
    )
    lines = [
        _list("arguments = ", literals),
        _MODES.get(claim.mode, "").format(arrays=f"(a for a in arguments if {test})", test=test),
        to_tensors.format(dtype=", np.float32" * is_narrow),
    ]
    if claim.slope:
        return gradient_steps(scene, call, "\n".join(filter(None, lines)))
    lines += [
        before,
        f"result = {call}" if claim.checks_result else call,
        from_tensors * claim.checks_result,
        _UNBORDER * (claim.checks_result and may_have_border),
        checks_on(scene, *_flattened(scene)),
        after,
    ]
    return check_source(scene, "python"), "\n".join(filter(None, lines))


def _flattened(scene: Scene) -> tuple[str, str]:
    """Expressions for the result as several rows of floats, and as one."""
    as_list = "np.real_if_close({}).tolist()".format  # an eigenvector may be typed as complex
    rows = f"[{as_list('np.ravel(row)')} for row in result]"
    if len(scene.function.operation.gives.shapes) == 2:
        parts = "sorted(result, key=np.size, reverse=True)"  # the axis, then the angle
        stacked = f"{as_list(f'np.column_stack({parts})')} if np.size(result[0]) != 4 else {rows}"
        return stacked, as_list(f"np.concatenate([np.ravel(part) for part in {parts}])")
    is_array = scene.is_excerpted or scene.function.operation.output_size == 1
    array = "result" if is_array else "result if np.ndim(result) else list(result)"
    return rows, as_list(f"np.ravel({array})")


def _list(start: str, items: list[str]) -> str:
    if len(items) == 1:
        return f"{start}[{items[0]}]"
    return f"{start}[\n" + "".join(f"    {item},\n" for item in items) + "]"


def _argument(block: Floats, mode: str, has_rows: bool) -> str:
    is_array = block.ndim > 1
    numbers = python_numbers((block if has_rows else block[0]).tolist())
    if not (is_array or has_rows):
        return numbers
    is_integer = mode == "integer" and all(x.is_integer() for x in block.ravel().tolist())
    dtype = "np.int64" if is_integer else "np.float32" if mode == "float32" else ""
    return f"np.array({numbers}, {dtype})" if is_array and dtype else f"np.array({numbers})"


def _call_arguments(scene: Scene, name: str) -> str:
    if scene.sequence is None:
        return f"*{name}"
    label, place = _label(scene), scene.function.sequence_place
    if place is None:
        return f"*{name}, sequence={label}"
    if place == len(scene.function.operation.shapes):
        return f"*{name}, {label}"
    return f"*{name}[:{place}], {label}, *{name}[{place}:]"


def _label(scene: Scene) -> str:
    """The sequence as a literal; or, if it has none, looked up by its text."""
    text = str(scene.sequence)
    try:
        value = ast.literal_eval(scene.function.sequence_literals.get(text, repr(text)))
        if isinstance(value, str):
            return python_text(value)
        if "'''" not in ascii(value):
            return ascii(value)
    except (SyntaxError, ValueError):
        pass
    origin, function = scene.origin, scene.function
    if origin.source:
        return label_sources(origin, function.adapter_name)[function.sequences.index(text)]
    holder = "adapter" if origin.is_single else _holder(origin)
    labels = (
        f'{holder}["EULER_SEQUENCES"]' if origin.access == "item" else f"{holder}.EULER_SEQUENCES"
    )
    names = '(str(s), getattr(s, "__name__", None))'
    return f"next(s for s in {labels} if {python_text(text)} in {names})"
