"""Single turns and cameras, against plain matrices and what a camera must do."""

import itertools

import pytest

from derivatives import cleaned, column
from exact_reference import assert_digits, assert_places, mp, rodrigues, square
from rotcheck import oracle

AXES = {"x": [1, 0, 0], "y": [0, 1, 0], "z": [0, 0, 1]}
DIRECTIONS = {f"{s}{x}": int(f"{s}1") * mp.matrix(v) for s in "+-" for x, v in AXES.items()}
PAIRS = [(a, b) for a, b in itertools.product(DIRECTIONS, repeat=2) if a[1] != b[1]]


@pytest.mark.parametrize("axis", AXES)
@pytest.mark.parametrize("angle", [0, "1e-300", -0.75, "pi", 1e22])
def test_a_turn_about_an_axis(axis, angle):
    expected = rodrigues(AXES[axis], column([angle])[0])
    assert_digits(oracle.to_matrix(oracle.about(axis, angle)), cleaned(expected))


def test_a_turn_in_degrees():
    assert_digits(oracle.to_quat(oracle.about("-y", 180, degrees=True)), [0, 0, 1, 0])


@pytest.mark.parametrize(("forward_axis", "up_axis"), PAIRS)
def test_each_axis_goes_where_it_is_sent(forward_axis, up_axis):
    forward, up = column([2, -3, 6]), column([1, 5, 4])
    rotation = oracle.look([2, -3, 6], [1, 5, 4], forward_axis, up_axis)
    matrix, level = square(oracle.to_matrix(rotation).values), up - forward * 11 / 49
    assert_places(matrix * DIRECTIONS[forward_axis], forward / 7)
    assert_places(matrix * DIRECTIONS[up_axis], level / mp.norm(level))


@pytest.mark.parametrize(
    ("forward", "up"),
    [(["1e-300", 0, 0], [0, "1e300", 0]), ([1, 0, 0], [1, "1e-200", 0]), ([3, 0, 0], [-9, 1, 0])],
)
def test_lengths_and_tilts_do_not_matter(forward, up):
    assert_digits(oracle.to_matrix(oracle.look(forward, up)), [0, 0, -1, 0, 1, 0, 1, 0, 0])


def test_a_view_takes_the_eye_to_the_origin_and_the_target_onto_minus_z():
    eye, target = ["1e30", 2, -1], ["1e30 + 2", -1, 5]
    view = oracle.pose_inverse(oracle.look_at(eye, target, [0, 1, 0]))
    assert_digits(oracle.pose_apply(view, eye), [0, 0, 0])
    assert_digits(oracle.pose_apply(view, target), [0, 0, -7])


@pytest.mark.parametrize(
    "arguments",
    [
        ([1, 2, 3], [-2, -4, -6]),
        ([0, 0, 0], [0, 1, 0]),
        ([1, 0, 0], [0, 1, 0], "z", "-z"),
        ([1, 0, 0], [0, 1, 0], "w", "y"),
    ],
)
def test_what_gives_no_attitude_is_refused(arguments):
    with pytest.raises(oracle.OracleError):
        oracle.to_quat(oracle.look(*arguments))
