"""The values that follow from a rating's points and section. Decks are checked with them, so nothing is compiled."""

from dataclasses import replace

import numpy as np

from .._records import Number, Real
from .channel import geometry, limited, manning, mixed_roughness, point_conveyance, section_of
from .curve import CrossSection, RatingCurve
from .interpolation import TINY, TWO, ZERO, F, beyond, gradient, interpolate, segment_to
from .lookup import flow_at, points_of

_SHIFTED_LOWEST_STAGE = F(0.01)


def flood_flow(curve: RatingCurve, flood_stage: Number) -> Real:
    """The flow at the flood stage, by the points alone and without the shift, as DEF-RC finds it before it rounds."""
    return flow_at(replace(curve, shift=ZERO, shift_below=ZERO), flood_stage)


@np.errstate(all="ignore")
def with_shift(curve: RatingCurve) -> RatingCurve:
    """The rating with its shift worked out, and its minimum stage between the stage of no flow and the first point."""
    points = points_of(curve)
    (first, second), (first_flow, second_flow) = points.stages[:2], points.flows[:2]
    first_offset = min(points.offset_stages[:1], default=F(np.inf))
    unshifted = min(next((stage for stage in points.stages if stage > 0), points.stages[-1]), first_offset)
    if first_flow <= 0:
        if points.logarithmic and first <= 0 and first <= first_offset:
            return replace(curve, minimum_stage=first, shift=_SHIFTED_LOWEST_STAGE - first, shift_below=unshifted)
        return replace(curve, minimum_stage=first, shift=ZERO, shift_below=first)
    minimum = min(points.minimum_stage, first)
    shift = _SHIFTED_LOWEST_STAGE - minimum if points.logarithmic and minimum <= 0 else ZERO
    no_flow = beyond(TINY, first_flow, second_flow, first + shift, second + shift, points.logarithmic) - shift
    return replace(curve, minimum_stage=max(minimum, no_flow), shift=shift, shift_below=unshifted if shift else no_flow)


@np.errstate(all="ignore")
def loop_ratio(
    section: CrossSection,
    gage_zero: Number,
    *,
    days: Number,
    first_flow: Number,
    peak_flow: Number,
    first_stage: Number,
    peak_stage: Number,
) -> Real:
    """The ratio of the bed's slope to the slope of a typical flood wave, which peaks after `days`.

    Lengths are in any one unit, and flows in its cube a second.
    """
    elevations, _, areas = geometry(section)
    middle = (F(peak_stage) + F(first_stage)) / TWO + F(gage_zero)
    lower = segment_to(middle, elevations)
    area = areas[lower] + gradient(elevations, areas, lower) * (middle - elevations[lower])
    flows, rise = F(peak_flow) + F(first_flow), F(peak_stage) - F(first_stage)
    return F(F(56200) * flows * F(days) * F(section.slope) / area / rise)


@np.errstate(all="ignore")
def point_roughness(curve: RatingCurve, constant: Number = 1.0) -> tuple[Real, ...]:
    """Manning's n at each point of a rating with a section. The equation's `constant` is 1.486 in English units."""
    section, _ = section_of(curve)
    return tuple(manning(conveyance, F(section.slope), F(constant)) for conveyance in point_conveyance(curve))


@np.errstate(all="ignore")
def section_roughness(curve: RatingCurve, constant: Number = 1.0) -> tuple[Real, ...]:
    """Manning's n at each elevation of the section. The equation's `constant` is 1.486 in English units.

    It is the section's own table, or else comes from the points; above them, the flood plain's is mixed in.
    """
    section, gage_zero = section_of(curve)
    plain = F(section.plain_roughness or 0)
    if section.roughness and plain != 1:  # the legacy takes exactly 1 for a flood plain's roughness here
        return tuple(map(F, section.roughness))
    points, conveyance = points_of(curve), np.array(point_conveyance(curve))
    elevations, widths, _ = geometry(section)
    top_width = interpolate(points.stages[-1] + gage_zero, elevations, widths, points.logarithmic)
    slope, constant = F(section.slope), F(constant)
    in_channel = manning(limited(conveyance[-1], slope, constant), slope, constant)

    def at(stage: Real, width: Real) -> Real:
        if stage <= points.stages[-1]:
            return manning(interpolate(stage, points.stages, conveyance, points.logarithmic), slope, constant)
        if 0 < plain <= 1:
            return mixed_roughness(width, top_width, in_channel, plain)
        return manning(conveyance[-1], slope, constant)

    return tuple(map(at, elevations - gage_zero, widths))
