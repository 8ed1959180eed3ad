"""What a comparison says of the conventions in which its subjects differ."""

import numpy as np
import pytest

from rotcheck.suite import check
from rotcheck.suite.reports.comparison import ComparedSubject, Comparison
from rotcheck.suite.reports.comparison_mismatches import mismatches
from zoo.dressed import Dress

DRESSES = {
    "a": Dress("wxyz", axes=(2, 1, 0)),
    "b": Dress("xyzw", axes=(2, 1, 0), arguments=(2, 1, 0), degrees=True),
}


@pytest.fixture(scope="module")
def comparison():
    def entry(label, dress):
        convert = dress.conversion("euler", "quat")
        subject = {
            "EULER_SEQUENCES": ["zyx"],
            "euler_to_quat": lambda angles, sequence: convert(angles),
            "quat_multiply": Dress(dress.order, label == "b").operations()["quat_multiply"],
        }
        if label == "a":
            subject["quat_inverse"] = dress.operations()["quat_inverse"]
        return ComparedSubject(label, check(subject, samples=20))

    return Comparison(tuple(entry(*pair) for pair in DRESSES.items()))


def test_each_mismatch_is_named(comparison):
    topics = [mismatch.topic for mismatch in mismatches(comparison)]
    assert topics == ["quaternion", "Euler label zyx", "product order"]


def test_the_lines_carry_numbers_from_one_subject_to_the_other(comparison):
    angles = np.array([0.3, -0.5, 1.1])
    variables = {"np": np, "angles": angles, "q": DRESSES["a"].conversion("euler", "quat")(angles)}
    for mismatch in mismatches(comparison)[:2]:
        exec(mismatch.mends[0].removeprefix("a to b: "), variables)
    assert np.allclose(
        DRESSES["b"].conversion("euler", "quat")(variables["angles"]), variables["q"]
    )


@pytest.mark.parametrize("format_name", ["text", "markdown", "html"])
def test_mismatches_come_first_and_what_is_not_shared_last(comparison, format_name):
    text = comparison.renderers()[format_name]()
    places = [text.index(x) for x in ("Mismatches", "product order", "In one subject only")]
    assert places == sorted(places)
