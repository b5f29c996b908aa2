"""Running INSQPLOT: the days and the scale of each call, and its rows."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ....cards.lines import AnyLine, Line
from ....cards.numbers import write_exponential, write_fixed, write_integer
from ....core.clock import day_and_hour
from ....core.keys import SeriesKey
from ....core.period import Span
from ....hydro.plot_scales import PlotScale, hydrograph_scale
from ...framework import Run, Values32
from ..rows import joined, row_times, rows_of
from ..stage_scale import StageScales
from . import heading
from .cards import Definition, Entry, grid_symbol
from .heading import WIDTH

_CFS_PER_CMS, _INCHES_PER_MM = np.float32(35.3147), np.float32(0.03937)
_LEAST_FLOW = np.float32(1e-7)
_LOOP_WARNING = (
    "0          *WARNING* RATING CURVE {:A8} HAS LOOP RATING OPTION TURNED ON, A STAGE SCALE CANNOT BE COMPUTED"
)

Chosen = NDArray[np.bool_]  # for each row of a call, whether it is plotted


class Plotter:
    """One run of an INSQPLOT. Scales and warnings are worked out at once, and lines only when they are wanted."""

    def __init__(self, plot: Definition, run: Run) -> None:
        self._plot, self._run, self._period, self._interval = plot, run, run.period, plot.interval
        # Taken now, because a later operation may replace a series before the listing is made.
        self._values = {key: run.values(key) for key in plot.series}
        self._flow_factor = _CFS_PER_CMS if run.english else np.float32(1)
        self._depth_factor = _INCHES_PER_MM if run.english else np.float32(1)
        self._stage_scales = StageScales(run, plot.rating) if plot.rating else None
        self._marks = heading.marks_of(plot, plot.rating, run.english) if plot.rating else []

    def plot_all(self) -> None:
        for call in self._period.calls:
            if (chosen := self._chosen(call)).any():
                self._plot_call(call, chosen)

    def _plot_call(self, call: Span, chosen: Chosen) -> None:
        plot, run, scale, stages = self._plot, self._run, self._scale(call, chosen), None
        if self._stage_scales and self._stage_scales.has_loop:
            self._stage_scales.warn_of_loop(call, Line(_LOOP_WARNING, plot.rating_curve))
        run.display(call, partial(self._title, call))
        if self._stage_scales and not self._stage_scales.has_loop:
            stages = heading.shown_stages(
                self._stage_scales.stages(call, scale.labels / self._flow_factor), run.english
            )
        run.display(call, partial(self._lines, call, chosen, scale, stages))

    def _in_call(self, key: SeriesKey, call: Span) -> tuple[NDArray[np.intp], Values32]:
        """The rows in which a series has a value, and those values."""
        return rows_of(call, key.interval, self._interval), self._values[key][call.steps(key.interval)]

    def _chosen(self, call: Span) -> Chosen:
        """The rows of the local days on which the selector has a value; without a selector, all."""
        ends = np.arange(call.begin, call.end, self._interval) + self._interval
        if self._plot.selector is None:
            return np.ones(len(ends), np.bool_)
        days = (ends + self._period.clock.day_starts - 1) // 24
        rows, flows = self._in_call(self._plot.selector, call)
        return np.isin(days, days[rows[flows >= 0]])

    def _scale(self, call: Span, chosen: Chosen) -> PlotScale:
        in_call = (self._in_call(entry.series, call) for entry in self._plot.plotted)
        flows = np.concatenate([values[chosen[rows]] for rows, values in in_call])
        shown = flows[flows > _LEAST_FLOW] * self._flow_factor
        return hydrograph_scale(shown, margin=0) if self._plot.selector else hydrograph_scale(shown)

    def _title(self, call: Span) -> Iterator[AnyLine]:
        steps = call.steps(self._interval)
        first, last = (
            day_and_hour(self._period.time_of(step, self._interval)) for step in (steps.start, steps.stop - 1)
        )
        yield from heading.title_lines(self._plot, (first.day, last.day), self._period, self._run.segment_id)
        yield from heading.legend_lines(self._plot, self._run.english)

    def _lines(self, call: Span, chosen: Chosen, scale: PlotScale, stages: Values32 | None) -> Iterator[AnyLine]:
        plot = self._plot
        if stages is not None:
            yield from heading.stage_lines(self._marks, stages, self._run.english)
        yield heading.column_heads(plot, scale.labels)
        write_flow = partial(flow_text, leading_zero=self._run.options.compat == "program")
        depths = (
            self._column(entry, call, self._depth_factor, depth_text) for entry in (plot.precipitation, plot.runoff)
        )
        flows = (self._column(entry, call, self._flow_factor, write_flow) for entry in (*plot.plotted, None)[:2])
        rows = zip(
            row_times(self._period, call, self._interval),
            *depths,
            *flows,
            self._drawn(call, scale, stages),
            strict=True,
        )
        for number, ((day, hour), precipitation, runoff, first, second, drawn) in enumerate(rows):
            if chosen[number]:
                yield f" {day.day:2}-{hour:2} {precipitation:3} {runoff:3}{first:8}{second:8} {drawn}"
            elif number and chosen[number - 1]:
                yield "0"
        yield "0"

    def _column(self, entry: Entry | None, call: Span, factor: np.float32, write: Callable[[float], str]) -> list[str]:
        texts = [""] * ((call.end - call.begin) // self._interval)
        if entry:
            rows, values = self._in_call(entry.series, call)
            for row, value in zip(rows.tolist(), (values * factor).tolist(), strict=True):
                texts[row] = write(value)
        return texts

    def _drawn(self, call: Span, scale: PlotScale, stages: Values32 | None) -> list[str]:
        period = self._period
        grid = np.full(((call.end - call.begin) // self._interval, WIDTH), " ")
        if period.is_forecast and (observed := period.observed_steps(self._interval)):
            grid[observed - 1] = "-"
        grid[:, ::10] = grid_symbol(period.is_forecast)
        if stages is not None:
            for mark in sorted(self._marks, key=lambda mark: mark.is_on_top):
                if column := heading.column_of(mark.stage, stages):
                    grid[:, column - 1] = mark.symbol
        per_column = scale.labels[-1] / 100
        for entry in self._plot.plotted:
            rows, values = self._in_call(entry.series, call)
            columns = np.fmin(values[values >= 0] * self._flow_factor / per_column + 1 + np.float32(0.5), WIDTH)
            grid[rows[values >= 0], columns.astype(np.intp) - 1] = entry.symbol
        return joined(grid)


def depth_text(depth: float) -> str:
    """A depth in three characters. One that is missing or negative is blank."""
    if not depth >= 0:
        return ""
    if depth >= float(np.float32(9.95)):
        return write_integer(int(min(depth, 1000)), 3)
    return write_fixed(depth, 3, 2 if depth < 1 else 1)


def flow_text(flow: float, leading_zero: bool = True) -> str:
    """A flow in eight characters. One that is missing or negative is a zero with a minus sign."""
    if flow > 1e7:
        return write_exponential(flow, "G", 8, 1, leading_zero)
    flow = flow if flow >= 0 else -0.0
    return write_fixed(flow, 8, (flow < 10) + (flow < 100), leading_zero)
