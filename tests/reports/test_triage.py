"""The first lines of a report decide."""

import re

import click
import numpy as np
import pytest

from one_function import report_of
from rotcheck.suite import check
from rotcheck.suite.reports import renderers
from zoo import faulty, plain


def zero_for_integers(v):
    return plain.rotvec_to_quat(v) * (v.dtype.kind == "f")


def slightly_off_for_integers(v):
    return plain.rotvec_to_quat(v * (1 + 2e-6 * (v.dtype.kind != "f")) if abs(v).max() < 4 else v)


@pytest.fixture(scope="module")
def report():
    subject = {
        "quat_to_axis_angle": faulty.quat_to_axis_angle__clamped_acos,
        "quat_between": faulty.quat_between__wide_threshold,
        "rotvec_to_quat__near": slightly_off_for_integers,
        "rotvec_to_quat__zero": zero_for_integers,
        "quat_to_euler": faulty.quat_to_euler__no_branch,
        "quat_to_rotvec": faulty.quat_to_rotvec__absolute_w,
    }
    return check(subject, samples=600)


WORST_FIRST = [
    ("error", "everyday", "quat_to_rotvec"),
    ("error", "exact", "quat_to_euler"),
    ("error", "exact", "rotvec_to_quat__zero"),
    ("error", "sliver", "quat_between"),
    ("warning", "exact", "rotvec_to_quat__near"),
    ("warning", "sliver", "quat_to_axis_angle"),
]


def test_the_text_opens_with_the_worst_and_a_line_for_each(report):
    headline, *lines = click.unstyle(renderers(report)["text"]()).splitlines()
    assert re.search(r"quat_to_rotvec is up to 3.1\d rad \(1[78]\d°\) off .* half of all", headline)
    assert [tuple(line.split()[:3]) for line in lines[:6]] == WORST_FIRST
    assert lines[6].startswith("  4 errors, 2 warnings in 6 functions")
    assert lines[7] == "  (exact = hits round inputs; sliver = hits a thin band of inputs)"


@pytest.mark.parametrize(("verbose", "count"), [(False, 3), (True, 6)])
def test_details_are_for_the_worst_few(report, verbose, count):
    text = click.unstyle(renderers(report, verbose=verbose)["text"]())
    assert len(re.findall("^(error|warning): ", text, re.MULTILINE)) == count


@pytest.mark.parametrize("name", ["markdown", "html"])
def test_the_pages_open_in_the_same_order(report, name):
    text = re.sub("<wbr>|\\\\", "", renderers(report)[name]())
    opening = text.partition("exposure")[2].partition("Conventions")[0]
    places = [opening.index(function) for *_, function in WORST_FIRST]
    assert (np.diff(places) > 0).all()


def test_the_first_lines_name_a_width_that_was_guessed():
    def quat_inverse(q):
        return np.rint(q * [1, -1, -1, -1] * 128) / 128

    def opening(**options):
        report = report_of(quat_inverse, samples=100, **options)
        return renderers(report)["text"]().splitlines()[1]

    assert "q7 (guessed, so errors up to 0.1 pass)" in opening()
    assert "q7, " in opening(float_width="q7")
