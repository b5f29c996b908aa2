"""The rows of PLOT-TUL: a time, the listed values, and a line of the plot."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....core.clock import DayAndHour, day_and_hour
from ....core.compat import Compat
from ....core.keys import SeriesKey
from ....core.missing import to_codes
from ....core.period import Period, Span
from ....hydro.plot_scales import PlotScale
from ...framework import Values32
from ..rows import joined, row_times
from .definition import LEFT_COLUMNS, Definition, Entry
from .list_formats import appended, width_and_decimals, writer


class Mark(NamedTuple):
    """A flow of the rating, in the printed units, that is marked in every row."""

    flow: np.float32
    symbol: str


@dataclass(frozen=True)
class Rows:
    """The rows of one run. `values` are in the series' standard units."""

    plot: Definition
    values: Mapping[SeriesKey, Values32]
    marks: Sequence[Mark]
    period: Period
    english: bool
    compat: Compat

    def steps_left_out(self, call: Span) -> int:
        """The original leaves out as many steps at the end of a month as had passed when the run began."""
        if self.compat != "program" or self.period.is_forecast:
            return 0
        return ((call.first.day - 1) * 24 + call.begin % 24) // self.plot.interval

    def ends_with_a_note(self, call: Span) -> bool:
        """Whether the plot says that nothing is listed."""
        plot = self.plot
        if not plot.listed:
            return True
        if self.compat != "program" or not (plot.plot_interval > plot.interval or self.steps_left_out(call)):
            return False
        # The original runs out of values within a row, and says so too if it had not yet come to a listed one.
        for entry, opposite in zip(plot.entries, reversed(plot.entries), strict=True):
            if entry in plot.listed or (not entry.is_listed and opposite in plot.plotted):
                return not entry.is_listed
        return False

    def lines(self, call: Span, scale: PlotScale, *, is_punched: bool) -> Iterator[str]:
        plot, steps = self.plot, call.steps(self.plot.interval)
        stride = plot.plot_interval // plot.interval
        shown = np.arange(steps.start + stride - 1, steps.stop - self.steps_left_out(call), stride)
        times = row_times(self.period, call, plot.interval)[::stride][: len(shown)]
        values = {
            entry: entry.shown(self.values[entry.series][shown], self.english)
            for entry in {*plot.listed, *plot.plotted}
        }
        left = self._columns(plot.listed[:LEFT_COLUMNS], values, len(times))
        right = self._columns(() if is_punched else plot.listed[LEFT_COLUMNS:], values, len(times))
        control = "" if is_punched else " "
        for (day, hour), before, drawn, after in zip(
            times, left, self._drawn(values, times, scale), right, strict=True
        ):
            yield f"{control}{day.day:2}{hour:3}{before} {drawn}{after}"

    def _columns(self, entries: Sequence[Entry], values: Mapping[Entry, Values32], count: int) -> list[str]:
        rows = [""] * count
        for entry in entries:
            pairs = zip(rows, to_codes(values[entry]).tolist(), strict=True)
            if self.plot.has_other_intervals:
                width, decimals = width_and_decimals(entry.list_format)
                rows = [appended(row, value, width, decimals, self.compat) for row, value in pairs]
            else:
                write = writer(entry.list_format, self.compat)
                rows = [row + write(value) for row, value in pairs]
        return rows

    def _drawn(self, values: Mapping[Entry, Values32], times: Sequence[DayAndHour], scale: PlotScale) -> list[str]:
        plot, base = self.plot, scale.labels[0]
        grid = np.full((len(times), plot.width), " ")
        grid[[row for row, time in enumerate(times) if self._is_current_time(time)]] = plot.current_time_symbol or " "
        grid[:, ::10] = plot.ordinate_symbol or " "
        top = np.float32(plot.width // 10) * scale.step + base
        for flow, symbol in self.marks:
            if symbol and 0 <= flow <= top and 1 <= (column := (flow - base) * 10 / scale.step + 1) < plot.width + 1:
                grid[:, int(column) - 1] = symbol
        for entry in reversed(plot.plotted_by_the_original if self.compat == "program" else plot.plotted):
            columns = np.maximum((values[entry] - base) * 10 / scale.step + 1, 1)
            (rows,) = np.nonzero(columns < plot.width + 1)
            grid[rows, columns[rows].astype(np.intp) - 1] = entry.symbol or " "
        return joined(grid)

    def _is_current_time(self, time: DayAndHour) -> bool:
        """Whether a row is the nearest to the last observed time on that day."""
        if self.period.last_observed is None:
            return False
        present, half = day_and_hour(self.period.last_observed), self.plot.plot_interval // 2
        return time == present or (time.day == present.day and -half <= time.hour - present.hour < half)
