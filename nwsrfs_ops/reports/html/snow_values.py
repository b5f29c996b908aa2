"""Computing again what RSNWELEV and SNOW-17 find in each interval but do not store, for the report's charts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.keys import SeriesKey
from ...engine.execute import SegmentResult
from ...hydro.snow.records import constants_record
from ...operations.framework.base import Carryover
from ...operations.framework.run import Run, Values32, Workspace
from ...operations.snow.rsnwelev import RainSnowElevation
from ...operations.snow.snow_17 import Snow17
from ...series.data_types import builtin_data_types


class SnowAndRain(NamedTuple):
    """Snow and rain in MM for each precipitation interval, after PXADJ and, for snow, SCF."""

    snow: Values32
    rain: Values32


def from_freezing_level(
    operation: RainSnowElevation, result: SegmentResult, number: int, initial: Carryover
) -> NDArray[np.bool_]:
    """Whether RSNWELEV used the freezing level in each interval. It does if it has the level at both ends."""
    if not operation.freezing_level:
        return np.zeros(result.workspace.period.length(operation.interval), np.bool_)
    level = result.before(number, operation.freezing_level)
    steady = result.workspace.options.compat == "manual" and not initial["level_given"]
    known = ~np.isnan(np.append(level[0] if steady else initial["freezing_level"], level))
    return np.asarray(known[:-1] & known[1:])


def snow_and_rain(snow: Snow17, result: SegmentResult, number: int) -> SnowAndRain:
    """SNOW-17's snow and rain, by the rule of `hydro.snow.interval.snow_and_rain_fractions` on whole arrays."""
    if snow.area_elevation:
        as_rain = _area_below(snow, result.before(number, snow.rain_snow_elevation))
    else:
        period, air = result.workspace.period, result.before(number, snow.air_temperature)
        record = constants_record(snow.parameters, snow.interval, snow.precipitation_interval, period.clock.day_starts)
        of_day = (np.arange(len(air)) + period.steps_before(snow.interval)) % (24 // snow.interval)
        as_rain = (air + record[0]["lapse"][of_day] > snow.parameters.pxtemp).astype(np.float32)
    as_rain = np.repeat(as_rain, snow.interval // snow.precipitation_interval)
    as_snow = 1 - as_rain
    if snow.percent_snowfall:
        given = np.minimum(result.before(number, snow.percent_snowfall), 1)
        as_snow, as_rain = np.where(given >= 0, given, as_snow), np.where(given >= 0, 1 - given, as_rain)
    fallen = result.before(number, snow.precipitation) * np.float32(snow.parameters.pxadj)
    return SnowAndRain(fallen * as_snow * np.float32(snow.parameters.scf), fallen * as_rain)


def water_equivalent(snow: Snow17, result: SegmentResult, number: int, initial: Carryover) -> tuple[Values32, int]:
    """SNOW-17's water equivalent and its interval. If the deck keeps no such series, the step is run again."""
    if key := snow.simulated_water_equivalent:
        return result.written[number][key], key.interval
    key, old = SeriesKey("(report)", "SWE", snow.interval), result.workspace
    series = {name: result.before(number, name) for name in old.data_types}
    data_types = old.data_types | {key: builtin_data_types()["SWE"]}
    run = Run(Workspace(old.period, old.options, old.english, data_types, series), "", "", None)
    replace(snow, simulated_water_equivalent=key, daily_print="NONE").run(run, initial)
    return run.stored[key], key.interval


def _area_below(snow: Snow17, line: Values32) -> Values32:
    """The fraction of the area below each rain-snow elevation."""
    heights, areas = np.array(snow.area_elevation, np.float32).T
    # Not np.interp: where the curve jumps, the model takes the lower area.
    above = np.searchsorted(heights, line)
    high = above.clip(1, len(heights) - 1)
    low = high - 1
    between = areas[low] + (areas[high] - areas[low]) * ((line - heights[low]) / (heights[high] - heights[low]))
    return np.select([above == 0, above == len(heights)], [0, 1], between).astype(np.float32)
