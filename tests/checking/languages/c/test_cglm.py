"""cglm is checked with no adapter, and its plain calls show each error without rotcheck."""

import math
import subprocess

import pytest

import toolchains
from rotcheck.suite import check

PLAIN = r"""
#include <cglm/cglm.h>
#include <stdio.h>

int main(void) {
  versor from = {0, 0, 0, 1}, to = {0, 0, -1e-4f, -1 + 1e-7f}, q;
  glm_quat_slerp(from, to, 0.25f, q);
  printf("%g\n", glm_quat_norm(q));

  float nearly = 1 - 2e-7f;
  mat4 m = {{0, 0, nearly, 0}, {0, -1, 0, 0}, {nearly, 0, 0, 0}, {0, 0, 0, 1}}, back;
  vec3 angles;
  glm_euler_angles(m, angles);
  glm_euler_xyz(angles, back);
  printf("%g %g\n", m[1][1], back[1][1]);
}
"""


@pytest.fixture(scope="module")
def header():
    header = toolchains.cglm_header()
    if "CGLM_VERSION_MINOR 8" not in header.with_name("version.h").read_text():
        pytest.skip("the errors are those of cglm 0.8")
    return header


def test_the_errors_are_found(header):
    report = check(header, samples=200, jobs=1)
    assert len({function.name for function in report.functions}) >= 30
    errors = [cause for cause in report.causes if cause.finding.severity == "error"]
    assert {name for x in errors for name in x.own_names} == {"glm_quat_slerp", "glm_euler_angles"}


def test_the_errors_are_real(header, tmp_path):
    command = ["cc", f"-I{header.parents[1]}", "-xc", "-", "-lm"]
    subprocess.run(command, input=PLAIN, text=True, cwd=tmp_path, check=True)
    length, given, back = map(float, subprocess.check_output([tmp_path / "a.out"]).split())
    assert math.isclose(length, 0.5, abs_tol=1e-3)
    assert (given, round(back)) == (-1, 1)
