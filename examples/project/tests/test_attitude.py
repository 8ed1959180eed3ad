import attitude
import numpy as np
from hypothesis import given, settings

from rotcheck.suite import assert_same_rotation, conformance_tests, rotations

# One test for each function of the subject in [tool.rotcheck]; accepted findings xfail.
test_conformance = conformance_tests()


def test_a_quarter_turn_of_yaw_takes_x_to_y():
    q = attitude.from_yaw_pitch_roll(np.pi / 2, 0, 0)
    assert_same_rotation(q, [[0, -1, 0], [1, 0, 0], [0, 0, 1]], "quat:wxyz", "matrix")


@settings(deadline=None)
@given(rotations("quat:wxyz", lock="euler:zyx,intrinsic"))
def test_the_display_is_right_to_a_fiftieth_of_a_degree(q):
    angles = attitude.yaw_pitch_roll(q)
    assert_same_rotation(angles, q, "euler:zyx,intrinsic", "quat:wxyz", tolerance=np.radians(0.02))
