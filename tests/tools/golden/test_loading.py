"""The recipes in docs/golden.md go from `golden` to a passing `verify`, as they stand."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas
import pytest
from scipy.spatial.transform import Rotation

import toolchains
from folders import ROOT
from rotcheck.suite.tools.golden.formats import files_of, read_golden

HERE = Path(__file__).parent
PAGE = (ROOT / "docs/golden.md").read_text(encoding="utf-8")
C, REPORT, OCTAVE, NUMPY, PANDAS = re.findall(
    r"```(?:c|text|matlab|python)\n(.*?)```", PAGE, re.DOTALL
)
# The quaternion is the column of q q' with the largest diagonal entry.
OCTAVE_FUNCTION = """function q = to_quaternion(R)
  s = [R(3,2) - R(2,3); R(1,3) - R(3,1); R(2,1) - R(1,2)];
  K = [1 + trace(R), s'; s, R + R' + (1 - trace(R)) * eye(3)];
  [~, n] = max(diag(K));
  q = K(n, :) / norm(K(n, :));
end
"""


@pytest.fixture
def inputs(golden, tmp_path, monkeypatch):
    """Of the vectors, which are put in the current folder."""
    monkeypatch.chdir(tmp_path)
    for suffix in ("txt", "csv", "h"):
        for path in files_of(golden("matrix", "quat:wxyz", suffix=suffix)):
            shutil.copy(path, tmp_path)
    return read_golden(tmp_path / "vectors.h").vectors.inputs


def assert_results_pass(run):
    result = run("verify", "vectors.txt", "results.txt", "--strict")
    assert result.exit_code == 0, result.output


def test_octave(run, inputs):
    Path("to_quaternion.m").write_text(OCTAVE_FUNCTION)
    script = OCTAVE + "f = fopen('seen', 'w'); fwrite(f, v(:, 1:9).', 'double'); fclose(f);"
    command = [toolchains.require("octave-cli"), "--norc", "--eval", script]
    subprocess.run(command, check=True, capture_output=True)
    assert Path("seen").read_bytes() == inputs.tobytes()
    assert_results_pass(run)


@pytest.mark.parametrize("recipe", [NUMPY, PANDAS], ids=["numpy", "pandas"])
def test_python(run, inputs, recipe):
    def to_quaternion(matrices):
        assert matrices.tobytes() == inputs.tobytes()
        return Rotation.from_matrix(matrices.copy()).as_quat(scalar_first=True)

    exec(recipe, {"numpy": np, "pandas": pandas, "to_quaternion": to_quaternion})
    assert_results_pass(run)


def run_in_c(program):
    Path("test.c").write_text(program)
    subprocess.run([toolchains.require("cc"), "-std=c99", "test.c", "-lm"], check=True)
    Path("results.txt").write_bytes(subprocess.check_output(["./a.out"]))


def test_the_textbook_formula_in_c_fails_as_shown(run, inputs):
    run_in_c(C)
    result = run("verify", "vectors.h", "results.txt")
    assert result.exit_code == 1
    assert result.output.splitlines()[0] == REPORT.splitlines()[0]


def test_a_sound_formula_in_c_passes(run, inputs):
    function = (HERE / "consumer.c").read_text().split("/* Prints the results")[0]
    run_in_c(function + C[C.index("int main") :])
    assert_results_pass(run)
