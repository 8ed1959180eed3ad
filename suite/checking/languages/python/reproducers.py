"""Reproducers for Python subjects."""

import ast
from dataclasses import dataclass

from .....adapters.workers.messages import Import
from ....base.arrays import Floats
from ...codegen.calls import parameters_of
from ...plans.reproductions import Reproduction
from .calls import PythonCalls
from .excerpts import excerpt_of
from .gradients import gradient_steps
from .importing import ADAPTER, import_statements, is_name, library_alias
from .scripts import NUMPY, Script, numbers_literal, text_literal
from .supervising import add_check, add_run, checks_on

_SUPERVISION = """
output = run([sys.executable, "-u", "-c", PROGRAM])
print(output[-1000:])
assert {condition}
"""
# Only a parent sees an exit with status 0, or what compiled code prints.
_CONDITIONS = {
    "crash": 'output.rstrip().endswith("passed"), "it crashed"',
    "prints": 'output.split("calling")[-1].split() == ["passed"], "it printed, or failed"',
}
_OUT_OF_REACH = """
# The function was made while the check ran, so it cannot be imported by name.
function = None
assert function, "import or define the function above"
"""
_TO_TENSORS = {"torch": "torch.from_numpy", "jax": "jax.numpy.asarray"}
_FROM_TORCH = """\
plain = lambda x: x.detach().cpu().double() if torch.is_tensor(x) else x
result = list(map(plain, result)) if isinstance(result, (list, tuple)) else plain(result)"""
_UNBORDER = """\
if np.shape(result)[-2:] == (4, 4):  # homogeneous
    result = np.asarray(result)
    assert np.allclose([result[..., 3, :], result[..., :, 3]], [0, 0, 0, 1], 0, 1e-5), result
    result = result[..., :3, :3]"""
_MUTATION = """\
before = [np.array(a).tolist() for a in arguments]
with contextlib.suppress(Exception):
    {call}
after = [np.array(a).tolist() for a in arguments]
print("before", before)
print("after ", after)
assert repr(after) == repr(before), "an argument was changed\""""
_SHARED_RESULT = """\
first, second = ([{item} for a in arguments] for n in (0, 1))
call = lambda *arguments: {call}
result = call(*first)
before = repr(result)
call(*second)
print("before", before)
print("after ", repr(result))
assert repr(result) == before, "the next call changed the result\""""
_MODES = {
    "zero_dim": "arguments = [np.array(a) if isinstance(a, float) else a for a in arguments]",
    "broadcast": "arguments = [*(a[0] for a in arguments[:-1]), arguments[-1]]  # one rotation",
    "lists": "arguments = [np.asarray(a).tolist() for a in arguments]",
    "readonly": "for array in (a for a in arguments if {test}):\n    array.flags.writeable = False",
    "strided": "arguments = [np.stack([a, a * np.nan], -1)[..., 0] if {test} else a "
    "for a in arguments]",
}


@dataclass(frozen=True)
class PythonPrinter:
    origin: Import
    builtin_file: str | None = None
    is_single: bool = False  # the origin's attribute is the function itself
    top: str = ""  # the name with which the paths of the library's members begin

    def reproducer(self, reproduction: Reproduction) -> str:
        script = _Reproducer(self, reproduction).script()
        condition = _CONDITIONS.get(reproduction.claim.kind)
        if not condition:
            return script.text(reproduction.title)
        parent = Script()
        parent.has_relative_paths = script.has_relative_paths
        parent.add(f"PROGRAM = r'''\n{script.text()}'''")
        add_run(parent, reproduction)
        parent.add(_SUPERVISION.format(condition=condition), "sys")
        return parent.text(reproduction.title)


