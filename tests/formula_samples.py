"""The forms and the numbers on which the tests run float formulas."""

import itertools
import math
from dataclasses import replace

from rotcheck import oracle
from rotcheck.oracle import EulerFormula
from rotcheck.suite.model.forms import Form, all_forms, parse_form
from rotcheck.suite.model.formulas.arithmetic import Tolerances
from rotcheck.suite.model.representations import KINDS, REPRESENTATIONS, SCALED_POSES

TOLERANCES = Tolerances(shape=1e-6, zero_angle=1e-6)
SEQUENCES = ["".join(s) for s in itertools.product("xyz", repeat=3) if s[0] != s[1] != s[2]]
FORMS = [
    *(form for kind in KINDS if kind != "euler" for form in all_forms(kind)),
    *(replace(all_forms(kind)[-1], passive=True) for kind in KINDS),
    *(Form("euler", euler=EulerFormula.intrinsic(sequence)) for sequence in SEQUENCES),
    parse_form("euler:Ry(-a1)Rz(a2)Rx(a0),deg"),
    parse_form("euler:Rz(a2)Rx(-a0)Rz(-a1)"),
]
# Ordinary turns with each component the largest; the identity and beside it; near a half turn; and
# the gimbal lock of z-y-x.
QUATERNIONS = [
    [10, 1, -2, 4],
    [1, -9, 3, 2],
    [2, 3, 8, -1],
    [1, 2, -3, -7],
    [1, 0, 0, 0],
    [1, 3e-5, -2e-5, 1e-5],
    [1e-9, 1, 2, -2],
    [1, -1, 1, 1],
]
TRANSLATION = [0.75, -2.5, 1.25]


def numbers(form, rotation, translation=TRANSLATION, scale=(2, 0.25, 1.5)):
    """The oracle's spelling of a rotation; for a pose, with the translation and any scale."""
    value = rotation if form.kind in REPRESENTATIONS else oracle.pose_from(rotation, translation)
    value = oracle.with_scale(value, scale) if form.kind in SCALED_POSES else value
    return [float(x) for x in form.write(value).values]


def turned(rotation, angle):
    """The rotation with a further turn by this angle, about an axis that is not special."""
    return oracle.multiply(rotation, oracle.from_axis_angle([2, -3, 6, angle]))


def chord(p, q):
    """The distance between two quaternions, once both have unit length and the same sign."""
    a, b = ([float(x) / math.hypot(*each) for x in each] for each in (p, q))
    return min(math.dist(a, b), math.dist(a, [-x for x in b]))
