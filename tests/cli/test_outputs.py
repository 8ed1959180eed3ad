"""What a command may replace, and what it does when its output cannot be written."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from commands import COMMAND, rotcheck
from folders import TESTS
from rotcheck.suite.cli import group

SAMPLES = TESTS / "samples" / "v1"
QUICK = ["transforms3d.quaternions:quat2mat", "--samples", "50"]
SOURCE = "raise SystemExit('it was imported')\n"
REPORTS = [
    *((["check", *QUICK], x) for x in ("text", "json", "junit", "markdown", "github", "html")),
    *((["compare", *QUICK], x) for x in ("text", "json", "markdown", "html")),
    *((["identify", "1 0 0 0"], x) for x in ("text", "json", "html")),
    *((["identify", "0.5 0.5 0.5 0.5", "90 0 90"], x) for x in ("text", "json")),
    *((["translate", QUICK[0], QUICK[0]], x) for x in ("text", "json")),
    *((["convert", "quat:wxyz", "matrix", "1 0 0 0"], x) for x in ("text", "json")),
    *(([name], x) for name in ("adapters", "cases") for x in ("text", "json")),
]


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return CliRunner().invoke(group, list(words), catch_exceptions=False)


def assert_refused(result, path, content):
    assert result.exit_code == 2 and "--force" in result.stderr
    assert Path(path).read_text() == content


@pytest.mark.parametrize(("words", "name"), REPORTS, ids=lambda x: x if x[0].isalpha() else None)
def test_a_report_replaces_its_own_kind_and_nothing_else(words, name):
    command = [*words, "--format", f"{name}=out"]
    first = run(*command).exit_code
    assert first != 2 and Path("out").stat().st_size
    assert run(*command).exit_code == first
    for theirs in ("1 0 0\n", '{"schema": 1, "name": "mine"}\n', "PASS: my own test\n"):
        Path("out").write_text(theirs)
        assert_refused(run(*command), "out", theirs)


@pytest.mark.parametrize("name", ["geo.py", "pyproject.toml", "cases.yaml", "geo.c"])
def test_a_users_file_is_refused_before_any_work(name):
    Path("geo.py").write_text(SOURCE)
    Path(name).write_text(SOURCE)
    assert_refused(run("check", "geo", "--output", name), name, SOURCE)


def test_a_report_of_another_format_or_command_is_kept():
    run("check", *QUICK, "--output", "out.json")
    report = Path("out.json").read_text()
    assert_refused(run("check", *QUICK, "--format", "text=out.json"), "out.json", report)
    assert_refused(run("adapters", "--output", "out.json"), "out.json", report)


def test_an_empty_file_is_replaced_and_any_other_with_force():
    Path("out.txt").touch()
    assert run("adapters", "--output", "out.txt").exit_code == 0
    Path("out.txt").write_text("notes")
    assert run("adapters", "--output", "out.txt", "--force").exit_code == 0
    assert "scipy" in Path("out.txt").read_text()


def test_the_reports_of_the_first_release_are_replaced():
    for name, words in (("report", ["check", *QUICK]), ("compare", ["compare", *QUICK])):
        shutil.copy(SAMPLES / f"{name}.json", "out.json")
        assert run(*words, "--output", "out.json").exit_code == 0


@pytest.mark.parametrize("suffix", ["json", "yaml", "csv", "txt", "npz", "h"])
def test_golden_vectors_replace_only_golden_vectors(suffix):
    name = f"golden.{suffix}"
    command = ["golden", "quat:wxyz", "matrix", "--count", "3", "--output", name]
    shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
    assert [run(*command).exit_code, run(*command, "--seed", "1").exit_code] == [0, 0]
    os.chmod(name, 0o444)
    refused = run(*command)
    assert refused.exit_code == 2 and "read-only" in refused.stderr
    os.chmod(name, 0o644)
    Path(name).write_text("/* mine */\n")
    assert_refused(run(*command), name, "/* mine */\n")
    assert run(*command, "--force").exit_code == 0


def test_a_case_file_is_no_golden_file():
    cases = shutil.copy(SAMPLES / "cases.yaml", "cases.yaml")
    text = Path(cases).read_text()
    assert_refused(run("golden", "quat:wxyz", "matrix", "--output", cases), cases, text)


def test_a_report_cannot_go_where_the_baseline_does():
    result = run("check", *QUICK, "--write-baseline", "b", "--output", "b")
    assert result.exit_code == 2 and not Path("b").exists()


LOOPS = [
    ["check", *QUICK, "--output", "loop.json"],
    ["check", *QUICK, "--baseline", "loop.json"],
    ["check", *QUICK, "--write-baseline", "loop.json"],
    ["check", *QUICK, "--cases", "loop.json"],
    ["check", "loop.json/geo.py"],
    ["golden", "quat:wxyz", "matrix", "--output", "loop.json"],
    ["golden", "--check", "loop.json"],
    ["identify", "loop.json"],
    ["cases", "loop.json"],
]


@pytest.mark.parametrize("words", LOOPS, ids=" ".join)
def test_a_symlink_loop_is_one_line(words):
    os.symlink("loop.json", "loop.json")
    result = run(*words)
    assert result.exit_code == 2 and result.stderr.count("\n") == 1 and "loop" in result.stderr


def test_a_closed_pipe_leaves_the_exit_code_true():
    reader, writer = os.pipe()
    os.close(reader)
    for words in (["golden", "--check", SAMPLES / "golden.json"], ["--help"]):
        done = subprocess.run([*COMMAND, *words], stdout=writer, stderr=subprocess.PIPE)
        assert (done.returncode, done.stderr) == (0, b"")
    os.close(writer)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("flags", [[], ["--output", "/dev/full"]])
def test_a_full_disk_is_one_line(flags):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "adapters", *flags], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.count(b"\n") == 1 and b"No space left" in done.stderr


def test_piped_output_is_utf8_whatever_the_code_page():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    subject = "transforms3d.axangles:mat2axangle"
    done = rotcheck("check", subject, "--samples", "500", env=environment, encoding="utf-8")
    assert "\N{DEGREE SIGN}" in done.stdout
