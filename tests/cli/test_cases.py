"""`rotcheck cases`."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

from folders import TESTS
from rotcheck import suite
from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.cli.cases import command

SAMPLE = TESTS / "samples" / "v1" / "cases.yaml"


def run(*arguments):
    return CliRunner().invoke(command, list(map(str, arguments)))


def test_the_library_is_listed_without_a_path():
    result = run("--only", "cube-*")
    assert result.exit_code == 0
    first, *_, last = result.output.splitlines()
    assert first.split() == ["cube-x-y", "matrix", "->", "quat:wxyz"]
    assert last.startswith("24 cases, valid")


def test_json_meets_its_schema(tmp_path):
    output = tmp_path / "list.json"
    assert run(SAMPLE, "--format", "json", "--output", output).output == ""
    document = json.loads(output.read_text())
    schema = Path(suite.__file__).parent / "schemas" / "cases-list.json"
    jsonschema.validate(document, json.loads(schema.read_text()))
    tasks = [(case["operation"], case["from"], case["to"]) for case in document["cases"]]
    assert tasks[3:5] == [("quat_rotate", "quat:wxyz", None), (None, None, None)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.yaml"], "missing.yaml: cannot read it"),
        (["cases.yaml", "--only", "lokc"], "Did you mean lock?"),
        (["cases.yaml", "--output", "cases.yaml"], "replace it with --force"),
    ],
)
def test_mistakes_exit_2_and_lose_nothing(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, tmp_path)
    error = run(*arguments).exception
    assert isinstance(error, UsageError) and error.exit_code == 2
    assert cause in str(error)
    assert Path("cases.yaml").read_bytes() == SAMPLE.read_bytes()
