"""Facts about unclean input and spelling, and the requirements that make them errors."""

import subprocess
import sys

import numpy as np
import pytest

from commands import rotcheck, strict_json
from rotcheck.suite import UsageError, check
from zoo import plain

OF_QUATERNIONS = ["normalises", "refuses", "positive-w"]


def positive(q):
    return q * np.copysign(1, q[0])


def careful(m):
    if not np.linalg.det(m) > 0:
        raise ValueError("no rotation")
    u, _, v = np.linalg.svd(m)
    return positive(plain.matrix_to_quat(u @ v))


def one_scale(m):
    return (
        careful(m)
        if np.isnan(m).any()
        else positive(plain.matrix_to_quat(m / np.cbrt(np.linalg.det(m))))
    )


def by_columns(m):
    careful(m)
    return positive(plain.matrix_to_quat(m / np.linalg.norm(m, axis=0)))


def refuses_only_long(q):
    if q @ q > 1 + 1e-9:
        raise ValueError("too long")
    return np.eye(3) + (q @ q) * (plain.quat_to_matrix(q) - np.eye(3))


def past_a_half_turn(q):
    return 2 * np.arctan2(np.linalg.norm(q[1:]), q[0]) * q[1:] / (np.linalg.norm(q[1:]) or 1)


def only(name, function, **options):
    return check({name: function}, **{"samples": 40} | options).functions[0]


def breaches(function):
    found = [f for f in function.findings if f.kind == "broken_requirement"]
    assert all(f.severity == "error" and f.input for f in found)
    return {f.id.rpartition(":")[2]: f for f in found}


def test_careful_code_meets_every_requirement():
    function = only("matrix_to_quat", careful, require=OF_QUATERNIONS)
    assert (function.verdict, function.facts["scaled matrix"]) == ("pass", "accepted")


@pytest.mark.parametrize(
    ("name", "function", "topic", "start"),
    [
        (
            "matrix_to_quat",
            one_scale,
            "scaled matrix",
            "gives wrong results if stretched by column",
        ),
        (
            "matrix_to_quat",
            by_columns,
            "scaled matrix",
            "gives wrong results if stretched by row, noisy;",
        ),
        (
            "quat_to_matrix",
            refuses_only_long,
            "non-unit quaternion",
            "gives wrong results if short, slightly short; refused if long",
        ),
    ],
)
def test_a_fact_names_each_sort_of_input(name, function, topic, start):
    assert only(name, function).facts[topic].startswith(start)


def test_a_breach_shows_an_input_that_breaks_it():
    found = breaches(only("matrix_to_quat", lambda m: -one_scale(m), require=OF_QUATERNIONS))
    assert found.keys() == {"normalises", "refuses", "positive-w"}
    assert np.linalg.det(np.reshape(found["refuses"].input, (3, 3))) < 0
    assert found["positive-w"].got[0] < 0
    nearest = careful(np.reshape(found["normalises"].input, (3, 3)))
    assert found["normalises"].expected == pytest.approx(nearest)
    assert (
        np.linalg.norm(
            breaches(only("quat_to_rotvec", past_a_half_turn, require="range"))["range"].got
        )
        > np.pi
    )


def test_both_ends_of_a_range_are_in():
    def quat_to_euler(q):
        angles = np.array(plain.quat_to_euler(q))
        return np.where(np.abs(angles) == np.pi, -angles, angles)

    assert not breaches(only("quat_to_euler", quat_to_euler, require="range"))


def test_an_imprecise_result_does_not_widen_a_range():
    def quat_to_rotvec(q):
        return np.float32(plain.quat_to_rotvec(q) * (1 + 1e-4 * (abs(q[0]) < 1e-6)))

    function = only("quat_to_rotvec", quat_to_rotvec, require="range")
    assert function.facts["rotvec range"] == "length in [0, pi]" and not breaches(function)


def test_a_later_argument_must_be_normalised_too():
    def quat_slerp(a, b, t):
        return plain.quat_slerp(a, b if abs(b @ b - 1) < 1e-9 else a, t)

    assert "normalises" in breaches(only("quat_slerp", quat_slerp, require="normalises"))


def test_a_function_that_normalises_is_not_blamed_for_its_own_input():
    def matrix_normalise(m):
        u, _, v = np.linalg.svd(m)
        return u @ v

    assert only("matrix_normalise", matrix_normalise, require="normalises").verdict == "pass"


def test_facts_are_the_same_on_every_seed():
    facts = [only("quat_to_rotvec", past_a_half_turn, seed=seed).facts for seed in range(3)]
    assert facts[0] == facts[1] == facts[2] and facts[0]["rotvec range"] == "length in [0, 2pi]"


def test_an_unknown_word_is_named():
    with pytest.raises(UsageError, match=r"unknown requirement 'refuse'.*Did you mean refuses"):
        only("matrix_to_quat", careful, require="refuse")


def test_the_adapter_and_the_settings_add_up_and_the_reproducer_fails(tmp_path):
    (tmp_path / "pyproject.toml").write_text('[tool.rotcheck]\nrequire = "positive-w"\n')
    (tmp_path / "ours.py").write_text(
        "import numpy as np\nREQUIRE = {'normalises'}\n"
        "def axis_angle_to_quat(axis, angle):\n"
        "    return [np.cos(angle / 2), *axis * np.sin(angle / 2)]\n"
    )
    done = rotcheck("check", "ours.py", "--samples", 40, "--format", "json", cwd=tmp_path)
    findings = {
        f["id"].rpartition(":")[2]: f for f in strict_json(done.stdout)["functions"][0]["findings"]
    }
    assert (done.returncode, {*findings}) == (1, {"normalises", "positive-w"})
    shown = subprocess.run(
        [sys.executable, "-c", findings["normalises"]["reproducer"]],
        cwd=tmp_path,
        capture_output=True,
    )
    assert b"AssertionError" in shown.stderr


def unwrapped_exponential(v):
    """Its w is cos(angle / 2), which is negative past a half turn."""
    angle = np.linalg.norm(v)
    return np.r_[np.cos(angle / 2), np.sinc(angle / (2 * np.pi)) / 2 * v]


def test_a_fact_promises_nothing_that_a_requirement_then_fails():
    function = only("rotvec_to_quat", unwrapped_exponential, require="positive-w")
    assert breaches(function).keys() == {"positive-w"}
    assert function.facts["quaternion sign"] == "w may be negative"
    assert function.facts["quaternion sign, for usual inputs"] == "w >= 0"


def test_a_baseline_holds_the_sign_for_usual_inputs(tmp_path):
    def failures(function):
        report = check({"rotvec_to_quat": function}, samples=20, baseline=path)
        return [failure.kind for failure in report.gate.failures]

    def negated_at_times(v):
        return unwrapped_exponential(v) * (-1 if 1 < np.linalg.norm(v) < 2 else 1)

    path = tmp_path / "baseline.yaml"
    check({"rotvec_to_quat": unwrapped_exponential}, samples=20, write_baseline=path)
    assert failures(negated_at_times) == ["changed_fact"]
    # As it was written while facts came from the usual inputs alone.
    lines = path.read_text().splitlines(keepends=True)
    older = "".join(line for line in lines if "may be negative" not in line)
    path.write_text(older.replace(", for usual inputs", ""))
    assert (failures(unwrapped_exponential), failures(negated_at_times)) == ([], ["changed_fact"])
