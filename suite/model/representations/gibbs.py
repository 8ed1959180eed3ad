"""Gibbs vectors, or classical Rodrigues parameters: the axis times tan(angle / 2)."""

from .... import oracle
from ..late import Bools, Columns, Floats, Form, dd, np, quat
from ..limits import Limits
from ..snippets import Code
from .base import Representation, short_of

_LEAST_W = 2.0**-56  # a half turn is spelled as a turn this near it, which rounding cannot tell


class Gibbs(Representation):
    """It is infinite at a half turn, so nothing is asked of it there."""

    name, noun, letter = "gibbs", "Gibbs vector", "g"
    called = r"gibbs(vec(tor)?)?|crps?|cayley|(classical)?rodrigues(param(eter)?s|vec(tor)?)?"
    one, several = "a Gibbs vector", "Gibbs vectors"
    meaning = "axis * tan(angle / 2)"
    shapes = ((3,),)
    columns = ("x", "y", "z")
    reader, writer = staticmethod(oracle.from_gibbs), staticmethod(oracle.to_gibbs)
    identity = (0, 0, 0)
    samples = ((0.1, 0.2, 0.3), (0.3, 0.1, 0.2))
    is_rational = True
    negated_by_inversion = (0, 1, 2)
    inversion_fix = "negate the Gibbs vector"
    to_quaternion = Code(
        "def to_quaternion(*g):\n    return [1, *g]", "const to_quaternion = (...g) => [1, ...g];"
    )
    beyond = None
    radians_per_step, radians_per_error = 2, 4

    def decode(self, values: Columns, form: Form) -> Columns:
        scale = 1 / np.maximum(1.0, quat.largest_magnitude(quat.leading(values)))
        return [dd.DD(scale), *(part * scale for part in values)]

    def encode(self, q: Columns, form: Form) -> Columns:
        least = _LEAST_W * quat.largest_magnitude(quat.leading(q))
        w = dd.where(q[0].hi > least, q[0], least)
        return [part / w for part in q[1:]]

    def is_asked(self, right: Columns, limits: Limits) -> Bools:
        """Not of what is a half turn as nearly as we hold anyone to."""
        return quat.plain_distances(right)[1] > limits.width.right

    def foreshortening(self, values: Floats) -> Floats:
        return np.asarray(1 / np.hypot(1, np.hypot.reduce(values, axis=1)))

    def ranges(self, form: Form) -> str:
        return "any length; half turns are left out"

    def spread(self, form: Form, values: list[Floats], angle: Floats) -> list[Floats]:
        """It moves (1 + length^2) / 2 times as fast as the rotation, and faster further out."""
        length = quat.plain_length(values)
        return [short_of(2 * np.arctan2(1, length), angle, (1 + length**2) * angle)] * 3


REPRESENTATION = Gibbs()
