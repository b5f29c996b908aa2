"""Options that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.clock import Clock, Moment, parse_moment
from ..core.compat import COMPAT_MODES
from ..core.keys import SeriesKey
from ..core.messages import raise_errors
from ..deck.formats.reader import load_deck
from ..deck.model import Deck
from ..engine.run_period import Timing
from ..operations.framework.run import RunOptions
from ..series.data_types import load_data_types

if TYPE_CHECKING:
    from ..deck.parameters.assignments import Assignment

DECK_HELP = "an MCP3 deck, segment definitions or bare operation cards, or their TOML or JSON form"


def add_compat(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--compat",
        choices=COMPAT_MODES,
        default="manual",
        help="who decides where the manual and the original program differ (default: manual)",
    )


def add_data_types(parser: ArgumentParser) -> None:
    parser.add_argument("--data-types", type=Path, metavar="FILE", help="a CSV file of the office's own data types")


def add_deck_options(parser: ArgumentParser) -> None:
    add_compat(parser)
    add_data_types(parser)


def add_data_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        metavar="DIR",
        help="where the deck's file names start (default: the token calb_area_ts_dir, else the deck's folder)",
    )
    parser.add_argument(
        "--series",
        type=_binding,
        action="append",
        default=[],
        metavar="ID.TYPE.DT=FILE",
        help="take an input from FILE",
    )
    parser.add_argument(
        "--start", type=moment, metavar="WHEN", help="the first day, as 1994-10-01, or a time, as 1994-10-01T06:00"
    )
    parser.add_argument("--end", type=moment, metavar="WHEN", help="the last day, which is included, or a time")
    parser.add_argument(
        "--last-observed",
        type=moment,
        metavar="TIME",
        help="make a forecast run, whose observations end at TIME; each operation is called once, not for each month",
    )
    add_clock_options(parser)


def add_clock_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--utc-offset",
        type=_utc_offset,
        metavar="HOURS",
        help="the deck's standard time minus UTC, as -5; series with a time zone are moved to it",
    )
    parser.add_argument(
        "--day-ends",
        type=_day_ends,
        default=24,
        metavar="HOUR",
        help="the hour of that time at which the deck's day ends (default: 24)",
    )


def clock(options: Namespace) -> Clock:
    return Clock(options.utc_offset, options.day_ends)


def timing(options: Namespace) -> Timing:
    return Timing(options.start, options.end, options.last_observed, clock(options))


def add_volume_tolerance(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--volume-tolerance",
        type=positive_number,
        default=RunOptions().volume_tolerance,
        metavar="SHARE",
        help="CHANGE-T's tolerance when it turns daily volumes into flows (default: %(default)s)",
    )


def add_set(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        type=_assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a parameter, as in SAC-SMA.UPPER.uztwm=60; a whole list has commas between its numbers",
    )


def bindings(options: Namespace) -> dict[SeriesKey, Path]:
    bound: dict[SeriesKey, Path] = {}
    for key, path in options.series:
        if bound.setdefault(key, path) != path:
            options.usage_error(f"--series gives two files for {key}")
    return bound


def moment(text: str) -> Moment:
    try:
        return parse_moment(text)
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def _utc_offset(text: str) -> float | None:
    try:
        return Clock(utc_offset=float(text)).utc_offset
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a zone's hours from UTC, from -12 to 14, such as -5 or 5.5") from None


def _day_ends(text: str) -> int:
    try:
        return Clock(day_ends=int(text)).day_ends
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a whole hour from 1 to 24") from None


def positive_number(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def _binding(text: str) -> tuple[SeriesKey, Path]:
    name, _, file = text.partition("=")
    if not file:
        raise ArgumentTypeError(f"{text!r} is not of the form ID.TYPE.DT=FILE")
    try:
        return SeriesKey.parse(name), Path(file)
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def _assignment(text: str) -> "Assignment":
    from ..deck.parameters.assignments import parse_assignment  # a plain run does not need it

    try:
        return parse_assignment(text, "--set")
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def sound_deck(path: Path, options: Namespace) -> Deck:
    """The deck, if it has no errors. Raises InputError."""
    deck = load_deck(path, load_data_types(options.data_types))
    raise_errors(deck.messages)
    return deck
