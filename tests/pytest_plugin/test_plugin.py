"""`pytest --rotcheck`, and `conformance_tests` in a test file."""

import os
import runpy
import shutil
import subprocess
import sys
from types import ModuleType
from xml.etree import ElementTree

import pytest

from folders import TESTS
from gate_subjects import adapter_source
from rotcheck.suite import pytest_plugin

SAMPLE = TESTS / "samples" / "v1" / "baseline.yaml"
# Notes each process that loads the adapter, and each sequence that it is called with.
SPY = """
import os
print(os.getpid(), file=open("pids", "a"))
_plain = euler_to_matrix
def euler_to_matrix(angles, sequence):
    print(os.getpid(), sequence, file=open("calls", "a"))
    return _plain(angles, sequence)
"""


def run_pytest(folder, *arguments):
    """Its output, and what became of each test."""
    command = [sys.executable, "-m", "pytest", "--junitxml=out.xml", *arguments]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    cases = ElementTree.parse(folder / "out.xml").iter("testcase")
    return result, {case.get("name"): "".join(part.tag for part in case) for case in cases}


def logged(folder, name, column):
    return {line.split()[column] for line in (folder / name).read_text().splitlines()}


@pytest.fixture
def project(tmp_path):
    source = adapter_source(snap=1e-4, snapping="xy", sequences="xy")
    (tmp_path / "ours.py").write_text(source + SPY)
    shutil.copy(SAMPLE, tmp_path / "b.yaml")
    return tmp_path


def test_the_option_needs_no_test_files_and_shares_one_run_among_workers(project):
    options = ["--rotcheck-baseline", "b.yaml", "--rotcheck-samples", "300", "-n", "2"]
    result, outcomes = run_pytest(project, "--rotcheck", "ours.py", *options)
    assert outcomes == {
        "rotvec_to_quat": "skipped",
        "euler_to_matrix[xyz]": "skipped",
        "euler_to_matrix[yzx]": "failure",
        "euler_to_matrix[zyx]": "failure",
    }
    assert "2 failed, 2 xfailed" in result.stdout
    assert "new finding: euler_to_matrix:inaccurate:identity" in result.stdout
    assert "vanished function: euler_to_matrix[zyx]" in result.stdout
    assert len(logged(project, "calls", 0)) == 1
    for pid in logged(project, "pids", 0) if os.name == "posix" else ():
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)


def test_a_test_file_runs_only_what_is_selected(project):
    (project / "test_it.py").write_text(
        "from rotcheck.suite import conformance_tests\n"
        "test_ours = conformance_tests('ours.py', samples=300)\n"
    )
    result, outcomes = run_pytest(project, "-k", "yzx")
    assert outcomes == {"test_ours[euler_to_matrix[yzx]]": "failure"}
    assert "returns a different rotation near the identity" in result.stdout
    assert logged(project, "calls", 1) == {"yzx"}


def test_a_subject_that_cannot_be_run_is_one_plain_error(tmp_path):
    result, _ = run_pytest(tmp_path, "--rotcheck=missing.py")
    assert result.returncode == pytest.ExitCode.INTERRUPTED
    assert "rotcheck: missing.py: no such file" in result.stdout
    assert "Traceback" not in result.stdout


def test_unused_it_imports_nothing_more(tmp_path):
    (tmp_path / "test_it.py").write_text(
        "import sys\n"
        "def test_it():\n"
        "    loaded = {m for m in sys.modules if m.startswith(('rotcheck.', 'numpy', 'yaml'))}\n"
        "    assert loaded == {'rotcheck.suite', 'rotcheck.suite.pytest_plugin'}\n"
    )
    assert run_pytest(tmp_path)[1] == {"test_it": ""}


def test_it_loads_under_a_pytest_that_exports_no_types(monkeypatch):
    monkeypatch.setitem(sys.modules, "pytest", ModuleType("pytest"))
    assert "pytest_addoption" in runpy.run_path(pytest_plugin.__file__)


@pytest.mark.parametrize("flags", [[], ["-n", "2"]])
def test_an_id_that_was_printed_runs_that_test_alone(project, flags):
    (project / "test_other.py").write_text("def test_other(): assert 1 + 1 == 2")
    listing, _ = run_pytest(project, "--rotcheck=ours.py", "--collect-only", "-q")
    (printed,) = (line for line in listing.stdout.splitlines() if "[yzx]" in line)
    _, outcomes = run_pytest(project, printed, "--rotcheck-samples", "300", *flags)
    assert outcomes == {"euler_to_matrix[yzx]": "failure"}


def test_an_id_of_the_projects_subject_runs_and_a_wrong_one_does_not(project):
    (project / "pyproject.toml").write_text('[tool.rotcheck]\nsubject = "ours.py"\nsamples = 300')
    assert run_pytest(project, "rotcheck::rotvec_to_quat")[1] == {"rotvec_to_quat": "failure"}
    result, _ = run_pytest(project, "rotcheck::rotvec_to_quad")
    assert result.returncode and "Did you mean rotvec_to_quat?" in result.stdout
