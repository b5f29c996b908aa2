"""The continuous API model on arrays."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats, known_floats
from .._day_steps import steps_per_day
from .ranges import parameters_out_of_range
from .records import BY_EVAPORATION, BY_TEMPERATURE, BY_WEEK, DAY, MODEL, STATE, STEP
from .simulation import simulate
from .structures import (
    MOST_RAIN,
    ApiContFrost,
    ApiContParameters,
    ApiContResult,
    ApiContState,
    EvaporationSeason,
    Season,
    TemperatureSeason,
    WeekSeason,
)

_SEASONS = {WeekSeason: BY_WEEK, EvaporationSeason: BY_EVAPORATION, TemperatureSeason: BY_TEMPERATURE}


def api_cont(
    rain: ArrayLike,
    parameters: ApiContParameters,
    season: Season,
    state: ApiContState,
    *,
    interval: int,
    day_numbers: ArrayLike,
    first_hour: int = 0,
    daily_evaporation: ArrayLike | None = None,
    daily_temperature: ArrayLike | None = None,
    snow_cover: ArrayLike | None = None,
    water_equivalent: ArrayLike | None = None,
    frost: ApiContFrost | None = None,
    temperature: ArrayLike | None = None,
    frost_interval: int | None = None,
) -> ApiContResult:
    """Runoff from rain and melt by the continuous antecedent precipitation index model, in inches and DEGF.

    The API and the season give an antecedent index AI, which rises as the surface dries. The fraction
    `frsx * 0.7**AI` of the rain runs off, and part of the rest recharges a store that drains as baseflow.

    Args:
        rain: rain and melt in each step, before `pxadj`.
        parameters: surface and groundwater runoff.
        season: what tells the wet season from the dry one.
        state: the state at the start.
        interval: the step in hours; it divides 24.
        day_numbers: the number in its year, from 1 to 365, of each day that the steps touch.
        first_hour: the hours of the first day that have passed. If any have, `state` already includes that day's
            change of the season index.
        daily_evaporation: each day's potential evaporation, before `peadj`; an EvaporationSeason needs it.
        daily_temperature: each day's mean air temperature; a TemperatureSeason needs it.
        snow_cover: the fraction of the area under snow in each step.
        water_equivalent: the snow in each step.
        frost: switches frozen ground on.
        temperature: air temperature in each step; frozen ground needs it.
        frost_interval: the hours between changes of the frost index; by default `interval`.

    Raises:
        ValueError: for a parameter out of range, a missing value, or arrays that do not fit the options or each other.
            Parameters that divide by zero (`smix` or `cp` of 0, equal limits of the season index) can give NaN instead.
    """
    frost_interval = interval if frost_interval is None else frost_interval
    _check_hours(interval, frost_interval, first_hour)
    _check_use(daily_evaporation, "daily_evaporation", isinstance(season, EvaporationSeason), "an EvaporationSeason")
    _check_use(daily_temperature, "daily_temperature", isinstance(season, TemperatureSeason), "a TemperatureSeason")
    _check_use(temperature, "temperature", frost is not None, "frost")
    model = _model(parameters, season, frost, has_snow=snow_cover is not None or water_equivalent is not None)
    model["hours"], model["frost_hours"] = interval, frost_interval if frost else 0
    model["has_cover"], model["has_water_equivalent"] = snow_cover is not None, water_equivalent is not None

    steps = np.zeros(len(floats(rain, "rain")), STEP)
    steps["rain"] = model["pxadj"] * known_floats(rain, "rain", len(steps))
    if (steps["rain"] > MOST_RAIN).any():
        raise ValueError(f"rain is far beyond any real amount at index {np.argmax(steps['rain'] > MOST_RAIN)}")
    steps["snow_cover"] = _optional(snow_cover, "snow_cover", len(steps))
    steps["water_equivalent"] = _optional(water_equivalent, "water_equivalent", len(steps))
    steps["temperature"] = _optional(temperature, "temperature", len(steps))

    days = np.zeros((first_hour + len(steps) * interval + 23) // 24, DAY)
    days["number"] = known_floats(day_numbers, "day_numbers", len(days))
    days["evaporation"] = model["peadj"] * _optional(daily_evaporation, "daily_evaporation", len(days))
    days["temperature"] = _optional(daily_temperature, "daily_temperature", len(days))

    values = known_floats(np.array(state), "state", len(ApiContState._fields)).copy()
    simulate(model, values.view(STATE), days, steps, int(first_hour))
    return ApiContResult(steps["runoff"].copy(), ApiContState._make(values), steps)


def _check_hours(interval: int, frost_interval: int, first_hour: int) -> None:
    step_starts = range(0, 24, 24 // steps_per_day(interval))
    if frost_interval not in range(interval, 25, interval) or 24 % frost_interval:
        raise ValueError(f"frost_interval must be a multiple of interval that divides 24, and is {frost_interval}")
    if first_hour not in step_starts:
        raise ValueError(f"first_hour must be a multiple of interval below 24, and is {first_hour}")


def _check_use(values: ArrayLike | None, name: str, is_needed: bool, option: str) -> None:
    if is_needed != (values is not None):
        raise ValueError(f"{option} needs {name}" if is_needed else f"{name} is used only with {option}")


def _optional(values: ArrayLike | None, name: str, length: int) -> NDArray[np.float32]:
    """The values, of which none may be missing, or zeros for an input that is not used."""
    return known_floats(np.zeros(length) if values is None else values, name, length)


def _model(
    parameters: ApiContParameters, season: Season, frost: ApiContFrost | None, *, has_snow: bool
) -> NDArray[np.void]:
    model = np.zeros(1, MODEL)
    for name, value in (parameters._asdict() | season._asdict() | (frost._asdict() if frost else {})).items():
        if not np.isfinite(value):
            raise ValueError(f"{name} cannot be {value}")
        model[name] = value
    if faults := parameters_out_of_range(parameters, season, frost, has_snow=has_snow):
        raise ValueError("; ".join(map(str, faults)))
    model["season"] = _SEASONS[type(season)]
    return model
