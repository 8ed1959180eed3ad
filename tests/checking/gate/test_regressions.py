"""A few of the regressions and refactorings of benchmarks/gate_changes.py."""

import importlib

import pytest

from folders import ROOT
from rotcheck.suite import check


@pytest.mark.parametrize(
    "name", ["matrix_to_rotvec__acos", "matrix_to_quat__trace", "quat_to_euler__one_pole"]
)
def test_regressions_fail_and_a_refactoring_passes(name, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    benchmark, path = importlib.import_module("gate_changes"), tmp_path / "b.yaml"
    (subject,) = (subject for subject in benchmark.SUBJECTS if subject.name == name)
    options = {"baseline": path, "samples": 2000}
    assert check(subject.adapter(), write_baseline=path, samples=2000).accepted
    for words, adapter in list(benchmark.regressions(subject))[:6]:
        assert benchmark.is_caught(words, check(adapter, **options).gate.failures), words
    _, refactored = list(benchmark.refactorings(subject))[-1]
    assert check(refactored, seed=1, **options).gate.failures == ()
