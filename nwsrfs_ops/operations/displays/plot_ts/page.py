"""The printed plots of PLOT-TS: time runs down the page, and the plots stand side by side."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....core.clock import DayAndHour
from ....core.keys import SeriesKey
from ....core.missing import to_codes
from ....core.months import SHORT_MONTH_NAMES, water_year
from ....core.period import Month, Period, Span
from ....core.zone_codes import zone_code
from ...framework.run import Values32
from ..rows import joined, row_times, rows_of
from .parameters import PAGE_WIDTH, Plot, row_interval, value_position

_TICK = 10
# A label gets one decimal for each of these that the top of its scale is below.
_DECIMAL_LIMITS = np.array([10000, 1000, 100, 10, 1, 0.1], np.float32)


@dataclass(frozen=True)
class Page:
    """What a run plots. With `drops_leap_day`, February has 28 days in 2000, as by the original's leap year test."""

    title: str
    plots: tuple[Plot, ...]
    values: Mapping[SeriesKey, Values32]
    english: bool
    period: Period
    drops_leap_day: bool

    def water_year(self, months: Sequence[Month]) -> Iterator[AnyLine]:
        yield Line("1 PLOT TIME SERIES{:8X,A20}          *** WATER YEAR - {:I4} ***", self.title, water_year(months[0]))
        yield from self._legend()
        slip = timedelta()
        for month in months:
            yield _month_name(month.month)
            if month.offset == 0 or month.month % 2 == 0:
                yield from self._axis()
            days = [month.first + timedelta(days=number) - slip for number in range(month.days)]
            if self.drops_leap_day and len(days) > 1 and is_dropped_day(days[-1]):
                days, slip = days[:-1], timedelta(days=1)
            yield from self._rows(month, [DayAndHour(day, 24) for day in days])

    def call(self, parts: Sequence[Span]) -> Iterator[AnyLine]:
        """One heading, then each of these parts of a month or of a forecast under an axis of its own."""
        times = [row_times(self.period, part, row_interval(self.plots)) for part in parts]
        first = times[0][0].day
        yield from [""] * 5 if self.period.is_forecast else ["1"]
        yield Line(
            "  PLOT TIME SERIES{:8X,A20}          *** {:A4}/ {:I4} ***          TIME ZONE = {}",
            *(self.title, SHORT_MONTH_NAMES[first.month - 1], first.year, zone_code(self.period.clock)),
        )
        yield from self._legend()
        for part, part_times in zip(parts, times, strict=True):
            yield from self._axis()
            yield from self._rows(part, part_times)

    def _legend(self) -> Iterator[AnyLine]:
        row = "{:8X,I4}{:9X,A8}{:2X,A4}{:7X,I2}{:8X,A12}{:6X,A1}{:10X,A8}"
        for number, plot in enumerate(self.plots, 1):
            yield Line("0" + " " * 30 + "PLOT{:I4}     UNITS=  {:A4}", number, plot.shown_units(self.english))
            yield "0     TIME SERIES      I.D.    TYPE  TIME INTERVAL      TITLE     PLOT SYMBOL"
            for position, curve in enumerate(plot.curves, 1):
                yield Line(row, position, *curve.series, curve.label, curve.symbol, curve.value_name)

    def _axis(self) -> Iterator[AnyLine]:
        names = (
            (" " * (plot.width // 2 - 4) + f"PLOT{number:4}").ljust(plot.width)
            for number, plot in enumerate(self.plots, 1)
        )
        yield ("0   DAY      " if row_interval(self.plots) == 24 else "0 DAY HR     ") + "".join(names)
        yield Line("0    {}", [_labels(plot, self.english) for plot in self.plots])

    def _rows(self, span: Span, times: Sequence[DayAndHour]) -> Iterator[str]:
        """A row for each of the times. A month's name stands above its first row, unless that is the first of all."""
        interval, month, slip = row_interval(self.plots), times[0].day.month, timedelta()
        for (day, hour), row in zip(times, self._drawn(span), strict=False):
            if self.drops_leap_day and is_dropped_day(day) and day != times[0].day:
                slip = timedelta(days=1)
            label = day + slip
            if label.month != month:
                month = label.month
                yield _month_name(month)
            yield (f"{label.day:7}    " if interval == 24 else f"{label.day:4}{hour:4}   ") + row

    def _drawn(self, span: Span) -> list[str]:
        interval = row_interval(self.plots)
        grid = np.tile(self._empty_row(), ((span.end - span.begin) // interval, 1))
        left = 0
        for plot in self.plots:
            for curve in plot.curves:
                values = self.values[curve.series][span.steps(curve.series.interval)]
                if values.ndim > 1:
                    values = values[:, value_position(curve.series, curve.value_name)]
                rows = rows_of(span, curve.series.interval, interval)
                grid[rows, _columns(plot, left, values, self.english)] = curve.symbol
            left += plot.width
        return joined(grid)

    def _empty_row(self) -> NDArray[np.str_]:
        row, left = np.full(PAGE_WIDTH + 1, " "), 0
        for plot in self.plots:
            row[left : left + plot.width + 1 : _TICK] = "."
            row[left] = "I"
            left += plot.width
        return row


def is_dropped_day(day: date) -> bool:
    """Whether this is 29 February of a year such as 2000, which the original takes for a common year."""
    return (day.month, day.day, day.year % 400) == (2, 29, 0)


def _month_name(month: int) -> str:
    return "0" + SHORT_MONTH_NAMES[month - 1]


def _scale(plot: Plot, english: bool) -> Values32:
    """The bottom and the top, as logarithms on a logarithmic plot."""
    return np.log10(plot.limits(english)) if plot.logarithmic else plot.limits(english)


def _labels(plot: Plot, english: bool) -> Line:
    decimals = np.count_nonzero(plot.limits(english)[1] < _DECIMAL_LIMITS)
    bottom, top = _scale(plot, english)
    ticks = bottom + np.arange(plot.width // _TICK, dtype=np.float32) * ((top - bottom) * _TICK / plot.width)
    return Line(f"{{:F10.{decimals}}}" + " " * (plot.width % _TICK), 10**ticks if plot.logarithmic else ticks)


def _columns(plot: Plot, left: int, values: Values32, english: bool) -> NDArray[np.intp]:
    """Each value's place in a row. A missing value is drawn as -999, and a value off the scale at its edge."""
    bottom, top = _scale(plot, english)
    heights = plot.shown(to_codes(values), english)
    if plot.logarithmic:
        heights = np.where(heights > 0, np.log10(heights), bottom)
    # The original adds a column that counts from 1 before it truncates, and that sum rounds in float32.
    places = np.nan_to_num(np.float32(left + 1) + (heights - bottom) / ((top - bottom) / plot.width))
    return np.asarray(np.clip(places, left + 1, left + plot.width), np.intp) - 1
