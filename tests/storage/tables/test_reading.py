"""Tables as people save them give the numbers that were meant, or a message with the place."""

import csv
import io
import json
import math

import numpy as np
import pytest

from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.storage.tables import parse_table, read_table

ROWS = [[0.5, -0.25, 0.001], [1.0, 2.5, -30.0]]
CLEAN = "0.5,-0.25,0.001\n1,2.5,-30\n"
XYZ = ("x", "y", "z")


def table(text):
    return parse_table(text, "t")


def saved(tmp_path, content):
    path = tmp_path / "table"
    if isinstance(content, np.ndarray):
        stream = io.BytesIO()
        np.save(stream, content)
        content = stream.getvalue()
    path.write_bytes(content)
    return read_table(path)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (CLEAN, None),
        ("0.5\t-0.25\t0.001\n1\t2.5\t-30", None),
        ("0.5\t\t-0.25\t0.001\n1\t2.5\t-30", None),
        ("  0.5  -0.25\t 0.001 \n\n  1 2.5 -30\n", None),
        ("0,5;-0,25;0,001\n1;2,5;-30\n", None),
        ("0,5 -0,25 0,001\n1 2,5 -30\n", None),
        ('"0,5","-0,25","0,001"\n"1","2,5","-30"\n', None),
        ("sep=|\nx|y|z\n0.5|-0.25|0.001\n1|2.5|-30\n", XYZ),
        ("0.5, -0.25, 0.001,\n1, 2.5, -30\n,,,\n", None),
        ("5.0D-1 -2.5d-01 0.1-002\n1.0Q0 +.25E1 -30.\n", None),
        ("0x1p-1,-0x1p-2,0x1.0624dd2f1a9fcp-10\n0x1p+0,0x1.4p+1,-0X1.EP4\n", None),
        ("0.5,\u22120.25,1e\u22123\n1,2.5,\u221230\n", None),
        (f"Run 3 of 5, second try\n\nx,y,z\n{CLEAN}done\n", XYZ),
        (f"Results,,\nx,y,z\nrad,rad,rad\n{CLEAN}", XYZ),
        (f"% by MATLAB\n// and C\n# x y z\n{CLEAN}# end\n", XYZ),
        ("x,y,z\n0.5,-0.25,0.001 # first\nx,y,z\n1,2.5,-30\n", XYZ),
        (",x,y,z,\n,0.5,-0.25,0.001,\n,1,2.5,-30,\n", XYZ),
        ("x [m] y [m] z\n0.5 -0.25 0.001\n1 2.5 -30", ("x [m]", "y [m]", "z")),
        ("0,1,2\n0.5,-0.25,0.001\n1.0,2.5,-30.0\n", ("0", "1", "2")),
        ("(0.5, -0.25, 0.001)\n(1, 2.5, -30)\n", None),
        ("{0.5, -0.25, 0.001},\n{1, 2.5, -30}\n", None),
        ("R = [\n0.5 -0.25 0.001;\n1 2.5 -30;\n];\n", None),
        pytest.param(f"x{' ' * 100_000}y z\n0.5 -0.25 0.001\n1 2.5 -30", XYZ, id="spacious"),
        (f"[INFO] start\n{CLEAN}", None),
        (f"Objects\n100\n,Angle,\nx,y,z\nrad,rad,rad\n{CLEAN}", XYZ),
        (f"rate\n100,,\nx,y,z\n{CLEAN}", XYZ),
        ("x,y,z\nm,m,m\n0.5,-0.25,0.001\nx,y,z\nm,m,m\n1,2.5,-30\n", XYZ),
        (f"x,y,z\n{CLEAN}Total,2.25,-29.999\n", XYZ),
        (f"{CLEAN}0.7,0", None),
        ("\uff10.\uff15,0.25-,0.001\n1,2.5°,-30 °\n", None),
        ("0.5\0,-0.25,0.001\n1,2.5,-30\n\0\0\0\0", None),
        ('v_XYZ\n"0.5,-0.25,0.001"\n"1,2.5,-30"\n', ("v.x", "v.y", "v.z")),
        ('v\n"[0.5, -0.25, 0.001]"\n"[1, 2.5, -30]"\n', ("v[0]", "v[1]", "v[2]")),
        ('"x,y,z"\n"0.5,-0.25,0.001"\n"1,2.5,-30"\n', XYZ),
        ('"0,5; -0,25; 0,001"\n"1; 2,5; -30"\n', None),
        (json.dumps(ROWS, indent=1), None),
        (f"// results\n```json\n{json.dumps(ROWS)}\n```\n", None),
        ("[\n[0.5, -0.25, 0.001],\n[1, 2.5, -30],\n]", None),
        (json.dumps([XYZ, *ROWS]), XYZ),
        (json.dumps({"unit": "rad", "results": ROWS}), None),
        ("\n".join(map(json.dumps, ROWS)), None),
        ('[{"x":0.5,"y":-0.25,"z":1e-3},{"z":-30,"x":1,"y":"2.5"}]', XYZ),
        ('{"x":[0.5,1],"y":[-0.25,2.5],"z":[0.001,-30]}', XYZ),
        ('{"q":[0.5,-0.25,0.001]}\n{"q":[1,2.5,-30]}', ("q[0]", "q[1]", "q[2]")),
    ],
)
def test_every_spelling_gives_the_same_numbers(text, names):
    found = table(text)
    assert (found.values.tolist(), found.names) == (ROWS, names)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    found = saved(tmp_path, f"x°,y,z\n\n{CLEAN}".replace("\n", end).encode(encoding))
    assert (found.values.tolist(), found.names[0], found.lines.tolist()) == (ROWS, "x°", [3, 4])


