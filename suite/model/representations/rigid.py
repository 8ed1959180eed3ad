"""What the ways to write a pose share: some numbers are a rotation's, and others lengths.

Each part here hands the rotation's numbers to the same part of the rotation's representation. Where
a rotation is a `Rotation` or four columns, a pose is a `Pose` or seven.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .... import oracle
from ....oracle import Answer, Pose
from ....oracle.notation import Number
from ...base.arrays import Bools, Floats, Ints
from ...bulk import double_double as dd
from ...bulk import poses
from ...bulk import quaternions as quat
from ...bulk.quaternions import Columns
from ..form_syntax import BareForm, FormSyntax, Value
from ..formulas.arithmetic import Arithmetic, Array, Scalar, Tolerances
from ..limits import Limits
from ..sampling import geometry
from ..sampling.stream import Stream
from ..widths import Width
from .base import Representation
from .parts.codec import LARGEST, Codec, is_within
from .parts.formulas import RepresentationFormulas
from .parts.probes import RepresentationProbes, Speller
from .parts.ranges import Ranges
from .parts.sensitivity import Sensitivity
from .parts.validity import Validity

_ORDINARY_LENGTHS = (0.5, 2.5)  # of the translations of uniform poses


@dataclass(frozen=True)
class PoseLayout:
    """Which of a pose's canonical numbers are its rotation, and which its translation."""

    syntax: FormSyntax
    rotation: Representation
    rotation_columns: tuple[int, ...]  # in the canonical order of `rotation`
    translation_columns: tuple[int, ...]
    identity: tuple[float, ...]  # also gives the numbers that are the same in every pose

    def rotation_form(self, form: BareForm) -> BareForm:
        """Return the form of the numbers at `rotation_positions`."""
        return BareForm(self.rotation.name, passive=form.passive)

    def rotation_positions(self, form: BareForm) -> list[int]:
        """Return where a form lists the rotation's numbers."""
        return list(map(self.syntax.layout(form).index, self.rotation_columns))

    def translation_positions(self, form: BareForm) -> list[int]:
        """Return where a form lists the lengths."""
        return list(map(self.syntax.layout(form).index, self.translation_columns))

    def rotations(self, form: BareForm, rows: Floats) -> tuple[BareForm, Floats]:
        """Return the form of the rotations in rows of poses, and a copy of their numbers."""
        return self.rotation_form(form), rows[:, self.rotation_positions(form)]

    def translation_lengths(self, form: BareForm, rows: Floats) -> Floats:
        """Return the length that the error of each row's translation is relative to."""
        return quat.safe_length(list(rows[:, self.translation_positions(form)].T))

    def split(self, values: Sequence[Value]) -> tuple[list[Value], list[Value]]:
        """Split canonical numbers into those of the rotation and of the translation."""
        rotation = [values[n] for n in self.rotation_columns]
        return rotation, [values[n] for n in self.translation_columns]

    def join(
        self,
        rotation: Sequence[Value],
        translation: Sequence[Value],
        constant: Callable[[float], Value],
    ) -> list[Value]:
        """Undo `split`. `constant` makes a value of a number that is the same in every pose."""
        given = dict(zip(self.rotation_columns, rotation, strict=True))
        given.update(zip(self.translation_columns, translation, strict=True))
        return [given[n] if n in given else constant(x) for n, x in enumerate(self.identity)]


