"""Comments stay with their entries when a file is written again."""

import pytest
import yaml

from rotcheck.suite.storage.yaml_writing import with_comments

NEW = "list:\n- id: b\n  text: |\n    # no comment\n    more\n  row: [1, 2]\n"


@pytest.mark.parametrize(
    ("old", "expected"),
    [
        ("list:\n- id: a\n# c\n- id: b\n", "list:\n# c\n- id: b\n"),
        ("list:\n- id: b\n  # c\n  gone: 1\n", "list:\n# c\n- id: b\n"),
        ("list:\n- id: b\n  text: | # c\n    # x\n", "  text: |  # c\n"),
        ("list:\n- id: b\n  row:\t['é#', \"\u2028#\"] # c\n", "  row: [1, 2]  # c\n"),
        ("list:\n- id: b\n  row:\n  - 1\n  - 2\n  - 3 # c\n", "  # c\n  row:"),
        ("# c\n---\nlist: &a [1]\nother: *a\n", "# c\nlist:"),
    ],
)
def test_a_comment_is_kept_once_and_changes_no_data(old, expected):
    text = with_comments(NEW, old)
    assert expected in text and text.count("#") == 2
    assert yaml.safe_load(text) == yaml.safe_load(NEW)
