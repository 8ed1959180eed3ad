"""What a baseline accepts, what it fails on, and how it is rewritten."""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from folders import TESTS
from gate_subjects import SAMPLES, subject
from rotcheck import suite
from rotcheck.suite import UsageError, check
from rotcheck.suite.checking.gate.baseline import NO_REASON
from rotcheck.suite.checking.gate.baseline_file import baseline_text, read_baseline
from rotcheck.suite.checking.gate.bounds import Bound
from rotcheck.suite.checking.gate.notation import folded, unfolded
from rotcheck.suite.checking.judging.error_map import AT, MEASURED, SINGULAR, ZONES, InputPlace

OLD, SAMPLE = (TESTS / "samples" / v / "baseline.yaml" for v in ("v1", "v2"))
SNAPPED = "rotvec_to_quat:inaccurate:identity"
YZX = "euler_to_matrix[yzx]"
FAULTS = {"snap": 1e-4, "snapping": "x"}


def write(path, functions, **options):
    report = check(functions, write_baseline=path, samples=SAMPLES, **options)
    assert report.exit_code == 0
    baseline = read_baseline(path)
    return {x.id: vars(x) for name in baseline.names for x in baseline.of(name)}


def failures(path, functions, **options):
    report = check(functions, baseline=path, **{"samples": SAMPLES} | options)
    found = {(f.kind, f.id or f.labels) for f in report.gate.failures}
    assert report.exit_code == bool(found)
    return found


def edit(path, finding_id, **changes):
    data = yaml.safe_load(path.read_text())
    next(entry for entry in data["findings"] if entry["id"] == finding_id).update(changes)
    path.write_text(yaml.safe_dump(data))


def set_lines(path, name, lines):
    data = yaml.safe_load(path.read_text())
    data["places"].append({"functions": [name], "results": lines})
    path.write_text(yaml.safe_dump(data))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("gate") / "baseline.yaml"
    # Each function is written by itself, and so has an entry of its own.
    for name in ("rotvec_to_quat", "euler_to_matrix"):
        write(path, subject(**FAULTS), only=name)
    return path


@pytest.fixture
def path(written, tmp_path):
    return Path(shutil.copy(written, tmp_path))


@pytest.mark.parametrize(("seed", "samples"), [(0, SAMPLES), (1, SAMPLES), (2, 3000), (3, 2)])
def test_known_findings_pass(path, seed, samples):
    assert not failures(path, subject(**FAULTS), seed=seed, samples=samples)


def test_an_accepted_finding_carries_its_reason(path):
    edit(path, SNAPPED, reason="too small to see")
    report = check(subject(**FAULTS), baseline=path, samples=SAMPLES, only="rotvec_to_quat")
    assert [(f.id, f.accepted) for f in report.functions[0].findings] == [
        (SNAPPED, "too small to see")
    ]
    assert (report.verdict, report.causes, len(report.accepted)) == ("pass", [], 1)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"nan_within": 1e-9}, {("new_finding", "rotvec_to_quat:not_a_rotation:half_turn")}),
        ({"snapping": "xz"}, {("new_finding", "euler_to_matrix:inaccurate:identity")}),
        (
            {"snap": 1e-3},
            {("grown_error", SNAPPED), ("grown_error", "euler_to_matrix:inaccurate:identity")},
        ),
        ({"scalar_last": True}, {("changed_convention", ("rotvec_to_quat",))}),
        ({"sequences": "xy"}, {("vanished_function", ("euler_to_matrix[zyx]",))}),
        ({"snapping": ""}, {("stale_entry", "euler_to_matrix:inaccurate:identity")}),
    ],
)
def test_each_difference_fails_and_is_named(path, change, expected):
    assert failures(path, subject(**FAULTS | change)) == expected


def test_a_vanished_function_is_not_also_stale(path):
    functions = subject(**FAULTS)
    del functions["rotvec_to_quat"]
    assert failures(path, functions) == {("vanished_function", ("rotvec_to_quat",))}
    assert not failures(path, functions, only="euler_*")
    assert SNAPPED not in write(path, functions)
    assert not failures(path, functions)


