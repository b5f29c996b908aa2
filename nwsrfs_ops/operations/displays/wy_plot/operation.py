"""WY-PLOT's parameters and report, and the order of what it prints."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.keys import SeriesKey
from ....core.months import water_year, water_years
from ....core.period import Month
from ...framework import Carryover, Context, Dead, Operation, Run, Spec, Style, Values32
from . import cards
from .plot import Plot
from .scales import choose_scale
from .volumes import volume_summary


@dataclass(frozen=True)
class WaterYearPlot(Operation):
    """A printer plot of daily flows for each water year. It has no carryover and changes no series."""

    layouts = (cards.CARD_1, cards.CARD_2, cards.CARD_3)

    title: str
    scale: str
    area: np.float32
    plot_top: np.float32
    flows: tuple[cards.Flow, ...]
    tabulated: cards.Tabulated

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        cards.check_card_1(spec, context)
        flows = tuple(cards.build_flow(row, context) for row in context.each(spec.flows, spec.flow_count))
        tabulated, plot_top = cards.build_tabulated(spec, context), cards.top_of_scale(spec)
        context.adjusted("plot_top", plot_top)
        context.reads(*(flow.series for flow in flows), *tabulated)
        if tabulated.precipitation.interval < 24:
            context.needs_interval(tabulated.precipitation.interval)
        return cls.from_spec(spec, plot_top=plot_top, flows=flows, tabulated=tabulated)

    def dead_parameters(self) -> Iterator[Dead]:
        if self.scale == "SLOG":
            yield Dead(("plot_top",), "the semi-log scale is fixed", "It serves the scales ARIT and MODS.")

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield Line("0          PLOT MEAN DAILY FLOWS FOR {:A20}", self.title)
        yield Line("0               AREA ABOVE FLOW-POINT={:F9.1} KM2", self.area)
        scale = {
            "SLOG": "SEMI-LOG",
            "MODS": "MODIFIED ARITHMETIC     MAX. ORDINATE={:F4.0} (CMSD/KM2)*100",
        }.get(self.scale, "ARITHMETIC     MAX. ORDINATE={:F6.0} CMSD")
        yield Line("0               PLOT SCALE IS " + scale, self.plot_top)
        yield Line("0          {:I2} DAILY FLOW TIME SERIES ARE PLOTTED", len(self.flows))
        yield ""
        yield "                T.S. I.D.   DATE TYPE       NAME     PLOT SYMBOL"
        for series, label, symbol in self.flows:
            yield Line("{:16X,A8}{:6X,A4}{:6X,A12}{:6X,A1}", series.id, series.type, label, symbol)
        if any(self.tabulated):
            yield "0          DAILY TOTALS OF THE FOLLOWING TIME SERIES ARE TABULATED ON THE PLOT."
            yield ""
            yield "                T.S. I.D.     DATA TYPE     TIME INTERVAL"
            yield from (Line("{:16X,A8}{:8X,A4}{:10X,I2} HOURS", *series) for series in self.tabulated if series)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        # The series are taken now, because a later operation may replace them.
        keys = (*(flow.series for flow in self.flows), *self.tabulated)
        values = {key: _in_whole_days(run, key) for key in keys if key}
        earlier: list[Month] = []
        for months in water_years(run.period):
            run.display(months[-1], partial(self._page, values, months, earlier, run.english))
            earlier = months
        return carryover

    def _page(
        self, values: dict[SeriesKey, Values32], months: list[Month], earlier: list[Month], english: bool
    ) -> list[AnyLine]:
        flows = [values[flow.series] for flow in self.flows]
        # Extreme areas and flows overflow, and print as asterisks.
        with np.errstate(all="ignore"):
            narrow = bool(self.tabulated.components)
            scale = choose_scale(self.scale, self.area, self.plot_top, english=english, narrow=narrow)
            return [
                *self._heading(water_year(months[0]), scale.units, "IN" if english else "MM"),
                *volume_summary(flows, months, earlier, self.area, english),
                *Plot(self.flows, self.tabulated, values, scale, english).lines(months),
            ]

    def _heading(self, year: int, flow_units: str, depth_units: str) -> Iterator[AnyLine]:
        yield Line(
            "1WATER YEAR {:I4}   MEAN DAILY FLOW PLOT FOR {:A20}     AREA={:F9.1} SQ.KM     UNITS ARE {}",
            *(year, self.title, self.area, flow_units),
        )
        yield f"{'':94}PCN=PRECIP. OR RAIN+MELT ({depth_units})"
        if self.tabulated.components:
            yield f"{'':94}INFW=RUNOFF OR CHANNEL INFLOW ({depth_units})"
        yield "           NUM.   T.S. I.D.   TYPE      NAME      SYM"
        for number, (series, label, symbol) in enumerate(self.flows, 1):
            yield Line("{:11X,I3}{:5X,A8}{:3X,A4}{:2X,A12}{:3X,A1}", number, series.id, series.type, label, symbol)


def _in_whole_days(run: Run, key: SeriesKey) -> Values32:
    """A series over all the days that the run touches. An unfinished day is missing; hours outside the run are 0."""
    if key.interval == 24:
        return run.covering(key)
    values, before = run.values(key), run.period.steps_before(key.interval)
    return np.pad(values, (before, run.period.days * (24 // key.interval) - before - len(values)))
