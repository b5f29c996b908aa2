"""The `compare` command."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..compare.paths import compare_paths, compared_files, folder_around
from ..compare.result import Tolerance
from ..core.messages import InputError, Message
from ..files.writing import write_files
from .console import show
from .options import add_clock_options, clock

EXAMPLE = (
    "run decks/cedar/deck.txt --out out\n"
    "  nwsrfs-ops compare golden/basins/cedar/expected/CEDAR.SQME.24.csv out/CEDAR.SQME24"
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="A", help="the expected listing, series file or folder")
    parser.add_argument("b", type=Path, metavar="B", help="the one to compare with it")
    parser.add_argument("--rtol", type=float, metavar="SHARE", help="also allow this share of each value in A")
    parser.add_argument(
        "--atol", type=float, metavar="AMOUNT", help="allow this much, in A's units (default: the printed precision)"
    )
    parser.add_argument("--json", action="store_true", help="write every difference to standard output as JSON")
    parser.add_argument("--html", type=Path, metavar="FILE", help="also write a page that plots where A and B part")
    add_clock_options(parser)


def execute(options: Namespace) -> int:
    tolerance, sides = chosen_tolerance(options), (options.a, options.b)
    if options.html and (folder := folder_around(options.html, sides)):
        options.usage_error(f"--html: {options.html} is inside {folder}, which is compared; write it somewhere else")
    comparison = compare_paths(options.a, options.b, tolerance, clock(options))
    faults: tuple[Message, ...] = ()
    if options.html:  # before anything is printed, since a reader such as `head` may leave early
        from ..compare.html.page import comparison_page

        try:
            write_files({options.html: comparison_page(comparison, tolerance)}, compared_files(sides))
        except InputError as fault:
            faults = fault.messages
    show([*comparison.messages, *faults])
    print(json.dumps(comparison.as_json(), indent=2) if options.json else comparison.report())
    return int(bool(faults) or not comparison.same)


def chosen_tolerance(options: Namespace) -> Tolerance:
    try:
        tolerance = Tolerance(options.rtol, options.atol)
    except ValueError as fault:
        options.usage_error(f"--rtol and --atol: {fault}")
    return tolerance
