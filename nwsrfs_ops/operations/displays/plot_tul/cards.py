"""The cards of PLOT-TUL."""

from ...framework import Spec
from ...framework.declaring import Integer, IntegerText, Keyword, Layout, Series, Switch, Text

CARD_1 = Layout(
    "1",
    Integer("kind", (1, 5), "1: flow, with a rating; 0: flow, without; 9: another quantity", choices=(0, 1, 9)),
    IntegerText("new_page", (6, 10), "1: start a new page", default=0),
    IntegerText("width", (11, 15), "columns of the plot: 51, or 101 with up to three listed series", default=51),
    IntegerText("punch_option", (16, 20), "0: print the plot; 1: punch it; 2: both", default=0),
    IntegerText("scale_step", (21, 25), "least step of the scale, in the printed units", default=1),
    Integer("interval", (26, 30), "interval of the series that are shown", unit="h"),
    IntegerText("plot_interval", (31, 35), "hours between rows; a multiple of `interval`"),
    IntegerText("series_count", (36, 40), "number of series"),
    IntegerText("listed_count", (41, 45), "number of listed series, 1 to 8"),
    Text("ordinate_symbol", (50, 50), "symbol for the grid", default="I"),
    Text("current_time_symbol", (55, 55), "symbol for the last observed time", default="-"),
    IntegerText("criterion", (56, 60), "kinds 0 and 9: no plot unless a value reaches this", default=0),
    IntegerText("base_value", (61, 65), "bottom of the scale, in the printed units", default=0),
    Text("spare", (66, 70), "not used"),
)
CARD_2A = Layout(
    "2A",
    IntegerText("plot_stage", (1, 5), "no plot unless the stage reaches this, in the printed units", default=0),
    IntegerText(
        "flood_percent", (6, 10), "the scale shows the flood flow once a flow is so many percent short", default=0
    ),
    Text("flood_symbol", (15, 15), "symbol for the flood flow"),
    Text("rating_limit_symbol", (20, 20), "symbol for the rating's highest flow"),
    Text("record_symbol", (25, 25), "symbol for the flood of record"),
    Text("rating_curve", (28, 35), "name of the rating"),
    Text("rating_spare", (36, 50), "not used"),
    present=Switch("kind", on=(1,)),
    when="when the kind is 1",
)
CARD_2B = Layout(
    "2B", Text("label", (1, 40), "title of the plot"), present=Switch("kind", off=(1,)), when="when the kind is not 1"
)
CARD_3 = Layout(
    "3",
    Text("left_heading", (1, 20), "heading of the three columns left of the plot"),
    Text("right_heading", (21, 72), "heading of any columns right of it"),
)
# The end card shares this layout: only its content tells it from a series.
CARD_4 = Layout(
    "4",
    Series("series", (1, 8), (11, 14), "input: a series to show"),
    Keyword("use", (16, 19), "`LIST`, `PLOT` or `BOTH`", choices=("LIST", "PLOT", "BOTH"), default="BOTH"),
    Text("symbol", (21, 21), "plot symbol", default="*"),
    Text("list_format", (26, 33), "format of the listed value, such as `F8.1,`", choices=("F8.1,",), default="F8.1,"),
    Keyword("storage", (35, 35), "`S`: show CMSD as acre-feet or thousands of cubic metres", choices=("S",)),
    Text("interval_and_description", (36, 71), "optional: the series' own interval, a blank and a description"),
    when="once for each series; in a card deck, an end card with END in columns 1-3 follows",
    group="series_cards",
)

_END_MARKS = ("END", " END", "9999")


def is_end(card: Spec) -> bool:
    return card.series.id[:4].rstrip().upper() in _END_MARKS
