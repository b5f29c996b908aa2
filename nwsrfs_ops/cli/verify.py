"""The `verify` command."""

import json
import math
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from ..core.messages import printable
from ..precip.sources.observations.code_tables import FORM_CODES, NamedTables
from ..precip.sources.observations.reader import read_forms
from ..precip.verification.comparison import Comparison, compare, reasons
from ..precip.verification.reports import EVERY_FORM
from .console import counted, show
from .observations import add_observations, duration, finite, form_list, read_observations, wmo_table

EXAMPLE = (
    "run decks/soundings/deck.txt --out out --utc-offset 0\n"
    "  nwsrfs-ops verify out/CEDAR.RSEL06 decks/soundings/input/observed.csv --station-height 930"
)
_COUNTS = ("hits", "misses", "false_alarms", "correct_negatives")
_SCORES = {"pod": "POD", "far": "FAR", "csi": "CSI", "bias": "bias"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "forecast", type=Path, metavar="FORECAST", help="a table of forms, or a series of form codes or elevations"
    )
    add_observations(parser)
    parser.add_argument("--column", type=str.lower, help="the column of FORECAST to score, such as ramer")
    parser.add_argument(
        "--codes", type=str.lower, choices=FORM_CODES, help="the numbering of the forms, where a file leaves doubt"
    )
    parser.add_argument(
        "--station-height", type=finite, metavar="M", help="metres above sea level, for a rain-snow elevation series"
    )
    parser.add_argument(
        "--forms", type=form_list, default=EVERY_FORM, metavar="LIST", help="merge into these forms, such as rain,snow"
    )
    parser.add_argument("--wet-only", action="store_true", help="score only times at which both have precipitation")


def execute(options: Namespace) -> int:
    forecast = read_forms(
        [options.forecast],
        column=options.column,
        named=NamedTables(options.codes, weather=wmo_table(options)),
        station_height_m=options.station_height,
    )
    observed = read_observations(options, options.codes)
    show([*forecast.warnings, *observed.warnings])
    result = compare(forecast, observed, interval_s=options.interval, forms=options.forms, wet_only=options.wet_only)
    if options.json:
        files = {"forecast": forecast.source, "observed": observed.source}
        print(json.dumps({**files, **vars(result), "scores": _scores(result)}, indent=2))
    else:
        sources = [printable(f"Forecast: {forecast.source}"), printable(f"Observed: {observed.source}")]
        print(*sources, *_as_text(result), sep="\n")
    return 0


def _scores(result: Comparison) -> dict[str, dict[str, float | None]]:
    """Each form's counts and scores by name. A score that is not defined is None."""
    return {
        form: {name: int(getattr(found, name)) for name in _COUNTS}
        | {name: None if math.isnan(score := float(getattr(found, name))) else score for name in _SCORES}
        for form, found in result.scores.items()
    }


def _as_text(result: Comparison) -> list[str]:
    lines = [
        f"{counted(result.cases, 'case')}, each the {duration(result.interval_s)} up to a forecast's time stamp.",
        f"Left out: {reasons(result.left_out)}.",
    ]
    if result.merged:
        lines.append("Merged: " + ", ".join(f"{form} as {other}" for form, other in result.merged.items()) + ".")
    scores = [["form", *(name.replace("_", " ") for name in _COUNTS), *_SCORES.values()]]
    for form, found in _scores(result).items():
        ratios = ["undefined" if found[name] is None else f"{found[name]:.3f}" for name in _SCORES]
        scores.append([form, *(str(found[name]) for name in _COUNTS), *ratios])
    table = [["forecast \\ observed", *result.table]]
    table += [[form, *map(str, row.values())] for form, row in result.table.items()]
    return [*lines, "", *_aligned(scores), "", *_aligned(table)]


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in rows]
