"""The one way to list columns, for `verify --columns` and FILE:COLUMNS."""

import pytest

from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.storage.tables import parse_table, select_columns

TABLE = parse_table(",t,pose.q.x,pose.q.y,pose.q.z,Yaw [deg],a-b,t,v.z\n" + "1.5," * 9, "t")


@pytest.mark.parametrize(
    ("selection", "columns"),
    [
        ("3-5", (2, 3, 4)),
        ("5..3, 1", (4, 3, 2, 0)),
        ("x:q.z", (2, 3, 4)),
        ("yaw,a-b", (5, 6)),
        ("Yaw [deg],003", (5, 2)),
        ("t,", (1, 0)),  # the first of two alike, and one without a name
        ("pose.q", (2, 3, 4)),
    ],
)
def test_ways_to_list_columns(selection, columns):
    assert select_columns(TABLE, selection) == columns


@pytest.mark.parametrize(
    ("selection", "message"),
    [
        ("0-2", "count from 1 to 9"),
        ("8-10", "count from 1 to 9"),
        ("-3", "no column or range"),
        ("3,x", "names a column twice"),
        ("z", "several columns"),
        ("pose.q.w", "Did you mean pose.q"),
    ],
)
def test_mistakes_are_named(selection, message):
    with pytest.raises(UsageError, match=message):
        select_columns(TABLE, selection)
