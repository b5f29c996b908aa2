"""The geometry and roughness of a rating's cross section. Python and the kernels both run this.

Manning's equation is Q = K * A**(5/3) / B**(2/3), for the area A and top width B. K, here called the conveyance,
is sqrt(slope) / n in metric units.
"""

from typing import NamedTuple

import numpy as np

from .._arrays import floats
from .._records import Real, Reals
from .curve import CrossSection, RatingCurve
from .interpolation import ONE, TINY, TWO, ZERO, F, interpolate, segment_from
from .libm import power
from .lookup import points_of

SMOOTHEST, ROUGHEST = F(0.01), F(0.3)  # the range of Manning's n
ONE_THIRD, TWO_THIRDS, FIVE_THIRDS = ONE / F(3), TWO / F(3), F(5) / F(3)
_LEAST_SIZE = F(0.01)  # of a width or an area that has a conveyance


class Channel(NamedTuple):
    """A cross section, and what the rating's last point says of it, in the form that kernels take."""

    elevations: Reals
    widths: Reals
    areas: Reals
    roughness: Reals  # at each elevation, or empty
    gage_zero: Real
    slope: Real
    plain_roughness: Real  # 0 if there is none
    top: Real  # the elevation of the last point
    top_width: Real
    top_conveyance: Real  # limited to the range of roughness
    top_is_out_of_range: bool


def section_of(curve: RatingCurve) -> tuple[CrossSection, Real]:
    """The section and the gage zero, both of which the rating must have."""
    if curve.section is None or curve.gage_zero is None:
        raise ValueError("the rating needs a section and a gage_zero")
    if len(curve.section.elevations) < 2:
        raise ValueError("a section needs at least two elevations")
    return curve.section, F(curve.gage_zero)


@np.errstate(all="ignore")
def channel_of(curve: RatingCurve) -> Channel:
    section, gage_zero = section_of(curve)
    elevations, widths, areas = geometry(section)
    slope, top, plain = F(section.slope), F(curve.stages[-1]) + gage_zero, F(section.plain_roughness or 0)
    conveyance = point_conveyance(curve)[-1]
    roughness = manning(conveyance, slope)
    return Channel(
        elevations=elevations,
        widths=widths,
        areas=areas,
        roughness=floats(section.roughness, "roughness", len(elevations) if section.roughness else 0),
        gage_zero=gage_zero,
        slope=slope,
        plain_roughness=plain if ZERO < plain <= ONE else ZERO,
        top=top,
        top_width=interpolate(top, elevations, widths, False),
        top_conveyance=limited(conveyance, slope),
        top_is_out_of_range=bool(roughness < SMOOTHEST or roughness > ROUGHEST),
    )


def geometry(section: CrossSection) -> tuple[Reals, Reals, Reals]:
    """The elevations, and the width and area at each."""
    elevations = floats(section.elevations, "elevations")
    widths = floats(section.widths, "widths", len(elevations))
    layers = (widths[1:] + widths[:-1]) / TWO * np.diff(elevations)
    return elevations, widths, floats(np.cumsum(np.append(F(section.area_below), layers)), "areas")


@np.errstate(all="ignore")
def point_conveyance(curve: RatingCurve) -> tuple[Real, ...]:
    """The conveyance with which the section carries each point's flow at its stage; 0 where the section is dry."""
    section, gage_zero = section_of(curve)
    points, (elevations, widths, areas) = points_of(curve), geometry(section)
    levels = points.stages + gage_zero
    below = int(np.count_nonzero(levels < elevations[0]))
    conveyance, starts_dry = [ZERO] * len(levels), False
    for point in range(below, len(levels)):
        level, flow = levels[point], points.flows[point]
        width = interpolate(level, elevations, widths, points.logarithmic)
        area = area_above(segment_from(level, elevations), level, width, elevations, widths, areas)
        dry = area < _LEAST_SIZE or width < _LEAST_SIZE
        starts_dry |= bool(dry or flow < TINY)
        if not dry:
            conveyance[point] = flow * power(width, TWO_THIRDS) / power(area, FIVE_THIRDS)
    if starts_dry:
        conveyance[0] = conveyance[1]
    if below < len(levels):
        conveyance[:below] = [conveyance[below]] * below
    return tuple(conveyance)


def area_above(point: int, elevation: Real, width: Real, elevations: Reals, widths: Reals, areas: Reals) -> Real:
    """The area up to an elevation of known width: that at one of the section's points, and the trapezoid above it."""
    return F(areas[point] + (widths[point] + width) / TWO * (elevation - elevations[point]))


def manning(value: Real, slope: Real, constant: Real = ONE) -> Real:
    """The conveyance of a roughness, or the roughness of a conveyance. The constant is 1.486 in English units."""
    return constant / value * F(np.sqrt(slope))


def limited(conveyance: Real, slope: Real, constant: Real = ONE) -> Real:
    """The nearest conveyance whose roughness lies within the range."""
    roughness = manning(conveyance, slope, constant)
    within = min(max(roughness, SMOOTHEST), ROUGHEST)
    return conveyance if within == roughness else manning(within, slope, constant)


def mixed_roughness(width: Real, channel_width: Real, channel_roughness: Real, plain_roughness: Real) -> Real:
    """The roughness of a channel and its flood plain together: the root mean square across the whole width."""
    in_channel = channel_width * channel_roughness * channel_roughness
    return F(np.sqrt((in_channel + (width - channel_width) * plain_roughness * plain_roughness) / width))
