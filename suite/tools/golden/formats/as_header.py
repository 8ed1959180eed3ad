"""A header for C99 and C++17, with hex floats, which every compiler reads exactly."""

import re
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from ....base.errors import UsageError
from ....model.widths import FLOAT64
from ....storage.tables.cells import number
from .. import header
from ..contents import COMPARISONS, Vector, Vectors
from .layout import Output, quoted_list
from .parsing import Facts, Fields, comment_facts, golden_text, record_fields

# The guard holds the checksum, so two files with one prefix clash instead of hiding each other.
_HEAD = """\
/*
{comments}
 */
#ifndef {NAME}_{guard}_H
#define {NAME}_{guard}_H

#define {NAME}_COUNT {count}
#define {NAME}_INPUT_SIZE {inputs}
#define {NAME}_OUTPUT_SIZE {outputs}

typedef {real} {name}_real;

typedef enum {{ {comparisons} }} {name}_compare;

typedef struct {{
    const char *id;
    const char *region;
    {name}_real input[{NAME}_INPUT_SIZE];
    {name}_real expected[{NAME}_OUTPUT_SIZE];
    int unique;
    {name}_compare compare;
    double tolerance;{digits}
}} {name}_vector;

static const {name}_vector {name}_vectors[{NAME}_COUNT] = {{
"""
_GUARD_DIGITS = 8
_TABLE = re.compile(r"_COUNT\]\s*=\s*\{")
_ENTRY = re.compile(
    r'\s*\{\s*"(?P<id>[^"]*)",\s*"(?P<region>[^"]*)",\s*\{(?P<input>[^{}]*)\},'
    r"\s*\{(?P<expected>[^{}]*)\},\s*(?P<unique>\w+),"
    rf"\s*\w+?_(?P<compare>{'|'.join(COMPARISONS).upper()}),\s*(?P<tolerance>[^\s,{{}}]+)"
    r"(?:,\s*\{(?P<digits>[^{}]*)\})?\s*\},?"
)


def write(output: Output, blocks: Iterable[Vectors]) -> str:
    recipe, upper = output.recipe, output.prefix.upper()
    if not re.fullmatch("[A-Za-z][A-Za-z0-9_]{0,39}", output.prefix):
        raise UsageError("the prefix must be a C name of up to 40 characters, such as to_euler")
    real, suffix = ("double", "") if recipe.width == FLOAT64 else ("float", "f")

    def head(sha256: str) -> str:
        return _HEAD.format(
            comments="\n".join(f" * {line}" for line in header.comment_lines(recipe, sha256)),
            name=output.prefix,
            NAME=upper,
            guard=sha256[:_GUARD_DIGITS].upper(),
            count=recipe.count,
            inputs=recipe.signature.operation.input_size,
            outputs=recipe.signature.operation.gives.size,
            real=real,
            comparisons=", ".join(f"{upper}_{name.upper()}" for name in COMPARISONS),
            digits=f"\n    const char *digits[{upper}_OUTPUT_SIZE];" if recipe.digits else "",
        )

    line = partial(_line, upper, suffix)
    return output.stream(blocks, head, line, foot="\n};\n\n#endif\n")


def _line(upper: str, suffix: str, v: Vector) -> str:
    given, expected = (
        ", ".join(re.sub(r"\.?0*p", "p", x.hex()) + suffix for x in row)
        for row in (v.input, v.expected)
    )
    digits = f", {{{quoted_list(v.digits)}}}" if v.digits else ""
    return (
        f'    {{"{v.id}", "{v.region}", {{{given}}}, {{{expected}}}, {int(v.unique)}, '
        f"{upper}_{v.compare.upper()}, {v.tolerance}{digits}}},"
    )


def read(path: Path) -> tuple[Facts, Fields]:
    text = golden_text(path)
    if not (table := _TABLE.search(text)):
        raise UsageError(f"{path}: not a golden file: it has no table of vectors")
    records, end = [], table.end()
    while entry := _ENTRY.match(text, end):
        records.append(_record(entry))
        end = entry.end()
    if not (rest := text[end:].lstrip()).startswith("}"):
        line = text.count("\n", 0, len(text) - len(rest)) + 1
        raise UsageError(f"{path}:{line}: this is not a vector as `rotcheck golden` writes it")
    return comment_facts(text), record_fields(str(path), records)


def _record(entry: re.Match[str]) -> dict[str, object]:
    return entry.groupdict() | {
        **{
            key: [number(cell.strip().removesuffix("f")) for cell in entry[key].split(",")]
            for key in ("input", "expected")
        },
        "compare": entry["compare"].lower(),
        "digits": re.findall('"([^"]*)"', entry["digits"] or ""),
    }
