"""JSON, one vector to a line."""

import json
from collections.abc import Iterable
from pathlib import Path

from ....base.errors import UsageError
from ....storage.strict_json import dumps
from .. import header
from ..contents import Vector, Vectors
from .layout import Output, quoted_list
from .parsing import Facts, Fields, golden_text, record_fields


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    def head(sha256: str) -> str:
        words = header.conventions(output.recipe)
        document = header.facts(output.recipe, sha256) | {"conventions": words, "vectors": []}
        return dumps(document).removesuffix("]\n}\n") + "\n"

    return output.stream(blocks, head, _line, between=",\n", foot="\n  ]\n}\n")


def _line(v: Vector) -> str:
    digits = f', "digits": [{quoted_list(v.digits)}]' if v.digits else ""
    return (
        f'    {{"id": "{v.id}", "region": "{v.region}", "input": {v.input}, '
        f'"expected": {v.expected}, "unique": {str(v.unique).lower()}, '
        f'"compare": "{v.compare}", "tolerance": {v.tolerance}{digits}}}'
    )


def read(path: Path) -> tuple[Facts, Fields]:
    document = parse_object(golden_text(path), str(path))
    return document, record_fields(str(path), document.get("vectors"))


def parse_object(text: str, name: str) -> Facts:
    try:
        # As text, so that the -0 which other writers print keeps its sign.
        document = json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        raise UsageError(f"{name}:{error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise UsageError(f"{name}: not a golden file: it is nested too deeply") from None
    if not isinstance(document, dict):
        raise UsageError(f"{name}: not a golden file: it has no header")
    return document
