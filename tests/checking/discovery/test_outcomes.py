"""Every function of a rotation file is checked or listed, and a gross slip is an error."""

import contextlib
import json

import numpy as np
import pytest

from rotcheck.suite.model.results import Reason
from rotcheck.suite.reports import as_json, text
from small_libraries import blamed, check_library, checked, errors, line_of, unchecked
from toolchains import require
from zoo import plain

ENTRIES = [
    *("1 - 2 * (y * y + z * z)", "2 * (x * y - w * z)", "2 * (x * z + w * y)"),
    *("2 * (x * y + w * z)", "1 - 2 * (x * x + z * z)", "2 * (y * z - w * x)"),
    *("2 * (x * z - w * y)", "2 * (y * z + w * x)", "1 - 2 * (x * x + y * y)"),
]
SLIPPED = [*ENTRIES[:5], "2 * (y * z - w * y)", *ENTRIES[6:]]


def definition(suffix, name, entries):
    rows = ", ".join(f"[{', '.join(entries[n : n + 3])}]" for n in (0, 3, 6))
    if suffix == "py":
        return f"def {name}(q):\n    w, x, y, z = q\n    return np.array([{rows}])\n"
    if suffix == "mjs":
        return f"export function {name}(q) {{\n  const [w, x, y, z] = q;\n  return [{rows}];\n}}\n"
    steps = "".join(f"  m[{n // 3}][{n % 3}] = {entry};\n" for n, entry in enumerate(entries))
    parts = "  double w = q[0], x = q[1], y = q[2], z = q[3];\n"
    return f"void {name}(const double q[4], double m[3][3]) {{\n{parts}{steps}}}\n"


@pytest.fixture(scope="module", params=["py", "mjs", "c"])
def slipped(request, tmp_path_factory):
    """A file with one formula twice, once with a wrong letter; and its report."""
    suffix = request.param
    if tool := {"mjs": "node", "c": "cc"}.get(suffix):
        require(tool)
    file = tmp_path_factory.mktemp(suffix) / f"frames.{suffix}"
    source = definition(suffix, "quat2mat", ENTRIES) + definition(suffix, "quat2dcm", SLIPPED)
    return file, check_library(file.parent, file.name, source)


def test_a_slip_in_the_main_formula_is_an_error_and_its_sound_twin_has_none(slipped):
    _, report = slipped
    assert set(checked(report)) == {"quat2mat", "quat2dcm"}
    assert blamed(report) == {"quat2dcm"}
    assert (report.exit_code, report.unchecked) == (1, ())


def test_the_error_has_the_nearest_convention_and_an_input_that_shows_the_entry(slipped):
    (finding,) = (x for x in errors(checked(slipped[1])["quat2dcm"]) if x.kind == "no_convention")
    assert finding.entries == (5,)
    assert (finding.nearest.input_form, finding.nearest.output_form) == ("quat:wxyz", "matrix")
    right = plain.quat_to_matrix(finding.input).ravel()
    assert np.flatnonzero(~np.isclose(finding.got, right)).tolist() == [5]


def test_the_text_and_json_say_where_the_function_is_and_which_entry_is_off(slipped):
    file, report = slipped
    line = line_of(file, "quat2dcm(")
    with contextlib.chdir(file.parent):
        shown, document = text.render(report), json.loads(as_json.render(report))
    assert f" {file.name}:{line}\n" in shown
    assert "quat:wxyz -> matrix, under which only entry 5 is off" in shown
    (function,) = (x for x in document["functions"] if x["findings"])
    assert function["definition"] == {"file": file.name, "line": line}
    (finding,) = (x for x in function["findings"] if x["kind"] == "no_convention")
    assert (finding["nearest"]["quat_order"], finding["entries"]) == ("wxyz", [5])


CHORES = [f"chore_{letter}" for letter in "abcdefghijkl"]
MIXED = """
def quat2mat(q):
    return sound.quat_to_matrix(q)

def mat2quat(m):
    return sound.matrix_to_quat(m)

def doohickey(m):
    return sound.matrix_to_quat(m)

def gizmo(a, b):
    return sound.quat_multiply(a, b)

def widget(a, b):
    return np.asarray(a) * np.asarray(b)

def save_quat(q):
    raise SystemExit("never called")

def _hidden(q):
    return sound.quat_to_matrix(q)
""" + "".join(f"\ndef {name}():\n    return 'done'\n" for name in CHORES)


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    return check_library(tmp_path_factory.mktemp("mixed"), "toolbox.py", MIXED)


def test_results_name_a_function_whose_name_says_nothing(mixed):
    operations = {name: function.operation for name, (function,) in checked(mixed).items()}
    assert operations == {
        "quat2mat": "quat_to_matrix",
        "mat2quat": "matrix_to_quat",
        "doohickey": "matrix_to_quat",
        "gizmo": "quat_multiply",
    }
    assert unchecked(mixed)["widget"].kind is Reason.FITS_NO_OPERATION
    assert mixed.verdict == "pass"


def test_every_other_public_function_is_listed(mixed):
    assert set(unchecked(mixed)) == {"widget", "save_quat", *CHORES}
    assert not any(entry.doubtful for entry in mixed.unchecked)
    assert unchecked(mixed)["save_quat"].kind is Reason.MAY_HAVE_EFFECTS
    assert "toolbox.save_quat" not in mixed.called


def test_the_first_line_counts_what_was_checked_unless_that_is_all(mixed, slipped):
    assert "(4 of 18 functions checked)" in text.render(mixed).splitlines()[0]
    assert "checked" not in text.render(slipped[1]).splitlines()[0]


def test_verbose_lists_all_that_the_short_report_only_counts(mixed):
    short, verbose = text.render(mixed), text.render(mixed, verbose=True)
    assert not all(name in short for name in CHORES)
    assert all(name in verbose for name in CHORES)


HALF_ADAPTER = """
def quat_to_matrix(q):
    return sound.quat_to_matrix(q)

def mat2quat(m):
    w = math.sqrt(max(0, 1 + np.trace(m))) / 2
    return np.array([4 * w * w, m[2, 1] - m[1, 2], m[0, 2] + m[2, 0], m[1, 0] - m[0, 1]]) / (4 * w)
"""


def test_one_name_of_an_adapter_does_not_hide_the_function_beside_it(tmp_path):
    report = check_library(tmp_path, "helpers.py", HALF_ADAPTER)
    assert blamed(report) == {"mat2quat"}
    assert checked(report)["quat_to_matrix"][0].name == "quat_to_matrix"


@pytest.mark.parametrize(
    "declaration",
    [
        "CONVENTIONS = {}",
        "UNCHECKED = {}",
        "def quat_inverse__plain(q): return sound.quat_inverse(q)",
    ],
)
def test_a_file_that_declares_itself_an_adapter_is_not_searched(tmp_path, declaration):
    report = check_library(tmp_path, "helpers.py", HALF_ADAPTER + declaration)
    assert "quat_to_matrix" in checked(report)
    assert "mat2quat" not in checked(report)
    assert (report.verdict, report.called) == ("pass", ())


def test_discover_searches_a_declared_adapter_too(tmp_path):
    report = check_library(tmp_path, "helpers.py", HALF_ADAPTER + "CONVENTIONS = {}", discover=True)
    assert blamed(report) == {"mat2quat"}
