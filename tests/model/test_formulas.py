"""The float formulas, run on plain floats and held against the oracle."""

import math
from dataclasses import replace

import numpy as np
import pytest

from formula_samples import FORMS, QUATERNIONS, TOLERANCES, chord, numbers, turned
from rotcheck import oracle
from rotcheck.suite.model.forms import all_forms, parse_form
from rotcheck.suite.model.formulas.floats import FLOAT_ARITHMETIC as OPS
from rotcheck.suite.model.limits import Limits
from rotcheck.suite.model.operations import OPERATIONS, Signature
from rotcheck.suite.model.operations.parts.measures import FloatContext
from rotcheck.suite.model.representations import REPRESENTATIONS
from rotcheck.suite.model.sampling.stream import Stream
from some_operations import SOME_OPERATIONS

ROUNDING = 4e-15  # some twenty ulp of 1, and far below the lower line of 1e-13
ROTATIONS = list(map(oracle.from_quat, QUATERNIONS))


def rotation_of(form, values):
    exact = form.read(values)
    return oracle.pose_rotation(exact) if form.kind not in REPRESENTATIONS else exact


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_numbers_are_read_as_the_oracle_reads_them(form):
    formulas = form.representation.formulas
    for rotation in ROTATIONS:
        values = numbers(form, rotation)
        formulas.require_valid(OPS, values, form, TOLERANCES)
        right = oracle.to_quat(rotation_of(replace(form, passive=False), values)).values
        assert chord(formulas.to_quaternion(OPS, values, form), right) < ROUNDING


@pytest.mark.parametrize(
    "form", [form for form in FORMS if form.kind not in REPRESENTATIONS], ids=str
)
def test_translations_are_read_as_the_oracle_reads_them(form):
    for rotation in ROTATIONS:
        values = numbers(form, rotation)
        right = oracle.pose_translation(replace(form, passive=False).read(values)).values
        got = form.representation.formulas.to_translation(OPS, values, form)
        assert math.dist(got, right) < ROUNDING * math.hypot(*right)


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_angle_between_two_results_keeps_its_digits(form):
    formulas = form.representation.formulas
    for rotation in ROTATIONS[:4]:
        for angle in (1e-13, 1e-7, 0.5, 3.1):
            got, expected = numbers(form, turned(rotation, angle)), numbers(form, rotation)
            (right,) = oracle.angle_between(*(rotation_of(form, x) for x in (got, expected))).values
            assert (
                abs(formulas.angle_between(OPS, got, expected, form, TOLERANCES) - right) < ROUNDING
            )


@pytest.mark.parametrize(
    ("text", "values", "complaint"),
    [
        ("quat:xyzw", [0, 0, 0, 1.00001], "not a unit quaternion"),
        ("matrix", [1, 0, 0, 0, 1, 0, 0, 0, -1], "not a rotation"),
        ("matrix", [1, 0, 0, 0, 1.00001, 0, 0, 0, 1], "not a rotation"),
        ("matrix", [1, 0, 0, 0, 1, 0, 0.00001, 0, 1], "not a rotation"),
        ("axis_angle:deg", [0, 0, 0, 0.001], "a zero axis"),
        ("sixd:interleaved", [1, 2, 0, 0, 0, 0], "two parallel vectors"),
        ("pq:xyz_xyzw", [1, 0, 0, 0, 0, 0, 0], "not a unit quaternion"),
        ("pose:rows", [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], "its border"),
        ("pose", [2, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], "not a rotation"),
    ],
)
def test_numbers_that_are_no_rotation_are_refused(text, values, complaint):
    form = parse_form(text)
    with pytest.raises(AssertionError, match=complaint):
        form.representation.formulas.require_valid(OPS, values, form, TOLERANCES)


def test_of_a_tiny_turn_only_the_size_is_compared():
    form = parse_form("axis_angle")
    formulas = form.representation.formulas
    error = formulas.angle_between(OPS, [0, 0, 0, -3e-7], [0, 0, 1, 5e-7], form, TOLERANCES)
    assert error == pytest.approx(2e-7, abs=1e-21)


@pytest.mark.parametrize(
    "name",
    [
        *SOME_OPERATIONS,
        "twist_to_pose",
        "pose_to_twist",
        "pq_to_dq",
        "trs_to_affine",
        "affine_to_trs",
    ],
)
def test_each_measure_gives_the_oracles_error(name):
    operation = OPERATIONS[name]
    source, target = (
        all_forms(kind)[-1] if kind else None
        for kind in (operation.source_kind, operation.target_kind)
    )
    signature = Signature(operation, source, target)
    inputs = operation.probes.uniform(Stream(name), operation, source, 1)
    expected = [float(x) for x in signature.exact_answer(inputs[0].tolist()).values]
    if target:
        right = signature.exact_rotation(inputs[0].tolist())
        if target.kind not in REPRESENTATIONS:
            moved = [float(x) + 1e-3 for x in oracle.pose_translation(right).values]
            got = numbers(target, turned(oracle.pose_rotation(right), 1e-5), moved)
        else:
            got = numbers(target, turned(right, 1e-3))
    else:
        got = [x + 1e-3 * math.cos(n) for n, x in enumerate(expected)]
    scale = np.broadcast_to(operation.measure.scale(signature, inputs)[0], len(got)).tolist()
    context = FloatContext(target, TOLERANCES, scale)
    exact_error = operation.measure.exact_error(signature, inputs[0], got, Limits())
    assert exact_error > 1e-6
    error = operation.measure.float_error(OPS, got, expected, context)
    assert error == pytest.approx(exact_error, abs=ROUNDING)


def test_a_difference_of_nearly_half_a_turn_may_go_either_way():
    expected, got = [0, math.pi - 1e-9, 0], [0, 1e-9 - math.pi, 0]
    context = FloatContext(None, TOLERANCES, None)
    error = OPERATIONS["quat_minus"].measure.float_error(OPS, got, expected, context)
    assert error == pytest.approx(2e-9, abs=ROUNDING)


@pytest.mark.parametrize("form", [x for x in FORMS if f"{x.kind}_between" in OPERATIONS], ids=str)
def test_a_landing_is_the_angle_from_the_turned_vector_to_the_other(form):
    u, v = [2 / 7, 3 / 7, 6 / 7], [-2 / 3, 1 / 3, 2 / 3]
    got = numbers(form, ROTATIONS[1])
    landed = oracle.rotate(form.read(got), u).values
    (right,) = oracle.angle_between(
        oracle.between(landed, v), oracle.from_quat([1, 0, 0, 0])
    ).values
    error = OPERATIONS[f"{form.kind}_between"].ambiguity.float_error(OPS, got, u + v, form)
    assert abs(error - right) < ROUNDING
