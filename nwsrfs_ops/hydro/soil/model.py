"""SAC-SMA on arrays."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats, known_floats, month_bounds
from .._day_steps import local_start, steps_within
from .._records import Number
from .accounting import Forcing, Outputs, account
from .demand import daily_shares, step_demand
from .records import MONTH_END, SOIL, STATE, STEP, SUMS
from .structures import CAPACITIES, FrostParameters, SoilContents, SoilParameters, SoilResult, UnsoundStepError


def sac_sma(
    rain: ArrayLike,
    daily_demand: ArrayLike,
    parameters: SoilParameters,
    contents: SoilContents,
    *,
    interval: int,
    month_starts: ArrayLike | None = None,
    diurnal: bool = False,
    snow_cover: ArrayLike | None = None,
    frost: FrostParameters | None = None,
    temperature: ArrayLike | None = None,
    water_equivalent: ArrayLike | None = None,
    frost_index: Number = 0.0,
    details: bool = False,
    first_hour: int = 0,
    last_hour: int = 24,
    day_ends: int = 24,
) -> SoilResult:
    """Runoff from rain and melt by Sacramento soil-moisture accounting.

    Args:
        rain: rain and melt in each step, MM, before `pxadj`.
        daily_demand: demand for evapotranspiration on each day that the record touches, MM, before `peadj`.
        parameters: the soil.
        contents: the stores at the start, MM.
        interval: the step in hours; it divides 24.
        month_starts: the first step of each month, where the contents are brought within the capacities and
            the sums start again. None takes the record as one month, as a forecast does.
        diurnal: put the demand in the local hours from 8 to 18, instead of spreading it evenly.
        snow_cover: the fraction of the area under snow in each step.
        frost: switches frozen ground on.
        temperature: air temperature in each step, DEGC; frozen ground needs it.
        water_equivalent: snow in each step, MM, which insulates frozen ground.
        frost_index: the index at the start, DEGC.
        details: keep the contents and flows of every step.
        first_hour: the hours of the first day that have passed when the record starts.
        last_hour: the hours of the last day that have passed when it ends.
        day_ends: the local hour at which each day ends.
    """
    if frost is None and (temperature is not None or water_equivalent is not None):
        raise ValueError("temperature and water_equivalent are used only with frost")
    if frost is not None and temperature is None:
        raise ValueError("frost needs temperature")
    daily = known_floats(daily_demand, "daily_demand") * np.float32(parameters.peadj)
    within, interval = steps_within(len(daily), interval, first_hour, last_hour), int(interval)
    length = within.stop - within.start
    cover = None if snow_cover is None else known_floats(snow_cover, "snow_cover", length)
    shares = daily_shares(interval, diurnal, local_start(day_ends))
    frost_length = length if frost else 0
    forcing = Forcing(
        known_floats(rain, "rain", length),
        step_demand(daily, shares, _over_whole_days(cover, within, len(shares)), np.float32(parameters.efc))[within],
        daily,
        known_floats(np.zeros(0) if temperature is None else temperature, "temperature", frost_length),
        known_floats(
            np.zeros(frost_length) if water_equivalent is None else water_equivalent, "water_equivalent", frost_length
        ),
        floats(np.ones(frost_length), "snow_cover") if cover is None else cover,
    )
    constants, bounds = _constants(parameters, frost, interval, within.start), month_bounds(month_starts, length)
    state = known_floats(np.array([*contents, frost_index if frost else 0]), "the initial state", 7).copy().view(STATE)
    months, kept = len(bounds) - 1, length if details else 0
    out = Outputs(
        np.zeros(length, np.float32), np.zeros(months, SUMS), np.zeros(months, MONTH_END), np.zeros(kept or 1, STEP)
    )
    if length and (done := account(constants, state, forcing, bounds, out)) < length:
        raise UnsoundStepError(done)
    *stores, index = state.view(np.float32)
    return SoilResult(out.runoff, SoilContents(*stores), index, out.sums, out.month_ends, out.steps[:kept])


def _over_whole_days(cover: NDArray[np.float32] | None, within: slice, per_day: int) -> NDArray[np.float32] | None:
    before, after = within.start, -within.stop % per_day
    return np.pad(cover, (before, after)) if cover is not None and (before or after) else cover


def _constants(
    parameters: SoilParameters, frost: FrostParameters | None, interval: int, first_step: int
) -> NDArray[np.void]:
    soil = np.zeros(1, SOIL)
    for name, value in (parameters._asdict() | (frost._asdict() if frost else {})).items():
        if not np.isfinite(value) or (name in CAPACITIES and value <= 0):
            raise ValueError(f"{name} cannot be {value}")
        soil[name] = value
    soil["pervious"] = 1 - soil["pctim"] - soil["adimp"]
    soil["reserve"] = soil["rserv"] * (soil["lzfpm"] + soil["lzfsm"])
    soil["days"] = np.float32(interval) / np.float32(24)
    soil["steps_per_day"], soil["first_step"] = 24 // interval, first_step
    soil["freezes"] = frost is not None
    return soil
