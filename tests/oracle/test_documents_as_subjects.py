"""The four documents' adapters are their formulas, and break where docs/papers.md says."""

import importlib
import math
import random
import re

import numpy as np
import pytest

from exact_reference import rational_matrix, rational_unit_quaternion
from folders import ROOT
from rotcheck.adapters import hughes, wikipedia
from rotcheck.oracle import papers
from rotcheck.oracle.operations import distance
from rotcheck.suite import check
from rotcheck.suite.model.forms import parse_form

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

PAGE = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
# From the documents: the forms of the functions that break.
FORMS = {
    "baruh": {"matrix": "matrix:passive", "quat": "quat:xyzw", "axis_angle": "axis_angle:deg"},
    "hughes": {"quat": "quat:xyzw", "euler": "euler:312,intrinsic,deg"},
    "corduneanu": {"matrix": "matrix:passive", "euler": "euler:Rz(a0)Rx(a1)Rz(-a2),deg"},
    "wikipedia": {"quat": "quat:wxyz", "euler": "euler:xyz,extrinsic"},
}
BREAKS = [
    (document, *row)
    for document in FORMS
    for row in re.findall(
        r"(?m)^\| `(\w+)` \| .+ \| (.+) \| (NaN|\S+ rad) \|$",
        PAGE.split(f"\n## {document.title()}\n")[1].split("\n## ")[0],
    )
]

Q, OTHER = (np.array(rational_unit_quaternion(q), float) for q in ([3, -8, 2, -1], [1, 2, 4, 7]))
M = np.array(rational_matrix([1, -2, 5, 3]), float).reshape(3, 3)
AXIS, ANGLES = np.array([2, -3, 6]) / 7, np.array([-130.0, 41.0, 250.0])
# A function of an adapter, the exact formula that it codes, and arguments for both.
TWINS = [
    ("baruh.axis_angle_to_quat", "euler_parameters", AXIS, 350.0),
    ("baruh.quat_to_matrix", "transformation_matrix", Q),
    ("baruh.matrix_to_quat", "euler_parameters_by_largest", M),
    ("baruh.matrix_to_quat__trace", "euler_parameters_by_trace", M),
    ("baruh.quat_to_axis_angle", "axis_and_positive_angle", Q),
    ("hughes.axis_angle_to_quat", "quaternion", AXIS, 350.0),
    ("hughes.quat_multiply", "multiply", Q, OTHER),
    ("hughes.quat_inverse", "conjugate", Q),
    ("hughes.quat_inverse__second_form", "conjugate_second_form", Q),
    ("hughes.quat_rotate", "rotate", Q, AXIS),
    ("hughes.quat_rotate__transform", "transform", Q, AXIS),
    *(("hughes.quat_to_euler", "euler_angles", Q, s) for s in papers.hughes.SEQUENCES),
    *(("hughes.euler_to_quat", "quaternion_from_euler", ANGLES, s) for s in ("312", "131")),
    ("corduneanu.euler_to_matrix", "direction_cosines", ANGLES),
    ("corduneanu.matrix_to_euler", "angles_from_six_cosines", M),
    ("corduneanu.matrix_to_euler__five_cosines", "angles_from_five_cosines", M),
    ("wikipedia.quat_to_matrix", "homogeneous_matrix", 2 * Q),
    ("wikipedia.quat_to_matrix__inhomogeneous", "inhomogeneous_matrix", 2 * Q),
    ("wikipedia.euler_to_matrix", "body_321_matrix", ANGLES),
    ("wikipedia.euler_to_quat", "body_321_quaternion", ANGLES),
    ("wikipedia.quat_to_euler", "angles_by_atan2", OTHER),
    ("wikipedia.quat_to_euler__arctan", "angles_by_arctan", OTHER),
]


def adapter(document):
    return importlib.import_module(f"rotcheck.adapters.{document}")


def call(document, function, *arguments):
    return np.hstack(getattr(adapter(document), function)(*arguments))


@pytest.mark.parametrize("twin", TWINS, ids=lambda twin: twin[0])
def test_a_function_gives_the_numbers_of_its_exact_formula(twin):
    (document, function), formula, arguments = twin[0].split("."), twin[1], twin[2:]
    exact = papers.FORMULAS[f"{document}.{formula}"](*arguments).values
    np.testing.assert_allclose(call(document, function, *arguments), np.array(exact, float), 1e-12)


@pytest.mark.parametrize(("document", "function", "numbers", "result"), BREAKS)
def test_each_listed_input_breaks_as_listed(document, function, numbers, result):
    source, target = (
        parse_form(FORMS[document][kind]) for kind in function.partition("__")[0].split("_to_")
    )
    row = np.array(numbers.split(", "), float)
    sequence = ["312"] * (document == "hughes")
    got = call(document, function, row.reshape(3, 3) if len(row) == 9 else row, *sequence)
    if result == "NaN":
        assert np.isnan(got).any()
    else:
        error = distance(source.read(row.tolist()), target.read(got.tolist()))
        assert float(f"{error:.2g}") == float(result.removesuffix(" rad"))


@pytest.mark.parametrize("document", FORMS)
def test_a_check_fails_the_listed_functions_and_finds_the_conventions_true(document):
    report = check(document, samples=100, jobs=1)
    listed = {function for name, function, *_ in BREAKS if name == document}
    assert {function.name for function in report.functions if function.findings} == listed
    kinds = {finding.kind for function in report.functions for finding in function.findings}
    assert kinds <= {"wrong_rotation", "not_a_rotation", "precision_loss"}


@pytest.mark.parametrize(("is_locked", "share"), [(False, 1 / 4), (True, 1 / 5)])
def test_how_often_hughes_gives_nan(is_locked, share):
    draw, lost = random.Random(0), []
    for sequence in list(hughes.EULER_SEQUENCES) * 100:
        first, second, third = (draw.uniform(-180, 180) for _ in range(3))
        pole = draw.choice((0, 180) if sequence[0] == sequence[2] else (90, -90))
        angles = [first, pole, third] if is_locked else [first, second, 0]
        q = hughes.euler_to_quat(angles, sequence)
        lost.append(np.isnan(hughes.quat_to_euler(q, sequence)).any())
    assert np.mean(lost) == pytest.approx(share, abs=0.05)


def test_the_arctan_form_misses_three_quarters_of_all_rotations():
    q = np.random.default_rng(0).normal(size=(4, 20_000))
    q /= np.linalg.norm(q, axis=0)
    gaps = np.abs(np.subtract(wikipedia.quat_to_euler__arctan(q), wikipedia.quat_to_euler(q)))
    assert np.mean(gaps.max(axis=0) > math.pi / 2) == pytest.approx(0.75, abs=0.01)


def test_a_reproducer_holds_the_whole_method():
    (function,) = check("hughes", only="quat_to_euler[312]", samples=100, jobs=1).functions
    lost = next(finding for finding in function.findings if finding.kind == "not_a_rotation")
    with pytest.raises(AssertionError, match="finite"):
        exec(lost.reproducer, {})
