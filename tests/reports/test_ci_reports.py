"""JUnit, Markdown, annotations, and the schema of the JSON report."""

import json
from dataclasses import replace
from pathlib import Path
from typing import get_args
from xml.etree import ElementTree

import jsonschema
import pytest
from markdown_it import MarkdownIt

from commands import strict_json
from folders import TESTS
from gate_subjects import SAMPLES, subject
from rotcheck import suite
from rotcheck.suite import check
from rotcheck.suite.model.results import GateKind, Line
from rotcheck.suite.reports import FORMATS, renderers

SAMPLES_V1 = TESTS / "samples" / "v1"
SCHEMA = json.loads((Path(suite.__file__).parent / "schemas" / "report.json").read_text())
HOSTILE = "]]><b>&amp;\x00\x1b\ud800\uffff é | *a* _b_ [c](d) `e` 50%0A, @me\n```\n::error::x\r# h"


def render(report, name):
    return renderers(report)[name]()


@pytest.fixture(scope="module")
def plain():
    return check(subject(loss=1e-9, nan_within=1e-9, sequences="xz"), samples=SAMPLES)


@pytest.fixture(scope="module")
def gated():
    """Against the sample, it has gate failures of many kinds, and an accepted finding."""
    functions = subject(snap=1e-3, snapping="", nan_within=1e-9, sequences="xy")
    turn = functions["euler_to_matrix"]
    functions["euler_to_matrix"] = lambda angles, sequence: turn(
        -angles if sequence == "yzx" else angles, sequence
    )
    to_quat = functions["rotvec_to_quat"]
    functions["rotvec_to_quat"] = lambda v: -to_quat(v)
    return check(functions, samples=SAMPLES, baseline=SAMPLES_V1.with_name("v2") / "baseline.yaml")


@pytest.fixture(scope="module")
def accepted():
    functions = subject(snap=1e-4, snapping="x")
    return check(functions, samples=SAMPLES, baseline=SAMPLES_V1 / "baseline.yaml")


@pytest.fixture
def hostile(plain):
    function = plain.functions[0]
    finding = replace(function.findings[0], summary=HOSTILE, message=HOSTILE, reproducer=HOSTILE)
    function = replace(
        function,
        sequence=HOSTILE,
        file=f"/a,b:{HOSTILE}".replace("\0", "").replace("\ud800", ""),
        line=3,
        facts={"warns": HOSTILE},
        findings=(finding, replace(finding, accepted=HOSTILE)),
    )
    return replace(plain, subject=HOSTILE, notes=(HOSTILE,), functions=(function,))


def test_real_and_frozen_reports_meet_the_schema(plain, gated, accepted):
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    nonsense = check({"quat_to_matrix": lambda q: [float("inf")] * 9}, samples=10)
    texts = [render(report, "json") for report in (plain, gated, accepted, nonsense)]
    for text in [*texts, (SAMPLES_V1 / "report.json").read_text()]:
        jsonschema.validate(strict_json(text), SCHEMA)


def test_the_schema_describes_every_field(gated):
    document, definitions = strict_json(render(gated, "json")), SCHEMA["$defs"]
    function = next(function for function in document["functions"] if function["findings"])
    finding = definitions["finding"]["properties"] | definitions["example"]["properties"]
    assert document.keys() == SCHEMA["properties"].keys()
    assert function.keys() == definitions["function"]["properties"].keys()
    assert function["findings"][0].keys() == finding.keys()


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_shows_every_gate_failure(gated, name):
    kinds = get_args(GateKind)
    assert {*kinds} == set(SCHEMA["$defs"]["gate_failure"]["properties"]["kind"]["enum"])
    failures = tuple(replace(gated.gate.failures[0], kind=kind) for kind in kinds)
    text = render(replace(gated, gate=replace(gated.gate, failures=failures)), name).replace(
        "_", " "
    )
    assert [kind for kind in kinds if kind.replace("_", " ") not in text] == []


def test_accepted_findings_take_one_line_each(accepted):
    text = render(accepted, "text")
    assert "error:" not in text
    (line,) = [line for line in text.splitlines() if "returns a different rotation" in line]
    assert "Our gyroscope cannot resolve" in line
    assert "::error" not in render(accepted, "github")


