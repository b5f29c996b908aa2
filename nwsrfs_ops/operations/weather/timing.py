"""Matching the times of a data file to the intervals of a run.

Every rule looks at the whole file and at one interval, so that no value depends on where a run starts or ends.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ...core.clock import EARLIEST_OFFSET, LATEST_OFFSET, Clock
from ...core.messages import Message
from ...core.period import Period
from ...schema.fields import Columns
from ..framework import Context
from ..framework.declaring import Integer

Seconds = NDArray[np.int64]
Floats = NDArray[np.float64]

HOUR = 3600


def offset_field(columns: Columns) -> Integer:
    meaning = "the deck's clock minus the file's (UTC); -8 for PST; 0 or blank: that of `--utc-offset`"
    return Integer("utc_offset", columns, meaning, unit="hours", default=0)


def gap_field(columns: Columns) -> Integer:
    return Integer(
        "largest_gap", columns, "longest time between two samples that is filled; 0: none", unit="hours", default=0
    )


def check_timing(context: Context, interval: int, utc_offset: int, largest_gap: int = 0) -> None:
    if not EARLIEST_OFFSET <= utc_offset <= LATEST_OFFSET:
        hint = f"Give hours from {EARLIEST_OFFSET} to {LATEST_OFFSET}, ending in the field's last column."
        context.error(f"No time zone is {utc_offset} hours from UTC.", at="utc_offset", hint=hint)
    if largest_gap < 0:
        context.error("The largest gap cannot be negative.", at="largest_gap", hint="Use 12 for twice-daily soundings.")
    context.needs_interval(interval)


def offset_used(utc_offset: int, clock: Clock) -> float:
    """The hours that are added to a file's times: the card's `utc_offset`, or the clock's if the card has none."""
    return utc_offset or float(clock.utc_offset or 0)


def as_seconds(times: NDArray[np.datetime64]) -> Seconds:
    return times.astype("datetime64[s]").astype(np.int64)


def on_deck_clock(times: NDArray[np.datetime64], utc_offset: int, clock: Clock) -> Seconds:
    return as_seconds(times) + round(offset_used(utc_offset, clock) * HOUR)


def interval_ends(period: Period, interval: int) -> Seconds:
    return as_seconds(period.times(interval))


def check_overlap(times: NDArray[np.datetime64], utc_offset: int, period: Period | None) -> Iterator[Message]:
    """Warn of a file with nothing in the period. It is no error, since a part of a longer run may lie in a gap."""
    if period is None:
        return
    seconds = on_deck_clock(times, utc_offset, period.clock)
    start, end = as_seconds(np.array([period.start, period.end], "datetime64[s]"))
    if not ((seconds >= start) & (seconds <= end)).any():
        span = f"Its times go from {times.min()} to {times.max()}." if len(times) else "It holds no times."
        yield Message("warning", f"This operation's data file has nothing from {period}.", hint=span)


def neighbours(times: Seconds, targets: Seconds, largest_gap: int) -> tuple[Seconds, Seconds, NDArray[np.bool_]]:
    """For each target, the samples at or before and at or after it, and whether both exist within the gap."""
    before, after = np.searchsorted(times, targets, side="right") - 1, np.searchsorted(times, targets)
    inside = (before >= 0) & (after < len(times))
    before, after = np.where(inside, before, 0), np.where(inside, after, 0)
    if len(times):
        inside &= times[after] - times[before] <= largest_gap * HOUR
    return before, after, inside


def interpolate(times: Seconds, values: Floats, targets: Seconds, largest_gap: int) -> Floats:
    """The values at `targets`: linear between samples at most `largest_gap` hours apart, and NaN elsewhere."""
    known = ~np.isnan(values)
    if not known.any():
        return np.full(len(targets), np.nan)
    _, _, bridged = neighbours(times[known], targets, largest_gap)
    return np.where(bridged, np.interp(targets, times[known], values[known]), np.nan)
