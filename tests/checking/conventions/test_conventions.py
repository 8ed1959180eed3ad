import itertools
import random

import numpy as np
import pytest

from rotcheck.suite import UsageError, check
from zoo import plain
from zoo.dressed import KINDS, SEQUENCES, Dress

PAIRS = list(itertools.permutations(KINDS, 2))


def run(subject, **options):
    return check(subject, **{"samples": 150} | options)


def findings(report, kind=None):
    return [x for f in report.functions for x in f.findings if kind in (None, x.kind)]


@pytest.mark.parametrize("draw", range(3))
@pytest.mark.parametrize(("source", "target"), PAIRS)
def test_any_convention_is_recovered(source, target, draw):
    dress = Dress.draw(random.Random(f"{source}/{target}/{draw}"))
    report = run({f"{source}_to_{target}": dress.conversion(source, target)})
    found, kinds = report.functions[0].convention, {source, target}
    assert found.quat_order == (dress.order if "quat" in kinds else None)
    assert found.inverted == (dress.inverted and "euler" not in kinds)
    assert found.euler == (dress.formula if "euler" in kinds else None)
    has_unit = kinds & {"euler", "axis_angle", "rotvec"}
    assert found.unit == (("deg" if dress.degrees else "rad") if has_unit else None)
    mixed = "euler" in kinds and len(set(dress.signs)) == 2
    slip = dress.inverted and not kinds & {"quat", "matrix", "euler"}
    told = [finding.kind for finding in findings(report)]
    assert told == ["mixed_signs"] * mixed + ["likely_slip"] * bool(slip)


@pytest.mark.parametrize("axes", SEQUENCES)
def test_every_formula_is_told_from_all_others(axes):
    from rotcheck.suite.checking.conventions.detection import detect
    from rotcheck.suite.model.operations import OPERATIONS

    angles = np.random.default_rng(0).uniform(-3, 3, (6, 3))
    for arguments in itertools.permutations(range(3)):
        for signs in itertools.product((1, -1), repeat=3):
            dress = Dress("xyzw", axes=axes, arguments=arguments, signs=signs)
            outputs = np.array(list(map(dress.conversion("euler", "quat"), angles)))
            (fit,) = detect(OPERATIONS["euler_to_quat"], angles, outputs)
            assert (str(fit.euler.euler), fit.quat_order) == (dress.formula, "xyzw")


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize("order", ["wxyz", "xyzw"])
def test_operations_say_only_what_they_can_know(order, inverted):
    report = run(Dress(order, inverted).operations())
    found = {f.name: (f.convention.quat_order, f.convention.inverted) for f in report.functions}
    assert found == {
        "quat_multiply": (order, inverted),
        "quat_inverse": (order, None),
        "quat_rotate": (order, inverted),
        "quat_slerp": (None, None),
        "quat_between": (order, inverted),
    }
    assert report.verdict == "pass"


def test_an_angle_that_is_only_passed_on_has_no_unit():
    subject = {"axis_angle_to_rotvec": lambda axis, angle: axis * angle}
    assert run(subject).functions[0].convention.unit is None
    assert run(subject, expect=["rotvec:deg", "axis_angle:deg"]).verdict == "pass"
    assert run(subject, expect=["rotvec:deg", "axis_angle:rad"]).verdict == "fail"


def test_the_readings_of_a_transposed_matrix_are_narrowed():
    transposed = {"quat_to_matrix": Dress(inverted=True).conversion("quat", "matrix")}

    def reading(others):
        return dict(run(transposed | others).conventions)["matrix"]

    assert all(words in reading({}) for words in ("passive", "row vectors", "JPL"))
    assert "JPL" not in reading(Dress().operations())
    assert "JPL" in reading(Dress(inverted=True).operations())
    assert "row vectors" not in reading(Dress(inverted=True).operations())


def test_a_branch_that_is_wrong_for_most_rotations_does_not_defeat_detection():
    def matrix_to_quat(m):
        return plain.matrix_to_quat(m) if np.trace(m) > 0.5 else plain.unit(m.ravel()[:4])

    (function,) = run({"matrix_to_quat": matrix_to_quat}, samples=2000).functions
    assert (function.convention.quat_order, function.convention.inverted) == ("wxyz", False)
    assert [finding.kind for finding in function.findings] == ["wrong_rotation"]


def test_each_sequence_has_its_own_convention():
    dresses = {"good": Dress(), "other": Dress(axes=(0, 1, 0), degrees=True)}
    subject = {
        "EULER_SEQUENCES": {"good": "zyx,intrinsic", "other": "xyx,intrinsic"},
        "quat_to_euler": lambda q, sequence: dresses[sequence].conversion("quat", "euler")(q),
    }
    good, other = run(subject).functions
    assert (good.verdict, other.verdict, other.convention.unit) == ("pass", "fail", "deg")
    assert [finding.id for finding in other.findings] == ["convention_mismatch:euler_unit"]


