"""Files of other programs, written here as their documentation lays them out."""

import math
import struct
import subprocess
import zipfile
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

import toolchains
from rotcheck.suite.base.errors import UsageError
from rotcheck.suite.storage.tables import parse_table, read_table, select_columns

WXYZ = [[0.1, 0.7, -0.5, 0.5], [0.9, -0.1, 0.3, 0.3]]
IMAGES = "7 0.1 0.7 -0.5 0.5 1 2 3 1 left eye.png\n{}3 0.9 -0.1 0.3 0.3 4 5 6e-05 2 b.JPG\n{}"
COLMAP_HEADER = "#   IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n# Number of images: 2\n"
GRAPH = f"""VERTEX_SE3:QUAT 0 1 2 3 0.7 -0.5 0.5 0.1
FIX 0
VERTEX_TRACKXYZ 5 1 2 3
EDGE_SE3:QUAT 0 1 4 5 6 -0.1 0.3 0.3 0.9{" 1" * 21}
"""
QUATERNION_STO = (
    "DataRate=100.0\nDataType=Quaternion\nversion=3\nendheader\ntime\tpelvis imu\tfoot\n"
)
FIRST, LAST = "2031-017T01:02:03.5 0.1 0.7 -0.5 0.5", "2031-017T01:02:04 -0.1 0.3 0.3 0.9"
ANGLES = "ATTITUDE_TYPE = euler_angle/rate\nEULER_ROT_SEQ = 312", "2031-018T00:00:00 10 20 30 1 2 3"


def aem(*segments):
    block = "META_START\nCOMMENT a = 1\n{}\nMETA_STOP\n\nDATA_START\nCOMMENT 1 2\n{}\nDATA_STOP\n"
    return "CCSDS_AEM_VERS = 1.0\n" + "".join(block.format(*segment) for segment in segments)


def aem_xml(kind, *states):
    rows = "".join(
        f"<attitudeState><EPOCH>2031-01-17T00:00:00</EPOCH>{s}</attitudeState>" for s in states
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<aem xmlns="urn:ccsds:schema:ndmxml"><body><segment>'
        f"<metadata><ATTITUDE_TYPE>{kind}</ATTITUDE_TYPE></metadata><data>{rows}</data>"
        "</segment></body></aem>"
    )


def numbers(table, selection):
    return table.numbers(select_columns(table, selection)).tolist()


