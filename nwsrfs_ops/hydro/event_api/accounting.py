"""The compiled loop that follows the API, the AEI and the storms from day to day."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._jit import kernel, step
from .._records import Real, Reals, Records
from .quadrants import antecedent_index, storm_runoff
from .records import State, Zone

F = np.float32
MM_PER_INCH = F(25.4)


class Forcing(NamedTuple):
    """Rain and melt in each step, MM; potential evaporation, MM, and the season of each day."""

    rain: Reals
    evaporation: Reals
    summer: NDArray[np.bool_]


class Outputs(NamedTuple):
    """The arrays of `ApiHarResult`."""

    runoff: Reals
    storm_index: Reals
    storm_api: Reals
    storm_aei: Reals
    api_passed: NDArray[np.int8]
    aei_passed: NDArray[np.int8]


@kernel
def account(zones: Records, states: Records, window: Reals, forcing: Forcing, out: Outputs) -> None:
    """Fill `out`, and advance the state and its `window`."""
    zone: Zone = zones[0]
    state: State = states[0]
    for day in range(len(forcing.evaporation)):
        summer = forcing.summer[day]
        out.aei_passed[day] = _start_day(zone, state, forcing.evaporation[day], summer)
        api_at_start = state.api
        for number in range(zone.steps_per_day):
            now = day * zone.steps_per_day + number
            rain = forcing.rain[now] / MM_PER_INCH
            state.day_rain += rain
            recession = zone.r24 ** (F((number + 1) * zone.interval) / F(24))
            # The day's own rain does not recede until the next day.
            api = api_at_start * recession + state.day_rain
            state.api, out.api_passed[now] = _within_limits(api, zone.api_min, zone.api_max)
            if _slide(window, rain) <= zone.pmax:
                _start_storm(zone, state, summer)
            runoff = _add_to_storm(zone, state, rain) if rain > 0 else F(0)
            state.day_runoff += runoff
            out.runoff[now], out.storm_index[now] = runoff * MM_PER_INCH, state.storm_index
            out.storm_api[now], out.storm_aei[now] = state.storm_api * MM_PER_INCH, state.storm_aei * MM_PER_INCH
        state.day_index = antecedent_index(zone, state.api, state.aei, summer)


@step
def _start_day(zone: Zone, state: State, evaporation: Real, summer: bool) -> int:
    """Advance the AEI and clear the day's totals. Returns which limit the AEI passed."""
    aei = state.aei * zone.aei_recession + (evaporation * zone.evaporation_factor) / MM_PER_INCH
    low, high = (zone.summer_aei_min, zone.summer_aei_max) if summer else (zone.winter_aei_min, zone.winter_aei_max)
    state.aei, passed = _within_limits(aei, low, high)
    state.day_rain = state.day_runoff = F(0)
    return passed


@step
def _within_limits(value: Real, low: Real, high: Real) -> tuple[Real, int]:
    """The value within its limits, and -1 or 1 if it was below or above them."""
    if value < low:
        return low, -1
    return (high, 1) if value > high else (value, 0)


@step
def _slide(window: Reals, rain: Real) -> Real:
    """Drop the window's oldest step and take `rain`. Returns its new sum."""
    total = F(0)
    for place in range(len(window)):
        window[place] = window[place + 1] if place + 1 < len(window) else rain
        total += window[place]
    return total


@step
def _start_storm(zone: Zone, state: State, summer: bool) -> None:
    state.storm_rain = state.storm_runoff = F(0)
    state.storm_api, state.storm_aei = state.api, state.aei
    state.storm_index = antecedent_index(zone, state.api, state.aei, summer)


@step
def _add_to_storm(zone: Zone, state: State, rain: Real) -> Real:
    """The runoff of a step's rain: the change in the storm's runoff, which may be negative."""
    before = state.storm_runoff
    state.storm_rain += rain
    state.storm_runoff = storm_runoff(zone, state.storm_index, state.storm_rain)
    return (state.storm_runoff - before) * zone.runoff_factor
