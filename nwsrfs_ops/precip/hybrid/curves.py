"""A variable as a function of height: linear between its levels, and absent below and above them."""

from math import isnan, nan

import numpy as np
from numpy.typing import NDArray

from ...hydro._jit import step

Floats = NDArray[np.float64]


@step
def curve(heights: Floats, values: Floats, room: Floats) -> Floats:
    """The levels that have a value, as ascending rows of (height, value) in `room`."""
    total, count = len(heights), 0
    lowest = highest = nan
    for height in heights:
        if not isnan(height):
            lowest, highest = height if isnan(lowest) else lowest, height
    for turn in range(total):
        level = total - 1 - turn if lowest > highest else turn
        if isnan(heights[level]) or isnan(values[level]):
            continue
        place = count
        while place > 0 and room[place - 1, 0] > heights[level]:
            room[place, 0], room[place, 1] = room[place - 1, 0], room[place - 1, 1]
            place -= 1
        room[place, 0], room[place, 1] = heights[level], values[level]
        count += 1
    return room[:count]


@step
def _beneath(points: Floats, upper: int, height: float) -> float:
    """The value at a height between level `upper` and the one below it."""
    if height == points[upper, 0]:
        return float(points[upper, 1])
    share = (height - points[upper - 1, 0]) / (points[upper, 0] - points[upper - 1, 0])
    return float(points[upper - 1, 1] + share * (points[upper, 1] - points[upper - 1, 1]))


@step
def crossing(points: Floats, upper: int, value: float) -> float:
    """The height at which the curve has `value` between level `upper` and the one below it."""
    share = (value - points[upper - 1, 1]) / (points[upper, 1] - points[upper - 1, 1])
    return float(points[upper - 1, 0] + share * (points[upper, 0] - points[upper - 1, 0]))


@step
def value_at(points: Floats, height: float) -> float:
    if len(points) and height >= points[0, 0]:
        for level in range(len(points)):
            if points[level, 0] >= height:
                return _beneath(points, level, height)
    return nan


@step
def covered(points: Floats, bottom: float, top: float) -> tuple[float, float]:
    """The part of a range of heights in which the curve exists; NaN if there is none."""
    if len(points) and bottom <= top and bottom <= points[-1, 0] and top >= points[0, 0]:
        return max(bottom, points[0, 0]), min(top, points[-1, 0])
    return nan, nan


@step
def mean(points: Floats, bottom: float, top: float) -> float:
    """The mean over the covered part of a range."""
    bottom, top = covered(points, bottom, top)
    first = value_at(points, bottom)
    if not bottom < top:
        return first
    # Summing departures keeps the mean of a uniform layer exact, which matters when it lies on a limit.
    area, height, departure = 0.0, bottom, 0.0
    for level in range(1, len(points)):
        if points[level, 0] > bottom:
            end = min(points[level, 0], top)
            reached = _beneath(points, level, end) - first
            area += (departure + reached) / 2 * (end - height)
            if end == top:
                break
            height, departure = end, reached
    return first + area / (top - bottom)
