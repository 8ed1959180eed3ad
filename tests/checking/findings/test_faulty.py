"""Each deliberate fault is caught, and named, by a default run."""

import itertools
from types import SimpleNamespace

import pytest

from rotcheck.suite import check
from rotcheck.suite.checking.running import search
from zoo import faulty


def test_the_zoo_is_broad():
    assert len([fault for fault in faulty.FAULTS if fault.kind != "fact"]) >= 40
    assert len({fault.cause for fault in faulty.FAULTS}) == 15


@pytest.mark.parametrize("fault", faulty.FAULTS, ids=lambda fault: fault.function.__name__)
def test_a_default_run_names_the_fault(fault):
    report = check(fault.subject)
    (function,) = report.functions
    if fault.kind == "fact":
        assert fault.words in function.facts[fault.place]
        assert report.verdict == "pass"
        return
    (finding,) = [
        f for f in function.findings if f.kind == fault.kind and f.id.endswith(fault.place)
    ]
    assert fault.words in (finding.likely or finding.fix or "")
    assert report.verdict == ("fail" if fault.is_error else "warn")
    # One cause is one finding, though it may show as more than one kind.
    places = {f.id.rpartition(":")[2] for f in function.findings if f.region}
    both_ends_of_acos = fault.function is faulty.matrix_to_axis_angle__acos
    assert len(places) <= 1 + both_ends_of_acos


@pytest.mark.parametrize("seed", [1, 2])
def test_ids_do_not_depend_on_the_seed(seed):
    subject = {f.function.__name__: f.function for f in faulty.FAULTS if not f.batch}

    def ids(seed):
        functions = check(subject, seed=seed, only="matrix_to_*").functions
        return {finding.id for function in functions for finding in function.findings}

    assert ids(seed) == ids(0)


def finding_of(function, **options):
    (finding,) = check({function.__name__: function}, **options).functions[0].findings
    return finding


def test_the_width_of_a_threshold_is_measured():
    finding = finding_of(faulty.matrix_to_euler__wide_threshold)
    width = float(finding.likely.split("within ")[1].split()[0])
    assert 0.9e-3 <= width <= 1e-3
    assert "both poles" in finding.where
    assert finding.region == "near_gimbal_lock"
    assert 0.9e-3 <= finding.error <= 1e-3  # this snap turns by just the distance from lock


def test_the_simplest_input_is_simpler_and_still_fails():
    finding = finding_of(faulty.rotvec_to_quat__snaps_to_identity)
    assert len(repr(finding.simplest.input)) < 20 < len(repr(finding.input))
    assert finding.simplest.got == (1, 0, 0, 0)
    assert finding.simplest.error == pytest.approx(
        sum(x * x for x in finding.simplest.input) ** 0.5
    )
    assert finding.simplest.error > 1e-6


def test_two_faults_in_one_function_are_two_findings():
    def quat_slerp(a, b, t):
        return faulty.quat_slerp__never_negates(a, b, 0.5 if a @ b > 1 - 5e-7 else t)

    findings = check({"quat_slerp": quat_slerp}).functions[0].findings
    assert {finding.region for finding in findings} == {"opposite_sign", "near_equal"}


def test_a_search_finds_a_worse_case(monkeypatch):
    # A second passes with each example, so that a busy machine tries as many as an idle one.
    monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=itertools.count().__next__))
    function = faulty.matrix_to_rotvec__divides_by_sine
    few = check({function.__name__: function}, samples=2).functions[0]
    hunted = check({function.__name__: function}, samples=2, search=60).functions[0]
    assert hunted.probes > few.probes
    assert hunted.worst_error > few.worst_error
