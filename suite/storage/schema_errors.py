"""Puts a JSON Schema violation in plain words."""

import itertools
import reprlib
from collections.abc import Callable
from typing import Any

import jsonschema

from ..base.errors import did_you_mean

MAX_VIOLATIONS = 50  # enough to choose the most telling one, without reading a bad file to its end
_NOUNS = {"object": "a mapping of keys to values", "array": "a list"}

Violation = tuple[list[str | int], str]


def first_violation(
    data: Any, schema: dict[str, Any], line: Callable[..., int]
) -> Violation | None:
    """The keys that lead to the fault most worth reporting, and what is wrong there."""
    validator = jsonschema.Draft202012Validator(schema)
    errors = itertools.islice(validator.iter_errors(data), MAX_VIOLATIONS)
    # A misspelt key is also a missing one; the unknown spelling says more.
    ranked = [(error.validator == "required", _explain(error)) for error in errors]
    return min(ranked, key=lambda r: (r[0], line(*r[1][0])))[1] if ranked else None


def _explain(error: Any) -> Violation:
    if error.context:  # one of several alternatives: follow the one that got furthest
        return _explain(max(error.context, key=lambda e: (len(e.path), e.validator != "type")))
    keys = list(error.absolute_path)
    if error.validator == "additionalProperties":
        known = error.schema.get("properties", {})
        key = next(key for key in error.instance if key not in known)
        hint = did_you_mean(key.lower(), known) or f" The keys are {', '.join(known)}."
        return [*keys, key], f"unknown key {reprlib.repr(key)}.{hint}"
    return keys, f"{_subject(keys)} {_complaint(error)}"


def _subject(keys: list[str | int]) -> str:
    if not keys:
        return "the file"
    last = keys[-1]
    return f"entry {last + 1} of {_subject(keys[:-1])}" if isinstance(last, int) else repr(last)


def _complaint(error: Any) -> str:
    rule, value, shown = error.validator_value, error.instance, reprlib.repr(error.instance)
    match error.validator:
        case "required":
            return "lacks " + ", ".join(repr(key) for key in rule if key not in value)
        case "dependentRequired":
            pairs = ((a, b) for a in rule for b in rule[a] if a in value and b not in value)
            return "has {!r}, so it needs {!r} too".format(*next(pairs))
        case "type":
            kinds = [rule] if isinstance(rule, str) else rule
            nouns = dict.fromkeys(_NOUNS.get(kind, "a single value") for kind in kinds)
            return f"must be {' or '.join(nouns)}, not {'empty' if value == '' else shown}"
        case "enum" | "const":
            words = rule if error.validator == "enum" else [rule]
            choices = list(dict.fromkeys(str(word).lower() for word in words))
            return f"must be {' or '.join(choices)}, not {shown}." + did_you_mean(
                str(value), choices
            )
        case "minItems" | "minLength" | "minProperties" if not value:
            return "is empty"
        case "pattern" if "description" in error.schema:
            return f"cannot be {shown}. {error.schema['description']}"
    return f"is not valid: {error.message[:200]}"
