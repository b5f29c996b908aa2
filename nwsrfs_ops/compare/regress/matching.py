"""Holding one stored file against what the run gave. Each function says what differs, or returns nothing."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ...cards.messages import InputError, printable
from ...cards.text import read_bytes, read_text, split_lines
from ...engine.output_names import CARRYOVER, LISTING, SERIES_FOLDER
from ...series.formats import read_series_file
from ...series.series import TimeSeries
from ..listings import compare_cards, compare_listings
from ..precision import printed_decimals
from ..result import Comparison, Tolerance
from ..series import compare_series
from .archive import series_key

_MOST_SHOWN = 5


def file_difference(expected: Path, name: str, actual: Path | None, tolerance: Tolerance) -> str:
    """`actual` is the run's file called `name`, if the run made one."""
    if actual is None:
        return f"{expected}: the run does not produce this file."
    try:
        if read_bytes(expected) == read_bytes(actual):
            return ""
        comparison = _compare(expected, name, actual, tolerance)
    except InputError as fault:
        return str(fault)
    return "" if comparison.same else f"{expected} differs.\n{comparison.report(_MOST_SHOWN)}"


def excerpt_difference(expected: Path, text: str) -> str:
    """The lines of an excerpt must all be in `text`, exactly and in order."""
    lines = _content(read_text(expected))
    rest = iter(_content(text).values())
    for number, line in lines.items():
        if line not in rest:
            return f"{expected}, line {number}: the output lacks this line here.\n  | {printable(line)}"
    return ""


def has_content(excerpt: Path) -> bool:
    return bool(_content(read_text(excerpt)))


def _content(text: str) -> dict[int, str]:
    lines = enumerate(split_lines(text), 1)
    # The original's scratch file has no counterpart here.
    return {number: line.rstrip() for number, line in lines if line.strip() and "SCRATCH FILE" not in line}


def _compare(expected: Path, name: str, actual: Path, tolerance: Tolerance) -> Comparison:
    names = (str(expected), f"this run's {name}")
    if name == LISTING:
        return compare_listings(read_text(expected), read_text(actual), tolerance, names)
    if name == CARRYOVER:
        return compare_cards(read_text(expected), read_text(actual), tolerance, names)
    key = series_key(name) if name.startswith(f"{SERIES_FOLDER}/") else None
    theirs, ours = (read_series_file(path, key.interval if key else None) for path in (expected, actual))
    if any(series.decimals is None or series.declared_end is None for series in theirs):
        decimals = printed_decimals(read_bytes(expected))
        theirs = [replace(series, decimals=decimals) for series in theirs]
    if key:
        theirs, ours = ([_single(series, key.type) for series in side] for side in (theirs, ours))
    return compare_series(theirs, ours, tolerance, names)


def _single(series: TimeSeries, data_type: str) -> TimeSeries:
    """As the float32 that the digits stand for: 0.1 and 0.100000001 are the same bits."""
    with np.errstate(over="ignore"):
        return replace(series, values=series.values.astype(np.float32), type=series.type or data_type)
