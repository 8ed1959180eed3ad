"""Discovery finds again what the built-in adapters call, and comes to the same conclusions."""

import contextlib

import pytest

import toolchains
from rotcheck.suite import check

LIBRARIES = "transforms3d pytransform3d ahrs spatialmath pyquaternion three gl-matrix"
SAMPLES = 300


def conclusions(report):
    """By the call, without the names of modules: the conventions, and whether it has an error."""
    found = {}
    for function in report.functions:
        calls = frozenset(call.rpartition(".")[2].removeprefix("get_") for call in function.calls)
        results = found.setdefault((function.operation, calls, function.name), {})
        results[function.sequence] = function.convention, function.verdict == "fail"
    return found


@pytest.mark.parametrize("name", LIBRARIES.split())
def test_nine_in_ten_calls_are_recovered(name):
    with contextlib.chdir(toolchains.npm_directory()):
        ours, theirs = (
            conclusions(check(name, discover=discover, samples=SAMPLES, jobs=1))
            for discover in (False, True)
        )
    same = {(*key[:2], frozenset(results.items())) for key, results in theirs.items()}
    missed = [key[2] for key, x in ours.items() if (*key[:2], frozenset(x.items())) not in same]
    print(f"{name}: {len(ours) - len(missed)} of {len(ours)}; missed: {missed}")
    assert len(missed) <= len(ours) / 10, missed
