"""Users' case files: what is accepted, and the line and cause of what is not."""

import re

import pytest

from folders import ROOT
from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.storage.cases import load_cases

GOOD = {
    "id": "mine",
    "from": "quat:wxyz",
    "to": "rotvec",
    "input": "[0, 0, 0, 1]",
    "expected": "[0, 0, pi]",
    "precision": "exact",
    "source": "algebra",
    "why": "A test.",
}
HALF_TURN_APART = {"operation": "quat_slerp", "to": None, "input": "[1,0,0,0, 0,0,0,1, 1/2]"}
OPPOSITE = {"operation": "quat_between", "to": None, "input": "[[0, 0, 1], [0, 0, -1]]"}
QUARTER = {"input": "[1, 0, 0, 1]", "precision": "1e-3"}
FORMULA = {"from": None, "to": None, "formula": "hughes.next_axis", "input": "312"}


def write(folder, changes, name="cases.yaml"):
    fields = {key: value for key, value in (GOOD | changes).items() if value is not None}
    path = folder / name
    body = "\n    ".join(f"{key}: {value}" for key, value in fields.items())
    path.write_text(f"schema: 1\ncases:\n  - {body}\n", encoding="utf-8")
    return path


@pytest.mark.parametrize(
    "changes",
    [
        {"expected": "[0, 0, -pi]"},
        {"expected": "[0, 0, 3pi]"},
        {"expected": "[0, 0, -3.1416]", "precision": "1e-5"},
        {"to": "quat:xyzw", "expected": "[0, 0, -1, 0]"},
        {"to": "euler:zxz,intrinsic,deg", "expected": "[100, 0, 80]"},
        {"to": "euler:zyx,intrinsic", "expected": "[0, pi, pi]"},
        {"to": "axis_angle", "input": "[1, 0, 0, 0]", "expected": "[[0, 3/5, 4/5], 0]"},
        {"from": "rotvec", "input": "[0.1, 0, 0]", "expected": "[1/10, 0, 0]"},
        {"from": "rotvec", "input": "[pi, 0, 0]", "binary": "float64",
         "expected": "[0x1.921fb54442d18p+1, 0, 0]"},
        {"precision": "1e-90"},
        QUARTER | {"to": "axis_angle:deg", "expected": "[0.0005, 0, -1, 270.0005]"},
        QUARTER | {"to": "mrp", "expected": "[0, 0, -2.414]"},
        HALF_TURN_APART | {"expected": "[sqrt(1/2), 0, 0, -sqrt(1/2)]"},
        OPPOSITE | {"expected": "[0, 3/5, 4/5, 0]"},
        FORMULA | {"expected": "[0, 0, 1]"},
    ],
    ids=str,
)  # fmt: skip
def test_any_right_spelling_is_accepted(tmp_path, changes):
    assert [case.id for case in load_cases([write(tmp_path, changes)])] == ["mine"]


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"expected": "[0, 0, 3.14]"}, "expected", "the oracle gives [0, 0, 3.1415926535897932]"),
        ({"expected": "[1e-300, 0, pi]"}, "expected", "not right exactly"),
        ({"expected": "[0, 0, pi+1e-70]", "precision": "1e-80"}, "expected", "not right"),
        (QUARTER | {"expected": "[0, 0, 1.572]"}, "expected", "not right within 1e-3"),
        (QUARTER | {"expected": "[0, 0, -1.571]"}, "expected", "not right"),
        (QUARTER | {"to": "quat:wxyz", "expected": "[1, 0, 0, 1]"}, "expected", "not right"),
        (QUARTER | {"to": "quat:wxyz", "expected": "[0, 0, 0, 0]"}, "expected", "not right"),
        (QUARTER | {"to": "axis_angle", "expected": "[0, 0, 2, pi/2]"}, "expected", "not right"),
        (QUARTER | {"to": "axis_angle:deg", "expected": "[0,0,1,90.2]"}, "expected", "not right"),
        (QUARTER | {"to": "rotvec:deg", "expected": "[0, 0, 450.1]"}, "expected", "not right"),
        ({"to": "matrix", "expected": "[-2,0,0, 0,-2,0, 0,0,2]"}, "expected", "not right"),
        (HALF_TURN_APART | {"expected": "[0, 0, 0, 1]"}, "expected", "not right"),
        (OPPOSITE | {"expected": "[0, 0, 0, 1]"}, "expected", "not right"),
        ({"input": "[0,5, 0,5, 0,5, 0,5]"}, "input", "not 8; a decimal comma"),
        ({"input": "[0; 0; 0; 1]"}, "input", "takes 4 numbers"),
        ({"input": "0 0 0 1"}, "input", "put them in brackets"),
        ({"input": "[[0, 0], [0, 1]]"}, "input", "lengths [4], not [2, 2]"),
        ({"input": "[0, 0, 0, one]"}, "input", "cannot read 'one'"),
        ({"input": "[0, 0, 0, .nan]"}, "input", "not a finite number"),
        ({"input": "[0, 0, 0, 0]"}, "input", "zero quaternion"),
        ({"input": "[0, 0, 0, 1e400]"}, "input", "too large for a float64"),
        ({"input": "[0, 0, 0, 1e39]", "binary": "float32"}, "input", "too large for a float32"),
        ({"input": "{w: 1}"}, "input", "'input' must be a list"),
        ({"input": "[]"}, "input", "'input' is empty"),
        ({"expected": "[0, 0]"}, "expected", "takes 3 numbers"),
        ({"expected": "[0, 0, x]"}, "expected", "cannot read 'x'"),
        ({"precision": "0,001"}, "precision", "not a comma"),
        ({"precision": "-1"}, "precision", "positive number or exact"),
        ({"from": "quat"}, "from", "quat:wxyz or quat:xyzw"),
        ({"to": None}, "id", "lacks 'to'"),
        ({"why": None}, "id", "lacks 'why'"),
        ({"expected": None, "expectd": "[0, 0, pi]"}, "expectd", "Did you mean expected?"),
        ({"id": "my case"}, "id", "An id has letters"),
        ({"unique": "maybe"}, "unique", "must be true or false"),
        ({"operation": "slerp"}, "operation", "Did you mean quat_slerp?"),
        ({"operation": "quat_inverse"}, "to", "leave out 'to'"),
        (OPPOSITE | {"from": "matrix"}, "from", "needs from: quat"),
        ({"printed": "[0, 0, 3]"}, "id", "needs 'erratum'"),
        ({"printed": "[3]", "erratum": "Short."}, "printed", "takes 3 numbers"),
        (FORMULA | {"formula": "hughes.nextaxis"}, "formula", "Did you mean hughes.next_axis?"),
        (FORMULA | {"to": "matrix"}, "to", "takes no 'to'"),
        (FORMULA | {"input": "[[3, 1, 2]]"}, "input", "not an axis sequence"),
        (FORMULA | {"expected": "[0, 1]"}, "expected", "takes 3 numbers"),
    ],
)  # fmt: skip
def test_a_bad_case_gets_its_line_and_cause(tmp_path, changes, key, cause):
    path = write(tmp_path, changes)
    lines = path.read_text().splitlines()
    line = next(n for n, text in enumerate(lines, 1) if text.lstrip(" -").startswith(f"{key}:"))
    with pytest.raises(UsageError, match=f"^{re.escape(f'{path}:{line}: ')}.*{re.escape(cause)}"):
        load_cases([path])


