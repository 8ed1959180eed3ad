"""A function of batches with one rotation and many vectors."""

import subprocess
import sys

import numpy as np
import pytest

from one_function import report_of
from rotcheck.suite import check

TOPIC = "one rotation, many vectors"
ADAPTER = """
import numpy as np
BATCH = True
def matrix_rotate(m, v):
    return %s if m.ndim < v.ndim + 1 else np.einsum("...ij,...j", m, v)
"""


@pytest.mark.parametrize(
    ("function", "fact"),
    [
        (lambda m, v: np.einsum("...ij,...j", m, v), "accepted"),
        (lambda m, v: np.einsum("nij,nj->ni", m, v), "refused"),
        (
            lambda m, v: np.array([a @ b for a, b in zip(m, v, strict=False)]),
            "gives the wrong shape",
        ),
    ],
)
def test_what_is_no_wrong_answer_is_a_fact(function, fact):
    (report,) = report_of(function, "matrix_rotate", {"BATCH": True}, samples=200).functions
    assert report.facts[TOPIC] == fact
    assert "matrix_rotate:batch_mismatch:broadcast" not in {x.id for x in report.findings}


@pytest.mark.parametrize(("product", "count"), [("v @ m", 5), ("m @ v", 3)])
def test_a_wrong_answer_is_an_error_with_a_reproducer(tmp_path, product, count):
    file = tmp_path / "adapter.py"
    file.write_text(ADAPTER % product)
    (finding,) = check(file, samples=200).functions[0].findings
    assert (finding.id, finding.severity) == ("matrix_rotate:batch_mismatch:broadcast", "error")
    assert finding.summary.endswith(f"with {count} vectors")
    command = [sys.executable, "-B", "-c", finding.reproducer]
    assert "off by" in subprocess.run(command, capture_output=True, text=True).stderr
    file.write_text(ADAPTER % "v @ m.T")
    assert subprocess.run(command, capture_output=True).returncode == 0
