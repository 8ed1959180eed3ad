"""Every operation on every form: sound code passes, faulty code is caught, choices are named."""

import math

import numpy as np
import pytest

from one_function import before_and_after_mending
from rotcheck.suite import check
from rotcheck.suite.model.operations import OPERATIONS
from rotcheck.suite.model.operations.distance import Distance
from rotcheck.suite.model.representations.mrp import MRP
from zoo import every_form, faulty_operations, plain
from zoo.every_form import SOUND


def alone(name, function, conventions=None, **options):
    subject = {name: function, "CONVENTIONS": conventions}
    (report,) = check(subject, **{"samples": 200} | options).functions
    return report


def test_the_zoo_has_every_operation():
    verbs = ("multiply", "inverse", "rotate", "slerp", "between", "distance", "normalise")
    named = {name for name, known in OPERATIONS.items() if known.verb in verbs}
    assert {name for name in named if not name.startswith(("pose_", "pq_", "dq_"))} <= set(SOUND)


@pytest.mark.parametrize("kind", every_form.READERS)
def test_sound_code_gets_no_finding(kind):
    report = check(SOUND, only=f"{kind}_*", samples=1000, seed=len(kind))
    assert [(f.name, x.summary, x.input) for f in report.functions for x in f.findings] == []
    assert min(function.cases for function in report.functions) >= 4


@pytest.mark.parametrize(
    ("function", "kind", "place"),
    faulty_operations.FAULTS,
    ids=lambda x: getattr(x, "__name__", ""),
)
def test_faulty_code_is_caught(function, kind, place):
    findings = alone(function.__name__, function, samples=2000).findings
    assert (kind, place) in [(x.kind, x.id.rpartition(":")[2]) for x in findings]


@pytest.mark.parametrize(
    "name",
    [
        "quat_distance__no_absolute_value",
        "quat_normalise__wide_guard",
        "rotvec_between__cross_product",
        "sixd_to_matrix__no_projection",
        "matrix_to_gibbs__by_trace",
    ],
)
def test_a_reproducer_fails_until_the_function_is_mended(name, tmp_path):
    _, before, after = before_and_after_mending(
        tmp_path, "faulty_operations", name, "every_form", samples=500
    )
    assert "AssertionError" in before.stderr
    assert after.returncode == 0, after.stderr


def test_the_unit_of_each_distance_is_named():
    factors = {"rad_full": 1, "rad_half": 0.5, "deg_full": 180 / math.pi, "deg_half": 90 / math.pi}
    subject = {
        f"matrix_distance__{words}": lambda a, b, f=factor: f * SOUND["matrix_distance"](a, b)
        for words, factor in factors.items()
    }
    report = check(subject, samples=200)
    assert report.verdict == "pass"
    assert [f"{f.convention.unit}_{f.convention.angle}" for f in report.functions] == list(factors)


@pytest.mark.parametrize(
    ("words", "cut"),
    [
        ("columns", lambda m: m.T[:2]),
        ("columns,interleaved", lambda m: m[:, :2]),
        ("rows", lambda m: m[:2]),
        ("rows,interleaved", lambda m: m[:2].T),
    ],
)
def test_each_6d_form_is_named_on_either_side(words, cut):
    places = cut(np.arange(9).reshape(3, 3)).ravel()

    def sixd_to_matrix(x):
        m = np.zeros(9)
        m[places] = x
        vectors = m.reshape(3, 3)[:2] if "rows" in words else m.reshape(3, 3).T[:2]
        columns = SOUND["sixd_to_matrix"](vectors.ravel())
        return columns.T if "rows" in words else columns

    subject = {"matrix_to_sixd": lambda m: cut(m).ravel(), "sixd_to_matrix": sixd_to_matrix}
    report = check(subject | {"CONVENTIONS": {"matrix": "active"}}, samples=200)
    there, back = (function.convention for function in report.functions)
    assert report.verdict == "pass"
    assert (there.input_form, there.output_form) == ("matrix", f"sixd:{words}")
    assert (back.input_form, back.output_form) == (f"sixd:{words}", "matrix")
    other = "rows" if "columns" in words else "columns"
    assert check(subject, samples=2, expect=f"sixd:{other}").verdict == "fail"
    assert check(subject, samples=2, expect=f"sixd:{words}").verdict == "pass"


def test_a_reversed_product_of_matrices_is_a_convention_until_it_is_declared():
    assert alone("matrix_multiply", lambda a, b: b @ a).convention.inverted
    (finding,) = alone("matrix_multiply", lambda a, b: b @ a, {"matrix": "active"}).findings
    assert finding.id == "convention_mismatch:product_order"


def test_a_product_of_euler_angles_shows_no_formula_but_can_refute_one():
    function = SOUND["euler_multiply"]
    assert alone("euler_multiply", function).convention.euler is None
    assert alone("euler_multiply", function, {"euler": "zyx,intrinsic"}).verdict == "pass"
    assert alone("euler_multiply", function, {"euler": "zxz,intrinsic"}).verdict == "fail"
    assert alone("euler_rotate", SOUND["euler_rotate"]).convention.euler == "Rz(a0)Ry(a1)Rx(a2)"


def test_a_helper_with_the_name_of_a_later_operation_stops_nothing():
    subject = {"quat_to_matrix": plain.quat_to_matrix, "matrix_multiply": lambda a, b, out: None}
    report = check(subject, samples=20)
    assert report.verdict == "pass"
    assert "matrix_multiply is not checked" in report.notes[0]


@pytest.mark.parametrize("name", ["mrp_to_quat", "quat_to_mrp", "quat_distance"])
def test_without_a_bulk_version_the_oracle_judges_fewer_probes(name, monkeypatch):
    for method in ("decode", "encode"):
        monkeypatch.delattr(type(MRP.codec), method)
    monkeypatch.delattr(Distance, "bulk")
    function = getattr(plain, name, None) or SOUND[name]
    sound = alone(name, function, samples=6000)
    assert sound.verdict == "pass"
    assert 100 < sound.probes < 1000
    assert alone(name, lambda *x: np.round(function(*x), 9), samples=20).verdict == "warn"
