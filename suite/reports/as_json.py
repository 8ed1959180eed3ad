"""The report as JSON; `schemas/report.json` describes it."""

from dataclasses import asdict
from typing import Any

from ..model.results import Finding, FunctionReport, Line, Provenance, Report
from ..storage.strict_json import dumps
from . import phrases
from .paths import source_path


def render(report: Report) -> str:
    return dumps(document(report))


def document(report: Report) -> dict[str, Any]:
    return {
        "schema": 1,
        "verdict": report.verdict,
        "subject": report.subject,
        "version": report.version,
        "seed": report.seed,
        "samples": report.samples,
        "provenance": report.provenance and _provenance(report.provenance),
        "conventions": [{"topic": topic, "text": text} for topic, text in report.conventions],
        "causes": [
            {
                "cause": cause.finding.cause,
                "kind": cause.finding.kind,
                "severity": cause.finding.severity,
                "exposure": cause.finding.exposure,
                "share": cause.finding.share,
                "title": phrases.title(cause, report),
                "ids": list(dict.fromkeys(finding.id for _, finding in cause.members)),
            }
            for cause in report.causes
        ],
        "gate": report.gate and asdict(report.gate),
        "unfinished": report.unfinished,
        "notes": report.notes,
        "unchecked": [
            asdict(entry) | {"kind": entry.kind.name.lower()} for entry in report.unchecked
        ],
        "called": report.called,
        "functions": [_function(function) for function in report.functions],
    }


def _provenance(provenance: Provenance) -> dict[str, Any]:
    return vars(provenance) | {"sources": dict(phrases.sources(provenance))}


def _function(function: FunctionReport) -> dict[str, Any]:
    return vars(function) | {
        "file": function.file and source_path(function.file),
        "definition": function.definition and _line(function.definition),
        "convention": function.convention and function.convention.flattened(),
        "gradients": list(map(asdict, function.gradients)),
        "findings": [_finding(finding) for finding in function.findings],
    }


def _finding(finding: Finding) -> dict[str, Any]:
    first = {name: getattr(finding, name) for name in ("id", "kind", "severity", "region")}
    nearest = finding.nearest and finding.nearest.flattened()
    return first | asdict(finding) | {"lines": list(map(_line, finding.lines)), "nearest": nearest}


def _line(line: Line) -> dict[str, Any]:
    return {"file": source_path(line.file), "line": line.line}
