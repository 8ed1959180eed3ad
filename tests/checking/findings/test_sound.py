"""Sound code raises no alarm, however it is written."""

import numpy as np
import pytest

from rotcheck.suite import check
from zoo import plain, sound


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("module", [plain, sound], ids=["plain", "varied"])
def test_no_finding(module, seed):
    report = check(module, seed=seed, samples=6000 if seed == 0 else 2000)
    assert [(f.name, x.summary, x.input) for f in report.functions for x in f.findings] == []
    assert report.verdict == "pass"
    assert len(report.functions) >= 15


def test_float_width_is_read_from_the_bits():
    for function in check(sound, samples=100).functions:
        assert function.float_width == ("float32" if "float32" in function.name else "float64")


def test_float_width_is_not_read_from_the_size_of_the_error():
    def quat_to_matrix(q):
        return plain.quat_to_matrix(q + 1e-7 * np.sin(1e12 * q))  # as rough as float32, but finer

    hidden = check({"quat_to_matrix": quat_to_matrix}, samples=500).functions[0]
    assert (hidden.float_width, hidden.verdict == "pass") == ("float64", False)
    assert check({"quat_to_matrix": quat_to_matrix}, float_width="float32").verdict == "pass"