class PoseCodec(Codec):
    def __init__(self, layout: PoseLayout) -> None:
        self._layout = layout
        self._rotation = layout.rotation.codec

    def read(self, values: Sequence[Number], form: BareForm) -> Pose:
        numbers, translation = self._layout.split(values)
        rotation = self._rotation.read(numbers, self._layout.rotation_form(form))
        return oracle.pose_from(rotation, translation)

    def write(self, rotation: Pose, form: BareForm, digits: int) -> Answer:
        turn = self._rotation.write(rotation.rotation, self._layout.rotation_form(form), digits)
        translation = oracle.pose_translation(rotation, digits).values
        values = self._layout.join(turn.values, translation, type(translation[0]))
        return Answer(tuple(values), turn.unique)

    def exact_inverse(self, rotation: Pose) -> Pose:
        return oracle.pose_inverse(rotation)

    def covers(self, values: list[Floats]) -> Bools:
        rotation, _ = self._layout.split(values)
        return self._rotation.covers(rotation) & is_within(values, 0, LARGEST)

    def decode(self, values: Columns, form: BareForm) -> Columns:
        rotation, translation = self._layout.split(values)
        return self._rotation.decode(rotation, self._layout.rotation_form(form)) + translation

    def encode(self, q: Columns, form: BareForm) -> Columns:
        rotation = self._rotation.encode(q[:4], self._layout.rotation_form(form))
        return self._layout.join(rotation, q[4:], lambda x: dd.DD(np.full_like(q[0].hi, x)))

    def inverse(self, q: Columns) -> Columns:
        return poses.inverse(q)


class PoseValidity(Validity):
    def __init__(self, layout: PoseLayout) -> None:
        self._layout = layout
        self._rotation = layout.rotation.validity

    def flaws(self, form: BareForm, outputs: Floats, limits: Limits) -> Floats:
        nan_unless_finite = super().flaws(form, outputs, limits)
        flaws = self._rotation.flaws(*self._layout.rotations(form, outputs), limits)
        return flaws + nan_unless_finite

    def exact_flaw(self, form: BareForm, output: Sequence[float], limits: Limits) -> str | None:
        numbers = [output[n] for n in self._layout.rotation_positions(form)]
        flaw = self._rotation.exact_flaw(self._layout.rotation_form(form), numbers, limits)
        return f"a pose with {flaw}" if flaw else None


class PoseRanges(Ranges):
    def __init__(self, layout: PoseLayout) -> None:
        self._layout = layout
        self._rotation = layout.rotation.ranges

    def describe(self, form: BareForm) -> str:
        ranges = self._rotation.describe(self._layout.rotation_form(form))
        return f"the {self._layout.rotation.noun}: {ranges}"

    def is_outside(self, form: BareForm, rows: Floats) -> Bools:
        return self._rotation.is_outside(*self._layout.rotations(form, rows))

    def facts(self, form: BareForm, outputs: Floats, locked: Floats) -> dict[str, str]:
        return self._rotation.facts(*self._layout.rotations(form, outputs), locked)


class PoseSensitivity(Sensitivity):
    def __init__(
        self, layout: PoseLayout, radians_per_step: float, lengths_per_error: float = 1.0
    ) -> None:
        super().__init__(radians_per_step)
        self._layout = layout
        # The most that the three lengths move, in their scale, for an error of 1.
        self._lengths_per_error = lengths_per_error

    def largest_changes(self, form: BareForm, values: list[Floats], angle: Floats) -> list[Floats]:
        layout = self._layout
        numbers = [values[n] for n in layout.rotation_positions(form)]
        rotation_form = layout.rotation_form(form)
        of_rotation = layout.rotation.sensitivity.largest_changes(rotation_form, numbers, angle)
        of_length = angle * self._lengths_per_error
        if form.passive:  # the translation then also swings with the rotation
            of_length = of_length * 2
        lengths = [of_length] * len(layout.translation_columns)
        changes = layout.join(of_rotation, lengths, lambda _: np.zeros_like(angle))
        return [changes[n] for n in layout.syntax.layout(form)]


