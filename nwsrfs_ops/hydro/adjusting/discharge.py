"""Simulated discharge, adjusted to observed flows and daily means."""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats, month_bounds
from .._jit import kernel
from .blending import fit_observations
from .daily_means import MISSING, scale_to_means

F32 = np.float32
Floats = NDArray[np.float32]

_NEGLIGIBLE = F32(0.001)


class AdjustmentState(NamedTuple):
    """What an adjustment of discharge needs to know of the time before it. Flows are in CMS.

    `day_flows` are the simulated flows from hour 0 of the day up to this time: just one at the start of a day.
    The last observation was `last_observation`, exceeded the simulation by `difference`, and lies `steps_done` back.
    """

    day_flows: tuple[float | np.floating, ...] = (0.0,)
    difference: float | np.floating = 0.0
    steps_done: int = 0
    last_observation: float | np.floating = 0.0


class AdjustedDischarge(NamedTuple):
    """The `discharge` in CMS, the `state` at its end, and for each call whether its daily means stayed `unsettled`."""

    discharge: Floats
    state: AdjustmentState
    unsettled: NDArray[np.bool_]


_NO_HISTORY = AdjustmentState()


def adjust_discharge(
    simulated: ArrayLike,
    *,
    interval: int,
    observed: ArrayLike | None = None,
    daily_means: ArrayLike | None = None,
    blend_steps: int = 4,
    method: Literal["ratios", "differences"] = "ratios",
    tolerance: float | np.floating = 0.025,
    state: AdjustmentState = _NO_HISTORY,
    call_starts: ArrayLike | None = None,
) -> AdjustedDischarge:
    """Simulated discharge, drawn through the observed flows and then scaled to the daily means (NWSRFS ADJUST-Q).

    Between observations less than `blend_steps` apart, their ratios to the simulation, or their differences from it,
    are interpolated. Otherwise each difference fades linearly over `blend_steps`, both forwards and backwards.

    Args:
        simulated: the flow at the end of each step, CMS.
        interval: the hours in a step.
        observed: the observed flow at each step, CMS, with NaN where there is none.
        daily_means: the observed mean of each day that ends within the record, CMS, with NaN where there is none.
        blend_steps: the steps after which an observation has no more effect.
        method: what is interpolated. Ratios of 5 or more, or more than 2 apart, give way to differences.
        tolerance: the share by which a daily mean may be missed.
        state: the state at the start. The number of its `day_flows` tells the time of day.
        call_starts: the index of each step at which the legacy is called anew, at the start of a day. No observation
            changes an earlier call. None makes one call of all.
    """
    flows = floats(simulated, "simulated")
    readings = floats(np.full(len(flows), np.nan) if observed is None else observed, "observed", len(flows))
    _check_settings(interval, blend_steps, method, tolerance, state)
    per_day, past_steps = 24 // int(interval), len(state.day_flows) - 1
    bounds = month_bounds(call_starts, len(flows))
    if ((bounds[1:-1] + past_steps) % per_day).any():
        raise ValueError("each of call_starts but the first must be the first step of a day")
    days = (bounds + past_steps) // per_day
    means = None if daily_means is None else _coded(floats(daily_means, "daily_means", days[-1]))
    adjusted, unsettled = flows.copy(), np.zeros(len(bounds) - 1, bool)
    for call, (first, end) in enumerate(pairwise(bounds)):
        steps = slice(first, end)
        if observed is not None:
            carried = _is_blending(state, blend_steps), F32(state.difference), int(state.steps_done)
            settings = int(blend_steps), method == "ratios", *carried, F32(state.last_observation)
            fit_observations(adjusted[steps], flows[steps], readings[steps], *settings)
        if means is not None:
            unsettled[call] = _fit_means(adjusted[steps], means[days[call] : days[call + 1]], per_day, tolerance, state)
        state = state_after(state, flows[steps], readings[steps], adjusted[steps], per_day, blend_steps)
    return AdjustedDischarge(adjusted, state, unsettled)


def state_after(
    state: AdjustmentState, simulated: Floats, observed: Floats, adjusted: Floats, per_day: int, blend_steps: int
) -> AdjustmentState:
    """The state after a call, or after its first steps, from the `state` at its start and its finished series."""
    steps_into_day = (len(state.day_flows) - 1 + len(simulated)) % per_day
    day_flows = (*state.day_flows, *simulated[-per_day:])[-1 - steps_into_day :]
    recent = np.flatnonzero(observed[-blend_steps:][::-1] >= -_NEGLIGIBLE)
    if len(recent):
        last = -1 - recent[0]
        return AdjustmentState(day_flows, adjusted[last] - simulated[last], int(recent[0]), adjusted[last])
    steps_done = state.steps_done + len(simulated)
    if _is_blending(state, blend_steps) and steps_done < blend_steps:
        return state._replace(day_flows=day_flows, steps_done=steps_done)
    return AdjustmentState(day_flows)


def _is_blending(state: AdjustmentState, blend_steps: int) -> bool:
    return bool(state.steps_done < blend_steps and (state.steps_done or abs(F32(state.difference)) >= _NEGLIGIBLE))


def _coded(values: Floats) -> Floats:
    return np.where(np.isnan(values), MISSING, values)


def _fit_means(
    flow: Floats, means: Floats, per_day: int, tolerance: float | np.floating, state: AdjustmentState
) -> bool:
    """Scale `flow` in place to the daily means. True if they did not settle."""
    earlier = _coded(np.array(state.day_flows, F32))
    from_hour_0, past_steps = np.append(earlier[1:], flow), len(earlier) - 1
    unsettled = _scale_days(from_hour_0, means, per_day, earlier[0], past_steps, F32(tolerance), np.empty_like(means))
    flow[:] = from_hour_0[past_steps:]
    return unsettled


@kernel
def _scale_days(
    flow: Floats,
    means: Floats,
    per_day: int,
    start_flow: np.float32,
    past_steps: int,
    tolerance: np.float32,
    room: Floats,
) -> bool:
    return scale_to_means(flow, means, per_day, start_flow, past_steps, tolerance, room)


def _check_settings(
    interval: int, blend_steps: int, method: str, tolerance: float | np.floating, state: AdjustmentState
) -> None:
    if interval <= 0 or 24 % interval or not isinstance(interval, int | np.integer):
        raise ValueError(f"interval must divide 24 hours, and is {interval}")
    if not isinstance(blend_steps, int | np.integer) or blend_steps < 1:
        raise ValueError(f"blend_steps must be a whole number from 1, not {blend_steps}")
    if method not in ("ratios", "differences"):
        raise ValueError(f"method must be 'ratios' or 'differences', not {method!r}")
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be zero or more, not {tolerance}")
    if not 1 <= len(state.day_flows) <= 24 // interval:
        raise ValueError(f"state.day_flows needs 1 to {24 // interval} values, and has {len(state.day_flows)}")
    if state.steps_done < 0:
        raise ValueError(f"state.steps_done must be zero or more, not {state.steps_done}")
