"""`rotcheck compare`, as a user runs it."""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

import toolchains
from folders import TESTS
from rotcheck import suite
from rotcheck.suite.cli import group
from rotcheck.suite.reports.comparison import FORMATS

SCHEMAS = Path(suite.__file__).parent / "schemas"
SAMPLE = TESTS / "samples" / "v1" / "compare.json"
SOUND = "def quat_inverse(q):\n    return q * [1, -1, -1, -1]\n"
FAULTY = "def quat_inverse(q):\n    return q * [1, -1, -1, -1] if q[0] < 0.999 else q\n"
RODRIGUES = """
import numpy as np

def rotvec_to_quat(v):
    angle = np.linalg.norm(v)
    return [np.cos(angle / 2), *(v * np.sinc(angle / 2 / np.pi) / 2)]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sources = {"sound": SOUND, "faulty": FAULTY, "other": RODRIGUES, "broken": "1 / 0"}
    for name, source in sources.items():
        Path(f"{name}.py").write_text(source)


def run(*arguments, command="compare"):
    words = [command, "--samples", "200", *map(str, arguments)]
    return CliRunner().invoke(group, words, catch_exceptions=False)


def validated(text):
    document = json.loads(text)
    jsonschema.validate(document, json.loads((SCHEMAS / "compare.json").read_text()))
    return document


def compared(*arguments):
    return validated(run(*arguments, "--format", "json").stdout)


def labels(document):
    return [subject["label"] for subject in document["subjects"]]


@pytest.mark.parametrize(("other", "code"), [("other.py", 0), ("faulty.py", 1), ("broken.py", 3)])
def test_every_format_tells_of_every_subject(other, code):
    result = run(other, "sound.py", *(f"--format={name}={name}.out" for name in FORMATS))
    assert result.exit_code == code
    for name in FORMATS:
        text = Path(f"{name}.out").read_text().replace("\\", "")
        assert other in text and "sound.py" in text and "quat_inverse" in text
        assert ("ZeroDivisionError" in text) == (code == 3)
    assert ("ZeroDivisionError" in result.stderr) == (code == 3)
    assert validated(Path("json.out").read_text())["verdict"] == ("fail" if code else "pass")


@pytest.mark.parametrize("name", FORMATS)
def test_a_subject_that_cannot_run_exits_3_in_each_format(name):
    result = run("--command", "./absent", "--format", name)
    assert result.exit_code == 3
    assert "cannot start" in result.stdout


def test_json_holds_the_report_of_check():
    options = ("--seed", 3, "--tolerance", 0.5, "--strict")
    alone = json.loads(run("faulty.py", *options, "--format", "json", command="check").stdout)
    (subject,) = compared("faulty.py", *options)["subjects"]
    assert subject == {"label": "faulty.py", "error": None, "report": alone}


def test_the_first_release_of_the_format_still_validates():
    assert labels(validated(SAMPLE.read_text())) == ["faulty.py", "sound.py", "broken.py"]


def test_equal_subjects_get_distinct_labels_and_show_no_change():
    shutil.copy("sound.py", "a@b.py")
    document = compared("a@b.py", "a@b.py")
    assert labels(document) == ["a@b.py #1", "a@b.py #2"]
    assert document["changes"] == [{"before": "a@b.py #1", "after": "a@b.py #2", "differences": []}]


def test_two_releases_of_a_python_library():
    """pyquaternion 0.9.2 slerps the long way round."""
    old = toolchains.old_release_python("pyquaternion==0.9.2")
    document = compared(
        f"pyquaternion@{old}", "pyquaternion", "--only", "quat_slerp", "--no-discover"
    )
    assert labels(document) == ["pyquaternion 0.9.2", "pyquaternion 0.9.9"]
    assert [subject["report"]["verdict"] for subject in document["subjects"]] == ["fail", "warn"]
    gone = [x["text"] for x in document["changes"][0]["differences"] if x["kind"] == "gone"]
    assert any(text.startswith("error: quat_slerp") for text in gone)


def test_two_releases_of_a_javascript_library():
    old, new = toolchains.npm_directory("three@0.93.0"), toolchains.npm_directory()
    options = ["--no-discover", "--only", "quat_inverse", "--output", "out.json"]
    result = run(f"three@{old}", f"three@{new}", *options)
    assert result.exit_code == 0
    assert labels(validated(Path("out.json").read_text())) == ["three 0.93.0", "three 0.187.0"]


def test_globs_and_forms_need_only_concern_some_subject():
    only = ("--only", "quat_inverse", "--only", "rotvec_*")
    document = compared("sound.py", "other.py", *only, "--expect", "rotvec:deg")
    assert [subject["report"]["verdict"] for subject in document["subjects"]] == ["pass", "fail"]


def test_as_applies_to_single_functions():
    Path("one.py").write_text(SOUND.replace("quat_inverse", "flip"))
    result = run("one.py:flip", "faulty.py", "--as", "quat_inverse")
    (row,) = (x.split() for x in result.stdout.splitlines() if x.startswith("  quat_inverse"))
    assert (row[1], row[3]) == ("pass", "fail")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give the subjects"),
        ("sound.py absent.py", "absent.py: no such file"),
        ("sound.py scipy@1.11", "1.11 is no Python interpreter"),
        ("sound.py scipy@", "say after the @"),
        ("sound.py --python absent", "--python absent: no such program"),
        ("sound.py --as quat_inverse", "--as is for single functions"),
        ("sound.py other.py --only quat_inverse", "matches no function of other.py"),
        ("sound.py --only quat_inverse --only typo", "--only typo concerns no function"),
        ("sound.py --expect mrp", "--expect mrp concerns no function"),
        ("sound.py faulty.py --output faulty.py", "--force"),
        ("sound.py --format junit", "unknown format"),
    ],
)
def test_a_mistake_gets_one_message(arguments, message):
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
