"""A comparison as JSON; `schemas/compare.json` describes it."""

from dataclasses import asdict

from ..storage.strict_json import dumps
from . import as_json
from .comparison import Comparison
from .comparison_changes import changes
from .comparison_mismatches import mismatches


def render(comparison: Comparison) -> str:
    subjects = [
        {"label": e.label, "error": e.error, "report": e.report and as_json.document(e.report)}
        for e in comparison.entries
    ]
    pairs = [
        {
            "before": pair.before,
            "after": pair.after,
            "differences": [{"kind": kind, "text": text} for kind, text in pair.lines],
        }
        for pair in changes(comparison)
    ]
    opening = {"schema": 1, "verdict": comparison.verdict, "changes": pairs}
    differences = list(map(asdict, mismatches(comparison)))
    return dumps(opening | {"mismatches": differences, "subjects": subjects})
