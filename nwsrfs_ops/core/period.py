"""The period of a run, its calendar months, and the calls in which the legacy computes it."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from .clock import DEFAULT_CLOCK, Clock

FIRST_YEAR, LAST_YEAR = 1000, 9998
_YEARS_AHEAD = 10
_HOUR = timedelta(hours=1)


def days_in_month(year: int, month: int) -> int:
    return 31 if month == 12 else (date(year, month + 1, 1) - date(year, month, 1)).days


def full_year(year: int, month: int) -> int:
    """The legacy's reading of a short year on a card: from 90 years before today to 10 years after."""
    if not 0 <= year <= 99:
        return year + 1900 if 100 <= year <= 136 else year
    today = date.today()
    year += (today.year // 100 + 1) * 100
    while (year, month) > (today.year + _YEARS_AHEAD, today.month):
        year -= 100
    return year


class RunKind(StrEnum):
    """Which legacy program a run follows."""

    HISTORICAL = "historical"  # MCP3 and ESP call each operation once for each calendar month
    FORECAST = "forecast"  # FCST calls it once for the whole run


@dataclass(frozen=True)
class Span:
    """A part of a period, from the deck's day `first` to its day `last`.

    `begin`, `end` and the period's own `period_begin` are in hours from the start of the period's first day.
    """

    first: date
    last: date
    begin: int
    end: int
    period_begin: int

    def __str__(self) -> str:
        return "the run"

    @property
    def noun(self) -> str:
        """What messages call a part of this kind."""
        return "run"

    @property
    def days(self) -> int:
        """The number of days that it touches."""
        return (self.last - self.first).days + 1

    @property
    def offset(self) -> int:
        """The number of the period's days before it."""
        return self.begin // 24

    def clipped(self, first: date, last: date) -> Self | None:
        """Its part from the day `first` to the day `last`, if it has one."""
        first, last = max(first, self.first), min(last, self.last)
        if first > last:
            return None
        begin, end = (24 * (self.offset + (day - self.first).days) for day in (first, last))
        return replace(self, first=first, last=last, begin=max(begin, self.begin), end=min(end + 24, self.end))

    def steps(self, interval: int) -> slice:
        """Where it lies in a series of the period."""
        skipped = self.period_begin // interval
        return slice(self.begin // interval - skipped, self.end // interval - skipped)


@dataclass(frozen=True)
class Month(Span):
    """The part of one calendar month that lies in a period."""

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}"

    @property
    def noun(self) -> str:
        return "month"

    @property
    def year(self) -> int:
        return self.first.year

    @property
    def month(self) -> int:
        return self.first.month

    @property
    def first_day(self) -> int:
        return self.first.day

    @property
    def last_day(self) -> int:
        return self.last.day


@dataclass(frozen=True)
class Period:
    """The hours from `start` to `end` on a deck's clock. A forecast run has a `last_observed` time.

    A series of the period has a value for each interval that ends after `start` and no later than `end`. Dates, and
    hours of the day, are those of the deck's day: see `Clock`.
    """

    start: datetime
    end: datetime
    clock: Clock = DEFAULT_CLOCK
    kind: RunKind = RunKind.HISTORICAL
    last_observed: datetime | None = None

    @classmethod
    def of_days(cls, first: date, last: date, clock: Clock = DEFAULT_CLOCK) -> "Period":
        """The period from the start of the day `first` to the end of the day `last`."""
        return cls(clock.start_of(first), clock.end_of(last), clock)

    def __str__(self) -> str:
        return " to ".join(self.spelled_ends())

    def spelled_ends(self) -> tuple[str, str]:
        """The start and the end as messages give them: as days if both are midnights that end a day, else as times."""
        if self.first_hour or self.hours % 24 or self.clock.day_starts:
            return stamp(self.start), stamp(self.end)
        return str(self.first), str(self.last)

    def as_forecast(self, last_observed: datetime) -> "Period":
        return replace(self, kind=RunKind.FORECAST, last_observed=last_observed)

    def until(self, end: datetime) -> "Period":
        """The first part of this period."""
        return replace(self, end=end)

    def whole_months(self) -> "Period":
        last = self.last.replace(day=days_in_month(self.last.year, self.last.month))
        return Period.of_days(self.first.replace(day=1), last, self.clock)

    @property
    def is_forecast(self) -> bool:
        return self.kind is RunKind.FORECAST

    @property
    def first(self) -> date:
        """The first day that it touches."""
        return self.clock.internal(self.start).date()

    @property
    def last(self) -> date:
        """The last day that it touches."""
        return (self.clock.internal(self.end) - _HOUR).date()

    @property
    def days(self) -> int:
        """The number of days that it touches."""
        return (self.last - self.first).days + 1

    @cached_property
    def first_hour(self) -> int:
        """The hours of the first day that have passed at the start, from 0 to 23."""
        return self.clock.internal(self.start).hour

    @cached_property
    def hours(self) -> int:
        return (self.end - self.start) // _HOUR

    def length(self, interval: int) -> int:
        """The number of values in a series of the period."""
        return self.steps_until(self.end, interval)

    def steps_until(self, time: datetime, interval: int) -> int:
        """The number of steps that end no later than `time`."""
        hours = min(max((time - self.start) // _HOUR, 0), self.hours)
        return (self.first_hour + hours) // interval - self.steps_before(interval)

    def steps_before(self, interval: int) -> int:
        """The steps of the first day that have ended by the start."""
        return self.first_hour // interval

    def steps_into(self, interval: int, step: int) -> int:
        """How many steps of `step` hours have passed at the start, of a series' first and longer `interval`."""
        return self.first_hour % interval // step

    def interval_ends(self, interval: int, step: int) -> slice:
        """The steps of `step` hours at whose ends a series with a longer `interval` has its values."""
        stride = interval // step
        return slice(stride - 1 - self.steps_into(interval, step), None, stride)

    def observed_steps(self, interval: int) -> int:
        """The number of steps up to the last observed time: in a historical run, all."""
        return self.steps_until(self.last_observed or self.end, interval)

    def series_start(self, interval: int) -> datetime:
        """When the first interval of a series begins. A long one may begin before the period does."""
        return self.clock.step_start(self.start, interval)

    def time_of(self, step: int, interval: int) -> datetime:
        """The end of a step's interval, on the deck's clock."""
        return self.series_start(interval) + timedelta(hours=(int(step) + 1) * interval)

    def times(self, interval: int) -> NDArray[np.datetime64]:
        """The end of every step, on the deck's clock."""
        steps = np.arange(1, self.length(interval) + 1) * np.timedelta64(interval, "h")
        return np.datetime64(self.series_start(interval), "m") + steps

    @cached_property
    def months(self) -> tuple[Month, ...]:
        """The calendar months, whatever the kind of run."""
        begin, end = self.first_hour, self.first_hour + self.hours
        return tuple(
            Month(
                date(year, month, first),
                date(year, month, last),
                max(offset * 24, begin),
                min((offset + last - first + 1) * 24, end),
                begin,
            )
            for year, month, first, last, offset in self.month_table.tolist()
        )

    @cached_property
    def month_table(self) -> NDArray[np.int64]:
        """The year, month, first day, last day and offset of each of `months`."""
        first, last = np.datetime64(self.first, "D"), np.datetime64(self.last, "D")
        months = np.arange(first.astype("datetime64[M]"), last.astype("datetime64[M]") + 1)
        starts = months.astype("datetime64[D]")
        firsts, lasts = np.maximum(starts, first), np.minimum((months + 1).astype("datetime64[D]") - 1, last)
        years, month = np.divmod(months.astype(np.int64), 12)
        days = np.array([firsts - starts + 1, lasts - starts + 1, firsts - first]).astype(np.int64)
        rows = np.column_stack([years + 1970, month + 1, *days])
        return np.compress(firsts <= lasts, rows, axis=0)

    def month_starts(self, interval: int) -> NDArray[np.int64]:
        """The index of each month's first step in a series of the period; the first is 0."""
        return np.maximum(self.month_table[:, 4] * (24 // interval) - self.steps_before(interval), 0)

    def month_of(self, step: int, interval: int) -> Month:
        return self.months[int(np.searchsorted(self.month_starts(interval), step, side="right")) - 1]

    @cached_property
    def calls(self) -> tuple[Span, ...]:
        """The parts for which the legacy calls an operation: each month, or all of a forecast run at once."""
        if self.is_forecast:
            return (Span(self.first, self.last, self.first_hour, self.first_hour + self.hours, self.first_hour),)
        return self.months

    def call_starts(self, interval: int) -> NDArray[np.int64]:
        """The index of each call's first step in a series of the period; the first is 0."""
        return np.zeros(1, np.int64) if self.is_forecast else self.month_starts(interval)

    def ends_call(self, time: datetime) -> bool:
        """Whether a call ends at this time."""
        return any(call.end == self.first_hour + (time - self.start) // _HOUR for call in self.calls)

    def call_of(self, step: int, interval: int) -> Span:
        return self.calls[0] if self.is_forecast else self.month_of(step, interval)


def stamp(time: datetime) -> str:
    return time.isoformat(timespec="minutes")
