"""Plots, tables and changes, from reports that are made up for the purpose."""

import math
import re
import runpy
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from folders import ROOT
from rotcheck.suite.model.results import (
    Convention,
    Finding,
    FunctionReport,
    Gate,
    GateFailure,
    Report,
)
from rotcheck.suite.reports import comparison_markdown, comparison_text, html, plots
from rotcheck.suite.reports.comparison import ComparedSubject, Comparison, distinct_labels
from rotcheck.suite.reports.comparison_changes import changes
from rotcheck.suite.reports.comparison_table import Cell, rows

DOCS = ROOT / "docs"
CONVENTION = Convention(
    "wxyz", False, "Rz(a0)Ry(a1)Rx(a2)", "rad", "quat:wxyz", "euler:zyx,intrinsic"
)
WRONG = Finding(
    id="f:lock", kind="wrong_rotation", severity="error", cause="c", summary="is off", error=0.1
)
IMPRECISE = replace(WRONG, kind="precision_loss", severity="warning", error=1e-8)


def function(*findings, lock=(), **fields):
    plain = FunctionReport(
        name="quat_to_euler",
        operation="quat_to_euler",
        sequence=None,
        probes=10,
        cases=0,
        convention=CONVENTION,
        float_width="float64",
        limits=(1e-13, 1e-6),
        verdict="fail" if findings else "pass",
        worst_error=0.1 if findings else 1e-16,
        findings=findings,
        profiles={"gimbal_lock": lock} if lock else {},
    )
    return replace(plain, **fields)


def report(*functions, **fields):
    return replace(Report("library", None, "pass", 0, 10, functions), **fields)


def side_by_side(*reports):
    return Comparison(tuple(ComparedSubject(f"s{n}", x) for n, x in enumerate(reports)))


def plots_of(*reports):
    comparison = side_by_side(*reports)
    return [plot for row in rows(comparison) for plot in plots.plots(row, list(comparison.reports))]