def test_trajectory_headers_and_long_timestamps():
    tum = table("# ground truth\n# timestamp tx ty tz qx qy qz qw\n1305031098.6659 1 2 3 0 0 0 1\n")
    assert tum.names == ("timestamp", "tx", "ty", "tz", "qx", "qy", "qz", "qw")
    euroc = table("#timestamp [ns], q_RS_w [], q_RS_x []\n1403636580838555648,0.53,-0.15\n")
    assert euroc.names == ("timestamp [ns]", "q_RS_w []", "q_RS_x []")
    assert euroc.text(0) == ["1403636580838555648"]


def test_text_columns_stay_text():
    found = table("when,id,x\n2024-01-02 03:04:05,1_2,0.5\n2024-01-02T03:04:06Z,a b,\n")
    assert found.numeric == (False, False, True)
    assert found.text(1) == ["1_2", "a b"]
    assert found.text(0)[0] == "2024-01-02 03:04:05"
    assert np.array_equal(found.numbers([2]), [[0.5], [math.nan]], equal_nan=True)


@pytest.mark.parametrize("note", ["two\nlines", "a\n\n# 1,2\nb", 'say "1,2"\n3', "a;b\tc"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_what_the_csv_module_writes(note, delimiter):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([["n\n", *XYZ], *([note, *r] for r in ROWS)])
    found = table(stream.getvalue())
    assert (found.numbers([1, 2, 3]).tolist(), found.names) == (ROWS, ("n", *XYZ))
    assert found.lines.tolist() == [3, 4 + note.count("\n")]


def test_rows_stay_rows_whatever_text_they_have():
    rows = ["a,1,2,b,c", "a,3,4,,", "a,5,6,,", "a,7,8,,", "a,9,10,b,c", "Total,25,30,,"]
    assert table("\n".join(rows)).values[:, 1].tolist() == [1, 3, 5, 7, 9]
    assert len(table("a,1,2,b,c\n" * 5 + "Total,5,10,,\n")) == 5


def test_tabs_keep_cells_with_spaces_whole():
    found = table("label\tx\ty\nrun 1\t0.5\t2\nrun 2\t1.5\t3\n")
    assert (found.names, found.text(0)) == (("label", "x", "y"), ["run 1", "run 2"])


def test_a_vector_beside_other_cells():
    found = table('t,q,n\n0,"1,0,0,0","1,234,567"\n1,,"2,000,000"\n2,"0,1,0,0","3,000,000"\n')
    expected = [[0, 1, 0, 0, 0, 1234567], [1, *[math.nan] * 4, 2e6], [2, 0, 1, 0, 0, 3e6]]
    assert np.array_equal(found.numbers(range(6)), expected, equal_nan=True)


def test_a_long_table_keeps_every_row_in_its_place():
    found = table("id,x\n" + "".join(f"é{n},{n}.5\n" for n in range(20_000)) + "done\n")
    assert found.values[:, 1].tolist() == [n + 0.5 for n in range(20_000)]
    assert found.text(0) == [f"é{n}" for n in range(20_000)]
    assert (found.cells[0][12_345], found.where(12_345)) == ("é12345", "t:12347")


def test_nan_and_infinity_as_runtimes_print_them():
    nans = "#NUM! nan -nan NaN -nan(ind) nan(0x8000) 1.#QNAN0 -1.#IND00 NA"
    found = table(f"{nans} inf -Inf +Infinity -1.#INF00 1")
    assert np.isnan(found.numbers(range(9))).all()
    assert found.values[0, 9:].tolist() == [math.inf, -math.inf, math.inf, -math.inf, 1]


def test_json_objects_may_lack_keys():
    rows = [{"t": n, "x": 0.5} for n in range(300)] + [{"t": 300, "y": 2}, {"x": 1.5, "t": 301}]
    found = table(json.dumps(rows))
    assert found.names == ("t", "x", "y")
    expected = [[299, 0.5, math.nan], [300, math.nan, 2], [301, 1.5, math.nan]]
    assert np.array_equal(found.numbers(range(3))[-3:], expected, equal_nan=True)


def test_json_matrices_are_flattened_and_objects_may_be_keyed_by_id():
    matrices = np.arange(18.0).reshape(2, 3, 3)
    assert table(json.dumps(matrices.tolist())).values.tolist() == matrices.reshape(2, 9).tolist()
    keyed = table('{"a/1": [1, null], "a/2": [3, NaN], "a/3": [5, 6]}')
    assert (keyed.text(0), keyed.values[:, 1].tolist()) == (["a/1", "a/2", "a/3"], [1, 3, 5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "t: there are no rows"),
        ("x,y\n", "t: there are no rows"),
        ("[]", "t: there are no rows"),
        ("1,2,3\n\n4,5\n6,7,8", "t:3: this row has 2 cells, but line 1 has 3"),
        ("1 2\n4 5 6\n6 7 8", "t:1: this row has 2 cells, but line 2 has 3"),
        ("1,2,3\nreset\n6,7,8", "t:2: this row has 1 cell"),
        ("0,7071,0,7071\n-0,5000,0,8660", "t:1: commas seem to be both"),
        ("0,5;1.234\n0,25;2", "t:1: '1.234' may be a fraction or thousands"),
        ("ans =\n  1.0e-03 *\n0.1 0.2 0.3\n0.4 0.5 0.6", "t:2: .* scales the numbers"),
        ('1,2\n3,"4\n5,6\n', "t:2: a quote opens here"),
        ('0,a,1\n1,"b,2\n2,c,3\n3,"d,4\n4,e,5\n', "t:2: a quote opens here"),
        ("0.5,0.5\n0.1,(0.25)\n", r"t:2: '\(0.25\)' may mean 0.25 or -0.25"),
        pytest.param("1,2\n" * 3000 + "1,2,3\n1,2\n", "t:3001: this row has 3 cells", id="late"),
        ("[[1,2],\n[3]]", "t: row 2: this row has 1 cell"),
        ('{"a":1}\n{"b":1}', "t:2: this row and the first differ in 'a', 'b'"),
        ("[[1,2],\n[3,", "t:2: not valid JSON"),
        ('{"a": [1, 2}', "t:1: not valid JSON at column 12"),
        ('{"a": [1], 2: 3}', "t:1: not valid JSON at column 12"),
        ('{"a" [1]}', "t:1: not valid JSON at column 5"),
        ("[" * 20 + "1" + "]" * 20, "nested more than 8 deep"),
        pytest.param("[" * 100_000, "nested more than 8 deep", id="bottomless"),
        pytest.param("1," * 2000, "columns, over the limit", id="wide"),
    ],
)
def test_bad_tables_are_refused_with_the_place(text, message):
    with pytest.raises(UsageError, match=message):
        table(text)


def test_a_damaged_first_row_is_not_taken_for_a_title():
    with pytest.raises(UsageError, match=r"t:1: 'O\.5' in column 2 is not a number"):
        table("1,O.5,3\n4,5,6\n7,8,9").numbers([0, 1, 2])


def test_a_damaged_last_row_is_not_taken_for_a_footer():
    with pytest.raises(UsageError, match=r"t:3: '\(7\)' in column 1 is not a number"):
        table("1,2,3\n4,5,6\n(7),(8),(9)").numbers([0, 1, 2])


def test_a_title_with_a_number_above_rows_with_ids():
    found = table("Exported,2024,,\nid,x,y,z\na,1,2,3\nb,4,5,6")
    assert (found.names, found.text(0)) == (("id", *XYZ), ["a", "b"])


def test_too_many_cells(monkeypatch):
    monkeypatch.setattr("rotcheck.suite.storage.tables.table.MAX_CELLS", 5)
    with pytest.raises(UsageError, match="over the limit of 5 cells"):
        table(CLEAN)


def test_npy(tmp_path):
    matrices = np.asfortranarray(np.arange(18, dtype=">f4").reshape(2, 3, 3))
    found = saved(tmp_path, matrices)
    assert found.values.tolist() == [list(range(9)), list(range(9, 18))]
    assert found.float32 and found.where(1).endswith("row 2")
    records = np.array([(2**62 + 1, (0.5, 1.5))], dtype=[("t", "i8"), ("q", "f8", 2)])
    found = saved(tmp_path, records)
    assert (found.names, found.text(0)) == (("t", "q[0]", "q[1]"), [str(2**62 + 1)])
    assert not found.float32


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (np.array([{}], dtype=object), "pickled"),
        (np.zeros((2, 2), dtype=complex), "complex128"),
        (b"\x93NUMPY\x01\x00\x10\x00{'descr'", "damaged or cut short"),
        (b"PK\x03\x04", "save the one table as CSV"),
        (b"\x00\x01\x02\x00\x00\x00", "binary file"),
    ],
)
def test_binary_files_that_are_refused(tmp_path, content, message):
    with pytest.raises(UsageError, match=message):
        saved(tmp_path, content)
