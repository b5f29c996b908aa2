"""The demand for evapotranspiration: its course over the year and over the day."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import floats

_MONTH_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], np.float32)
_MIDDLE = 16
_HOURLY_SHARES = np.array([0] * 8 + [0.02, 0.05, 0.10, 0.16, 0.20, 0.18, 0.14, 0.09, 0.05, 0.01] + [0] * 6, np.float32)


def mid_month_curve(values: ArrayLike, months: ArrayLike, *, forecast: bool = False) -> NDArray[np.float32]:
    """Daily values of a curve that is given on the 16th of January to December.

    `months` has a row for each month or part of one: its number (1 to 12), its first day and its last day.
    Each day adds a slope to the day before, starting afresh in each row. A `forecast` starts only once, so its rounding
    builds up, and it keeps the extra day's slope that 29 February adds.
    """
    curve, table = floats(values, "values", 12), np.asarray(months, np.int64)
    if table.ndim != 2 or table.shape[1] != 3 or ((table < 1) | (table > [12, 31, 31])).any():
        raise ValueError("months needs rows of a month's number, its first day and its last day")
    month, first, last = table[:, :1] - 1, table[:, 1:2], table[:, 2:]
    slopes = (np.roll(curve, -1) - curve) / _MONTH_LENGTHS
    before, after = slopes[month - 1], slopes[month]
    days = first + np.arange(31)
    changes = np.where(days <= _MIDDLE, before, after)
    starts = curve[month] + (first - _MIDDLE).astype(np.float32) * np.where(first < _MIDDLE, before, after)
    if forecast:
        changes[:1, :1] = starts[:1]
        return np.cumsum(changes[days <= last], dtype=np.float32)
    changes[:, :1] = starts
    return np.asarray(np.cumsum(changes, axis=1, dtype=np.float32)[days <= last])


def daily_shares(interval: int, diurnal: bool, day_starts: int = 0) -> NDArray[np.float32]:
    """Each step's share of the demand of a day that starts at the local hour `day_starts`."""
    per_day = 24 // interval
    if not diurnal:
        return np.full(per_day, np.float32(1) / np.float32(per_day))
    hourly = np.roll(_HOURLY_SHARES, -day_starts).reshape(per_day, interval)
    return np.cumsum(hourly, axis=1, dtype=np.float32)[:, -1]


def step_demand(
    daily: NDArray[np.float32], shares: NDArray[np.float32], cover: NDArray[np.float32] | None, efc: np.float32
) -> NDArray[np.float32]:
    """The demand in each step of whole days. Snow suppresses the demand outside the forest fraction `efc`."""
    per_day = len(shares)
    demand = np.empty(len(daily) * per_day, np.float32)
    for step, share in enumerate(shares):
        whole_day = daily if cover is None else efc * daily + (1 - efc) * (1 - cover[step::per_day]) * daily
        demand[step::per_day] = whole_day * share
    return demand
