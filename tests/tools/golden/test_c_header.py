"""A C program built on the header, with its output passed to `verify`."""

import json
import subprocess
from pathlib import Path

import pytest

from toolchains import require

WARNINGS = ["-Wall", "-Wextra", "-pedantic", "-Werror"]


@pytest.fixture
def judged(run, golden, tmp_path):
    def build_and_verify(width, printed, *flags):
        header = golden("matrix", "quat:wxyz", "--float", width, suffix="h", count=240)
        source, program = Path(__file__).with_name("consumer.c"), tmp_path / "consumer"
        options = ["-std=c99", *WARNINGS, f"-I{header.parent}", f'-DFORMAT=" {printed}"', *flags]
        subprocess.run([require("cc"), *options, source, "-o", program, "-lm"], check=True)
        with (tmp_path / "out.txt").open("w") as out:
            own_verdict = subprocess.run([program], stdout=out, check=False).returncode
        result = run("verify", header, tmp_path / "out.txt", "--format", "json")
        assert result.exit_code == own_verdict
        return json.loads(result.stdout)

    return build_and_verify


@pytest.mark.parametrize(
    ("width", "printed"), [("float64", "%a"), ("float64", "%f"), ("float32", "%.9g")]
)
def test_a_right_program_passes(judged, width, printed):
    report = judged(width, printed)
    assert (report["verdict"], report["functions"][0]["float_width"]) == ("pass", width)


def test_a_broken_branch_fails_with_its_cause(judged):
    (finding,) = judged("float64", "%.17g", "-DBROKEN")["functions"][0]["findings"]
    assert finding["kind"] == "wrong_rotation"
    assert "branch" in finding["likely"] and "y is largest" in finding["likely"]


def test_two_headers_in_one_cpp_file(golden, tmp_path):
    first = golden("quat:wxyz", "mrp", "--digits", 30, suffix="h", count=3)
    second = golden("quat_between", "quat:xyzw", "--prefix", "turn", suffix="h", count=3)
    lines = [f'#include "{path}"' for path in (first, second, first)]
    (tmp_path / "both.cpp").write_text(
        "\n".join([*lines, "static_assert(TURN_INPUT_SIZE == 6);\n"])
    )
    command = [require("c++"), "-std=c++17", *WARNINGS, "-fsyntax-only", tmp_path / "both.cpp"]
    assert subprocess.run(command, check=False).returncode == 0
