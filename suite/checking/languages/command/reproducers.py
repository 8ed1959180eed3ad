"""Reproducers for programs: a Python script that speaks the protocol."""

import json
from dataclasses import dataclass

from ...plans.reproductions import Reproduction
from ...subjects.link import HELLO, call_request
from ...subjects.remote import FIRST_ID, json_rows
from ..python.scripts import Script, text_literal
from ..python.supervising import add_check, add_run, checks_on, command_words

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
_MUTATION = """assert '"mutated"' not in replies[0], "an argument was changed\""""
_PRINTS = 'assert "".join(lines).strip() == replies[0].strip() and replies[0].strip()[0] == "{"'


@dataclass(frozen=True)
class CommandPrinter:
    argv: tuple[str, ...]

    def reproducer(self, reproduction: Reproduction) -> str:
        script = Script()
        script.has_relative_paths = True  # in the program's own arguments, if nowhere else
        _add_talk(script, reproduction, command_words(script, self.argv))
        return script.text(reproduction.title)


def _add_talk(script: Script, reproduction: Reproduction, command: str) -> None:
    """Add the steps that make one call of a program and check it."""
    function, claim, inputs = reproduction.function, reproduction.claim, reproduction.inputs
    request = call_request(function, reproduction.sequence, claim.mode, len(inputs))
    talk = _TALK.format(
        hello=_literal({"id": _HELLO_ID, **HELLO}),
        call=_literal({"id": _CALL_ID, **request, "inputs": json_rows(inputs)}),
        command=command,
        hello_id=_HELLO_ID,
        call_id=_CALL_ID,
    )
    add_run(script, reproduction)
    if claim.kind == "prints":
        script.add(f'{talk}{_PRINTS}, "it printed"', "json")
    elif claim.kind == "mutation":
        script.add(talk + _MUTATION, "json")
    else:
        script.add(_FLATTEN)
        add_check(script, reproduction)
        checks = checks_on(reproduction, "[flat(row) for row in outputs]", "flat(outputs)")
        script.add(talk + _READ.lstrip() + checks, "json", "re")


def _literal(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {_literal(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return json.dumps(value)
    return text_literal(value) if isinstance(value, str) else repr(value)