def test_warnings_fail_when_new_larger_or_errors(tmp_path):
    path, loss = tmp_path / "b.yaml", "rotvec_to_quat:inaccurate:uniform"
    options = {"only": "rotvec_to_quat"}
    assert write(path, subject(), **options) == {}
    assert failures(path, subject(loss=1e-12), **options) == {("new_finding", loss)}
    assert not failures(path, subject(loss=1.2e-13), **options)  # the last bits decide
    write(path, subject(loss=1e-9), **options)
    assert not failures(path, subject(loss=2e-9), **options)
    assert failures(path, subject(loss=1e-8), **options) == {("grown_error", loss)}
    set_lines(path, "rotvec_to_quat", {"anywhere": 1e-7})
    assert not failures(path, subject(loss=1e-8), **options)
    assert failures(path, subject(loss=2e-6), **options) == {("grown_error", loss)}


def test_an_error_that_spreads_fails_although_it_is_no_larger(tmp_path):
    path, options = tmp_path / "b.yaml", {"only": "rotvec_to_quat"}
    write(path, subject(nan_within=1e-12), **options)
    assert failures(path, subject(nan_within=1e-10), **options) == {
        ("grown_error", "rotvec_to_quat:not_a_rotation:half_turn")
    }


def test_narrower_floats_are_a_changed_convention(path):
    functions = subject(**FAULTS)
    wide = functions["rotvec_to_quat"]
    functions["rotvec_to_quat"] = lambda v: wide(v).astype(np.float32)
    assert ("changed_convention", ("rotvec_to_quat",)) in failures(path, functions)


def test_half_a_distance_is_a_changed_convention(tmp_path):
    def distance(factor):
        def quat_distance(a, b):
            gaps = np.sort([np.linalg.norm(a + sign * b, axis=1) for sign in (1, -1)], axis=0)
            return factor * np.arctan2(*gaps)

        return {"quat_distance": quat_distance, "BATCH": True}

    write(path := tmp_path / "b.yaml", distance(4))
    assert failures(path, distance(2)) == {("changed_convention", ("quat_distance",))}


def test_starting_to_refuse_wide_angles_is_a_changed_fact(path):
    functions = subject(**FAULTS)
    turn = functions["euler_to_matrix"]

    def euler_to_matrix(angles, sequence):
        if (np.abs(angles) > np.pi + 1e-9).any():
            raise ValueError("angles must be in the range from -pi to pi")
        return turn(angles, sequence)

    found = failures(path, functions | {"euler_to_matrix": euler_to_matrix}, only=YZX)
    assert found == {("changed_fact", (YZX,))}


def test_a_wrong_length_may_not_grow(tmp_path):
    def longer(by):
        turn = subject()["rotvec_to_quat"]
        return {"rotvec_to_quat": lambda v: turn(v) * (1 + by), "BATCH": True}

    (accepted,) = write(path := tmp_path / "b.yaml", longer(1e-11))
    assert not failures(path, longer(2e-11), seed=1)
    assert failures(path, longer(1e-8)) == {("grown_error", accepted)}


def test_a_witness_keeps_an_entry_that_no_probe_hits(tmp_path):
    functions, path = subject(), tmp_path / "b.yaml"
    sound, needle = functions["rotvec_to_quat"], [0.31, 0.77, -1.23]
    functions["rotvec_to_quat"] = lambda v: sound(np.where((v == needle).all(1)[:, None], -v, v))
    write(path, functions, only="rotvec_to_quat")
    entry = {"id": "rotvec_to_quat:inaccurate:cube", "witnesses": [{"input": needle}]}
    path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | {"findings": [entry]}))
    set_lines(path, "rotvec_to_quat", {"anywhere": "3.1 in 1%"})
    assert not failures(path, functions, only="rotvec_to_quat")
    assert failures(path, subject(), only="rotvec_to_quat") == {("stale_entry", entry["id"])}


def test_it_is_places_that_accept_a_finding_and_not_its_name(path):
    path.write_text(
        path.read_text().replace(":identity", ":cube").replace("not yet reviewed", "ours")
    )
    report = check(subject(**FAULTS), baseline=path, samples=SAMPLES)
    assert (report.verdict, {cause.finding.accepted for cause in report.accepted}) == (
        "pass",
        {"ours"},
    )
    assert write(path, subject(snap=1e-3, snapping="x"))[SNAPPED]["reason"] == "ours"


