"""A regular time series, as a file holds it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from ..core.keys import INTERVAL_HINT, INTERVALS
from ..core.limits import MOST_VALUES, refuse_long_span, refuse_many
from ..core.messages import Location, Message, input_error
from ..core.period import FIRST_YEAR, LAST_YEAR, Period

Locator = Callable[[int], Location]


@dataclass(frozen=True, eq=False)
class TimeSeries:
    """Values every `interval` hours. The first interval begins at `start`; a value belongs to its interval's end.

    `values` has one row per step, and columns if a step has several values. Blank `units` are the standard ones.
    `decimals` is the printed precision, and `declared_end` the end that a header promises, where a format has them.
    So are `time_zone`, the hours by which the times are ahead of UTC, and `time_scale` (INST, MEAN or ACCM).
    `places` gives the place in the file of a step's value, by the step's index; it must survive pickling.
    A table may also show its `quantity`, a key of `value_limits.LIMITS`, and that it is a `running_total`.
    `missing_words` has the steps at which it holds each word such as Ice.
    """

    start: datetime
    interval: int
    values: NDArray[np.floating]
    type: str = ""
    units: str = ""
    id: str = ""
    description: str = ""
    decimals: int | None = None
    declared_end: datetime | None = None
    warnings: tuple[Message, ...] = ()
    time_zone: float | None = None
    time_scale: str = ""
    qualifiers: tuple[str, ...] = ()
    ensemble: str = ""
    member: str = ""
    places: Locator | None = None
    quantity: str = ""
    running_total: bool = False
    missing_words: tuple[tuple[str, NDArray[np.intp]], ...] = ()

    @property
    def counts_from_midnight(self) -> bool:
        return not (self.start - datetime.min) % timedelta(hours=self.interval)

    @property
    def end(self) -> datetime:
        return self.start + timedelta(hours=self.interval * len(self.values))

    @property
    def values_per_step(self) -> int:
        return 1 if self.values.ndim == 1 else int(self.values.shape[1])

    def times(self) -> NDArray[np.datetime64]:
        steps = np.arange(1, len(self.values) + 1) * np.timedelta64(self.interval, "h")
        return np.datetime64(self.start, "m") + steps

    def over(self, period: Period) -> NDArray[np.floating]:
        """The values of `period`, missing where the series does not reach."""
        skipped = (period.series_start(self.interval) - self.start) // timedelta(hours=self.interval)
        window = np.full((period.length(self.interval), *self.values.shape[1:]), np.nan, self.values.dtype)
        first, last = max(skipped, 0), min(skipped + len(window), len(self.values))
        if first < last:
            window[first - skipped : last - skipped] = self.values[first:last]
        return window


@dataclass(frozen=True, eq=False)
class StepPlaces:
    """The place of a step's value. `rows` has each step's index for `locate`, or -1 in a gap, which has no line."""

    file: str
    locate: Locator
    rows: NDArray[np.int32]

    def __call__(self, step: int) -> Location:
        return Location(self.file) if self.rows[step] < 0 else self.locate(int(self.rows[step]))


def from_times(
    times: NDArray[np.datetime64],
    values: NDArray[np.floating],
    interval: int | None,
    source: str,
    *,
    stated: bool = False,
    locate: Locator | None = None,
) -> TimeSeries:
    """The series of time-stamped values, in any order. Gaps are missing. Raises InputError.

    The series has `interval`, or a divisor of it if the times show one; an interval that the file has `stated` is not
    doubted. Intervals may count from any time of day.
    `locate` gives the place of a value, by its index. The series keeps it, so it must survive pickling.
    """
    place = Location(source)
    if not len(times):
        raise input_error("There are no values.", place, "Give one row for each interval.")
    order = np.argsort(times, kind="stable")
    times, values = times[order].astype("datetime64[s]"), values[order]

    def at(row: int) -> Location:
        return locate(int(order[row])) if locate else place

    if not np.datetime64(f"{FIRST_YEAR}-01-02") <= times[0] <= times[-1] <= np.datetime64(f"{LAST_YEAR}-12-31"):
        raise input_error(f"The times run from {times[0]} to {times[-1]}.", place, "Use four-digit years.")
    _refuse_conflicts(times, values, at)
    interval = _checked_interval(times, interval, at, stated)
    steps = (times - times[0]) // np.timedelta64(interval, "h")
    stray = at(0) if steps[len(steps) // 2] > steps[-1] // 2 else at(len(steps) - 1)
    refuse_long_span("The series", times[0].item().year, times[-1].item().year, stray)
    refuse_many(
        "With its gaps, the series",
        (int(steps[-1]) + 1) * values[0].size,
        "values",
        MOST_VALUES,
        stray,
        "Check the years.",
    )
    regular = np.full((steps[-1] + 1, *values.shape[1:]), np.nan, values.dtype)
    regular[steps] = values
    rows = np.full(len(regular), -1, np.int32)
    rows[steps] = order
    places = StepPlaces(source, locate, rows) if locate else None
    return TimeSeries(times[0].item() - timedelta(hours=interval), interval, regular, places=places)


def _refuse_conflicts(times: NDArray[np.datetime64], values: NDArray[np.floating], at: Locator) -> None:
    for row in np.flatnonzero(times[1:] == times[:-1]):
        if not np.array_equal(values[row], values[row + 1], equal_nan=True):
            text = f"{times[row]} is given twice, as {values[row]} and as {values[row + 1]}."
            other = f" The other is on line {line}." if (line := at(int(row)).line) else ""
            raise input_error(text, at(int(row) + 1), f"Keep one row for each time.{other}")


def usual_gap(times: NDArray[np.datetime64]) -> float | None:
    """The commonest number of hours from one time to the next, and the shortest of several such."""
    lengths, counts = np.unique(_gaps(times), return_counts=True)
    return float(lengths[counts.argmax()]) / 3600 if len(lengths) else None


def _gaps(times: NDArray[np.datetime64]) -> NDArray[np.int64]:
    """The seconds from each time to the next different one."""
    gaps = np.diff(np.sort(times.astype("datetime64[s]").astype(np.int64), kind="stable"))
    return np.asarray(gaps[gaps > 0], np.int64)


def _checked_interval(times: NDArray[np.datetime64], wanted: int | None, at: Locator, stated: bool) -> int:
    seconds = times.astype(np.int64)
    gaps, usual = _gaps(times), usual_gap(times)
    if wanted is None and usual not in INTERVALS:
        found = f"The values are mostly {usual:g} hours apart" if usual else "One value does not show the interval"
        raise input_error(f"{found}, from {times[0]} on.", at(0), INTERVAL_HINT)
    interval = wanted or int(usual or 0)
    # A stray row or two do not make a shorter interval.
    if not stated and usual and (gaps == usual * 3600).sum() > (gaps == interval * 3600).sum():
        if usual in INTERVALS and not interval % usual and (len(gaps) > 1 or 2 * usual == interval):
            interval = int(usual)
        elif usual < interval and len(gaps) > 1:
            text = f"The values are mostly {usual:g} hours apart, and make no {interval}-hour intervals."
            hint = f"Give values at a whole number of hours that divides {interval}."
            raise input_error(text, at(int((np.diff(seconds) == usual * 3600).argmax()) + 1), hint)
    phases, counts = np.unique(seconds % (interval * 3600), return_counts=True)
    phase = phases[counts.argmax()] // 60 * 60
    if (off := np.flatnonzero(seconds % (interval * 3600) != phase)).size:
        origin = f"{phase // 3600:02}:{phase // 60 % 60:02}" if phase else "midnight"
        hint = f"A time stamp is the end of its interval, and {interval}-hour intervals count from {origin}."
        raise input_error(f"{times[off[0]]} is not the end of a {interval}-hour interval.", at(int(off[0])), hint)
    if len(gaps) > 1 and not stated and gaps.min() != interval * 3600:
        text = f"The values are at least {gaps.min() / 3600:g} hours apart from {times[0]} on, not {interval}."
        raise input_error(text, at(0), "Give a file with the series' interval, or change the interval in the deck.")
    return interval
