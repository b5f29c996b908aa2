"""The `convert` command."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..convert.conversion import DeckOptions, checked_segment
from ..convert.series import SeriesOptions
from ..convert.targets import TARGETS, Job, convert_file, convert_many, find_sources
from ..core.clock import DEFAULT_CLOCK
from ..core.keys import INTERVALS
from ..core.messages import has_errors, printable
from ..series.data_types import load_data_types
from ..series.datacard.header import ValueFormat
from .console import counted, say, show, tally
from .options import add_clock_options, add_deck_options, add_set, clock

EXAMPLE = "convert decks/cedar/deck.txt --to toml -o cedar.toml"
_SERIES_OPTIONS = ("units", "id", "type", "interval", "format")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help="decks, series files, or folders of either")
    parser.add_argument("--to", required=True, choices=TARGETS, help="the format to write")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="PATH", help="the file to write, or the folder for several"
    )
    add_set(parser)
    decks = parser.add_argument_group("for decks")
    decks.add_argument(
        "--data-dir", type=Path, metavar="DIR", help="where the deck's file names start; toml and json record it"
    )
    decks.add_argument(
        "--segment",
        metavar="NAME",
        help="for fews and nwrfc: the name to give the deck's segment, or the one to take of several",
    )
    series = parser.add_argument_group("for series")
    series.add_argument("--units", type=str.upper, default="", help="convert to these units, such as MM or DEGF")
    series.add_argument("--id", default="", help="the series' identifier, where the file has none")
    series.add_argument("--type", type=str.upper, default="", help="its data type, where the file has none")
    series.add_argument(
        "--interval",
        type=int,
        choices=INTERVALS,
        help="the hours to write; shorter values are picked, summed or averaged",
    )
    series.add_argument(
        "--format", type=_value_format, help="DATACARD's value format (default: one that keeps every digit)"
    )
    add_clock_options(parser)
    add_deck_options(parser)


def _value_format(text: str) -> ValueFormat:
    try:
        return ValueFormat.parse(text)
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def execute(options: Namespace) -> int:
    try:
        segment = checked_segment(options.segment, options.to)
    except ValueError as fault:
        options.usage_error(f"--segment: {fault}")
    job = Job(
        options.to,
        DeckOptions(options.data_dir, options.compat, segment, tuple(options.set), clock=clock(options)),
        SeriesOptions(options.id, options.type, options.interval, options.units, options.format, clock(options)),
        load_data_types(options.data_types),
        (options.data_types,) if options.data_types else (),
    )
    if job.takes_decks and (stray := [name for name in _SERIES_OPTIONS if getattr(options, name)]):
        options.usage_error(f"--{stray[0]} is for series, and {options.to} is a format for decks")
    if job.takes_decks and options.to != "nextgen" and clock(options) != DEFAULT_CLOCK:
        options.usage_error(f"--utc-offset and --day-ends are for series and nextgen, and {options.to} holds no times")
    if options.set and not job.takes_decks:
        options.usage_error(f"--set is for decks, and {options.to} is a format for series")
    if len(options.files) > 1 or os.path.isdir(options.files[0]):
        if options.segment:
            options.usage_error("--segment names the segment of one deck, so give one file and not a folder")
        if options.set:
            options.usage_error("--set changes the parameters of one deck, so give one file and not a folder")
        return _convert_many(options, job)
    converted = convert_file(options.files[0], options.output, job)
    show(converted.messages)
    if converted.written not in ([], [options.output]):
        say(f"Written: {counted(len(converted.written), 'file')} in {options.output}")
    return int(not converted.written)


def _convert_many(options: Namespace, job: Job) -> int:
    sources, unread = find_sources(options.files, options.output, job)
    show(unread)
    results = []
    for converted in convert_many(sources, options.files, options.output, job):
        show(converted.messages)
        results.append(converted)
    for source, written, messages in results:
        print(printable(f"{'converted' if written else 'FAILED':9}  {source}  ({tally(messages)})"))
    failed = sum(not converted.written for converted in results)
    print(f"{len(results) - failed} of {len(results)} converted, {failed} failed")
    return int(bool(failed) or has_errors(unread))
