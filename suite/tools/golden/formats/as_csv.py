"""CSV with the header in comments."""

from collections.abc import Iterable
from pathlib import Path

from ....base.errors import UsageError
from ....storage.tables import parse_table
from .. import header
from ..contents import Recipe, Vector, Vectors
from .layout import Output
from .parsing import Facts, Fields, comment_facts, golden_text, to_recipe


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    def head(sha256: str) -> str:
        comments = [f"# {line}" for line in header.comment_lines(output.recipe, sha256)]
        names = [name for names in _columns(output.recipe).values() for name in names]
        return "\n".join([*comments, ",".join(names), ""])

    return output.stream(blocks, head, _line)


def _line(v: Vector) -> str:
    notes = [str(v.unique).lower(), v.compare, v.tolerance, *v.digits]
    return ",".join(map(str, [v.id, v.region, *v.input, *v.expected, *notes]))


def _columns(recipe: Recipe) -> dict[str, list[str]]:
    """The names of the columns that hold each field."""
    signature = recipe.signature
    outputs = header.output_names(signature)
    parts = {
        "input": header.input_names(signature),
        "expected": outputs,
        "digits": outputs if recipe.digits else [],
    }
    return {
        key: [f"{key}_{part}" for part in parts[key]] if key in parts else [key]
        for key in Vector._fields
    }


def read(path: Path) -> tuple[Facts, Fields]:
    text = golden_text(path)
    facts = comment_facts(text)
    wanted = _columns(to_recipe(str(path), facts))
    table = parse_table(text, str(path))
    names = [name.lower() for name in table.names or ()]
    if missing := [name for group in wanted.values() for name in group if name not in names]:
        raise UsageError(f"{path}: not a whole golden file: it has no column {missing[0]}")
    places = {key: list(map(names.index, group)) for key, group in wanted.items()}
    return facts, {
        **{key: table.text(*places[key]) for key in ("id", "region", "unique", "compare")},
        **{key: table.numbers(places[key]) for key in ("input", "expected")},
        "tolerance": table.numbers(places["tolerance"])[:, 0],
        "digits": list(zip(*map(table.text, places["digits"]), strict=True)) or [()] * len(table),
    }
