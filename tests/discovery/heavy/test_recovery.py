"""Discovery finds again what the built-in adapters call, and comes to the same conclusions."""

import contextlib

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
    """The adapter's functions, each with whether discovery has no function like it."""
    ours, theirs = (
        conclusions(check(name, discover=discover, samples=SAMPLES, jobs=1))
        for discover in (False, True)
    )
    same = {(*key[:2], frozenset(results.items())) for key, results in theirs.items()}
    return {f"{name} {k[2]}": (*k[:2], frozenset(x.items())) not in same for k, x in ours.items()}


def test_nine_in_ten_calls_are_recovered():
    with contextlib.chdir(toolchains.npm_directory()):
        functions = {k: x for name in LIBRARIES.split() for k, x in missed_in(name).items()}
    missed = [name for name, is_missed in functions.items() if is_missed]
    print(f"{len(functions) - len(missed)} of {len(functions)}; missed: {missed}")
    assert len(missed) <= len(functions) / 10, missed
