"""The pieces of a reproducer's check, each in Python and in JavaScript, for `str.format`.

They use plain floats, in formulas that lose nothing for a tiny error. Both sides of a comparison
are read in the same form, so a quaternion's order and an inversion matter only for a landing.
"""

from typing import NamedTuple


class Code(NamedTuple):
    python: str
    javascript: str


NOTHING = Code("", "")
FINITE = Code(
    """
print("got     ", got)
assert len(got) == {size} and all(map(math.isfinite, got)), "not {size} finite numbers"
""",
    """
console.log("got     ", ...got);
assert(got.length === {size} && got.every(Number.isFinite), "not {size} finite numbers");
""",
)
SHOW = Code('print("expected", expected)', 'console.log("expected", ...expected);')
SHAPES = {
    "quat": Code(
        'assert abs(math.hypot(*got) - 1) <= {shape}, "not a unit quaternion"',
        'assert(Math.abs(Math.hypot(...got) - 1) <= {shape}, "not a unit quaternion");',
    ),
    "matrix": Code(
        """
x, y, z = got[:3], got[3:6], got[6:]
gaps = [dot(x, x) - 1, dot(y, y) - 1, dot(z, z) - 1, dot(x, y), dot(y, z), dot(z, x)]
assert max(map(abs, gaps)) <= {shape} and dot(x, cross(y, z)) > 0, "not a rotation"
""",
        """
const [x, y, z] = [0, 3, 6].map((n) => got.slice(n, n + 3));
const gaps = [dot(x, x) - 1, dot(y, y) - 1, dot(z, z) - 1, dot(x, y), dot(y, z), dot(z, x)];
assert(Math.max(...gaps.map(Math.abs)) <= {shape} && dot(x, cross(y, z)) > 0, "not a rotation");
""",
    ),
    "axis_angle": Code(
        """
is_tiny = 2 * abs(math.sin(got[3] * {half})) <= {zero}  # then any axis will do
assert is_tiny or any(got[:3]), "a zero axis"
""",
        """
const isTiny = 2 * Math.abs(Math.sin(got[3] * {half})) <= {zero}; // then any axis will do
assert(isTiny || got.slice(0, 3).some(Boolean), "a zero axis");
""",
    ),
}
VECTOR_HELPERS = Code(
    """
def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]
""",
    """
const dot = (a, b) => a.reduce((sum, x, n) => sum + x * b[n], 0);
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
""",
)
QUATERNION_ERROR = Code(
    """
pair = {got}, {expected}
a, b = ([x / math.hypot(*q) for x in q] for q in pair)
error = 4 * math.asin(min(math.dist(a, b), math.dist(a, [-x for x in b])) / 2)
""",
    """
const pair = [{got}, {expected}];
const [a, b] = pair.map((q) => q.map((x) => x / Math.hypot(...q)));
const gap = (sign) => Math.hypot(...a.map((x, n) => x - sign * b[n]));
const error = 4 * Math.asin(Math.min(gap(1), gap(-1)) / 2);
""",
)
ANY_AXIS = Code(
    """
if is_tiny:
    got = [*expected[:3], math.copysign(math.remainder(got[3], {turn}), expected[3])]
""",
    """
const size = Math.abs(got[3] - {turn} * Math.round(got[3] / ({turn})));
if (isTiny) got = [...expected.slice(0, 3), Math.sign(expected[3]) * size];
""",
)
MATRIX_ERROR = Code(
    """
turns = [cross(got[n : n + 3], expected[n : n + 3]) for n in (0, 3, 6)]
error = math.atan2(math.hypot(*map(sum, zip(*turns))), dot(got, expected) - 1)
""",
    """
const turns = [0, 3, 6].map((n) => cross(got.slice(n, n + 3), expected.slice(n, n + 3)));
const sine = Math.hypot(...[0, 1, 2].map((n) => turns[0][n] + turns[1][n] + turns[2][n]));
const error = Math.atan2(sine, dot(got, expected) - 1);
""",
)
VECTOR_ERROR = Code(
    "error = math.dist(got, expected) / (math.hypot(*expected) or 1)",
    """
const error = Math.hypot(...got.map((x, n) => x - expected[n])) / (Math.hypot(...expected) || 1);
""",
)
LANDING_ERROR = Code(
    """
u, v = expected[:3], expected[3:]
{order} = (n / math.hypot(*got) for n in got)
t = cross([x, y, z], [2 * n for n in u])
landed = [a {sign} w * b + c for a, b, c in zip(u, t, cross([x, y, z], t))]
print("u lands ", landed)
print("expected", v)
error = math.atan2(math.hypot(*cross(landed, v)), dot(landed, v))
""",
    """
const [u, v] = [expected.slice(0, 3), expected.slice(3)];
const [{order}] = got.map((n) => n / Math.hypot(...got));
const t = cross([x, y, z], u).map((n) => 2 * n);
const landed = cross([x, y, z], t).map((c, n) => u[n] {sign} w * t[n] + c);
console.log("u lands ", ...landed);
console.log("expected", ...v);
const error = Math.atan2(Math.hypot(...cross(landed, v)), dot(landed, v));
""",
)
VERDICT = Code(
    'assert error <= {limit}, f"off by {{error:.3g}}{unit}"',
    'assert(error <= {limit}, "off by " + error.toPrecision(3) + "{unit}");',
)
TO_QUATERNION = {
    "euler": Code(
        """
def to_quaternion(a0, a1, a2):  # of {formula}
    w, v = 1.0, [0.0, 0.0, 0.0]
    for i, angle in {factors}:
        c, s, j, k = math.cos(angle * {half}), math.sin(angle * {half}), i - 2, i - 1
        v[j], v[k] = c * v[j] + s * v[k], c * v[k] - s * v[j]
        w, v[i] = c * w - s * v[i], c * v[i] + s * w
    return [w, *v]
""",
        """
// Of {formula}.
function to_quaternion(a0, a1, a2) {{
  let [w, v] = [1, [0, 0, 0]];
  for (const [i, angle] of {factors}) {{
    const [c, s] = [Math.cos(angle * {half}), Math.sin(angle * {half})];
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    [v[j], v[k]] = [c * v[j] + s * v[k], c * v[k] - s * v[j]];
    [w, v[i]] = [c * w - s * v[i], c * v[i] + s * w];
  }}
  return [w, ...v];
}}
""",
    ),
    "axis_angle": Code(
        """
def to_quaternion(x, y, z, angle):
    s, length = math.sin(angle * {half}), math.hypot(x, y, z) or 1
    return [math.cos(angle * {half}), *(n / length * s for n in (x, y, z))]
""",
        """
function to_quaternion(x, y, z, angle) {{
  const [s, length] = [Math.sin(angle * {half}), Math.hypot(x, y, z) || 1];
  return [Math.cos(angle * {half}), ...[x, y, z].map((n) => (n / length) * s)];
}}
""",
    ),
    "rotvec": Code(
        """
def to_quaternion(*v):
    angle = math.hypot(*v)
    return [math.cos(angle * {half}), *(n / (angle or 1) * math.sin(angle * {half}) for n in v)]
""",
        """
function to_quaternion(...v) {{
  const angle = Math.hypot(...v);
  return [Math.cos(angle * {half}), ...v.map((n) => (n / (angle || 1)) * Math.sin(angle * {half}))];
}}
""",
    ),
    "mrp": Code(
        """
def to_quaternion(*p):
    length = math.hypot(*p)
    half = 2 * math.atan(length)
    return [math.cos(half), *(n / (length or 1) * math.sin(half) for n in p)]
""",
        """
function to_quaternion(...p) {{
  const length = Math.hypot(...p);
  const half = 2 * Math.atan(length);
  return [Math.cos(half), ...p.map((n) => (n / (length || 1)) * Math.sin(half))];
}}
""",
    ),
}
