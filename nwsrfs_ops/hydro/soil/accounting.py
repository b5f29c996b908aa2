"""The loop over months and steps, and the totals that it keeps."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._jit import kernel, step
from .constants import INCREMENTS_PER_MM, MOST_INCREMENTS, ONE, ZERO
from .drainage import Drained, drain, drainage_rates, fill_tension_water
from .evaporation import evaporate_adimp_area, evaporate_lower_zone, evaporate_upper_zone
from .frost import update_frost_index
from .records import MonthEnd, Soil, State, Step, Sums


class Forcing(NamedTuple):
    """The input series.

    `daily_demand` has a value for each day and the rest for each step; the last three only with frozen ground.
    """

    rain: NDArray[np.float32]
    demand: NDArray[np.float32]
    daily_demand: NDArray[np.float32]
    temperature: NDArray[np.float32]
    water_equivalent: NDArray[np.float32]
    snow_cover: NDArray[np.float32]


class Outputs(NamedTuple):
    """Zeroed arrays for the results. `steps` may have a single row, which every step then overwrites."""

    runoff: NDArray[np.float32]
    sums: NDArray[np.void]
    month_ends: NDArray[np.void]
    steps: NDArray[np.void]


class _Evaporated(NamedTuple):
    upper_tension: np.float32
    upper_free: np.float32
    lower_tension: np.float32
    adimp_area: np.float32


@step
def _contents(state: State) -> tuple[np.float32, ...]:
    return state.uztwc, state.uzfwc, state.lztwc, state.lzfpc, state.lzfsc, state.adimc


@step
def _gain(soil: Soil, state: State, earlier: tuple[np.float32, ...]) -> np.float32:
    """The rise of the contents since `earlier`, as a depth over the basin."""
    water = state.uztwc + state.uzfwc + state.lztwc + state.lzfpc + state.lzfsc
    rise = water - earlier[0] - earlier[1] - earlier[2] - earlier[3] - earlier[4]
    return np.float32(rise * soil.pervious + (state.adimc - earlier[5]) * soil.adimp)


@step
def _bring_within_capacities(soil: Soil, state: State) -> None:
    state.uztwc = min(state.uztwc, soil.uztwm)
    state.uzfwc = min(state.uzfwc, soil.uzfwm)
    state.lztwc = min(state.lztwc, soil.lztwm)
    state.lzfsc = min(state.lzfsc, soil.lzfsm)
    state.lzfpc = min(state.lzfpc, soil.lzfpm)
    state.adimc = max(min(state.adimc, soil.uztwm + soil.lztwm), state.uztwc)
    state.frost_index = min(state.frost_index, ZERO)


@step
def _evaporate(soil: Soil, state: State, demand: np.float32) -> _Evaporated:
    upper_tension, upper_free, left = evaporate_upper_zone(soil, state, demand)
    lower_tension = evaporate_lower_zone(soil, state, left)
    adimp_area = evaporate_adimp_area(soil, state, upper_tension, left + upper_free)
    return _Evaporated(upper_tension, upper_free, lower_tension, adimp_area)


@step
def _reach_channel(soil: Soil, drained: Drained, evaporated: _Evaporated, now: Step, sums: Sums) -> None:
    """Weight the flows by their areas, take the riparian loss, and record the step and the month's totals."""
    baseflow = drained.baseflow * soil.pervious
    channel_baseflow = baseflow * (ONE / (ONE + soil.side))
    now.percolation, now.direct, now.surface = drained.percolation, drained.direct, drained.surface
    now.impervious = now.rain * soil.pctim
    now.interflow = drained.interflow * soil.pervious
    now.primary = drained.primary * soil.pervious / (ONE + soil.side)
    now.supplemental = max(channel_baseflow - now.primary, ZERO)
    from_soil = evaporated.upper_tension + evaporated.upper_free + evaporated.lower_tension
    riparian = (now.demand - from_soil) * soil.riva
    now.runoff = now.impervious + now.direct + now.surface + now.interflow + channel_baseflow - riparian
    if now.runoff < ZERO:
        riparian += now.runoff
        now.runoff = ZERO
    now.actual_et = from_soil * soil.pervious + evaporated.adimp_area + riparian

    sums.rain += now.rain
    sums.runoff += now.runoff
    sums.recharge += baseflow - channel_baseflow
    sums.actual_et += now.actual_et
    sums.impervious += now.impervious
    sums.direct += now.direct
    sums.surface += now.surface
    sums.interflow += now.interflow
    sums.supplemental += now.supplemental
    sums.primary += now.primary
    sums.upper_tension_et += evaporated.upper_tension * soil.pervious
    sums.lower_tension_et += evaporated.lower_tension * soil.pervious
    sums.adimp_et += evaporated.adimp_area
    sums.riparian_et += riparian


@step
def _copy_state(state: State, to: State) -> None:
    to.uztwc, to.uzfwc, to.lztwc = state.uztwc, state.uzfwc, state.lztwc
    to.lzfsc, to.lzfpc, to.adimc = state.lzfsc, state.lzfpc, state.adimc
    to.frost_index = state.frost_index


@kernel
def account(
    constants: NDArray[np.void], states: NDArray[np.void], forcing: Forcing, bounds: NDArray[np.int64], out: Outputs
) -> int:
    """Run the model, advancing the one record of `states`. Returns the number of steps that could be computed."""
    soil: Soil = constants[0]
    state: State = states[0]
    rain, demand, daily_demand, temperature, water_equivalent, snow_cover = forcing
    runoff, monthly_sums, month_ends, steps = out
    day, next_day = 0, -soil.first_step
    for month in range(len(bounds) - 1):
        sums: Sums = monthly_sums[month]
        end: MonthEnd = month_ends[month]
        at_start, thawed = _contents(state), bool(state.frost_index > ZERO)
        _bring_within_capacities(soil, state)
        end.corrected = thawed or _contents(state) != at_start
        correction = _gain(soil, state, at_start) if end.corrected else ZERO
        for index in range(bounds[month], bounds[month + 1]):
            if index >= next_day:
                sums.potential_et += daily_demand[day]
                day, next_day = day + 1, next_day + soil.steps_per_day
            now: Step = steps[min(index, len(steps) - 1)]
            now.rain, now.demand = rain[index] * soil.pxadj, demand[index]
            evaporated = _evaporate(soil, state, now.demand)
            excess = fill_tension_water(soil, state, now.rain)
            needed = ONE + INCREMENTS_PER_MM * (state.uzfwc + excess)
            if not ONE <= needed < MOST_INCREMENTS:
                return index
            increments = int(needed)
            rates = drainage_rates(soil, increments)
            _reach_channel(soil, drain(soil, state, excess, increments, rates), evaporated, now, sums)
            if not np.isfinite(now.runoff):
                return index
            runoff[index] = now.runoff
            state.adimc = max(state.adimc, state.uztwc)
            if soil.freezes:
                soaked = now.rain - now.surface - now.direct
                update_frost_index(soil, state, soaked, temperature[index], water_equivalent[index], snow_cover[index])
            _copy_state(state, now)
        gain = _gain(soil, state, at_start)
        sums.residual = gain + sums.runoff + sums.recharge + sums.actual_et - sums.rain - correction
        _copy_state(state, end)
    return len(rain)
