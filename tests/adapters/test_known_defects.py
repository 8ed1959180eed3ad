"""Default runs find the defects of real releases, and their reproducers show them."""

import contextlib
import subprocess
import sys
from pathlib import Path

import pytest

import toolchains
from rotcheck.suite import check

OLD_RELEASES = {"pytransform3d 3.15.0", "pytransform3d 3.16.0", "pyquaternion 0.9.2"}
DEFECTS = [
    tuple(cell.strip() for cell in line.split("|"))
    for line in Path(__file__).with_name("defects.txt").read_text().splitlines()
    if not line.startswith("#")
]


def environment(release):
    """The directory to run in, and the interpreter for a Python library."""
    name, version = release.split()
    if name == "three":
        pinned = version == toolchains.NPM_PINS[name]
        return toolchains.npm_directory(*([] if pinned else [f"three@{version}"])), None
    old = release in OLD_RELEASES
    return Path.cwd(), toolchains.old_release_python(
        f"{name}=={version}"
    ) if old else sys.executable


def findings(release, only):
    directory, python = environment(release)
    with contextlib.chdir(directory):
        report = check(release.split()[0], only=only, python=python, discover=False)
    assert report.version == release.split()[1]
    return report.functions[0].findings


@pytest.mark.parametrize(("release", "only", "kind", "place", "case", "words"), DEFECTS)
def test_the_defect_is_found(release, only, kind, place, case, words, tmp_path):
    (finding,) = [f for f in findings(release, only) if f.kind == kind and f.id.endswith(place)]
    assert not case or f"defect-{case}" in finding.cases
    assert finding.count > len(finding.cases), "the probes must find it without the cases"
    assert words in (finding.likely or "")

    directory, python = environment(release)
    program = tmp_path / ("reproduce.py" if python else "reproduce.mjs")
    program.write_text(finding.reproducer)
    assert "rotcheck" not in finding.reproducer
    done = subprocess.run(
        [python or "node", program], cwd=directory, capture_output=True, text=True
    )
    assert done.returncode != 0
    if kind == "exception":
        assert finding.message.split(":")[0] in done.stderr
    else:
        assert "expected" in done.stdout


def test_a_mended_defect_is_no_longer_reported():
    found = findings("pytransform3d 3.16.0", "*__axis_angle_from_matrix")
    assert not any("defect-matrix-to-axis-angle-half-turn-signs" in f.cases for f in found)


def test_integer_input_and_mutation_are_warnings():
    (integers,) = [
        f for f in findings("transforms3d 0.4.2", "matrix_to_euler[sxyz]") if not f.region
    ]
    assert (integers.id, integers.severity) == ("matrix_to_euler:array_handling:integer", "warning")
    (mutation,) = [f for f in findings("pyquaternion 0.9.9", "quat_slerp*") if not f.region]
    assert (mutation.summary, mutation.severity) == ("changes its first argument", "warning")


def test_matrices_that_only_fail_when_computed_are_said_to():
    finding = findings("transforms3d 0.4.2", "matrix_to_euler[sxyz]")[0]
    assert "a few ulp off" in finding.where