class PoseProbes(RepresentationProbes):
    """The probes of a pose. Each `spell` argument spells its rotation alone."""

    def __init__(self, layout: PoseLayout) -> None:
        self._layout = layout
        self._rotation = layout.rotation.probes
        self.noncanonical = self._rotation.noncanonical

    def uniform(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        rotations = self._rotation.uniform(stream, self._layout.rotation_form(form), count, spell)
        return self._with_translations(stream, form, rotations)

    def for_detection(self, stream: Stream, form: BareForm, count: int, spell: Speller) -> Floats:
        rotation_form = self._layout.rotation_form(form)
        rotations = self._rotation.for_detection(stream, rotation_form, count, spell)
        return self._with_translations(stream, form, rotations)

    def _with_translations(self, stream: Stream, form: BareForm, rotations: Floats) -> Floats:
        count = len(rotations)
        translations = stream.sphere(count) * stream.uniform(count, *_ORDINARY_LENGTHS)
        values = self.joined(stream, list(rotations.T), list(translations))
        return np.column_stack([values[n] for n in self._layout.syntax.layout(form)])

    def joined(
        self, stream: Stream, rotation: list[Floats], translation: list[Floats]
    ) -> list[Floats]:
        """Return the canonical numbers of ordinary poses, from those of their two parts."""
        return self._layout.join(rotation, translation, lambda x: np.full_like(rotation[0], x))

    def completed(self, stream: Stream, q: Columns, width: Width) -> Columns:
        return q + dd.columns(geometry.translations(stream, len(q[0].hi), width))

    def add_noise(
        self, stream: Stream, form: BareForm, q: Columns, rows: Floats, noisy: Bools, width: Width
    ) -> None:
        rotation_form, rotations = self._layout.rotations(form, rows)
        self._rotation.add_noise(stream, rotation_form, q[:4], rotations, noisy, width)
        rows[:, self._layout.rotation_positions(form)] = rotations

    def respell(self, stream: Stream, form: BareForm, rows: Floats, regions: Ints) -> None:
        rotation_form, rotations = self._layout.rotations(form, rows)
        self._rotation.respell(stream, rotation_form, rotations, regions)
        rows[:, self._layout.rotation_positions(form)] = rotations


class PoseFormulas(RepresentationFormulas):
    def __init__(self, layout: PoseLayout) -> None:
        self._layout = layout
        self._rotation = layout.rotation.formulas

    def to_translation(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        """Return the translation of the pose."""
        return [values[n] for n in self._layout.translation_positions(form)]

    def _rotation_numbers(self, values: Array, form: BareForm) -> Array:
        return [values[n] for n in self._layout.rotation_positions(form)]

    def to_quaternion(self, ops: Arithmetic, values: Array, form: BareForm) -> Array:
        rotation = self._rotation_numbers(values, form)
        return self._rotation.to_quaternion(ops, rotation, self._layout.rotation_form(form))

    def require_valid(
        self, ops: Arithmetic, values: Array, form: BareForm, tolerances: Tolerances
    ) -> None:
        rotation = self._rotation_numbers(values, form)
        self._rotation.require_valid(ops, rotation, self._layout.rotation_form(form), tolerances)

    def angle_between(
        self, ops: Arithmetic, got: Array, expected: Array, form: BareForm, tolerances: Tolerances
    ) -> Scalar:
        a = ops.let("got_rotation", self._rotation_numbers(got, form))
        b = ops.let("expected_rotation", self._rotation_numbers(expected, form))
        return self._rotation.angle_between(ops, a, b, self._layout.rotation_form(form), tolerances)


class PoseRepresentation(Representation):
    """A way to write a pose. Its syntax and identity come from its `layout`."""

    stands_for = "pose"
    is_smooth = True
    layout: PoseLayout
    formulas: PoseFormulas
    is_logarithm = False  # so that its numbers are not multiplied, inverted or applied

    def __init__(self) -> None:
        self.syntax = self.layout.syntax
        self.identity = self.layout.identity
        super().__init__()

    def departure(self, rows: Floats) -> Floats:
        return self.layout.rotation.departure(rows[:, list(self.layout.rotation_columns)])

    def tangents(self, rows: Floats) -> Floats:
        rotation_columns = list(self.layout.rotation_columns)
        axes = np.eye(self.size)
        turns = self.layout.rotation.tangents(rows[:, rotation_columns]) @ axes[rotation_columns]
        shifts = np.tile(axes[list(self.layout.translation_columns)], (len(rows), 1, 1))
        return np.concatenate([turns, shifts], axis=1)
