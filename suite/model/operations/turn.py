"""X_turn(x, angle) and X_turn(x, axis, angle): a rotation or a pose with a further turn."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from ...base.arrays import Floats
from ...bulk.quaternions import Columns
from ..bare_signature import BareSignature
from ..choices import Choice
from ..mathematics import Conventions
from ..name_patterns import NamePatterns
from ..quantities import Quantity
from ..representations.parts.probes import Speller
from ..sampler import Sampler
from .angles import UNIT, unit_words
from .framed import FRAME, frame_summary
from .groups import bulk_group, exact_group
from .parts.wording import OperationWording
from .rigid import POSE_KINDS, PoseMeasure
from .turning import ANGLE, ANGLE_PARAMETER, AXIS_AND_ANGLE, Turning, TurningProbes


class _Probes(TurningProbes):
    def leading(self, sampler: Sampler) -> list[Floats]:
        return [sampler.rotations().rows]

    def leading_around(self, spell: Speller, other: Columns) -> list[Floats]:
        return [spell(other)]


def _summary(signature: BareSignature) -> str:
    return f"{frame_summary(signature)}, in {unit_words(signature.choices)}"


class Turn(Turning):
    """The turn is about a coordinate axis. In the world frame, it swings a pose's position too."""

    verb = "turn"
    choices: ClassVar[Mapping[str, Choice]] = {**Turning.choices, "frame": FRAME}
    names = NamePatterns(vague=r"(pre|post)?rotated?|spin|turn(ed)?", parameter=ANGLE_PARAMETER)
    wording = OperationWording(
        given="{one} and an angle",
        result="the same with a further turn about {axis}",
        prefixes=("", "turn_"),
        inverted_summary="turns the other way",
        summary=_summary,
    )
    probes = _Probes()

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, ANGLE

    def exact(self, arguments: Sequence[Any], conventions: Conventions, digits: int) -> Any:
        group, choices = exact_group(self), conventions.choices
        turn = group.of_rotation(self.exact_turn(arguments, choices))
        return group.followed(arguments[0], turn, choices["frame"])

    def bulk(self, arguments: Sequence[Columns], conventions: Conventions) -> Columns:
        group, choices = bulk_group(self), conventions.choices
        turn = group.of_rotation(self.bulk_turn(arguments, choices))
        result: Columns = group.followed(arguments[0], turn, choices["frame"])
        return result


class TurnAbout(Turn):
    """The turn is about any unit axis. An adapter may call it X_turn too."""

    choices: ClassVar[Mapping[str, Choice]] = {"unit": UNIT, "frame": FRAME}
    wording = replace(
        Turn.wording, given="{one}, an axis and an angle", result="the same with that further turn"
    )
    probes = _Probes(has_axis=True)

    @property
    def name(self) -> str:
        return f"{self.kind}_turn_about"

    @property
    def takes(self) -> tuple[Quantity, ...]:
        return self.representation, AXIS_AND_ANGLE


class PoseTurn(Turn):
    kinds = POSE_KINDS
    measure = PoseMeasure()


class PoseTurnAbout(TurnAbout):
    kinds = POSE_KINDS
    measure = PoseMeasure()


TURNS = (Turn, TurnAbout, PoseTurn, PoseTurnAbout)
