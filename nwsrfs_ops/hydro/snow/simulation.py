"""The loop over calls (the months, or a whole forecast) and computational periods."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._jit import kernel, step
from .._records import Real, Reals, Records
from .cover import areal_cover
from .depth import settle, start_depth, temperature_change
from .energy import melt_factor
from .interval import ablate, add_snow, snow_and_rain_fractions
from .parameters import F
from .records import TENTH, ZERO, Constants, Details, Pack, Period, Sums
from .seasons import Calendar
from .updating import update
from .water import total_water

_MISSING = F(np.nan)
PERENNIAL_MONTHS = 36


class Forcing(NamedTuple):
    """The input series. An optional one that is absent is empty."""

    precipitation: Reals
    temperature: Reals
    snow_fraction: Reals
    snow_line: Reals
    observed_water: Reals
    observed_cover: Reals


class Outputs(NamedTuple):
    """The arrays that the kernel fills.

    `details` is empty if they are not wanted. `stored` and `packs` hold each call's start, then the end.
    """

    rain_plus_melt: Reals
    water: Reals
    cover: Reals
    depth: Reals
    refusals: NDArray[np.int8]
    details: Records
    sums: Records
    stored: Reals
    packs: Records


@kernel
def simulate(
    constants: Records,
    packs: Records,
    periods: Records,
    latest: Records,
    calendar: Calendar,
    forcing: Forcing,
    out: Outputs,
) -> None:
    """Run the model, advancing the pack in place. The first four arguments hold one record each.

    A run without depth gives up when the snow proves perennial, as all that followed would have to be run again.
    """
    c: Constants = constants[0]
    pack: Pack = packs[0]
    period: Period = periods[0]
    details: Details = latest[0]
    precipitation, temperature, snow_fraction, snow_line, observed_water, observed_cover = forcing
    water = out.stored[0] = total_water(pack)
    last_bare = 0
    for call in range(len(calendar.bounds) - 1):
        if water == ZERO:
            last_bare = call
        elif call - last_bare > PERENNIAL_MONTHS and not c.with_depth:
            return
        sums: Sums = out.sums[call]
        added_by_updates = ZERO
        day, of_day = divmod(c.first_period + calendar.bounds[call], c.periods_per_day)
        for now in range(calendar.bounds[call], calendar.bounds[call + 1]):
            if of_day == 0 or now == 0:
                period.melt_factor = melt_factor(c, calendar.day_number[day], calendar.month[day])
                details.snowfall = details.rain_on_snow = details.energy = ZERO
                details.elevation_sum = details.elevation_count = ZERO
            air = temperature[now] + c.lapse[of_day]
            density, warming = _begin_period(pack, period, air)
            line = snow_line[now] if len(snow_line) else _MISSING
            for part in range(now * c.intervals, (now + 1) * c.intervals):
                fraction = snow_fraction[part] if len(snow_fraction) else _MISSING
                outflow = _interval(c, pack, period, sums, details, precipitation[part] * c.pxadj, fraction, line)
                out.rain_plus_melt[part] = outflow
                sums.rain_plus_melt += outflow
            water, cover = _end_period(c, pack, period, density, warming)

            details.computed_water, details.computed_cover = water, cover
            details.observed_water = observed_water[now] if len(observed_water) else _MISSING
            details.observed_cover = observed_cover[now] if len(observed_cover) else _MISSING
            if now < c.updated_periods:
                water, cover, out.refusals[now] = update(c, pack, details)
                added_by_updates += water - details.computed_water
            out.water[now], out.cover[now], out.depth[now] = water, cover, pack.sndpt
            if len(out.details):
                details.we, details.liqw, details.neghs, details.sntmp = pack.we, pack.liqw, pack.neghs, pack.sntmp
                out.details[now] = details
            pack.taprev = air
            of_day += 1
            if of_day == c.periods_per_day:
                day, of_day = day + 1, 0
        sums.residual = sums.precipitation - sums.rain_plus_melt - (water - out.stored[call]) + added_by_updates
        out.stored[call + 1] = total_water(pack)
        out.packs[call + 1] = pack


@step
def _begin_period(pack: Pack, period: Period, air: Real) -> tuple[Real, Real]:
    """The snow's density and the change in air temperature, which the depth needs at the period's end."""
    period.temperature, period.exchanged = air, False
    period.snowfall = period.melt = period.ground_melt = period.refrozen = ZERO
    if pack.taprev < F(-98):
        pack.taprev = air
    return TENTH * pack.we / pack.sndpt if pack.we > ZERO else ZERO, temperature_change(pack, air)


@step
def _interval(
    c: Constants, pack: Pack, period: Period, sums: Sums, details: Details, fallen: Real, fraction: Real, line: Real
) -> Real:
    snow = rain = ZERO
    if fallen != ZERO:
        as_snow, as_rain = snow_and_rain_fractions(c, details, period.temperature, fraction, line)
        if as_snow != ZERO:
            snow = fallen * as_snow * c.scf
            add_snow(c, pack, sums, details, snow, period.temperature)
        rain = fallen * as_rain
        sums.precipitation += rain
    if pack.we == ZERO:
        sums.rain_on_bare_ground += fallen
        return fallen
    return ablate(c, pack, period, sums, details, snow, rain)


@step
def _end_period(c: Constants, pack: Pack, period: Period, density: Real, warming: Real) -> tuple[Real, Real]:
    """The total water equivalent and the cover."""
    water = total_water(pack)
    if water == ZERO:
        pack.sndpt = pack.sntmp = ZERO
        return ZERO, ZERO
    if c.with_depth:
        if pack.sndpt > ZERO:
            settle(c, pack, period, density, warming)
        else:
            start_depth(pack, period)
    return water, areal_cover(c, pack)
