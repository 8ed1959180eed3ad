"""Edits to the files in plain/: those that break a caller, and those that break none.

An edit is a list of replacements. One that replaces nothing adds its text to the end of the file.
"""

import random
import re
from pathlib import Path

FOLDER = Path(__file__).with_name("plain")
SIGN_SLIPS = 24  # for each file
# Every sum and difference in the files goes into a result, so no slip in one is harmless.
_SIGN = re.compile(r" [-+] ")

_SHARED_REGRESSIONS = {
    "a wider snap": [("1e-5", "1e-3")],
    "no guard at zero": [("angle < 1e-5", "angle < 0")],
    "no division by the length": [("2 / (w * w + x * x + y * y + z * z)", "2")],
    "a rounded constant": [("s = 2 /", "s = 2.000001 /")],
}
_SHARED_HARMLESS = {
    "terms in another order": [("w * w + x * x + y * y + z * z", "z * z + y * y + x * x + w * w")],
    "factors in another order": [("x * y", "y * x"), ("w * z", "z * w")],
    "a difference of sums": [
        ("w * w - x * x - y * y + z * z", "(w * w + z * z) - (x * x + y * y)")
    ],
    "a product multiplied out": [("2 * (w * x + y * z)", "2 * w * x + 2 * y * z")],
    "a half as a factor": [("angle / 2", "0.5 * angle")],
    "the diagonal in another form": [("1 - s * (y * y + z * z)", "s * (w * w + x * x) - 1")],
    "a narrower snap": [("1e-5", "3e-6")],
}

REGRESSIONS = {
    "attitude.py": _SHARED_REGRESSIONS
    | {
        "swapped parameters": [("def rotate_vector(q, v)", "def rotate_vector(v, q)")],
        "swapped factors": [("def quat_mul(a, b)", "def quat_mul(b, a)")],
        "a new parameter": [("def quat_conj(q)", "def quat_conj(q, dtype)")],
        "separate numbers": [
            ("def rotvec2quat(v):", "def rotvec2quat(x, y, z):\n    v = np.r_[x, y, z]")
        ],
        "a keyword only": [("def quat_conj(q)", "def quat_conj(*, q)")],
        "degrees by default": [("degrees=False", "degrees=True")],
        "another default order": [('order="zyx"', 'order="xyz"')],
        "no default order": [('order="zyx"', "order")],
        "an order less": [('("zyx", "xyz")', '("zyx",)')],
        "a transposed matrix": [("np.array(rows)", "np.array(rows).T")],
        "a bordered matrix": [("return np.array(rows)", "return np.pad(rows, (0, 1)), 1")],
        "a mapping as the result": [("np.array([w, x, y, z])", "dict(w=w, x=x, y=y, z=z)")],
        "angles in another order": [
            ("np.array([roll, pitch, yaw])", "np.array([yaw, pitch, roll])")
        ],
        "a function renamed": [("quat_conj", "quat_conjugate")],
        "a name that is gone": [("math.hypot", "hypot")],
        "an argument changed": [
            ("    angle = math.hypot(*v)", "    v *= 2\n    v = v / 2\n    angle = math.hypot(*v)")
        ],
        "a wrong function added": [("", "def quat_inverse(q):\n    return q * [1, -1, -1, 1]\n")],
        "a doubtful function added": [("", "def mat2quat(m):\n    raise ValueError('no')\n")],
    },
    "attitude.mjs": _SHARED_REGRESSIONS
    | {
        "swapped parameters": [("rotateVector(q, v)", "rotateVector(v, q)")],
        "swapped factors": [("multiplyQuat(out, a, b)", "multiplyQuat(out, b, a)")],
        "the output last": [("(out, a, b)", "(a, b, out)"), ("(q, q, turn)", "(q, turn, q)")],
        "a new output": [("conjugateQuat(q) {\n  return", "conjugateQuat(out, q) {\n  return")],
        "separate numbers": [("rotvecToQuat(v)", "rotvecToQuat(...v)")],
        "degrees by default": [("degrees = false", "degrees = true")],
        "another default order": [('order = "zyx"', 'order = "xyz"')],
        "an order less": [('["zyx", "xyz"]', '["zyx"]')],
        "storage by row": [
            ("columns.flat()", "[0, 1, 2].flatMap((n) => columns.map((column) => column[n]))"),
            (
                "m[n] * v[0] + m[3 + n] * v[1] + m[6 + n]",
                "m[3 * n] * v[0] + m[3 * n + 1] * v[1] + m[3 * n + 2]",
            ),
        ],
        "a nested matrix": [
            ("columns.flat()", "columns"),
            ("quatToMat3(q);", "quatToMat3(q).flat();"),
        ],
        "an object as the result": [
            ("[-q[0], -q[1], -q[2], q[3]]", "{ x: -q[0], y: -q[1], z: -q[2], w: q[3] }")
        ],
        "angles in another order": [("[roll, pitch, yaw]", "[yaw, pitch, roll]")],
        "a function renamed": [("conjugateQuat", "quatConjugate")],
        "a function not exported": [("export function rotateVector", "function rotateVector")],
        "a name that is gone": [("Math.hypot", "hypot")],
        "a wrong function added": [
            ("", "export const invertQuat = (q) => [-q[0], -q[1], q[2], q[3]];\n")
        ],
    },
    "attitude.c": _SHARED_REGRESSIONS
    | {
        "swapped parameters": [
            ("(quat_t q, const double v[3], ", "(const double v[3], quat_t q, ")
        ],
        "swapped factors": [("*a, const quat_t *b", "*b, const quat_t *a")],
        "the output first": [
            (
                "const quat_t *a, const quat_t *b, quat_t *out",
                "quat_t *out, const quat_t *a, const quat_t *b",
            )
        ],
        "swapped outputs": [
            ("*roll, double *pitch, double *yaw", "*yaw, double *pitch, double *roll")
        ],
        "a pointer for a value": [
            ("quat_conj(quat_t q) {", "quat_conj(const quat_t *p) {\n  quat_t q = *p;")
        ],
        "a new parameter": [
            ("rotvec_to_quat(const double v[3]", "rotvec_to_quat(const double v[3], int fast")
        ],
        "a transposed matrix": [("rows[n / 3][n % 3]", "rows[n % 3][n / 3]")],
        "fields renamed": [
            ("double w, x, y, z; }", "double s, x, y, z; }"),
            (".w", ".s"),
            ("->w", "->s"),
        ],
        "floats": [("double w, x, y, z; }", "float w, x, y, z; }")],
        "degrees": [
            (
                "*yaw = atan2",
                "*roll *= 180 / M_PI, *pitch *= 180 / M_PI;\n  *yaw = 180 / M_PI * atan2",
            )
        ],
        "a function renamed": [("quat_conj", "quat_conjugate")],
        "an output left out": [("n < 3; n++) turned", "n < 2; n++) turned")],
        "a crash": [("  double m[3][3];", "  double (*volatile m)[3] = 0;")],
        "a wrong function added": [
            ("", "quat_t quat_inverse(quat_t q) {\n  q.x = -q.x, q.y = -q.y;\n  return q;\n}\n")
        ],
    },
}

