"""A result that the next call overwrites is a warning. One that the caller gave is none."""

import numpy as np
import pytest

from commands import has_failed_its_check, run_reproducer
from one_function import report_of
from rotcheck.suite import check
from toolchains import require

# By file: the source, and the words that make its result shared and its own.
SOURCES = {
    "batch.py": (
        """
import numpy as np
BATCH, buffers = True, {}
def quat_inverse(q):
    out = %s
    out[...] = q * [1, -1, -1, -1]
    return out
""",
        "buffers.setdefault(q.shape, np.empty(q.shape))",
        "np.empty(q.shape)",
    ),
    "fields.py": (
        """
import types
scratch = types.SimpleNamespace()
def quat_conj(q):
    out = %s
    out.w, out.x, out.y, out.z = q[0], -q[1], -q[2], -q[3]
    return out
""",
        "scratch",
        "types.SimpleNamespace()",
    ),
    "array.mjs": (
        """
const scratch = [];
export const quatConj = (q) => Object.assign(%s, [-q[0], -q[1], -q[2], q[3]]);
""",
        "scratch",
        "[]",
    ),
    "fields.mjs": (
        """
const scratch = {};
export const quatConj = (q) => Object.assign(%s, { x: -q.x, y: -q.y, z: -q.z, w: q.w });
""",
        "scratch",
        "{}",
    ),
    "pointer.c": (
        """
#include <stdlib.h>
typedef struct { double w, x, y, z; } Quat;
static Quat scratch;
Quat *quat_conj(const Quat *q) {
  Quat *out = %s;
  out->w = q->w; out->x = -q->x; out->y = -q->y; out->z = -q->z;
  return out;
}
""",
        "&scratch",
        "malloc(sizeof scratch)",
    ),
}


@pytest.mark.parametrize("name", SOURCES)
def test_the_reproducer_fails_until_the_result_is_the_callers_own(tmp_path, name, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file, (source, shared, own) = tmp_path / name, SOURCES[name]
    if file.suffix != ".py":
        require({".c": "cc", ".mjs": "node"}[file.suffix])
    file.write_text(source % shared)
    (function,) = check(file, samples=200).functions
    (finding,) = function.findings
    assert (finding.id, finding.severity) == (f"{function.name}:shared_result", "warning")
    assert has_failed_its_check(run_reproducer(finding.reproducer, tmp_path))
    file.write_text(source % own)
    assert run_reproducer(finding.reproducer, tmp_path).returncode == 0


def test_a_view_of_the_argument_is_no_fault():
    assert report_of(np.transpose, "matrix_inverse", samples=200).verdict == "pass"


def test_returning_the_output_argument_or_the_object_is_no_fault(tmp_path):
    require("node")
    file = tmp_path / "library.mjs"
    file.write_text("""
        export const quatConj = (out, q) => Object.assign(out, [-q[0], -q[1], -q[2], q[3]]);
        export class Quaternion {
          constructor(x = 0, y = 0, z = 0, w = 1) { Object.assign(this, { x, y, z, w }); }
          conjugate() { return Object.assign(this, { x: -this.x, y: -this.y, z: -this.z }); }
        }""")
    report = check(file, samples=200)
    assert (report.verdict, len(report.functions)) == ("pass", 2)