def test_lines_accept_no_error_once_the_findings_are_deleted(path):
    data = yaml.safe_load(path.read_text())
    data["findings"] = [entry for entry in data["findings"] if entry["id"] != SNAPPED]
    path.write_text(yaml.safe_dump(data))
    assert failures(path, subject(**FAULTS), only="rotvec*") == {("new_finding", SNAPPED)}


def test_of_two_findings_the_mended_one_is_stale_and_takes_its_reason_along(tmp_path):
    def snapping(*angles):
        turn = subject()["rotvec_to_quat"]

        def rotvec_to_quat(v):
            near = np.abs(np.linalg.norm(v, axis=1, keepdims=True) - angles) < 1e-4
            return turn(v + 0.01 * near.any(axis=1, keepdims=True))

        return {"rotvec_to_quat": rotvec_to_quat, "BATCH": True}

    write(path := tmp_path / "b.yaml", snapping(0, np.pi))
    edit(path, SNAPPED, reason="ours")
    assert failures(path, snapping(np.pi)) == {("stale_entry", SNAPPED)}
    assert [entry["reason"] for entry in write(path, snapping(np.pi)).values()] == [NO_REASON]


def test_a_changed_fact_fails_in_its_sequence_only(path):
    data = yaml.safe_load(path.read_text())
    data["facts"].append({"functions": [YZX], "NaN input": "refused"})
    path.write_text(yaml.safe_dump(data))
    assert not failures(path, subject(**FAULTS), only="euler_to_matrix[zyx]")
    assert failures(path, subject(**FAULTS), only="euler_to_matrix[yzx]") == {
        ("changed_fact", ("euler_to_matrix[yzx]",))
    }


def test_a_partial_fix_is_an_improvement_and_rewriting_tightens(path):
    better, options = subject(snap=1e-5), {"only": "rotvec*"}
    assert not check(subject(**FAULTS), baseline=path, samples=SAMPLES).notes
    report = check(better, baseline=path, **options)
    assert report.verdict == "pass" and report.notes[0].startswith("improved: rotvec_to_quat")
    write(path, better, **options)
    assert failures(path, subject(**FAULTS)) == {("grown_error", SNAPPED)}


def test_a_broken_requirement_can_be_accepted(path):
    options, broken = {"require": "positive-w"}, "rotvec_to_quat:broken_requirement:positive-w"
    assert failures(path, subject(**FAULTS), **options) == {("new_finding", broken)}
    assert broken in write(path, subject(**FAULTS), **options)
    assert not failures(path, subject(**FAULTS), seed=1, **options)


def test_a_mismatch_is_accepted_only_in_its_own_functions(tmp_path):
    path, functions = tmp_path / "b.yaml", subject(scalar_last=True, sequences="x")
    entries = write(path, functions, expect="quat:wxyz")
    assert entries["convention_mismatch:quat_order"]["functions"] == ("rotvec_to_quat",)
    assert not failures(path, functions, only="euler_*")
    functions["rotvec_to_quat__copy"] = functions["rotvec_to_quat"]
    assert failures(path, functions, expect="quat:wxyz") == {
        ("new_finding", "convention_mismatch:quat_order")
    }


def test_selecting_functions_does_not_change_who_disagrees(tmp_path):
    usual, odd = (subject(scalar_last=last)["rotvec_to_quat"] for last in (False, True))
    names = ["rotvec_to_quat__odd", "rotvec_to_quat__a", "rotvec_to_quat__b"]
    path, functions = tmp_path / "b.yaml", dict(zip(names, [odd, usual, usual], strict=True))
    functions["BATCH"] = True
    assert list(write(path, functions)) == [f"{names[0]}:inconsistent_convention:quat_order"]
    assert not failures(path, functions, only=names[0])
    assert not failures(path, functions, only=names[:2])


def test_an_entry_for_no_function_is_stale(path):
    path.write_text(path.read_text().replace("findings:\n", "findings:\n- id: nothing:at_all\n"))
    assert failures(path, subject(**FAULTS)) == {("stale_entry", "nothing:at_all")}


