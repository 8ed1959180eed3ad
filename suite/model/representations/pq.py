"""Poses as seven numbers: a position and a quaternion, either of them first."""

import numpy as np

from ...base.arrays import Floats
from ..form_syntax import BareForm, FormSyntax, Order
from ..name_patterns import NamePatterns
from ..sampling.stream import Stream
from .parts.probes import Speller
from .parts.wording import RepresentationWording
from .quat import ORDERS, QUAT
from .rigid import (
    PoseCodec,
    PoseFormulas,
    PoseLayout,
    PoseProbes,
    PoseRanges,
    PoseRepresentation,
    PoseSensitivity,
    PoseValidity,
)

_POSITION = ("px", "py", "pz")
_ORDERS = {
    **{f"xyz_{order}": Order((*_POSITION, *order), {"quat_order": order}) for order in ORDERS},
    **{f"{order}_xyz": Order((*order, *_POSITION), {"quat_order": order}) for order in ORDERS},
}
_SYNTAX = FormSyntax(
    "pq",
    columns=(*QUAT.columns, *_POSITION),
    orders=_ORDERS,
    missing_order=f"say how the numbers are listed: pq:{' or pq:'.join(_ORDERS)}",
)
_LAYOUT = PoseLayout(
    _SYNTAX,
    rotation=QUAT,
    rotation_columns=(0, 1, 2, 3),
    translation_columns=(4, 5, 6),
    identity=(1, 0, 0, 0, 0, 0, 0),
)


class _Probes(PoseProbes):
    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        """Draw rows that are valid in every order, as the samples are."""
        first_four = QUAT.probes.for_detection(stream, _LAYOUT.rotation_form(form), count, spell)
        last_three = stream.sphere(count) * np.sqrt(1 - first_four[:, 3] ** 2)
        return np.hstack([first_four, last_three.T])


def _summary(form: BareForm) -> str:
    return ", ".join(_SYNTAX.columns_of(form))


class PositionQuaternion(PoseRepresentation):
    noun = "position and quaternion"
    shapes = ((7,),)
    # The first four numbers have unit length, and so have the last four.
    samples = tuple(
        tuple(x / 9 for x in row) for row in ((2, 4, 5, 6, -4, 2, 5), (4, 2, 6, 5, 6, -2, 4))
    )
    pieces = ((3, 4), (4, 3))
    sign_columns = QUAT.sign_columns

    layout = _LAYOUT
    names = NamePatterns(
        r"pqs?|(pos(ition)?|xyz|trans(lation)?)quat(ernion)?s?|wxyzxyz|xyzwxyz|se3|poses?"
        r"|rotationtranslation|translationrotation",
        vague=r"poses?",
    )
    wording = RepresentationWording(
        one="a position and quaternion",
        several="positions and quaternions",
        variable="pq",
        inversion_fix="invert the pose",
        wrong_length=("a pose with a quaternion", "of unit length"),
        describe=lambda form: f"position and Hamilton quaternion {_summary(form)}",
        summary=_summary,
    )
    codec = PoseCodec(layout)
    formulas = PoseFormulas(layout)
    ranges = PoseRanges(layout)
    sensitivity = PoseSensitivity(layout, QUAT.sensitivity.radians_per_step)
    validity = PoseValidity(layout)
    probes = _Probes(layout)


PQ = PositionQuaternion()
