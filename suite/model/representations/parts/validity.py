"""When a function's output is a rotation at all, and when nothing more can be asked of it."""

from collections.abc import Sequence

import numpy as np

from ....base.arrays import Bools, Floats
from ....bulk import quaternions as quat
from ....bulk.quaternions import Columns
from ...form_syntax import BareForm
from ...limits import Limits


class Validity:
    """Accepts any finite numbers. Outputs are as the form spells them."""

    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        """Measure how far each output is from being a rotation; NaN if it is not finite."""
        return quat.largest_magnitude(list(outputs.T)) * 0.0

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        """Say why finite numbers are no rotation, or return None if they are one."""
        return None

    def length_errors(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        """Measure how far each output is from its proper lengths, as far as that matters."""
        return self.flaws(form, outputs, limits)

    def has_free_axis(self, form: BareForm, outputs: Floats, limits: Limits) -> Bools:
        """Mark the outputs of which only the angle is judged, since any axis will do."""
        return np.zeros(len(outputs), bool)

    def can_spell(self, q: Columns, limits: Limits) -> Bools:
        """Mark the rotations that a function can be expected to take or give in these numbers."""
        return np.ones(len(q[0].hi), bool)
