"""Poses as seven numbers: a position and a quaternion, either of them first."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from ...base.errors import UsageError
from ..late import Floats, Form, Stream, np
from .quat import ORDERS
from .quat import REPRESENTATION as QUAT
from .rigid import RigidMotion

_POSITION = ("px", "py", "pz")


class PositionQuaternion(RigidMotion):
    name, noun, letter = "pq", "position and quaternion", "pq"
    called = r"pqs?|(pos(ition)?|xyz|trans(lation)?)quat(ernion)?s?|wxyzxyz|xyzwxyz|se3|poses?"
    vaguely_called = r"poses?"
    one, several = "a position and quaternion", "positions and quaternions"
    shapes = ((7,),)
    columns = (*QUAT.columns, *_POSITION)
    orders: ClassVar[Mapping[str, tuple[str, ...]]] = {
        **{f"xyz_{order}": (*_POSITION, *order) for order in ORDERS},
        **{f"{order}_xyz": (*order, *_POSITION) for order in ORDERS},
    }
    turn, turn_columns, shift_columns = QUAT, (0, 1, 2, 3), (4, 5, 6)
    cuts = (3, 4)
    identity = (1, 0, 0, 0, 0, 0, 0)
    # The first four numbers have unit length, and so have the last four.
    samples = tuple(
        tuple(x / 9 for x in row) for row in ((2, 4, 5, 6, -4, 2, 5), (4, 2, 6, 5, 6, -2, 4))
    )
    sign_columns = QUAT.sign_columns
    beyond = QUAT.beyond
    length_words = "a pose with a quaternion", "of unit length"
    radians_per_step = QUAT.radians_per_step

    def arrangements(self) -> Sequence[str | None]:
        return tuple(self.orders)

    def choose(self, words: list[str]) -> dict[str, Any]:
        choices = super().choose(words)
        if not choices["order"]:
            raise UsageError(f"say how the numbers are listed: pq:{' or pq:'.join(self.orders)}")
        return choices

    def describe(self, form: Form) -> str:
        return f"position and Hamilton quaternion {', '.join(form.columns)}"

    def summary(self, form: Form) -> str:
        return ", ".join(form.columns)

    def named_orders(self, form: Form) -> dict[str, str]:
        return {"quat_order": next(order for order in ORDERS if order in str(form.order))}

    def telling(self, stream: Stream, form: Form | None, count: int) -> Floats:
        """Like the samples, they are valid in every order."""
        first = QUAT.telling(stream, form and self._turn_form(form), count)
        return np.hstack([first, (stream.sphere(count) * np.sqrt(1 - first[:, 3] ** 2)).T])


REPRESENTATION = PositionQuaternion()
