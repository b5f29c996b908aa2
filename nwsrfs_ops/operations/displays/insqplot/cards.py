"""The cards of INSQPLOT, their checks, and the values that they give."""

from dataclasses import dataclass
from typing import NamedTuple

from ....core.keys import INTERVALS, SeriesKey
from ...framework import Context, Rating, Spec, StopReading
from ...framework.declaring import Count, Integer, IntegerText, Layout, Series, Switch, Text

PRECIPITATION, RUNOFF, BOTH = 1, 2, 3
_ERROR = "0          **ERROR** "

CARD_1 = Layout(
    "1",
    Text("title", (1, 20), "title"),
    Integer("series_count", (24, 25), "number of flows, at least 1"),
    Integer("tabulate", (30, 30), "depths to list: 0: none; 1: precipitation; 2: runoff; 3: both", choices=range(4)),
    IntegerText("criterion_series", (34, 35), "0: plot every day; k: only days on which flow k has a value", default=0),
    Text("rating_curve", (38, 45), "optional: name of the rating for a stage scale"),
)
CARD_2 = Layout(
    "2",
    Series("series", (3, 10), (12, 15), "input: precipitation or runoff, MM", interval=(19, 20)),
    Text("label", (29, 40), "label"),
    present=Switch("tabulate", amounts=(1, 2, 3)),
    repeat=lambda known: 2 if known.tabulate == BOTH else 1,
    when="once for each depth, precipitation first",
    group="tabulated",
)
CARD_3 = Layout(
    "3",
    Series("series", (3, 10), (12, 15), "input: instantaneous flow, CMS", interval=(19, 20)),
    Text("label", (29, 40), "label"),
    Text("symbol", (45, 45), "plot symbol: not a blank, nor that of the grid", default="*"),
    repeat=Count("series_count"),
    when="once for each flow",
    group="plotted",
)
CARD_4 = Layout(
    "4",
    Text("flood_symbol", (5, 5), "symbol for the flood stage"),
    Text("lower_limit_symbol", (10, 10), "symbol for the rating's lowest stage"),
    Text("upper_limit_symbol", (15, 15), "symbol for its highest stage"),
    present=Switch("rating_curve", amounts=("A",)),
    when="when card 1 names a rating",
)


class Entry(NamedTuple):
    """A series of the display. A depth has no symbol."""

    series: SeriesKey
    label: str
    symbol: str = ""


@dataclass(frozen=True)
class Definition:
    """The checked values of an INSQPLOT. `rating` is None if it names none, or if the deck does not hold it."""

    title: str
    tabulate: int
    criterion_series: int
    rating_curve: str
    rating: Rating | None
    tabulated: tuple[Entry, ...]
    plotted: tuple[Entry, ...]
    flood_symbol: str
    lower_limit_symbol: str
    upper_limit_symbol: str

    @property
    def series(self) -> list[SeriesKey]:
        return [entry.series for entry in (*self.tabulated, *self.plotted)]

    @property
    def interval(self) -> int:
        """The hours from one row to the next."""
        return min(key.interval for key in self.series)

    @property
    def precipitation(self) -> Entry | None:
        return self.tabulated[0] if self.tabulate in (PRECIPITATION, BOTH) else None

    @property
    def runoff(self) -> Entry | None:
        return self.tabulated[-1] if self.tabulate in (RUNOFF, BOTH) else None

    @property
    def selector(self) -> SeriesKey | None:
        """The flow whose values choose the days to plot, if there is one."""
        return self.plotted[self.criterion_series - 1].series if self.criterion_series > 0 else None


def grid_symbol(is_forecast_program: bool) -> str:
    return "!" if is_forecast_program else "."


def check_tabulate(spec: Spec, context: Context) -> None:
    if not 0 <= spec.tabulate <= BOTH:
        legacy = _ERROR + "OPTION TO TABULATE THE PCPN AND RUNOFF TIME SERIES IS NOT IN THE PROPER RANGE."
        hint = "Use 0 for nothing, 1 for precipitation, 2 for runoff or 3 for both."
        context.error(f"There is no tabulation option {spec.tabulate}.", legacy, at="tabulate", hint=hint)
        raise StopReading


def check_counts(count: int, selector: int, context: Context) -> None:
    if count < 1:
        text = f"The number of plotted series is {count}, and must be at least 1."
        legacy, hint = _ERROR + "NUMBER OF TIME SERIES TO PLOT IS ZERO", "Give the number of cards that name a flow."
        context.error(text, legacy, at="series_count", hint=hint)
        raise StopReading
    if selector > count:
        legacy = _ERROR + "PLOT OPTION PARAMETER IS GREATER THAN NUMBER OF TIME SERIES TO BE PLOTTED"
        text = f"Flow {selector} cannot choose the days, because the last is number {count}."
        context.error(text, legacy, at="criterion_series", hint="Give the number of a flow, or 0 for every day.")


def build_depth(card: Spec, context: Context) -> Entry:
    context.check_series(card.series, dimension="L", units="MM")
    return Entry(card.series, card.label)


def build_flow(card: Spec, context: Context) -> Entry:
    context.check_series(card.series, dimension="L3/T", units="CMS")
    if card.symbol in ("", grid := grid_symbol(not context.calibration)):
        legacy = _ERROR + f"INVALID PLOTTING SYMBOL OF ' ' OR '{grid}'"
        text = f"A flow's symbol cannot be a blank, nor {grid!r}, which draws the grid."
        context.error(text, legacy, at="symbol", hint="Type another character in column 45.")
    return Entry(card.series, card.label, card.symbol)


def check_rating_symbols(spec: Spec, context: Context) -> None:
    grid = grid_symbol(not context.calibration)
    if name := next((field.name for field in CARD_4.fields if spec[field.name] == grid), None):
        legacy = _ERROR + f"INVALID PLOTTING SYMBOL ({grid}) ENTERED"
        context.error(
            f"{grid!r} draws the grid.", legacy, at=name, hint="Type another character, or a blank for no mark."
        )


def check_intervals(plot: Definition, context: Context) -> None:
    if plot.interval in INTERVALS and (odd := [key for key in plot.series if key.interval % plot.interval]):
        legacy = _ERROR + "ALL TIME INTERVALS MUST BE AN EVEN MULTIPLE OF THE SMALLEST TIME INTERVAL."
        text = f"The interval of {odd[0]} is no multiple of the shortest, {plot.interval} hours."
        context.error(text, legacy, hint="Change one of the intervals with CHANGE-T.")
