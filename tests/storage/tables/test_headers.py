"""What headers and clocks say."""

import pytest

from rotcheck.suite.storage.tables import parse_table
from rotcheck.suite.storage.tables.clocks import find_clock
from rotcheck.suite.storage.tables.headers import component_groups

ENTRIES = [f"m{row}{column}" for row in range(3) for column in range(3)]
NOON = 1_709_294_400  # 2024-03-01 12:00 UTC, by `date -u -d`


@pytest.mark.parametrize(
    ("header", "wanted", "groups"),
    [
        ("qz,qy,qx,qw", "wxyz", [(3, 2, 1, 0)]),
        ("x,y,z,QuatX,QuatY,QuatZ,QuatW", "wxyz", [(6, 3, 4, 5)]),
        ("qx_est [],qy_est [],qz_est [],qw_est []", "wxyz", [(3, 0, 1, 2)]),
        ("Q1,Q2,Q3,QC", "wxyz", [(3, 0, 1, 2)]),
        ("real,i,j,k", "xyzw", [(1, 2, 3, 0)]),
        ("w,x,y,z,x,y,z,w", "wxyz", [(0, 1, 2, 3), (7, 4, 5, 6)]),
        ("q0,q1,q2,q3", "wxyz", []),
        ("x,y,z,yaw", "wxyz", []),
        ("angle [deg],axis_x,axis_y,axis_z", ["x", "y", "z", "angle"], [(1, 2, 3, 0)]),
        ("r11,r21,r31,r12,r22,r32,r13,r23,r33", ENTRIES, [(0, 3, 6, 1, 4, 7, 2, 5, 8)]),
        (
            ",".join(f"M[{i}][{j}]" for i in "012" for j in "0123"),
            ENTRIES,
            [(0, 1, 2, 4, 5, 6, 8, 9, 10)],
        ),
        ("out_a2,out_a1,out_a0", ["a0", "a1", "a2"], [(2, 1, 0)]),
        ("roll,pitch,yaw", ["a0", "a1", "a2"], []),
    ],
)
def test_components_are_found_by_name(header, wanted, groups):
    assert component_groups(dict(enumerate(header.split(","))), list(wanted)) == groups


@pytest.mark.parametrize(
    ("header", "cells", "start"),
    [
        ("", ["1709294400.0", "1709294400.25", "1709294400.5"], NOON),
        ("", ["1709294400000", "1709294400250", "1709294400500"], NOON),
        ("timestamp", [f"1709294400{n:03}000000" for n in (0, 250, 500)], NOON),
        ("timestamp", ["1709000000", "1709250000", "1709500000"], 1709),  # microseconds since boot
        ("TimeUS", ["0", "250000", "500000"], 0),
        ("t [ms]", ["500", "750", "1000"], 0.5),
        ("stamp.sec;stamp.nanosec", ["7;750000000", "8;0", "8;250000000"], 7.75),
        ("when", [f"2024-03-01T13:30:00.{n}+01:30" for n in (0, 25, 5)], NOON),
        ("when", [f"2024-061T12:00:00.{n}" for n in (0, 25, 5)], NOON),
        ("day;time", [f"01.03.2024;12:00:00,{n}" for n in (0, 25, 5)], NOON),
        ("when", [f"3/1/2024 12:00:00.{n} PM" for n in (0, 25, 5)], NOON),
        ("when", [f"01-Mar-2024 12:00:00.{n}" for n in (0, 25, 5)], NOON),
        ("", ["7;750000000", "8;0", "8;250000000"], 7.75),
        ("", ["7;750", "8;0", "8;250"], 7.75),
        ("", [f"{n};1709294400;{n * 250_000_000}" for n in range(3)], NOON),
        ("", [f"1;Mar;2024;12:00:00.{n}" for n in (0, 25, 5)], NOON),
        ("", [f"Mar;1,;2024;1:00:00.{n};PM" for n in (0, 25, 5)], NOON + 3600),
        ("", [f"2024-03-01;12:00:00.{n};UTC" for n in (0, 25, 5)], NOON),
        ("", [f"2024;3;1;12;0;0.{n}" for n in (0, 25, 5)], NOON),
        ("year;month;day;hour;min;sec", [f"2024;3;1;12;0;0.{n}" for n in (0, 25, 5)], NOON),
        ("when", [f"20240301T120000.{n}Z" for n in (0, 25, 5)], NOON),
        ("when", [f"3/1/24 12:00:00.{n}" for n in (0, 25, 5)], NOON),
        # In a spreadsheet, 1 March 2024 is day 45,352.
        ("time", [repr(45_352.5 + n / 4 / 86_400) for n in range(3)], NOON),
        ("when", ["23:59:59.75", "00:00:00", "00:00:00.25"], 86399.75),
        ("name", [f"rgb/1709294400.{n}.png" for n in (0, 25, 5)], NOON),
    ],
)
def test_clocks(header, cells, start):
    text = (f"{header};value\n" if header else "") + "".join(f"{cell};3\n" for cell in cells)
    clock = find_clock(parse_table(text, "t"))
    assert clock.ticks * clock.units[0] - start == pytest.approx([0, 0.25, 0.5], abs=1e-6)


def test_unix_time_is_a_second_reading_against_the_stated_unit():
    clock = find_clock(parse_table(f"time_ms,x\n{NOON},1\n{NOON + 1},2\n", "t"))
    assert clock.units == (1e-3, 1)


def test_a_counter_beside_the_seconds_is_no_fraction_of_them():
    text = "".join(f"{n // 4},{200 + n},0.5\n" for n in range(20))
    assert find_clock(parse_table(text, "t")).columns == (0,)


@pytest.mark.parametrize("text", ["x,y\n1,5\n2,6\n3,7", "3 1\n1 2\n2 3", "t,x\n0,1\n0,2\n0,3"])
def test_other_columns_are_no_clock(text):
    assert find_clock(parse_table(text, "t")) is None