def test_a_bad_default_is_blamed_where_it_stands(tmp_path):
    path = write(tmp_path, {"from": None})
    path.write_text("from: quaternion\n" + path.read_text())
    with pytest.raises(UsageError, match=r"cases\.yaml:1: .*unknown form"):
        load_cases([path])


def test_folders_are_searched_and_each_file_is_read_once(tmp_path):
    for name in ("deeper", ".hidden", "empty"):
        (tmp_path / name).mkdir()
    first = write(tmp_path, {})
    write(tmp_path / "deeper", {"id": "other"}, "more.YML")
    write(tmp_path / ".hidden", {})
    assert [case.id for case in load_cases([tmp_path, str(first)])] == ["mine", "other"]
    with pytest.raises(UsageError, match=r"already used at .*cases\.yaml:3"):
        load_cases([first, tmp_path / ".hidden"])
    with pytest.raises(UsageError, match=r"holds no \.yaml"):
        load_cases([tmp_path / "empty"])


def test_the_examples_in_the_docs_are_right(tmp_path):
    page = (ROOT / "docs" / "vectors.md").read_text(encoding="utf-8")
    for n, text in enumerate(re.findall("```yaml\n(.*?)```", page, re.DOTALL)):
        (tmp_path / f"{n}.yaml").write_text(text, encoding="utf-8")
    assert len(load_cases([tmp_path])) == page.count("- id:")