def test_rewriting_leaves_an_unchanged_file_alone(path):
    path.write_bytes(b"# ours\r\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    before = path.read_bytes()
    for options in ({}, {"seed": 7}, {"only": "euler_to_matrix[zyx]"}):
        write(path, subject(**FAULTS), **options)
        assert path.read_bytes() == before


def test_the_same_run_writes_the_same_bytes(tmp_path):
    for name in ("a.yaml", "b.yaml"):
        write(tmp_path / name, subject(**FAULTS))
    assert (tmp_path / "a.yaml").read_bytes() == (tmp_path / "b.yaml").read_bytes()


@pytest.mark.parametrize("reason", ["yes", "é: #1 'x'", "two\n  lines", "a\x85b\u2028c\x07"])
def test_rewriting_keeps_reasons(path, reason):
    edit(path, SNAPPED, reason=reason)
    assert write(path, subject(snap=1e-2), only="rotvec_to_quat")[SNAPPED]["reason"] == reason
    assert reason in [entry.reason for entry in read_baseline(path).entries]


def test_rewriting_raises_outgrown_bounds_and_drops_what_was_mended(path):
    assert list(write(path, subject(snap=1e-2, snapping=""))) == [SNAPPED]
    (views,) = read_baseline(path).places.values()
    assert 5e-3 < max(bound.worst for bound in unfolded(views["results"])) < 3e-2


def test_rewriting_keeps_comments_and_changes_only_what_changed(path):
    text = path.read_text().replace(f"- id: {SNAPPED}", f"# above\n- id: {SNAPPED}  # beside")
    text = text.replace("- id: euler", "# of what is mended\n- id: euler") + "# last\n"
    path.write_text(text := text.replace("not yet reviewed", "'no # comment'"))
    write(path, subject(snap=1e-4, snapping=""))
    start, end = text.index("findings:"), text.index("# above")
    rest = re.sub(r"(?s)(?<=\nplaces:\n).*?(?=- functions: \[rotvec)", "", text[end:], count=1)
    assert path.read_text() == f"{text[:start]}# of what is mended\nfindings:\n{rest}"


def test_rewriting_some_sequences_keeps_the_others(path):
    def sequences(entries):
        assert "euler_to_matrix:inaccurate:identity" in entries
        return sorted(label[-4:-1] for label in read_baseline(path).places if "[" in label)

    worse = subject(snap=1e-4, snapping="xz")
    assert sequences(write(path, worse, only="euler_to_matrix[zyx]")) == ["xyz", "zyx"]
    assert not failures(path, worse)
    assert sequences(write(path, subject(snap=1e-4, snapping="z"))) == ["zyx"]


def test_reasons_carry_over_to_a_new_file(path, tmp_path):
    edit(path, SNAPPED, reason="ours")
    entries = write(tmp_path / "new.yaml", subject(**FAULTS), baseline=path, only="rotvec*")
    assert entries[SNAPPED]["reason"] == "ours"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("schema: 3", "schema: 4", "upgrade rotcheck"),
        ("  reason:", "  raeson:", r"baseline.yaml:\d+: unknown key 'raeson'. Did you mean reason"),
        ("  reason:", "  ceiling: 1\n  reason:", "unknown key 'ceiling'"),
        ("results:\n", "results:\n    cube: 0,1\n", "'cube' cannot be '0,1'.* decimal point"),
        ("results:\n", "results:\n    cube: -1\n", "over zero"),
        ("results:\n", "results:\n    cube: 1 in 200%\n", "Write it like"),
        ("results:\n", "reslts:\n", "cannot be 'reslts'"),
        ("  identity,", "  identiy,", r"baseline.yaml:\d+: .*'identiy.* A place is written like"),
        ("findings:\n", f"findings:\n- id: {SNAPPED}\n", "listed twice"),
        ("findings:\n", "<<<<<<< HEAD\nfindings:\n", "not valid YAML"),
    ],
)
def test_a_bad_file_is_named_and_never_overwritten(path, old, new, message):
    path.write_text(text := path.read_text().replace(old, new))
    for option in ("baseline", "write_baseline"):
        with pytest.raises(UsageError, match=message):
            check(subject(), **{option: path})
    assert path.read_text() == text


