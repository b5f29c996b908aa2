"""SNOW-17 on arrays."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats
from .._day_steps import check_first_hour, local_start
from .._records import Records
from .parameters import SnowParameters, SnowState, lag_slots
from .records import (
    DETAILS,
    MOST_AREA_POINTS,
    PACK,
    PERIOD,
    SUMS,
    constants_record,
    pack_record,
    state_of,
)
from .seasons import Calendar, calendar_of
from .simulation import PERENNIAL_MONTHS, Forcing, Outputs, simulate


class SnowResult(NamedTuple):
    rain_plus_melt: NDArray[np.float32]  # MM in each precipitation interval
    water_equivalent: NDArray[np.float32]  # MM at the end of each period, with the water in transit
    cover: NDArray[np.float32]  # fraction of the area at the end of each period
    depth: NDArray[np.float32]  # CM at the end of each period
    monthly_sums: NDArray[np.void]  # a record of the seven water balance sums for each month, or a forecast, MM
    state: SnowState  # at the end


class Timing(NamedTuple):
    """When a record starts, and the hours in its steps."""

    first_day: np.datetime64
    interval: int
    precipitation_interval: int
    first_hour: int = 0
    day_starts: int = 0
    forecast: bool = False


def snow17(
    precipitation: ArrayLike,
    temperature: ArrayLike,
    parameters: SnowParameters,
    *,
    start: object,
    interval: int = 6,
    precipitation_interval: int | None = None,
    state: SnowState | None = None,
    snow_fraction: ArrayLike | None = None,
    rain_snow_elevation: ArrayLike | None = None,
    observed_water_equivalent: ArrayLike | None = None,
    observed_cover: ArrayLike | None = None,
    first_hour: int = 0,
    day_ends: int = 24,
    forecast: bool = False,
) -> SnowResult:
    """Snow accumulation and melt (Anderson, NOAA Technical Memorandum NWS HYDRO-17, as revised in 2006).

    Args:
        precipitation: MM in each precipitation interval.
        temperature: mean air temperature of each computational period, DEGC.
        parameters: see `SnowParameters` for the units.
        start: the first day, as a date or as text such as "1985-10-01".
        interval: hours in a computational period; a divisor of 24.
        precipitation_interval: hours; a divisor of `interval`, which is the default.
        state: the snow at the start. The default is bare ground.
        snow_fraction: the part of each interval's precipitation that is snow; NaN or negative where unknown.
        rain_snow_elevation: M in each period. It goes with `parameters.area_elevation`.
        observed_water_equivalent: MM at the end of each period, NaN where unknown. The pack is updated to it.
        observed_cover: fraction at the end of each period, NaN where unknown. The pack is updated to it.
        first_hour: the hours of the first day that have passed when the record starts.
        day_ends: the local hour at which each day ends, for the lapse rates. A day has the date on which it starts.
        forecast: compute the record in one call. The sums and the count of days do not start again each month.
    """
    hours = interval if precipitation_interval is None else precipitation_interval
    if not 0 < hours <= interval or 24 % interval or interval % hours:
        raise ValueError("interval must divide 24, and precipitation_interval must divide interval")
    check_first_hour(first_hour, interval)
    timing = Timing(_day(start), interval, hours, int(first_hour), local_start(day_ends), bool(forecast))
    state = state or SnowState()
    _check(parameters, state, hours)
    if (rain_snow_elevation is None) != (len(parameters.area_elevation) == 0):
        raise ValueError("rain_snow_elevation and parameters.area_elevation need each other")
    periods = len(floats(temperature, "temperature"))
    parts = periods * (interval // hours)
    forcing = Forcing(
        floats(precipitation, "precipitation", parts),
        floats(temperature, "temperature"),
        optional(snow_fraction, "snow_fraction", parts),
        optional(rain_snow_elevation, "rain_snow_elevation", periods),
        optional(observed_water_equivalent, "observed_water_equivalent", periods),
        optional(observed_cover, "observed_cover", periods),
    )
    if not all(np.isfinite(values).all() for values in (*forcing[:2], forcing.snow_line)):
        raise ValueError("precipitation, temperature and rain_snow_elevation cannot have missing values")
    updating = observed_water_equivalent is not None or observed_cover is not None
    out, state = compute(forcing, parameters, state, timing, updated_periods=periods if updating else 0)
    return SnowResult(out.rain_plus_melt, out.water, out.cover, out.depth, out.sums, state)


def optional(values: ArrayLike | None, name: str, length: int) -> NDArray[np.float32]:
    return floats((), name) if values is None else floats(values, name, length)


def compute(
    forcing: Forcing,
    parameters: SnowParameters,
    state: SnowState,
    timing: Timing,
    *,
    updated_periods: int = 0,
    details: bool = False,
    depths: bool = True,
) -> tuple[Outputs, SnowState]:
    """All the outputs of the kernel and the final state, for arguments that have been checked.

    Observations update the pack in the first `updated_periods`.
    Without `depths`, the depths and the snow temperatures are right only in the final state.
    """
    periods = len(forcing.temperature)
    per_day, first_period = 24 // timing.interval, timing.first_hour // timing.interval
    weights = len(parameters.melt_weights) > 0
    calendar = calendar_of(timing.first_day, periods, per_day, first_period, timing.forecast, weights)
    calls = len(calendar.bounds) - 1
    out = Outputs(
        rain_plus_melt=np.empty(len(forcing.precipitation), np.float32),
        water=np.empty(periods, np.float32),
        cover=np.empty(periods, np.float32),
        depth=np.empty(periods, np.float32),
        refusals=np.zeros(periods, np.int8),
        details=np.empty(periods if details else 0, DETAILS),
        sums=np.zeros(calls, SUMS),
        stored=np.full(calls + 1, np.nan, np.float32),
        packs=np.empty(calls + 1, PACK),
    )
    with np.errstate(all="ignore"):
        constants = constants_record(parameters, timing.interval, timing.precipitation_interval, timing.day_starts)
    constants["first_period"], constants["updated_periods"] = first_period, updated_periods
    out.packs[:1] = pack_record(state)
    first = 0
    if not (depths or updated_periods) and calls > PERENNIAL_MONTHS:
        # Depth is the slowest part, feeds back into nothing, and starts afresh on bare ground. So run without it,
        # then with it from the last month that began bare.
        _simulate_from(0, constants, calendar, forcing, out)
        first = int(np.flatnonzero(out.stored[:-1] == 0).max(initial=0))
    constants["with_depth"] = True
    _simulate_from(first, constants, calendar, forcing, out)
    return out, state_of(out.packs[-1], lag_slots(timing.precipitation_interval))


def _simulate_from(month: int, constants: Records, calendar: Calendar, forcing: Forcing, out: Outputs) -> None:
    out.sums[month:] = 0
    later = calendar._replace(bounds=calendar.bounds[month:])
    out = out._replace(sums=out.sums[month:], stored=out.stored[month:], packs=out.packs[month:])
    simulate(constants, out.packs[:1].copy(), np.zeros(1, PERIOD), np.zeros(1, DETAILS), later, forcing, out)


def _day(start: object) -> np.datetime64:
    day = cast(str, start)  # numpy reads dates too, and refuses what is neither
    first = np.datetime64(day, "D")
    if isinstance(start, int) or first != np.datetime64(day):
        raise ValueError('start must be a day, such as "1985-10-01"')
    return first


def _check(parameters: SnowParameters, state: SnowState, precipitation_interval: int) -> None:
    for name, value in (*parameters._asdict().items(), *state._asdict().items()):
        if not np.isfinite(value).all():
            raise ValueError(f"{name} must be finite")
    if parameters.mfmax == 0 or not 0 <= parameters.tipm <= 1:
        raise ValueError("mfmax cannot be zero, and tipm must lie between 0 and 1")
    if len(parameters.depletion_curve) != 9 or (np.diff(np.array(parameters.depletion_curve)) < 0).any():
        raise ValueError("depletion_curve needs 9 values that never fall")
    if len(parameters.melt_weights) not in (0, 12):
        raise ValueError("melt_weights needs 12 values, or none")
    points = np.array(parameters.area_elevation)
    if len(points) and not (2 <= len(points) <= MOST_AREA_POINTS and (np.diff(points, axis=0) >= 0).all()):
        raise ValueError(f"area_elevation needs 2 to {MOST_AREA_POINTS} points that never fall")
    if len(state.exlag) not in (0, slots := lag_slots(precipitation_interval)):
        raise ValueError(f"exlag needs {slots} values at this precipitation interval, or none")
