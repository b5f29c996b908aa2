"""What a table's times mean: their clock, which end of an interval they label, and whether one may repeat."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...core.messages import Message, input_error
from ...core.zones import ZoneMessage, zone_name
from .model import Table
from .names import labels_start
from .options import Stamp, current_options
from .times import WrittenTimes, written_times

Times = NDArray[np.datetime64]
_DAY_HINT = (
    "Give --stamps start if a row holds the day that it names, as is usual,\n"
    "or --stamps end if it holds the day before, which ends at 00:00 of that date.\n"
    "Write --stamps start=FILE if this is not so for all tables."
)


def in_utc(table: Table, written: WrittenTimes) -> Times:
    if written.offsets is None or not written.offsets.any():
        return written.times
    text = f"The times are converted from {zone_name(written.offsets[0] / 3600)} to UTC."
    hint = "Check that the files used with this one are in UTC, or state their zone."
    table.warnings.append(Message("warning", text, table.at(0, written.name), hint))
    return np.asarray(written.times - written.offsets.astype("timedelta64[s]"))


def on_own_clock(table: Table, written: WrittenTimes) -> tuple[Times, float | None]:
    """The times, and the hours by which they are ahead of UTC. Summer time becomes standard time."""
    if written.offsets is None:
        return written.times, None
    standard = int(written.offsets.min())
    if (moved := np.flatnonzero(written.offsets != standard)).size:
        text = f"The offset from UTC changes, so all times are put in {zone_name(standard / 3600)}."
        table.warnings.append(ZoneMessage("warning", text, table.at(int(moved[0]), written.name)))
    return written.times - (written.offsets - standard).astype("timedelta64[s]"), standard / 3600


def given_stamp(table: Table) -> Stamp | None:
    return current_options().named_stamp(table.file) or current_options().stamps


def are_starts(table: Table, written: WrittenTimes, *, instantaneous: bool = False) -> bool:
    """Whether each time is to be moved to the end of its interval. Raises InputError where that is in doubt."""
    options = current_options()
    named = options.named_stamp(table.file)
    if stamp := named or options.stamps:
        # A reading at an instant has no start; but a bare date is no instant, and a named file is meant.
        return stamp == "start" and (bool(named) or written.dates_only or not instantaneous)
    if written.dates_only:
        text = f"The dates have no time of day, so {str(written.times[0])[:10]} may be a day's start or its end."
        raise input_error(text, table.at(0, written.name), _DAY_HINT)
    for name in filter(labels_start, (written.clock_name, written.name)):
        text = f"Column {name} seems to give the start of each interval, and a time stamp is its end."
        raise input_error(text, table.at(None, name), "Give --stamps start, or --stamps start=FILE.")
    return False


def instants(table: Table) -> Times:
    """The time of each row in UTC, for a table whose rows are states and not intervals."""
    written = written_times(table)
    if written.dates_only:
        text = "The dates have no time of day, so each is taken for 00:00 at the start of that day."
        table.warnings.append(Message("warning", text, table.at(0, written.name), "Add the hour if that is wrong."))
    return in_utc(table, written)


def interval_ends(table: Table) -> Times:
    """The end of each row's interval in UTC, for rows that need not be regular.

    The interval is the commonest gap, or a day for bare dates.
    """
    written = written_times(table)
    times = in_utc(table, written)
    if not len(times) or not are_starts(table, written):
        return times
    if written.dates_only:
        return times + np.timedelta64(1, "D")
    starts, rows = np.unique(times, return_index=True)
    gaps, counts = np.unique(np.diff(starts), return_counts=True)
    if not len(gaps):
        raise input_error("One time does not show the interval.", table.at(0, written.name), "Give the interval's end.")
    interval = gaps[counts.argmax()]
    if (early := np.flatnonzero(np.diff(starts) < interval) + 1).size:
        text = f"{starts[early[0]]} is within the interval of {interval.item()} that starts at {starts[early[0] - 1]}."
        hint = "Correct the time, or leave --stamps start out if the rows are reports at odd times."
        raise input_error(text, table.at(int(rows[early[0]]), written.name), hint)
    ends: Times = times + interval
    return ends


def distinct_rows(table: Table, times: Times, same: Callable[[int, int], bool]) -> NDArray[np.intp]:
    """The rows in order of time, without those that repeat another. Raises InputError for a conflict."""
    rows = np.argsort(times, kind="stable")
    repeated = times[rows[1:]] == times[rows[:-1]]
    for first, second in zip(rows[:-1][repeated].tolist(), rows[1:][repeated].tolist(), strict=True):
        if not same(first, second):
            text = f"{times[first]} is given twice, here and on line {table.at(first).line}, with different values."
            raise input_error(text, table.at(second), "Keep one row for each time.")
    return np.concatenate([rows[:1], rows[1:][~repeated]])
