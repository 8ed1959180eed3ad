"""The pieces of a reproducer's check, each in Python and in JavaScript, for `str.format`.

Those that serve one representation or operation are in its file. All use plain floats, in formulas
that lose nothing for a tiny error. Both sides of a comparison are read in the same form, so a
quaternion's order and an inversion matter only for a landing.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple


class Code(NamedTuple):
    python: str
    javascript: str

    @classmethod
    def joined(cls, *parts: "Code", gap: int = 0) -> "Code":
        """With `gap` empty lines between the parts in Python, and at most one in JavaScript."""
        python, javascript = ([x.strip("\n") for x in texts] for texts in zip(*parts, strict=True))
        return cls(("\n" * (gap + 1)).join(python), ("\n" * min(gap + 1, 2)).join(javascript))


class Check(NamedTuple):
    """How a reproducer holds `got` against `expected`. The last of `measure` sets `error`."""

    measure: tuple[Code, ...]
    validity: Code = Code("", "")
    helpers: Code = Code("", "")  # for `validity` and `measure`
    reader: Code = Code("", "")  # defines `to_quaternion`, if the numbers are not one
    values: Mapping[str, object] = MappingProxyType({})  # for the fields in the code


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
UNIT_LENGTH = Code(
    'assert abs(math.hypot(*got[:{unit_size}]) - 1) <= {shape}, "not of unit length"',
    'assert(Math.abs(Math.hypot(...got.slice(0, {unit_size})) - 1) <= {shape}, "not unit");',
)
SHOW = Code('print("expected", expected)', 'console.log("expected", ...expected);')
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
SCALES = Code(
    "scales = {scales}  # what the errors are relative to",
    "const scales = {scales}; // what the errors are relative to",
)
VERDICT = Code(
    'assert error <= {limit}, f"off by {{error:.3g}}{unit}"',
    'assert(error <= {limit}, "off by " + error.toPrecision(3) + "{unit}");',
)
