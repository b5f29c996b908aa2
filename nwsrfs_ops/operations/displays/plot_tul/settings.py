"""Checking and correcting the numbers on PLOT-TUL's first two cards, with the original's messages."""

from ....cards.lines import Line
from ....core.keys import INTERVAL_HINT, INTERVALS
from ...framework import Context, Spec
from ..setting import setting
from .definition import LEFT_COLUMNS, MOST_LISTED, NARROW, PRINT, PRINT_AND_PUNCH, PUNCH, WIDE

LARGEST_TYPED = 99999  # stands for 100000, which five columns cannot hold

_INCREMENT = "**WARNING** PREFERRED TIME INCREMENT OF PLOT = {:I5}"


def paragraph(*lines: str | Line) -> list[str | Line]:
    """A message as this operation prints it: indented, without carriage control, and followed by two empty lines."""
    return [*(Line("          {}", line) for line in lines), "", ""]


def corrected_card_1(spec: Spec, context: Context) -> dict[str, int]:
    """The settings of card 1 as they are used, but for its two counts."""
    kind, new_page = _kind(spec.kind, context), _new_page(setting(spec, context, "new_page"), context)
    width = _width(setting(spec, context, "width"), context)
    punch_option = _punch_option(setting(spec, context, "punch_option"), context)
    if punch_option != PRINT and width != NARROW:
        legacy = paragraph(
            Line("**WARNING** PLOT SIZE OPTION = {:I5}", width),
            Line("WITH PLOT PUNCH STREAM OPTION = {:I5}", punch_option),
            "PLOT SIZE MUST EQUAL 51 WITH PUNCH STREAM OPTION EQUAL TO 1 OR 2",
            "PLOT SIZE WILL BE CHANGED TO 51",
        )
        context.warning("A punched plot is 51 columns wide, so 51 is used.", *legacy, at="width", hint="Give 51.")
        width = NARROW
    scale_step, interval = _scale_step(setting(spec, context, "scale_step"), context), _interval(spec.interval, context)
    return {
        "kind": kind,
        "new_page": new_page,
        "width": width,
        "punch_option": punch_option,
        "scale_step": scale_step,
        "interval": interval,
        "plot_interval": _plot_interval(setting(spec, context, "plot_interval"), interval, context),
        "criterion": _amount(spec, context, "criterion"),
        "base_value": _amount(spec, context, "base_value"),
    }


def _kind(given: int, context: Context) -> int:
    if given in (0, 1, 9):
        return given
    legacy = paragraph(
        Line("**WARNING** PLOT SPECIFICATION = {:I5}", given),
        "PLOT SPECIFICATION MUST BE EQUAL TO 0,1 OR 9 ... ",
        "IF LESS THAN 0, IT WILL BE CHANGED TO 0 (NOT A HYDROGRAPH WITH A RATING CURVE)",
        "IF GREATER THAN 1, IT WILL BE CHANGED TO 9 (NOT A HYDROGRAPH)",
    )
    return _replaced(context, "kind", given, 0 if given < 0 else 9, legacy, "Give 0, 1 or 9.")


def _new_page(given: int, context: Context) -> int:
    if given in (0, 1):
        return given
    legacy = paragraph(
        Line("**WARNING** TOP OF PAGE OPTION = {:I5}", given),
        "TOP OF PAGE OPTION MUST EQUAL 0 OR 1 ... ",
        "IF LESS THAN 0, IT WILL BE CHANGED TO 0",
        "IF GREATER THAN 1, IT WILL BE CHANGED TO 1",
    )
    return _replaced(context, "new_page", given, int(given > 0), legacy, "Give 0 or 1.")


def _width(given: int, context: Context) -> int:
    if given in (NARROW, WIDE):
        return given
    legacy = paragraph(
        Line("**WARNING** INPUT PLOT SIZE OPTION = {:I5}", given),
        "PLOT SIZE MUST EQUAL 51 OR 101 ... ",
        "IF LESS THAN 100, IT WILL BE CHANGED TO 51",
        "IF GREATER THAN 99, IT WILL BE CHANGED TO 101",
    )
    return _replaced(context, "width", given, NARROW if given < 100 else WIDE, legacy, "Give 51 or 101.")


def _punch_option(given: int, context: Context) -> int:
    if given in (PRINT, PUNCH, PRINT_AND_PUNCH):
        return given
    legacy = paragraph(
        Line("**WARNING** PLOT PUNCH STREAM OPTION = {:I5}", given),
        "PLOT PUNCH STREAM OPTION MUST EQUAL 0, 1, OR 2",
        "IT WILL BE CHANGED TO 0",
    )
    return _replaced(context, "punch_option", given, PRINT, legacy, "Give 0, 1 or 2.")


