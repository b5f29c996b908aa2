"""The calendar of a SNOW-17 record: its calls, and each day's place in the melt season."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Day numbers count from 21 March. These are the days before the 1st of January to December.
DAY_BEFORE_MONTH = (285, 316, 345, 10, 40, 71, 101, 132, 163, 193, 224, 254)
# A forecast looks its season up once, and then counts on. These are the days for which that still gives a season:
# the sine goes round, but melt weights stay on the line that starts in the first month.
COUNTED_DAYS, COUNTED_DAYS_WITH_WEIGHTS = 365, 31
DAY_NUMBERS = max(DAY_BEFORE_MONTH) + 32 + COUNTED_DAYS


class Calendar(NamedTuple):
    """The calls and the days of a record."""

    bounds: NDArray[np.int64]  # each call's first period, then the record's length
    month: NDArray[np.int16]  # of each day; 0 is January
    day_number: NDArray[np.int16]  # of each day


@lru_cache(maxsize=4)  # a calibration runs the same days many times
def calendar_of(
    first: np.datetime64, periods: int, per_day: int, first_period: int, forecast: bool, weights: bool
) -> Calendar:
    """The calendar of a record that starts after `first_period` periods of the day `first`."""
    days = max(first_period + periods - 1, 0) // per_day + 1
    last = first + np.timedelta64(days - 1, "D")
    months = np.arange(first.astype("M8[M]"), last.astype("M8[M]") + np.timedelta64(1, "M"))
    offsets = (months.astype("M8[D]") - first).astype(np.int64)
    starts, numbers = np.maximum(offsets, 0), months.astype(np.int64) % 12
    lengths = np.diff(starts, append=days)
    month = np.repeat(numbers, lengths)
    day_number = np.repeat(np.array(DAY_BEFORE_MONTH)[numbers] + 1 - offsets, lengths) + np.arange(days)
    if forecast:
        counted = min(COUNTED_DAYS_WITH_WEIGHTS if weights else COUNTED_DAYS, days)
        starts, month[:counted], day_number[:counted] = starts[:1], month[0], day_number[0] + np.arange(counted)
    bounds = np.append(np.maximum(starts * per_day - first_period, 0), periods)
    return Calendar(bounds, month.astype(np.int16), day_number.astype(np.int16))
