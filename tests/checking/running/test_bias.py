"""A width that was guessed excuses its own rounding, and no more."""

import subprocess
import sys

import numpy as np
import pytest

from one_function import report_of
from rotcheck.suite import check
from zoo import plain

ADAPTER = """
import numpy as np
CONVENTIONS = {}
def quat_inverse(q):
    conjugate = q * [1, -1, -1, -1] + [%s, 0, 0, 0]
    return np.rint(conjugate / np.linalg.norm(conjugate) * 2**10) / 2**10
"""


def off_by(steps, bits):
    """A matrix that is turned further by so many steps, and then rounded."""
    extra = plain.quat_to_matrix(plain.rotvec_to_quat(np.array([steps / 2**bits, 0, 0])))
    return lambda q: np.rint(extra @ plain.quat_to_matrix(q) * 2**bits) / 2**bits


@pytest.mark.parametrize("bits", [7, 15])
def test_a_bias_below_the_lines_is_a_warning(bits):
    (function,) = report_of(off_by(8, bits), "quat_to_matrix", samples=300).functions
    assert (function.float_width, function.is_width_guessed) == (f"q{bits}", True)
    assert [(x.id, x.severity) for x in function.findings] == [
        ("quat_to_matrix:precision_loss:bias", "warning")
    ]


@pytest.mark.parametrize("options", [{"float_width": "q7"}, {"tolerance": 0.2}])
def test_the_user_may_allow_it(options):
    assert report_of(off_by(8, 7), "quat_to_matrix", samples=300, **options).verdict == "pass"


def test_code_that_cuts_off_every_product_has_no_bias():
    def quat_multiply(a, b):
        products = np.floor(np.outer(a, b) * 2**15) / 2**15
        units = np.eye(4)
        return sum(
            products[i, j] * plain.quat_multiply(units[i], units[j]) for i, j in np.ndindex(4, 4)
        )

    (function,) = report_of(quat_multiply, samples=200).functions
    assert (function.float_width, function.verdict) == ("q15", "pass")


def test_the_reproducer_fails_until_the_bias_is_gone(tmp_path):
    file = tmp_path / "adapter.py"
    file.write_text(ADAPTER % 0.006)
    (finding,) = check(file, samples=300).functions[0].findings
    command = [sys.executable, "-B", "-c", finding.reproducer]
    assert "off by" in subprocess.run(command, capture_output=True, text=True).stderr
    file.write_text(ADAPTER % 0)
    assert subprocess.run(command, capture_output=True).returncode == 0
