"""What INSQPLOT prints above its rows, and where the rating's stages fall on its scale."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.months import SHORT_MONTH_NAMES
from ....core.period import Period
from ....core.zone_codes import zone_code
from ...framework import Rating, Values32
from .cards import Definition

WIDTH = 101
_METRES_PER_FOOT = np.float32(0.3048)
_WIDEST_FIXED_LABEL = np.float32(99999999)


class Mark(NamedTuple):
    """A stage of the rating that has a symbol, in the printed units. It is NaN if the rating lacks it.

    One that `is_on_top` hides any other in its column.
    """

    name: str
    symbol: str
    stage: np.float32
    is_on_top: bool


def title_lines(plot: Definition, days: tuple[date, date], period: Period, segment_id: str) -> Iterator[AnyLine]:
    first, last = (Line("{:A3}{:I3},{:I4}", SHORT_MONTH_NAMES[day.month - 1], day.day, day.year) for day in days)
    template = " ***** {:A20} *****   INSTANTANEOUS DISCHARGE FROM {} TO {}   TIME ZONE={:A4}"
    title = Line(template, plot.title, first, last, zone_code(period.clock))
    yield "1"
    yield title + Line("   ***** {:A8} *****", segment_id) if period.is_forecast else title


def legend_lines(plot: Definition, english: bool) -> Iterator[AnyLine]:
    depth_units, flow_units = ("IN", "CFS") if english else ("MM", "CMS")
    named = "    {:A12}{:2X,A8}{:2X,A4}{:5X,I2} HOURS"
    yield "      TIME SERIES TABULATED OR PLOTTED"
    yield "    CONTENTS        I.D.    TYPE  TIME INTERVAL   PLOTTING SYMBOL     TABULATION LABEL(UNITS)"
    for depth, name in ((plot.precipitation, "PCN"), (plot.runoff, "INFW")):
        if depth:
            yield Line(named + "{:11X,A3}{:18X,A5}({})", depth.label, *depth.series, "N/A", name, depth_units)
    for number, (series, label, symbol) in enumerate(plot.plotted, 1):
        column = f" Q{number}  ({flow_units})" if number <= 2 else "    N/A"
        yield Line(named + "{:12X,A1}{:18X,A10}", label, *series, symbol, column)
    if plot.rating and not plot.rating.curve.loop:
        yield from (Line("      RATING CURVE {:A8} USED TO GENERATE STAGE SCALE", plot.rating_curve), "")


def shown_stages(metres: Values32, english: bool) -> Values32:
    return metres / _METRES_PER_FOOT if english else metres


def marks_of(plot: Definition, rating: Rating, english: bool) -> list[Mark]:
    flood = np.nan if rating.flood_stage is None else rating.flood_stage
    stages = shown_stages(np.array([flood, rating.curve.stages[0], rating.curve.stages[-1]], np.float32), english)
    names = ("FLOOD STAGE", "THE RATING CURVE LOWER LIMIT", "THE RATING CURVE UPPER LIMIT")
    symbols = (plot.flood_symbol, plot.lower_limit_symbol, plot.upper_limit_symbol)
    return [mark for mark in map(Mark, names, symbols, stages, (True, False, False)) if mark.symbol]


def stage_lines(marks: list[Mark], stages: Values32, english: bool) -> Iterator[AnyLine]:
    units = "(FT)" if english else "(M)"
    for mark in marks:
        yield Line("    THE SYMBOL FOR {} IS {} -- {:F10.2} {}", mark.name, mark.symbol, mark.stage, units)
    yield ""
    if english:
        yield Line("       STAGE SCALE (FT) {:F9.1}{:F10.1}", stages[0], stages[1:])
    else:
        yield Line("       STAGE SCALE (M)  {:F10.2}{:F9.1}", stages[:-1], stages[-1])


def column_of(stage: np.float32, stages: Values32) -> int | None:
    """The column of a stage, counted from 1, if it is within the stage scale."""
    if not stages[0] <= stage <= stages[-1]:
        return None
    for division, (lower, upper) in enumerate(pairwise(stages), 1):
        if lower <= stage < upper:
            return int((division - (upper - stage) / (upper - lower)) * 10 + np.float32(1.5))
    return WIDTH


def column_heads(plot: Definition, labels: Values32) -> Line:
    depths = f"{'PCN' if plot.precipitation else '':4}{'INFW' if plot.runoff else '':8}"
    label = "{:G10.3}" if labels[-1] > _WIDEST_FIXED_LABEL else "{:F10.1}"
    return Line(" TIME  {}Q1     {:A2}  0.0" + label, depths, "Q2" if len(plot.plotted) > 1 else "", labels[1:])
