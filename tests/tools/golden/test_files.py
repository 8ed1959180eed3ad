"""The formats, and `golden --check`."""

import csv
import hashlib
import json
import struct
import tracemalloc
import zipfile
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from commands import strict_json
from folders import TESTS
from rotcheck import suite
from rotcheck.suite.storage.cases import builtin_cases
from rotcheck.suite.tools.golden import inputs
from rotcheck.suite.tools.golden.formats import files_of, read_golden

SUFFIXES = ("json", "yaml", "csv", "txt", "npz", "h")
TO_EULER = ("quat:wxyz", "euler:zyx,intrinsic")
SLERP = ("quat:xyzw", "quat_slerp", "--float", "float32", "--digits", 25, "--seed", -4)
SAMPLES = TESTS / "samples" / "v1"


def vectors_of(path):
    return strict_json(path.read_text())["vectors"]


def test_json_follows_its_schema_and_the_documented_checksum(golden):
    document = strict_json(golden(*SLERP, count=20).read_text())
    schema = json.loads((Path(suite.__file__).parent / "schemas" / "golden.json").read_text())
    jsonschema.validate(document, schema)
    numbers, words = hashlib.sha256(), hashlib.sha256()
    for v in document["vectors"]:
        numbers.update(
            struct.pack("<15d", *v["input"], *v["expected"], v["unique"], v["tolerance"])
        )
        words.update(" ".join([v["id"], v["region"], v["compare"], *v["digits"]]).encode() + b"\n")
        assert v["input"] == np.float32(v["input"]).tolist()
    assert document["sha256"] == hashlib.sha256(numbers.digest() + words.digest()).hexdigest()
    assert (document["count"], document["seed"], document["from"]) == (20, -4, "quat:xyzw")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize(("words", "count"), [(TO_EULER, 120), (SLERP, 20)])
def test_every_format_holds_the_same_vectors(run, golden, suffix, words, count):
    path = golden(*words, suffix=suffix, count=count)
    first, found = read_golden(golden(*words, count=count)), read_golden(path)
    assert (found.recipe, found.sha256, found.is_intact) == (first.recipe, first.sha256, True)
    assert b"Hamilton quaternion" in files_of(path)[-1].read_bytes()
    assert run("golden", "--check", path).exit_code == 0


def test_other_readers_get_the_same_numbers(golden):
    wanted = [v["input"] + v["expected"] for v in vectors_of(golden(*TO_EULER))]
    with np.load(golden(*TO_EULER, suffix="npz")) as arrays:
        assert np.hstack([arrays["input"], arrays["expected"]]).tolist() == wanted
    cases = yaml.safe_load(golden(*TO_EULER, suffix="yaml").read_text())["cases"]
    assert [case["input"] + case["expected"] for case in cases] == wanted
    lines = golden(*TO_EULER, suffix="csv").read_text().splitlines()
    _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    assert [list(map(float, row[2:9])) for row in rows] == wanted


@pytest.mark.parametrize(
    "words",
    [TO_EULER, SLERP, ("quat_rotate", "quat:wxyz"), ("euler:xyx,extrinsic,deg", TO_EULER[1])],
)
def test_yaml_loads_as_cases(run, golden, words):
    result = run("cases", golden(*words, suffix="yaml", count=20))
    assert result.exit_code == 0 and "20 cases" in result.output


def test_check_runs_the_yaml_as_cases(run, golden):
    words = ["check", "scipy", "--only", "quat_to_matrix", "--samples", 50, "--format", "json"]
    counts = [
        json.loads(run(*words, *more).stdout)["functions"][0]["cases"]
        for more in ([], ["--cases", golden(*TO_EULER, suffix="yaml", count=20)])
    ]
    assert counts[1] == counts[0] + 20


def test_a_longer_file_begins_with_a_shorter_one(golden):
    short, middle, long = (
        list(read_golden(golden(*TO_EULER, suffix="npz", count=n)).vectors)
        for n in (120, 2500, 11_000)
    )
    assert (middle[:120], long[:2500]) == (short, middle)
    assert len({v.id for v in long}) == len({repr(v.input) for v in long[2500:]}) + 2500
    assert {v.region for v in short} == {v.region for v in long} > {"case", "gimbal_lock"}
    assert {v.region for v in long[2500:]} == {"uniform"}
    locks = {f"case/{case.id}" for case in builtin_cases() if case.id.startswith("lock-")}
    assert locks and locks < {v.id for v in long[:600]}


def test_plain_vectors_are_numbers_alone(run, golden, tmp_path):
    text, wanted = golden(*TO_EULER, suffix="txt").read_text(), vectors_of(golden(*TO_EULER))
    codes = ["components", "up_to_sign", "rotation"]
    assert [list(map(float, line.split(" "))) for line in text.splitlines()] == [
        [*v["input"], *v["expected"], v["tolerance"], codes.index(v["compare"])] for v in wanted
    ]
    (tmp_path / "v.txt").write_text(text)
    assert "keep v.txt.about" in run("golden", "--check", tmp_path / "v.txt").stderr


def test_the_seed_changes_all_but_the_cases(golden):
    first, other = (vectors_of(golden(*TO_EULER, "--seed", seed)) for seed in (0, 1))
    assert first[0] == other[0] and first[0]["region"] == "case"
    uniform = [{repr(v["input"]) for v in f if v["region"] == "uniform"} for f in (first, other)]
    assert uniform[0].isdisjoint(uniform[1])