@pytest.mark.parametrize(
    ("dress", "expect", "fix"),
    [
        (Dress("xyzw"), "quat:wxyz", "move w to the front"),
        (Dress(), "quat:xyzw", "move w to the end"),
        (Dress(inverted=True), "matrix", "transpose"),
        (Dress(), "matrix:passive", "transpose"),
    ],
)
def test_a_mismatch_is_one_cause_with_its_fix(dress, expect, fix):
    subject = {
        "quat_to_matrix": dress.conversion("quat", "matrix"),
        "matrix_to_quat": dress.conversion("matrix", "quat"),
    }
    assert run(subject).verdict == "pass"
    (cause,) = run(subject, expect=expect).causes
    assert (cause.finding.kind, len(cause.members)) == ("convention_mismatch", 2)
    assert fix in cause.finding.fix
    # The fix ends with a form that would hold.
    assert run(subject, expect=cause.finding.fix.rpartition("declare ")[2]).verdict == "pass"


@pytest.mark.parametrize("draw", range(12))
def test_the_advice_on_euler_angles_works(draw):
    dress = Dress.draw(random.Random(draw))
    subject = {"quat_to_euler": dress.conversion("quat", "euler")}
    unit = ",deg" * dress.degrees
    assert run(subject, expect=f"euler:{dress.formula}{unit}").verdict == "pass"
    (finding,) = findings(run(subject, expect=f"euler:zyx,intrinsic{unit}"))
    assert run(subject, expect=finding.fix.rpartition("declare ")[2]).verdict == "pass"


def test_a_passive_matrix_and_euler_angles_may_be_declared_either_way():
    subject = {"euler_to_matrix": Dress(inverted=True).conversion("euler", "matrix")}
    assert run(subject, expect=["euler:zyx,intrinsic", "matrix:passive"]).verdict == "pass"
    assert run(subject, expect=["euler:zyx,intrinsic,passive", "matrix"]).verdict == "pass"
    (finding,) = findings(run(subject, expect=["euler:zyx,intrinsic", "matrix"]))
    assert "transpose" in finding.fix


def test_an_expected_sequence_need_only_be_among_the_labels():
    subject = {
        "EULER_SEQUENCES": ["210", "012"],
        "euler_to_quat": lambda a, sequence: plain.turns_to_quat(map(int, sequence), a),
    }
    assert run(subject, expect="euler:xyz,intrinsic").verdict == "pass"
    assert len(findings(run(subject, expect="euler:zxz,intrinsic"))) == 1


def test_an_expectation_that_checks_nothing_is_refused():
    with pytest.raises(UsageError, match="would check nothing"):
        run({"quat_to_matrix": plain.quat_to_matrix}, expect="mrp")


@pytest.mark.parametrize(
    ("name", "dress", "topic"),
    [
        ("quat_to_rotvec", Dress("xyzw"), "quat_order"),
        ("quat_to_rotvec", Dress(degrees=True), "rotvec_unit"),
        ("quat_to_matrix", Dress(inverted=True), "inverted"),
        ("quat_to_euler", Dress(arguments=(2, 1, 0)), "euler_formula"),
    ],
)
def test_the_odd_function_out_gets_a_warning(name, dress, topic):
    kinds = ("quat", "matrix", "euler", "rotvec")
    subject = {f"{a}_to_{b}": Dress().conversion(a, b) for a, b in itertools.permutations(kinds, 2)}
    report = run(subject | {name: dress.conversion(*name.split("_to_"))}, samples=20)
    assert [finding.id for finding in findings(report)] == [
        f"{name}:inconsistent_convention:{topic}"
    ]
    assert report.verdict == "warn"


def test_a_library_that_is_passive_throughout_agrees_with_itself():
    subject = {
        f"{a}_to_{b}": Dress(inverted="matrix" in (a, b)).conversion(a, b)
        for a, b in itertools.permutations(("quat", "matrix", "euler", "rotvec"), 2)
    }
    assert run(subject, samples=20).verdict == "pass"


@pytest.mark.parametrize(
    ("function", "kinds"),
    [
        (lambda q: np.eye(3), ["no_convention"]),
        (lambda q: np.full((3, 3), np.nan), ["not_a_rotation"]),
        (lambda q: q, ["not_a_rotation"]),
        (lambda q: 2 * plain.quat_to_matrix(q), ["not_a_rotation", "no_convention"]),
        (lambda q: 1 / 0, ["exception"]),
    ],
)
def test_a_function_that_fits_nothing_fails(function, kinds):
    report = run({"quat_to_matrix": function})
    assert report.functions[0].convention is None
    assert [finding.kind for finding in findings(report)] == kinds
    assert report.exit_code == 1
