"""Running PLOT-TUL: the scale of each call, whether it is plotted, and where its lines go."""

from collections.abc import Iterator
from datetime import date
from functools import partial

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.clock import day_and_hour
from ....core.period import Span
from ....core.zone_codes import zone_code
from ....hydro.plot_scales import PlotScale, round_scale
from ...framework import Run, Values32
from ..stage_scale import StageScales
from .definition import LEFT_COLUMNS, PRINT, PUNCH, WITH_RATING, Definition
from .heading import Heading
from .list_formats import is_writable
from .rows import Mark, Rows

_RULE = "0" + "*" * 49
_NOTHING_LISTED = (_RULE, *["***NOTE**** THERE IS NO TIME SERIES TO BE LISTED"] * 3, _RULE)
_LOOP_WARNING = (
    "          *WARNING* RATING CURVE {:A8} HAS LOOP RATING OPTION TURNED ON,  A STAGE SCALE CANNOT BE COMPUTED"
)


class Plotter:
    """One run of a PLOT-TUL. Scales and warnings are worked out at once, and lines only when they are wanted."""

    def __init__(self, plot: Definition, run: Run) -> None:
        self._plot, self._run = plot, run
        self._heading = Heading(plot, run.english, zone_code(run.period.clock), run.segment_id)
        # Taken now, because a later operation may replace a series before the listing is made.
        self._values = {entry.series: run.values(entry.series) for entry in (*plot.listed, *plot.plotted)}
        flows = self._heading.marked_flows(plot.rating) if plot.rating else ()
        marks = list(map(Mark, flows, plot.rating_symbols))
        self._rows = Rows(plot, self._values, marks, run.period, run.english, run.options.compat)
        self._stage_scales = StageScales(run, plot.rating) if plot.rating else None
        self._has_rows = plot.has_other_intervals or all(is_writable(entry.list_format) for entry in plot.listed)
        self._has_plotted = False

    def plot_all(self) -> None:
        for call in self._run.period.calls:
            self._plot_call(call)

    def _plot_call(self, call: Span) -> None:
        plot, run, highest = self._plot, self._run, self._highest(call)
        if plot.kind != WITH_RATING and highest < plot.criterion:
            return
        scale = round_scale(highest, base=plot.base_value, divisions=plot.width // 10, least_step=plot.scale_step)
        stages = None
        if self._stage_scales and self._stage_scales.has_loop:
            self._stage_scales.warn_of_loop(call, "", "", "", Line(_LOOP_WARNING, plot.rating_curve))
        elif self._stage_scales:
            found = self._stage_scales.stages(call, np.append(scale.labels, highest) / self._heading.flow_factor)
            if self._heading.stage(found[-1]) < plot.plot_stage:
                return
            stages = found[:-1]
        run.display(call, partial(self._printed, call, scale, stages))
        if plot.punch_option != PRINT:
            run.punch(call, partial(self._punched, call, scale, stages))
        if not self._has_rows:
            run.warning(call, "", "0**WARNING** IN EX25 - THE FOLLOWING IS AN INVALID FORMAT:", self._joined_format())
        if not self._has_plotted:
            self._warn_of_losses(call)
        self._has_plotted = True

    def _highest(self, call: Span) -> np.float32:
        """The value that the scale must reach, in the printed units. The call's last step does not count."""
        plot, steps = self._plot, call.steps(self._plot.interval)
        highest = np.float32(0)
        for entry in plot.plotted:
            highest = np.fmax.reduce(self._values[entry.series][steps][:-1], initial=highest)
        flood_flow = plot.rating.flood_flow if plot.rating else None
        percent = np.float32(plot.flood_percent) + np.float32(0.1)  # as the original stores a whole number
        if flood_flow is not None and highest < flood_flow <= (1 + percent / 100) * highest:
            highest = flood_flow
        if not plot.plotted:
            return highest
        first = plot.plotted[0]._replace(is_storage=False) if self._scale_ignores_storage else plot.plotted[0]
        return np.float32(first.shown(np.asarray(highest), self._run.english))

    @property
    def _scale_ignores_storage(self) -> bool:
        """Whether the scale is made for CMSD although storage is plotted, as in the original's first metric plot."""
        is_storage = any(entry.is_storage for entry in self._plot.plotted[:1])
        return is_storage and self._run.options.compat == "program" and not (self._run.english or self._has_plotted)

    def _warn_of_losses(self, call: Span) -> None:
        plot, losses = self._plot, []
        if self._scale_ignores_storage:
            losses.append("the storage in TCUM, which is off its scale")
        if hours := self._rows.steps_left_out(call) * plot.interval:
            losses.append(f"up to {hours} hours at the end of {call}, because the run starts within that month")
        if self._run.options.compat == "program":
            losses += (str(entry.series) for entry in plot.plotted if entry not in plot.plotted_by_the_original)
        for loss in losses:
            self._run.warning(
                call, f"As in the original, the plot leaves out {loss}.", hint="--compat manual shows it."
            )

    def _printed(self, call: Span, scale: PlotScale, stages: Values32 | None) -> Iterator[AnyLine]:
        yield from self._heading.printed(self._month(call), scale.labels, stages)
        if self._has_rows and self._plot.punch_option != PUNCH:
            yield from self._rows.lines(call, scale, is_punched=False)
        if self._has_rows and self._rows.ends_with_a_note(call):
            yield from _NOTHING_LISTED

    def _punched(self, call: Span, scale: PlotScale, stages: Values32 | None) -> Iterator[AnyLine]:
        yield from self._heading.punched(self._month(call), scale.labels, stages)
        if self._has_rows:
            yield from self._rows.lines(call, scale, is_punched=True)

    def _month(self, call: Span) -> date:
        observed = self._run.period.last_observed
        return day_and_hour(observed).day if observed else call.last

    def _joined_format(self) -> str:
        """The one format that the original makes of the cards', for its warning."""
        formats = [entry.list_format.ljust(8) for entry in self._plot.listed]
        left, right = "".join(formats[:LEFT_COLUMNS]), "".join(formats[LEFT_COLUMNS:])
        return f"{'':13}(1X,I2, I3, {left:24}1X, {f'{self._plot.width}A1,':8}{right}  1X)"
