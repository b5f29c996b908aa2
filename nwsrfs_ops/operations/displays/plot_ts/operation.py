"""The PLOT-TS operation: its report and punch, and which days it plots."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....cards.numbers import write_fixed
from ....core.keys import SeriesKey
from ....core.missing import to_codes
from ....core.months import water_years
from ....core.period import Period, Span
from ...framework import Carryover, Context, Dead, Operation, PlainValues, Reader, Run, Spec, Style, Values, Values32
from . import building, cards
from .page import Page, is_dropped_day
from .parameters import Criterion, Option, Plot, row_interval, value_position


@dataclass(frozen=True)
class PlotSeries(Operation):
    """Printer plots of any series, side by side. It changes no series and has no carryover."""

    layouts = (cards.HEADING, cards.PLOT, cards.CURVE, cards.PERIOD, cards.CRITERION)

    title: str
    option: Option
    plots: tuple[Plot, ...]
    period_count: int
    periods: tuple[Period, ...]
    criterion: Criterion | None

    @classmethod
    def parse(cls, reader: Reader) -> None:
        for _ in range(reader.read(cards.HEADING).plot_count):
            reader.read(cards.PLOT)
            reader.follow(cards.CURVE)
        reader.follow(cards.PERIOD)
        reader.follow(cards.CRITERION)

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        plotted = [(curve.get("series"), curve.get("value_name", "")) for curve in given.get("curves", ())]
        criterion = given.get("criterion"), given.get("criterion_value_name", "")
        implied = {"total_series": len(plotted) + ("criterion" in given and criterion not in plotted)}
        return {**implied, "plots": [{"series_count": len(plotted)}]} if len(given.get("plots", ())) == 1 else implied

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        option = building.build_option(spec, context)
        plots = building.build_plots(spec, context, option)
        periods = building.build_periods(spec, context) if option is Option.PERIODS else ()
        criterion = building.build_criterion(spec, context, plots) if option is Option.CRITERION else None
        operation = cls.from_spec(spec, option=option, plots=plots, periods=periods, criterion=criterion)
        building.check_total(context, spec.total_series, len(operation._series))
        context.reads(*dict.fromkeys(operation._series))
        context.needs_interval(row_interval(plots))
        return operation

    @property
    def _series(self) -> list[SeriesKey]:
        """The series of all curves, and the criterion's if it is not plotted. Card 1 counts these."""
        plotted = [curve.series for plot in self.plots for curve in plot.curves]
        return [*plotted, self.criterion.series] if self.criterion and not self._plot_of(self.criterion) else plotted

    def _plot_of(self, criterion: Criterion) -> Plot | None:
        return next((plot for plot in self.plots if plot.holds(criterion.series, criterion.value_name)), None)

    def dead_parameters(self) -> Iterator[Dead]:
        if self.option is not Option.PERIODS:
            yield Dead(("period_count",), "only option 2 plots given periods")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield Line("0          PLOT TIME SERIES OPERATION{:14X,A20}", self.title)
        if self.option is Option.WATER_YEAR:
            yield "0                    WATER YEAR PLOT (DAILY)"
        else:
            yield Line("0                    PLOT TIME INTERVAL = {:I2}  HOURS", row_interval(self.plots))
        for number, plot in enumerate(self.plots, 1):
            yield from _report_plot(number, plot, style.english)
        if self.option is Option.PERIODS:
            yield "0" + " " * 40 + "PERIODS TO BE PLOTTED"
            yield " " * 34 + "PERIOD        START           END"
            for number, period in enumerate(self.periods, 1):
                yield Line("{:34X,I3}{:7X,I2}/{:I2}/{:I4}{:5X,I2}/{:I2}/{:I4}", number, *_card_dates(period))
        if self.criterion:
            yield from self._report_criterion(self.criterion, style.english)

    def _report_criterion(self, criterion: Criterion, english: bool) -> Iterator[AnyLine]:
        # A criterion that is not plotted keeps its metric threshold, beside the units of the last plot.
        plot = self._plot_of(criterion)
        threshold = plot.shown([criterion.threshold], english)[0] if plot else criterion.threshold
        yield Line(
            "0                    TIME SERIES{:4X,A8}{:2X,A4}{:2X,I2}"
            "  IS USED AS THE PLOTTING CRITERIA TIME SERIES{:5X,A8}",
            *(*criterion.series, criterion.value_name),
        )
        yield Line(
            " " * 74 + "WITH A {} CRITERIA OF {:G12.5} {:A4}",
            *("MAXIMUM" if criterion.is_maximum else "MINIMUM", threshold),
            (plot or self.plots[-1]).shown_units(english),
        )

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield cards.HEADING.punch(self, plot_count=len(self.plots), total_series=len(self._series))
        for plot in self.plots:
            formats = {"bottom": _punch_format(plot.bottom), "top": _punch_format(plot.top)}
            scale = "LOG" if plot.logarithmic else "ARIT"
            yield cards.PLOT.punch(plot, formats=formats, scale=scale, series_count=len(plot.curves))
            yield from map(cards.CURVE.punch, plot.curves)
        for period in self.periods:
            names = (field.name for field in cards.PERIOD.fields)
            yield cards.PERIOD.punch(dict(zip(names, _card_dates(period), strict=True)))
        if criterion := self.criterion:
            yield cards.CRITERION.punch(
                criterion,
                formats={"threshold": _punch_format(criterion.threshold)},
                criterion=criterion.series,
                criterion_value_name=criterion.value_name,
            )

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        # Taken now, because a later operation may replace a series before the listing is made.
        values = {key: run.values(key) for key in self._series}
        page = Page(self.title, self.plots, values, run.english, run.period, run.options.compat == "program")
        if self.option is Option.WATER_YEAR:
            for months in water_years(run.period):
                run.display(months[-1], partial(page.water_year, months))
        else:
            for call in run.period.calls:
                run.display(call, partial(self._call, page, call))
        if page.drops_leap_day:
            _warn_of_dropped_day(run)
        return carryover

    def _call(self, page: Page, call: Span) -> Iterator[AnyLine]:
        if self.criterion and not _is_met(self.criterion, page.values[self.criterion.series], call):
            return
        parts = [call]
        if self.option is Option.PERIODS:
            parts = [part for period in self.periods if (part := call.clipped(period.first, period.last))]
        if parts:
            yield from page.call(parts)


