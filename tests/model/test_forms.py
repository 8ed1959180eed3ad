"""The text of a form, and the orders that it names."""

import pickle
from dataclasses import replace

import pytest

from rotcheck.suite import UsageError
from rotcheck.suite.model.forms import Form, all_forms, parse_form
from rotcheck.suite.model.representations import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_every_form_is_read_back_from_its_text(kind):
    forms = [
        replace(form, passive=passive) for form in all_forms(kind) for passive in (False, True)
    ]
    assert [parse_form(str(form)) for form in forms] == forms
    assert pickle.loads(pickle.dumps(forms)) == forms


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("pose:columns", Form("pose")),
        ("pose:rows,passive", Form("pose", "rows", passive=True)),
        ("sixd:rows", Form("sixd", passive=True)),
        ("sixd:rows,passive,interleaved", Form("sixd", "interleaved")),
        ("axis-angle:deg,active", Form("axis_angle", degrees=True)),
    ],
)
def test_words_that_only_some_representations_have(text, form):
    assert parse_form(text) == form


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("quat", "say where the scalar goes"),
        ("twist:passive", "say which part comes first"),
        ("pose:rows,columns", "cannot be both columns and rows"),
        ("mrp:deg", "mrp does not take 'deg'"),
        ("euler:zyx", "choose euler:zyx,intrinsic"),
    ],
)
def test_a_form_that_is_incomplete_or_contradicts_itself_is_refused(text, complaint):
    with pytest.raises(UsageError, match=complaint):
        parse_form(text)


def test_an_order_moves_the_numbers_and_is_reported_by_its_topic():
    form = parse_form("pq:xyz_xyzw")
    listed = ["px", "py", "pz", "x", "y", "z", "w"]
    assert list(form.columns) == listed
    assert form.in_canonical_order(listed) == ["w", "x", "y", "z", "px", "py", "pz"]
    assert form.order_choices == {"quat_order": "xyzw"}
