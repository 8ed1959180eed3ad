"""Narrow numbers are recognised, and judged by their own lines."""

import numpy as np
import pytest

from one_function import report_of
from rotcheck.suite import UsageError
from zoo import faulty, plain


def bfloat16(x):
    bits = np.float32(x).view(np.uint32)
    return (
        ((bits + 0x7FFF + (bits >> 16 & 1)) & np.uint32(0xFFFF0000)).view(np.float32).astype(float)
    )


ROUNDINGS = {
    "float32": lambda x: np.float32(x).astype(float),
    "float16": lambda x: np.float16(x).astype(float),
    "bfloat16": bfloat16,
    "q15": lambda x: np.rint(np.asarray(x) * 2**15) / 2**15,
    "0.01deg": lambda x: np.radians(np.degrees(x).round(2)),
}


@pytest.mark.parametrize("width", ROUNDINGS)
@pytest.mark.parametrize("side", ["in", "out"])
def test_a_width_is_recognised(width, side):
    narrow = ROUNDINGS[width]
    name, function = {
        "in": ("euler_to_quat", lambda angles: plain.euler_to_quat(narrow(angles))),
        "out": ("quat_to_euler", lambda q: narrow(plain.quat_to_euler(q))),
    }[side]
    (report,) = report_of(function, name, samples=600).functions
    assert (report.float_width, report.verdict) == (width, "pass")


@pytest.mark.parametrize("width", ["float32", "float16", "bfloat16", "q15"])
def test_a_width_hides_no_fault_at_lock(width):
    def quat_to_euler(q):
        return faulty.quat_to_euler__no_branch(ROUNDINGS[width](q))

    (report,) = report_of(quat_to_euler).functions
    assert report.float_width == width
    assert (report.findings[0].id, report.verdict) == (
        "quat_to_euler:inaccurate:gimbal_lock",
        "fail",
    )
    assert report.worst_error > 2


@pytest.mark.parametrize("decimals", [3, 6, 9])
def test_rounding_to_decimals_is_no_width(decimals):
    def quat_to_rotvec(q):
        return plain.quat_to_rotvec(q).round(decimals)

    (report,) = report_of(quat_to_rotvec, samples=50).functions
    assert (report.float_width, bool(report.findings)) == ("float64", True)


def test_fixed_point_may_have_its_largest_integer_for_one():
    def euler_to_quat(angles):
        return np.rint(plain.euler_to_quat(angles) * 32767) / 32767

    (report,) = report_of(euler_to_quat, samples=200).functions
    assert (report.float_width, report.verdict) == ("q15", "pass")


def test_a_width_can_be_declared():
    settings = {"CONVENTIONS": {"float": "Q14"}}
    assert (
        report_of(plain.quat_inverse, None, settings, samples=9).functions[0].float_width == "q14"
    )
    with pytest.raises(UsageError, match="q7 to q31"):
        report_of(plain.quat_inverse, float_width="q99")
