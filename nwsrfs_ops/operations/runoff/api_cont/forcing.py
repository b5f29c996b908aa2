"""The model's inputs from a run's series: in English units, on the deck's clock, and for each step or day."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.keys import SeriesKey
from ....core.period import Period
from ....core.units import MM_PER_INCH
from ....hydro.continuous_api.lapse import mean_of_rows
from ....hydro.continuous_api.structures import FREEZING, EvaporationSeason, TemperatureSeason
from ...framework import Carryover, Run, Values32
from .definition import Definition

_DAYS_BEFORE_MONTH = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


class Forcing(NamedTuple):
    """The arrays that `hydro.api_cont` takes, by the same names. None is an input that is not used."""

    rain: Values32
    day_numbers: NDArray[np.int64]
    daily_evaporation: Values32 | None
    daily_temperature: Values32 | None
    snow_cover: Values32 | None
    water_equivalent: Values32 | None
    temperature: Values32 | None


def forcing_of(area: Definition, run: Run, carryover: Carryover) -> Forcing:
    snow, follows_temperature = area.water_equivalent, isinstance(area.season, TemperatureSeason)
    return Forcing(
        rain=run.values(area.rain_melt) / MM_PER_INCH,
        day_numbers=day_numbers(run.period, area.interval),
        daily_evaporation=_daily_evaporation(area, run, carryover),
        daily_temperature=_daily_temperature(area, run, carryover) if follows_temperature else None,
        snow_cover=_each_step(area, run, area.snow_cover) if area.snow_cover else None,
        water_equivalent=_each_step(area, run, snow) / MM_PER_INCH if snow else None,
        temperature=_step_temperature(area, run) if area.frost else None,
    )


def day_numbers(period: Period, interval: int) -> NDArray[np.int64]:
    """For each of the deck's days, the number of the local date on which its first step ends.

    February counts as 28 days, so 29 February and 1 March are both 60.
    """
    ends_on_next_date = period.clock.day_starts + interval > 24
    dates = np.datetime64(period.first, "D") + np.arange(period.days) + int(ends_on_next_date)
    months = dates.astype("datetime64[M]")
    return np.asarray(_DAYS_BEFORE_MONTH[months.astype(np.int64) % 12] + (dates - months).astype(np.int64) + 1)


def _covering(run: Run, key: SeriesKey) -> Values32:
    """The values, where an unfinished last interval repeats the one before it, or else is 0."""
    values = run.covering(key)
    if not np.isnan(values[-1]):
        return values
    return np.append(values[:-1], values[-2] if len(values) > 1 else np.float32(0))


def _each_step(area: Definition, run: Run, key: SeriesKey) -> Values32:
    """The series with each value held through the steps of its interval."""
    steps_past = run.period.steps_into(key.interval, area.interval)
    return _covering(run, key).repeat(key.interval // area.interval)[steps_past:][: run.period.length(area.interval)]


def _daily_evaporation(area: Definition, run: Run, carryover: Carryover) -> Values32 | None:
    if not isinstance(season := area.season, EvaporationSeason):
        return None
    if np.isnan(run.covering(area.evaporation)[0]):  # no day ends in the run, so the index is kept steady
        return np.array([(1 - season.aeik) * carryover["season_index"] / season.peadj], np.float32)
    return _covering(run, area.evaporation) / MM_PER_INCH


def _fahrenheit(celsius: Values32) -> Values32:
    return celsius * np.float32(1.8) + FREEZING


def _step_temperature(area: Definition, run: Run) -> Values32:
    """Each step's temperature. As in the original, a longer interval has the lapse rate of its first step."""
    period, key = run.period, area.air_temperature
    steps_in_interval = key.interval // area.interval
    cooling = area.lapse.cooling(area.interval, period.clock.day_starts)[::steps_in_interval].repeat(steps_in_interval)
    air = _fahrenheit(_each_step(area, run, key))
    return air - np.tile(cooling, period.days)[period.steps_before(area.interval) :][: len(air)]


def _daily_temperature(area: Definition, run: Run, carryover: Carryover) -> Values32:
    """Each day's mean temperature. A part of a day has the mean of its values or, without any, the ATI."""
    period, key = run.period, area.air_temperature
    air, past = _fahrenheit(run.values(key)), period.steps_before(key.interval)
    days = np.full((period.days, 24 // key.interval), np.nan, np.float32)
    days.flat[past : past + len(air)] = air
    days -= area.lapse.cooling(key.interval, period.clock.day_starts)
    means = mean_of_rows(days)
    for day in np.flatnonzero(np.isnan(means)):
        means[day] = carryover["season_index"] if np.isnan(days[day]).all() else np.nanmean(days[day])
    return means
