"""The PLOT-TUL operation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from ....cards.lines import AnyLine
from ....core.keys import SeriesKey
from ...framework import Carryover, Context, Operation, PlainValues, Reader, Run, Spec, Style, Values
from ..setting import setting
from . import building, cards, settings
from .definition import WITH_RATING, Definition
from .report import punched_cards, report_lines
from .running import Plotter

_BLANK_END_CARD = {"use": "", "symbol": "", "list_format": ""}


@dataclass(frozen=True)
class TulsaPlot(Definition, Operation):
    """A listing of up to eight series beside a printer plot. It changes no series and has no carryover."""

    layouts = (cards.CARD_1, cards.CARD_2A, cards.CARD_2B, cards.CARD_3, cards.CARD_4)

    @classmethod
    def parse(cls, reader: Reader) -> None:
        for layout in cls.layouts[:-1]:
            reader.follow(layout)
        reader.read_to_end(cards.CARD_4, cards.is_end, {"series": SeriesKey("END")})

    @classmethod
    def implied_values(cls, given: Values) -> PlainValues:
        rows = [row for row in given.get("series_cards", ()) if not ("series" in row and cards.is_end(row))]
        interval = given.get("interval") or next((row.series.interval for row in rows if "series" in row), 0)
        listed_count = sum(row.get("use") != "PLOT" for row in rows)
        return {
            **({"interval": interval} if interval else {}),
            "plot_interval": f"{interval:5}",
            "series_count": f"{len(rows):5}",
            "listed_count": f"{max(listed_count, 1):5}",
            "series_cards": [*(_implied_for_series(row, interval) for row in rows), _BLANK_END_CARD],
        }

    @classmethod
    def build(cls, spec: Spec, context: Context) -> Self:
        errors, used = building.ErrorCount(context), settings.corrected_card_1(spec, context)
        series_count, listed_count = setting(spec, context, "series_count"), setting(spec, context, "listed_count")
        settings.check_series_count(series_count, context)
        settings.check_listed_count(listed_count, used["width"], context)
        used |= {
            "plot_stage": setting(spec, context, "plot_stage"),
            "flood_percent": settings.flood_percent(spec, context),
        }
        rating = None
        if spec.kind == WITH_RATING and spec.rating_curve:
            with errors.as_one():
                rating = context.rating(spec.rating_curve, at="rating_curve", needed=False)
        entries = building.build_entries(spec, context, used["interval"], errors)
        used["width"] = building.check_counts(entries, series_count, listed_count, used["width"], context)
        errors.report()
        plot = cls.from_spec(spec, **used, rating=rating, entries=entries)
        if not context.failed:
            building.warn_of_quirks(plot, spec, context)
        context.shows(*(entry.series for entry in entries))
        context.needs_interval(plot.interval)
        return plot

    def report(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return report_lines(self)

    def punch(self, carryover: Carryover, style: Style) -> Iterator[AnyLine]:
        return punched_cards(self)

    def punch_defect(self, style: Style) -> str:
        return "" if self.listed_count else "card 1 says that no series is listed, which is an error"

    def run(self, run: Run, carryover: Carryover) -> Carryover:
        Plotter(self, run).plot_all()
        return carryover


def _implied_for_series(row: Values, interval: int) -> PlainValues:
    """A series needs a symbol only to be plotted and a format only to be listed, and has the interval in its name."""
    unused = {"LIST": {"symbol": ""}, "PLOT": {"list_format": ""}}.get(row.get("use", ""), {})
    own_interval = row.series.interval if "series" in row else 0
    return unused if own_interval in (0, interval) else {**unused, "interval_and_description": f"{own_interval:3}"}
