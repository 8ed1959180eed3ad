"""Strict JSON that people can read: a list of plain values stays on one line."""

import json
import math
from collections.abc import Mapping


def dumps(document: object) -> str:
    """Non-finite numbers become the strings "nan", "inf" and "-inf"."""
    return _encode(document, "") + "\n"


def _encode(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, Mapping) and value:
        items = [f"{inner}{json.dumps(key)}: {_encode(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if isinstance(value, list | tuple):
        items = [_encode(item, inner) for item in value]
        if any(isinstance(item, Mapping) for item in value):
            return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
        return f"[{', '.join(items)}]"
    if isinstance(value, float):
        return float.__repr__(value) if math.isfinite(value) else f'"{value}"'
    return json.dumps(value)
