"""A baseline of code that has no adapter holds each function to the way in which it was called."""

import contextlib
import importlib
import shutil

import pytest

from folders import ROOT, TESTS
from rotcheck.suite import check
from rotcheck.suite.checking.gate.baseline_file import read_baseline
from small_libraries import write_library
from toolchains import require

CONJUGATE = "def quat_conj(q):\n    return sound.quat_inverse(q)\n"
SLERP = "def slerp(a, b, t):\n    return sound.quat_slerp(a, b, float(t))\n"
REFUSING = "def mat2quat(m):\n    raise ValueError('no')\n"
PITCH = """
def quat2rpy(q):
    a, b, c = sound.quat_to_euler(q / np.linalg.norm(q))
    return [a, %s, c]
"""


def gate(folder, source, *, name="lib.py", write=False, **options):
    write_library(folder, name.partition(":")[0], source)
    options["write_baseline" if write else "baseline"] = "b.yaml"
    with contextlib.chdir(folder):
        return check(name, **{"samples": 200, "jobs": 1, **options})


def kinds(report):
    assert report.exit_code == bool(report.gate.failures)
    return {failure.kind for failure in report.gate.failures}


@pytest.fixture(scope="module")
def edits():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "benchmarks")
        return importlib.import_module("gate_edits")


@pytest.mark.parametrize(
    ("name", "only", "failing", "passing"),
    [
        (
            "attitude.py",
            ["quat_rotate", "quat_inverse", "euler_to_quat"],
            {"swapped parameters": "changed_call", "another default order": "changed_call"},
            ["parameters renamed", "an alias", "a function moved to another file"],
        ),
        (
            "attitude.mjs",
            ["quat_to_matrix", "quat_multiply"],
            {"storage by row": "changed_convention", "the output last": "changed_call"},
            ["a typed array"],
        ),
        (
            "attitude.c",
            ["quat_rotate", "quat_inverse"],
            {"swapped parameters": "changed_call", "a pointer for a value": "changed_call"},
            ["fields in another order"],
        ),
    ],
)
def test_edits_of_the_benchmark(edits, tmp_path, name, only, failing, passing):
    if not name.endswith(".py"):
        require("cc" if name.endswith(".c") else "node")
    for neighbour, text in edits.NEIGHBOURS.items():
        (tmp_path / neighbour).write_text(text)
    gate(tmp_path, (edits.FOLDER / name).read_text(), name=name, write=True, only=only)
    changes = dict([*edits.regressions(name), *edits.harmless(name)])
    for words, kind in failing.items():
        assert kind in kinds(gate(tmp_path, changes[words], name=name, only=only)), words
    for words in passing:
        assert not kinds(gate(tmp_path, changes[words], name=name, only=only)), words


@pytest.mark.parametrize("name", ["lib.py", "lib.py:slerp"])
def test_a_changed_call_is_shown_and_can_be_accepted(tmp_path, name):
    gate(tmp_path, SLERP, name=name, write=True)
    swapped = SLERP.replace("(a, b, t)", "(t, a, b)")
    (failure,) = gate(tmp_path, swapped, name=name).gate.failures
    if name == "lib.py":
        assert "slerp(q1, q2, t) no longer works" in failure.summary
        assert "now works as slerp(t, q1, q2)" in failure.summary
    assert failure.kind == "changed_call"
    gate(tmp_path, swapped, name=name, write=True)
    assert not kinds(gate(tmp_path, swapped, name=name))
    assert "changed_call" in kinds(gate(tmp_path, SLERP, name=name))


def test_a_function_with_our_name_must_keep_an_adapters_arguments(tmp_path):
    source = "def quat_inverse(q):\n    return np.array([1, -1, -1, -1]) * q\n"
    gate(tmp_path, source, write=True)
    by_name = "def quat_inverse(q):\n    return [q.w, -q.x, -q.y, -q.z]\n"
    assert kinds(gate(tmp_path, by_name)) >= {"changed_call"}


def test_what_a_search_would_now_pass_over_fails_with_an_input_and_stays_recorded(tmp_path):
    source = "def flip(q):\n    return sound.quat_inverse(q)\n" + SLERP
    gate(tmp_path, source, write=True)
    broken = source.replace("sound.quat_inverse(q)", "sound.quat_inverse(q)[::-1] * 3")
    report = gate(tmp_path, broken)
    assert kinds(report) == {"new_finding"} and report.causes[0].finding.input
    assert gate(tmp_path, broken, write=True).accepted


