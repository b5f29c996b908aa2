"""Series as CSV: `time,value` or `time,value1..N`, optionally with `units` and, for an ensemble, `trace`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, repeat, takewhile

import numpy as np
from numpy.typing import NDArray

from ..cards.messages import input_error
from ..cards.missing import ACCUMULATED_CODE, from_codes, is_accumulated
from .labels import trace_labels
from .series import TimeSeries, from_times
from .table import Table, as_text_cell, parse_table, table_text


def parse_csv(text: str, file: str, interval: int | None = None) -> list[TimeSeries]:
    table = parse_table(text, file)
    numbered = list(takewhile(table.__contains__, (f"value{number}" for number in count(1))))
    if not numbered and "value" not in table:
        hint = "A series file is DATACARD, or CSV with the columns time and value."
        raise input_error("This is not a series file: it has no column named value.", table.at(), hint)
    times = table.times()
    columns = [table.numbers(name) for name in numbered or ["value"]]
    values = from_codes(np.column_stack(columns) if len(columns) > 1 else columns[0])
    labels = np.array(table.texts("trace") if "trace" in table else [""] * len(table), str)
    units = np.array([cell.upper() for cell in table.texts("units")] if "units" in table else [""] * len(table), str)
    traces = []
    for label in dict.fromkeys(labels.tolist() or [""]):
        rows = np.flatnonzero(labels == label)
        series = from_times(times[rows], values[rows], interval, file, any_hour=interval is None)
        traces.append(replace(series, units=_one_unit(table, units, rows), description=label))
    return traces


def _one_unit(table: Table, cells: NDArray[np.str_], rows: NDArray[np.intp]) -> str:
    rows = rows[cells[rows] != ""]
    units = str(cells[rows[0]]) if len(rows) else ""
    others = rows[cells[rows] != units]
    table.refuse(others, "units", f"differs from {units} above", "Give the whole series in one unit.")
    return units


def csv_text(traces: Sequence[TimeSeries], *, for_conversion: bool = False) -> str:
    """Missing is an empty cell. A conversion also names the units, and keeps -998 apart."""
    width = traces[0].values_per_step
    names = ["time", *(["value"] if width == 1 else [f"value{number + 1}" for number in range(width)])]
    names += ["units"] * for_conversion + ["trace"] * (len(traces) > 1)
    rows: list[tuple[str, ...]] = []
    for series, label in zip(traces, trace_labels(traces), strict=True):
        columns = [_cells(column, for_conversion) for column in series.values.reshape(len(series.values), width).T]
        constants = [series.units] * for_conversion + [label] * (len(traces) > 1)
        repeated = [repeat(as_text_cell(constant)) for constant in constants]
        rows += zip(series.times().astype(str).tolist(), *columns, *repeated, strict=False)
    return table_text(names, rows)


def _cells(values: NDArray[np.floating], keep_accumulated: bool) -> list[str]:
    cells = values.astype(str)  # the fewest digits that restore each value
    cells[np.isnan(values)] = ""
    if keep_accumulated:
        cells[is_accumulated(values)] = f"{ACCUMULATED_CODE:g}"
    return list(cells.tolist())
