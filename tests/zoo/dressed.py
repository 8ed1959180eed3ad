"""The sound implementation, dressed in any convention."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from zoo import plain

KINDS = ("quat", "matrix", "euler", "axis_angle", "rotvec", "mrp")
SEQUENCES = [s for s in itertools.product(range(3), repeat=3) if s[0] != s[1] != s[2]]


@dataclass(frozen=True)
class Dress:
    order: str = "wxyz"
    inverted: bool = False
    degrees: bool = False
    axes: tuple = (2, 1, 0)
    arguments: tuple = (0, 1, 2)
    signs: tuple = (1, 1, 1)

    @classmethod
    def draw(cls, random):
        return cls(
            random.choice(["wxyz", "xyzw"]),
            random.random() < 0.5,
            random.random() < 0.5,
            random.choice(SEQUENCES),
            tuple(random.sample(range(3), 3)),
            tuple(random.choices([1, -1], k=3)),
        )

    @property
    def formula(self):
        """The product that equals the other side, with an inversion folded in."""
        factors = list(zip(self.axes, self.arguments, self.signs, strict=True))
        if self.inverted:
            factors = [(axis, n, -sign) for axis, n, sign in reversed(factors)]
        return "".join(f"R{'xyz'[a]}({'-' * (sign < 0)}a{n})" for a, n, sign in factors)

    @property
    def unit(self):
        return math.pi / 180 if self.degrees else 1.0

    def read(self, kind, *values):
        if kind == "quat":
            return np.roll(values[0], self.order == "xyzw")
        if kind == "euler":
            angles = values[0][list(self.arguments)] * self.signs * self.unit
            return plain.turns_to_quat(self.axes, angles)
        if kind in ("axis_angle", "rotvec"):
            values = (*values[:-1], values[-1] * self.unit)
        return getattr(plain, f"{kind}_to_quat")(*values)

    def write(self, kind, q):
        if kind == "quat":
            return np.roll(q, -(self.order == "xyzw"))
        if kind == "euler":
            angles = np.empty(3)
            angles[list(self.arguments)] = np.multiply(
                plain.quat_to_turns(q, self.axes), self.signs
            )
            return angles / self.unit
        result = getattr(plain, f"quat_to_{kind}")(q)
        if kind == "axis_angle":
            return result[0], result[1] / self.unit
        return result / self.unit if kind == "rotvec" else result

    def conversion(self, source, target):
        def convert(*values):
            q = self.read(source, *values)
            return self.write(target, plain.quat_inverse(q) if self.inverted else q)

        return convert

    def operations(self):
        def read(q):
            q = self.read("quat", q)
            return plain.quat_inverse(q) if self.inverted else q

        def write(q):
            return self.write("quat", plain.quat_inverse(q) if self.inverted else q)

        return {
            "quat_multiply": lambda a, b: write(plain.quat_multiply(read(a), read(b))),
            "quat_inverse": lambda q: write(plain.quat_inverse(read(q))),
            "quat_rotate": lambda q, v: plain.quat_rotate(read(q), v),
            "quat_slerp": lambda a, b, t: write(plain.quat_slerp(read(a), read(b), t)),
            "quat_between": lambda u, v: write(plain.quat_between(u, v)),
        }
