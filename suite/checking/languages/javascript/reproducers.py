"""Reproducers for JavaScript subjects, as ES modules."""

import json
import os
import re
from dataclasses import dataclass

from .....adapters.workers.messages import Import
from ....base.paths import portable_path
from ...codegen.calls import parameters_of
from ...codegen.checks import check_arguments, check_source
from ...codegen.layout import paragraphs
from ...plans.reproductions import Reproduction
from ...subjects.wire import FLOOD_BYTES
from .calls import JavaScriptCalls, library_alias, raw_safe
from .excerpts import excerpt_of
from .formulas import JAVASCRIPT_SYNTAX

_FLATTEN = (
    "const flat = (x) => (x?.[Symbol.iterator] && x !== String(x) ? [...x].flatMap(flat) : [x]);"
)
_UNBORDER = (
    "const isBordered = (m) => m.length === 16 && "
    "[3, 7, 11, 12, 13, 14, 15].every((n) => Math.abs(m[n] - (n === 15)) < 1e-5);\n"
    "const unbordered = (m) => (isBordered(m) ? m.filter((_, n) => n < 11 && n % 4 < 3) : m);"
)
_USERS_MODULE = """
const exported = await {imported};
const adapter = {{ ...exported.default, ...exported }};
"""
# Only a parent can end an endless loop, or see an exit with status 0.
_SUPERVISION = """\
import assert from "node:assert";
import {{ spawnSync }} from "node:child_process";

const PROGRAM = String.raw`
{program}`;
const limits = {{ timeout: {patience} * 1000, maxBuffer: {flood}, killSignal: "SIGKILL" }};
const child = spawnSync(process.execPath, ["--input-type=module", "-e", PROGRAM], limits);
const output = String(child.stdout);
console.log(output.slice(-1000), String(child.stderr).slice(-1000));
assert({condition});
"""
_SHARED_RESULT = """\
const [first, second] = [0, 1].map((n) => inputs.map((x) => {item}));
const call = async (inputs) => {call};
const result = await call(first);
const before = flat(result);
await call(second);
assert.deepStrictEqual(flat(result), before, `the next call changed it to ${{flat(result)}}`);"""
_CONDITIONS = {
    "crash": 'child.status === 0 && /passed\\s*$/.test(output), "it crashed"',
    "timeout": 'child.status === 0 && /passed\\s*$/.test(output), "it did not return, or failed"',
    "prints": '/calling\\s*passed\\s*$/.test(output), "it printed, or failed"',
}


@dataclass(frozen=True)
class JavaScriptPrinter:
    origin: Import
    builtin_file: str | None
    is_single: bool  # the origin's attribute is the function itself
    top: str  # the name with which the paths of the library's members begin

    def reproducer(self, reproduction: Reproduction) -> str:
        program = _Reproducer(self, reproduction).text()
        if condition := _CONDITIONS.get(reproduction.claim.kind):
            patience = reproduction.patience
            program = _SUPERVISION.format(
                program=program, patience=patience, flood=FLOOD_BYTES, condition=condition
            )
        advice = "Save this as a .mjs file, and run it with node in the folder of the check."
        return f"// {reproduction.title}\n// {advice}\n\n{program}"