class _Reproducer:
    """The program that calls the function, and checks what it does."""

    def __init__(self, printer: PythonPrinter, reproduction: Reproduction) -> None:
        self._printer, self._origin, self._reproduction = printer, printer.origin, reproduction
        self._function, self._claim = reproduction.function, reproduction.claim
        self._script = Script()
        self._calls = PythonCalls(library_alias(printer.top), self._script)
        self._has_rows = self._function.batch or len(reproduction.inputs) > 1
        self._is_narrow = self._function.is_narrow_in(self._claim.mode)

    def script(self) -> Script:
        script, arrays = self._script, self._function.arrays
        script.need(NUMPY, *filter(None, [arrays]))
        if arrays == "jax" and not self._is_narrow:  # before the subject makes its constants
            script.add('jax.config.update("jax_enable_x64", True)')
        label = self._label()
        call = self._call(self._reach(), label)
        if self._claim.slope:
            definitions, steps = gradient_steps(self._reproduction, call)
            script.add(definitions, "math")
        else:
            add_check(script, self._reproduction)
            steps = self._steps(call)
        script.add("\n".join(filter(None, [*self._arguments(), steps])))
        return script

    def _reach(self) -> str:
        """Add what brings in the function, and return the expression for it."""
        script, name = self._script, self._function.adapter_name
        if self._printer.builtin_file:
            imports, definitions = excerpt_of(self._printer.builtin_file, name)
            for line in imports:
                script.add_import(line)
            for definition in definitions:
                script.add(definition)
            return name
        if written := self._reproduction.written:
            function = self._calls.function(name, parameters_of(written.plan), written.plan)
            script.add("\n".join([self._library(), *self._calls.submodule_imports()]))
            for definition in (*self._calls.helpers(), function):
                script.add(definition)
            return name
        if not self._is_importable:
            script.add(_OUT_OF_REACH)
            return "function"
        script.add(self._import(ADAPTER))
        return self._holder() if self._printer.is_single else self._item(self._holder(), name)

    @property
    def _is_importable(self) -> bool:
        return bool(self._origin.get("module") or self._origin.get("file"))

    def _import(self, alias: str) -> str:
        folders = self._origin.get("folders", ())
        return import_statements(self._script, self._origin, alias, folders, self._script.path)

    def _library(self) -> str:
        alias = self._calls.alias
        if self._is_importable:
            return self._import(alias)
        self._script.need("types")
        return (
            f"{_OUT_OF_REACH}{alias} = types.SimpleNamespace({self._origin['attribute']}=function)"
        )

    def _holder(self) -> str:
        expression = ADAPTER
        for name in filter(None, (self._origin.get("attribute") or "").split(".")):
            expression = _attribute(expression, name)
        return f"{expression}()" if self._origin.get("access") == "instance" else expression

    def _item(self, holder: str, name: str) -> str:
        if self._origin.get("access") == "item":
            return f"{holder}[{text_literal(name)}]"
        return _attribute(holder, name)

    def _label(self) -> str | None:
        """Return the sequence as a literal; or, if it has none, looked up by its text."""
        reproduction, text = self._reproduction, self._reproduction.sequence
        if text is None:
            return None
        if reproduction.written:
            return self._calls.text(reproduction.written.labels[reproduction.sequence_index].value)
        try:
            value = ast.literal_eval(self._function.sequence_literals.get(text, repr(text)))
            if isinstance(value, str):
                return text_literal(value)
            if "'''" not in ascii(value):
                return ascii(value)
        except (SyntaxError, ValueError):
            pass
        holder = ADAPTER if self._printer.is_single else self._holder()
        labels = self._item(holder, "EULER_SEQUENCES")
        names = '(str(s), getattr(s, "__name__", None))'
        return f"next(s for s in {labels} if {text_literal(text)} in {names})"

    def _call(self, function: str, label: str | None) -> str:
        is_looped = self._has_rows and not self._function.batch and self._claim.mode != "late"
        values, place = "row" if is_looped else "arguments", self._function.sequence_place
        if label is None:
            passed = f"*{values}"
        elif place is None:
            passed = f"*{values}, sequence={label}"
        elif place == len(self._function.operation.shapes):
            passed = f"*{values}, {label}"
        else:
            passed = f"*{values}[:{place}], {label}, *{values}[{place}:]"
        call = f"{function}({passed})"
        return f"[np.copy({call}) for row in zip(*arguments)]" if is_looped else call

    def _arguments(self) -> list[str]:
        """Return the lines that make the arguments."""
        mode, arrays = self._claim.mode, self._function.arrays
        literals = [_literal(x, mode, self._has_rows) for x in self._reproduction.arguments]
        listed = "\n" + "".join(f"    {x},\n" for x in literals) if literals[1:] else literals[0]
        lines = [f"arguments = [{listed}]"]
        if mode in _MODES:
            lines.append(_MODES[mode].format(test=f"np.ndim(a) > {int(self._has_rows)}"))
        if arrays:
            dtype = ", np.float32" if self._is_narrow and mode != "integer" else ""
            tensor = f"{_TO_TENSORS[arrays]}(np.asarray(a{dtype}))"
            lines.append(f"arguments = [{tensor} for a in arguments]")
        return lines

    def _steps(self, call: str) -> str:
        """Return the steps that make the call, and check what it does."""
        kind, operation = self._claim.kind, self._function.operation
        if kind == "mutation":  # it may raise after the change
            self._script.need("contextlib")
            return _MUTATION.format(call=call)
        if self._claim.mode == "late":
            item = "a[n : n + 1]" if self._function.batch else "a[n]"
            return _SHARED_RESULT.format(item=item, call=call)
        if kind == "prints":
            return f'print("calling")\n{call}\nprint("passed")'
        lines = [f"result = {call}"]
        if kind == "timeout":
            self._script.need("faulthandler")
            timeout = self._reproduction.timeout
            lines.insert(0, f"faulthandler.dump_traceback_later({timeout:g}, exit=True)")
        if self._function.arrays == "torch":
            lines.append(_FROM_TORCH)
        if operation.gives.shapes == ((3, 3),) and not self._printer.builtin_file:
            lines.append(_UNBORDER)
        lines.append(checks_on(self._reproduction, *self._flattened()))
        if kind == "crash":
            lines.append('print("passed")')
        return "\n".join(lines)

    def _flattened(self) -> tuple[str, str]:
        """Return expressions for the result as several rows of floats, and as one."""
        operation = self._function.operation
        as_list = "np.real_if_close({}).tolist()".format  # an eigenvector may be typed as complex
        rows = f"[{as_list('np.ravel(row)')} for row in result]"
        if len(operation.gives.shapes) == 2:
            parts = "sorted(result, key=np.size, reverse=True)"  # the axis, then the angle
            stacked = as_list(f"np.column_stack({parts})")
            single = as_list(f"np.concatenate([np.ravel(part) for part in {parts}])")
            return f"{stacked} if np.size(result[0]) != 4 else {rows}", single
        is_ours = self._printer.builtin_file or self._reproduction.written
        is_array = is_ours or operation.gives.size == 1
        array = "result" if is_array else "result if np.ndim(result) else list(result)"
        return rows, as_list(f"np.ravel({array})")


def _attribute(owner: str, name: str) -> str:
    return f"{owner}.{name}" if is_name(name) else f"getattr({owner}, {text_literal(name)})"


def _literal(block: Floats, mode: str, has_rows: bool) -> str:
    """Return one argument, as the worker passes it in this mode."""
    is_array = block.ndim > 1
    numbers = numbers_literal((block if has_rows else block[0]).tolist())
    if not (is_array or has_rows):
        return numbers
    if is_array and mode == "integer" and all(x.is_integer() for x in block.ravel().tolist()):
        return f"np.array({numbers}, np.int64)"
    if is_array and mode == "float32":
        return f"np.array({numbers}, np.float32)"
    return f"np.array({numbers})"
