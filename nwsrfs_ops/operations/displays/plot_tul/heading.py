"""What PLOT-TUL prints above its rows, for the printer and for the punch."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context
from functools import cached_property
from operator import add

import numpy as np

from ....cards.lines import AnyLine, Line
from ....core.missing import to_code
from ....core.months import SHORT_MONTH_NAMES
from ....core.units import conversion, convert
from ...framework import Rating, Values32
from ..numbers import four_characters
from .definition import NARROW, PRINT, PUNCH, WITH_RATING, Definition, Entry

_MARGIN = " " * 11
_SYMBOL_NAMES = ("FLOOD STAGE", "RATING UPPER LIMIT", "MAX OF RECORD")
_MISSING = np.float32(np.nan)
_THREE_DIGITS = Context(prec=3, rounding=ROUND_HALF_UP)


@dataclass(frozen=True)
class Heading:
    """The headings of one run. Each plot has its own `month`, flow `labels` and, with a rating, `stages` in M."""

    plot: Definition
    english: bool
    zone: str
    segment_id: str

    def printed(self, month: date, labels: Values32, stages: Values32 | None) -> Iterator[AnyLine]:
        """The printer's heading. It gets a few lines also when the plot is only punched."""
        plot, is_printed = self.plot, self.plot.punch_option != PUNCH
        yield from ["1"] if plot.new_page else [""] * 6
        if not is_printed:
            yield from self._legend_beside_the_punch()
            yield from [self._areas(plot.rating)] if plot.rating else []
            return
        yield from (Line("{}         {}", self._title(month), self._units), "")
        yield from self._legend()
        yield ""
        if plot.rating:
            facts, areas = self._facts(plot.rating), self._areas(plot.rating)
            stray = [areas] * (plot.punch_option != PRINT)  # the original sends the punch's line to the printer
            if plot.width == NARROW and not plot.has_right_side:
                yield from [*facts, areas, *stray]
            else:
                yield from [*stray, *map(add, facts, self._record(plot.rating)), areas]
            yield ""
        if stages is not None:
            yield Line(" " * 21 + "STAGE{}", _scale(self.stage(stages), 10))
        right_heading = plot.right_heading if plot.has_right_side else ""
        yield Line(" DA HR{:A20}{}{}", plot.left_heading, _scale(labels, 10), right_heading)

    def punched(self, month: date, labels: Values32, stages: Values32 | None) -> Iterator[AnyLine]:
        plot = self.plot
        yield from (self._title(month), "")
        if plot.kind != WITH_RATING:
            legend = [self._named(entry) for entry in plot.plotted]
            yield from [*legend[:-1], *(last + f"     {self._units}" for last in legend[-1:])]
            yield ""
        if plot.rating:
            yield from self._facts(plot.rating)
            yield ""
        if stages is not None:
            yield Line(" " * 20 + "STAGE{}", _scale(self.stage(stages), 9))
        yield Line("DA HR{:A20}{}", plot.left_heading, _scale(labels, 9))

    @cached_property
    def flow_factor(self) -> np.float32:
        """From the rating's flows to the plot's, which is taken to be the factor of the first plotted series."""
        if self.plot.plotted:
            return self.plot.plotted[0].conversion(self.english)[0]
        return conversion("CMS", "CFS" if self.english else "CMS")[0]

    def stage(self, metres: Values32 | np.float32 | None) -> Values32:
        """Stages in the printed units, with NaN for None."""
        return convert(np.asarray(_MISSING if metres is None else metres), "M", "FT" if self.english else "M")

    def marked_flows(self, rating: Rating) -> tuple[np.float32, np.float32, np.float32]:
        """The flood flow, the rating's highest flow and the rounded record flow, in the printed units or NaN."""
        flows = rating.flood_flow, rating.curve.flows[-1], rating.record and rating.record.flow
        flood, highest, record = (_MISSING if flow is None else np.float32(flow) * self.flow_factor for flow in flows)
        return flood, highest, np.float32(_THREE_DIGITS.create_decimal(float(record))) if record > 0 else record

    @property
    def _units(self) -> str:
        return f"*** {'ENGLISH' if self.english else 'METRIC'} UNITS ***"

    def _title(self, month: date) -> Line:
        plot, name = self.plot, Line("{:A40}", self.plot.label)
        if plot.kind == WITH_RATING:
            names = (plot.rating.station, plot.rating.river) if plot.rating else (plot.rating_curve, "")
            name = Line("{:A20}- {:A20}", *names)
        when = SHORT_MONTH_NAMES[month.month - 1], month.year
        return Line(" {}{:5X,A4}{:I4}{:2X,A4}{:5X,A8}", name, *when, self.zone, self.segment_id)

    def _named(self, entry: Entry) -> Line:
        names = entry.series.id, entry.series.type, entry.shown_units(self.english), entry.description
        return Line(_MARGIN + "{:A1} = {:A8} {:A4} ({:A4}){:5X,A20}", entry.symbol, *names)

    @property
    def _explains_symbols(self) -> bool:
        return self.plot.kind == WITH_RATING and all(self.plot.rating_symbols)

    def _legend(self) -> list[Line]:
        lines = [self._named(entry) for entry in self.plot.plotted]
        if self._explains_symbols:
            for number, line in enumerate(lines[: len(_SYMBOL_NAMES)]):
                lines[number] = line + f"     {self.plot.rating_symbols[number]} = {_SYMBOL_NAMES[number]}"
        return lines

    def _legend_beside_the_punch(self) -> Iterator[Line]:
        if self._explains_symbols:
            rating = self.plot.rating
            identifier = (rating and rating.item("NWS-ID")) or self.plot.rating_curve
            zero = rating.curve.gage_zero if rating else None
            datum = self.stage(np.float32(to_code(_MISSING) if zero is None else zero))
            ends = Line(" " * 22 + "NWS-ID =     {:A8}", identifier), Line(" " * 15 + "DATUM  = {:F10.2}", float(datum))
            yield from (line + end for line, end in zip(self._legend(), ends, strict=False))

    def _facts(self, rating: Rating) -> list[Line]:
        bankfull = rating.item("BANKFULL-STG")
        metres = rating.flood_stage, rating.warning_stage, None if bankfull is None else np.float32(bankfull)
        flood, warning, bankfull_stage = (float(self.stage(stage)) for stage in metres)
        flood_flow, products = self.marked_flows(rating)[0], (*rating.products, "")
        return [
            Line(
                _MARGIN + "FLOOD STAGE   ={:F7.1}{:A4}   FLOOD FLOW     ={:F10.1}",
                flood,
                rating.flood_stage_kind,
                flood_flow,
            ),
            Line(_MARGIN + "WARNING STAGE ={:F7.1}       BANKFULL STAGE ={:F10.1}", warning, bankfull_stage),
            Line(_MARGIN + "PLOT STAGE    ={:F7.1}       FCST CRITERIA  = {:A5}", self.plot.plot_stage, products),
        ]

    def _record(self, rating: Rating) -> list[Line]:
        """The three lines on the flood of record, which stand right of those of `_facts`."""
        stage, when = (rating.record.stage, rating.record.date) if rating.record else (None, None)
        month_day_year = (0, 0, -999) if when is None else (when // 1000000, when // 10000 % 100, when % 10000)
        return [
            Line(" " * 24 + "MAX OF RECORD  STAGE ={:F9.1}", float(self.stage(stage))),
            Line(" " * 39 + "FLOW  ={:F9.1}", self.marked_flows(rating)[2]),
            Line(" " * 23 + "DATE  = {:I2}-{:I2}-{:I4}", *month_day_year),
        ]

    def _areas(self, rating: Rating) -> Line:
        factor = conversion("KM", "MI" if self.english else "KM")[0]
        # The original converts a missing area too.
        areas = [
            np.float32(to_code(_MISSING) if area is None else area) for area in (rating.total_area, rating.local_area)
        ]
        return Line(
            _MARGIN + "TOTAL AREA = {:F9.1}       LOCAL AREA     = {:F9.1}" + " " * 24 + "COMMENTS             ={:A20}",
            *(area * (factor * factor) for area in areas),
            rating.record.comment if rating.record else "",
        )


def _scale(labels: Values32, second_width: int) -> Line:
    return Line(f"{{}}{{:F{second_width}.1}}{{:F10.1}}", first_label(labels[0]), labels[1], labels[2:])


def first_label(value: np.float32) -> str:
    """The label at the bottom of a scale, which has four characters."""
    if value > np.float32(9999.995):
        return "    "
    text = str(int(value)) if -1000 < value <= -100 else four_characters(value)
    return " 0.0" if text == ".000" else text
