"""Reading two series files for a comparison. One can supply the other's interval or column names."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..core.clock import Clock
from ..core.messages import InputError, Location, Message
from ..files.table.options import current_options, using
from ..files.table.times import time_columns
from ..files.text import read_bytes
from ..series.clocks import in_zone_of
from ..series.formats import companions, read_series_file, table_in
from ..series.series import TimeSeries
from ..series.table.columns import value_columns
from ..series.table.reader import table_series
from .pairing import trace_name
from .precision import as_printed

Sides = tuple[list[TimeSeries], list[TimeSeries]]


def read_both(a: Path, b: Path, clock: Clock) -> Sides:
    """The series of each file, with their printed precision. Raises InputError."""
    options = current_options()
    if not (options.stamps_of or options.column_of or companions(a)) and read_bytes(a) == read_bytes(b):
        one, _ = _at_one_interval(a, a, clock)
        return one, one
    one, other = _at_one_interval(a, b, clock)
    return as_printed(one, a), as_printed(other, b)


def read_with_columns(series_file: Path, table_file: Path, clock: Clock) -> Sides | None:
    """The series of a file of traces, and of a table with a column for each. Raises InputError.

    It is None if the table has no such columns.
    """
    try:
        table = table_in(table_file)
        names = value_columns(table) if table and time_columns(table) else []
    except InputError:
        return None
    if not (table and names):
        return None
    traces = read_series_file(series_file, clock=clock)
    if {table.heading(name) for name in names}.isdisjoint(map(trace_name, traces)):
        return None
    columns = []
    for name in names:
        with using(current_options().with_columns_of({table_file: name})):
            found = table_series(table, traces[0].interval, clock=clock)
        columns += [replace(in_zone_of(clock, series), member=table.heading(name)) for series in found]
    if traces[0].units and not any(series.units for series in columns):
        text = f"The table names no units, so its values are taken as {traces[0].units}, like the traces."
        note = Message("note", text, Location(str(table_file)), "If that is wrong, add a column named units.")
        columns = [replace(series, units=traces[0].units, warnings=(*series.warnings, note)) for series in columns]
    return as_printed(traces, series_file), as_printed(columns, table_file)


def _at_one_interval(a: Path, b: Path, clock: Clock) -> Sides:
    """The series of both files. A file with too few rows to show its interval is read at the other's."""
    try:
        one = read_series_file(a, clock=clock)
    except InputError as fault:
        try:
            other = read_series_file(b, clock=clock)
        except InputError:
            other = _read_at(b, 1, clock, fault)
        return _read_at(a, other[0].interval, clock, fault), other
    try:
        return one, one if b == a else read_series_file(b, clock=clock)
    except InputError as fault:
        return one, _read_at(b, one[0].interval, clock, fault)


def _read_at(path: Path, interval: int, clock: Clock, fault: InputError) -> list[TimeSeries]:
    with suppress(InputError):
        return read_series_file(path, interval, clock=clock)
    raise fault
