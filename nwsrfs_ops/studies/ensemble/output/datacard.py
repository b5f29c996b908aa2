"""Writing members as DATACARD blocks. All have the same times, so the cards are laid out once and then filled in."""

from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.clock import DEFAULT_CLOCK, Clock
from ....core.missing import to_codes
from ....series.datacard.header import FIRST_VALUE_COLUMN, ValueFormat
from ....series.datacard.writer import datacard_text
from ....series.series import TimeSeries

_DESCRIPTION_COLUMNS = 20
_DESCRIPTION = "~" * _DESCRIPTION_COLUMNS
_HEADER_LINES = 7
_VALUE_COLUMNS = 60
# Within these, a float32 times a power of ten is exact as a float64, and fits 64 bits as a whole number.
_MOST_DECIMALS, _WIDEST = 12, 19


class _Template(NamedTuple):
    """A block without its values. `fields` marks the characters of `cards` where they go."""

    header: str
    cards: NDArray[np.uint8]
    fields: NDArray[np.bool_]


def fits_datacard(name: str) -> bool:
    return len(name) <= _DESCRIPTION_COLUMNS and name.isascii() and name.isprintable() and name == name.strip()


def datacard_block(trace: TimeSeries, wanted: ValueFormat, clock: Clock = DEFAULT_CLOCK) -> str:
    """One trace as DATACARD text, with wider fields where a value would otherwise be written as asterisks."""
    value_format = _wide_enough(trace.values, wanted)
    if value_format.decimals > _MOST_DECIMALS or value_format.width > _WIDEST or trace.values.dtype != np.float32:
        return datacard_text(trace, value_format, clock)
    template = _template(
        trace.start, trace.interval, len(trace.values), trace.type, trace.units, trace.id, value_format, clock
    )
    cards = template.cards.copy()
    cards[template.fields] = _characters(to_codes(trace.values), value_format).ravel()
    return (
        template.header.replace(_DESCRIPTION, trace.description.ljust(_DESCRIPTION_COLUMNS)) + cards.tobytes().decode()
    )


def _wide_enough(values: NDArray[np.floating], wanted: ValueFormat) -> ValueFormat:
    lowest, highest = np.fmin.reduce(values, initial=-999), np.fmax.reduce(values, initial=0)
    width = max(len(f"{float(value):#.{wanted.decimals}f}") for value in (lowest, highest))
    if width <= wanted.width:
        return wanted
    return ValueFormat(max(1, _VALUE_COLUMNS // (width + 1)), width + 1, wanted.decimals)


@lru_cache(maxsize=32)
def _template(
    start: datetime,
    interval: int,
    steps: int,
    data_type: str,
    units: str,
    station: str,
    value_format: ValueFormat,
    clock: Clock,
) -> _Template:
    empty = TimeSeries(start, interval, np.full(steps, np.nan), data_type, units, station, _DESCRIPTION)
    *header, body = datacard_text(empty, value_format, clock).split("\n", _HEADER_LINES)
    fields = np.frombuffer(
        b"".join(bytes(FIRST_VALUE_COLUMN - 1).ljust(len(card), b"\1") + b"\0" for card in body.splitlines()), np.bool_
    ).copy()
    positions = np.flatnonzero(fields)
    internal = clock.internal(start)
    first = (internal - internal.replace(day=1, hour=0)) // timedelta(hours=interval) * value_format.width
    fields[positions[:first]] = fields[positions[first + steps * value_format.width :]] = False
    return _Template("\n".join([*header, ""]), np.frombuffer(body.encode(), np.uint8), fields)


def _characters(values: NDArray[np.floating], value_format: ValueFormat) -> NDArray[np.uint8]:
    """The characters of each value in the format Fw.d, one row for each."""
    _, width, decimals = value_format
    point = width - 1 - decimals
    scaled = np.rint(np.abs(values).astype(np.float64) * 10.0**decimals)
    rest = scaled.astype(np.min_scalar_type(int(scaled.max(initial=0))))  # narrow numbers divide faster
    characters = np.empty((len(values), width), np.uint8)
    characters[:, point] = ord(".")
    needs_sign = np.signbit(values)
    for column in (column for column in reversed(range(width)) if column != point):
        higher = rest // 10
        digits = (rest - higher * 10).astype(np.uint8) + ord("0")
        if column < point - 1:
            leading = rest == 0
            digits -= leading * np.uint8(ord("0") - ord(" "))
            digits += (leading & needs_sign) * np.uint8(ord("-") - ord(" "))
            needs_sign &= ~leading
        characters[:, column], rest = digits, higher
    return characters
