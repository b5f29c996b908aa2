"""A rating curve, as plain values. Decks are checked with this module, so it does not load the compiler."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._records import Number


@dataclass(frozen=True)
class CrossSection:
    """The channel at the gage, by which Manning's equation extends a rating above its last point."""

    elevations: Sequence[Number]  # M above the datum of the gage zero, rising
    widths: Sequence[Number]  # top width at each elevation, M
    slope: Number  # of the bed
    area_below: Number = 0.0  # below the first elevation, M2
    plain_roughness: Number | None = None  # Manning's n of the flood plain; DEF-RC has 1 or more with `roughness`
    roughness: Sequence[Number] = ()  # Manning's n at each elevation; without it, n comes from the rating's points

    def __post_init__(self) -> None:
        _hold_as_float32(self, ("slope", "area_below", "plain_roughness"), ("elevations", "widths", "roughness"))


@dataclass(frozen=True)
class Loop:
    """The parameters of a loop rating, which gives more flow at a rising stage than at a falling one."""

    ratio: Number  # of the bed's slope to the slope of a typical flood wave
    lowest_flow: Number  # CMS; at or below it the loop is ignored
    lowest_stage: Number  # M; likewise
    storage_elevations: Sequence[Number] = ()  # M, of the off-channel storage
    storage_widths: Sequence[Number] = ()  # M

    def __post_init__(self) -> None:
        _hold_as_float32(self, ("ratio", "lowest_flow", "lowest_stage"), ("storage_elevations", "storage_widths"))


@dataclass(frozen=True)
class RatingCurve:
    """The relation between stage (M) and discharge (CMS) at a gage. Its numbers are float32, and its lists tuples.

    The values are taken as they stand. `rating_curve` checks them, and works out those that follow from the points.
    """

    stages: Sequence[Number]  # rising
    flows: Sequence[Number]  # at each stage, rising
    minimum_stage: Number  # a lower stage is raised to it
    logarithmic: bool = True  # whether the curve is straight between points on logarithmic scales, or on linear ones
    offsets: Sequence[tuple[Number, Number]] = ()  # (stage from which it applies, stage of zero flow there)
    shift: Number = 0.0  # added to low stages, so that they have logarithms
    shift_below: Number = 0.0  # the stage below which the shift applies
    gage_zero: Number | None = None  # elevation of stage 0, M; a section needs it
    section: CrossSection | None = None
    loop: Loop | None = None  # it needs a section

    def __post_init__(self) -> None:
        _hold_as_float32(self, ("minimum_stage", "shift", "shift_below", "gage_zero"), ("stages", "flows"))
        object.__setattr__(self, "offsets", tuple((np.float32(at), np.float32(by)) for at, by in self.offsets))


def _hold_as_float32(frozen: object, numbers: Sequence[str], lists: Sequence[str]) -> None:
    for name in numbers:
        if (value := getattr(frozen, name)) is not None:
            object.__setattr__(frozen, name, np.float32(value))
    for name in lists:
        object.__setattr__(frozen, name, tuple(map(np.float32, getattr(frozen, name))))
