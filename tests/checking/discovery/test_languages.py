"""One module gives the same operations, findings and lines in every language."""

import pytest

from rotcheck.suite import check
from toolchains import require

# Each function's name, its parameters with their sizes, and its result, in the words that the
# languages share. `to_rotvec` divides by zero at the identity, and `to_euler` does not clamp.
LENGTH = "sqrt(q[1] * q[1] + q[2] * q[2] + q[3] * q[3])"
NORM = "sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3])"
FUNCTIONS = {
    "conjugate": ({"q": 4}, ["q[0]", "-q[1]", "-q[2]", "-q[3]"]),
    "normalize": ({"q": 4}, [f"q[{n}] / {NORM}" for n in range(4)]),
    "multiply": (
        {"a": 4, "b": 4},
        [
            "a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]",
            "a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2]",
            "a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1]",
            "a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0]",
        ],
    ),
    "to_rotvec": ({"q": 4}, [f"2 * atan2({LENGTH}, q[0]) * q[{n}] / {LENGTH}" for n in (1, 2, 3)]),
    "to_euler": (
        {"q": 4},
        [
            "atan2(2 * (q[0] * q[1] + q[2] * q[3]), 1 - 2 * (q[1] * q[1] + q[2] * q[2]))",
            "asin(2 * (q[0] * q[2] - q[3] * q[1]))",
            "atan2(2 * (q[0] * q[3] + q[1] * q[2]), 1 - 2 * (q[2] * q[2] + q[3] * q[3]))",
        ],
    ),
}
C, S = "cos(angle)", "sin(angle)"
# The turn about y goes the wrong way, and `quat_yaw` gives the whole angle.
TURNS = {
    "rotation_x": ({"angle": 0}, [1, 0, 0, 0, C, f"-{S}", 0, S, C]),
    "rotation_y": ({"angle": 0}, [C, 0, f"-{S}", 0, 1, 0, S, 0, C]),
    "rotation_z": ({"angle": 0}, [C, f"-{S}", 0, S, C, 0, 0, 0, 1]),
    "vec3_rotate_z": (
        {"v": 3, "angle": 0},
        [f"{C} * v[0] - {S} * v[1]", f"{S} * v[0] + {C} * v[1]", "v[2]"],
    ),
    "quat_to_matrix3": (
        {"q": 4},
        [
            *("1 - 2 * (q[2] * q[2] + q[3] * q[3])", "2 * (q[1] * q[2] - q[0] * q[3])"),
            *("2 * (q[1] * q[3] + q[0] * q[2])", "2 * (q[1] * q[2] + q[0] * q[3])"),
            *("1 - 2 * (q[1] * q[1] + q[3] * q[3])", "2 * (q[2] * q[3] - q[0] * q[1])"),
            *("2 * (q[1] * q[3] - q[0] * q[2])", "2 * (q[2] * q[3] + q[0] * q[1])"),
            "1 - 2 * (q[1] * q[1] + q[2] * q[2])",
        ],
    ),
    "quat_angle": ({"q": 4}, [f"2 * atan2({LENGTH}, q[0])"]),
    "quat_yaw": ({"q": 4}, [f"2 * atan2({LENGTH}, q[0])"]),
    "dual_quat_inverse": ({"dq": 8}, [f"{'-' * (n % 4 > 0)}dq[{n}]" for n in range(8)]),
}
HEADS = {
    "py": "from numpy import arcsin as asin, arctan2 as atan2, cos, sin, sqrt",
    "mjs": "const { asin, atan2, cos, sin, sqrt } = Math;",
    "c": "#include <math.h>",
}


def definition(suffix, name, parameters, results):
    """A parameter of size 0 is one number, and so is a result with one entry."""
    names, listed = ", ".join(parameters), ", ".join(map(str, results))
    value = f"[{listed}]" if results[1:] else listed
    if suffix == "py":
        return f"def {name}({names}): return {value}"
    if suffix == "mjs":
        return f"export function {name}({names}) {{ return {value}; }}"
    inputs = ", ".join(f"const double {x}{f'[{n}]' if n else ''}" for x, n in parameters.items())
    if not results[1:]:
        return f"double {name}({inputs}) {{ return {value}; }}"
    steps = " ".join(f"out[{n}] = {result};" for n, result in enumerate(results))
    return f"void {name}({inputs}, double out[{len(results)}]) {{ {steps} }}"


def outline(report):
    """By function: its line, operation and convention, and what is wrong with its numbers."""
    return {
        x.calls[0].rpartition(".")[2]: (
            x.line,
            x.operation,
            x.convention,
            sorted((f.kind, f.region, f.severity) for f in x.findings),
        )
        for x in report.functions
    }


@pytest.mark.parametrize(("stem", "prefix"), [("quaternion", ""), ("maths", "quat_")])
def test_the_same_module_gets_the_same_report(write, stem, prefix):
    require("node")
    outlines = []
    for suffix, head in HEADS.items():
        lines = [head, *(definition(suffix, prefix + x, *rest) for x, rest in FUNCTIONS.items())]
        file = write(f"{stem}.{suffix}", "\n".join(lines))
        outlines.append(outline(check(file, samples=1000, discover=True)))
    python, javascript, c = outlines
    assert python == javascript == c
    assert {name: own[0] for name, own in c.items()} == {
        prefix + name: line for line, name in enumerate(FUNCTIONS, 2)
    }
    assert [name.removeprefix(prefix) for name, own in c.items() if own[3]] == [
        "to_rotvec",
        "to_euler",
    ]


@pytest.mark.parametrize("suffix", HEADS)
def test_single_turns_and_angles_are_found_and_judged(write, suffix):
    require("node")
    lines = [HEADS[suffix], *(definition(suffix, name, *rest) for name, rest in TURNS.items())]
    report = check(write(f"maths.{suffix}", "\n".join(lines)), samples=100, discover=True)
    found = {name: (x[1], [kind for kind, *_ in x[3]]) for name, x in outline(report).items()}
    assert found == {
        "rotation_x": ("matrix_about", []),
        "rotation_y": ("matrix_about", ["contradicts_sibling"]),
        "rotation_z": ("matrix_about", []),
        "vec3_rotate_z": ("vector_about", []),
        "quat_to_matrix3": ("quat_to_matrix", []),
        "quat_angle": ("quat_angle", []),
        "quat_yaw": ("quat_euler_angle", ["no_convention"]),
        "dual_quat_inverse": ("dq_inverse", []),
    }


@pytest.mark.parametrize(
    ("suffix", "source"),
    [
        (
            "py",
            """\
            class Camera:
                def inverse(self): ...
            class Quaternion:
                def __init__(self, w, x, y, z): self.w, self.x, self.y, self.z = w, x, y, z
                def inverse(self): return Quaternion(self.w, -self.x, -self.y, -self.z)
            """,
        ),
        (
            "mjs",
            """\
            export class Camera {
              inverse() {} }
            export class Quaternion {
              constructor(w, x, y, z) { Object.assign(this, { w, x, y, z }); }
              inverse() { return new Quaternion(this.w, -this.x, -this.y, -this.z); } }
            """,
        ),
    ],
)
def test_a_method_is_found_in_its_own_class(write, suffix, source):
    require("node")
    (function,) = check(write(f"scene.{suffix}", source), samples=20).functions
    assert (function.calls, function.line) == (("scene.Quaternion.inverse",), 5)
