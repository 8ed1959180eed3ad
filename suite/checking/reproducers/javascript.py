"""Reproducers for JavaScript subjects, as ES modules."""

import re
from pathlib import Path

from ..subjects.model import Origin
from ..subjects.wire import FLOOD_BYTES
from .checks import check_source
from .excerpts import builtin_import, javascript_excerpt
from .scene import Scene, javascript_json, javascript_numbers, javascript_text, paragraphs

_ASSERT = 'import assert from "node:assert";'
_FLATTEN = (
    "const flat = (x) => (x?.[Symbol.iterator] && x !== String(x) ? [...x].flatMap(flat) : [x]);"
)
_UNBORDER = (
    "const isBordered = (m) => m.length === 16 && "
    "[3, 7, 11, 12, 13, 14, 15].every((n) => Math.abs(m[n] - (n === 15)) < 1e-5);\n"
    "const unbordered = (m) => (isBordered(m) ? m.filter((_, n) => n < 11 && n % 4 < 3) : m);"
)
_USERS_MODULE = """
const exported = await import({url});
const adapter = {{ ...exported.default, ...exported }};
"""
# Only a parent can end an endless loop, or see an exit with status 0.
_SUPERVISION = """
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
_CONDITIONS = {
    "crash": 'child.status === 0 && /passed\\s*$/.test(output), "it crashed"',
    "timeout": 'child.status === 0 && /passed\\s*$/.test(output), "it did not return, or failed"',
    "prints": '/calling\\s*passed\\s*$/.test(output), "it printed, or failed"',
}


def javascript_program(scene: Scene) -> str:
    origin, name = scene.origin, scene.function.adapter_name
    loading = f"await import({javascript_text(origin.loader)});" if origin.loader else ""
    if origin.source:
        imports, function = _ASSERT, name
        reach = paragraphs(_library_import(origin), javascript_excerpt(origin, name))
    elif origin.is_builtin:
        imports = f'{_ASSERT}\nimport {{ createRequire }} from "node:module";'
        code, function = javascript_excerpt(origin, name), name
        reach = paragraphs(builtin_import(origin, code), code)
    else:
        imports = _ASSERT
        reach = _USERS_MODULE.format(url=javascript_text(Path(str(origin.file)).as_uri()))
        names = [*(origin.attribute or "").split("."), *[name] * (not origin.is_single)]
        function = "adapter" + "".join(map(_member, filter(None, names)))
    program = paragraphs(
        imports, loading, reach, check_source(scene, "javascript"), _steps(scene, function)
    )
    if condition := _CONDITIONS.get(scene.claim.kind):
        program = _SUPERVISION.lstrip().format(
            program=program, patience=scene.patience, flood=FLOOD_BYTES, condition=condition
        )
    return f"// {scene.title}\n// Save this as a .mjs file and run it with node.\n\n{program}"


def _library_import(origin: Origin) -> str:
    """A package is found from the program's folder, or else where the check found it."""
    found = f"import({javascript_text(Path(str(origin.file)).as_uri())})"
    if origin.module:
        found = f"import({javascript_text(origin.module)}).catch(() => {found})"
    name = f"{{ default: {origin.alias} }}" if origin.access == "default" else origin.alias
    return f"const {name} = await {found};"


def _member(name: str) -> str:
    return f".{name}" if re.fullmatch(r"[A-Za-z_]\w*", name) else f"[{javascript_text(name)}]"


def _steps(scene: Scene, function: str) -> str:
    kind, is_batch = scene.claim.kind, scene.function.batch
    is_looped = len(scene.inputs) > 1 and not is_batch
    blocks = [block if is_batch or is_looped else block[0] for block in scene.arguments]
    values = [f"inputs[{n}]{'[row]' * is_looped}" for n in range(len(blocks))]
    if scene.sequence is not None:
        names = scene.function.sequence_literals
        label = javascript_json(names[scene.sequence])
        values.insert(len(values) if (n := scene.function.sequence_place) is None else n, label)
    call = f"{function}({', '.join(values)})"
    if is_looped:
        call = f"inputs[0].map((_, row) => structuredClone({call}))"
    call = call if scene.is_excerpted else f"await {call}"
    lines = [f"const inputs = {javascript_numbers([block.tolist() for block in blocks])};"]
    if kind == "mutation":
        lines += ["const before = structuredClone(inputs);", f"try {{\n  {call};\n}} catch {{}}"]
        lines.append('assert.deepStrictEqual(inputs, before, "changed to " + inputs);')
    elif kind == "prints":
        lines += ['console.log("calling");', f"{call};"]
    else:
        lines += [f"const result = {call};", *_checks(scene, is_batch or is_looped)]
    return "\n".join(lines + ['console.log("passed");'] * (kind in _CONDITIONS))


def _checks(scene: Scene, has_rows: bool) -> list[str]:
    references = scene.references
    row = "row" if has_rows else "result"
    got = f"flat({row})"
    if len(scene.function.operation.gives.shapes) == 2 and not scene.is_excerpted:
        got = f"flat({row}[1]?.length ? [{row}[1], {row}[0]] : {row})"  # the axis first
    lines = [_FLATTEN]
    if scene.function.operation.gives.shapes == ((3, 3),) and not scene.origin.is_builtin:
        lines, got = [*lines, _UNBORDER], f"unbordered({got})"
    if references:
        lines.append(
            f"const expected = {javascript_numbers(references if has_rows else references[0])};"
        )
    if not has_rows:
        return [*lines, f"check({got}{', expected' * bool(references)});"]
    lines.append(f"assert.equal(result.length, {len(scene.inputs)});")
    return [
        *lines,
        f"result.forEach((row, n) => check({got}{', expected[n]' * bool(references)}));",
    ]
