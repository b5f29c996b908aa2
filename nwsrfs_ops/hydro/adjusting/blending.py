"""Drawing a hydrograph through instantaneous observations, and blending their differences away where they stop."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._jit import kernel, step

F32 = np.float32
Floats = NDArray[np.float32]

_ZERO = F32(0)
_NO_FLOW = F32(0.001)
_STAND_IN_FLOW = F32(0.01)
_RATIO_LIMIT = F32(5)
_LARGEST_RATIO_CHANGE = F32(2)


class _Mismatch(NamedTuple):
    """How the observation at a step differs from the simulation."""

    position: int
    difference: np.float32
    ratio: np.float32


@step
def _blend_forward(flow: Floats, first: int, difference: np.float32, steps_done: int, blend_steps: int) -> None:
    steps_left = blend_steps - steps_done
    for count in range(min(steps_left, len(flow) - first)):
        blended = flow[first + count] + difference / F32(blend_steps) * F32(steps_left - count - 1)
        flow[first + count] = _ZERO if blended < _ZERO else blended


@step
def _blend_backward(flow: Floats, mismatch: _Mismatch, blend_steps: int) -> None:
    for distance in range(1, min(blend_steps, mismatch.position + 1)):
        position = mismatch.position - distance
        blended = flow[position] + mismatch.difference / F32(blend_steps) * F32(blend_steps - distance)
        flow[position] = _ZERO if blended < _ZERO else blended


@step
def _ratios_agree(before: np.float32, after: np.float32) -> bool:
    return bool(before < _RATIO_LIMIT and after < _RATIO_LIMIT and abs(after - before) <= _LARGEST_RATIO_CHANGE)


@step
def _shift(flow: Floats, first: int, end: int, difference: np.float32, slope: np.float32) -> None:
    for position in range(first, end):
        shifted = flow[position] + (difference + F32(position - first) * slope)
        flow[position] = _ZERO if shifted < _NO_FLOW else shifted


@step
def _scale(flow: Floats, first: int, after: _Mismatch, ratio: np.float32, slope: np.float32) -> None:
    """Multiply the flows up to the next observation. A ratio cannot raise a dry step, so those are interpolated."""
    has_dry_steps = False
    for position in range(first, after.position):
        if position == first or flow[position] > _NO_FLOW:
            flow[position] *= ratio + F32(position - first) * slope
        else:
            has_dry_steps = True
    if has_dry_steps:
        _fill_dry_steps(flow, first, after)


@step
def _fill_dry_steps(flow: Floats, first: int, after: _Mismatch) -> None:
    last_wet = first
    for position in range(first + 1, after.position + 1):
        if position == after.position or flow[position] > _NO_FLOW:
            target = flow[position] * after.ratio if position == after.position else flow[position]
            slope = (target - flow[last_wet]) / F32(position - last_wet)
            for count in range(1, position - last_wet):
                flow[last_wet + count] = flow[last_wet] + F32(count) * slope
            last_wet = position


@kernel
def fit_observations(
    flow: Floats,
    simulated: Floats,
    observed: Floats,
    blend_steps: int,
    by_ratios: bool,
    is_blending: bool,
    carried_difference: np.float32,
    steps_done: int,
    carried_flow: np.float32,
) -> None:
    """Adjust `flow`, a copy of `simulated`, in place.

    If it `is_blending`, the last three describe an observation that lies `steps_done` steps before the start.
    """
    carried_simulation = carried_flow - carried_difference
    carried_ratio = carried_flow / (_STAND_IN_FLOW if carried_simulation < _NO_FLOW else carried_simulation)
    before = _Mismatch(-1 - steps_done, carried_difference, carried_ratio)
    for position in range(len(flow)):
        if np.isnan(observed[position]):
            continue
        ratio = observed[position] / flow[position] if flow[position] >= _NO_FLOW else _RATIO_LIMIT
        after = _Mismatch(position, observed[position] - simulated[position], ratio)
        gap, is_first = position - before.position, before.position < 0
        if gap >= blend_steps or (is_first and not is_blending):
            if not is_first:
                flow[before.position] = observed[before.position]
                _blend_forward(flow, before.position + 1, before.difference, 0, blend_steps)
            elif is_blending and position:
                _blend_forward(flow, 0, before.difference, steps_done, blend_steps)
            _blend_backward(flow, after, blend_steps)
        elif by_ratios and _ratios_agree(before.ratio, after.ratio):
            slope = (after.ratio - before.ratio) / F32(gap)
            start = before.ratio + F32(steps_done + 1) * slope if is_first else before.ratio
            _scale(flow, max(before.position, 0), after, start, slope)
        else:
            slope = (after.difference - before.difference) / F32(gap)
            start = before.difference + F32(steps_done + 1) * slope if is_first else before.difference
            _shift(flow, max(before.position, 0), position, start, slope)
            if not is_first:
                flow[before.position] = _ZERO if observed[before.position] < _NO_FLOW else observed[before.position]
        before = after
    if before.position >= 0:
        flow[before.position] = observed[before.position]
        _blend_forward(flow, before.position + 1, before.difference, 0, blend_steps)
    elif is_blending:
        _blend_forward(flow, 0, before.difference, steps_done, blend_steps)