def _warn_of_dropped_day(run: Run) -> None:
    for month in run.period.months:
        if is_dropped_day(month.last):
            text = (
                f"As in the original, the plot has no 29 February {month.year}, so it may misdate the days from then."
            )
            run.warning(month, text, hint="With --compat manual the dates are right.")


def _report_plot(number: int, plot: Plot, english: bool) -> Iterator[AnyLine]:
    (bottom, top), units = plot.limits(english), plot.shown_units(english)
    scale = "LOGARITHMIC" if plot.logarithmic else "ARITHMETIC"
    yield Line("0" + " " * 40 + "*** PLOT {:I2} ***", number)
    yield Line(" " * 16 + "PLOT SCALE IS {:A12}  USING  {:I3}  COLUMNS", scale, plot.width)
    yield Line(
        " " * 16 + "MIN ORDINATE = {:G12.5} {:A4}          MAX ORDINATE = {:G12.5} {:A4}", bottom, units, top, units
    )
    yield "0               TIME SERIES         I.D.       TYPE     TIME INTERVAL     PLOT SYMBOL"
    row = "{:18X,I4}{:12X,A8}{:5X,A4}{:10X,I2}{:15X,A1}{:10X,A8}"
    for position, curve in enumerate(plot.curves, 1):
        yield Line(row, position, *curve.series, curve.symbol, curve.value_name)


def _card_dates(period: Period) -> list[int]:
    return [part for day in (period.first, period.last) for part in (day.month, day.day, day.year)]


def _punch_format(value: np.float32) -> str:
    """The format with as many decimals as fit in the last eight of the field's ten columns, or else in all ten."""
    before_point = 0 if 0 <= value < 1 else len(f"{value:.9f}".partition(".")[0])
    decimals = max(7 - before_point, 0)
    return f"F10.{decimals}" if "*" in write_fixed(float(value), 8, decimals) else f"2X,F8.{decimals}"


def _is_met(criterion: Criterion, series: Values32, call: Span) -> bool:
    values = to_codes(series[call.steps(criterion.series.interval)])
    if values.ndim > 1:
        # The original tests every kind of value that is stored between the named one's first and last.
        position = value_position(criterion.series, criterion.value_name)
        values = values.ravel()[position : values.size - values.shape[1] + position + 1]
    return bool(np.any(values < criterion.threshold if criterion.is_maximum else values > criterion.threshold))
