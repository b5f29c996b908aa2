"""Series as CSV: `time,value` or `time,value1..N`, optionally with `units` and, for an ensemble, `trace`."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, repeat, takewhile

import numpy as np
from numpy.typing import NDArray

from ..cards.messages import input_error
from ..cards.missing import ACCUMULATED_CODE, from_codes, is_accumulated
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
    units = _units(table)
    if "trace" not in table or not len(table):
        return [replace(from_times(times, values, interval, file), units=units)]
    labels = np.array(table.texts("trace"))
    return [
        replace(
            from_times(times[labels == label], values[labels == label], interval, file), units=units, description=label
        )
        for label in dict.fromkeys(labels.tolist())
    ]


def _units(table: Table) -> str:
    cells = [cell.upper() for cell in table.texts("units")] if "units" in table else []
    units = next((cell for cell in cells if cell), "")
    others = (row for row, cell in enumerate(cells) if cell not in ("", units))
    table.refuse(others, "units", f"differs from {units} above", "Give the whole series in one unit.")
    return units


def csv_text(traces: Sequence[TimeSeries], *, for_conversion: bool = False) -> str:
    """Missing is an empty cell. A conversion also names the units, and keeps -998 apart."""
    width = traces[0].values_per_step
    names = ["time", *(["value"] if width == 1 else [f"value{number + 1}" for number in range(width)])]
    names += ["units"] * for_conversion + ["trace"] * (len(traces) > 1)
    labels = [series.description for series in traces]
    if len(set(labels)) < len(labels) or not all(labels):
        labels = [str(number + 1) for number in range(len(traces))]
    rows: list[tuple[str, ...]] = []
    for series, label in zip(traces, labels, strict=True):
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
