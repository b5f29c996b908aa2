"""The `convert` command."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from ..cards.files import write_files
from ..cards.keys import INTERVALS
from ..convert.series import SERIES_TARGETS, SeriesOptions, convert_series
from ..series.data_types import load_data_types
from ..series.datacard.header import ValueFormat
from .console import show
from .options import add_deck_options

EXAMPLE = "convert decks/rain-snow/input/CEDARL.MAT06 --to csv --units DEGC -o temperature.csv"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a series file in any supported format")
    parser.add_argument("--to", required=True, choices=SERIES_TARGETS, help="the format to write")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="PATH", help="the file to write")
    parser.add_argument("--units", type=str.upper, default="", help="convert to these units, such as MM or DEGF")
    parser.add_argument("--id", default="", help="the series' identifier, where the file has none")
    parser.add_argument("--type", type=str.upper, default="", help="its data type, where the file has none")
    parser.add_argument(
        "--interval", type=int, choices=INTERVALS, help="its interval in hours, where the times leave doubt"
    )
    parser.add_argument(
        "--format", type=_value_format, help="DATACARD's value format (default: one that keeps every digit)"
    )
    add_deck_options(parser)


def _value_format(text: str) -> ValueFormat:
    try:
        return ValueFormat.parse(text)
    except ValueError as fault:
        raise ArgumentTypeError(str(fault)) from None


def execute(options: Namespace) -> int:
    wishes = SeriesOptions(options.id, options.type, options.interval, options.units, options.format)
    content, messages = convert_series(options.file, options.to, wishes, load_data_types(options.data_types))
    write_files({options.output: content}, [path for path in (options.file, options.data_types) if path])
    show(messages)
    return 0