def _scale_step(given: int, context: Context) -> int:
    if given > 0:
        return given + (given == LARGEST_TYPED)
    legacy = paragraph(
        Line("**WARNING** MINIMUM SCALE SPECIFICATION = {:I5}", given),
        "MINIMUM SCALE MUST BE BETWEEN 1 AND 99999 ...",
        "IF LESS THAN 0, IT WILL BE CHANGED TO 0",
        "IF EQUAL TO 99999, IT WILL BE CHANGED TO 100000",
    )
    text = f"scale_step is {given}, so the scale has no least step."
    context.warning(text, *legacy, at="scale_step", hint="Give 1 or more, unless steps down to 0.01 are wanted.")
    return 0


def _interval(given: int, context: Context) -> int:
    if given in INTERVALS:
        return given
    legacy = paragraph(
        Line("**WARNING** INPUT TIME INTERVAL OF TIME SERIES = {:I5}", given),
        "TIME INTERVAL MUST EQUAL 1,2,3,4,6,8,12, OR 24 ...",
        "IT WILL BE CHANGED TO 6",
    )
    return _replaced(context, "interval", given, 6, legacy, INTERVAL_HINT)


def _plot_interval(given: int, interval: int, context: Context) -> int:
    if given not in INTERVALS:
        reason = Line("TIME INCREMENT MUST EQUAL 1,2,3,4,6,8,12, OR 24 ...")
    elif given < interval:
        reason = Line("VALUE IS LESS THAN INTRVL = {:I5}", interval)
    elif given % interval:
        reason = Line("VALUE IS NOT AN EVEN MULTIPLE OF INTRVL = {:I5}", interval)
    else:
        return given
    legacy = paragraph(Line(_INCREMENT, given), reason, Line("IT WILL BE CHANGED TO {:I5}", interval))
    hint = f"Give a multiple of {interval} that divides 24."
    return _replaced(context, "plot_interval", given, interval, legacy, hint)


def _amount(spec: Spec, context: Context, name: str) -> int:
    given = setting(spec, context, name)
    if given < 0:
        context.warning(f"{name} is {given}, and 0 is used instead.", at=name, hint="Give 0 or more.")
    return max(given, 0) + (given == LARGEST_TYPED)


def flood_percent(spec: Spec, context: Context) -> int:
    given = setting(spec, context, "flood_percent")
    if given >= 0:
        return given
    legacy = paragraph(
        Line("**WARNING** PER CENT OF FLOOD FLOW = {:I5}", given),
        "PER CENT OF FLOOD FLOW MUST BE EQUAL TO OR GREATER THAN 0",
        "IF LESS THAN 0, IT WILL BE CHANGED TO 0",
    )
    return _replaced(context, "flood_percent", given, 0, legacy, "Give 0 or more.")


def _replaced(context: Context, name: str, given: int, used: int, legacy: list[str | Line], hint: str) -> int:
    context.warning(f"{name} is {given}, and {used} is used instead.", *legacy, at=name, hint=hint)
    return used


def check_series_count(count: int, context: Context) -> None:
    if count < 1:
        legacy = paragraph(
            Line("**ERROR** INPUT NUMBER OF TIME SERIES = {:I5}", count),
            "THERE MUST BE AT LEAST 1 TIME SERIES INPUT ... ",
        )
        hint = "Name at least one series, and give their number."
        context.error(f"The number of series is {count}.", *legacy, at="series_count", hint=hint)


def check_listed_count(count: int, width: int, context: Context) -> None:
    if not 1 <= count <= MOST_LISTED:
        legacy = paragraph(
            Line("**ERROR** INPUT NUMBER OF TIME SERIES TO LIST = {:I5}", count),
            "THERE MUST BE AT LEAST 1 TIME SERIES LISTED ... ",
            "AND NOT MORE THAN 8",
        )
        context.error(f"The number of listed series is {count}.", *legacy, at="listed_count", hint="List 1 to 8.")
    if count > LEFT_COLUMNS and width == WIDE:
        legacy = paragraph(
            Line("**ERROR** INPUT NUMBER OF TIME SERIES TO LIST = {:I3}", count),
            "AND PLOTSIZE OPTION = 101          PLEASE SET PLOTSIZE OPTION TO 51 IF TIME SERIES TO LIST IS GREATER 3",
        )
        text = f"A plot of 101 columns leaves room for three listed series, not {count}."
        context.error(text, *legacy, at="width", hint="Give a width of 51, or list fewer.")
