"""What a representation's file fills in."""

import numpy as np

from ...base.arrays import Floats
from ..form_syntax import FormSyntax
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from .parts.codec import Codec
from .parts.formulas import RepresentationFormulas
from .parts.logs import LogHints
from .parts.probes import RepresentationProbes
from .parts.ranges import Ranges
from .parts.sensitivity import Sensitivity
from .parts.validity import Validity
from .parts.wording import RepresentationWording


class Representation(Quantity):
    """A way to write a rotation. A subclass also gives its `noun`, `shapes` and `samples`."""

    stands_for = "rotation"
    identity: tuple[float, ...]  # the canonical numbers for no turn
    sign_columns: tuple[int, ...] = ()  # the numbers that may all be negated, for the same rotation
    is_smooth = False  # whether it can be read and written with no singularity to step around
    is_often_passive = False  # so that to declare it at all is to say which way it turns

    syntax: FormSyntax
    names: NamePatterns
    wording: RepresentationWording
    codec: Codec
    formulas: RepresentationFormulas
    ranges: Ranges
    sensitivity: Sensitivity
    validity: Validity = Validity()
    probes: RepresentationProbes = RepresentationProbes()
    logs: LogHints = LogHints()

    def __init__(self) -> None:
        self.name = self.syntax.kind
        self.columns = self.syntax.columns
        self.angle_columns = self.syntax.angle_columns

    @property
    def has_either_sign(self) -> bool:
        """Whether each rotation has two spellings, as q and -q."""
        return bool(self.sign_columns)

    @property
    def has_passive_reading(self) -> bool:
        """Whether any library means the inverse rotation by these numbers."""
        return self.is_often_passive or self.has_either_sign

    @property
    def passes_angle(self) -> bool:
        """Whether the numbers hold the angle of the turn, which code may pass on unchanged."""
        return bool(self.angle_columns) and not self.syntax.has_formula


def turning_tangents(rows: Floats) -> Floats:
    """Return how rows of 3-vectors move when all of them turn about each axis."""
    vectors = rows.reshape(len(rows), 1, -1, 3)
    return np.cross(np.eye(3)[:, None], vectors).reshape(len(rows), 3, -1)
