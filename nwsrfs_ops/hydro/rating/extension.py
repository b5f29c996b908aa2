"""A rating above its last point, by Manning's equation on its cross section."""

from typing import NamedTuple

from .._records import Real
from ._compiling import step
from .channel import (
    FIVE_THIRDS,
    ONE_THIRD,
    ROUGHEST,
    SMOOTHEST,
    TWO_THIRDS,
    Channel,
    area_above,
    manning,
    mixed_roughness,
)
from .interpolation import HALF, ONE, TWO, ZERO, F, beyond, interpolate, segment_from, segment_to
from .libm import power
from .lookup import Points
from .results import DRY, ROUGH, UNSOLVED

_TOLERANCE = F(0.003048)  # 0.01 FT
_MOST_TRIALS = 50


class Search(NamedTuple):
    """The last trial of a search for a stage, which influences the next search. See `RatingState`."""

    residual: Real
    elevation: Real


@step
def flow_on_section(points: Points, channel: Channel, stage: Real) -> tuple[Real, int]:
    """The flow at a stage above the last point, and the notes on it."""
    elevation = stage + channel.gage_zero
    if elevation <= channel.elevations[0]:
        return ZERO, DRY if elevation < channel.elevations[0] else 0
    width, area = _width_and_area(channel, elevation)
    # Two slips of the legacy: it reads the roughness table at the last point, and compares an elevation with a stage.
    conveyance = _conveyance(channel, channel.top, width, elevation > points.stages[-1])
    flow = conveyance * power(area, FIVE_THIRDS) / power(width, TWO_THIRDS)
    return flow, ROUGH if channel.top_is_out_of_range else 0


@step
def stage_on_section(
    points: Points, channel: Channel, flow: Real, guess: Real, search: Search
) -> tuple[Real, int, Search]:
    """The stage of a flow above the last point, by Newton's method from a guess, with its notes and last trial."""
    stages, flows = points.stages, points.flows
    elevation = (guess if guess > stages[-1] else stages[-1]) + channel.gage_zero
    last_residual, last_elevation = search
    for trial in range(1, _MOST_TRIALS + 1):
        residual, derivative, conveyance = _manning_residual(channel, flow, elevation)
        better = elevation - residual / derivative
        if residual * last_residual < -ONE:
            better = HALF * (elevation + last_elevation)
        if better < channel.elevations[0]:
            better = elevation + HALF
        last_residual = residual
        if abs(better - elevation) < _TOLERANCE:
            roughness = manning(conveyance, channel.slope, ONE)
            notes = ROUGH if roughness <= SMOOTHEST or roughness >= ROUGHEST else 0
            return better - channel.gage_zero, notes, Search(last_residual, last_elevation)
        if trial < _MOST_TRIALS:
            last_elevation, elevation = elevation, better
    stage = beyond(flow, flows[-1], flows[-2], stages[-1], stages[-2], True)
    return stage, UNSOLVED, Search(last_residual, last_elevation)


@step
def _manning_residual(channel: Channel, flow: Real, elevation: Real) -> tuple[Real, Real, Real]:
    """Q * B**(2/3) - K * A**(5/3) at an elevation, its derivative, and K."""
    elevations, widths = channel.elevations, channel.widths
    width, area = _width_and_area(channel, elevation)
    conveyance = _conveyance(channel, elevation, width, bool(elevation > min(channel.top, elevations[-1])))
    lower = segment_to(elevation, elevations) if elevation > elevations[0] else len(elevations) - 2
    widening, rise = widths[lower + 1] - widths[lower], elevations[lower + 1] - elevations[lower]
    residual = flow * power(width, TWO_THIRDS) - conveyance * power(area, FIVE_THIRDS)
    by_width = TWO * flow * widening / (F(3) * rise * power(width, ONE_THIRD))
    return residual, by_width - FIVE_THIRDS * conveyance * width * power(area, TWO_THIRDS), conveyance


@step
def _width_and_area(channel: Channel, elevation: Real) -> tuple[Real, Real]:
    elevations, widths = channel.elevations, channel.widths
    if elevation > elevations[-1]:
        point = len(elevations) - 1
        width = beyond(elevation, elevations[-1], elevations[-2], widths[-1], widths[-2], False)
    else:
        point = segment_from(elevation, elevations)
        width = interpolate(elevation, elevations, widths, False)
    return width, area_above(point, elevation, width, elevations, widths, channel.areas)


@step
def _conveyance(channel: Channel, elevation: Real, width: Real, on_plain: bool) -> Real:
    """The conveyance by the roughness table, or else the last point's, with any flood plain mixed in."""
    if len(channel.roughness):
        if elevation > channel.elevations[-1]:
            return manning(channel.roughness[-1], channel.slope, ONE)
        return manning(interpolate(elevation, channel.elevations, channel.roughness, False), channel.slope, ONE)
    if on_plain and channel.plain_roughness > ZERO:
        in_channel = manning(channel.top_conveyance, channel.slope, ONE)
        mixed = mixed_roughness(width, channel.top_width, in_channel, channel.plain_roughness)
        return manning(mixed, channel.slope, ONE)
    return channel.top_conveyance
