"""Series through a loop rating. Each call of the legacy starts afresh, on the single-valued curve."""

import math

import numpy as np
from numpy.typing import NDArray

from .._records import Real, Reals
from ._compiling import kernel, step
from .channel import Channel
from .extension import Search
from .interpolation import ZERO, F
from .lookup import Points, flow_on_points, stage_on_points
from .results import DRY, UNSOLVED, RatingState
from .single_valued import Notes, flow_of, search_in, stage_of
from .wave import Water, Wave, solve_step

_UNKNOWN = F(np.nan)


@kernel
def fill_by_loop(
    points: Points,
    channel: Channel,
    wave: Wave,
    to_stage: bool,
    calls: NDArray[np.int64],
    state: RatingState,
    stages: Reals,
    flows: Reals,
    notes: Notes,
) -> RatingState:
    """Fill `stages` or `flows`, and `notes`. `calls` has the step at which each call starts, and then the end."""
    given, datum = (flows, ZERO) if to_stage else (stages, channel.gage_zero)
    search = search_in(state)
    for call in range(len(calls) - 1):
        last, change = -1, _UNKNOWN  # the last step with a value
        water = Water(_UNKNOWN, _UNKNOWN, ZERO, wave.slope)
        for index in range(calls[call], calls[call + 1]):
            if math.isnan(given[index]):
                continue
            # The steps of a gap are solved too, on a straight line between its ends.
            gap = 1 if last < 0 else index - last
            for part in range(1, gap + 1):
                value = given[index] + datum
                if last >= 0:
                    start = given[last] + datum
                    value = start + F(part) / F(gap) * (value - start)
                before = water
                water, noted, search = _advance(points, channel, wave, to_stage, before, last < 0, value, search)
                notes[index] |= noted & (DRY | UNSOLVED)
                change = ZERO if last < 0 else water.rise if to_stage else water.flow - before.flow
            stages[index], flows[index], last = water.elevation - channel.gage_zero, water.flow, index
        missing = F(calls[call + 1] - max(last + 1, calls[call]))
        state = RatingState(
            water.elevation - channel.gage_zero, water.flow, change, missing, search.residual, search.elevation
        )
    return state


@step
def _advance(
    points: Points,
    channel: Channel,
    wave: Wave,
    to_stage: bool,
    before: Water,
    first: bool,
    given: Real,
    search: Search,
) -> tuple[Water, int, Search]:
    """The river after a step that ends at the `given` flow or elevation, the notes on it, and the latest search."""
    zero, found, slope, notes = channel.gage_zero, _UNKNOWN, before.energy_slope, 0
    if not first and given <= (wave.lowest_flow if to_stage else wave.lowest_elevation):
        found = stage_on_points(points, given)[0] + zero if to_stage else flow_on_points(points, given - zero)
    else:
        if not first:
            found, slope = solve_step(wave, before, given, to_stage)
        if math.isnan(found) and to_stage:
            stage, notes, search = stage_of(points, channel, given, points.stages[-1], search)
            found = stage + zero
        elif math.isnan(found):
            found, notes = flow_of(points, channel, given - zero)
    elevation, flow = (found, given) if to_stage else (given, found)
    return Water(elevation, flow, ZERO if first else elevation - before.elevation, slope), notes, search
