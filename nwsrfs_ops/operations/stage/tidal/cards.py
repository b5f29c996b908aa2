"""The cards of STAGEREV and of ADJUST-H."""

from ....cards.layout import UnreadableWording
from ....cards.list_directed import ListDirected
from ...framework.declaring import Integer, Layout, Series, Text

INDENT = " " * 10
BALANCES = ("balance_1", "balance_2", "balance_3", "balance_4")


def _unreadable(operation: str, card: int) -> UnreadableWording:
    lines = "", "", f"{INDENT}**ERROR**  {operation} INPUT ERROR", f"{INDENT}CARD {card} READ: TIME SERIES INFORMATION"
    return lambda text: lines


def _series(name: str, column: int, meaning: str, every: str | int) -> Series:
    return Series(name, (column, column + 7), (column + 9, column + 12), meaning, every=every)


TITLE = Layout("1", Text("title", (1, 72), "title"))

REVIEW_SERIES = ListDirected(
    "2",
    Integer("interval", (1, 4), "interval of the two stages", unit="h", default=1),
    _series("observed", 6, "input: observed stage, M", "interval"),
    _series("simulated", 20, "input: simulated stage, M", "interval"),
    Integer("output_interval", (36, 39), "interval of the five outputs, which must be 24", unit="h", default=24),
    _series("limits", 41, "output: the ranges' limits, M, in its first five values", "output_interval"),
    unreadable=_unreadable("STAGE REVIEW", 2),
)
REVIEW_BALANCES = ListDirected(
    "3",
    *(
        Text(
            name,
            (9 * n + 1, 9 * n + 8),
            f"output: identifier of the balance of range {n + 1}, M, which has the data type of the limits",
            default=None,
        )
        for n, name in enumerate(BALANCES)
    ),
    unreadable=_unreadable("STAGE REVIEW", 3),
)

ADJUST_INPUTS = ListDirected(
    "2",
    _series("simulated", 1, "input: hourly simulated stage, M", 1),
    _series("limits", 15, "input: the ranges' limits, M, in the first five values of a daily series", 24),
    unreadable=_unreadable("ADJUST-H", 2),
)
ADJUST_BALANCES = ListDirected(
    "3",
    *(_series(name, 14 * n + 1, f"input: daily balance of range {n + 1}, M", 24) for n, name in enumerate(BALANCES)),
    _series("adjusted", 57, "output: hourly adjusted stage, M", 1),
    unreadable=_unreadable("ADJUST-H", 3),
)
