"""The convention that comes nearest to outputs which fit none."""

import numpy as np
import pytest

from rotcheck.suite.checking.conventions.nearest import nearest_convention
from rotcheck.suite.model.operations import OPERATIONS
from zoo import plain

QUATS = np.array([plain.unit(q) for q in np.random.default_rng(5).normal(size=(24, 4))])
MATRICES = np.array([plain.quat_to_matrix(q).ravel() for q in QUATS])
XYZW = [1, 2, 3, 0]


def nearest(name, inputs, outputs):
    return nearest_convention(OPERATIONS[name], inputs, outputs)


def test_no_entry_of_sound_outputs_is_off():
    found = nearest("quat_to_matrix", QUATS, MATRICES)
    assert (found.right, found.off) == (tuple(range(9)), ())


@pytest.mark.parametrize(("columns", "form"), [([0, 1, 2, 3], "quat:wxyz"), (XYZW, "quat:xyzw")])
def test_the_wrong_entries_are_named_under_the_order_that_fits_the_rest(columns, form):
    outputs = MATRICES.copy()
    outputs[:, 2] += QUATS[:, 0]
    outputs[:, 7] *= -1
    found = nearest("quat_to_matrix", QUATS[:, columns], outputs)
    assert (str(found.signature.source), str(found.signature.target)) == (form, "matrix")
    assert found.off == (2, 7)
    assert 7 in found.misplaced and 2 not in found.misplaced


def test_an_entry_that_is_wrong_for_only_some_rows_is_off():
    outputs = MATRICES.copy()
    outputs[::3, 4] = 0
    assert nearest("quat_to_matrix", QUATS, outputs).off == (4,)


def test_neither_a_sign_nor_normalising_spreads_one_wrong_number_over_a_quaternion():
    outputs = QUATS.copy()
    outputs[:, 2] += QUATS[:, 0] * QUATS[:, 1] + 0.2
    outputs /= np.linalg.norm(outputs, axis=1, keepdims=True)
    outputs[::2] *= -1
    found = nearest("matrix_to_quat", MATRICES, outputs)
    assert (str(found.signature.target), found.off) == ("quat:wxyz", (2,))


def test_a_whole_turn_is_no_error_but_another_origin_is_a_shift():
    outputs = np.array([plain.quat_to_euler(q) for q in QUATS])
    outputs[:, 0] %= 2 * np.pi
    assert nearest("quat_to_euler", QUATS, outputs).off == ()
    outputs[:, 2] += 0.5
    found = nearest("quat_to_euler", QUATS, outputs)
    assert found.off == (2,) and 2 in found.shifted


def test_a_wrong_angle_about_the_right_axis_is_told_from_a_wrong_axis():
    right = np.array([np.append(*plain.quat_to_axis_angle(q)) for q in QUATS])
    assert nearest("quat_to_axis_angle", QUATS, right * [1, 1, 1, 0.7]).has_right_axis
    assert not nearest("quat_to_axis_angle", QUATS, right * [1, 0.7, 1, 1]).has_right_axis


def test_numbers_that_are_copied_or_constant_are_marked():
    outputs = MATRICES.copy()
    outputs[:, 1], outputs[:, 8] = -QUATS[:, 3], 1
    found = nearest("quat_to_matrix", QUATS, outputs)
    assert (found.off, found.copied, found.constant) == ((1, 8), (1,), (8,))


def test_nothing_is_nearest_to_outputs_that_are_nearly_all_nan():
    outputs = MATRICES.copy()
    outputs[2:] = np.nan
    assert nearest("quat_to_matrix", QUATS, outputs) is None
