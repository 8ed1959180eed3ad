"""Reproducers for --command subjects: a Python script that speaks the protocol."""

import json

from ..subjects.link import HELLO, call_request
from ..subjects.remote import FIRST_ID, json_rows
from .checks import check_source
from .python import assemble, checks_on, run_source
from .scene import Scene, python_text

_HELLO_ID, _CALL_ID = FIRST_ID, FIRST_ID + 1
_TALK = r"""
hello = {hello}
call = {call}
requests = "".join(json.dumps(r, separators=(",", ":")) + "\n" for r in (hello, call))
output = run([{command}], requests)
print(output[-1000:])
lines = output.partition("{hello_id}")[2].splitlines()[1:]
replies = [line for line in lines if "{call_id}" in line and '"op"' not in line]
assert replies, "no reply"
"""
_READ = r"""
hexadecimal = re.compile(r'"?([-+]?0x[0-9a-f.]+p[-+]?\d+)"?', re.I)
reply = hexadecimal.sub(lambda match: repr(float.fromhex(match[1])), replies[0])
outputs = json.JSONDecoder().raw_decode(reply, re.search(r'\{\s*"', reply).start())[0]["outputs"]
"""
_FLATTEN = """
def flat(item):
    return [x for part in item for x in flat(part)] if isinstance(item, list) else [float(item)]
"""
_PRINTS = 'assert "".join(lines).strip() == replies[0].strip() and replies[0].strip()[0] == "{"'


def command_program(scene: Scene, build: str = "", program: str = "") -> str:
    """`build` are statements that first make it, and `program` is then the variable for it."""
    request = call_request(scene.function, scene.sequence, scene.claim.mode, len(scene.inputs))
    talk = build + _TALK.format(
        hello=_literal({"id": _HELLO_ID, **HELLO}),
        call=_literal({"id": _CALL_ID, **request, "inputs": json_rows(scene.inputs)}),
        command=program or ", ".join(map(python_text, scene.origin.command)),
        hello_id=_HELLO_ID,
        call_id=_CALL_ID,
    )
    if scene.claim.kind == "prints":
        parts = [talk + _PRINTS + ', "it printed"']
    elif scene.claim.kind == "mutation":
        parts = [talk + """assert '"mutated"' not in replies[0], "an argument was changed\""""]
    else:
        checks = checks_on(scene, "[flat(row) for row in outputs]", "flat(outputs)")
        parts = [_FLATTEN, check_source(scene, "python"), talk + _READ.lstrip() + checks]
    return f"{python_text(scene.title)}\n\n{assemble((), run_source(scene), *parts)}"


def _literal(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {_literal(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return json.dumps(value)
    return python_text(value) if isinstance(value, str) else repr(value)
