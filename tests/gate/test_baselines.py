"""What a baseline accepts, what it fails on, and how it is rewritten."""

import json
import shutil
from pathlib import Path

import jsonschema
import numpy as np
import pytest
import yaml

from gate_subjects import SAMPLES, subject
from rotcheck import suite
from rotcheck.suite import UsageError, check
from rotcheck.suite.checking.gate.baseline_file import baseline_text, read_baseline

SAMPLE = Path(__file__).parents[1] / "samples" / "v1" / "baseline.yaml"
SNAPPED = "rotvec_to_quat:inaccurate:identity"
FAULTS = {"snap": 1e-4, "snapping": "x"}


def write(path, functions, **options):
    report = check(functions, write_baseline=path, samples=SAMPLES, **options)
    assert report.exit_code == 0
    return {entry["id"]: entry for entry in yaml.safe_load(path.read_text())["findings"]}


def failures(path, functions, **options):
    report = check(functions, baseline=path, **{"samples": SAMPLES} | options)
    found = {(f.kind, f.id or f.labels) for f in report.gate.failures}
    assert report.exit_code == bool(found)
    return found


def edit(path, finding_id, **changes):
    data = yaml.safe_load(path.read_text())
    next(entry for entry in data["findings"] if entry["id"] == finding_id).update(changes)
    path.write_text(yaml.safe_dump(data))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("gate") / "baseline.yaml"
    write(path, subject(**FAULTS))
    return path


@pytest.fixture
def path(written, tmp_path):
    return Path(shutil.copy(written, tmp_path))


@pytest.mark.parametrize(("seed", "samples"), [(0, SAMPLES), (1, SAMPLES), (2, 3000), (3, 2)])
def test_known_findings_pass(path, seed, samples):
    assert not failures(path, subject(**FAULTS), seed=seed, samples=samples, strict=True)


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
    edit(path, loss, ceiling=1.0)
    assert not failures(path, subject(loss=1e-8), **options)
    assert failures(path, subject(loss=2e-6), **options) == {("grown_error", loss)}


def test_an_error_that_spreads_fails_although_it_is_no_larger(tmp_path):
    path, options = tmp_path / "b.yaml", {"only": "rotvec_to_quat"}
    write(path, subject(nan_within=1e-12), **options)
    assert failures(path, subject(nan_within=1e-5), **options) == {
        ("grown_error", "rotvec_to_quat:not_a_rotation:half_turn")
    }


def test_narrower_floats_are_a_changed_convention(path):
    functions = subject(**FAULTS)
    wide = functions["rotvec_to_quat"]
    functions["rotvec_to_quat"] = lambda v: wide(v).astype(np.float32)
    assert ("changed_convention", ("rotvec_to_quat",)) in failures(path, functions)


def test_a_witness_keeps_an_entry_that_no_probe_hits(tmp_path):
    functions, path = subject(), tmp_path / "b.yaml"
    sound, needle = functions["rotvec_to_quat"], [0.31, 0.77, -1.23]
    functions["rotvec_to_quat"] = lambda v: sound(np.where((v == needle).all(1)[:, None], -v, v))
    write(path, functions, only="rotvec_to_quat")
    entry = {"id": "rotvec_to_quat:inaccurate:cube", "witnesses": [{"input": needle}]}
    path.write_text(yaml.safe_dump(yaml.safe_load(path.read_text()) | {"findings": [entry]}))
    assert not failures(path, functions, only="rotvec_to_quat")
    assert failures(path, subject(), only="rotvec_to_quat") == {("stale_entry", entry["id"])}


@pytest.mark.parametrize(
    ("snap", "place", "expected"),
    [
        (1e-8, "round_angle", set()),
        (1e-8, "half_turn", {"new_finding"}),
        (1e-4, "round_angle", {"new_finding"}),  # an error at a singularity needs its own entry
    ],
)
def test_a_renamed_finding_passes_if_it_lies_in_accepted_places(tmp_path, snap, place, expected):
    # Euler angles that are all near zero are near the identity, and near a round angle too.
    path, functions = tmp_path / "b.yaml", subject(snap=snap, sequences="x")
    write(path, functions, only="euler_*")
    text = "\n".join(line for line in path.read_text().split("\n") if "reach:" not in line)
    path.write_text(text.replace(":identity", f":{place}"))
    assert {kind for kind, _ in failures(path, functions, only="euler_*")} == expected


def test_a_mismatch_is_accepted_only_in_its_own_functions(tmp_path):
    path, functions = tmp_path / "b.yaml", subject(scalar_last=True, sequences="x")
    entries = write(path, functions, expect="quat:wxyz")
    assert entries["convention_mismatch:quat_order"]["functions"] == ["rotvec_to_quat"]
    assert not failures(path, functions, expect="quat:wxyz", only="euler_*")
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


def test_the_same_run_writes_the_same_bytes(written, tmp_path):
    write(tmp_path / "again.yaml", subject(**FAULTS))
    assert (tmp_path / "again.yaml").read_bytes() == written.read_bytes()


@pytest.mark.parametrize("reason", ["yes", "é: #1 'x'", "two\n  lines", "a\x85b\u2028c\x07"])
def test_rewriting_keeps_reasons_and_ceilings_that_hold(path, reason):
    edit(path, SNAPPED, reason=reason, ceiling=0.02)
    entry = write(path, subject(snap=1e-2), only="rotvec_to_quat")[SNAPPED]
    assert (entry["reason"], entry["ceiling"]) == (reason, 0.02)
    assert reason in [entry.reason for entry in read_baseline(path).entries]


def test_rewriting_raises_an_outgrown_ceiling_and_drops_what_was_mended(path):
    edit(path, SNAPPED, reason="ours")
    entries = write(path, subject(snap=1e-2, snapping=""))
    assert list(entries) == [SNAPPED]
    assert entries[SNAPPED]["reason"] == "ours"
    assert 1e-2 < entries[SNAPPED]["ceiling"] < 1


def test_rewriting_some_sequences_keeps_the_others(path):
    worse = subject(snap=1e-4, snapping="xz")
    entries = write(path, worse, only="euler_to_matrix[zyx]")
    assert entries["euler_to_matrix:inaccurate:identity"]["sequences"] == ["xyz", "zyx"]
    assert not failures(path, worse)
    entries = write(path, subject(snap=1e-4, snapping="z"))
    assert entries["euler_to_matrix:inaccurate:identity"]["sequences"] == ["zyx"]


def test_reasons_carry_over_to_a_new_file(path, tmp_path):
    edit(path, SNAPPED, reason="ours")
    entries = write(tmp_path / "new.yaml", subject(**FAULTS), baseline=path, only="rotvec*")
    assert entries[SNAPPED]["reason"] == "ours"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("schema: 1", "schema: 2", "upgrade rotcheck"),
        ("  reason:", "  raeson:", r"baseline.yaml:\d+: unknown key 'raeson'. Did you mean reason"),
        ("  ceiling: 0.", "  ceiling: 0,", "decimal point"),
        ("  ceiling: ", "  ceiling: -", "cannot be negative"),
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
    for file in (written, SAMPLE):
        jsonschema.validate(yaml.safe_load(file.read_text()), schema)


def test_the_frozen_sample_is_read_and_holds(tmp_path):
    baseline = read_baseline(SAMPLE)
    (tmp_path / "b.yaml").write_text(baseline_text(baseline))
    assert read_baseline(tmp_path / "b.yaml") == baseline
    assert not failures(SAMPLE, subject(**FAULTS))
