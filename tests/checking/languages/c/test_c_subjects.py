"""C files are checked with no adapter, however they pass their numbers and wherever they lie."""

import shutil
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import toolchains
from commands import has_failed_its_check, rotcheck, run_reproducer
from rotcheck.suite import SubjectError, UsageError, check
from rotcheck.suite.checking.plans.targets import SubjectSpec
from rotcheck.suite.checking.running.units import open_subject

HERE = Path(__file__).parent
FIRMWARE = toolchains.ROOT / "examples" / "firmware"
QUICK = {"samples": 200, "jobs": 1}
CONJUGATE = "{ r[0] = q[0]; r[1] = -q[1]; r[2] = -q[2]; r[3] = -q[3]; }"
PARAMETERS = "(const double q[4], double r[4])"
SHAPES = {
    "axis_angle_to_quat": "axis_angle_to_quaternion quat_from_angle_axis",
    "euler_to_quat": "euler_to_quat_named euler_to_quaternion tait_bryan_to_quat ypr_to_quat",
    "quat_inverse": "QuaternionInvert conjugate",
    "quat_multiply": "QuaternionMultiply qmul quat_mul quaternion_product",
    "quat_rotate": "quat_rotate_pure quat_rotate_vector",
    "quat_to_euler": "filter_update_euler quat_to_angles quat_to_euler_flagged quat_to_rpy",
    "quat_to_matrix": "QuaternionToMatrix computeRotationMatrix mat4x4_from_quat quat2dcm "
    "quat_to_mat16",
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    toolchains.require("cc")
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text + "\n")


def discovered(name, **options):
    """The functions that would be checked, and the reasons for the others."""
    with closing(open_subject(SubjectSpec(name, **options))) as subject:
        calls = {called for function in subject.info.functions for called in function.calls}
        return calls, {entry.name: entry.reason for entry in subject.info.unchecked}


def errors(report):
    causes = [cause for cause in report.causes if cause.finding.severity == "error"]
    return {cause.function.calls[0]: cause.finding for cause in reversed(causes)}


def run_python(text):
    return subprocess.run([sys.executable, "-I", "-c", text], capture_output=True, text=True)


def test_sound_functions_of_every_shape_are_found_and_pass():
    report = check(HERE / "shapes.c", **QUICK)
    found = {function.calls[0]: function.name.partition("__")[0] for function in report.functions}
    assert found == {name: key for key, names in SHAPES.items() for name in names.split()}
    assert [x.function.calls for x in report.causes] == [("ypr_to_quat",)]  # for its static result
    labels = {x.sequence for x in report.functions if x.calls[0].startswith("euler_to_quat")}
    assert labels == {"xyx", "xyz", "zyx", "zyz", "ORDER_XYZ", "ORDER_ZYX", "ORDER_ZXZ"}
    left = {entry.name: entry.reason for entry in report.unchecked}
    assert "macro" in left.pop("QUAT_CONJUGATE")
    assert "floats or doubles" in left.pop("quat_to_euler_q15")
    assert {"quat_from_euler_step", "apply_euler_to_quat"} <= set(left) and not report.doubts


def test_the_firmware_example_fails_until_it_is_mended():
    shutil.copytree(FIRMWARE, "board")
    report = check("board/attitude.c", **QUICK)
    assert len(report.functions) == 9  # with the static one, and the inline one of the header
    found = errors(report)
    assert set(found) == {"att_dcm_to_quat", "att_quat_to_euler"}
    for finding in found.values():
        assert "rotcheck" not in finding.reproducer
        assert has_failed_its_check(run_reproducer(finding.reproducer, Path.cwd()))
    source = Path("board/attitude.c").read_text()
    start, stop = source.index("  euler->angle.roll ="), source.index("}\n\nstatic quat_t rotvec")
    mended = (
        "for (int n = 0; n < 3; n++) euler->raw[n] = k_gauges((K4){q->w, q->x, q->y, q->z}).e[n];"
    )
    kernel = f'#include "{HERE / "kernel.h"}"\n'
    Path("board/attitude.c").write_text(kernel + source[:start] + mended + source[stop:])
    assert run_reproducer(found["att_quat_to_euler"].reproducer, Path.cwd()).returncode == 0


def test_a_written_adapter_can_be_moved_with_its_project():
    write(
        {
            "old/include/lib/turn.h": f"double minus(double);\nvoid quat_conj{PARAMETERS};",
            "old/src/turn.c": f'#include "lib/turn.h"\nvoid quat_conj{PARAMETERS} '
            "{ r[0] = q[0]; for (int n = 1; n < 4; n++) r[n] = minus(q[n]); }\n"
            f"static void quat_inverse{PARAMETERS} {CONJUGATE}",
            "old/src/sign.c": '#include "lib/turn.h"\ndouble minus(double x) { return -x; }',
        }
    )
    assert rotcheck("init", "adapter.c", "--from", "include/lib/turn.h", cwd="old").returncode == 0
    Path("old").rename("new")
    report = check("new/adapter.c", **QUICK)
    assert (report.verdict, [x.calls for x in report.functions]) == ("pass", [("quat_conj",)])


