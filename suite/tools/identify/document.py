"""Results as JSON; see schemas/identify.json."""

import math

import numpy as np

from ...base.arrays import Floats
from .alignment import Alignment
from .inspection import Inspection
from .matches import OPEN_FIELDS, Match, shown_error
from .run import Identification
from .spellings import Spelling
from .views import View

_CONVENTION = (*OPEN_FIELDS, "input_form", "output_form")
_MOST_MATCHES = 2500  # more than there are between Euler angles and any other kind
_MOST_IN_DETAIL = 100  # matches with a prediction; and with equivalents, if there are relabellings
_MOST_EQUIVALENTS = 48
_MOST_ROWS = 10_000


def of_identification(result: Identification) -> dict[str, object]:
    sample = result.deciding_sample
    misfits = zip(result.misfits.rows[:_MOST_ROWS], result.misfits.errors.tolist(), strict=False)
    return {
        "schema": 1,
        "matches": [
            _match(match, result.alignment, sample, in_detail=n < _MOST_IN_DETAIL)
            for n, match in enumerate(result.matches[:_MOST_MATCHES])
        ],
        "candidates": len(result.matches),
        "decided": result.decided,
        "within_rounding": result.within_rounding,
        "rows": result.alignment.count,
        "pairing": _pairing(result.alignment),
        "inputs": list(map(_input, result.views)),
        "misfit_count": len(result.misfits),
        "gap_count": result.misfits.gaps,
        "misfits": [
            {
                "row": int(row) + 1,
                "lines": [_line(view, row) for view in result.views],
                "error": None if math.isnan(error) else error,
            }
            for row, error in misfits
        ],
        "runner_up": result.runner_up
        and _match(result.runner_up, result.alignment, None, in_detail=False),
        "deciding_sample": None if sample is None else sample.tolist(),
        "notes": result.notes,
    }


def of_inspection(result: Inspection | None) -> dict[str, object]:
    if not result:
        return {"schema": 1, "matches": [], "inputs": [], "inspection": None}
    return {
        "schema": 1,
        "matches": [],
        "rows": len(result.view),
        "inputs": [_input(found.view) for found in (result, *result.others)],
        "inspection": _inspection(result),
        "other_inspections": list(map(_inspection, result.others)),
        "notes": list(result.view.table.notes),
    }


def _inspection(result: Inspection) -> dict[str, object]:
    view, bad = result.view, np.flatnonzero(result.bad)
    return {
        "rotations": not len(bad),
        "testable": view.is_testable,
        "defect_range": finite_range(result.defects) if view.is_testable else None,
        "determinant_range": finite_range(result.determinants),
        "bad_count": len(bad),
        "bad_rows": [
            {"row": int(row) + 1, "line": _line(view, row), "problem": result.problem(row)}
            for row in bad[:_MOST_ROWS]
        ],
        "hints": result.hints,
    }


def _pairing(alignment: Alignment) -> dict[str, object]:
    lines = alignment.timing.lines if alignment.timing else ()
    return {
        "by": alignment.by,
        "rows": alignment.count,
        "interpolated": alignment.interpolated,
        "clocks": [
            {"columns": [n + 1 for n in line.clock.columns], "unit": line.words} for line in lines
        ],
    }


def finite_range(values: Floats | None) -> tuple[float, float] | None:
    finite = np.zeros(0) if values is None else values[np.isfinite(values)]
    return (float(np.min(finite)), float(np.max(finite))) if len(finite) else None


def _line(view: View, row: int) -> int | None:
    return int(view.table.lines[view.table_row(row)]) if view.table.has_lines else None


def _input(view: View) -> dict[str, object]:
    return {
        "name": view.table.name,
        "rows": len(view.table),
        "kind": view.kind,
        "columns": [column + 1 for column in view.columns],
        "headers": view.names,
        "precision": view.precision.words,
    }


def _match(
    match: Match, alignment: Alignment, sample: Floats | None, in_detail: bool
) -> dict[str, object]:
    others = match.equivalents() if in_detail or not match.moves_axes else []
    relation, score, convention = match.relation, match.score, match.convention(others)
    predicts = in_detail and sample is not None and len(sample) == match.spelling.a.size
    return {
        "convention": {key: getattr(convention, key) for key in _CONVENTION},
        "error": shown_error(score.error),
        "tolerance": shown_error(score.tolerance),
        "rows_fitting": score.fitting,
        "rows_compared": score.compared,
        "columns": [[column + 1 for column in view.columns] for view in match.views],
        "frames": _frames(match, match.spelling),
        **_offsets(match.spelling),
        "time_offset": alignment.lag,
        "code": match.code,
        "relation": relation and {"order": relation.order, "factors": relation.factors},
        "equivalents": [
            {
                "input_form": str(s.a),
                "output_form": str(s.b),
                "frames": _frames(match, s),
                **_offsets(s),
            }
            for s in others[: _MOST_EQUIVALENTS * in_detail]
        ],
        "prediction": match.predict(sample).tolist() if predicts and sample is not None else None,
    }


def _offsets(spelling: Spelling) -> dict[str, object]:
    return {f"{side}_offset": vector for side, vector in spelling.offset.vectors.items()}


def _frames(match: Match, spelling: Spelling) -> dict[str, object] | None:
    pair = match.frames(spelling)
    return pair and {f.side: {"axes": f.axes, "matrix": f.matrix, "name": f.name} for f in pair}
