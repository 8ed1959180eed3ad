"""The `check` function of a reproducer, and what it is called with."""

import math
import subprocess
import sys

import numpy as np
import pytest

import toolchains
from formula_samples import FORMS
from rotcheck.suite.checking.codegen.checks import check_arguments, check_source
from rotcheck.suite.checking.languages.python.formulas import PYTHON_SYNTAX
from rotcheck.suite.checking.plans.functions import FunctionInfo
from rotcheck.suite.checking.plans.reproductions import Claim, Reproduction
from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running.units import open_subject
from rotcheck.suite.model.operations import OPERATIONS
from rotcheck.suite.model.representations import REPRESENTATIONS

MOST_LINES, MOST_COLUMNS = 80, 110  # of what a maintainer is asked to read


def shown(name, claim):
    return Reproduction("", FunctionInfo(name, OPERATIONS[name]), None, claim, timeout=1)


def turned_vectors(scales, kind="wrong_rotation"):
    expected = np.array([[1, 2, 3], [4, 5, 6]])
    claim = Claim(kind, np.ones((2, 7)), None, expected, 1e-6, scales=np.array(scales))
    return shown("quat_rotate", claim)


@pytest.mark.parametrize(
    ("scales", "further"),
    [
        ([[1, 1, 1], [1, 1, 1]], {}),
        ([[1, 1, 1], [5, 5, 5]], {"scale": [1, 5]}),
        ([[1, 1, 1], [1, 5, 5]], {"scale": [[1, 1, 1], [1, 5, 5]]}),
    ],
)
def test_a_scale_is_passed_only_as_far_as_it_says_something(scales, further):
    references = [[1, 2, 3], [4, 5, 6]]
    assert check_arguments(turned_vectors(scales)) == {"expected": references, **further}


def test_without_references_only_validity_is_checked():
    claim = Claim("exception", np.eye(4)[:1], None, None, 1e-6)
    names = {"math": math}
    exec(check_source(PYTHON_SYNTAX, shown("quat_inverse", claim)), names)
    names["check"]([0, 0.6, 0.8, 0])
    with pytest.raises(AssertionError, match="not a unit quaternion"):
        names["check"]([0, 0.6, 0.9, 0])


def test_a_claim_that_is_not_about_the_result_has_no_check():
    assert check_source(PYTHON_SYNTAX, turned_vectors([[1]], "mutation")) == ""


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_a_check_is_short(form):
    name = next(name for name, x in OPERATIONS.items() if x.target_kind == form.kind)
    inputs = np.ones((1, OPERATIONS[name].input_size))
    expected = np.ones((1, form.size))
    scales = 2 * expected if form.kind not in REPRESENTATIONS else None
    claim = Claim("wrong_rotation", inputs, form, expected, 1e-6, scales=scales)
    lines = check_source(PYTHON_SYNTAX, shown(name, claim)).splitlines()
    assert len(lines) <= MOST_LINES
    assert max(map(len, lines)) <= MOST_COLUMNS


ADAPTERS = {
    "py": "def quat_rotate(q, v): return [v[0] + {0}, v[1], v[2]]",
    "mjs": "export const quat_rotate = (q, v) => [v[0] + {0}, v[1], v[2]];",
}


@pytest.mark.parametrize("suffix", ADAPTERS)
@pytest.mark.parametrize(("offset", "is_right"), [("1e-7 * v[1]", True), ("1e-3", False)])
def test_each_row_is_held_to_its_own_scale(tmp_path, suffix, offset, is_right):
    interpreter = toolchains.require("node") if suffix == "mjs" else sys.executable
    adapter, program = tmp_path / f"adapter.{suffix}", tmp_path / f"show.{suffix}"
    adapter.write_text(ADAPTERS[suffix].format(offset))
    vectors = np.array([[0, 1e6, 0], [0, 1, 0]])
    inputs = np.hstack([[[1, 0, 0, 0]] * 2, vectors])
    scales = np.repeat(vectors[:, 1:2], 3, axis=1)
    claim = Claim("wrong_rotation", inputs, None, vectors, 1e-6, "whole", scales=scales)
    subject = open_subject(SubjectSpec(str(adapter)))
    try:
        program.write_text(subject.reproducer(subject.info.functions[0], None, claim))
    finally:
        subject.close()
    done = subprocess.run([interpreter, program], capture_output=True, text=True)
    assert (done.returncode == 0, "off by 0.001" in done.stderr) == (is_right, not is_right)
