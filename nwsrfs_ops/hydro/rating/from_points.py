"""Making a rating curve from its points."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import floats
from .._records import Number, Reals
from .channel import channel_of
from .curve import CrossSection, Loop, RatingCurve
from .derived import with_shift

_NEAR_A_POINT = 0.001  # M


def rating_curve(
    stages: ArrayLike,
    flows: ArrayLike,
    *,
    minimum_stage: Number | None = None,
    logarithmic: bool = True,
    offsets: Sequence[tuple[Number, Number]] = (),
    gage_zero: Number | None = None,
    section: CrossSection | None = None,
    loop: Loop | None = None,
) -> RatingCurve:
    """A checked rating curve, with the shift that DEF-RC would give it. Raises ValueError.

    Args:
        stages: of at least two points, rising, M.
        flows: at those stages, rising, CMS.
        minimum_stage: to which lower stages are raised, M; by default the first point's. It is kept between the
            stage of no flow and the first point.
        logarithmic: whether the curve is straight between points on logarithmic scales, or on linear ones.
        offsets: of a logarithmic rating: pairs of a point's stage and the stage of no flow from there up, M.
        gage_zero: the elevation of stage 0, M. A section needs it.
        section: the channel, to extend the rating above its last point.
        loop: makes the flow depend on the stage's rate of change. It needs a section.
    """
    stages = _rising(stages, "stages")
    flows = _rising(floats(flows, "flows", len(stages)), "flows")
    if flows[0] < 0:
        raise ValueError("flows cannot be negative")
    minimum = stages[0] if minimum_stage is None else minimum_stage
    if not (np.isfinite(minimum) and np.isfinite(gage_zero or 0)):
        raise ValueError("minimum_stage and gage_zero must be finite")
    if len(offsets) and not logarithmic:
        raise ValueError("only a logarithmic rating can have offsets")
    at_points = sorted((_point_of_offset(stage, offset, stages), offset) for stage, offset in offsets)
    curve = RatingCurve(
        tuple(stages), tuple(flows), minimum, logarithmic, at_points, gage_zero=gage_zero, section=section, loop=loop
    )
    if section:
        _check_section(section)
    if section or loop:
        channel_of(curve)  # it raises if a part is missing
    if loop and not loop.ratio > 0:
        raise ValueError("a loop's ratio must be positive")
    return with_shift(curve)


def _rising(values: ArrayLike | Sequence[Number], name: str) -> Reals:
    array = floats(values, name)
    if len(array) < 2 or not (np.isfinite(array).all() and (np.diff(array) > 0).all()):
        raise ValueError(f"{name} must be at least two finite numbers, each above the one before")
    return array


def _point_of_offset(stage: Number, offset: Number, stages: Reals) -> np.float32:
    nearest = np.float32(stages[np.abs(stages[:-1] - stage).argmin()])
    if not abs(nearest - stage) <= _NEAR_A_POINT:
        raise ValueError(f"an offset must start at a point below the last, and {stage:g} is none")
    if not offset <= stage:
        raise ValueError(f"the offset {offset:g} is above its stage, {stage:g}")
    return nearest


def _check_section(section: CrossSection) -> None:
    widths = floats(section.widths, "widths", len(_rising(section.elevations, "elevations")))
    if not (np.diff(widths, prepend=0) >= 0).all():
        raise ValueError("a section's widths cannot be negative, or fall")
    if not (section.slope > 0 and section.area_below >= 0 and all(n > 0 for n in section.roughness)):
        raise ValueError("a section's slope and roughness must be positive, and its area_below cannot be negative")