def test_npz_holds_no_date_and_no_compression(golden):
    members = zipfile.ZipFile(golden(*TO_EULER, suffix="npz")).infolist()
    assert {(m.date_time, m.compress_type) for m in members} == {((1980, 1, 1, 0, 0, 0), 0)}


def test_streaming_keeps_nothing_of_earlier_blocks(run, tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_RANDOM_ROWS", 500)
    monkeypatch.setattr(inputs, "_HARD_PROBES", 50)
    monkeypatch.setattr(inputs, "builtin_cases", lambda: builtin_cases()[-40:])
    peaks = []
    for count in (10, 1200, 12_000):  # the first fills the caches
        tracemalloc.start()
        run("golden", "quat:wxyz", "mrp", "--count", count, "--output", tmp_path / "v.csv")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert len(read_golden(tmp_path / "v.csv").vectors) == 12_000
    assert peaks[2] < 1.2 * peaks[1]


def nudge(key):
    def alter(vectors):
        vectors[7][key][1] = float(np.nextafter(vectors[7][key][1], 9))

    return alter


@pytest.mark.parametrize(
    ("alter", "message"),
    [
        (nudge("expected"), "expected is"),
        (nudge("input"), " is ["),
        (lambda vectors: vectors[7].update(input=[0, 0, 0, 0]), "zero quaternion"),
        (lambda vectors: vectors[7].update(unique=not vectors[7]["unique"]), "unique is"),
        (lambda vectors: vectors[7].update(tolerance=1.0), "tolerance is 1.0"),
        (lambda vectors: vectors[7].update(id="other"), "it is missing"),
        (lambda vectors: vectors.pop(7), "its count is 120"),
        (lambda vectors: vectors.insert(2, vectors.pop(7)), "out of order"),
    ],
)
def test_check_names_the_altered_vector(run, golden, tmp_path, alter, message):
    document = json.loads(golden(*TO_EULER).read_text())
    name = document["vectors"][7]["id"]
    alter(document["vectors"])
    (tmp_path / "v.json").write_text(json.dumps(document))
    result = run("golden", "--check", tmp_path / "v.json")
    assert result.exit_code == 1
    assert f"vector {name}:" in result.stdout and message in result.stdout


@pytest.mark.parametrize(
    ("old", "new"),
    [("seed: 0", "seed: 1"), ("to: euler:zyx", "to: euler:xyz"), ("256: ", "256: 0")],
)
def test_check_sees_an_altered_header(run, golden, tmp_path, old, new):
    (tmp_path / "v.h").write_text(golden(*TO_EULER, suffix="h").read_text().replace(old, new))
    assert run("golden", "--check", tmp_path / "v.h").exit_code == 1


@pytest.mark.parametrize("suffix", ["json", "yaml", "csv", "h"])
def test_check_takes_a_file_that_windows_saved_again(run, golden, tmp_path, suffix):
    path = tmp_path / f"v.{suffix}"
    path.write_text(golden(*TO_EULER, suffix=suffix).read_text(), "utf-16", newline="\r\n")
    assert run("golden", "--check", path).exit_code == 0


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("share", [0, 0.02, 0.63])
def test_a_file_that_was_cut_short_is_never_confirmed(run, golden, tmp_path, suffix, share):
    data, path = golden(*TO_EULER, suffix=suffix).read_bytes(), tmp_path / f"v.{suffix}"
    for whole, copy in zip(files_of(golden(*TO_EULER, suffix=suffix)), files_of(path), strict=True):
        copy.write_bytes(whole.read_bytes())
    path.write_bytes(data[: int(len(data) * share)])
    result = run("golden", "--check", path)
    assert result.exit_code in (1, 2) and str(path) in result.output


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_frozen_samples_are_confirmed_without_being_made_again(run, monkeypatch, suffix):
    monkeypatch.delattr(inputs, "_opening")
    result = run("golden", "--check", SAMPLES / f"golden.{suffix}")
    assert result.exit_code == 0 and "24 vectors confirmed" in result.stdout


@pytest.mark.parametrize(
    "words",
    [
        ("quat:wxyz", "quat_inverse"),
        ("Quat-Inverse", "quat:wxyz"),
        ("quat:wxyz", "--operation", "quat_inverse"),
        ("quat:wxyz", "quat:wxyz", "--operation", "quat_inverse"),
    ],
)
def test_ways_to_name_an_operation(golden, words):
    assert json.loads(golden(*words, count=1).read_text())["operation"] == "quat_inverse"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("quat:wxyz --output v.json", "give two forms"),
        ("quat_slerp --output v.json", "a quaternion form and an operation"),
        ("matrix quat_slerp --output v.json", "takes one form"),
        ("quat:wxyz --operation slerp --output v.json", "Did you mean quat_slerp?"),
        ("quat matrix --output v.json", "quat:wxyz or quat:xyzw"),
        ("mrp matrix", "give --output"),
        ("mrp matrix --output v.dat", "must end in one of .json"),
        ("mrp matrix --output none/v.json", "cannot write it"),
        ("mrp matrix --output v.json --count 0", "between 1 and"),
        ("mrp matrix --output v.json --digits 0", "between 1 and"),
        ("mrp matrix --output v.h --prefix a*/", "a C name"),
        ("mrp matrix --check v.json", "one file and nothing else"),
        ("--check v.json", "cannot read it"),
    ],
)
def test_bad_usage_writes_nothing(run, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    result = run("golden", *words.split())
    assert result.exit_code == 2 and message in result.stderr
    assert not list(tmp_path.iterdir())
