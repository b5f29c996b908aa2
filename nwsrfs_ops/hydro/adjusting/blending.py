"""Drawing a hydrograph through instantaneous observations, and blending their differences away where they stop."""

from typing import NamedTuple

import numpy as np

from .._jit import kernel, step
from .._records import Reals

F32 = np.float32

_ZERO = F32(0)
_NO_FLOW = F32(0.001)
_STAND_IN_FLOW = F32(0.01)
_RATIO_LIMIT = F32(5)
_LARGEST_RATIO_CHANGE = F32(2)


class CarriedBlend(NamedTuple):
    """The last observation before the start, which lies `steps_done` steps back. It counts while `is_under_way`."""

    is_under_way: bool
    difference: np.float32
    observation: np.float32
    steps_done: int


class _Mismatch(NamedTuple):
    """How the observation at a step differs from the simulation."""

    position: int
    difference: np.float32
    ratio: np.float32


@step
def _blend_forward(flow: Reals, first: int, difference: np.float32, steps_done: int, blend_steps: int) -> None:
    steps_left = blend_steps - steps_done
    for count in range(min(steps_left, len(flow) - first)):
        blended = flow[first + count] + difference / F32(blend_steps) * F32(steps_left - count - 1)
        flow[first + count] = _ZERO if blended < _ZERO else blended


@step
def _blend_backward(flow: Reals, mismatch: _Mismatch, blend_steps: int) -> None:
    for distance in range(1, min(blend_steps, mismatch.position + 1)):
        position = mismatch.position - distance
        blended = flow[position] + mismatch.difference / F32(blend_steps) * F32(blend_steps - distance)
        flow[position] = _ZERO if blended < _ZERO else blended


@step
def _ratios_agree(before: np.float32, after: np.float32) -> bool:
    return bool(before < _RATIO_LIMIT and after < _RATIO_LIMIT and abs(after - before) <= _LARGEST_RATIO_CHANGE)


@step
def _shift(flow: Reals, first: int, end: int, difference: np.float32, slope: np.float32) -> None:
    for position in range(first, end):
        shifted = flow[position] + (difference + F32(position - first) * slope)
        flow[position] = _ZERO if shifted < _NO_FLOW else shifted


@step
def _scale(flow: Reals, first: int, after: _Mismatch, ratio: np.float32, slope: np.float32) -> None:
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
def _fill_dry_steps(flow: Reals, first: int, after: _Mismatch) -> None:
    last_wet = first
    for position in range(first + 1, after.position + 1):
        if position == after.position or flow[position] > _NO_FLOW:
            target = flow[position] * after.ratio if position == after.position else flow[position]
            slope = (target - flow[last_wet]) / F32(position - last_wet)
            for count in range(1, position - last_wet):
                flow[last_wet + count] = flow[last_wet] + F32(count) * slope
            last_wet = position


@step
def _fade_after(flow: Reals, observed: Reals, last: _Mismatch, carried: CarriedBlend, blend_steps: int) -> None:
    """Blend forwards from an observation, which may be the carried one."""
    if last.position >= 0:
        flow[last.position] = observed[last.position]
        _blend_forward(flow, last.position + 1, last.difference, 0, blend_steps)
    elif carried.is_under_way:
        _blend_forward(flow, 0, last.difference, carried.steps_done, blend_steps)


@step
def _interpolate(flow: Reals, observed: Reals, before: _Mismatch, after: _Mismatch, by_ratios: bool) -> None:
    """Adjust the flows from one observation, which may lie before the start, up to the next."""
    first, gap, is_carried = max(before.position, 0), F32(after.position - before.position), before.position < 0
    if by_ratios and _ratios_agree(before.ratio, after.ratio):
        slope = (after.ratio - before.ratio) / gap
        _scale(flow, first, after, before.ratio + F32(-before.position) * slope if is_carried else before.ratio, slope)
    else:
        slope = (after.difference - before.difference) / gap
        start = before.difference + F32(-before.position) * slope if is_carried else before.difference
        _shift(flow, first, after.position, start, slope)
        if not is_carried:
            flow[first] = _ZERO if observed[first] < _NO_FLOW else observed[first]


@kernel
def fit_observations(
    flow: Reals, simulated: Reals, observed: Reals, carried: CarriedBlend, blend_steps: int, by_ratios: bool
) -> None:
    """Adjust `flow`, a copy of `simulated`, in place."""
    carried_simulation = carried.observation - carried.difference
    carried_ratio = carried.observation / (_STAND_IN_FLOW if carried_simulation < _NO_FLOW else carried_simulation)
    before = _Mismatch(-1 - carried.steps_done, carried.difference, carried_ratio)
    for position in range(len(flow)):
        if np.isnan(observed[position]):
            continue
        ratio = observed[position] / flow[position] if flow[position] >= _NO_FLOW else _RATIO_LIMIT
        after = _Mismatch(position, observed[position] - simulated[position], ratio)
        if position - before.position < blend_steps and (before.position >= 0 or carried.is_under_way):
            _interpolate(flow, observed, before, after, by_ratios)
        else:
            if position:
                _fade_after(flow, observed, before, carried, blend_steps)
            _blend_backward(flow, after, blend_steps)
        before = after
    _fade_after(flow, observed, before, carried, blend_steps)
