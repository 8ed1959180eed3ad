"""What the readers share: each gives the header's facts and the vectors' fields, unchecked."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from ....base.arrays import Floats
from ....base.errors import UsageError
from ....base.wording import counted, printable
from ....model.forms import parse_form
from ....model.widths import WIDTHS
from ....storage.files import MEBIBYTE, read_text
from ..contents import SCHEMA_VERSION, Golden, Recipe, Vector, Vectors, signature_of

MAX_BYTES = 1024 * MEBIBYTE
Facts: TypeAlias = Mapping[str, Any]
Fields: TypeAlias = Mapping[str, Any]  # for each field of `Vector`, one entry to a vector

# A spreadsheet quotes a comment, or pads it with delimiters.
_FACT = re.compile(r'^"?(?:#| \*) *(\w+): *(.*)', re.MULTILINE)
_HEAD_CHARACTERS = 10_000
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_DEFAULTS = {"compare": "rotation", "tolerance": 0.0, "digits": ()}


def golden_text(path: Path) -> str:
    return read_text(path, MAX_BYTES)


def comment_facts(text: str) -> Facts:
    """The inverse of `header.comment_lines`."""
    found = _FACT.findall(text[:_HEAD_CHARACTERS])
    return {key: re.sub(r"[;\t]", ",", value).replace('"', "").strip(", ") for key, value in found}


def record_fields(name: str, records: object) -> Fields:
    """From one mapping for each vector."""
    if not isinstance(records, list) or not all(isinstance(item, dict) for item in records):
        raise UsageError(f"{name}: not a golden file: it has no list of vectors")
    return {
        key: [record.get(key, _DEFAULTS.get(key)) for record in records] for key in Vector._fields
    }


def to_golden(name: str, facts: Facts, fields: Fields) -> Golden:
    recipe = to_recipe(name, facts)
    with _naming(name):
        return Golden(recipe, str(facts["sha256"]), _vectors(recipe, fields))


def to_recipe(name: str, facts: Facts) -> Recipe:
    with _naming(name):
        return _recipe(facts)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise UsageError(f"{name}: {printable(str(error))}") from None


def _recipe(facts: Facts) -> Recipe:
    if facts.get("schema") is not None and str(facts["schema"]) != str(SCHEMA_VERSION):
        raise UsageError(
            f"its schema is {facts['schema']!s:.20}, and this rotcheck reads {SCHEMA_VERSION}"
        )
    needed = ("schema", "from", "to", "seed", "count", "sha256")
    if missing := [key for key in needed if facts.get(key) is None]:
        raise UsageError(f"not a golden file: its header lacks {', '.join(missing)}")
    width = str(facts.get("float", "float64"))
    if width not in WIDTHS:
        raise UsageError(f"float must be {' or '.join(WIDTHS)}, not {width!r:.40}")
    forms = [parse_form(str(facts[key])[:200]) for key in ("from", "to")]
    operation = str(facts["operation"])[:200] if "operation" in facts else None
    return Recipe(
        signature_of(operation, *forms).choosing(str(facts.get("convention", ""))[:200]),
        _whole(facts, "count"),
        _whole(facts, "seed"),
        WIDTHS[width],
        _whole(facts, "digits") if "digits" in facts else None,
    )


def _whole(facts: Facts, key: str) -> int:
    if not re.fullmatch(r"-?[0-9]{1,20}", str(facts[key])):
        raise UsageError(f"{key} must be a whole number, not {facts[key]!r:.40}")
    return int(facts[key])


def _vectors(recipe: Recipe, fields: Fields) -> Vectors:
    ids, operation = fields["id"], recipe.signature.operation
    if not len(ids):
        raise UsageError("it holds no vectors")
    for key in Vector._fields:
        if len(fields[key]) != len(ids):
            raise UsageError(f"it has {counted(len(ids), 'id')}, but {len(fields[key])} of {key}")

    def texts(key: str) -> Sequence[str]:
        return list(_require(fields, key, lambda value: isinstance(value, str), "text"))

    def are_digits(value: Any) -> bool:
        size = operation.gives.size if recipe.digits else 0
        is_list = isinstance(value, list | tuple) and len(value) == size
        return is_list and all(isinstance(text, str) for text in value)

    unique = _require(fields, "unique", lambda flag: str(flag).lower() in _TRUTHS, "true or false")
    return Vectors(
        texts("id"),
        texts("region"),
        _numbers(fields, "input", operation.input_size),
        _numbers(fields, "expected", operation.gives.size),
        np.array([_TRUTHS[str(flag).lower()] for flag in unique]),
        texts("compare"),
        _numbers(fields, "tolerance"),
        _require(fields, "digits", are_digits, "a list of text" if recipe.digits else "left out"),
    )


def _require(fields: Fields, key: str, is_valid: Callable[[Any], bool], what: str) -> Any:
    for n, value in enumerate(fields[key]):
        if not is_valid(value):
            raise UsageError(f"vector {n + 1} ({fields['id'][n]!s:.200}): {key} must be {what}")
    return fields[key]


def _numbers(fields: Fields, key: str, *shape: int) -> Floats:
    if (array := _finite(fields[key], (len(fields[key]), *shape))) is None:
        what = counted(shape[0] if shape else 1, "finite number")
        _require(fields, key, lambda value: _finite(value, shape) is not None, what)
    assert array is not None
    return array


def _finite(values: Any, shape: tuple[int, ...]) -> Floats | None:
    with suppress(ValueError, TypeError, OverflowError):
        array = np.array(values, dtype=float)
        if array.shape == shape and np.isfinite(array).all():
            return array
    return None
