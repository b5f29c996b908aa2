"""Comparing one stored file with what the run gave."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...compare.listings import compare_cards, compare_listings
from ...compare.precision import as_printed
from ...compare.result import Comparison, Difference, LineDifference, OperationName, Tolerance
from ...compare.rows import card_rows, listing_rows
from ...compare.series import compare_series
from ...core.clock import DEFAULT_CLOCK, Clock
from ...core.messages import InputError, printable
from ...deck.result_names import CARRYOVER, LISTING, SERIES_FOLDER
from ...files.text import read_bytes, read_text, split_lines
from ...series.formats import read_series_file
from ...series.series import TimeSeries
from .archive import series_key
from .cases import PUNCHED
from .verdict import StoredFile

_MOST_SHOWN = 5


class FileResult(NamedTuple):
    """The result of comparing one stored file.

    `fault` says what is wrong, if anything is. The `differences` carry the name of the run's file.
    """

    file: StoredFile
    fault: str = ""
    differences: Sequence[Difference] = ()


def compare_file(
    expected: Path, name: str, actual: Path | None, tolerance: Tolerance, clock: Clock = DEFAULT_CLOCK
) -> FileResult:
    """Compare a stored file with `actual`, the run's file called `name`, which is None if the run made none."""
    if actual is None:
        return FileResult(StoredFile(expected, name, False), f"{expected}: the run does not produce this file.")
    try:
        if read_bytes(expected) == read_bytes(actual):
            return FileResult(StoredFile(expected, name, True, extent="every byte"))
        found = _compare(expected, name, actual, tolerance, clock)
    except InputError as fault:
        return FileResult(StoredFile(expected, name, False), str(fault))
    largest = found.largest and found.largest._replace(file=expected.name)
    return FileResult(
        StoredFile(expected, name, found.same, largest, found.extent()),
        "" if found.same else f"{expected} differs.\n{found.report(_MOST_SHOWN)}",
        [replace(difference, file=name) for difference in found.differences],
    )


def compare_excerpt(expected: Path, text: str) -> FileResult:
    """Check that all the lines of an excerpt are in `text`, exactly and in order."""
    lines = _significant_lines(read_text(expected))
    file = StoredFile(expected, expected.name, True, extent=f"{len(lines)} line{'s' * (len(lines) != 1)}", excerpt=True)
    rest = iter(_significant_lines(text).values())
    for number, line in lines.items():
        if line not in rest:
            fault = f"{expected}, line {number}: the output lacks this line here.\n  | {printable(line)}"
            difference = LineDifference(fault, (number, None), (line, None), _operation_of_line(expected, number, text))
            return FileResult(file._replace(passed=False), fault, [difference])
    return FileResult(file)


def _operation_of_line(excerpt: Path, number: int, text: str) -> OperationName | None:
    """The operation that printed a line of the excerpt.

    It is the one that the excerpt names, or else the only one in `text` that has all the excerpt's earlier lines.
    """
    rows_of = card_rows if excerpt.name in (*PUNCHED, "punch-end.txt") else listing_rows
    rows = [row for row in rows_of(read_text(excerpt)) if row.number <= number]
    if rows and rows[-1].operation:
        return rows[-1].operation
    printed: dict[OperationName, set[str]] = {}
    for row in rows_of(text):
        if row.operation:
            printed.setdefault(row.operation, set()).add(row.shown.strip())
    earlier = {row.shown.strip() for row in rows if row.number < number}
    fitting = [operation for operation, lines in printed.items() if earlier <= lines]
    return fitting[0] if len(fitting) == 1 else None


def has_content(excerpt: Path) -> bool:
    return bool(_significant_lines(read_text(excerpt)))


def _significant_lines(text: str) -> dict[int, str]:
    lines = enumerate(split_lines(text), 1)
    # The original's scratch file has no counterpart here.
    return {number: line.rstrip() for number, line in lines if line.strip() and "SCRATCH FILE" not in line}


def _compare(expected: Path, name: str, actual: Path, tolerance: Tolerance, clock: Clock) -> Comparison:
    names = (str(expected), f"this run's {name}")
    if name == LISTING:
        return compare_listings(read_text(expected), read_text(actual), tolerance, names)
    if name == CARRYOVER:
        return compare_cards(read_text(expected), read_text(actual), tolerance, names)
    key = series_key(name) if name.startswith(f"{SERIES_FOLDER}/") else None
    theirs, ours = (read_series_file(path, key.interval if key else None, clock=clock) for path in (expected, actual))
    theirs = as_printed(theirs, expected)
    if key:
        theirs, ours = ([_as_float32(series, key.type) for series in side] for side in (theirs, ours))
    return compare_series(theirs, ours, tolerance, names)


def _as_float32(series: TimeSeries, data_type: str) -> TimeSeries:
    """The series in float32, in which 0.1 and 0.100000001 are the same number."""
    with np.errstate(over="ignore"):
        return replace(series, values=series.values.astype(np.float32), type=series.type or data_type)
