"""The named regions that probes are drawn from."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...base.arrays import Bools, Ints


class Region(IntEnum):
    UNIFORM = 0
    CASE = 1
    GIMBAL_LOCK = 2
    NEAR_GIMBAL_LOCK = 3
    HALF_TURN = 4
    NEAR_HALF_TURN = 5
    IDENTITY = 6
    NEAR_IDENTITY = 7
    SPECIAL_AXIS = 8
    CUBE = 9
    NEGATED = 10
    BRANCH_BOUNDARY = 11
    ROUND_NUMBERS = 12
    LARGE_ANGLE = 13
    NEAR_EQUAL = 14
    OPPOSITE_SIGN = 15
    FAR_APART = 16
    NEAR_PARALLEL = 17
    NEAR_OPPOSITE = 18
    ROUND_ANGLE = 19
    SEARCH = 20
    UNNORMALISED = 21

    @property
    def label(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class ZoneName:
    """What a finding calls the zone in which it lies."""

    name: str  # in ids
    region: Region
    words: str  # the landmark, or the whole phrase for a zone without one
    near_region: Region | None = None


def in_regions(regions: Ints, chosen: Collection[Region]) -> Bools:
    """Mark the rows in any of the chosen regions, several times as fast as `np.isin`."""
    is_chosen = np.zeros(len(Region), bool)
    is_chosen[list(chosen)] = True
    return is_chosen[regions]
