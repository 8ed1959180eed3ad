"""Lists cases as text or JSON."""

import json
from collections.abc import Sequence
from typing import Any

from .case import Case

MAX_ID_COLUMN = 48  # a longer id shifts its own line only


def as_text(cases: Sequence[Case]) -> str:
    width = min(MAX_ID_COLUMN, max(len(case.id) for case in cases))
    lines = [
        f"{case.id:{width}}  {_task(case)}{'  (erratum)' if case.erratum else ''}" for case in cases
    ]
    count = "1 case" if len(cases) == 1 else f"{len(cases)} cases"
    return "\n".join([*lines, f"{count}, valid and in agreement with the oracle\n"])


def as_json(cases: Sequence[Case]) -> str:
    return json.dumps({"schema": 1, "cases": list(map(_record, cases))}, indent=2) + "\n"


def _task(case: Case) -> str:
    signature = case.signature
    if not signature:
        return f"formula {case.formula}"
    if signature.operation.is_conversion:
        return f"{signature.source} -> {signature.target}"
    return f"{signature.operation.name} on {signature.source or signature.target}"


def _record(case: Case) -> dict[str, Any]:
    signature = case.signature
    source, target = (signature.source, signature.target) if signature else (None, None)
    plain = "formula input binary expected precision unique source why printed erratum region"
    return {
        "id": case.id,
        "operation": signature and signature.operation.name,
        "from": source and str(source),
        "to": target and str(target),
        **{name: getattr(case, name) for name in (*plain.split(), "file", "line")},
    }