def statuses(report):
    root = ElementTree.fromstring(render(report, "junit"))
    cases = {case.get("name"): [part.tag for part in case] for case in root.iter("testcase")}
    counts = [int(root.find("testsuite").get(key)) for key in ("tests", "failures", "skipped")]
    tags = list(cases.values())
    assert counts == [len(cases), tags.count(["failure"]), tags.count(["skipped"])]
    return cases


def test_junit_has_a_case_for_each_function_and_sequence(plain, gated, accepted):
    assert statuses(plain) == {
        "rotvec_to_quat": ["failure"],
        "euler_to_matrix[xyz]": [],
        "euler_to_matrix[zyx]": [],
    }
    assert statuses(gated)["euler_to_matrix[zyx]"] == ["failure"]  # it has vanished
    assert statuses(accepted)["rotvec_to_quat"] == ["skipped"]


def test_junit_fails_on_a_warning_only_if_strict():
    for strict, tag in ((False, "system-out"), (True, "failure")):
        report = check(subject(loss=1e-9), only="rotvec*", samples=50, strict=strict)
        assert statuses(report) == {"rotvec_to_quat": [tag]}


def test_text_stays_text_in_junit(hostile):
    root = ElementTree.fromstring(render(hostile, "junit").encode("ascii"))
    assert root.find(".//b") is None
    assert r"]]><b>&amp;\x00\x1b\ud800\uffff é" in root.find(".//failure").get("message")


def test_text_stays_text_in_markdown(hostile):
    parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])
    tokens = parser.parse(render(hostile, "markdown"))
    inline = [token for token in tokens if token.type == "inline"]
    assert {child.type for token in inline for child in token.children} == {"text"}
    assert all("<b>" not in token.content for token in tokens if token.type == "html_block")
    assert sum(token.type == "fence" for token in tokens) == 2
    shown = ["".join(child.content for child in token.children) for token in inline]
    whole = [text for text in shown if "<b>&amp;" in text]
    assert len(whole) == 6  # headline, title, the two cells of the accepted row, fact and note
    assert all("| *a* _b_ [c](d) `e`" in text and "@me" not in text for text in whole)


def test_text_stays_text_in_annotations(hostile):
    error, notice = render(hostile, "github").splitlines()
    assert notice.startswith("::notice ")
    properties, message = error.removeprefix("::").split("::", 1)
    assert [pair.partition("=")[0] for pair in properties.split(" ", 1)[1].split(",")] == [
        "file",
        "line",
        "title",
    ]
    assert "50%250A" in message


def test_only_the_users_own_files_are_annotated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path.parent))
    (tmp_path / "own.py").write_text(
        "# quat2mat is wrong\n\ndef quat2mat(q):\n    return [0] * 9\n"
    )
    report = check("own:quat2mat", operation="quat_to_matrix", samples=10)
    assert render(report, "github").startswith(f"::error file={tmp_path.name}/own.py,line=3,")
    assert check("transforms3d.quaternions:quat2mat", samples=10).functions[0].file is None


def test_annotations_past_githubs_limit_are_counted_and_named(gated):
    failure = gated.gate.failures[0]
    failures = tuple(replace(failure, id=None, summary=f"number {n}.") for n in range(13))
    lines = render(replace(gated, gate=replace(gated.gate, failures=failures)), "github").split(
        "\n"
    )
    assert all(f"number {n}." in line for n, line in enumerate(lines[:10]))
    assert sum(line.startswith("::error") for line in lines) == 10
    assert "3 more errors" in lines[-2] and "number 12." in lines[-2]


def test_a_junit_case_has_only_what_jenkins_allows(plain):
    function = replace(plain.functions[0], file="/src/a.py", line=3)
    report = replace(plain, subject="a.py", functions=(function,))
    case = ElementTree.fromstring(render(report, "junit")).find(".//testcase")
    assert case.attrib == {"classname": "rotcheck.a_py", "name": "rotvec_to_quat", "time": "0"}
    assert case.find("failure").text.endswith("src/a.py:3")


def test_an_annotation_goes_to_the_first_traced_line_of_the_users_own(plain):
    lines = Line("/lib/site-packages/a.py", 1), Line("/src/b.py", 7)
    finding = replace(plain.functions[0].findings[0], lines=lines, severity="error")
    function = replace(plain.functions[0], file="/src/a.py", line=3, findings=(finding,))
    assert "b.py,line=7," in render(replace(plain, functions=(function,)), "github")