@pytest.mark.parametrize(
    ("limit", "message"), [("0,3", "decimal point"), ("-3", "negative"), ("1e999", "finite")]
)
def test_a_bad_limit_of_schema_1_is_named(tmp_path, limit, message):
    (path := tmp_path / "b.yaml").write_text(OLD.read_text().replace("0.0003", limit))
    with pytest.raises(UsageError, match=rf"b.yaml:\d+: 'ceiling' .*{message}"):
        read_baseline(path)


def test_every_place_can_be_written_and_read_again(tmp_path):
    places = [InputPlace(z, n) for z in ZONES for n in (range(AT, 0) if z in SINGULAR else [AT])]
    # Errors that go with the distance, and then keep level.
    bounds = [Bound(MEASURED, place, min(10.0**place.decade, 1e-5), 0.5) for place in places]
    baseline = read_baseline(SAMPLE)
    baseline.places["rotvec_to_quat"] = {"results": (lines := folded(bounds))}
    (path := tmp_path / "b.yaml").write_text(baseline_text(baseline))
    again = {
        b.place: b.worst for b in unfolded(read_baseline(path).lines("rotvec_to_quat", "results"))
    }
    assert len(lines) == len(ZONES) + len(SINGULAR)
    assert again == pytest.approx({b.place: b.worst for b in bounds}, rel=1e-9, abs=0)


def test_missing_places_are_named_before_any_work(tmp_path):
    with pytest.raises(UsageError, match="make it with --write-baseline"):
        check("no_such_module", baseline=tmp_path / "b.yaml")
    with pytest.raises(UsageError, match="there is no folder"):
        check("no_such_module", write_baseline=tmp_path / "no" / "b.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_as_windows_saves_it_reads_the_same(path, encoding):
    clean = read_baseline(path)
    path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    assert read_baseline(path) == clean


def test_written_files_meet_the_schema_under_an_ordinary_loader(written):
    schema = json.loads((Path(suite.__file__).parent / "schemas" / "baseline.json").read_text())
    for file in (written, OLD, SAMPLE):
        jsonschema.validate(yaml.safe_load(file.read_text()), schema)


def test_the_frozen_sample_is_read_and_holds(tmp_path):
    baseline = read_baseline(SAMPLE)
    (tmp_path / "b.yaml").write_text(baseline_text(baseline))
    assert read_baseline(tmp_path / "b.yaml") == replace(baseline, schema=3)
    assert not failures(SAMPLE, subject(**FAULTS))


def test_schema_1_holds_an_unchanged_subject_and_asks_for_a_rewrite():
    report = check(subject(**FAULTS), baseline=OLD, samples=SAMPLES)
    assert (report.verdict, report.causes) == ("pass", [])
    assert "has schema 1" in report.notes[-1]


def test_schema_1_fails_on_any_new_error_and_notes_the_rest():
    functions = subject(loss=1e-9, snapping="")
    report = check(functions, baseline=OLD, samples=SAMPLES)
    assert report.verdict == "pass"
    for words in ("no longer found: euler", "rotvec_to_quat:inaccurate"):
        assert words in " ".join(report.notes)
    functions["rotvec_to_quat__gained"] = subject(nan_within=1e-9)["rotvec_to_quat"]
    (failure,) = check(functions, baseline=OLD, samples=SAMPLES).gate.failures
    assert failure.id == "rotvec_to_quat__gained:not_a_rotation:half_turn"
    assert "--write-baseline" in failure.fix
    assert failures(OLD, subject(snap=1e-2, snapping="", nan_within=1e-9)) == {
        ("grown_error", SNAPPED),
        ("new_finding", "rotvec_to_quat:not_a_rotation:half_turn"),
    }


@pytest.mark.parametrize("only", [(), "euler_to_matrix[xyz]"])
def test_rewriting_migrates_schema_1_with_its_reasons(tmp_path, only):
    path = Path(shutil.copy(OLD, tmp_path))
    entries = write(path, subject(**FAULTS), only=only)
    assert [entry["reason"][:13] for entry in entries.values()] == ["Our gyroscope"] * 2
    assert read_baseline(path).schema == 3 and "not comments" not in path.read_text()
    assert not failures(path, subject(**FAULTS), seed=1)
