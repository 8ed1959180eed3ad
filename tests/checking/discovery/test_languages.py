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
HEADS = {
    "py": "from numpy import arcsin as asin, arctan2 as atan2, sqrt",
    "mjs": "const { asin, atan2, sqrt } = Math;",
    "c": "#include <math.h>",
}


def definition(suffix, name, parameters, results):
    if suffix == "py":
        return f"def {name}({', '.join(parameters)}): return [{', '.join(results)}]"
    if suffix == "mjs":
        return (
            f"export function {name}({', '.join(parameters)}) {{ return [{', '.join(results)}]; }}"
        )
    inputs = "".join(f"const double {x}[{size}], " for x, size in parameters.items())
    steps = " ".join(f"out[{n}] = {result};" for n, result in enumerate(results))
    return f"void {name}({inputs}double out[{len(results)}]) {{ {steps} }}"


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
