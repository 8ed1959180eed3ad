"""YAML in the format of a case file."""

import json
import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import numpy as np

from ....base.errors import UsageError
from ....model.widths import Width
from ....storage.yaml_files import MAX_BYTES as MAX_BYTES
from ....storage.yaml_files import load_yaml
from .. import header
from ..advice import round_up
from ..contents import Vector, Vectors
from .layout import Output, quoted_list
from .parsing import Facts, Fields, record_fields

_BARE_MANTISSA = re.compile(r"(?<![\d.])(\d)e")  # YAML 1.1 takes 1e-05 for text


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    recipe = output.recipe

    def head(sha256: str) -> str:
        facts = header.facts(recipe, sha256)
        shared = ("schema", "operation", "from", "to", "convention")
        top = {key: facts.pop(key) for key in shared if key in facts}
        if recipe.signature.operation.is_conversion:  # a case file names only the others
            del top["operation"]
        top |= {
            "binary": facts.pop("float"),
            "source": "rotcheck golden",
            "why": "The exact result for this very input, rounded once.",
        }
        lines = [
            *_pairs(top, ""),
            "golden:",
            *_pairs(facts, "  "),
            "  conventions:",
            *_pairs(header.conventions(recipe), "    "),
            "cases:",
        ]
        return "\n".join(lines) + "\n"

    return output.stream(blocks, head, partial(_line, recipe.width))


def _pairs(mapping: Facts, indent: str) -> list[str]:
    return [f"{indent}{key}: {json.dumps(value)}" for key, value in mapping.items()]


def _line(width: Width, v: Vector) -> str:
    # An ulp covers both the rounding to a float and that float's shortest decimal.
    precision = float(round_up(np.array(width.epsilon * max(1.0, *map(abs, v.expected)))))
    numbers = (
        f"input: {v.input}, expected: {v.expected}, precision: {precision}, "
        f"unique: {str(v.unique).lower()}, compare: {v.compare}, tolerance: {v.tolerance}"
    )
    numbers = _BARE_MANTISSA.sub(r"\1.0e", numbers)
    digits = f", digits: [{quoted_list(v.digits)}]" if v.digits else ""
    return f"  - {{id: {v.id}, region: {v.region}, {numbers}{digits}}}"


def read(path: Path) -> tuple[Facts, Fields]:
    data = load_yaml(path, None).data
    if not (isinstance(data, dict) and isinstance(data.get("golden"), dict)):
        raise UsageError(f"{path}: not a golden file: it has no `golden` header")
    facts = data | data["golden"] | {"float": data.get("binary", "float64")}
    return facts, record_fields(str(path), data.get("cases"))
