"""Water that a channel loses through its bed and from its surface."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import floats
from ._day_steps import local_start, steps_within
from .soil.demand import daily_shares, mid_month_curve

_CMS_PER_MM_KM2_AN_HOUR = np.float32(0.27778)
_EVERY_DATE = [(month, day, day) for month in range(1, 13) for day in range(1, 32)]


def channel_loss(
    flow: ArrayLike,
    months: ArrayLike,
    *,
    interval: int,
    bottom_loss: ArrayLike | None = None,
    as_fraction: bool = False,
    area: float | np.float32 = 0.0,
    evaporation: ArrayLike | None = None,
    potential_evaporation: ArrayLike | None = None,
    peadj: float | np.float32 = 1.0,
    diurnal: bool = False,
    first_hour: int = 0,
    last_hour: int = 24,
    day_ends: int = 24,
) -> NDArray[np.float32]:
    """The flow, CMS, that is left after seepage and then evaporation. Neither takes it below 0.

    Args:
        flow: discharge in each step, CMS.
        months: a row for each month or part of one: its number (1 to 12), its first day and its last day.
            Unless days end at midnight, add the date on which the last day ends.
        interval: the step in hours; it divides 24.
        bottom_loss: one value, or twelve for the 16th of each month, CMS. A negative loss is a gain.
        as_fraction: `bottom_loss` is a fraction of the flow.
        area: the water surface, KM2. Only a positive area evaporates.
        evaporation: twelve values for the 16th of each month: MM a day, or factors on `potential_evaporation`.
        potential_evaporation: a value for each day that the record touches, MM.
        peadj: a factor on all evaporation.
        diurnal: put the evaporation in the local hours from 8 to 18, instead of spreading it evenly.
        first_hour: the hours of the first day that have passed when the record starts.
        last_hour: the hours of the last day that have passed when it ends.
        day_ends: the local hour at which each day ends. The curves go by the local date at the end of each step.
    """
    dates, day_starts = _dates(months), local_start(day_ends)
    days = len(dates) - (day_starts > 0)
    within, interval = steps_within(days, interval, first_hour, last_hour), int(interval)
    left = floats(flow, "flow", within.stop - within.start).copy()
    # For each step of a day: whether it ends on the next date, and its last hour there, from 0.
    days_later, local_hour = np.divmod(np.arange(interval, 25, interval) + day_starts - 1, 24)

    def seasonal(curve: ArrayLike, name: str) -> NDArray[np.float32]:
        """A curve's values, with a row for each step of the day and a column for each day."""
        daily = _on_dates(curve, name, dates)
        return np.stack([daily[later : later + days] for later in days_later])

    if bottom_loss is not None:
        loss = floats(bottom_loss, "bottom_loss")
        if np.ndim(bottom_loss):
            loss = seasonal(loss, "bottom_loss").T.ravel()[within]
        left = _after(left, loss * left if as_fraction else loss)
    if area > 0:
        if evaporation is None:
            raise ValueError("an area needs evaporation")
        factor = np.full(days, peadj, np.float32)
        if potential_evaporation is not None:
            factor *= floats(potential_evaporation, "potential_evaporation", days)
        # Unlike SAC-SMA, a step takes the whole share of the interval, counted from midnight, in which it ends.
        shares = daily_shares(interval, diurnal)[local_hour // interval, np.newaxis]
        depth = (factor * seasonal(evaporation, "evaporation") * shares).T.ravel()[within]
        left = _after(left, _CMS_PER_MM_KM2_AN_HOUR / np.float32(interval) * depth * np.float32(area))
    return left


def _after(flow: NDArray[np.float32], loss: NDArray[np.float32]) -> NDArray[np.float32]:
    left = flow - loss
    return np.where(left < 0, np.float32(0), left)


def _dates(months: ArrayLike) -> NDArray[np.int64]:
    """Each day's place in `_EVERY_DATE`."""
    table = np.asarray(months, np.int64)
    if table.ndim != 2 or table.shape[1] != 3 or ((table < 1) | (table > [12, 31, 31])).any():
        raise ValueError("months needs rows of a month's number, its first day and its last day")
    days = table[:, 1:2] + np.arange(31)
    return np.asarray((31 * (table[:, :1] - 1) + days - 1)[days <= table[:, 2:]])


def _on_dates(curve: ArrayLike, name: str, dates: NDArray[np.int64]) -> NDArray[np.float32]:
    # Unlike SAC-SMA, each day is worked out from the 16th, so each is given as a span of its own.
    return mid_month_curve(floats(curve, name, 12), _EVERY_DATE)[dates]
