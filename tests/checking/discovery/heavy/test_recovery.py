"""Discovery finds again what the built-in adapters call, and comes to the same conclusions."""

import contextlib

import pytest

import toolchains
from rotcheck.suite import check

LIBRARIES = "transforms3d pytransform3d ahrs spatialmath pyquaternion three gl-matrix"
SAMPLES = 100


def conclusions(report):
    """By the call, without the names of modules: the conventions, and whether it has an error."""
    found = {}
    for function in report.functions:
        calls = frozenset(call.rpartition(".")[2].removeprefix("get_") for call in function.calls)
        results = found.setdefault((function.operation, calls, function.name), {})
        results[function.sequence] = function.convention, function.verdict == "fail"
    return found


def missed_in(name):
    """The adapter's functions, each with whether discovery has no function like it.

    The adapter may make further calls, to bring numbers into shape.
    """
    ours, theirs = (
        conclusions(check(name, discover=discover, samples=SAMPLES, jobs=1))
        for discover in (False, True)
    )
    return {
        own: not any(
            k[0] == operation and k[1] <= calls and x == results for k, x in theirs.items()
        )
        for (operation, calls, own), results in ours.items()
    }


@pytest.mark.parametrize("library", LIBRARIES.split())
def test_nine_in_ten_calls_are_recovered(library):
    with contextlib.chdir(toolchains.npm_directory()):
        functions = missed_in(library)
    missed = [name for name, is_missed in functions.items() if is_missed]
    print(f"{len(functions) - len(missed)} of {len(functions)}; missed: {missed}")
    assert len(missed) <= len(functions) / 10, missed
