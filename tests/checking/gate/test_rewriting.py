"""Writing a baseline loses nothing that somebody else put there."""

import subprocess
from pathlib import Path

import pytest

from commands import COMMAND
from gate_subjects import adapter_source, subject
from rotcheck.suite import UsageError, check
from zoo import plain

REASON = "The display must not spin."


@pytest.fixture
def reviewed(tmp_path):
    path = tmp_path / "b.yaml"
    check(subject(snap=1e-4), samples=300, write_baseline=path)
    path.write_text(path.read_text().replace("not yet reviewed", REASON))
    return path


def test_another_subject_needs_force_to_drop_reviewed_reasons(reviewed):
    before, other = reviewed.read_text(), {"quat_to_matrix": plain.quat_to_matrix}
    with pytest.raises(UsageError, match=r"another subject .* --force"):
        check(other, samples=300, write_baseline=reviewed)
    assert reviewed.read_text() == before
    report = check(other, samples=300, write_baseline=reviewed, force=True)
    assert REASON not in reviewed.read_text() and REASON in " ".join(report.notes)


def test_the_reason_of_a_mended_finding_is_quoted_as_it_goes(reviewed):
    report = check(subject(), samples=300, write_baseline=reviewed)
    dropped = f"dropped euler_to_matrix:inaccurate:identity, whose reason was: {REASON}"
    assert dropped in report.notes


def test_a_read_only_baseline_is_kept(reviewed):
    reviewed.chmod(0o444)
    with pytest.raises(UsageError, match="read-only"):
        check(subject(), samples=300, write_baseline=reviewed)


def test_a_run_keeps_what_another_wrote_meanwhile(tmp_path):
    path, options = tmp_path / "b.yaml", {"samples": 300}

    def meanwhile(done, total):
        if not path.exists():
            check(subject(snap=1e-4), only="euler_to_matrix", write_baseline=path, **options)

    check(
        subject(snap=1e-4),
        only="rotvec_to_quat",
        write_baseline=path,
        progress=meanwhile,
        **options,
    )
    assert check(subject(snap=1e-4), baseline=path, **options).verdict == "pass"


def test_runs_at_once_keep_each_others_entries(tmp_path):
    (tmp_path / "ours.py").write_text(adapter_source(snap=1e-4))
    start = [*COMMAND, "check", "ours.py", "--samples", "300"]
    runs = [
        subprocess.Popen([*start, "--write-baseline", "b.yaml", "--only", name], cwd=tmp_path)
        for name in ("rotvec_to_quat", "euler_to_matrix")
    ]
    assert [run.wait() for run in runs] == [0, 0]
    assert subprocess.run([*start, "--baseline", "b.yaml"], cwd=tmp_path).returncode == 0
    assert {Path(x).name for x in tmp_path.iterdir()} == {"ours.py", "b.yaml"}
