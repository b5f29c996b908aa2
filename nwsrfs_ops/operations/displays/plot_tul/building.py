"""Checking PLOT-TUL's series, and that card 1 counts them rightly."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ....cards.lines import Line
from ....core.keys import INTERVALS
from ....series.data_types import DataType
from ...framework import Context, Spec
from .cards import is_end
from .definition import LEFT_COLUMNS, MOST_LISTED, NARROW, Definition, Entry
from .list_formats import has_valid_shape, is_writable, width_and_decimals
from .settings import check_series_count, paragraph

_DESCRIPTION_LENGTH = 20
_INTERVAL_WORD = re.compile("[-+0-9]?[0-9]")
_FORMAT_HINT = "Give a format such as F8.1, with its comma, starting in column 26."


class ErrorCount:
    """The number of errors as the original counts them: one for a rating or a series, however many it prints."""

    def __init__(self, context: Context) -> None:
        self._context, self._uncounted = context, 0

    def _printed(self) -> int:
        return sum(message.severity == "error" for message in self._context.messages)

    @contextmanager
    def as_one(self) -> Iterator[None]:
        before = self._printed()
        yield
        self._uncounted += max(self._printed() - before - 1, 0)

    def report(self) -> None:
        if count := self._printed() - self._uncounted:
            legacy = Line("THERE ARE {:I5}   ERRORS INDICATED", count), "*** THIS OPERATION WILL BE IGNORED ***"
            self._context.echo(*paragraph(*legacy))


def build_entries(spec: Spec, context: Context, interval: int, errors: ErrorCount) -> tuple[Entry, ...]:
    """The series of the cards 4. One whose card is faulty is neither listed nor plotted."""
    entries: list[Entry] = []
    first_plotted: DataType | None = None
    for card in context.each([card for card in spec.series_cards if not is_end(card)]):
        word = card.interval_and_description.strip().partition(" ")[0]
        if word and not _INTERVAL_WORD.fullmatch(word) and not context.tolerates():
            _refuse_interval(word, interval, context)
            continue
        own_interval, description = _interval_and_description(card.interval_and_description, interval, context)
        key = card.series.every(own_interval)
        with errors.as_one():
            context.check_series(key)
        kind, use = context.data_type(key.type), card.use if _is_sound(card, context) else ""
        entry = Entry(
            key, use, card.symbol, card.list_format, card.storage == "S", description, kind.units if kind else ""
        )
        if entry.is_plotted and kind:
            first_plotted = first_plotted or kind
            _check_units(entry, kind, first_plotted, interval, context)
        entries.append(entry)
    return tuple(entries)


def _refuse_interval(word: str, usual: int, context: Context) -> None:
    """The original's error, after which it does not count the card."""
    if len(word) > 2:
        template = "0          **ERROR** INPUT LISTING FORMAT FOR THE TIMESERIES TIME INTERVAL = {:A2} IS NOT VALID."
    else:
        template = "+*** ERROR - IN UFA2I - CHARACTER STRING CONTAINS NON-NUMERIC CHARACTERS : {:A2}"
    hint = f"Type {usual} and a blank before a description."
    context.error(f"{word!r} is no interval.", Line(template, word), at="interval_and_description", hint=hint)


def _interval_and_description(text: str, usual: int, context: Context) -> tuple[int, str]:
    word, _, rest = text.strip().partition(" ")
    at = "interval_and_description"
    if word and not _INTERVAL_WORD.fullmatch(word):
        hint = f"Type {usual} and a blank before a description; the original refuses one without."
        context.warning(f"{word!r} is no interval, and is taken as the description's first word.", at=at, hint=hint)
        word, rest = "", text
    if word and int(word) not in (0, *INTERVALS):
        context.warning(f"No interval is {word} hours, so {usual} is used.", at=at, hint="Give a divisor of 24.")
    return int(word) if word and int(word) in INTERVALS else usual, rest.strip()[:_DESCRIPTION_LENGTH].rstrip()


def _is_sound(card: Spec, context: Context) -> bool:
    if card.use != "PLOT" and not has_valid_shape(card.list_format):
        template = "0          **ERROR** INPUT LISTING FORMAT FOR THE TIMESERIES = {:A8} IS NOT VALID."
        text = f"{card.list_format!r} is no format for a listed value."
        hint = _FORMAT_HINT if card.use in ("LIST", "BOTH") else "Give a format such as F8.1, or set the use to PLOT."
        context.error(text, Line(template, card.list_format), at="list_format", hint=hint)
        return False
    if card.use not in ("LIST", "PLOT", "BOTH"):
        legacy = paragraph(
            Line("**ERROR** INPUT DISPLAY OPTION = {:A4}", card.use),
            "DOES NOT EQUAL ANY OF AVAILABLE CHOICES ... LIST / PLOT / BOTH",
        )
        context.error(f"{card.use!r} is no use for a series.", *legacy, at="use", hint="Type LIST, PLOT or BOTH.")
        return False
    return True


