"""One step of a flood wave past a gage, by Fread's dynamic loop: Manning's equation with an unsteady energy slope."""

from typing import NamedTuple

import numpy as np

from .._arrays import floats
from .._records import Real, Reals
from ._compiling import step
from .channel import FIVE_THIRDS, ROUGHEST, SMOOTHEST, TWO_THIRDS, Channel
from .curve import Loop
from .interpolation import HALF, ONE, TWO, ZERO, F, gradient, segment_to
from .libm import power

_GRAVITY = F(9.8)
_STAGE_TOLERANCE, _FLOW_TOLERANCE = F(0.001), F(0.1)
_LONGEST_STAGE_STEP = F(5)
_NEWTON_TRIALS, _BISECTIONS = 20, 100


class Wave(NamedTuple):
    """A loop rating's channel, in the form that kernels take. The first five arrays are by elevation."""

    elevations: Reals
    widths: Reals
    areas: Reals
    roughness: Reals
    celerity: Reals  # the wave's speed, as a multiple of the water's
    storage_elevations: Reals
    storage_widths: Reals
    slope: Real
    wave_slope: Real  # 2/3 of the bed's slope, over the square of the loop ratio
    seconds: Real  # in a step
    top: Real  # the elevation of the rating's last point
    plain_roughness: Real  # 0 if there is none
    lowest_flow: Real
    lowest_elevation: Real


class Water(NamedTuple):
    """The river at the end of a step."""

    elevation: Real
    flow: Real
    rise: Real  # of the elevation, in that step
    energy_slope: Real  # the last that was solved for


class _Shape(NamedTuple):
    """The section at one elevation. Each `_rate` is a change with elevation."""

    area: Real
    width: Real
    width_rate: Real
    celerity: Real
    storing_width: Real  # with the off-channel storage, less the width over the celerity
    storing_width_rate: Real
    depth_factor: Real  # the hydraulic depth to the power 2/3
    roughness: Real
    roughness_rate: Real
    capacity: Real  # the flow at an energy slope of 1


@np.errstate(all="ignore")
def wave_of(channel: Channel, loop: Loop, roughness: Reals, interval: float) -> Wave:
    elevations, widths, areas = channel.elevations, channel.widths, channel.areas
    celerity = [F(1.5)]
    for upper in range(1, len(areas)):
        layer, widening = areas[upper] - areas[upper - 1], gradient(elevations, widths, upper - 1)
        in_layer = FIVE_THIRDS - TWO_THIRDS * layer * widening / widths[upper] / widths[upper]
        celerity.append((in_layer * layer + celerity[-1] * areas[upper - 1]) / areas[upper])
    return Wave(
        elevations=elevations,
        widths=widths,
        areas=areas,
        roughness=roughness,
        celerity=floats(celerity, "celerity"),
        storage_elevations=floats(loop.storage_elevations, "storage_elevations"),
        storage_widths=floats(loop.storage_widths, "storage_widths", len(loop.storage_elevations)),
        slope=channel.slope,
        wave_slope=TWO_THIRDS * channel.slope / F(loop.ratio) / F(loop.ratio),
        seconds=F(interval) * F(3600),
        top=channel.top,
        plain_roughness=channel.plain_roughness,
        lowest_flow=F(loop.lowest_flow),
        lowest_elevation=F(loop.lowest_stage) + channel.gage_zero,
    )


@step
def solve_step(wave: Wave, before: Water, given: Real, to_stage: bool) -> tuple[Real, Real]:
    """The elevation of a `given` flow or the flow at a `given` elevation, NaN if none is found; and the energy slope.

    Newton's method comes first. Once its error grows, bisection takes over, if the error has changed its sign.
    """
    earlier = _shape(wave, before.elevation, before)
    if to_stage:
        rise = -before.rise if (given - before.flow) * before.rise < ZERO else before.rise
        trial, tolerance = before.elevation + rise / TWO, _STAGE_TOLERANCE
    else:
        trial, tolerance = _shape(wave, given, before).capacity * F(np.sqrt(before.energy_slope)), _FLOW_TOLERANCE
    best, best_error, answer = trial, F(1e10), trial
    for _ in range(_NEWTON_TRIALS):
        error, derivative, slope, least = _balance(wave, before, earlier, given, trial, to_stage, -ONE)
        if abs(error) > abs(best_error):
            break
        correction = error / derivative
        if to_stage and abs(correction) > _LONGEST_STAGE_STEP:
            correction = _LONGEST_STAGE_STEP if correction > ZERO else -_LONGEST_STAGE_STEP
        best, best_error, answer = trial, error, trial - correction
        if abs(answer - trial) <= tolerance:
            return answer, slope
        trial = answer
    if not error * best_error > ZERO:
        low, high = (best, trial) if trial > best else (trial, best)
        answer = F(11)  # the legacy's slip for 1.0E+10
        for _ in range(_BISECTIONS):
            last, answer = answer, HALF * (high + low)
            error, _, slope, _ = _balance(wave, before, earlier, given, answer, to_stage, least)
            if abs(answer - last) < tolerance:
                break
            # For flows this is the wrong way round, as in the legacy.
            low, high = answer if error > ZERO else low, answer if error < ZERO else high
    return answer if abs(error) <= ONE else F(np.nan), slope


