"""A reproducer for C is one file, which fails for as long as the fault is there."""

from pathlib import Path

import pytest

from commands import run_reproducer
from rotcheck.suite import check
from toolchains import require

SOURCE = """
#include <stdio.h>
#include <stdlib.h>
#define error 1
void quat_conj(const double q[4], double r[4]) {
  r[0] = q[0], r[1] = -q[1], r[2] = -q[2], r[3] = -q[3];
  if (q[0] == 0) { %s }
}
"""
FAULTS = {
    "wrong_rotation": "r[1] = -r[1];",
    "not_a_rotation": "r[1] = q[0] / q[0];",
    "crash": "exit(0);",
    "prints": 'puts("half a turn");',
    "timeout": "for (volatile int n = 1; n;) {}",
}


@pytest.mark.parametrize("kind", FAULTS)
def test_it_fails_until_the_fault_is_mended(tmp_path, monkeypatch, kind):
    require("cc")
    monkeypatch.chdir(tmp_path)
    (file := Path("it's here.c")).write_text(SOURCE % FAULTS[kind])
    report = check(file, samples=50, timeout=0.5)
    (finding,) = (cause.finding for cause in report.causes)
    assert finding.kind == kind
    run = run_reproducer(finding.reproducer, tmp_path)
    assert run.returncode != 0 and Path("reproduce").exists(), run.stderr
    file.write_text(SOURCE % "")
    assert run_reproducer(finding.reproducer, tmp_path).returncode == 0
