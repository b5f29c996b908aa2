"""Instantaneous flow from daily volumes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats, month_bounds
from ._jit import kernel, step
from .adjusting.daily_means import MISSING, NO_FLOW, is_missing, scale_to_means

F32 = np.float32
Floats = NDArray[np.float32]

_ZERO, _QUARTER, _HALF, _ONE = F32(0), F32(0.25), F32(0.5), F32(1)
_SMALL_CHANGE = F32(0.01)
_STEADY_SHARE = F32(0.001)
_LARGEST_SKEW = F32(2**30)


class InstantaneousFlow(NamedTuple):
    """`flow` in CMS, and for each month whether its adjustment ran out of passes or its ordinates were shifted."""

    flow: Floats
    unsettled: NDArray[np.bool_]
    shifted: NDArray[np.bool_]


class _Day(NamedTuple):
    volume: np.float32
    before: np.float32
    after: np.float32
    start_flow: np.float32


def daily_to_instantaneous(
    volumes: ArrayLike,
    *,
    interval: int,
    previous_flow: float | np.floating = 0.0,
    previous_volume: float | np.floating = 0.0,
    tolerance: float | np.floating = 0.025,
    month_starts: ArrayLike | None = None,
    adjust: bool = True,
) -> InstantaneousFlow:
    """A hydrograph whose daily means follow `volumes` (NWSRFS User Manual, V.3.3-CHANGE-T).

    Each day is shaped by its neighbours, and each month is then scaled until its days have their volumes.

    Args:
        volumes: daily volumes, CMSD, with NaN for missing.
        interval: interval of the result: 1, 2, 3, 4, 6, 8 or 12 hours.
        previous_flow: the flow at the start of the first day, CMS.
        previous_volume: the volume of the day before, CMSD. With NaN the first day starts from its own volume.
        tolerance: the share by which a day's volume may be missed.
        month_starts: the index of each month's first day. None makes one month of all.
        adjust: false gives the shaped days without scaling them.
    """
    daily = floats(volumes, "volumes")
    if interval not in (1, 2, 3, 4, 6, 8, 12):
        raise ValueError(f"interval must be 1, 2, 3, 4, 6, 8 or 12 hours, not {interval}")
    if not tolerance >= 0:
        raise ValueError(f"tolerance must be zero or more, not {tolerance}")
    bounds = month_bounds(month_starts, len(daily))
    months, per_day = len(bounds) - 1, 24 // int(interval)
    result = InstantaneousFlow(np.zeros(len(daily) * per_day, F32), np.zeros(months, bool), np.zeros(months, bool))
    coded = np.append(np.array([previous_flow, previous_volume], F32), daily)
    coded[np.isnan(coded)] = MISSING
    means = np.empty(len(daily), F32)
    _convert(coded[2:], bounds, per_day, coded[0], coded[1], bool(adjust), F32(tolerance), means, *result)
    result.flow[np.abs(result.flow - MISSING) < _SMALL_CHANGE] = np.nan
    return result


@step
def _volume_or_stand_in(volumes: Floats, day: int, carried: np.float32) -> np.float32:
    if not is_missing(volumes[day]):
        return F32(volumes[day])
    before = volumes[day - 1] if day else carried
    after = volumes[day + 1] if day + 1 < len(volumes) else MISSING
    if is_missing(before):
        return F32(after)
    return F32(before if is_missing(after) else (before + after) * _HALF)


@step
def _turning_step(day: _Day, per_day: int) -> int:
    """The ordinate of a peak or trough, nearer to the closer neighbour. It may lie beyond the day."""
    behind, ahead = abs(day.volume - day.before), abs(day.volume - day.after)
    if ahead > behind:
        skew = ahead / behind if behind > _SMALL_CHANGE else day.volume - day.after
        return max(per_day // 2 - int(max(min(skew, _LARGEST_SKEW), -_LARGEST_SKEW) * _HALF), 1)
    skew = behind / ahead if ahead > _SMALL_CHANGE else behind
    return max(min(per_day // 2 + int(min(skew, _LARGEST_SKEW) * _HALF), per_day - 1), 1)


@step
def _turning_flow(day: _Day, end_flow: np.float32, turn: int, ordinate: int, per_day: int) -> np.float32:
    extreme = day.volume + _QUARTER * ((day.volume - day.before) + (day.volume - day.after)) * _HALF
    if extreme < _ZERO <= day.volume:
        extreme = NO_FLOW
    hours = 24 // per_day
    if ordinate <= turn:
        return (extreme - day.start_flow) / F32(turn * hours) * F32(ordinate * hours) + day.start_flow
    return (end_flow - extreme) / F32(24 - turn * hours) * F32((ordinate - turn) * hours) + extreme


@step
def _limb_flow(day: _Day, end_flow: np.float32, ordinate: int, per_day: int) -> np.float32:
    """The flow on a rise or a fall. Most of the change comes on the side of the more distant neighbour."""
    if ordinate == per_day:
        return end_flow
    behind, ahead = abs(day.volume - day.before), abs(day.volume - day.after)
    change, divisor = end_flow - day.start_flow, max(behind, ahead)
    if divisor < NO_FLOW:
        divisor = _SMALL_CHANGE
    if behind > ahead:
        return end_flow - _ONE / F32(ordinate) * change * ahead / divisor
    return day.start_flow + _ONE / F32(per_day - ordinate) * change * behind / divisor


@step
def _shape_day(day: _Day, per_day: int, flow: Floats) -> tuple[int, np.float32]:
    """Write the day's ordinates as far as `flow` has room; return their count and the last of them."""
    volume, before, after = day.volume, day.before, day.after
    end_flow = volume + _QUARTER * (after - volume) if volume < after else volume - F32(0.75) * (volume - after)
    steady = max(abs(volume - before), abs(volume - after)) < _STEADY_SHARE * volume
    turn = 0 if steady or before <= volume <= after or before >= volume >= after else _turning_step(day, per_day)
    count, value = max(per_day, turn), volume
    room = min(count, len(flow))
    for index in range(room + 1):
        ordinate = index + 1 if index < room else count
        if turn:
            value = _turning_flow(day, end_flow, turn, ordinate, per_day)
        elif not steady:
            value = _limb_flow(day, end_flow, ordinate, per_day)
        if index < room:
            flow[index] = value
    return count, value


