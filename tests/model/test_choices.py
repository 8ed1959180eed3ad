"""A convention's further choices are a mapping, from the signature to the report."""

import pickle

import pytest

from rotcheck.suite import UsageError
from rotcheck.suite.model.choices import stated_by_name
from rotcheck.suite.model.forms import CANONICAL_QUAT
from rotcheck.suite.model.operations import OPERATIONS, Signature
from rotcheck.suite.model.results import Convention

DISTANCE = Signature.on(OPERATIONS["quat_distance"], CANONICAL_QUAT)


def test_a_choice_that_is_left_out_is_the_default():
    assert DISTANCE.choices == {"unit": "rad", "angle": "full"}
    stated = Signature.on(DISTANCE.operation, CANONICAL_QUAT, {"angle": "full"})
    assert len({DISTANCE, stated, DISTANCE.choosing("half")}) == 2


def test_choices_are_read_and_written_as_words():
    chosen = DISTANCE.choosing("half, deg")
    assert chosen.choices == {"unit": "deg", "angle": "half"}
    assert (chosen.choice_text, DISTANCE.choice_text) == ("deg,half", "")
    with pytest.raises(UsageError, match="its conventions are rad, deg, full, half"):
        DISTANCE.choosing("world")


@pytest.mark.parametrize(
    ("name", "stated"),
    [("leftJacobian", {"frame": "world"}), ("jacobian", {}), ("left_or_right_jacobian", {})],
)
def test_a_name_states_a_choice_only_if_it_leaves_no_doubt(name, stated):
    assert stated_by_name(OPERATIONS["rotvec_jacobian"].choices, name) == stated


def test_a_convention_has_an_attribute_for_each_field_of_its_json():
    choices = {"frame": "world", "axis": "z"}
    convention = Convention("wxyz", False, None, None, "quat:wxyz", None, choices)
    convention = pickle.loads(pickle.dumps(convention))
    fields = {
        "quat_order": "wxyz",
        "inverted": False,
        "euler": None,
        "unit": None,
        "input_form": "quat:wxyz",
        "output_form": None,
        "angle": None,
        "frame": "world",
        "mean": None,
        "twist_order": None,
        "axis": "z",
    }
    assert convention.flattened() == fields
    assert {name: getattr(convention, name) for name in fields} == fields
    assert not hasattr(convention, "handedness")
