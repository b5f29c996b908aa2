"""STAT-QME's cards, checks and report, and the order of what it prints."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.period import Period
from ...framework import Carryover, Context, Operation, Run, Spec, Style, Values32
from ...framework.declaring import Flag, Integer, Layout, Real, Row, Series, Switch, Text
from . import distributions, largest_errors, summaries
from .comparison import Comparison

CARD_1 = Layout(
    "1",
    Text("title", (1, 20), "name of the place"),
    Real("area", (21, 30), "drainage area", unit="KM2", role="structure"),
    Series("simulated", (33, 40), (42, 45), "input: simulated daily flow, CMSD", interval=(49, 50)),
    Series("observed", (53, 60), (62, 65), "input: observed daily flow, CMSD", interval=(69, 70)),
    Integer("read_options", (72, 72), "0: the multiyear tables alone; otherwise card 2 follows"),
)
CARD_2 = Layout(
    "2",
    Flag("yearly", (2, 5), "YEAR", "`YEAR`: a page for each water year"),
    Flag("quarterly", (7, 10), "QUAR", "`QUAR`: accumulated flow by quarter"),
    Flag("frequency", (12, 15), "FREQ", "`FREQ`: cumulative frequency of the daily percent error"),
    Real(
        "plot_top",
        (16, 25),
        "top of the exceedance plot; -1: 0.3 times the area; below 0.01: no plot",
        unit="CMSD",
        role="structure",
        default=0,
    ),
    Row(
        "flow_limits",
        (26, 55),
        6,
        "increasing limits between seven flow intervals; blank: by area",
        unit="CMSD",
        role="structure",
        default=0,
    ),
    present=Switch("read_options"),
    when="when column 72 of card 1 is not 0",
)

_DEFAULT_LIMITS_MM = np.array([0.032, 0.1, 0.32, 1, 3.2, 10], np.float32)
_CMSD_PER_MM_KM2 = np.float32(0.011574)
_LOWEST_PLOTTED_TOP, _LOWEST_REPORTED_TOP = np.float32(0.01), np.float32(0.1)


@dataclass(frozen=True)
class DailyFlowStatistics(Operation):
    """Tables that compare simulated with observed daily flow. It has no carryover and changes no series."""

    layouts = (CARD_1, CARD_2)

    title: str
    area: np.float32
    simulated: SeriesKey
    observed: SeriesKey
    yearly: bool
    quarterly: bool
    frequency: bool
    plot_top: np.float32
    flow_limits: tuple[np.float32, ...]

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        for name in ("simulated", "observed"):
            _check_flow(context, name, spec[name])
        context.reads(spec.simulated, spec.observed)
        if spec.area <= 0:
            text = "The area is not positive, so the depths in MM will mean nothing."
            context.warning(text, at="area", hint="Give the drainage area in square kilometres.")
        plot_top = np.float32(0.3) * spec.area if spec.plot_top == -1 else spec.plot_top
        context.adjusted("plot_top", plot_top)
        return cls.from_spec(spec, plot_top=plot_top, flow_limits=_flow_limits(context, spec.flow_limits, spec.area))

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield Line("0          STATISTICS OPERATION FOR {:A20}", self.title)
        yield "0                    TIME SERIES USED BY THIS OPERATION."
        yield "0               CONTENTS              I.D.       TYPE     TIME INTERVAL"
        row = "          {:A25}{:A8}     {:A4}       {:I2} HOURS"
        yield Line("0" + row, "SIMULATED DISCHARGE", *self.simulated)
        yield Line(" " + row, "OBSERVED DISCHARGE", *self.observed)
        yield f"0          MULTIYEAR {'AND YEARLY ' if self.yearly else ''}STATISTICS WILL BE COMPUTED."
        plot = Line("DISCHARGE EXCEEDENCE PLOT, WITH MAXIMUM DISCHARGE OF{:F10.0} CMS", self.plot_top)
        options = [
            (self.quarterly, "QUARTERLY FLOW ACCUMULATION TABLE"),
            (self.frequency, "CUMMULATIVE FREQUENCY TABLE"),
            (self.plot_top >= _LOWEST_REPORTED_TOP, plot),
        ]
        selected = [name for wanted, name in options if wanted]
        if selected:
            yield "0          OPTIONAL STATISTICAL OUTPUT SELECTED:"
        for number, name in enumerate(selected, 1):
            yield Line("0             {:I1}.  {}", number, name)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        # The series are taken now, because a later operation may replace them.
        simulated, observed, period = run.covering(self.simulated), run.covering(self.observed), run.period
        last = period.months[-1]

        @cache
        def comparison() -> Comparison:
            flows = _daily(simulated, self.simulated, period), _daily(observed, self.observed, period)
            return Comparison(*flows, period, self.title, self.area, self.flow_limits)

        @cache
        def yearly_pages() -> summaries.YearlyPages:
            return summaries.YearlyPages(comparison())

        def yearly_page(year: int) -> Iterator[AnyLine]:
            return yearly_pages().page(year)

        if self.yearly:
            for year, month in enumerate(month for month in period.months if month.month == 9 or month is last):
                run.display(month, partial(_without_warnings, partial(yearly_page, year)))
        run.display(last, partial(_without_warnings, lambda: self._final_pages(comparison())))
        return carryover

    def _final_pages(self, comparison: Comparison) -> Iterator[AnyLine]:
        yield from summaries.multiyear_page(comparison)
        if not len(comparison.days.position):
            return
        yield from largest_errors.by_day(comparison)
        yield from largest_errors.by_month(comparison)
        if self.quarterly:
            yield from distributions.quarterly_table(comparison)
        if self.frequency:
            yield from distributions.frequency_table(comparison)
        if self.plot_top >= _LOWEST_PLOTTED_TOP:
            yield from distributions.exceedance_plot(comparison, self.plot_top)


def _check_flow(context: Context, name: str, key: SeriesKey) -> None:
    if context.check_series(key, dimension="L3", units="CMSD", at=name) and key.interval != 24:
        text = f"The series {key} is not daily: the first values of each month are taken as its days."
        context.warning(text, at=name, hint="Use a series with an interval of 24 hours, such as MEAN-Q computes.")


def _flow_limits(context: Context, given: tuple[np.float32, ...], area: np.float32) -> tuple[np.float32, ...]:
    if given and all(upper > lower for lower, upper in pairwise((np.float32(-0.01), *given))):
        return given
    if any(given):
        text = "The flow limits do not increase from zero or above, so all six are replaced by limits from the area."
        context.warning(text, at="flow_limits", hint="Give six increasing flows, or leave all six blank.")
    limits = tuple(_DEFAULT_LIMITS_MM * (_CMSD_PER_MM_KM2 * area))
    context.adjusted("flow_limits", limits)
    return limits


def _daily(values: Values32, key: SeriesKey, period: Period) -> Values32:
    """A value for each day that the run touches. Of a shorter interval, these are each month's first values."""
    if key.interval == 24:
        return values
    days = np.full(period.days, np.nan, np.float32)
    for month in period.months:
        first = values[month.steps(key.interval)][: month.days]
        days[month.offset : month.offset + len(first)] = first
    return days


def _without_warnings(lines: Callable[[], Iterable[AnyLine]]) -> list[AnyLine]:
    """The lines, made without NumPy's warnings. A group without days divides by zero, and is not printed."""
    with np.errstate(all="ignore"):
        return list(lines())