def test_rewriting_says_what_it_drops_that_still_exists(tmp_path):
    gate(tmp_path, CONJUGATE + SLERP, write=True)
    source = CONJUGATE + "def slerp(a, b, t, u):\n    raise ValueError(u)\n"
    assert kinds(gate(tmp_path, source)) == {"changed_call"}
    notes = gate(tmp_path, source, write=True).notes
    assert any(note.startswith("dropped slerp, which still exists") for note in notes)


def test_the_only_function_may_stop_answering(tmp_path):
    gate(tmp_path, CONJUGATE, write=True)
    assert kinds(gate(tmp_path, "def quat_conj(q, more):\n    return q.other\n")) == {
        "changed_call"
    }


def test_a_new_doubt_fails_until_it_is_recorded(tmp_path):
    gate(tmp_path, CONJUGATE, write=True)
    assert kinds(gate(tmp_path, CONJUGATE + REFUSING)) == {"new_doubt"}
    gate(tmp_path, CONJUGATE + REFUSING, write=True)
    assert read_baseline(tmp_path / "b.yaml").doubtful == ("mat2quat",)
    assert not kinds(gate(tmp_path, CONJUGATE + REFUSING, strict=True))


@pytest.mark.parametrize(
    "before", ["math.nan if abs(b) > 1.57 else b", "b + a * a"], ids=["NaN", "no convention"]
)
def test_a_fix_does_not_fail_for_the_smaller_error_that_was_hidden(tmp_path, before):
    gate(tmp_path, PITCH % before, write=True)
    fixed = PITCH % "b - 1e-4 * (abs(b) > 1.57)"
    report = gate(tmp_path, fixed)
    assert not kinds(report) and report.accepted
    assert any(note.startswith("improved") for note in report.notes)
    gate(tmp_path, fixed, write=True)
    assert "new_finding" in kinds(gate(tmp_path, PITCH % before))


def test_one_cause_is_one_entry_with_one_reason(tmp_path):
    def library(mended):
        snap = "np.eye(4)[0] if math.hypot(*v) < 1e-4 * %d else sound.rotvec_to_quat(v)"
        return "".join(
            f"def rotvec2quat_{x}(v):\n    return {snap % (x not in mended)}\n" for x in "uvw"
        )

    gate(tmp_path, library(""), write=True)
    path = tmp_path / "b.yaml"
    (entry,) = read_baseline(path).entries
    assert len(entry.functions) == 3 and path.read_text().count("results:") == 1
    assert kinds(gate(tmp_path, library(""), strict=True)) == {"missing_reason"}
    path.write_text(path.read_text().replace("not yet reviewed", "Too small to matter."))
    report = gate(tmp_path, library("u"), strict=True)
    assert not kinds(report) and "improved" in report.notes[0]
    assert kinds(gate(tmp_path, library("uvw"))) == {"stale_entry"}
    gate(tmp_path, library("u"), write=True)
    (entry,) = read_baseline(path).entries
    assert (len(entry.functions), entry.reason) == (2, "Too small to matter.")


@pytest.mark.parametrize(
    "call",
    [
        "[call, np.save, [text, a], q]",
        "[field, __class__, q]",
        "[method, 'x);print(1', q]",
        "[call, quat_conj, print(1)]",
        "[object, q, [tuple, [text, 'a: 1']]]",
        "[address, q]",
    ],
)
def test_a_baseline_cannot_hold_code(tmp_path, call):
    gate(tmp_path, CONJUGATE, write=True)
    path = tmp_path / "b.yaml"
    path.write_text(path.read_text().replace("[call, quat_conj, q]", call))
    (failure,) = gate(tmp_path, CONJUGATE).gate.failures
    assert failure.kind == "changed_call" and "Error" not in failure.summary


@pytest.mark.parametrize("version", ["v2", "v3"])
def test_a_frozen_baseline_of_a_plain_file_holds_and_keeps_its_words(tmp_path, version):
    shutil.copy(TESTS / "samples" / version / "plain-baseline.yaml", path := tmp_path / "b.yaml")
    source = (ROOT / "benchmarks" / "plain" / "attitude.py").read_text()
    assert not kinds(gate(tmp_path, source, strict=True))
    assert "grown_error" in kinds(gate(tmp_path, source.replace("1e-5", "1e-3")))
    before = {entry.reason for entry in read_baseline(path).entries}
    gate(tmp_path, source, write=True)
    assert {entry.reason for entry in read_baseline(path).entries} >= before
    assert "# Agreed with the display team." in path.read_text() and read_baseline(path).calls
