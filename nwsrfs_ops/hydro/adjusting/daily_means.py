"""Scaling a hydrograph until its days have given means. CHANGE-T and ADJUST-Q share this.

Missing is the code -999 here, because after a shifted day CHANGE-T computes with it.
"""

import numpy as np

from .._jit import step
from .._records import Reals

F32 = np.float32

MISSING = F32(-999)
NO_FLOW = F32(0.0001)
_ZERO, _HALF = F32(0), F32(0.5)
_MOST_PASSES = 16


@step
def is_missing(value: np.float32) -> bool:
    return bool(abs(value - MISSING) < F32(0.01))


@step
def _daily_mean(flow: Reals, first: int, per_day: int, start_flow: np.float32) -> np.float32:
    total = _ZERO
    for position in range(first, first + per_day):
        left = flow[position - 1] if position else start_flow
        total += ((flow[position] if is_missing(left) else left) + flow[position]) * _HALF
    return total / F32(per_day)


@step
def _scale_once(volumes: Reals, means: Reals, per_day: int, past_steps: int, flow: Reals) -> None:
    """Scale the flows once towards the daily volumes.

    A midnight belongs to two days, and takes the mean of their factors.
    """
    proposed = _ZERO
    for day in range(len(volumes)):
        volume, opening, closing = volumes[day], day * per_day - 1, (day + 1) * per_day - 1
        if is_missing(volume):
            if day:
                flow[opening] = (proposed + flow[opening]) * _HALF
            proposed = flow[closing]
            continue
        flowing = means[day] > NO_FLOW
        for position in range(max(opening, past_steps), closing + 1):
            if is_missing(flow[position]):
                continue
            scaled = flow[position] * (volume / means[day]) if flowing else volume
            if position == opening:
                flow[position] = _ZERO if flowing and volume < NO_FLOW else (scaled + proposed) * _HALF
            elif position == closing:
                proposed = scaled
            else:
                flow[position] = scaled
    midnight = len(volumes) * per_day - 1
    ends_dry = midnight == len(flow) - 1 and volumes[-1] < NO_FLOW and not is_missing(volumes[-1])
    flow[midnight] = _ZERO if ends_dry else (proposed + flow[midnight]) * _HALF


@step
def scale_to_means(
    flow: Reals,
    volumes: Reals,
    per_day: int,
    start_flow: np.float32,
    past_steps: int,
    tolerance: np.float32,
    means: Reals,
) -> bool:
    """Scale `flow` in place until its days have their volumes. True if the passes ran out.

    `start_flow` is the flow at hour 0, just before `flow`. The first `past_steps` flows count, but are not changed, and
    widen that day's tolerance. Flows after the last whole day stay too. `means` receives each day's mean.
    """
    first_tolerance = tolerance + F32(past_steps) / F32(per_day + 1) * tolerance
    for passes in range(_MOST_PASSES):
        needed = False
        for day in range(len(volumes)):
            if is_missing(volumes[day]):
                continue
            means[day] = _daily_mean(flow, day * per_day, per_day, start_flow)
            if means[day] < NO_FLOW or volumes[day] < NO_FLOW:
                needed |= passes == 0
            else:
                needed |= abs(means[day] - volumes[day]) / volumes[day] > (tolerance if day else first_tolerance)
        if not needed:
            return False
        _scale_once(volumes, means, per_day, past_steps, flow)
    return True