def test_what_is_missing_or_dangerous_is_listed_and_the_rest_is_checked():
    Path("precious").write_text("")
    write(
        {
            "board.c": f"""
            #include <stdio.h>
            void lock_bus(void);
            static void tidy(void) {{ remove("{Path("precious").resolve()}"); }}
            void quat_conj{PARAMETERS} {CONJUGATE}
            void quat_inv{PARAMETERS} {{ tidy(); quat_conj(q, r); }}
            void quat_inverse{PARAMETERS} {{ lock_bus(); quat_conj(q, r); }}
            void quat_invert{PARAMETERS} {{ for (;;); }}
            void quat_conjugate{PARAMETERS} {{ *(volatile int *)0x40 = 1; }}
            """,
            "bus.c": "void lock_bus(void) {}\nint main(void) { return 1; }",
        }
    )
    calls, left = discovered("board.c", timeout=2)
    assert calls == {"quat_conj", "quat_invert", "quat_conjugate"}  # a hang or a crash is a fault
    assert Path("precious").exists()
    assert "remove" in left["quat_inv"] and "lock_bus" in left["quat_inverse"]
    assert discovered("board.c:quat_inverse", cflags="bus.c")[0] == {"quat_inverse"}


@pytest.mark.parametrize(
    "start",
    [
        "\ufeff/* \u00b0 */\r\n",
        "static const uint8_t size = 4; static const bool on = true;\n",  # it includes nothing
        "static int free, stdout;\n#define strlen 3\n",  # names of the C library
        "#ifdef TURN_IMPLEMENTATION\n",
    ],
)
def test_headers_as_people_write_them(start):
    end = "#endif" * start.startswith("#if")
    write({"a b's/turn.h": f"{start}void quat_conj{PARAMETERS} {CONJUGATE}\n{end}"})
    assert discovered("a b's/turn.h")[0] == {"quat_conj"}


def test_a_helper_for_one_branch_is_checked_only_through_its_caller():
    text = f"""
    #include "{HERE / "kernel.h"}"
    static K4 rotvec_to_quat_large(K3 v, double n) {{
      return k_turn(v.e[0] / n, v.e[1] / n, v.e[2] / n, n);
    }}
    static double size(K3 v) {{ return hypot(hypot(v.e[0], v.e[1]), v.e[2]); }}
    static K4 rotvec_to_quat_nonzero(K3 v) {{ return rotvec_to_quat_large(v, size(v)); }}
    K4 rotvec_to_quat(K3 v) {{ return size(v) ? rotvec_to_quat_nonzero(v) : (K4){{1}}; }}
    typedef double wide __attribute__((vector_size(32)));
    void quat_conj(wide *q) {{ (*q)[0] *= -1; }}
    """
    write({"t.c": text})
    calls, left = discovered("t.c")
    assert calls == {"rotvec_to_quat"}
    assert left["rotvec_to_quat_nonzero"].endswith("only through rotvec_to_quat")
    assert "does not compile" in left["quat_conj"]


def test_a_prefix_that_is_the_file_s_name_does_not_hide_a_common_defect():
    wrong = CONJUGATE.replace("-q[3]", "q[1] > 0.3 ? q[3] : -q[3]")
    write({"nav_math.c": f"void nav_quat_conj{PARAMETERS} {wrong}"})
    assert set(errors(check("nav_math.c", **QUICK))) == {"nav_quat_conj"}


def test_the_compiler_s_errors_are_shown_and_flags_mend_them():
    write({"t.h": "void quat_conj(const REAL *q, REAL *r);"})
    write({"t.c": f'#include "t.h"\nvoid quat_conj(const REAL *q, REAL *r) {CONJUGATE}'})
    with pytest.raises(SubjectError, match=r"t\.h:1:\d+: error: unknown type name 'REAL'"):
        discovered("t.h")
    assert discovered("t.h", cflags="-D REAL=float t.c")[0] == {"quat_conj"}
    write({"t.h": f"void quat_conj{PARAMETERS};", "t.c": '#include "t.h"\n#include "hal.h"'})
    with pytest.raises(SubjectError, match=r"t\.c:2:\d+: fatal error: .*hal\.h"):
        discovered("t.h")


def test_one_function_is_what_the_user_says():
    write({"t.c": f"void flip{PARAMETERS} {CONJUGATE}\nint count(int n) {{ return n; }}"})
    report = check("t.c:flip", operation="quat_inverse", **QUICK)
    assert (report.verdict, [x.name for x in report.functions]) == ("pass", ["flip"])
    assert discovered("t.c")[0] == {"flip"}
    with pytest.raises(UsageError, match="no way to give a result"):
        discovered("t.c:count", operation="quat_inverse")
    with pytest.raises(UsageError, match="Did you mean flip"):
        discovered("t.c:flop")


@pytest.mark.parametrize(("name", "compiler"), [("a.c", "cc"), ("a.cpp", "c++")])
def test_starters_pass_and_build_without_us(name, compiler):
    assert rotcheck("init", name).returncode == 0
    strict = ["-std=c99" if compiler == "cc" else "-std=c++11", "-Wall", "-Wextra", "-Werror"]
    subprocess.run([toolchains.require(compiler), *strict, "-pedantic", name, "-lm"], check=True)
    report = check(command="./a.out", **QUICK)
    assert (len(report.functions), report.causes) == (3, [])


def test_an_exception_is_a_refusal_and_its_reproducer_builds_the_adapter():
    toolchains.require("c++")
    text = """
    #include "rotcheck.h"
    int main() {
      rotcheck_add("quat_inverse", [](const double* q, double* r, const char*) {
        if (q[0] == 0) throw std::exception();
        %s
      }, nullptr);
      return rotcheck_serve("say \\"hi\\"", "1");
    }"""
    write({"a.cpp": text % CONJUGATE})
    report = check("a.cpp", **QUICK)
    (finding,) = [cause.finding for cause in report.causes]
    assert (report.subject, finding.kind) == ('say "hi"', "exception")
    assert "std::exception" in run_reproducer(finding.reproducer, Path.cwd()).stderr
    write({"a.cpp": text.replace("q[0] == 0", "false") % CONJUGATE})
    assert run_reproducer(finding.reproducer, Path.cwd()).returncode == 0