@step
def _balance(
    wave: Wave, before: Water, earlier: _Shape, given: Real, trial: Real, to_stage: bool, least: Real
) -> tuple[Real, Real, Real, Real]:
    """The flow less Manning's flow, its derivative by the trial, the energy slope, and the least slope allowed.

    A negative `least` is worked out anew. Where the slope is no greater, the previous step's is used.
    """
    elevation, flow = (trial, given) if to_stage else (given, trial)
    shape = _shape(wave, elevation, before)
    if least < ZERO:
        share = wave.lowest_flow / shape.capacity
        least = min(share * share, wave.slope) if wave.lowest_flow <= shape.capacity else wave.slope
    steady = wave.slope + wave.wave_slope + before.flow / _GRAVITY / earlier.area / wave.seconds
    if to_stage:
        slope, slope_rate = _slope_by_elevation(wave, shape, earlier, steady, elevation - before.elevation, flow)
    else:
        slope, slope_rate = _slope_by_flow(wave, shape, steady, elevation - before.elevation, flow)
    if slope <= least:
        slope, slope_rate = before.energy_slope, ZERO
    root = F(np.sqrt(slope))
    if to_stage:
        a, r, n = shape.area, shape.depth_factor, shape.roughness
        r_rate = TWO_THIRDS * r * (shape.width / a - shape.width_rate / shape.width)
        capacity_rate = a / n * r_rate + r * shape.width / n - a * r * shape.roughness_rate / n / n
        derivative = -(root * capacity_rate + HALF * a * r / n * slope_rate / root)
    else:
        derivative = ONE - HALF * shape.capacity * slope_rate / root
    return flow - shape.capacity * root, derivative, slope, least


@step
def _slope_by_flow(wave: Wave, shape: _Shape, steady: Real, rise: Real, flow: Real) -> tuple[Real, Real]:
    """The energy slope, and its change with the flow."""
    a, rate = shape.area, rise / wave.seconds
    pressure = a * rate / shape.celerity
    acceleration = shape.storing_width * rate / _GRAVITY / a / a - ONE / _GRAVITY / a / wave.seconds
    convection = -wave.wave_slope / _GRAVITY * shape.width / a / a / a
    slope = steady + pressure / flow + acceleration * flow + convection * flow * flow
    return slope, -pressure / flow / flow + acceleration + TWO * convection * flow


@step
def _slope_by_elevation(
    wave: Wave, shape: _Shape, earlier: _Shape, steady: Real, rise: Real, flow: Real
) -> tuple[Real, Real]:
    """The energy slope, and its change with the elevation."""
    a, b, k, w = shape.area, shape.width, shape.celerity, shape.storing_width
    pressure = ONE / flow / k / wave.seconds
    acceleration = flow / _GRAVITY / wave.seconds
    convection = -wave.wave_slope * flow * flow / _GRAVITY
    per_rise = pressure * a + acceleration * w / a / a
    slope = steady + per_rise * rise - acceleration / a + convection * b / a / a / a
    k_rate, b_rate = ZERO, ZERO
    if abs(rise) > F(0.01):
        k_rate, b_rate = (k - earlier.celerity) / rise, (b - earlier.width) / rise
    storing_rate = acceleration / a / a * (shape.storing_width_rate - TWO * b / a * w + b / k / k * k_rate)
    per_rise_rate = pressure * b + storing_rate - a * pressure / k * k_rate
    convection_rate = convection * (b_rate - F(3) * b / power(shape.depth_factor, F(1.5))) / a / a / a
    return slope, per_rise + rise * per_rise_rate + acceleration * b / a / a - convection_rate


@step
def _shape(wave: Wave, elevation: Real, before: Water) -> _Shape:
    lower = segment_to(elevation, wave.elevations)
    width, width_rate = _width(wave, elevation)
    area, _ = _along(elevation, wave.elevations, wave.areas)
    area = max(area, ONE)
    layer = area - wave.areas[lower]
    in_layer = FIVE_THIRDS - TWO_THIRDS * layer / width / width * width_rate
    celerity = max((wave.areas[lower] * wave.celerity[lower] + in_layer * layer) / area, ONE)
    storage, storage_rate = ZERO, ZERO
    if len(wave.storage_elevations) > 1 and elevation > wave.storage_elevations[0]:
        storage, storage_rate = _along(elevation, wave.storage_elevations, wave.storage_widths)
    roughness, roughness_rate = _roughness(wave, elevation)
    if wave.plain_roughness > ZERO and before.elevation > wave.top:
        (n, _), (top_width, _), plain = _roughness(wave, wave.top), _width(wave, wave.top), wave.plain_roughness
        roughness = F(np.sqrt((n * n * top_width + plain * plain * (width - top_width)) / width))
    depth_factor = power(area / width, TWO_THIRDS)
    return _Shape(
        area=area,
        width=width,
        width_rate=width_rate,
        celerity=celerity,
        storing_width=width + storage - width / celerity,
        storing_width_rate=width_rate + storage_rate - width_rate / celerity,
        depth_factor=depth_factor,
        roughness=roughness,
        roughness_rate=roughness_rate,
        capacity=area * depth_factor / roughness,
    )


@step
def _width(wave: Wave, elevation: Real) -> tuple[Real, Real]:
    width, rate = _along(elevation, wave.elevations, wave.widths)
    return max(width, ONE), rate


@step
def _roughness(wave: Wave, elevation: Real) -> tuple[Real, Real]:
    if elevation <= wave.elevations[0]:
        return F(wave.roughness[0]), ZERO
    if elevation >= wave.elevations[-1]:
        return F(wave.roughness[-1]), ZERO
    roughness, rate = _along(elevation, wave.elevations, wave.roughness)
    return min(max(roughness, SMOOTHEST), ROUGHEST), rate


@step
def _along(elevation: Real, elevations: Reals, values: Reals) -> tuple[Real, Real]:
    """A table's value and its rate of change, with both end segments extended."""
    lower = segment_to(elevation, elevations)
    rate = gradient(elevations, values, lower)
    return values[lower] + rate * (elevation - elevations[lower]), rate