@pytest.mark.parametrize(
    ("text", "selection"),
    [
        (IMAGES.format("1.5 2.5 -1 " * 5000 + "\n", "\n"), "qw-qz"),
        (IMAGES.format("\n", "1.5 2.5 7\n"), "qw-qz"),
        (COLMAP_HEADER + IMAGES.format("", ""), "qw-qz"),
        (GRAPH, "qw,qx-qz"),
        (
            QUATERNION_STO + "0\t0.1,0.7,-0.5,0.5\t1,0,0,0\n1\t0.9,-0.1,0.3,0.3\tnan,0,0,0",
            "pelvis imu",
        ),
        (
            aem(
                ("QUATERNION_TYPE = FIRST", FIRST),
                ("ATTITUDE_TYPE = QUATERNION/RATE", f"{LAST} 1 2 3"),
            ),
            "2-5",
        ),
        (
            aem_xml(
                "QUATERNION",
                *("<QC>{}</QC><Q1>{}</Q1><Q2>{}</Q2><Q3>{}</Q3>".format(*q) for q in WXYZ),
            ),
            "qc,q1-q3",
        ),
        ("boot v1.2\nw=0.1 x=0.7 y=-0.5 z=0.5\nw=0.9 x=-0.1 y=0.3 z=0.3\n", "1-4"),
        ("w=0,1; x=0,7; y=-0,5; z=0,5\nw=0,9; x=-0,1; y=0,3; z=0,3\n", "w-z"),
        ("w: 0.1 x: 0.7 y: -0.5 z: 0.5\nw: 0.9 x: -0.1 y: 0.3 z: 0.3\n", "2,4,6,8"),
        ("w = 0.1, x = 0.7, y = -0.5, z = 0.5\nw = 0.9, x = -0.1, y = 0.3, z = 0.3", "w,x,y,z"),
        ("10:00:01.5 -> id=a/1 q=(0.1,0.7,-0.5,0.5)\n10:00:02 -> id=a/2 q=(0.9,-0.1,0.3,0.3)", "q"),
        ("T: 21\nQuat: 0.1, 0.7, -0.5, 0.5\nT: 22\nQuat: 0.9, -0.1, 0.3, 0.3\n", "quat"),
        ("0.1+0i,0.7-0i,-0.5+0i,0.5+0i\n0.9+0i,-0.1+0i,0.3+0i,0.3", "1-4"),
        (
            "q =\n\n 0.1 + 0i 0.7 - 0i -0.5 + 0i 0.5 + 0i\n 0.9 + 0i -0.1 + 0i 0.3 + 0i 0.3 + 0i",
            "1-4",
        ),
        ("\n".join(" ".join(f"({x:.3e}+0.000e+00j)" for x in q) for q in WXYZ), "1-4"),
        (str(np.array(WXYZ)), "1-4"),
    ],
    ids=lambda text: text[:24],
)
def test_every_layout_gives_the_same_quaternions(text, selection):
    assert numbers(parse_table(text, "t"), selection) == WXYZ


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (GRAPH, "left out: 1 FIX record, 1 VERTEX_TRACKXYZ record"),
        (aem(("", FIRST), ANGLES, ("", LAST)), "left out: 1 row in segments 2"),
        (aem(("ATTITUDE_DIR = A2B", FIRST), ("ATTITUDE_DIR = B2A", LAST)), "left out: 1 row"),
        ("1,2,3\n4,5,6\n7,8,9\n1,2", "line 4 ('1,2')"),
        ("w=1 x=2\nw=3\nw=5 x=6\n", "line 2 ('w=3')"),
        ("A 1 2\nB 1 2 3 4 5 6\nB 1 2 3 4 5 6\nB 1 2 3 4 5 6\n", "line 1 ('A 1 2')"),
        ("1+0i,2+0i\n0+1e-08i,3+0i\n", "complex numbers in 1 row, first at t:2"),
    ],
    ids=lambda text: text[:24],
)
def test_nothing_is_left_out_without_a_word(text, note):
    assert note in parse_table(text, "t").notes[-1]


def test_a_labelled_row_without_digits_is_still_a_row():
    table = parse_table("\x1b[32mw=1 x=2\x1b[0m\nw=nan x=-inf\nw=3 x=4", "t")
    assert (table.values[:, 1].tolist(), table.notes) == ([2, -math.inf, 4], ())


def test_parts_are_chosen(tmp_path):
    (tmp_path / "a#1").write_text(aem(("", FIRST), ANGLES, ("", LAST)))
    angles = read_table(tmp_path / "a#1#2")
    assert (numbers(angles, "angle"), angles.lines.tolist()) == ([[10, 20, 30]], [19])
    assert "EULER_ROT_SEQ = 312" in angles.notes[0]
    assert numbers(parse_table(GRAPH, "t", "edge"), "7-10") == [[-0.1, 0.3, 0.3, 0.9]]
    (tmp_path / "plain").write_text("1 2 3")
    with pytest.raises(UsageError, match="just one table"):
        read_table(tmp_path / "plain#2")


