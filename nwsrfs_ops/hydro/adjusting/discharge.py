"""Simulated discharge, adjusted to observed flows and daily means."""

from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import floats, month_bounds
from .._day_steps import steps_per_day
from .._jit import kernel
from .._records import Reals
from .blending import CarriedBlend, fit_observations
from .daily_means import MISSING, scale_to_means
from .structures import AdjustmentResult, AdjustmentState

F32 = np.float32

_NEGLIGIBLE = F32(0.001)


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
) -> AdjustmentResult:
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
    per_day = steps_per_day(interval)
    _check_settings(per_day, blend_steps, method, tolerance, state)
    past_steps = len(state.day_flows) - 1
    bounds = month_bounds(call_starts, len(flows))
    if ((bounds[1:-1] + past_steps) % per_day).any():
        raise ValueError("each of call_starts but the first must be the first step of a day")
    days = (bounds + past_steps) // per_day
    means = None if daily_means is None else _coded(floats(daily_means, "daily_means", days[-1]))
    adjusted, unsettled = flows.copy(), np.zeros(len(bounds) - 1, bool)
    for call, (first, end) in enumerate(pairwise(bounds)):
        steps = slice(first, end)
        if observed is not None:
            carried = _carried_blend(state, blend_steps)
            fit_observations(
                adjusted[steps], flows[steps], readings[steps], carried, int(blend_steps), method == "ratios"
            )
        if means is not None:
            unsettled[call] = _fit_means(adjusted[steps], means[days[call] : days[call + 1]], per_day, tolerance, state)
        state = state_after(state, flows[steps], readings[steps], adjusted[steps], per_day, blend_steps)
    return AdjustmentResult(adjusted, state, unsettled)


def state_after(
    state: AdjustmentState, simulated: Reals, observed: Reals, adjusted: Reals, per_day: int, blend_steps: int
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


def _carried_blend(state: AdjustmentState, blend_steps: int) -> CarriedBlend:
    return CarriedBlend(
        is_under_way=_is_blending(state, blend_steps),
        difference=F32(state.difference),
        observation=F32(state.last_observation),
        steps_done=int(state.steps_done),
    )


def _coded(values: Reals) -> Reals:
    return np.where(np.isnan(values), MISSING, values)


def _fit_means(flow: Reals, means: Reals, per_day: int, tolerance: float | np.floating, state: AdjustmentState) -> bool:
    """Scale `flow` in place to the daily means. True if they did not settle."""
    earlier = _coded(np.array(state.day_flows, F32))
    from_hour_0, past_steps = np.append(earlier[1:], flow), len(earlier) - 1
    unsettled = _scale_days(from_hour_0, means, per_day, earlier[0], past_steps, F32(tolerance), np.empty_like(means))
    flow[:] = from_hour_0[past_steps:]
    return unsettled


@kernel
def _scale_days(
    flow: Reals,
    means: Reals,
    per_day: int,
    start_flow: np.float32,
    past_steps: int,
    tolerance: np.float32,
    scratch: Reals,
) -> bool:
    return scale_to_means(flow, means, per_day, start_flow, past_steps, tolerance, scratch)


def _check_settings(
    per_day: int, blend_steps: int, method: str, tolerance: float | np.floating, state: AdjustmentState
) -> None:
    if not isinstance(blend_steps, int | np.integer) or blend_steps < 1:
        raise ValueError(f"blend_steps must be a whole number from 1, not {blend_steps}")
    if method not in ("ratios", "differences"):
        raise ValueError(f"method must be 'ratios' or 'differences', not {method!r}")
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be zero or more, not {tolerance}")
    if not 1 <= len(state.day_flows) <= per_day:
        raise ValueError(f"state.day_flows needs 1 to {per_day} values, and has {len(state.day_flows)}")
    if state.steps_done < 0:
        raise ValueError(f"state.steps_done must be zero or more, not {state.steps_done}")
