"""Baselines of real libraries, and the example project."""

import configparser
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

from commands import rotcheck
from folders import ROOT
from rotcheck.suite import check
from toolchains import npm_directory, old_release_python

EXAMPLE = ROOT / "examples" / "project"


def test_transforms3d_passes_with_a_baseline_on_other_seeds(tmp_path):
    path = tmp_path / "b.yaml"
    only = ["matrix_to_axis_angle", "quat_to_euler[sxyz]", "matrix_to_euler[rzyz]"]
    options = {"only": only, "discover": False}
    written = check("transforms3d", **options, samples=2000, write_baseline=path)
    assert {cause.finding.severity for cause in written.accepted} == {"error", "warning"}
    for seed in (1, 2):
        report = check("transforms3d", **options, seed=seed, baseline=path)
        assert (report.verdict, report.gate.failures) == ("pass", ())


def test_pytransform3d_3_15_fails_against_a_baseline_from_3_16(tmp_path):
    path, options = (
        tmp_path / "b.yaml",
        {"only": "*from_matrix", "samples": 1000, "discover": False},
    )
    old, new = (old_release_python(f"pytransform3d==3.{minor}.0") for minor in (15, 16))
    assert check("pytransform3d", python=new, write_baseline=path, **options).verdict == "pass"
    report = check("pytransform3d", python=old, baseline=path, **options)
    assert report.verdict == "fail"
    assert any(failure.id.endswith(":inaccurate:half_turn") for failure in report.gate.failures)


def test_gl_matrix_does_not_normalise_a_stretched_matrix(monkeypatch):
    monkeypatch.chdir(npm_directory())
    report = check(
        "gl-matrix", only="*getRotation", samples=100, require="normalises", discover=False
    )
    assert [cause.finding.kind for cause in report.causes] == ["broken_requirement"]
    assert "stretched by column" in report.causes[0].finding.summary


@pytest.fixture
def project(tmp_path):
    return Path(shutil.copytree(EXAMPLE, tmp_path / "project"))


def run_workflow_gate(project):
    workflow = yaml.safe_load((project / ".github" / "workflows" / "rotations.yml").read_text())
    runs = [step.get("run", "") for step in workflow["jobs"]["gate"]["steps"]]
    (command,) = [run for run in runs if run.startswith("rotcheck")]
    words = shlex.split(command.replace("$GITHUB_STEP_SUMMARY", "summary.md"))
    return rotcheck(*words[1:], cwd=project)


def test_the_example_passes_its_gate_and_its_tests(project):
    result = run_workflow_gate(project)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "display does not spin" in (project / "summary.md").read_text()
    tox = configparser.ConfigParser()
    tox.read(project / "tox.ini")
    command = tox["testenv:tests"]["commands"].removesuffix("{posargs}").split()
    tests = subprocess.run(
        [sys.executable, "-m", *command], cwd=project, capture_output=True, text=True
    )
    assert tests.returncode == 0, tests.stdout
    assert "5 passed, 1 xfailed" in tests.stdout


def test_the_example_fails_when_its_code_is_broken(project, monkeypatch):
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)
    code = project / "attitude.py"
    code.write_text(code.read_text().replace("1e-4", "1e-2"))
    result = run_workflow_gate(project)
    assert result.returncode == 1
    assert "grown error: quat_to_euler:inaccurate:gimbal_lock" in result.stdout
    file, line = re.search(r"^::error file=(\w+\.py),line=(\d+)", result.stdout, re.M).groups()
    source = code.read_text().splitlines()
    assert file == "attitude.py" and any("1e-2" in text for text in source[: int(line)])
    failed = ElementTree.parse(project / "rotcheck.xml").findall(".//testcase[failure]")
    assert [case.get("name") for case in failed] == ["quat_to_euler"]
