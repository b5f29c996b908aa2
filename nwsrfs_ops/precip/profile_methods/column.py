"""One column as the methods read it: a table with a row for each quantity and the levels ascending."""

from math import isnan

import numpy as np
from numpy.typing import NDArray

from ...hydro._jit import step

Array = NDArray[np.float64]

# Rows. HUMIDITY is a fraction, over water; WET_BULB keeps the values that Baldwin's methods have solved so far.
HEIGHT, PRESSURE, TEMPERATURE, HUMIDITY, THICKNESS, WET_BULB = range(6)
ROWS = 6

FREEZING_K = 273.15
TOP_PA = 25000.0  # the ceiling of Bourgouin's warm layers, which is the highest of the methods' ceilings


@step
def load(column: Array, height: Array, pressure: Array, temperature: Array, rh_pct: Array) -> int:
    """Fill `column` and return its number of levels: 0 if one that matters lacks height, pressure or temperature."""
    size = len(height)
    count = 0
    lowest_gap_m = np.inf
    top_down = _is_top_down(height)
    for position in range(size):
        k = size - 1 - position if top_down else position
        if isnan(height[k] + pressure[k] + temperature[k]):
            padding = isnan(height[k]) and isnan(pressure[k]) and isnan(temperature[k]) and isnan(rh_pct[k])
            if padding or pressure[k] <= TOP_PA:
                continue
            if isnan(height[k]) or not isnan(pressure[k]):
                return 0
            lowest_gap_m = min(lowest_gap_m, height[k])
            continue
        slot = count
        while slot > 0 and column[HEIGHT, slot - 1] > height[k]:
            for row in range(THICKNESS):
                column[row, slot] = column[row, slot - 1]
            slot -= 1
        column[HEIGHT, slot] = height[k]
        column[PRESSURE, slot] = pressure[k]
        column[TEMPERATURE, slot] = temperature[k]
        column[HUMIDITY, slot] = rh_pct[k] / 100
        count += 1

    gap_matters = lowest_gap_m < np.inf
    base = 0.0
    for k in range(count):
        z = column[HEIGHT, k]
        top = (z + column[HEIGHT, k + 1]) / 2 if k + 1 < count else 2 * z - base
        column[THICKNESS, k] = top - base
        column[WET_BULB, k] = np.nan
        base = top
        if column[PRESSURE, k] <= TOP_PA and z < lowest_gap_m:
            gap_matters = False
    return 0 if gap_matters else count


@step
def _is_top_down(height: Array) -> bool:
    first, last = 0, len(height) - 1
    while first < last and isnan(height[first]):
        first += 1
    while first < last and isnan(height[last]):
        last -= 1
    return bool(first < last and height[first] > height[last])
