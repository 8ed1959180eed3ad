"""Rows of one argument that lie far from every hard region."""

from functools import partial

from ..base.arrays import Floats
from .forms import Form
from .quantities import PlainQuantity, Quantity
from .representations.parts.probes import Speller
from .representations.rigid import PoseRepresentation
from .sampling.stream import Stream
from .spelling import spell


def uniform_rows(stream: Stream, quantity: Quantity, form: Form | None, count: int) -> Floats:
    """Draw rows that are spread evenly. `form` is needed if the quantity is a representation."""
    if isinstance(quantity, PlainQuantity):
        return quantity.uniform(stream, count)
    assert form
    return form.representation.probes.uniform(stream, form, count, _rotation_speller(form))


def detection_rows(stream: Stream, quantity: Quantity, form: Form | None, count: int) -> Floats:
    """Draw the rows on which conventions are detected, which are valid under each of them."""
    if isinstance(quantity, PlainQuantity):
        return quantity.for_detection(stream, count)
    assert form
    return form.representation.probes.for_detection(stream, form, count, _rotation_speller(form))


def _rotation_speller(form: Form) -> Speller:
    """Return what spells a rotation in the form or, for a pose, in the form of its rotation."""
    if isinstance(pose := form.representation, PoseRepresentation):
        form = Form(**vars(pose.layout.rotation_form(form)))
    return partial(spell, form)
