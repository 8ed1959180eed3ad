"""Exit code 0 always stands for a verdict."""

import json
from pathlib import Path

import pytest

from commands import rotcheck
from rotcheck.suite import UsageError, check
from zoo import plain

MATRIX = "transforms3d.quaternions:quat2mat"


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("quat_to_matrix", "positive-w"),
        ("quat_to_matrix", "range"),
        ("matrix_to_quat", "range"),
        ("rotvec_to_quat", "normalises"),
    ],
)
def test_a_requirement_that_applies_to_no_function_is_refused(name, word):
    function = {name: getattr(plain, name)}
    for subject, options in (
        (function, {"require": word}),
        (function | {"REQUIRE": [word]}, {}),
        (plain, {"require": word, "only": name}),
    ):
        with pytest.raises(UsageError, match=f"{word} would check nothing"):
            check(subject, samples=50, **options)


def test_a_projects_requirement_may_be_narrowed_away():
    Path("pyproject.toml").write_text('[tool.rotcheck]\nrequire = "positive-w"\nsamples = 50')
    assert rotcheck("check", "baruh", "--only", "quat_to_matrix").returncode in (0, 1)
    assert rotcheck("check", MATRIX).returncode == 2


def test_in_a_comparison_a_requirement_must_concern_some_subject():
    words = ["compare", MATRIX, "--samples", "50", "--require", "positive-w"]
    assert rotcheck(*words).returncode == 2
    assert rotcheck(*words, "transforms3d.quaternions:mat2quat").returncode == 0


@pytest.mark.parametrize(("slip", "code", "verdict"), [(0, 5, "undecided"), (0.1, 1, "fail")])
def test_golden_vectors_that_were_cut_down_cannot_pass(slip, code, verdict):
    rotcheck("golden", "quat:wxyz", "rotvec", "--count", "200", "--output", "g.json")
    golden = json.loads(Path("g.json").read_text())
    golden["vectors"] = golden["vectors"][:3]
    Path("g.json").write_text(json.dumps(golden))
    results = [[x + slip for x in vector["expected"]] for vector in golden["vectors"]]
    Path("results.json").write_text(json.dumps(results))
    done = rotcheck("verify", "g.json", "results.json", "--format=json=r", "--format=junit=j")
    assert done.returncode == code and json.loads(Path("r").read_text())["verdict"] == verdict
    assert "only 3 of its 200 vectors" in done.stdout.splitlines()[0]
    assert 'type="no_verdict"' in Path("j").read_text()
