"""Adding one series to another, at the other's times."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats


def add_series(
    base: ArrayLike,
    other: ArrayLike,
    *,
    interval: int = 1,
    other_interval: int | None = None,
    subtract: bool = False,
    allow_negative: bool = False,
    previous: float | np.floating = 0.0,
) -> NDArray[np.float32]:
    """`base` plus or minus `other`, at the times of `base`. It is NaN where either is NaN.

    Both series are in the same unit and cover the same hours, with a value at the end of each interval.

    Args:
        base: the series to add to or subtract from.
        other: the series to add or subtract. It is interpolated linearly to the times of `base`.
        interval: hours between the values of `base`.
        other_interval: hours between the values of `other`. None takes `interval`.
        subtract: subtract instead of adding.
        allow_negative: keep negative results, which otherwise become 0.
        previous: the value of `other` at the start; needed only if its interval is the longer one.
    """
    first, second = floats(base, "base"), floats(other, "other")
    other_interval = interval if other_interval is None else other_interval
    if not all(hours >= 1 and hours == int(hours) for hours in (interval, other_interval)):
        raise ValueError("an interval must be a whole number of hours, at least 1")
    if len(first) * interval != len(second) * other_interval:
        raise ValueError(f"base covers {len(first) * interval} hours and other {len(second) * other_interval}")
    if other_interval != interval:
        second = _sampled(second, int(other_interval), np.arange(1, len(first) + 1) * int(interval), previous)
    result = first - second if subtract else first + second
    if not allow_negative:
        result[result < 0] = 0
    result[np.isnan(result)] = np.nan  # a plain NaN, whatever kind of missing value went in
    return result


def _sampled(
    values: NDArray[np.float32], interval: int, hours: NDArray[np.int64], previous: float | np.floating
) -> NDArray[np.float32]:
    """An instantaneous series at `hours`. A time that it has itself does not depend on the neighbours."""
    known = np.concatenate([np.array([previous], np.float32), values])
    index, past = np.divmod(hours, interval)
    before, after = known[index], known[np.minimum(index + 1, len(values))]
    between = before + past.astype(np.float32) / np.float32(interval) * (after - before)
    return np.where(past == 0, before, between)
