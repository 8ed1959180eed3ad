"""A consumer that follows `compare` and `tolerance` raises no false alarm."""

import numpy as np
import pytest

from rotcheck.suite.bulk import quaternions as quat
from rotcheck.suite.bulk.double_double import columns, rounded
from rotcheck.suite.model import codecs
from rotcheck.suite.model.forms import parse_form
from rotcheck.suite.model.widths import FLOAT32, FLOAT64
from rotcheck.suite.tools.golden.contents import Recipe, signature_of
from rotcheck.suite.tools.golden.making import make_vectors

QUAT = parse_form("quat:wxyz")
TARGETS = "quat:xyzw matrix euler:zyx,intrinsic euler:zxz,extrinsic,deg axis_angle rotvec,deg mrp"


@pytest.mark.parametrize("width", [FLOAT64, FLOAT32], ids=lambda width: width.name)
@pytest.mark.parametrize("target", [*map(parse_form, TARGETS.split())], ids=str)
def test_every_right_result_is_within_the_tolerance(target, width):
    (vectors,) = make_vectors(Recipe(signature_of(None, QUAT, target), 900, 0, width))
    safe = np.array(vectors.compare) != "rotation"
    assert safe.mean() > 0.3 and vectors.unique[safe].all()
    assert vectors.tolerances.max() <= round(width.wrong * (100 if target.degrees else 1), 12)
    random = np.random.default_rng(0)
    for _ in range(10):
        axes = random.normal(size=(len(vectors), 3))
        axes *= 0.49 * width.right / np.linalg.norm(axes, axis=1, keepdims=True)
        nudge = columns(np.column_stack([np.ones(len(axes)), axes]))
        got = rounded(codecs.encode(target, quat.multiply(columns(vectors.inputs), nudge)))
        gaps = np.abs(got - vectors.expected).max(axis=1)
        if set(vectors.compare) == {"up_to_sign"}:
            gaps = np.minimum(gaps, np.abs(got + vectors.expected).max(axis=1))
        assert (gaps <= vectors.tolerances)[safe].all()


@pytest.mark.parametrize(
    ("operation", "target", "region", "compare"),
    [
        (None, "euler:zyx,intrinsic", "gimbal_lock", {"rotation"}),
        (None, "euler:zyx,intrinsic", "uniform", {"components"}),
        (None, "matrix", "half_turn", {"components"}),
        ("quat_slerp", "quat:wxyz", "far_apart", {"either_arc", "up_to_sign"}),
        ("quat_between", "quat:wxyz", "near_opposite", {"landing"}),
    ],
)
def test_what_each_region_is_told(operation, target, region, compare):
    (vectors,) = make_vectors(Recipe(signature_of(operation, QUAT, parse_form(target)), 50))
    assert {vector.compare for vector in vectors if vector.region == region} == compare
