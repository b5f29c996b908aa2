"""Telling tables from series files, and reading air temperatures from either."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...cards.messages import Location, Message, input_error
from ...cards.text import read_text
from ...series.data_types import builtin_data_types
from ...series.datacard.reader import is_datacard
from ...series.formats import read_series_file
from ...series.series import TimeSeries
from ...series.table import Table, parse_table
from ...series.units import convert
from ..quantities import read_quantity
from .matching import usual_interval
from .threshold import COLDEST_C, WARMEST_C

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_FREEZING_K = 273.15
_DECIMALS = 4  # unit conversions leave noise beyond this, which would split equal temperatures


class Temperatures(NamedTuple):
    times: NDArray[np.datetime64]
    celsius: NDArray[np.float64]
    interval_s: int
    warnings: tuple[Message, ...] = ()


def table_in(path: Path) -> Table | None:
    """The file's table, or None if it is a series file."""
    if path.is_file():
        with path.open("rb") as file:
            if file.read(4) in _NETCDF_MARKS:
                return None
    text = read_text(path)
    if is_datacard(text) or text.lstrip().startswith("<"):
        return None
    table = parse_table(text, str(path))
    return None if "value" in table else table


def distinct_times(table: Table) -> NDArray[np.datetime64]:
    times = table.times()
    repeats = np.setdiff1d(np.arange(len(times)), np.unique(times, return_index=True)[1])
    table.refuse(repeats, "time", "is given twice", "Keep one row for each time.")
    return times


def only_series(path: Path) -> TimeSeries:
    """The file's one series. A CSV named ID.TYPE.DT.csv, as `run` writes them, has that type."""
    found = read_series_file(path)
    if len(found) != 1 or found[0].values_per_step != 1:
        raise input_error("The file does not hold exactly one series.", Location(str(path)), "Give one series.")
    named = next((part for part in path.name.split(".")[-3:-2] if part in builtin_data_types()), "")
    return replace(found[0], type=found[0].type or named)


def values_in(series: TimeSeries, units: str, meaning: str, path: Path) -> NDArray[np.float64]:
    """The values in `units`, which is also what a series that names neither units nor a type is taken to have."""
    known = builtin_data_types().get(series.type)
    try:
        return convert(series.values, series.units or (known.units if known else units), units).astype(np.float64)
    except ValueError as fault:
        raise input_error(f"The series is not {meaning}: {fault}.", Location(str(path)), f"Give {meaning}.") from None


def read_temperatures(path: Path) -> Temperatures:
    table = table_in(path)
    if table is None:
        return _series_temperatures(path)
    for quantity in ("t2m_k", "temperature_k"):
        if (kelvin := read_quantity(table, quantity)) is not None:
            times = distinct_times(table)
            return Temperatures(times, np.round(kelvin - _FREEZING_K, _DECIMALS), usual_interval(times))
    hint = "Name the column with its unit: t2m_c, t2m_k, t2m_f, temperature_c, temperature_k or temperature_f."
    raise input_error("There is no column of air temperatures.", table.at(), hint)


def _series_temperatures(path: Path) -> Temperatures:
    series = only_series(path)
    celsius = np.round(values_in(series, "DEGC", "an air temperature", path), _DECIMALS)
    if (wrong := np.flatnonzero((celsius < COLDEST_C) | (celsius > WARMEST_C))).size:
        text = f"{celsius[wrong[0]]:g} DEGC at {series.times()[wrong[0]]} is not an air temperature."
        raise input_error(text, Location(str(path)), "Check the series' units. A CSV names them in a column, units.")
    return Temperatures(series.times(), celsius, series.interval * 3600, series.warnings)
