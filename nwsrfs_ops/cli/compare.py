"""The `compare` command."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..compare.paths import compare_paths
from ..compare.result import Tolerance
from .console import show

EXAMPLE = "compare archived-run new-run"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("a", type=Path, metavar="A", help="the expected listing, series file or folder")
    parser.add_argument("b", type=Path, metavar="B", help="the one to compare with it")
    parser.add_argument("--rtol", type=float, metavar="SHARE", help="also allow this share of each value in A")
    parser.add_argument(
        "--atol", type=float, metavar="AMOUNT", help="allow this much, in A's units (default: the printed precision)"
    )
    parser.add_argument("--json", action="store_true", help="write every difference to standard output as JSON")


def execute(options: Namespace) -> int:
    try:
        tolerance = Tolerance(options.rtol, options.atol)
    except ValueError as fault:
        options.usage_error(f"--rtol and --atol: {fault}")
    comparison = compare_paths(options.a, options.b, tolerance)
    show(comparison.messages)
    print(json.dumps(comparison.as_json(), indent=2) if options.json else comparison.report())
    return int(not comparison.same)
