"""What a golden file says about itself, in every format."""

from collections.abc import Iterator
from typing import Any

from ...base.version import own_version
from ...model.operations import Signature
from ...model.representations import REPRESENTATIONS, SCALED_POSES
from .contents import COMPARISONS, SCHEMA_VERSION, Recipe

_POSES = (
    "up_to_sign negates only the quaternion, or both halves of a dual one; under rotation, the "
    "translations are also within tolerance times the summed lengths of those that went in"
)
_SCALES = "under rotation, each scale is also within tolerance times itself"


def facts(recipe: Recipe, sha256: str) -> dict[str, Any]:
    source, target = recipe.forms
    choices = recipe.signature.choice_text
    return {
        "schema": SCHEMA_VERSION,
        "operation": recipe.signature.operation.name,
        "from": str(source),
        "to": str(target),
        **({"convention": choices} if choices else {}),
        "float": recipe.width.name,
        "seed": recipe.seed,
        "count": recipe.count,
        **({"digits": recipe.digits} if recipe.digits else {}),
        "sha256": sha256,
        "provenance": {"rotcheck": own_version()},
    }


def conventions(recipe: Recipe) -> dict[str, str]:
    """In words, by topic."""
    signature, (source, target) = recipe.signature, recipe.forms
    given, result = source.describe(), target.describe()
    operation = signature.operation
    if not operation.is_conversion:
        gives = operation.wording.result.format_map(signature.choices)
        result = f"{gives}; {result}" if signature.target else gives
        if any(choice.is_declarable for choice in operation.choices.values()):
            result += f"; {operation.wording.summary(signature)}"
        words = operation.representation.wording
        arguments = operation.wording.given.format(one=words.one, several=words.several)
        given = arguments + (f"; {given}" if signature.source else "")
    return {
        "input": f"{', '.join(input_names(signature))}: {given}",
        "expected": f"{', '.join(output_names(signature))}: {result}",
        **({"ranges": target.representation.ranges.describe(target)} if signature.target else {}),
        "meaning": "inputs are exact binary numbers; a quaternion or an axis means its "
        "normalisation, and a matrix its nearest rotation",
        **({"poses": _POSES} if target.kind not in REPRESENTATIONS and signature.target else {}),
        **({"scales": _SCALES} if target.kind in SCALED_POSES else {}),
        "rounding": f"the exact result, rounded once to the nearest {recipe.width.name}",
        "unique": "false where other numbers in the same ranges are as right",
        **{f"compare_{name}": rule for name, rule in COMPARISONS.items()},
    }


def comment_lines(recipe: Recipe, sha256: str) -> Iterator[str]:
    """The header for a format that has only comments to put it in."""
    yield "rotcheck golden vectors"
    for key, value in (facts(recipe, sha256) | conventions(recipe)).items():
        words = " ".join(map(" ".join, value.items())) if isinstance(value, dict) else value
        yield f"{key}: {words}"


def input_names(signature: Signature) -> list[str]:
    operation, source = signature.operation, signature.source
    return [
        prefix + column
        for prefix, quantity in zip(operation.wording.prefixes, operation.takes, strict=True)
        for column in (source if source and quantity is source.representation else quantity).columns
    ]


def output_names(signature: Signature) -> list[str]:
    return list((signature.target or signature.operation.gives).columns)
