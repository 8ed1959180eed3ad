"""What a finding says of its cause, its sequences and whom it hits is true of all it covers."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from one_function import report_of
from zoo import plain

SEQUENCES = {"EULER_SEQUENCES": ["XYX", "XZX", "YXY", "ZYZ"]}


def as_euler(q, sequence):
    return Rotation.from_quat(q).as_euler(sequence)


def test_two_faults_at_lock_are_two_findings_with_their_own_sequences_and_lines():
    def quat_to_euler(q, sequence):
        angles = as_euler(q, sequence)
        if sequence == "XYX" and angles[1] < 1e-8:
            angles[0] += 1
        if sequence in ("XZX", "YXY") and angles[1] > np.pi - 1e-8:
            angles[0] += np.pi
        return angles

    found = {
        tuple(sorted(function.sequence for function, _ in cause.members)): cause.finding
        for cause in report_of(quat_to_euler, None, SEQUENCES, samples=300).causes
    }
    assert found.keys() == {("XYX",), ("XZX", "YXY"), ("ZYZ",)}
    assert [x.text for x in found["XYX",].lines] == ["angles[0] += 1"]
    assert [x.text for x in found["XZX", "YXY"].lines] == ["angles[0] += np.pi"]
    assert "half a turn added to a0" in found["XZX", "YXY"].likely
    assert "half a turn added" not in (found["XYX",].likely or "")
    assert found["ZYZ",].severity == "warning"  # SciPy's own threshold


def test_one_fault_in_a_branch_for_each_sequence_is_one_finding():
    def quat_to_euler(q, sequence):
        angles = as_euler(q, sequence)
        if sequence == "XYX" and angles[1] < 1e-8:
            angles[0] += np.pi
        elif angles[1] < 1e-8:
            angles += [np.pi, 0, 0]
        return angles

    (cause,) = report_of(quat_to_euler, None, SEQUENCES, samples=300).causes
    assert len(cause.members) == 4


@pytest.mark.parametrize(("column", "word"), [(0, "first"), (2, "third")])
def test_the_cause_names_the_one_angle_that_is_off(column, word):
    def quat_to_euler(q):
        angles = np.array(plain.quat_to_euler(q))
        angles[column] += 0.3 * max(q[1] * q[2], 0)
        return angles

    likely = report_of(quat_to_euler, samples=300).causes[0].finding.likely
    assert likely.startswith(f"only the {word} angle, a{column}, is off")


def test_a_fault_for_nearly_every_computed_half_turn_is_exact():
    def matrix_to_rotvec(m):
        """Only a matrix that is symmetric to the last bit is known for a half turn."""
        skew = np.array([m[2, 1] - m[1, 2], m[0, 2] - m[2, 0], m[1, 0] - m[0, 1]])
        right = plain.quat_to_rotvec(plain.matrix_to_quat(m))
        if np.trace(m) > 0 or not 1e-100 < np.abs(skew).max() < 1e-14:
            return right
        return np.pi * skew / np.linalg.norm(skew)

    finding = report_of(matrix_to_rotvec, samples=600).causes[0].finding
    assert (finding.exposure, finding.hits) == ("exact", "at a half turn, as computed")


def test_a_fault_for_few_computed_half_turns_is_a_sliver():
    def matrix_to_rotvec(m):
        right = plain.quat_to_rotvec(plain.matrix_to_quat(m))
        skews = m[2, 1] - m[1, 2], m[0, 2] - m[2, 0]
        return right[::-1] if np.trace(m) < 0 and all(1e-16 < x < 1e-14 for x in skews) else right

    assert report_of(matrix_to_rotvec, samples=600).causes[0].finding.exposure == "sliver"


def test_a_slip_for_ends_of_opposite_sign_is_one_finding_for_half_of_all_pairs():
    def quat_slerp(a, b, t):
        result = plain.quat_slerp(a, b, t)
        return result * [1, 1, 1, 1 - 2 * t] if a @ b < -1e-9 else result

    (finding,) = report_of(quat_slerp, samples=400).functions[0].findings
    assert finding.region == "opposite_sign"
    assert finding.share == pytest.approx(0.5, abs=0.05)
