"""Reproducers for JavaScript subjects, as ES modules."""

import re
from pathlib import Path

from ..subjects.wire import FLOOD_BYTES
from .checks import check_source
from .excerpts import javascript_excerpt
from .scene import Scene, javascript_json, javascript_numbers, javascript_text, paragraphs

_ASSERT = 'import assert from "node:assert";'
_FLATTEN = (
    "const flat = (x) => (x?.[Symbol.iterator] && x !== String(x) ? [...x].flatMap(flat) : [x]);"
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
    origin, name = scene.origin, scene.function.name
    if origin.is_builtin:
        imports = f'{_ASSERT}\nimport {{ createRequire }} from "node:module";'
        reach, function = javascript_excerpt(str(origin.file), name), name
    else:
        imports = _ASSERT
        reach = _USERS_MODULE.format(url=javascript_text(Path(str(origin.file)).as_uri()))
        names = [*(origin.attribute or "").split("."), *[name] * (not origin.is_single)]
        function = "adapter" + "".join(map(_member, filter(None, names)))
    program = paragraphs(imports, reach, check_source(scene, "javascript"), _steps(scene, function))
    if condition := _CONDITIONS.get(scene.claim.kind):
        program = _SUPERVISION.lstrip().format(
            program=program, patience=scene.patience, flood=FLOOD_BYTES, condition=condition
        )
    return f"// {scene.title}\n// Save this as a .mjs file and run it with node.\n\n{program}"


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
    call = call if scene.origin.is_builtin else f"await {call}"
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
    if len(scene.function.operation.gives.shapes) == 2 and not scene.origin.is_builtin:
        got = f"flat({row}[1]?.length ? [{row}[1], {row}[0]] : {row})"  # the axis first
    lines = [_FLATTEN]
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
