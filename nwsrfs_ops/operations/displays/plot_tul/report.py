"""PLOT-TUL's report and punched cards."""

from collections.abc import Iterator

from ....cards.lines import AnyLine, Line
from . import cards
from .definition import WITH_RATING, Definition
from .settings import LARGEST_TYPED

_VERSION = 2
_MARGIN = " " * 10


def report_lines(plot: Definition) -> Iterator[AnyLine]:
    numbers = [_VERSION, plot.kind, plot.new_page, plot.width, plot.punch_option, plot.scale_step, plot.interval]
    numbers += [plot.plot_interval, len(plot.entries), plot.listed_count]
    yield _MARGIN + f"GENERAL PLOT VARIABLES ... version {_VERSION} of PLOT-TUL"
    yield _names("NOVRSN IHYD NEWPG NPLTSZ NPUNCH MINSCL INTRVL NCRMNT NUMTS NMLIST ORDSYM CURTM")
    yield Line("      {:4X,F5.0}    {:A9}", numbers, (plot.ordinate_symbol, plot.current_time_symbol))
    yield from ("", _names("NPLCRT NBASE IDUMMY"), Line("      {:F9.0}", (plot.criterion, plot.base_value, 0)), "")
    if plot.kind == WITH_RATING:
        yield from (_MARGIN + "HYDROGRAPH VARIABLES ...", _names("NPLSTG NPRCNT FLDSYM RATLIM RCDMAX RC(1-2)"))
        texts = (*plot.rating_symbols, plot.rating_curve)
        yield Line("      {:4X,F5.0}    {:A9}", (plot.plot_stage, plot.flood_percent), texts)
        yield from ("", _names("IDUMMY IDUMMY IDUMMY"), Line("      {:4X,F5.0}", (0, 0, 0)), "")
    else:
        yield from (_MARGIN + "PLOT NAME LABEL ...", _MARGIN + plot.label, "")
    yield from (_MARGIN + "LEFT SIDE COLUMN HEADINGS ...", _MARGIN + plot.left_heading, "")
    if plot.has_right_side:
        yield from (_MARGIN + "RIGHT SIDE COLUMN HEADINGS ...", _MARGIN + plot.right_heading, "")
    yield _MARGIN + "TIME SERIES INFORMATION ..."
    yield _MARGIN + "TSID(1-2) TYPE      PLTOPT    SYMBOL    FRMT(1-2)    TSTIME    DESCRIPTION"
    yield _MARGIN + "========= ====      ======    ======    =========    ======    =============="
    for entry in plot.entries:
        yield Line(
            "{:10X,A8}{:2X,A4}{:6X,A4}{:8X,A1}{:9X,A8}{:1X,A1}{:2X,I2}{:7X,A20}",
            *(entry.series.id, entry.series.type, entry.use, entry.symbol, entry.list_format),
            *("S" * entry.is_storage, entry.series.interval, entry.description),
        )


def _names(names: str) -> Line:
    return Line(_MARGIN + "{:A9}", names.split())


def punched_cards(plot: Definition) -> Iterator[AnyLine]:
    numbers = {name: getattr(plot, name) for name in ("new_page", "width", "punch_option", "plot_interval")}
    numbers |= {name: min(getattr(plot, name), LARGEST_TYPED) for name in ("scale_step", "criterion", "base_value")}
    numbers |= {"series_count": len(plot.entries), "listed_count": plot.listed_count}
    yield cards.CARD_1.punch(plot, **numbers, spare="    0")
    if plot.kind == WITH_RATING:
        yield cards.CARD_2A.punch(plot, rating_spare="    0" * 3)
    else:
        yield cards.CARD_2B.punch(plot)
    yield cards.CARD_3.punch(plot, right_heading=plot.right_heading if plot.has_right_side else "")
    for entry in plot.entries:
        described = f"{entry.series.interval:3} {entry.description}"
        yield cards.CARD_4.punch(entry, storage="S" * entry.is_storage, interval_and_description=described)
    yield "END"