def test_angles_in_xml_are_not_mixed_with_their_rates():
    three = "".join(f"<rotation{n}>{{}}</rotation{n}>" for n in "123")
    state = f"<a>{three.format(10, 20, 30)}</a><b>{three.format(1, 2, 3)}</b>"
    assert numbers(parse_table(aem_xml("EULER_ANGLE/RATE", state), "t"), "2-4") == [[10, 20, 30]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (COLMAP_HEADER + "1 0.1 0.7 -0.5 a.png\n", "t:3: .* is neither an image"),
        ("VERTEX_SE3:QUAT 0 1 2 3 0 0 0\n", "t:1: 6 cells, but a pose has 7"),
        ("VERTEX_SE2 0 1 2 3\n", "no record of this g2o graph holds a 3D pose"),
        (QUATERNION_STO + "0\t1,0,0,0\t1,0,0", "t:6: 8 cells, but a row under these labels has 9"),
        (aem(("ATTITUDE_TYPE = QUATERNION/RATE", FIRST)), "t:9: 5 cells, but .* has 8"),
        (aem(("ATTITUDE_TYPE = MATRIX", FIRST)), "ATTITUDE_TYPE must be one of"),
        (aem_xml("QUATERNION", "<QC>1</QC>"), "row 1: this attitudeState has no Q1"),
        (aem_xml("QUATERNION", "<QC>"), "not valid XML"),
        ("# name: q\n# type: matrix\n# ndims: 3\n 3 3 2\n1\n", "t:1: this variable is damaged"),
        ("a title\n" * 1001 + "1 2 3\n", "limit of 1,000 title lines"),
        ("1 2\n" + "1 " * 100_000, "t:2: this row is over the limit of 1,000 columns"),
        ("[[" + "1," * 100_000 + "1]]", "over the limit of 1,000"),
    ],
    ids=lambda text: text[:24],
)
def test_damage_is_refused_with_the_place(text, message):
    with pytest.raises(UsageError, match=message):
        parse_table(text, "t")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Rig", 7])
    sheet = book.create_sheet("Run 2")
    for row in (["Bench test"], [], ["when", *"wxyz", "remark"]):
        sheet.append(row)
    sheet.append([datetime(2031, 1, 17, 1, 2, 3), *WXYZ[0], 'a "b"\nc'])
    sheet.append([datetime(2031, 1, 17, 1, 2, 4), *WXYZ[1]])
    book.save(path := tmp_path / "b.xlsx")
    table = read_table(path)
    assert (numbers(table, "w-z"), table.lines.tolist()) == (WXYZ, [4, 5])
    assert table.text(0)[0] == "2031-01-17 01:02:03" and "not Sheet" in table.notes[0]
    assert read_table(Path(f"{path}#Sheet")).values[0, 1] == 7
    with pytest.raises(UsageError, match="Did you mean Run 2"):
        read_table(Path(f"{path}#run2"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    with pytest.raises(UsageError, match="damaged"):
        read_table(path)


@pytest.mark.parametrize("step", [1, 40])
def test_a_sheet_over_the_limit_is_refused_before_it_is_parsed(tmp_path, monkeypatch, step):
    book = openpyxl.Workbook()
    book.active.append([1, 2, 3])
    sheet = book.create_sheet("long")
    for _ in range(100 // step + 1):
        sheet.append({1: 0.5, 2 * step: 0.25})
    book.save(path := tmp_path / "b.xlsx")
    monkeypatch.setattr("rotcheck.suite.storage.tables.table.MAX_CELLS", 200)
    assert read_table(Path(f"{path}#Sheet")).width == 3
    monkeypatch.delattr(openpyxl.reader.excel, "ExcelReader")
    with pytest.raises(UsageError, match="over the limit of 200 cells"):
        read_table(path)


ARDUPILOT = """FMT, 128, 89, FMT, BBnNZ, Type,Length,Name,Format,Columns
FMT, 130, 27, ATT, Qfff, TimeUS,Roll,Pitch,Yaw
FMT, 131, 19, IMU, Qff, TimeUS,GyrX,GyrY
MSG, 5, Frame: QUAD, "X
IMU, 10, 0.1, 0.2
ATT, 11, 1.5, -2.5, 90
IMU, 20, 0.3, 0.4
ATT, 21, 2.5, -3.5, 91
IMU, 30, 0.5, 0.6
"""


@pytest.mark.parametrize(
    "text",
    [
        ARDUPILOT,
        ARDUPILOT.partition('"X\n')[2],
        ARDUPILOT.partition('"X\n')[2].replace(",", ""),
        "10,IMU,0.1\n11,ATT,1.5,-2.5,90\n20,IMU,0.3\n21,ATT,2.5,-3.5,91\n30,IMU,0.5\n",
    ],
    ids=["formats", "bare", "spaces", "time first"],
)
def test_a_log_of_several_messages_says_how_to_choose_one(text):
    with pytest.raises(UsageError, match=r"IMU \(3 rows\).*ATT \(2 rows\).* as in t#ATT"):
        parse_table(text, "t")
    assert numbers(parse_table(text, "t", "ATT"), "3-5") == [[1.5, -2.5, 90], [2.5, -3.5, 91]]
    with pytest.raises(UsageError, match="Did you mean ATT"):
        parse_table(text, "t", "att")


def test_messages_have_their_names_and_lines():
    table = parse_table(ARDUPILOT, "t", "ATT")
    assert (table.names[1:], table.lines.tolist()) == (("TimeUS", "Roll", "Pitch", "Yaw"), [6, 8])


def test_messages_of_one_width_are_one_table_until_one_is_chosen():
    text = "kind,x,y\n" + "ACC,1,2\nATT,3,4\n" * 4
    assert "FILE#ACC takes one type" in parse_table(text, "t").notes[0]
    table = parse_table(text, "t", "ATT")
    assert numbers(table, "x,y") == [[3, 4]] * 4


def test_a_mat_file(tmp_path):
    stack, wide = np.arange(180.0).reshape(20, 3, 3), np.arange(80.0).reshape(20, 4)
    log = {"t": np.arange(20.0), "q": wide.T + 0j, "unit": "rad"}
    cells = np.empty(20, object)
    cells[:] = list(stack)
    variables = {"R": stack.transpose(1, 2, 0), "log": log, "K": np.eye(3), "C": cells}
    savemat(path := tmp_path / "m.mat", variables, do_compression=True)
    table = read_table(path)
    assert numbers(table, "R") == numbers(table, "C") == stack.reshape(20, 9).tolist()
    assert (numbers(table, "log.q"), numbers(table, "t")[3]) == (wide.tolist(), [3])
    assert "other lengths: K" in table.notes[0]
    assert read_table(Path(f"{path}#log.t+R")).width == 10
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(UsageError, match="damaged or cut short"):
        read_table(path)


@pytest.mark.parametrize(("order", "kind"), [("<", 0), (">", 1000)])
def test_a_mat_file_of_version_4(tmp_path, order, kind):
    by_columns = np.ravel(WXYZ, "F")
    (tmp_path / "m").write_bytes(struct.pack(f"{order}5i2s8d", kind, 2, 4, 0, 2, b"q", *by_columns))
    assert read_table(tmp_path / "m").values.tolist() == WXYZ


def test_what_octave_itself_saves(tmp_path):
    script = """R = cat(3, [1 2 3; 4 5 6; 7 8 9], eye(3)); t = 0:0.5:0.5; s = 'text';
        q = [0.1 0.7 -0.5 0.5; sqrt(-1e-16) 1 2 3]; save a.mat R t s q; save -v7 b.mat R t s q
        save -v4 c.mat t s q"""
    command = [toolchains.require("octave-cli"), "--norc", "--eval", script]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for table in (read_table(tmp_path / "a.mat"), read_table(tmp_path / "b.mat")):
        assert (numbers(table, "R")[0], numbers(table, "t")) == (list(range(1, 10)), [[0], [0.5]])
        first, second = numbers(table, "q")
        assert first == WXYZ[0] and math.isnan(second[0]) and "complex" in table.notes[0]
    assert numbers(read_table(tmp_path / "c.mat"), "q")[0] == WXYZ[0]
