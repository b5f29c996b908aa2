"""A series from a table: a time, a value or `value1..N`, and optionally `units` and, for an ensemble, `trace`."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import PurePath

import numpy as np
from numpy.typing import NDArray

from ..cards.messages import Location, input_error
from ..cards.missing import from_codes
from .data_types import builtin_data_types
from .exchange import unit_code, with_spelled_units, zone_warnings
from .series import TimeSeries, from_times
from .table import Table, parse_table
from .table.numbers import is_missing
from .table.stamps import are_starts, on_own_clock
from .table.times import written_times
from .value_columns import heading_unit, is_one_series, title_doubts, value_columns


def parse_csv(text: str, file: str, interval: int | None = None) -> list[TimeSeries]:
    return table_series(parse_table(text, file), interval)


def table_series(table: Table, interval: int | None = None, *, instantaneous: bool = False) -> list[TimeSeries]:
    names = _value_names(table)
    written = written_times(table)
    times, zone = on_own_clock(table, written)
    columns = [table.numbers(name) for name in names]
    values = from_codes(np.column_stack(columns) if len(columns) > 1 else columns[0])
    labels = np.array(table.texts("trace") if "trace" in table else [""] * len(table), str)
    stated = _stated_unit(table, names)
    unit_column = next((name for name in ("units", "unit") if name in table), None)
    cells = np.array(table.texts(unit_column), str) if unit_column else None
    traces: list[TimeSeries] = []
    for label in dict.fromkeys(labels.tolist() or [""]) if "trace" in table else [""]:
        rows = np.flatnonzero(labels == label)
        locate = partial(_row_place, table, rows)
        daily = interval or (24 if written.dates_only and len(rows) == 1 else None)
        series = from_times(times[rows], values[rows], daily, table.file, any_hour=interval is None, locate=locate)
        if are_starts(table, written, instantaneous=instantaneous or _named_instantaneous(table.file)):
            series = replace(series, start=series.start + timedelta(hours=series.interval))
        units = _one_unit(table, unit_column, cells, rows, stated) if unit_column and cells is not None else stated
        doubts = [] if traces else [*table.warnings, *zone_warnings(zone, table.file)]
        doubts += [] if traces or units else title_doubts(table)
        series = replace(series, description=label, time_zone=zone, warnings=tuple(doubts))
        traces.append(with_spelled_units(series, units.upper()) if units else series)
    return traces


def _row_place(table: Table, rows: NDArray[np.intp], index: int) -> Location:
    return table.at(int(rows[index]))


def _value_names(table: Table) -> list[str]:
    names = value_columns(table)
    if not names:
        hint = "A series file is DATACARD, or a table with the columns time and value."
        raise input_error("This is not a series file: it has no column named value.", table.at(), hint)
    if not is_one_series(names):
        text = f"This is not a series file: it has no column named value, and several of numbers: {', '.join(names)}."
        raise input_error(text, table.at(), "Name the one that is meant value, with any unit, as in value (cfs).")
    return names


def _named_instantaneous(file: str) -> bool:
    """Whether the file is called ID.TYPE.DT.csv, with a type that is measured at instants."""
    data_type = builtin_data_types().get("".join(PurePath(file).name.upper().split(".")[-3:-2]))
    return data_type is not None and data_type.time_scale == "INST"


def _stated_unit(table: Table, names: list[str]) -> str:
    first, *others = (heading_unit(table, name) for name in names)
    for name, unit in zip(names[1:], others, strict=True):
        if unit_code(unit) != unit_code(first):
            text = f"The columns {names[0]} and {name} differ in their units."
            raise input_error(text, table.at(None, name), "Give the whole series in one unit.")
    return first


def _one_unit(table: Table, name: str, cells: NDArray[np.str_], rows: NDArray[np.intp], stated: str) -> str:
    # In this column, M and MM are units.
    spellings = [c for c in dict.fromkeys(cells[rows].tolist()) if c.upper() in ("M", "MM") or not is_missing(c)]
    units = stated or next(iter(spellings), "")
    if others := [cell for cell in spellings if unit_code(cell.upper()) != unit_code(units.upper())]:
        faulty = rows[np.isin(cells[rows], others)]
        table.refuse(faulty, name, f"differs from {units.upper()} above", "Give the whole series in one unit.")
    return str(units)
