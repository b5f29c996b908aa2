"""The INSQPLOT operation, with its report and punch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ....cards.lines import AnyLine, Line
from ...framework import Carryover, Context, Operation, PlainValues, Run, Spec, Style, Values
from ..setting import setting
from . import cards
from .plot import Plotter


@dataclass(frozen=True)
class DischargePlot(cards.Definition, Operation):
    """A printer plot of flows, beside a listing of two flows and two depths. It changes no series."""

    layouts = (cards.CARD_1, cards.CARD_2, cards.CARD_3, cards.CARD_4)

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        return {"tabulate": (0, cards.PRECIPITATION, cards.BOTH)[min(len(given.get("tabulated", ())), 2)]}

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        cards.check_tabulate(spec, context)
        rating = context.rating(spec.rating_curve, at="rating_curve", needed=False) if spec.rating_curve else None
        selector = setting(spec, context, "criterion_series")
        cards.check_counts(spec.series_count, selector, context)
        tabulated = tuple(cards.build_depth(card, context) for card in context.each(spec.tabulated))
        plotted = tuple(cards.build_flow(card, context) for card in context.each(spec.plotted, spec.series_count))
        cards.check_rating_symbols(spec, context)
        plot = cls.from_spec(spec, criterion_series=selector, rating=rating, tabulated=tabulated, plotted=plotted)
        cards.check_intervals(plot, context)
        context.shows(*plot.series)
        context.needs_interval(plot.interval)
        return plot

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield Line("0          INSTANTANEOUS FLOW PLOT DISCHARGE FOR {:A20}", self.title)
        yield Line(
            "0          PLOT TIME INTERVAL ={:I2} HOURS   NUMBER OF DISCHARGE TIME SERIES TO BE PLOTTED ={:I2}",
            *(self.interval, len(self.plotted)),
        )
        yield from ("0                    TIME SERIES USED BY THIS OPERATION", "")
        yield "                CONTENTS                 I.D.         TYPE      TIME INTERVAL     PLOTTING SYMBOL"
        for series, label, symbol in (*self.tabulated, *self.plotted):
            yield Line(
                "0{:15X,A12}{:13X,A8}{:5X,A4}{:7X,I2} HOURS{:15X,A3}", label, *series, f" {symbol}" if symbol else "N/A"
            )
        if self.selector:
            yield Line(
                "0          TIME SERIES ID={:A8} TYPE={:A4} TIME INTERVAL={:I2} HOURS MUST HAVE AT LEAST ONE"
                " NON-MISSING VALUE FOR",
                *self.selector,
            )
            yield " " * 40 + "A DAY BEFORE ANY TIME SERIES WILL BE PLOTTED"
        yield Line(
            "0          THE FIRST{:I2} TIME SERIES WILL BE TABULATED", len(self.tabulated) + len(self.plotted[:2])
        )
        if self.rating_curve:
            yield from (
                Line("0          A STAGE SCALE WILL BE COMPUTED USING RATING CURVE {:A8}.", self.rating_curve),
                "0",
            )
            marks = (
                ("FLOOD STAGE", self.flood_symbol),
                ("THE RATING CURVE LOWER LIMIT", self.lower_limit_symbol),
                ("THE RATING CURVE UPPER LIMIT", self.upper_limit_symbol),
            )
            yield from (f"{'':11}{name} WILL BE INDICATED BY THE SYMBOL {symbol}" for name, symbol in marks if symbol)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        yield cards.CARD_1.punch(self, series_count=len(self.plotted))
        yield from map(cards.CARD_2.punch, self.tabulated)
        yield from map(cards.CARD_3.punch, self.plotted)
        if self.rating_curve:
            yield cards.CARD_4.punch(self)

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        Plotter(self, run).plot_all()
        return carryover
