"""Doubtful functions are one warning, in every format."""

import contextlib
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from commands import rotcheck
from rotcheck.suite import check
from small_libraries import write_library

LIBRARY = """
def quat2mat(q):
    return sound.quat_to_matrix(q)

def quat2mrp(q):
    return np.sin(3 * np.asarray(q[:3]) + q[3])

def quat2euler(q):
    raise ValueError("to do")

def greeting():
    return "hello"
"""
DOUBTFUL = ["attitude.quat2mrp", "attitude.quat2euler"]
FORMATS = ("text", "json", "junit", "github", "markdown", "html")
QUICK = {"samples": 20, "jobs": 1}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("doubts")
    write_library(folder, "attitude.py", LIBRARY)
    return folder


def in_every_format(folder, *flags):
    """Return the exit code, and the report in each format."""
    files = {name: folder / f"report{len(flags)}.{name}" for name in FORMATS}
    formats = [f"--format={name}={file}" for name, file in files.items()]
    run = rotcheck("check", "attitude.py", "--samples=20", "--jobs=1", *formats, *flags, cwd=folder)
    return run.returncode, {name: file.read_text("utf-8") for name, file in files.items()}


@pytest.fixture(scope="module")
def reports(folder):
    code, reports = in_every_format(folder)
    assert code == 0
    return reports


def junit_outcomes(xml):
    cases = ElementTree.fromstring(xml).iter("testcase")
    return {case.get("name"): case.find("failure") is not None for case in cases}


def test_the_first_lines_have_one_warning_for_all_that_is_doubtful(reports):
    first, row, scope = reports["text"].splitlines()[:3]
    assert first.endswith("no findings, but 2 functions are doubtful (1 of 4 functions checked)")
    assert row.split()[:4] == ["warning", "doubtful", "attitude.quat2mrp", "+1"]
    assert "1 function, 2 more doubtful, 1 more not checked" in scope


def test_the_text_lists_doubts_apart_from_what_is_merely_not_checked(reports):
    doubtful, rest = reports["text"].partition("\nDoubtful\n")[2].split("\nNot checked\n")
    assert "quat2mrp" in doubtful and "ValueError: to do" in doubtful
    assert "greeting" in rest and "greeting" not in doubtful and "quat2mrp" not in rest


def test_json_marks_each_entry(reports):
    document = json.loads(reports["json"])
    marks = {entry["name"]: entry["doubtful"] for entry in document["unchecked"]}
    assert marks == {**dict.fromkeys(DOUBTFUL, True), "attitude.greeting": False}
    assert document["verdict"] == "warn"


def test_github_gets_one_warning(reports):
    (warning,) = (x for x in reports["github"].splitlines() if x.startswith("::warning"))
    assert all(name in warning for name in DOUBTFUL) and "greeting" not in warning


@pytest.mark.parametrize(
    ("name", "heading", "next_heading"),
    [
        ("markdown", ">Doubtful<", ">Not checked<"),
        ("html", 'id="doubtful"', " not checked<"),
    ],
)
def test_pages_have_the_row_and_then_the_reasons(reports, name, heading, next_heading):
    top, _, rest = reports[name].partition(heading)
    assert "could not be judged, and may be wrong" in top
    section = rest[: rest.index(next_heading)]
    assert "quat2mrp" in section and "to do" in section and "greeting" not in section


def test_strict_fails_and_so_does_the_junit_case_for_the_doubts(folder, reports):
    code, strict = in_every_format(folder, "--strict")
    assert code == 1 and strict["text"].startswith("FAIL")
    sound = {"quat_to_matrix__quat2mat": False}
    assert junit_outcomes(reports["junit"]) == sound | {"doubtful": False}
    assert junit_outcomes(strict["junit"]) == sound | {"doubtful": True}


def test_doubts_do_not_fail_a_check_of_chosen_functions(folder):
    with contextlib.chdir(folder):
        assert check("attitude.py", only="quat_to_matrix", strict=True, **QUICK).verdict == "pass"


def test_doubts_do_not_fail_a_gate(folder):
    with contextlib.chdir(folder):
        check("attitude.py", write_baseline="baseline.yaml", **QUICK)
        assert check("attitude.py", baseline="baseline.yaml", strict=True, **QUICK).exit_code == 0


@pytest.mark.parametrize("flags", [[], ["--rotcheck-strict"]], ids=["lenient", "strict"])
def test_pytest_gets_a_test_for_the_doubts_which_fails_if_strict(folder, flags):
    options = ["--rotcheck=attitude.py", "-k", "doubtful", "-rP", "--junitxml=out.xml", *flags]
    command = [sys.executable, "-m", "pytest", *options]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert junit_outcomes((folder / "out.xml").read_text()) == {"doubtful": bool(flags)}
    assert all(name in run.stdout for name in DOUBTFUL)
