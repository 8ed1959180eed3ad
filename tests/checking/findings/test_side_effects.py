"""A changed argument is reported with the inputs that it really hits."""

import subprocess
import sys

import numpy as np
import pytest

from one_function import finding_of, findings_of
from rotcheck.suite import check
from toolchains import require
from zoo import plain


@pytest.mark.parametrize("tolerance", [0, 1e-6])
def test_normalising_in_place_hits_any_other_length(tolerance):
    def axis_angle_to_quat(axis, angle):
        if abs(np.linalg.norm(axis) - 1) > tolerance:
            axis /= np.linalg.norm(axis)
        return plain.axis_angle_to_quat(axis, angle)

    finding = finding_of(axis_angle_to_quat, samples=200)
    assert (finding.kind, finding.share) == ("mutation", 1)
    assert finding.summary == "changes its argument for any non-unit axis"
    assert abs(np.linalg.norm(finding.input[:3]) - 1) > 0.1


def test_choosing_a_sign_in_place_hits_half_of_all_quaternions():
    def quat_to_matrix(q):
        if q[0] < 0:
            q *= -1
        q /= np.linalg.norm(q)
        return plain.quat_to_matrix(q)

    (finding,) = [x for x in findings_of(quat_to_matrix, samples=200) if x.kind == "mutation"]
    assert finding.summary == "changes its argument"
    assert finding.share == pytest.approx(0.5, abs=0.05)


def test_normalising_in_place_in_javascript(tmp_path):
    require("node")
    file = tmp_path / "adapter.mjs"
    file.write_text("""
        export const CONVENTIONS = {};
        export function quat_inverse(q) {
          const length = Math.hypot(...q);
          q.forEach((x, n) => (q[n] = x / length));
          return [q[0], -q[1], -q[2], -q[3]];
        }""")
    (finding,) = check(file, samples=50).functions[0].findings
    assert finding.summary == "changes its argument for any non-unit quaternion"
    run = subprocess.run(
        ["node", "--input-type=module", "-e", finding.reproducer], capture_output=True, text=True
    )
    assert "changed to" in run.stderr


# Each is discovered, and gets floats or a list from its plain call.
HALVED_ANGLE = """
import numpy as np
def euler2quat(ai, aj, ak):
    ai %s 2.0
    cx, cy, cz, sx, sy, sz = *np.cos([ai, aj / 2, ak / 2]), *np.sin([ai, aj / 2, ak / 2])
    return np.array([
        cx * cy * cz + sx * sy * sz, sx * cy * cz - cx * sy * sz,
        cx * sy * cz + sx * cy * sz, cx * cy * sz - sx * sy * cz,
    ])
"""
SHORTENED_LIST = """
def quat_conj(q):
    q = %s
    return [q.pop(0)] + [-x for x in q]
"""


@pytest.mark.parametrize(
    ("source", "faulty", "sound", "topic"),
    [(HALVED_ANGLE, "/=", "= ai /", "zero_dim"), (SHORTENED_LIST, "q", "q.copy()", "lists")],
    ids=["angle", "list"],
)
def test_a_change_that_the_plain_call_hides(tmp_path, source, faulty, sound, topic):
    file = tmp_path / "library.py"
    file.write_text(source % faulty)
    (function,) = check(file, samples=50).functions
    (finding,) = function.findings
    assert (finding.id, finding.share) == (f"{function.name}:mutation:{topic}", 1)
    command = [sys.executable, "-Bc", finding.reproducer]
    assert b"an argument was changed" in subprocess.run(command, capture_output=True).stderr
    file.write_text(source % sound)
    assert subprocess.run(command, capture_output=True).returncode == 0


def test_a_list_that_is_changed_and_returned_is_the_output(tmp_path):
    file = tmp_path / "library.py"
    file.write_text("def quat_conj(q):\n    q += [-q.pop(1) for _ in range(3)]\n    return q")
    assert check(file, samples=50).verdict == "pass"