def points(path):
    return [(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+) ([\d.]+)", path)]


def test_a_line_is_the_worst_over_sequences():
    first = function(sequence="a", lock=((-3, 1e-9), (-2, 1e-15)))
    second = function(sequence="b", lock=((-4, 0.0), (-3, 1e-12), (-2, 1e-14)))
    (plot,) = plots_of(report(first, second))
    assert plot.series[0].errors == {-4: 0.0, -3: 1e-9, -2: 1e-14}


def test_points_agree_with_the_axes_and_the_lines():
    errors = ((-9, 1e-4), (-8, 1e-6), (-7, 1e-8), (-6, 1e-13), (-5, 0.0))
    (plot,) = plots_of(report(function(lock=errors)))
    xs, ys = zip(*points(plot.series[0].line), strict=True)
    across, up = ({text: at for at, text in ticks} for ticks in (plots.X_TICKS, plots.Y_TICKS))
    warning, error = plot.tolerances
    assert ys == (up["1e-4"], error.y, up["1e-8"], warning.y, max(up.values()))
    assert ys[1] == pytest.approx((ys[0] + ys[2]) / 2, abs=0.1)
    assert across["1e-8"] == pytest.approx((xs[0] + xs[1]) / 2, abs=0.1)


def test_a_line_breaks_at_an_invalid_result_and_at_a_gap():
    errors = ((-9, 1e-4), (-8, math.inf), (-7, 1e-8), (-6, 1e-8), (-3, math.pi))
    (series,) = plots_of(report(function(lock=errors)))[0].series
    assert re.findall("[ML]", series.line) == ["M", "M", "L", "M"]
    heights = [y for _, y in points(series.marks)]
    assert heights[1] < plots.Frame.top <= heights[-1]
    assert series.summary == "invalid results"


def test_float32_is_drawn_against_its_own_lines():
    narrow = function(lock=((-1, 1e-7),), float_width="float32", limits=(1e-5, 1e-2))
    found = plots_of(report(narrow), report(function(lock=((-1, 1e-7),))))
    drawn = [(plot.series[0].label, plot.tolerances[1].value) for plot in found]
    assert drawn == [("s1", "1e-6"), ("s0", "0.01")]


def test_labels_of_lines_that_coincide_stay_apart():
    (plot,) = plots_of(report(function(lock=((-1, 0.0),), limits=(1e-14, 1e-14))))
    warning, error = plot.tolerances
    assert warning.y == error.y and warning.label_y - error.label_y > 24


@pytest.mark.parametrize(
    ("operation", "place"), [("quat_slerp", "equal ends"), ("quat_between", "parallel vectors")]
)
def test_landmarks_are_named_for_the_operation(operation, place):
    one = function(operation=operation, profiles={"identity": ((-1, 0.0),)})
    assert f"distance from {place}" in html.render(report(one))


def test_the_highlight_is_the_plot_with_a_fault():
    sound, faulty = function(lock=((-1, 1e-16),)), function(name="other", lock=((-1, 1e-3),))
    for order in (sound, faulty), (faulty, sound):
        assert [plot.row.name for plot in plots.highlights(plots_of(report(*order)))] == ["other"]


def test_a_cell_names_every_convention_and_why_it_fails():
    odd = replace(CONVENTION, quat_order="xyzw", inverted=True, euler="Rx(a0)Ry(a1)Rz(a2)")
    raising = function(replace(WRONG, kind="exception"), convention=odd, float_width="float32")
    cell = Cell((function(), raising, function(convention=None)))
    assert (cell.verdict, cell.outcome) == ("fail", "exception")
    assert ", ".join(cell.convention) == (
        "wxyz / xyzw, 2 Euler formulas, rad, some inverted, no convention, float32 / float64"
    )


def test_links_lead_somewhere_on_the_page():
    faulty = report(function(WRONG, lock=((-1, 0.1),)), function(convention=None, name="x"))
    for page in html.render(faulty), html.render_comparison(side_by_side(faulty, faulty)):
        ids = re.findall(r' id="([^"]*)"', page)
        assert len(ids) == len(set(ids))
        assert set(re.findall(r'(?:href|src)="([^"]*)"', page)) <= {
            "data:,",
            *(f"#{x}" for x in ids),
        }


def test_the_page_shows_what_a_baseline_accepts_and_refuses():
    known = function(replace(WRONG, accepted="never <near> lock"), verdict="pass")
    changed = function(name="other", verdict="fail")
    failure = GateFailure("changed_convention", ("other",), None, "other is now xyzw", "undo it")
    page = html.render(report(known, changed, verdict="fail", gate=Gate("known.yaml", (failure,))))
    for text in (
        "Differences from known.yaml",
        "changed convention: other is now xyzw",
        "undo it",
        "accepted</span> quat_to_euler is off",
        "never &lt;near&gt; lock",
        "0.1, accepted",
        "differs from the baseline",
    ):
        assert text in page


def test_a_subjects_text_stays_text_in_markdown_and_terminals():
    label = "<b>a|b\x1b[2J"
    comparison = Comparison(
        (ComparedSubject(label, report(function(WRONG))), ComparedSubject("c", None, label))
    )
    markdown = comparison_markdown.render(comparison)
    assert not re.search(r"<b>|a\|b|\x1b", markdown) and r"&lt;b&gt;a\|b" in markdown
    assert "\x1b[2J" not in comparison_text.render(comparison) + html.render_comparison(comparison)


@pytest.mark.parametrize(
    ("old", "new", "kinds"),
    [
        ([function(WRONG)], [function(replace(WRONG, error=0.3))], []),
        ([function()], [function(WRONG)], ["new"]),
        ([function(WRONG)], [function()], ["gone"]),
        ([function(IMPRECISE)], [function(WRONG)], ["worse", "worse"]),
        (
            [function(WRONG, sequence="a"), function(WRONG, sequence="b")],
            [function(WRONG, sequence="a"), function(sequence="b")],
            ["better"],
        ),
        ([function(WRONG)], [function(replace(WRONG, error=1e-4))], ["better"]),
        ([function()], [function(convention=replace(CONVENTION, unit="deg"))], ["convention"]),
        ([function(facts={"sign": "w >= 0"})], [function(facts={"sign": "any"})], ["fact"]),
        ([function(WRONG)], [function(name="renamed")], ["added", "removed"]),
    ],
)
def test_changes_between_releases(old, new, kinds):
    (pair,) = changes(side_by_side(report(*old), report(*new)))
    assert [kind for kind, _ in pair.lines] == kinds


def test_only_releases_of_the_same_code_are_paired():
    stranger = report(function(name="other"), subject="stranger")
    found = changes(side_by_side(report(function()), stranger, report(function(WRONG))))
    assert [(pair.before, pair.after) for pair in found] == [("s0", "s2")]


def test_labels_are_distinct_even_if_a_name_looks_like_one():
    assert distinct_labels(["a", "a", "b"], ["old", None, "new"]) == ["a @ old", "a", "b"]
    assert len(set(distinct_labels(["a", "a", "a #2"], [None] * 3))) == 3


def test_the_readme_picture_stands_alone():
    picture = runpy.run_path(str(DOCS / "make_plot.py"))["picture"]
    one = report(function(lock=((-2, 1e-9), (-1, 1e-15))))
    for svg in picture(side_by_side(one, one)), (DOCS / "images/gimbal-lock.svg").read_bytes():
        title = ElementTree.fromstring(svg).findtext("{http://www.w3.org/2000/svg}title")
        assert title == "quat_to_euler: error against distance from gimbal lock"