class _Reproducer:
    """The program that calls the function, and checks what it does."""

    def __init__(self, printer: JavaScriptPrinter, reproduction: Reproduction) -> None:
        self._printer, self._origin, self._reproduction = printer, printer.origin, reproduction
        self._function = reproduction.function
        self._calls = JavaScriptCalls(library_alias(printer.top))
        self._is_ours = bool(printer.builtin_file or reproduction.written)
        self._imports = {"assert": "node:assert"}

    def text(self) -> str:
        loading = self._loading()
        definitions, function = self._reach()
        check = check_source(JAVASCRIPT_SYNTAX, self._reproduction)
        imports = "\n".join(f'import {x} from "{module}";' for x, module in self._imports.items())
        return paragraphs(imports, loading, *definitions, check, self._steps(function))

    def _url(self, path: str) -> str:
        """Return an expression for a file's URL, without the user's own folders."""
        portable = portable_path(path)
        self._imports["{ pathToFileURL }"] = "node:url"
        if portable.startswith("~/"):
            self._imports["{ homedir }"] = "node:os"
            return f"pathToFileURL(homedir() + {self._calls.constant(portable[1:])})"
        return f"pathToFileURL({self._calls.constant(portable)})"

    def _loading(self) -> str:
        """Return the statements that must come before the import, as for TypeScript."""
        lines = [f"globalThis.{name} ??= globalThis;" for name in self._origin.get("globals", ())]
        if hooks := self._origin.get("hooks"):
            self._imports["{ register }"] = "node:module"
            lines.append(f"register({self._url(hooks)});")
        if "compiler" in self._origin:
            folder = self._url(os.path.dirname(self._origin["file"]))
            lines.append(f"process.env.TS_NODE_CWD = fileURLToPath({folder});")
        if loader := self._origin.get("loader") or self._origin.get("compiler"):
            lines.append(f"await import({self._url(loader)});")
        return "\n".join(lines)

    def _imported(self) -> str:
        """Return the expression that loads the subject's file."""
        url = self._url(self._origin["file"])
        if "compiler" not in self._origin:
            return f"import({url})"
        self._imports["{ createRequire }"] = "node:module"
        self._imports["{ fileURLToPath }"] = "node:url"
        return f"{{ default: createRequire({url})(fileURLToPath({url})) }}"

    def _reach(self) -> tuple[list[str], str]:
        """Return the paragraphs that bring in the function, and the expression for it."""
        name, origin = self._function.adapter_name, self._origin
        if self._printer.builtin_file:
            self._imports["{ createRequire }"] = "node:module"
            return excerpt_of(self._printer.builtin_file, name), name
        if written := self._reproduction.written:
            function = self._calls.function(name, parameters_of(written.plan), written.plan)
            return [self._library(), *self._calls.helpers(), function], name
        names = list(filter(None, (origin.get("attribute") or "").split(".")))
        if not self._printer.is_single:
            names.append(name)
        module = _USERS_MODULE.format(imported=self._imported())
        return [module], "adapter" + "".join(map(self._member, names))

    def _library(self) -> str:
        """Import a package from the program's folder, or else from where the check found it."""
        origin, alias = self._origin, self._calls.alias
        found = self._imported()
        if module := origin.get("module"):
            found = f"import({self._calls.constant(module)}).catch(() => {found})"
        name = f"{{ default: {alias} }}" if origin["access"] == "default" else alias
        return f"const {name} = await {found};"

    def _member(self, name: str) -> str:
        is_plain = re.fullmatch(r"[A-Za-z_]\w*", name)
        return f".{name}" if is_plain else f"[{self._calls.constant(name)}]"

    def _steps(self, function: str) -> str:
        reproduction, kind = self._reproduction, self._reproduction.claim.kind
        has_rows = self._function.batch or len(reproduction.inputs) > 1
        blocks = [block if has_rows else block[0] for block in reproduction.arguments]
        is_late = reproduction.claim.mode == "late"
        is_looped = has_rows and not (self._function.batch or is_late)
        call = self._call(function, len(blocks), is_looped=is_looped)
        lines = [f"const inputs = {json.dumps([block.tolist() for block in blocks])};"]
        if kind == "mutation":
            lines += [
                "const before = structuredClone(inputs);",
                f"try {{\n  {call};\n}} catch {{}}",
            ]
            lines.append('assert.deepStrictEqual(inputs, before, "changed to " + inputs);')
        elif is_late:
            item = "[x[n]]" if self._function.batch else "x[n]"
            lines += [_FLATTEN, _SHARED_RESULT.format(item=item, call=call)]
        elif kind == "prints":
            lines += ['console.log("calling");', f"{call};"]
        else:
            lines += [f"const result = {call};", *self._checks(has_rows)]
        if kind in _CONDITIONS:
            lines.append('console.log("passed");')
        return "\n".join(lines)

    def _call(self, function: str, count: int, *, is_looped: bool) -> str:
        values = [f"inputs[{n}][row]" if is_looped else f"inputs[{n}]" for n in range(count)]
        sequence, place = self._reproduction.sequence, self._function.sequence_place
        if sequence is not None:
            label = raw_safe(self._function.sequence_literals[sequence])
            values.insert(count if place is None else place, label)
        call = f"{function}({', '.join(values)})"
        if is_looped:
            call = f"inputs[0].map((_, row) => structuredClone({call}))"
        return call if self._is_ours else f"await {call}"

    def _checks(self, has_rows: bool) -> list[str]:
        shapes = self._function.operation.gives.shapes
        row, lines = "row" if has_rows else "result", [_FLATTEN]
        values = f"flat({row})"
        if len(shapes) == 2 and not self._is_ours:
            values = f"flat({row}[1]?.length ? [{row}[1], {row}[0]] : {row})"  # the axis first
        if shapes == ((3, 3),) and not self._printer.builtin_file:
            lines.append(_UNBORDER)
            values = f"unbordered({values})"
        for name, rows in check_arguments(self._reproduction).items():
            lines.append(f"const {name} = {json.dumps(rows if has_rows else rows[0])};")
            values += f", {name}[n]" if has_rows else f", {name}"
        if not has_rows:
            return [*lines, f"check({values});"]
        lines.append(f"assert.equal(result.length, {len(self._reproduction.inputs)});")
        return [*lines, f"result.forEach((row, n) => check({values}));"]
