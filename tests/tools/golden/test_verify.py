"""`rotcheck verify`, on results from SciPy and on right answers that were changed."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from rotcheck.suite import reports
from rotcheck.suite.tools.golden.formats import read_golden

TO_MATRIX = ("quat:wxyz", "matrix")
TO_EULER = ("quat:wxyz", "euler:zyx,intrinsic")
TO_QUAT = ("matrix", "quat:wxyz")
PRODUCT = ("quat:wxyz", "quat_multiply")


@pytest.fixture
def verify(run, tmp_path):
    """Takes the results as text or as an array. Gives the report, or the message of an error."""

    def judge(path, results, *options, printed="%.17g"):
        if isinstance(results, str):
            (tmp_path / "r").write_text(results)
        else:
            np.savetxt(tmp_path / "r", results, printed)
        result = run("verify", path, tmp_path / "r", "--format", "json", *options)
        if result.exit_code == 2:
            return result.stderr
        report = json.loads(result.stdout)
        assert result.exit_code == {"fail": 1, "undecided": 5}.get(report["verdict"], 0)
        return report | report["functions"][0]

    return judge


def vectors(path):
    return read_golden(path).vectors


def kinds(report):
    return [finding["kind"] for finding in report["findings"]]


def matrices(quaternions, **options):
    return Rotation.from_quat(quaternions, **options).as_matrix().reshape(-1, 9)


def lines(rows, delimiter=","):
    return "\n".join(delimiter.join(map(str, row)) for row in rows)


def with_ids(path):
    return [[vector.id, *vector.expected] for vector in vectors(path)]


@pytest.mark.parametrize("suffix", ["json", "yaml", "csv", "txt", "npz", "h"])
def test_scipy_passes_with_every_golden_format(golden, verify, suffix):
    path = golden(*TO_MATRIX, suffix=suffix)
    report = verify(path, matrices(vectors(path).inputs, scalar_first=True))
    assert (report["verdict"], report["notes"]) == ("pass", [])
    assert report["probes"] + report["cases"] == 120 and 0 < report["worst_error"] < 1e-15
    assert report["convention"]["quat_order"] == "wxyz"


@pytest.mark.parametrize(
    "words",
    [
        ("quat:xyzw,passive", "euler:zxz,extrinsic,deg"),
        ("euler:Rz(a2)Ry(a1)Rx(-a0),passive", "axis_angle"),
        ("mrp,passive", "rotvec,passive"),
        ("mrp,passive", "quat:xyzw"),
        ("quat:wxyz", "quat:xyzw,passive"),
        ("euler:zyx,intrinsic", "euler:xyz,intrinsic,deg"),
        *(("quat:xyzw,passive", f"quat_{name}") for name in ("rotate", "slerp", "between")),
        ("quat:xyzw", "quat_inverse"),
        PRODUCT,
        ("euler:zyx,intrinsic,deg", "euler_distance"),
        ("matrix", "sixd:rows,interleaved"),
    ],
    ids=" ".join,
)
@pytest.mark.parametrize("count", [2, 70])
def test_right_results_pass_however_few_and_however_printed(golden, verify, words, count):
    path = golden(*words, count=count)
    for printed in ("%.17g", "%.4f", "%.6g"):
        report = verify(path, vectors(path).expected, "--strict", printed=printed)
        assert (report["verdict"], report["findings"]) == ("pass", [])


@pytest.mark.parametrize("count", [12, 120])
@pytest.mark.parametrize(
    ("words", "compute", "fix"),
    [
        (TO_MATRIX, lambda v: matrices(v.inputs), "move w"),
        (TO_MATRIX, lambda v: v.expected[:, [0, 3, 6, 1, 4, 7, 2, 5, 8]], "transpose"),
        (TO_EULER, lambda v: np.degrees(v.expected), "radians"),
        (TO_EULER, lambda v: v.expected[:, ::-1], "reverse the angles"),
        (("quat:wxyz", "quat:xyzw"), lambda v: np.roll(v.expected, 1, 1), "--expect 'quat:wxyz'"),
    ],
)
def test_another_convention_is_one_finding_with_its_fix(golden, verify, words, compute, fix, count):
    path = golden(*words, count=count)
    report = verify(path, compute(vectors(path)))
    assert kinds(report) == ["convention_mismatch"] and fix in report["findings"][0]["fix"]


def test_a_reversed_product_is_a_mismatch_unless_expected(golden, verify):
    path = golden(*PRODUCT)
    a, b = (Rotation.from_quat(q, scalar_first=True) for q in np.hsplit(vectors(path).inputs, 2))
    results = (b * a).as_quat(scalar_first=True)
    assert kinds(verify(path, results)) == ["convention_mismatch"]
    assert verify(path, results, "--expect", "quat:wxyz,passive")["verdict"] == "pass"
    assert "would check nothing" in verify(path, results, "--expect", "matrix")


def test_a_distance_in_another_measure_is_a_mismatch(golden, verify):
    path = golden("quat:wxyz", "quat_distance")
    (finding,) = verify(path, np.degrees(vectors(path).expected) / 2)["findings"]
    assert "results are half the angle, in degrees" in finding["summary"]


def test_the_textbook_euler_formula_fails_at_lock(golden, verify):
    path = golden(*TO_EULER, count=600)
    m = matrices(vectors(path).inputs, scalar_first=True).T
    angles = [np.arctan2(m[3], m[0]), np.arctan2(-m[6], np.hypot(m[0], m[3])), np.arctan2(*m[7:])]
    (finding,) = verify(path, np.transpose(angles))["findings"]
    assert finding["kind"] == "wrong_rotation" and "gimbal_lock" in finding["region"]
    assert any(case.startswith("lock-") for case in finding["cases"])


@pytest.mark.parametrize("count", [3, 120])
def test_one_bad_row(golden, verify, count):
    path = golden(*TO_EULER, count=count)
    for change, kind in (
        (0.3, "wrong_rotation"),
        (1e-9, "precision_loss"),
        (np.nan, "not_a_rotation"),
    ):
        results = vectors(path).expected
        results[2, 0] += change
        assert kinds(verify(path, results)) == [kind]


def test_results_that_fit_nothing(golden, verify):
    noise = np.random.default_rng(0).uniform(-1, 1, (120, 3))
    assert kinds(verify(golden(*TO_EULER), noise)) == ["no_convention"]
    assert kinds(verify(golden(*TO_EULER), noise * np.nan)) == ["not_a_rotation"]


def test_printed_digits_are_allowed_for_and_no_more(golden, verify):
    path = golden(*TO_EULER)
    results = vectors(path).expected
    assert "printed to 4 decimals" in verify(path, results, printed="%.4f")["notes"][0]
    assert "too rough" in verify(path, results, printed="%.1f")
    results[5, 0] += 1e-3
    assert verify(path, results, printed="%.4f")["verdict"] == "fail"
    results[6, 0] = 1e9  # its last digit is worth a thousand radians
    assert verify(path, results, printed="%.6g")["findings"][0]["count"] == 2


def test_float32_is_read_from_the_results_or_declared(golden, verify, run, tmp_path):
    path = golden(*TO_MATRIX)
    singles = vectors(path).expected.astype(np.float32)
    for printed in ("%.9g", "%.17g", "%s"):
        report = verify(path, singles, printed=printed)
        assert (report["verdict"], report["float_width"]) == ("pass", "float32")
    assert verify(path, singles, "--float", "float64")["verdict"] == "warn"
    np.save(tmp_path / "r.npy", singles.reshape(-1, 3, 3))
    assert run("verify", path, tmp_path / "r.npy", "--strict").exit_code == 0


def test_rows_by_id_or_number_and_other_columns(golden, verify):
    path = golden(*TO_EULER)
    rows = with_ids(path)
    echoed = [[v.id, v.region, *np.round(v.input, 4), *v.expected] for v in vectors(path)]
    for text in (
        lines(rows[::-1]),
        lines([[*row[1:], row[0]] for row in rows[::-1]], " "),
        lines([[n, *row[1:]] for n, row in enumerate(rows)][::-1]),
        lines([["n", *"abc"], *([n + 1, *row[1:]] for n, row in enumerate(rows))], ";"),
        lines(echoed),
        json.dumps([{"id": row[0], "output": row[1:]} for row in rows[::-1]]),
        json.dumps({row[0]: row[1:] for row in rows[::-1]}),
        path.read_text(),
        golden(*TO_EULER, suffix="csv").read_text(),
    ):
        assert verify(path, text)["verdict"] == "pass"
    timed = lines([[0.25 * n, *row[1:], 7.5] for n, row in enumerate(rows)])
    assert "say which with --columns" in verify(path, timed)
    assert verify(path, timed, "--columns", "2-4")["verdict"] == "pass"
    assert "3 different columns" in verify(path, timed, "--columns", "4-6")


def test_a_header_that_names_components_is_believed(golden, verify):
    path = golden(*TO_EULER)
    text = lines([["a2", "a1", "a0"], *vectors(path).expected[:, ::-1]])
    for options in ([], ["--columns", "a0,a1,a2"], ["--columns", "1-3"]):
        assert verify(path, text, *options)["verdict"] == "pass"
    assert kinds(verify(path, text.replace("a", "out", 3))) == ["convention_mismatch"]


@pytest.mark.parametrize("count", [4, 120])
def test_a_header_that_the_numbers_contradict(golden, verify, count):
    path = golden(*TO_QUAT, count=count)
    wxyz = vectors(path).expected
    xyzw = np.roll(wxyz, -1, axis=1)
    wide = lines([["ms", "qx", "qy", "qz", "qw", "volts"], *([2.5, *q, 3.3] for q in xyzw)])
    assert verify(path, wide)["verdict"] == "pass"
    assert verify(path, wide, "--expect", "quat:xyzw")["verdict"] == "pass"
    for header, rows in (("xyzw", wxyz), ("wxyz", xyzw), ("zyxw", wxyz)):
        report = verify(path, lines([header, *rows]))
        assert report["verdict"] == "fail"
        assert f"disagree: it names the columns {', '.join(header)}" in report["notes"][-1]


def test_matrices_in_blocks_and_by_columns(golden, verify):
    path = golden(*TO_MATRIX)
    blocks = vectors(path).expected.reshape(-1, 3, 3)
    shown = "".join(f"ans(:,:,{n}) =\n\n{lines(m, '  ')}\n\n" for n, m in enumerate(blocks))
    assert verify(path, shown)["verdict"] == "pass"
    by_columns = blocks.swapaxes(1, 2).reshape(-1, 9)
    assert "MATLAB" in verify(path, by_columns)["notes"][0]
    header = [f"R{row}{column}" for column in "123" for row in "123"]
    assert verify(path, lines([header, *by_columns]))["verdict"] == "pass"
    path = golden(*TO_QUAT)
    assert "inputs" in verify(path, vectors(path).expected * [1, -1, -1, -1])["notes"][0]


@pytest.mark.parametrize(
    ("words", "scale", "counts"),
    [(TO_QUAT, "Q15", 2**15), (("quat:wxyz", "euler:zyx,intrinsic,deg"), "0.01", 100)],
)
def test_fixed_point_results(golden, verify, words, scale, counts):
    path = golden(*words)
    results = np.clip(np.floor(vectors(path).expected * counts), -(2**15), 2**15 - 1)
    assert "give their scale" in verify(path, results, printed="%d")
    assert verify(path, results, "--scale", scale, "--strict", printed="%d")["verdict"] == "pass"
    results[9, 1] += 3000
    assert verify(path, results, "--scale", scale, printed="%d")["verdict"] == "fail"
    assert "is for integers" in verify(path, results + 0.5, "--scale", scale)
    assert "is no scale" in verify(path, results, "--scale", "0")


def test_rows_that_csvread_made_of_comments_are_named(golden, verify):
    path = golden(*TO_QUAT, suffix="csv")
    results = np.vstack([np.tile([0.5, 0, np.nan, 0], (21, 1)), vectors(path).expected])
    for rows in (results, np.c_[np.arange(141), results]):
        assert "r:1: 21 rows too many" in (message := verify(path, rows)) and "zeros" in message


def test_missing_extra_and_ragged_rows_are_named(golden, verify):
    path = golden(*TO_EULER)
    rows = with_ids(path)
    bare = [row[1:] for row in rows]
    for table, message in (
        (rows[:9] + rows[10:], f"no row for 1 vector: {rows[9][0]}"),
        ([*rows, rows[3]], f"r:121: an extra row: {rows[3][0]} is already at"),
        ([*rows, ["other", 1, 2, 3]], "r:121: an extra row: there is no vector 'other'"),
        (bare[:-1], f"119 rows for 120 vectors; read in order, it lacks {rows[-1][0]}"),
        ([*bare, bare[0]], "r:121: 121 rows for 120 vectors"),
        ([*bare[:9], [1, 2], *bare[10:]], "r:10: this row has 2 cells"),
        ([*bare[:9], [1, "oops", 2], *bare[10:]], "r:10: 'oops' in column 2 is not a number"),
        ([row[:2] for row in bare], "2 columns of numbers, but each result has 3"),
        (zip(*bare, strict=True), "transpose it"),
    ):
        assert message in verify(path, lines(table))


def test_a_golden_file_that_was_cut_down_to_special_rotations(golden, verify, tmp_path):
    document = json.loads(golden(*TO_EULER, count=600).read_text())
    kept = [v for v in document["vectors"] if v["region"] in ("cube", "identity")]
    (tmp_path / "g.json").write_text(json.dumps(document | {"vectors": kept}))
    results = np.array([v["expected"] for v in kept])
    report = verify(tmp_path / "g.json", results)
    assert "of its 600 vectors" in report["unfinished"] and not report["findings"]
    assert "was altered" in report["notes"][0]
    kept[0]["input"] = [0, 0, 0, 0]
    (tmp_path / "g.json").write_text(json.dumps(document | {"vectors": kept}))
    assert f"vector {kept[0]['id']} is not a valid one" in verify(tmp_path / "g.json", results)


@pytest.mark.parametrize("name", reports.FORMATS)
def test_every_report_format_gives_the_same_exit_code(golden, run, tmp_path, name):
    path = golden(*TO_EULER)
    results = np.degrees(vectors(path).expected)
    results[9] += 20
    np.save(tmp_path / "r.npy", results)
    result = run("verify", path, tmp_path / "r.npy", "--format", name)
    assert result.exit_code == 1 and "degrees" in result.stdout
    assert run("verify", path, tmp_path / "r.npy", "--output", path).exit_code == 2
