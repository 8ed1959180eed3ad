"""Numbers alone, which anything loads. What is not a number goes into a file beside them."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ....base.errors import UsageError
from ....base.wording import counted
from ....storage.tables import parse_table
from ....storage.writing import atomic_writer
from .. import header
from ..contents import COMPARISONS, Recipe, Vector, Vectors
from .layout import Output
from .parsing import Facts, Fields, comment_facts, golden_text, to_recipe

_WORDS = ("id", "region", "unique")
_CODES = {name: n for n, name in enumerate(COMPARISONS)}


def companion(path: Path) -> Path:
    return path.with_name(f"{path.name}.about")


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    def head(sha256: str) -> str:
        lines = [*header.comment_lines(output.recipe, sha256), *_layout(output.recipe)]
        return "".join(f"# {line}\n" for line in lines)

    def line(v: Vector) -> str:
        numbers = [*v.input, *v.expected, v.tolerance, _CODES[v.compare]]
        output.file.write(f"{' '.join(map(str, numbers))}\n".encode())
        return " ".join([v.id, v.region, str(v.unique).lower(), *v.digits])

    with atomic_writer(companion(output.path)) as file:
        return replace(output, file=file).stream(blocks, head, line)


def _layout(recipe: Recipe) -> list[str]:
    inputs = [f"input_{name}" for name in header.input_names(recipe.signature)]
    outputs = [f"expected_{name}" for name in header.output_names(recipe.signature)]
    return [
        f"columns: {' '.join([*inputs, *outputs])} tolerance compare",
        f"codes: {', '.join(f'{n} {name}' for name, n in _CODES.items())}",
        f"below: for each row its id, region, unique{' and digits' if recipe.digits else ''}",
    ]


def read(path: Path) -> tuple[Facts, Fields]:
    table, about = parse_table(golden_text(path), str(path)), companion(path)
    if not about.exists():
        raise UsageError(
            f"{path}: numbers alone do not say what they are; "
            f"keep {about.name}, which `rotcheck golden` wrote, beside them"
        )
    text = golden_text(about)
    facts = comment_facts(text)
    operation = to_recipe(str(about), facts).signature.operation
    words = [line.split() for line in text.split("\n") if line.strip() and line[0] != "#"]
    inputs, width = operation.input_size, operation.input_size + operation.gives.size + 2
    if (len(table), table.width) != (len(words), width):
        raise UsageError(
            f"{path}: {counted(len(table), 'row')} of {table.width}, but {about.name} describes "
            f"{len(words):,} of {width}"
        )
    numbers, names = table.numbers(range(width)), dict(enumerate(COMPARISONS))
    return facts, {
        **{key: [" ".join(row[n : n + 1]) for row in words] for n, key in enumerate(_WORDS)},
        "input": numbers[:, :inputs],
        "expected": numbers[:, inputs:-2],
        "tolerance": numbers[:, -2],
        "compare": list(map(names.get, numbers[:, -1].tolist())),
        "digits": [row[len(_WORDS) :] for row in words],
    }
