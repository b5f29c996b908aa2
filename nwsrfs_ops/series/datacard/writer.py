"""Writing DATACARD files as MCP3 does. Days of the first and last month outside the series are -999."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from ...cards.lines import Line
from ...cards.numbers import shortest, write_fixed
from ...core.clock import DEFAULT_CLOCK, Clock
from ...core.missing import to_codes
from ...core.period import Period
from ...core.units import known_units
from ..series import TimeSeries
from .bulk import write_fields
from .day_end import day_end_comment
from .header import ValueFormat

_VALUE_COLUMNS = 60
_MOST_DECIMALS = 20


def datacard_text(series: TimeSeries, value_format: ValueFormat, clock: Clock = DEFAULT_CLOCK) -> str:
    """The series in the days of `clock`, from whose end its intervals must count. An empty one is a missing month."""
    period = Period(series.start, max(series.end, series.start + timedelta(hours=1)), clock).whole_months()
    fields = format_values(series.over(period), value_format)
    lines = [line.render("program") for line in _header(series, period, value_format)]
    card_width = value_format.per_card * value_format.width
    most_cards = -(-31 * 24 // (series.interval * value_format.per_card))
    cards = [(f"{card + 1:4}", card * card_width) for card in range(most_cards)]
    for month in period.months:
        steps = month.steps(series.interval)
        row = fields[steps.start * value_format.width : steps.stop * value_format.width]
        date = f"{month.month:14}{month.year % 100:2}"
        lines += [f"{date}{number}{row[start : start + card_width]}" for number, start in cards if start < len(row)]
    return "\n".join(lines) + "\n"


def format_values(values: NDArray[np.floating], value_format: ValueFormat) -> str:
    """All the fields, end to end. One that is too narrow for its value holds asterisks."""
    _, width, decimals = value_format
    coded = to_codes(values)
    if text := write_fields(coded, width, decimals):
        return text
    numbers = coded.tolist()
    text = f"%#{width}.{decimals}f" * len(numbers) % tuple(numbers)
    if len(text) == width * len(numbers) and "inf" not in text:
        return text
    return "".join(write_fixed(number, width, decimals) for number in numbers)


def lossless_format(values: NDArray[np.floating], least_decimals: int = 0) -> ValueFormat:
    """A format that holds every digit of `values`, up to 20 decimals."""
    parts = [shortest(value).partition(".") for value in np.unique(values[np.isfinite(values)])]
    decimals = min(max([least_decimals, *(len(fraction) for _, _, fraction in parts)]), _MOST_DECIMALS)
    width = max(10, max([len("-999"), *(len(whole) for whole, _, _ in parts)]) + 2 + decimals)
    return ValueFormat(max(1, _VALUE_COLUMNS // width), width, decimals)


def _header(series: TimeSeries, period: Period, value_format: ValueFormat) -> Iterator[Line]:
    unit = known_units().get(series.units)
    dimension = unit.dimension if unit else ""
    months = (period.first.month, period.first.year, period.last.month, period.last.year)
    station, description = (" ".join(text.splitlines()) for text in (series.id, series.description))
    yield Line("$  IDENTIFIER={:A12}   DESCRIPTION={:A20}", station, description)
    yield Line("$  PERIOD OF RECORD={:I2.2}/{:I4} THRU {:I2.2}/{:I4}", *months)
    yield Line("$  SYMBOL FOR MISSING DATA=-999.00   SYMBOL FOR ACCUMULATED DATA=-998.00")
    yield Line(
        "$  TYPE={:A4}   UNITS={:A4}   DIMENSIONS={:A4}   DATA TIME INTERVAL={:I2} HOURS",
        *(series.type, series.units, dimension, series.interval),
    )
    yield Line("$  OUTPUT FORMAT={:A32}{}", f"(3A4,2I2,I4,{value_format})", day_end_comment(period.clock))
    yield Line(
        "DATACARD      {:A4} {:A4} {:A4} {:I2}   {:A12}   {:A20}",
        *(series.type, dimension, series.units, series.interval, station, description),
    )
    one_value = f"F{value_format.width}.{value_format.decimals}"
    yield Line("{:I2}  {:I4} {:I2}   {:I4} {:I2}   {:A12}", *months, value_format.per_card, one_value)