HARMLESS = {
    "attitude.py": _SHARED_HARMLESS
    | {
        "a variable renamed": [("rows", "entries")],
        "parameters renamed": [
            ("(q, v)", "(attitude, point)"),
            ("quat2mat(q) @ v", "quat2mat(attitude) @ point"),
        ],
        "a label renamed": [("order", "sequence")],
        "an alias": [
            ("def quat_conj", "def conjugate_quaternion"),
            ("", "quat_conj = conjugate_quaternion\n"),
        ],
        "a function moved": [
            ("def rotate_vector(q, v):\n    return quat2mat(q) @ v\n", ""),
            ("", "def rotate_vector(q, v):\n    return quat2mat(q) @ v\n"),
        ],
        "a function moved to another file": [
            (
                "def quat_conj(q):\n    return np.array([q[0], -q[1], -q[2], -q[3]])",
                "from neighbour import quat_conj",
            )
        ],
        "a decorator": [
            (
                "def quat2mat",
                (
                    "def _logged(f):\n    return functools.wraps(f)(lambda *a: f(*a))\n@_logged\n"
                    "def quat2mat"
                ),
            ),
            ("import math", "import functools\nimport math"),
        ],
        "an optional parameter": [("def quat_conj(q)", "def quat_conj(q, dtype=None)")],
        "a list as the result": [
            ("np.array([q[0], -q[1], -q[2], -q[3]])", "[q[0], -q[1], -q[2], -q[3]]")
        ],
        "another order": [('("zyx", "xyz")', '("zyx", "xyz", "zxz")')],
        "a clamp": [
            (
                "np.arcsin(2 * (w * y - x * z) / (w * w + x * x + y * y + z * z))",
                "np.arcsin(np.clip(2 * (w * y - x * z) / (w * w + x * x + y * y + z * z), -1, 1))",
            )
        ],
        "a sound function added": [
            ("", "def quat_inverse(q):\n    return quat_conj(q) / (q @ q)\n")
        ],
        "a namesake added": [
            ("", "class Attitude:\n    quat_mul = staticmethod(lambda a, b: quat_mul(a, b))\n")
        ],
    },
    "attitude.mjs": _SHARED_HARMLESS
    | {
        "a variable renamed": [("columns", "axes")],
        "parameters renamed": [("rotvecToQuat(v)", "rotvecToQuat(turn)"), ("...v", "...turn")],
        "a label renamed": [("order", "sequence")],
        "an alias": [
            ("function conjugateQuat", "function quatConjugate"),
            ("", "export const conjugateQuat = quatConjugate;\n"),
        ],
        "a function moved to another file": [
            (
                "export function conjugateQuat(q) {\n  return [-q[0], -q[1], -q[2], q[3]];\n}",
                'export { conjugateQuat } from "./neighbour.mjs";',
            )
        ],
        "an arrow function": [
            ("function rotateVector(q, v) {", "const rotateVector = (q, v) => {")
        ],
        "an optional output": [
            (
                "conjugateQuat(q) {\n  return [-q[0], -q[1], -q[2], q[3]];",
                (
                    "conjugateQuat(q, out = []) {\n"
                    "  return Object.assign(out, [-q[0], -q[1], -q[2], q[3]]);"
                ),
            )
        ],
        "a typed array": [("columns.flat()", "Float64Array.from(columns.flat())")],
        "another order": [('["zyx", "xyz"]', '["zyx", "xyz", "zxz"]')],
        "a sound function added": [("", "export const invertQuat = (q) => conjugateQuat(q);\n")],
    },
    "attitude.c": _SHARED_HARMLESS
    | {
        "a variable renamed": [("rows", "entries")],
        "parameters renamed": [("turned", "result"), ("*out", "*product")],
        "fields in another order": [("double w, x, y, z; }", "double x, y, z, w; }")],
        "a typedef": [
            ("double", "real"),
            ("typedef struct", "typedef double real;\ntypedef struct"),
        ],
        "a pointer for an array": [
            ("rotvec_to_quat(const double v[3]", "rotvec_to_quat(const double *v")
        ],
        "a const parameter": [("quat_conj(quat_t q)", "quat_conj(const quat_t q)")],
        "an inline function": [("quat_t quat_conj", "static inline quat_t quat_conj")],
        "a function moved to another file": [
            (
                (
                    "quat_t quat_conj(quat_t q) {\n"
                    "  return (quat_t){.w = q.w, .x = -q.x, .y = -q.y, .z = -q.z};\n}"
                ),
                '#include "neighbour.h"',
            )
        ],
        "a sound function added": [
            ("", "quat_t quat_inverse(quat_t q) { return quat_conj(q); }\n")
        ],
    },
}
NEIGHBOURS = {
    "neighbour.py": (
        "import numpy as np\ndef quat_conj(q):\n    return np.array([q[0], -q[1], -q[2], -q[3]])\n"
    ),
    "neighbour.mjs": "export const conjugateQuat = (q) => [-q[0], -q[1], -q[2], q[3]];\n",
    "neighbour.h": (
        "static quat_t quat_conj(quat_t q) {\n  q.x = -q.x, q.y = -q.y, q.z = -q.z;\n"
        "  return q;\n}\n"
    ),
}


def edited(text, replacements):
    for old, new in replacements:
        assert old in text, old
        text = text.replace(old, new) if old else f"{text}\n\n{new}"
    return text


def regressions(name):
    """Yield the words for each, and the file's new text."""
    text = (FOLDER / name).read_text()
    yield from ((words, edited(text, edit)) for words, edit in REGRESSIONS[name].items())
    for sign in random.Random(name).sample(list(_SIGN.finditer(text)), SIGN_SLIPS):
        line, other = text.count("\n", 0, sign.start()) + 1, " - " if "+" in sign[0] else " + "
        yield f"a sign in line {line}", text[: sign.start()] + other + text[sign.end() :]


def harmless(name):
    text = (FOLDER / name).read_text()
    yield from ((words, edited(text, edit)) for words, edit in HARMLESS[name].items())