@step
def _shape_month(volumes: Floats, per_day: int, start_flow: np.float32, carried: np.float32, flow: Floats) -> bool:
    """The first estimate of the hydrograph. True if a day gave too many ordinates."""
    before, written = carried, 0
    if is_missing(carried):
        before = start_flow = volumes[0]
    for index in range(len(volumes)):
        volume = _volume_or_stand_in(volumes, index, carried)
        if is_missing(volumes[index]):
            for position in range(written, min(written + per_day, len(flow))):
                flow[position] = MISSING
            count, start_flow = per_day, volume
        else:
            after = _volume_or_stand_in(volumes, min(index + 1, len(volumes) - 1), carried)
            count, start_flow = _shape_day(_Day(volume, before, after, start_flow), per_day, flow[written:])
        before, written = volume, written + count
    for index in range(1, len(volumes)):
        if is_missing(volumes[index - 1]) and not is_missing(volumes[index]):
            first = index * per_day
            flow[first - 1] = max(_ZERO, flow[first] - (flow[first + 1] - flow[first]))
    return written > len(flow)


@kernel
def _convert(
    volumes: Floats,
    bounds: NDArray[np.int64],
    per_day: int,
    start_flow: np.float32,
    carried: np.float32,
    adjust: bool,
    tolerance: np.float32,
    means: Floats,
    flow: Floats,
    unsettled: NDArray[np.bool_],
    shifted: NDArray[np.bool_],
) -> None:
    for month in range(len(bounds) - 1):
        first, end = bounds[month], bounds[month + 1]
        days, ordinates = volumes[first:end], flow[first * per_day : end * per_day]
        shifted[month] = _shape_month(days, per_day, start_flow, carried, ordinates)
        unsettled[month] = adjust and scale_to_means(ordinates, days, per_day, start_flow, 0, tolerance, means)
        start_flow, carried = ordinates[-1], days[-1]