def _check_units(entry: Entry, kind: DataType, first: DataType, interval: int, context: Context) -> None:
    if (kind.dimension, kind.units) != (first.dimension, first.units):
        legacy = paragraph(
            "**ERROR** ALL THE TIME SERIES TO BE PLOTTED DO NOT HAVE IDENTICAL DIMENSION CODES, UNITS AND/OR TIME"
            " INTERVALS",
            Line(
                "{:A4}  VS.  {:A4}     AND/OR     {:A4}  VS.  {:A4}     AND/OR     {:I5}  VS.  {:I5}",
                *(first.dimension, kind.dimension, first.units, kind.units, interval, interval),
            ),
        )
        text = f"The series {entry.series} is in {kind.units}, but the plot is in {first.units}."
        context.error(text, *legacy, at="series", hint="LIST it, or give it a plot of its own.")


def check_counts(entries: tuple[Entry, ...], series_count: int, listed_count: int, width: int, context: Context) -> int:
    """Compare the counts on card 1 with the series found. Returns the width of the plot that they leave room for."""
    found, listed = len(entries), sum(entry.is_listed for entry in entries)
    has_refused_card = context.surroundings.is_strict and context.failed  # which explains a wrong count
    agreed = "THE LATTER WILL BE CHANGED TO AGREE WITH THE NUMBER ACTUALLY READ IN"
    if found != series_count:
        legacy = paragraph(
            Line("**WARNING** THE NUMBER OF TIME SERIES ACTUALLY READ IN{:I5}", found),
            Line("DOES NOT EQUAL NUMBER DECLARED ON CARD 2{:I5}", series_count),
            agreed,
        )
        text = "" if has_refused_card else f"series_count is {series_count}, but there are {found} series."
        context.warning(text, *legacy, at="series_count", hint=f"Give {found}." if found else "Name the series.")
    if listed != listed_count:
        legacy = paragraph(
            Line("**WARNING** THE NUMBER OF LISTED TIME SERIES ACTUALLY READ IN: {:I2}", listed),
            Line("DOES NOT EQUAL NUMBER DECLARED ON CARD 2: {:I2}.", listed_count),
            agreed,
        )
        is_explained = has_refused_card or not all(entry.use for entry in entries)
        text = "" if is_explained else f"listed_count is {listed_count}, but {listed} series are listed."
        hint = f"Give {listed}." if listed else "Set the use of a series to LIST or BOTH."
        context.warning(text, *legacy, at="listed_count", hint=hint)
    check_series_count(found, context)
    if listed > LEFT_COLUMNS and width != NARROW:
        legacy = paragraph(
            Line("**WARNING** NUMBER OF TIME SERIES TO BE LISTED {:I5}", listed),
            Line("IS GREATER THAN 3 ... SO THE PLOT SIZE OPTION{:I5}     MUST BE 51", width),
            "THE LATTER WILL BE CHANGED TO 51",
        )
        context.warning(f"With {listed} listed series the width is 51.", *legacy, at="width", hint="Give 51.")
        width = NARROW
    if listed > MOST_LISTED:
        legacy = paragraph(
            Line("**ERROR** NUMBER OF TIME SERIES TO BE LISTED{:I5}", listed), "EXCEEDS MAXIMUM NUMBER OF 8"
        )
        context.error(f"{listed} series are listed.", *legacy, at="listed_count", hint="List at most 8.")
    return width


def warn_of_quirks(plot: Definition, spec: Spec, context: Context) -> None:
    """Warn where the original's way of printing misleads, or leaves out what the cards ask for."""
    if plot.plot_interval > plot.interval:
        early = plot.plot_interval - plot.interval
        text = f"As in the original, each row shows the values of {early} hours after its time."
        context.warning(text, at="plot_interval", hint=f"Give {plot.interval}, or lengthen the series with CHANGE-T.")
    for entry, _ in zip(plot.entries, context.each(spec.series_cards), strict=False):
        if entry in plot.listed and plot.has_other_intervals and not width_and_decimals(entry.list_format)[0]:
            text = (
                f"{entry.series} is not listed: beside other intervals, a format's width must be its second character."
            )
            context.warning(text, at="list_format", hint=_FORMAT_HINT)
        elif entry in plot.listed and not plot.has_other_intervals and not is_writable(entry.list_format):
            text = f"{entry.list_format!r} cannot write a real number, so the plot has no rows."
            context.warning(text, at="list_format", hint=_FORMAT_HINT)
        elif entry.is_listed and not plot.is_shown(entry):
            text = f"{entry.series} is not listed, because the display's interval is {plot.interval} hours."
            context.warning(text, at="use", hint="Change its interval with CHANGE-T, or give it a display of its own.")
